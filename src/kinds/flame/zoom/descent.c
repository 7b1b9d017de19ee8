#include "kinds/flame/zoom/descent.h"

#include "base/memory.h"
#include "base/order.h"
#include "kinds/flame/zoom/collapse.h"

enum {
    PATHS_A_LEVEL = 512,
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
    while (ladder->level_count > count) {
        cg_level_free(&ladder->levels[--ladder->level_count]);
    }
}

void cg_ladder_free(cg_ladder *ladder)
{
    keep_levels(ladder, 0);
    cg_cloud_free(&ladder->cloud);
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

/* Gives the last level that holds the view. NULL if cancelled. */
static const cg_level *climb_down(const cg_descent *descent, cg_ladder *ladder,
                                  const cg_region *view)
{
    int last = (int)ceil(log(ROOM * view->half.y) / log(RATIO));
    const cg_level *above = NULL;
    for (int power = top_power(descent, view, last), index = 0; power >= last; power--, index++) {
        /* Aiming no finer than the paths are wide leaves the level fit for other views. */
        double fine = above ? log(above->fine_width) / log(RATIO) - 1 : power;
        cg_level_goal goal = {.region = region_at(view, power),
                              .target = region_at(view, (int)floor(cg_within(fine, last, power))),
                              .paths = PATHS_A_LEVEL * descent->effort};
        if (index >= ladder->level_count ||
            !same_region(&ladder->levels[index].region, &goal.region) ||
            !same_region(&ladder->levels[index].target, &goal.target)) {
            keep_levels(ladder, index);
            ladder->levels[ladder->level_count++] = cg_level_below(descent, above, &goal);
            if (cg_descent_is_cancelled(descent)) {
                keep_levels(ladder, index);
                return NULL;
            }
        }
        above = &ladder->levels[index];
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

bool cg_descend(cg_descent descent, cg_ladder *ladder, const cg_level_goal *view,
                cg_descent_result *result)
{
    if (!ladder->cloud.steps || ladder->seed != descent.seed) {
        cg_ladder_free(ladder);
        ladder->seed = descent.seed;
        cg_cloud_init(&ladder->cloud, descent.walk, descent.flame, descent.seed, descent.threads);
    }
    if (!same_way(ladder->right, descent.flame->right) ||
        !same_way(ladder->down, descent.flame->down) || ladder->turn.x != descent.flame->turn.x ||
        ladder->turn.y != descent.flame->turn.y) {
        keep_levels(ladder, 0);
        ladder->turn = descent.flame->turn;
        ladder->right = descent.flame->right;
        ladder->down = descent.flame->down;
    }
    void *memory = NULL;
    descent.cloud = &ladder->cloud;
    descent.tracers =
        cg_alloc_aligned((size_t)descent.threads * sizeof(cg_tracer), _Alignof(cg_tracer), &memory);
    for (int i = 0; i < descent.threads; i++) {
        descent.tracers[i].flame = descent.flame;
        descent.tracers[i].cloud = descent.cloud;
    }
    const cg_level *above = climb_down(&descent, ladder, &view->region);
    cg_level level = above ? cg_level_below(&descent, above, view) : (cg_level){0};
    bool finished = !cg_descent_is_cancelled(&descent);
    *result = (cg_descent_result){.mass_in_view = level.mass, .work = level.work + CLOUD_WORK};
    if (finished && level.count > 0) {
        result->equivalent_hits = equivalent_hits(&level, view->pixels.y);
        result->packed = cg_pieces_pack(&descent, &level);
    }
    cg_level_free(&level);
    free(memory);
    return finished;
}
