/* Fog: a blur, seen so closely that it fills a target evenly. It then fills the view too, so it is
 * carried down by area alone, and drawn with no streak or seam. */
#pragma once

#include "kinds/flame/zoom/path.h"

/* Adds a path's colours and weight to the level's fog, and takes its memory. */
void cg_fog_add(cg_level *level, cg_path *path);
/* Adds the fog of the level above, and keeps only a fair sample of it all. */
void cg_fog_inherit(cg_level *level, const cg_level *above, uint64_t random);
/* Turns the fog of a view of that size into collapsed paths. */
void cg_fog_collapse(cg_level *level, cg_vector pixels);
