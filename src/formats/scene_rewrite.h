/* Saving a scene in the words of the file that it came from. */
#pragma once

#include "formats/original.h"

/* A scene file that means the same as `fresh`, which is from cg_scene_file_format. It has the
 * original's preface and comments, and those of its lines that still hold. `title` is the name that
 * goes without saying. For the caller to free; NULL if the original is no scene file. */
char *cg_scene_file_rewrite(const cg_original *original, const char *fresh, const char *title);
/* Whether a scene file has a preface, or comments that chaosgame would not write itself. */
bool cg_scene_file_has_comments(const char *text);
