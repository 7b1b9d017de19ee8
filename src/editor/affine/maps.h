/* Edits of an affine system. Each leaves its scene alone and returns a new one, for the caller to
 * destroy; those with an error may return NULL. Whether the system has an attractor is for
 * cg_system_create to say. Coefficients that an edit does not change stay as they were written. */
#pragma once

#include "kinds/affine/survey.h"
#include "plan/system.h"

cg_affine cg_maps_get(const cg_scene *scene, int map);
double cg_maps_probability(const cg_scene *scene, int map);
/* The box round the attractor, widened if it is too thin to take hold of. */
cg_box cg_maps_frame(const cg_system *played);

/* Writes `to` with the fewest decimals that keep the frame's image within about 10^step_log10. */
cg_scene *cg_maps_set(const cg_scene *scene, int map, const cg_affine *to, cg_box frame,
                      double step_log10);
/* `index` is a place in a cg_game_map. */
cg_scene *cg_maps_set_coefficient(const cg_scene *scene, int map, int index, const char *text,
                                  cg_error *error);
/* The other maps share the rest as they did before. */
cg_scene *cg_maps_set_probability(const cg_scene *scene, int map, double probability);
/* In proportion to area, with a floor for maps that have next to none. */
cg_scene *cg_maps_weigh_by_area(const cg_scene *scene);

/* The new map is the last: a small copy in the frame's middle, or one beside the original. */
cg_scene *cg_maps_add(const cg_scene *scene, cg_box frame, cg_error *error);
cg_scene *cg_maps_duplicate(const cg_scene *scene, int map, cg_box frame, cg_error *error);
cg_scene *cg_maps_duplicate_3d(const cg_scene *scene, int map, cg_error *error); /* in its place */
cg_scene *cg_maps_remove(const cg_scene *scene, int map, cg_error *error);
