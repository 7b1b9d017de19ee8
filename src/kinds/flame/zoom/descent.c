#include "kinds/flame/zoom/descent.h"

#include "base/memory.h"
#include "base/order.h"
#include "kinds/flame/zoom/collapse.h"

enum {
    PATHS_A_LEVEL = 384,
    NOISE_CELLS = 128,                 /* up the view, at which false detail is judged */
    CLOUD_WORK = 32 * CG_CLOUD_POINTS, /* as its steps are scalar */
    ENOUGH_FOR_THE_TOP = 2048          /* of the cloud's points */
};

#define FLOAT_STEPS_AT_THE_TOP 1e4
#define RATIO 3.0
#define GRID_STEP 0.25 /* of a region's half size */
#define ROOM 1.4       /* that the last region has round the view, and for lying on the grid */

/* The region about the view whose half height is 3 to that power. */
static cg_region region_at(const cg_region *view, int power)
{
    double half = pow(RATIO, power);
    /* Rounded, so that the same shape at another size gives the same regions. */
    double aspect = fmax(round(16 * view->half.x / view->half.y), 1) / 16;
    cg_vector step = {GRID_STEP * half * aspect, GRID_STEP * half};
    double half_depth = half * ceil(16 * view->half_depth / view->half.y) / 16;
    double depth_step = GRID_STEP * half_depth;
    return (cg_region){
        {round(view->middle.x / step.x) * step.x, round(view->middle.y / step.y) * step.y},
        {half * aspect, half},
        depth_step > 0 ? round(view->depth / depth_step) * depth_step : 0,
        half_depth};
}

/* The smallest region in which the cloud has enough points, and its floats are fine enough. */
static int top_power(const cg_descent *descent, const cg_region *view, int least)
{
    uint32_t enough = CG_MIN(descent->cloud->visible_count / 2, (uint32_t)ENOUGH_FOR_THE_TOP);
    int most = least + CG_MOST_LEVELS - 1;
    least = (int)cg_within(ceil(log(FLOAT_STEPS_AT_THE_TOP * descent->float_step) / log(RATIO)),
                           least, most);
    while (least < most) {
        int middle = least + (most - least) / 2;
        cg_region region = region_at(view, middle);
        if (cg_cloud_count_in(descent->cloud, descent->flame, &region) >= enough) {
            most = middle;
        } else {
            least = middle + 1;
        }
    }
    return least;
}

static void keep_levels(cg_ladder *ladder, int count)
{
    while (ladder->rung_count > count) {
        cg_level_free(&ladder->rungs[--ladder->rung_count].level);
    }
}

void cg_ladder_free(cg_ladder *ladder)
{
    keep_levels(ladder, 0);
    free(ladder->rungs);
}

static bool same_way(cg_vector3 a, cg_vector3 b)
{
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

static bool same_region(const cg_region *a, const cg_region *b)
{
    return a->middle.x == b->middle.x && a->middle.y == b->middle.y && a->half.x == b->half.x &&
           a->half.y == b->half.y && a->depth == b->depth && a->half_depth == b->half_depth;
}

/* The power of the last level's region. */
static int last_power(const cg_region *view)
{
    return (int)ceil(log(ROOM * view->half.y) / log(RATIO));
}

/* Aiming no finer than the paths are wide leaves the level fit for other views. */
static cg_region target_for(const cg_region *view, int power, double fine_width)
{
    double fine = log(fine_width) / log(RATIO) - 1;
    return region_at(view, (int)floor(cg_within(fine, last_power(view), power)));
}

static bool suits(const cg_rung *rung, const cg_region *view, int power)
{
    cg_region region = region_at(view, power);
    bool same = same_region(&rung->level.region, &region);
    for (int i = 0; same && i < rung->stage_count; i++) {
        cg_region target = target_for(view, power, rung->stages[i].fine_width);
        same = same_region(&rung->stages[i].target, &target);
    }
    return same;
}

static void make_rung(const cg_descent *descent, const cg_level *above, const cg_region *view,
                      int power, cg_rung *rung)
{
    rung->level = (cg_level){.fine_width = above ? above->fine_width : INFINITY};
    rung->stage_count = 0;
    do {
        cg_level_goal goal = {.region = region_at(view, power),
                              .target = target_for(view, power, rung->level.fine_width),
                              .paths = (size_t)(PATHS_A_LEVEL * descent->effort),
                              .may_stop_short = rung->stage_count < CG_MOST_STAGES - 1};
        rung->stages[rung->stage_count].fine_width = rung->level.fine_width;
        rung->stages[rung->stage_count].target = goal.target;
        if (rung->stage_count++ == 0) {
            rung->level = cg_level_below(descent, above, &goal);
        } else {
            cg_level_continue(descent, &rung->level, &goal);
        }
    } while (rung->level.is_unfinished);
}

/* Gives the last level that holds the view. NULL if cancelled. */
static const cg_level *climb_down(const cg_descent *descent, cg_ladder *ladder, bool keeps_all,
                                  const cg_region *view)
{
    int last = last_power(view);
    cg_level *above = NULL;
    for (int power = top_power(descent, view, last), index = 0; power >= last; power--, index++) {
        cg_rung *rung = &ladder->rungs[index];
        if (index >= ladder->rung_count || !suits(rung, view, power)) {
            keep_levels(ladder, index);
            make_rung(descent, above, view, power, rung);
            ladder->rung_count++;
            if (cg_descent_is_cancelled(descent)) {
                keep_levels(ladder, index);
                return NULL;
            }
        }
        if (above && !keeps_all) {
            cg_level_free(above);
        }
        above = &rung->level;
    }
    return above;
}

/* A path's error is spread over the cells that it covers, so specks and thin lines count most. */
static double equivalent_hits(const cg_level *level, double height)
{
    const double to_cells = 3.5 * NOISE_CELLS / height; /* from a standard deviation to a length */
    double noise = 1e-30;
    for (size_t i = 0; i < level->count; i++) {
        const cg_path *path = &level->paths[i];
        const cg_outline *outline = &path->collapsed->outline;
        noise += path->variance * pow(path->weight / level->mass, 2) /
                 (1 + to_cells * outline->length) / (1 + to_cells * outline->width);
    }
    return 1 / noise;
}

/* Drops the levels that were made for another seed or camera. */
static void suit_ladder(cg_ladder *ladder, const cg_descent *descent)
{
    const cg_precise_flame *flame = descent->flame;
    if (ladder->seed != descent->seed || !same_way(ladder->right, flame->right) ||
        !same_way(ladder->down, flame->down) || ladder->turn.x != flame->turn.x ||
        ladder->turn.y != flame->turn.y) {
        keep_levels(ladder, 0);
        *ladder = (cg_ladder){descent->seed, flame->right, flame->down, flame->turn,
                              .rungs = ladder->rungs};
    }
    ladder->rungs = ladder->rungs ? ladder->rungs : cg_alloc(CG_MOST_LEVELS, sizeof *ladder->rungs);
}

bool cg_descend(cg_descent descent, cg_ladder *ladder, const cg_level_goal *view,
                cg_descent_result *result)
{
    cg_ladder passing = {0};
    cg_cloud cloud = {0};
    if (!ladder) {
        cg_cloud_init(&cloud, descent.walk, descent.flame, descent.seed, descent.threads);
        descent.cloud = &cloud;
        ladder = &passing;
    }
    suit_ladder(ladder, &descent);
    void *memory = NULL;
    descent.tracers =
        cg_alloc_aligned((size_t)descent.threads * sizeof(cg_tracer), _Alignof(cg_tracer), &memory);
    for (int i = 0; i < descent.threads; i++) {
        descent.tracers[i].flame = descent.flame;
        descent.tracers[i].cloud = descent.cloud;
    }
    const cg_level *above = climb_down(&descent, ladder, ladder != &passing, &view->region);
    cg_level level = above ? cg_level_below(&descent, above, view) : (cg_level){0};
    bool finished = !cg_descent_is_cancelled(&descent);
    *result =
        (cg_descent_result){.mass_in_view = level.mass,
                            .work = level.work + (uint64_t)(CLOUD_WORK * fmin(descent.effort, 1))};
    if (finished && level.count > 0) {
        result->equivalent_hits = equivalent_hits(&level, view->pixels.y);
        result->packed = cg_pieces_pack(&descent, &level);
    }
    cg_level_free(&level);
    cg_ladder_free(&passing);
    cg_cloud_free(&cloud);
    free(memory);
    return finished;
}

void cg_descent_result_discard(cg_descent_result *result)
{
    cg_flame_pieces_release(result->packed.pieces);
    free(result->packed.distortions);
    result->packed = (cg_packed_pieces){0};
}
