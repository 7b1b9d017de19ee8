/* The types that formulas work on: floats, or doubles where CG_IN_DOUBLES is defined. */
#pragma once

#include "kinds/flame/variations/variation.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define FORMULA __attribute__((always_inline)) static inline

#ifdef CG_IN_DOUBLES
typedef double real;
#else
typedef float real;
#endif
typedef struct {
    real x, y;
} vec2;

/* What a variation is given. */
typedef struct {
    real x, y;
    real z;          /* 0 in a flat flame */
    real rr, r;      /* the squared distance from the origin, and the distance */
    real w;          /* its weight, by which the caller multiplies the result */
    real b, d, e, f; /* of the map's affine part, as in cg_affine */
    bool is_fractorium;
    bool is_summed; /* it is no pre_ or post_ form */
#ifdef CG_IN_DOUBLES
    const real *chances; /* its random numbers, CG_LANES apart */
#else
    uint32_t seed;
    const cg_range *ranges; /* into which its random numbers are squeezed */
#endif
} term;

FORMULA vec2 v2(real x, real y)
{
    return (vec2){x, y};
}

/* A bijection in which each bit of the input flips half of the output's: two rounds of xorshift and
 * multiply, with the constants of Wellons's "lowbias32". */
FORMULA uint32_t scramble(uint32_t bits)
{
    bits = (bits ^ bits >> 16) * 0x7FEB352DU;
    bits = (bits ^ bits >> 15) * 0x846CA68BU;
    return bits ^ bits >> 16;
}

/* The index-th random number of a seed, in (0, 1). */
FORMULA real uniform_of(uint32_t seed, int index)
{
    return ((real)(int32_t)(scramble(seed + (uint32_t)index * 0x9E3779B9U) >> 9) + 0.5F) * 0x1p-23F;
}

FORMULA real r_abs(real x)
{
    return _Generic(x, float : fabsf, default : fabs)(x);
}

FORMULA real r_sqrt(real x)
{
    return _Generic(x, float : sqrtf, default : sqrt)(x);
}

/* Both give `b` if `a` is NaN. */
FORMULA real r_min(real a, real b)
{
    return a < b ? a : b;
}

FORMULA real r_max(real a, real b)
{
    return a > b ? a : b;
}
