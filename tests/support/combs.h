/* Flames whose deep views are hard to find, and whose measure is known. */
#pragma once

#include "support/games.h"

/* Even along x from 0 to 1, and a Cantor set along y: each map takes one half of x, and one of
 * `teeth` evenly spaced bands of y, which it makes half as high as their spacing. */
cg_scene *comb_scene(int teeth);
cg_system *comb_system(int teeth);
/* A view that lies on it. */
cg_view comb_view(int teeth, double span);
/* Of a square view. */
double comb_measure(int teeth, const cg_view *view);
/* The request with the first seed from its own on at which a planner that does not persist finds
 * nothing. */
cg_plan_request with_unlucky_seed(const cg_system *system, cg_plan_request request);
