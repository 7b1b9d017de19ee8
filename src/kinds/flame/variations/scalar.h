/* What the formulas in formulas/ are written in terms of, in C. shaders/flame.comp has the same in
 * GLSL, with the hardware's functions.
 *
 * The elementary functions use only + - * / sqrt and selections, with no branch or table. So a
 * compiler can turn a loop over a formula into vector code, and that gives the very same bits. */
#pragma once

#ifdef CG_IN_DOUBLES
#include "kinds/flame/variations/double.h"
#else
#include "kinds/flame/variations/single.h"
#endif

FORMULA real r_sin(real x)
{
    real t = turn_of(x);
    return sine_of_quarter_turn(r_max(-0.5F - t, r_min(0.5F - t, t)));
}

FORMULA real r_cos(real x)
{
    return sine_of_quarter_turn(0.25F - r_abs(turn_of(x)));
}

FORMULA real r_floor(real x)
{
    real nearest = r_round(x);
    return nearest - (nearest > x ? 1.0F : 0.0F);
}

/* A constant with all the digits that a real can hold. */
#define PRECISELY(digits) ((real)(digits))

/* Each starts the definition of a variation: see formulas/README.md. */
#define VARIATION FORMULA vec2
#define SOURCE FORMULA vec2
#define DEPTH FORMULA real
#define OR(usual)
#define UNUSED __attribute__((unused))
