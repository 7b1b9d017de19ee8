#include "kinds/flame/zoom/draws.h"

#include "base/order.h"

enum {
    PIXELS_A_PATH = 1536,
    FEWEST_PATHS = 256,
    MOST_PATHS = 4096,
    PILOT_PATHS = 64,
    SCANT_PIECES = 16,
    SCANT_HITS = 1000, /* equivalent ones */
    EFFORT_STEP = 4,
    MOST_EFFORT = 16
};

#define PILOT_EFFORT 0.2
#define AGREEMENT 4.0 /* the most that one draw may find beside another */
/* The effort stays as it is if one draw would then take more work than this. Work is counted as in
 * cg_level, and a core does about 2e8 a second. */
#define WORK_TO_FIND_ANY 6e9
#define WORK_TO_AGREE 1e9

static bool descend(const cg_draw_goal *goal, uint32_t draw, double effort, cg_ladder *ladder,
                    cg_descent_result *found)
{
    cg_descent descent = goal->descent;
    descent.seed = cg_random_stream(goal->request->seed, draw);
    descent.effort = effort;
    double paths = cg_within((double)goal->request->width * goal->request->height / PIXELS_A_PATH,
                             FEWEST_PATHS, MOST_PATHS);
    cg_level_goal view = {goal->region, goal->region, goal->pixels,
                          .paths = effort < 1 ? PILOT_PATHS : (size_t)paths};
    cg_descent_result_discard(found);
    return cg_descend(descent, ladder, &view, found);
}

static cg_plan_request first_request(const cg_draw_goal *goal)
{
    cg_plan_request first = *goal->request;
    first.draw = 0;
    return first;
}

const cg_descent_result *cg_draws_pilot(cg_draws *draws, const cg_draw_goal *goal)
{
    cg_plan_request request = first_request(goal);
    if (!cg_plan_request_equal(&draws->piloted, &request)) {
        draws->piloted = (cg_plan_request){0};
        if (!descend(goal, 0, PILOT_EFFORT, &draws->pilot_ladder, &draws->pilot)) {
            return NULL;
        }
        draws->piloted = request;
    }
    return &draws->pilot;
}

static bool may_try_harder(const cg_draws *draws, double most_work)
{
    return draws->effort < MOST_EFFORT && EFFORT_STEP * (double)draws->first.work < most_work;
}

/* Nothing, or a few stray pieces that may lie only in the margin. */
static bool is_scant(const cg_descent_result *found)
{
    return !found->packed.pieces ||
           (found->packed.pieces->count < SCANT_PIECES && found->equivalent_hits < SCANT_HITS);
}

static bool falls_short(const cg_descent_result *found, const cg_descent_result *other)
{
    return AGREEMENT * found->packed.mass < other->packed.mass;
}

/* A draw may lose the few paths that matter, and nothing in it tells. So the effort grows until two
 * draws find about the same measure. False if cancelled. */
static bool persist(cg_draws *draws, const cg_draw_goal *goal)
{
    cg_descent_result *first = &draws->first;
    cg_descent_result *second = &draws->second;
    for (;;) {
        if (!is_scant(first) || !may_try_harder(draws, WORK_TO_FIND_ANY)) {
            if (!descend(goal, 1, draws->effort, NULL, second)) {
                return false;
            }
            bool agree = !falls_short(first, second) && !falls_short(second, first);
            draws->has_second = agree || !may_try_harder(draws, WORK_TO_AGREE);
            if (draws->has_second) {
                break;
            }
        }
        draws->effort *= EFFORT_STEP;
        if (!descend(goal, 0, draws->effort, NULL, first)) {
            return false;
        }
    }
    /* The first is the unit of the others' weights, and sets the brightness. */
    if (draws->has_second && falls_short(first, second)) {
        cg_descent_result heavier = *second;
        *second = *first;
        *first = heavier;
    }
    return true;
}

static bool find_first(cg_draws *draws, const cg_draw_goal *goal)
{
    cg_plan_request request = first_request(goal);
    if (cg_plan_request_equal(&draws->drawn, &request) && draws->persisted == goal->persists) {
        return true;
    }
    draws->drawn = (cg_plan_request){0};
    draws->effort = 1;
    draws->has_second = false;
    if (!descend(goal, 0, 1, &draws->first_ladder, &draws->first) ||
        (goal->persists && !persist(draws, goal))) {
        return false;
    }
    draws->drawn = request;
    draws->persisted = goal->persists;
    return true;
}

const cg_descent_result *cg_draws_find(cg_draws *draws, const cg_draw_goal *goal, uint32_t draw)
{
    if (!find_first(draws, goal)) {
        return NULL;
    }
    if (draw == 0 || (draw == 1 && draws->has_second)) {
        return draw ? &draws->second : &draws->first;
    }
    return descend(goal, draw, draws->effort, NULL, &draws->later) ? &draws->later : NULL;
}

void cg_draws_free(cg_draws *draws)
{
    cg_ladder_free(&draws->pilot_ladder);
    cg_ladder_free(&draws->first_ladder);
    cg_descent_result_discard(&draws->pilot);
    cg_descent_result_discard(&draws->first);
    cg_descent_result_discard(&draws->second);
    cg_descent_result_discard(&draws->later);
}
