/* New flames that are worth looking at. */
#pragma once

#include "scene/scene.h"

/* A flame that is framed, coloured and exposed, with a name, for the caller to destroy. The same
 * seed gives the same scene. Seeds in a row take the families in turn. */
cg_scene *cg_flame_surprise(uint64_t seed);
