/* The maps that give a flame a symmetry, as flam3's <symmetry> does. */
#pragma once

#include "kinds/flame/flame.h"

/* By `step` / `order` of a whole turn. */
cg_affine cg_flame_turn(int step, int order);
/* A linear map that keeps the colour, and that a loop leaves still. */
cg_flame_map cg_flame_isometry(cg_affine affine, double color);
