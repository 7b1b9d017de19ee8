/* The .chaosgame text format. */
#pragma once

#include "scene/scene.h"

/* Reads UTF-8 text with '\n' line ends into a checked scene for the caller to destroy. NULL on
 * failure, with `origin` and the line in the message. */
cg_scene *cg_scene_file_parse(const char *text, const char *origin, cg_error *error);
/* The caller frees the text. It names a data file as the scene does, so it is not for saving. */
char *cg_scene_file_format(const cg_scene *scene);
/* The same, to be saved in the file at `destination`: a data file is named relative to that. */
char *cg_scene_file_format_for(const cg_scene *scene, const char *destination);
