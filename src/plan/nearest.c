#include "plan/nearest.h"

#include <math.h>

enum {
    SEARCH_PIXELS = 64,
    MOST_DOUBLINGS = 1 << 12 /* from the smallest span to beyond the farthest centre */
};

bool cg_plan_nearest_sample(const cg_plan *plan, double *x, double *y)
{
    double column = plan->width / 2.0 + *x * plan->height;
    double row = plan->height * (0.5 - *y);
    double least = INFINITY;
    for (uint32_t i = 0; i < plan->sample_count; i++) {
        const cg_sample *sample = &plan->samples[i];
        double squared =
            (sample->x - column) * (sample->x - column) + (sample->y - row) * (sample->y - row);
        if (squared < least) {
            least = squared;
            *x = (sample->x - plan->width / 2.0) / plan->height;
            *y = 0.5 - (double)sample->y / plan->height;
        }
    }
    return least < INFINITY;
}

/* Looks from 2^doublings times as far, and fills the bearing if anything shows. */
static bool look_around(cg_planner *planner, cg_plan_request request, int doublings,
                        const atomic_bool *cancel, cg_bearing *bearing)
{
    MPFR_DECL_INIT(span, CG_REAL_BITS);
    cg_real_load(span, &request.view.span);
    mpfr_mul_2si(span, span, doublings, MPFR_RNDN);
    cg_real_store(&request.view.span, span);
    request.width = request.height = SEARCH_PIXELS;
    request.sampling = CG_SAMPLING_VIEW;
    request.draw = 0;
    cg_plan *plan = cg_planner_plan(planner, &request, cancel);
    double x = 0;
    double y = 0;
    bool found = plan && cg_plan_nearest_sample(plan, &x, &y);
    cg_plan_destroy(plan);
    if (found) {
        double distance = fmax(hypot(x, y), 1e-9);
        *bearing = (cg_bearing){x / distance, y / distance, log10(distance) + doublings * log10(2),
                                request.view};
        cg_view_pan(&bearing->view, x, y);
        cg_view_zoom(&bearing->view, 1, 0, 0); /* rounds the span, and brings it within limits */
    }
    return found;
}

bool cg_planner_find_nearest(cg_planner *planner, const cg_plan_request *request,
                             const atomic_bool *cancel, cg_bearing *bearing)
{
    int empty = -1;
    int showing = 1;
    while (!look_around(planner, *request, showing, cancel, bearing)) {
        if (showing >= MOST_DOUBLINGS || (cancel && atomic_load(cancel))) {
            return false;
        }
        empty = showing;
        showing *= 2;
    }
    while (showing - empty > 1) {
        int middle = (empty + showing + 1) / 2;
        if (look_around(planner, *request, middle, cancel, bearing)) {
            showing = middle;
        } else {
            empty = middle;
        }
    }
    return !(cancel && atomic_load(cancel));
}
