/* Finding the attractor from a view, so that nobody stays lost in its gaps. */
#pragma once

#include "plan/plan.h"

/* The offset in the plan's view (see view.h) of the trial point nearest to the offset (x, y). It is
 * on the attractor to about a millionth of the view's height. False if the view shows nothing. */
bool cg_plan_nearest_sample(const cg_plan *plan, double *x, double *y);

typedef struct {
    double direction_x, direction_y; /* a unit vector, y up */
    double log10_distance;           /* in view heights */
    cg_view view;                    /* centred on it, and wide enough to show the way there */
} cg_bearing;

/* Where the nearest part of the attractor lies from the middle of the request's view, to within a
 * factor of two in distance. It takes a few dozen small plans. False only if cancelled. */
bool cg_planner_find_nearest(cg_planner *planner, const cg_plan_request *request,
                             const atomic_bool *cancel, cg_bearing *bearing);
