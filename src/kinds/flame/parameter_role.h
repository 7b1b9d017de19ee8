/* What a variation's parameter stands for, which decides how a morph or a mutation may change it.
 */
#pragma once

#include "kinds/flame/variations/variation.h"

typedef enum {
    CG_PARAMETER_AMOUNT,
    CG_PARAMETER_COUNT, /* a fraction would tear the picture along a seam */
    CG_PARAMETER_SWITCH /* picks a mode */
} cg_parameter_role;

cg_parameter_role cg_parameter_role_of(const cg_variation *variation, int index);
