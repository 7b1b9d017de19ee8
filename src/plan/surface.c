#include "plan/surface.h"

#include "base/order.h"

#include <math.h>

#define HIDDEN_COST 4.0F    /* for a view height or more behind the front */
#define NEARNESS_WORTH 0.5F /* of a view height: it leads to ridges, which nothing buries */

static int cell_of(float pixel, int size)
{
    return CG_MIN((int)(pixel * CG_SURFACE_GRID / (float)size), CG_SURFACE_GRID - 1);
}

void cg_surface_find(cg_surface *surface, const cg_plan *plan)
{
    surface->plan = plan;
    for (int row = 0; row < CG_SURFACE_GRID; row++) {
        for (int column = 0; column < CG_SURFACE_GRID; column++) {
            surface->front[row][column] = -INFINITY;
        }
    }
    for (const cg_sample *at = plan->samples; at < plan->samples + plan->sample_count; at++) {
        float *front = &surface->front[cell_of(at->y, plan->height)][cell_of(at->x, plan->width)];
        *front = CG_MAX(*front, at->depth);
    }
}

float cg_surface_cost(const cg_surface *surface, const cg_sample *sample)
{
    const cg_plan *plan = surface->plan;
    float front = surface->front[cell_of(sample->y, plan->height)][cell_of(sample->x, plan->width)];
    float depth = (float)cg_within(sample->depth, -CG_DEPTH_REACH, CG_DEPTH_REACH);
    return HIDDEN_COST * CG_MIN(front - sample->depth, 1) - NEARNESS_WORTH * depth;
}
