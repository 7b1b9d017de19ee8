/* Adding a variation to a scene, which makes a flame of an affine game. */
#pragma once

#include "kinds/flame/flame.h"

/* A new scene, or NULL. With a `*map` of -1 it takes the likeliest, and says which. A game is bent
 * only slightly, so that it keeps its shape until the weight is raised. `losses` is as for
 * cg_flame_from_affine. */
cg_scene *cg_bend(const cg_scene *scene, int *map, const cg_variation *variation,
                  cg_term_stage stage, char **losses, cg_error *error);
