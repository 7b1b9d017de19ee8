/* The descents to one view: a pilot, which is quick and rough, and the draws that are plotted. */
#pragma once

#include "kinds/flame/zoom/descent.h"

typedef struct {
    const cg_plan_request *request;
    cg_descent descent; /* each draw sets its seed and effort; only the first uses its cloud */
    cg_region region;   /* the view and its margin */
    cg_vector pixels;   /* the size of that */
    bool persists;      /* as in cg_planner */
} cg_draw_goal;

/* The last view's descents. Starts as zeros. */
typedef struct {
    cg_plan_request piloted, drawn; /* with draw 0 */
    bool persisted;
    double effort; /* of every draw */
    cg_ladder pilot_ladder, first_ladder;
    cg_descent_result pilot, first, second, later;
    bool has_second;
} cg_draws;

/* Each result lasts until the next call with another goal, or for a later draw with any. NULL if
 * cancelled. */
const cg_descent_result *cg_draws_pilot(cg_draws *draws, const cg_draw_goal *goal);
const cg_descent_result *cg_draws_find(cg_draws *draws, const cg_draw_goal *goal, uint32_t draw);
void cg_draws_free(cg_draws *draws);
