/* The view that a scene asks for. A scene holds it in parts, as the user wrote them, or as one
 * whole 3D view that the program stored. */
#pragma once

#include "scene/scene.h"

bool cg_scene_views_equal(const cg_scene *a, const cg_scene *b);
void cg_scene_copy_view(cg_scene *to, const cg_scene *from);
void cg_scene_forget_view(cg_scene *scene);
/* Takes a whole 3D view apart, into a point of space and angles. It leaves other scenes alone. */
void cg_scene_unfold_view(cg_scene *scene);
/* How far it turns the picture clockwise, in degrees, beyond what a flame does itself. */
double cg_scene_rotation(const cg_scene *scene);
/* The view, with what the scene leaves out taken from `fit`. */
cg_view cg_scene_view(const cg_scene *scene, cg_view fit);
/* For a scene that proves to be flat: fails if it has a setting that needs a third dimension. */
bool cg_scene_check_flat(const cg_scene *scene, cg_error *error);
