/* Scenes that data plays: made from a data file, and saved in or found again from a scene file. */
#pragma once

#include "platform/spool.h"
#include "scene/scene.h"

/* The data is not read yet. The scene holds the file's full path. `spool` is NULL but for a pipe,
 * and is retained. */
cg_scene *cg_data_scene_create(const char *path, cg_spool *spool);

/* As in cg_kind_input. */
bool cg_data_scene_locate(cg_scene *scene, const char *origin, cg_error *error);
void cg_data_scene_relate(cg_scene *scene, const char *destination);
