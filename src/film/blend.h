/* What lies between two looks. `share` runs from 0, the first, to 1. */
#pragma once

#include "geometry/affine.h"
#include "scene/look.h"

/* The colouring, which has nothing in between, stays that of `from`. A flame's palette is a
 * part of its game, and is not blended here. */
cg_look cg_blend_looks(const cg_look *from, const cg_look *to, double share);
