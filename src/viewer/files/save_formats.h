/* The formats that a scene can be saved in, and what a typed name asks for. */
#pragma once

#include "scene/scene.h"

enum {
    CG_SAVE_FORMATS = 4
};

/* The endings that the scene can take, ".chaosgame" first. Returns how many. */
int cg_save_endings(const cg_scene *scene, const char *endings[CG_SAVE_FORMATS]);
/* `path`, with .chaosgame unless it names a format, for the caller to free. NULL if the scene
 * cannot take that format, or if it is one for Export. */
char *cg_save_path(const cg_scene *scene, const char *path, cg_error *error);
/* Likewise for an export that has `ending`, which is empty for a folder. */
char *cg_export_path(const char *path, const char *ending, cg_error *error);
