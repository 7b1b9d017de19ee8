/* The near side of what a 3D plan's samples show, for a dive that is to stay in sight. */
#pragma once

#include "plan/plan.h"

enum {
    CG_SURFACE_GRID = 32 /* cells to a side of the view */
};

typedef struct {
    const cg_plan *plan;
    float front[CG_SURFACE_GRID][CG_SURFACE_GRID]; /* the depth of each cell's nearest sample */
} cg_surface;

void cg_surface_find(cg_surface *surface, const cg_plan *plan);
/* How poor a target a sample is for lying behind others or far from the middle's depth, as the
 * square of the detour, in view heights, that avoiding it is worth. 0 in a flat plan. */
float cg_surface_cost(const cg_surface *surface, const cg_sample *sample);
