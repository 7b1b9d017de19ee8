#include "plan/plan.h"

#include "base/memory.h"
#include "plan/choice.h"

bool cg_plan_request_equal(const cg_plan_request *a, const cg_plan_request *b)
{
    return a->width == b->width && a->height == b->height && a->sampling == b->sampling &&
           a->seed == b->seed && a->draw == b->draw && a->favours_front == b->favours_front &&
           cg_view_equal(&a->view, &b->view);
}

uint64_t cg_plan_draw_length(const cg_plan *plan, uint64_t draw_points)
{
    return (uint64_t)fmax(plan->draw_weight * (double)draw_points, 1);
}

cg_planner *cg_planner_create(const cg_system *system)
{
    return cg_copy(&(cg_planner){.system = system}, 1, sizeof(cg_planner));
}

void cg_planner_destroy(cg_planner *planner)
{
    if (planner && planner->cache) {
        planner->system->kind->destroy_cache(planner->cache);
    }
    free(planner);
}

cg_plan *cg_planner_plan(cg_planner *planner, const cg_plan_request *request,
                         const atomic_bool *cancel)
{
    return planner->system->kind->plan(planner, request, cancel);
}

cg_plan *cg_plan_tile(const cg_system *system, const cg_plan *whole, cg_pixel_box box,
                      uint64_t seed, uint32_t draw)
{
    return system->kind->plan_tile(system, whole, &box, seed, draw);
}

cg_plan *cg_plan_create(const cg_kind *kind, const cg_plan_request *request)
{
    cg_plan *plan = cg_alloc(1, sizeof *plan);
    *plan = (cg_plan){.kind = kind,
                      .width = request->width,
                      .height = request->height,
                      .seed = request->seed,
                      .draw_weight = 1,
                      .point_cost = 1};
    return plan;
}

void cg_plan_destroy(cg_plan *plan)
{
    if (plan) {
        cg_choice_free(&plan->choice);
        free(plan->pieces);
        free(plan->samples);
        if (plan->detail) {
            plan->kind->destroy_detail(plan->detail);
        }
        free(plan);
    }
}

cg_metering cg_meter(const cg_plan *plan)
{
    return plan->kind->meter(plan);
}

const char *cg_accuracy_notice(cg_accuracy accuracy)
{
    switch (accuracy) {
    case CG_PLAN_THINNED:
        return "approximate: too many pieces overlap here, so they are sampled, and the picture "
               "converges as points are added";
    case CG_PLAN_SAMPLED:
        return "approximate: this close view is sampled, and false streaks or specks may show "
               "until more points are added";
    case CG_PLAN_UNBOUNDED:
        return "approximate: no bound on this attractor was found, so its rarest outliers are left "
               "out";
    case CG_PLAN_PLAIN:
        return "no cover of this view was found, so the plain game takes over, and most points "
               "miss the view";
    default:
        return NULL;
    }
}
