/* The near side of what a 3D plan's samples show, for a dive that is to stay in sight. */
#pragma once

#include "plan/plan.h"

enum {
    /* Cells to a side of the view: few, so that the nearest of a cell's samples is on the surface.
     */
    CG_SURFACE_GRID = 6
};

typedef struct {
    const cg_plan *plan;
    float front[CG_SURFACE_GRID][CG_SURFACE_GRID]; /* the depth of each cell's nearest sample */
} cg_surface;

void cg_surface_find(cg_surface *surface, const cg_plan *plan);
/* How poor a target a sample is for lying behind others, as the
 * square of the detour, in view heights, that avoiding it is worth. It is 0 in a flat plan. */
float cg_surface_cost(const cg_surface *surface, const cg_sample *sample);
