/* The affine maps between two others, for the films of every kind that has such maps. */
#pragma once

#include "geometry/affine.h"

/* By equal factors, where both have one sign; otherwise evenly. */
static inline double cg_mix_by_factors(double from, double to, double share)
{
    return from * to > 0 ? from * pow(to / from, share) : cg_mix(from, to, share);
}

/* Whether both mirror the plane or neither does. One that is flat goes with either. If not, every
 * path from one to the other goes through a flat map. */
bool cg_affine_same_hand(const cg_affine *first, const cg_affine *second);
/* It turns the short way and scales by equal factors, as a long offset does too. It keeps the
 * hand of `from`, so it ends on `to` or on the nearest mirror image of that. */
cg_affine cg_affine_mix(const cg_affine *from, const cg_affine *to, double share);
/* Its image is turned about that of `pivot` by `share` of a whole turn, from x towards y. */
cg_affine cg_affine_turned(const cg_affine *map, cg_vector pivot, double share);
