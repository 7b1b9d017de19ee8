/* Whether the window calls the pins A, B, C or 0, 1, 2. */
#pragma once

#include "steps/label.h"
#include "viewer/panel/section/workspace.h"

/* The user chose letters, and `scene` can have them. */
bool cg_scene_is_lettered(const cg_workspace *space, const cg_scene *scene);
bool cg_workspace_is_lettered(const cg_workspace *space); /* of the scene on show */
/* The control that chooses, if `scene` can have letters. */
void cg_labels_control(const cg_workspace *space, const cg_scene *scene);
