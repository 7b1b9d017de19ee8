/* Random changes to a flame, with no regard to how it then looks. `strength` is from 0 to 1. */
#pragma once

#include "kinds/flame/flame.h"

/* Its maps, their odds, variations and parameters, and its final map. Its symmetry and xaos stay,
 * and so does the number of maps. */
void cg_flame_change_shape(cg_flame *flame, double strength, uint64_t *random);
/* Its maps' colours, and its palette or its own colours, whichever shows. */
void cg_flame_change_colors(cg_scene *scene, double strength, uint64_t *random);
