/* Every formula, and the lists that cmake/Variations.cmake makes from them. */
#pragma once

#include "kinds/flame/variations/scalar.h"

#include "kinds/flame/variations/formulas/helpers.h"

#include "kinds/flame/variations/formulas/blurs.h"
#include "kinds/flame/variations/formulas/cartesian.h"
#include "kinds/flame/variations/formulas/classic.h"
#include "kinds/flame/variations/formulas/complex.h"
#include "kinds/flame/variations/formulas/radial.h"
#include "kinds/flame/variations/formulas/space.h"

#include "variation_list.h"

#define CG_UNWRAP(...) __VA_ARGS__
