#include "kinds/flame/zoom/level.h"

#include "base/memory.h"
#include "base/order.h"
#include "kinds/flame/zoom/fog.h"
#include "kinds/flame/zoom/picks.h"

enum {
    FEWEST_PATHS = 64,
    /* Of a level's paths together, beyond which there are fewer: it bounds time and memory. */
    STEPS_A_PATH = 256
};

#define WORTH_MORE_STAGES 0.1 /* the unfinished paths' share of the promise */

static size_t affordable_paths(const cg_level *above, const cg_level_goal *goal)
{
    double steps = 0;
    for (size_t i = 0; i < above->count; i++) {
        steps += above->paths[i].depth + above->paths[i].range_count / 2.0;
    }
    double share = fmin(STEPS_A_PATH * (double)above->count / (steps + 1), 1);
    /* Faint detail in thick fog needs few. */
    share *=
        cg_goal_is_view(goal) ? sqrt(above->mass / (above->mass + above->fog_mass + 1e-300)) : 1;
    return (size_t)fmax(share * (double)goal->paths, FEWEST_PATHS);
}

/* Takes its memory. */
static void add_path(cg_level *level, cg_path *path)
{
    if (path->is_fog) {
        cg_fog_add(level, path);
        return;
    }
    level->mass += path->weight;
    level->is_unfinished |= path->is_unfinished;
    level->paths = cg_reserve(level->paths, &level->capacity, level->count + 1, sizeof *path);
    level->paths[level->count++] = *path;
}

static double fine_width_of(const cg_level *level)
{
    double *widths = cg_alloc(level->count + 1, sizeof *widths);
    for (size_t i = 0; i < level->count; i++) {
        widths[i] = level->paths[i].outline.width;
    }
    cg_sort_doubles(widths, level->count);
    double quartile = widths[level->count / 4];
    free(widths);
    return quartile;
}

cg_level cg_level_below(const cg_descent *descent, const cg_level *above, const cg_level_goal *goal)
{
    cg_path empty = {.key = descent->seed, .exact_measure = 1};
    const cg_level whole = {.paths = &empty, .count = 1};
    const cg_level *parents = above ? above : &whole;
    cg_level_goal afforded = *goal;
    afforded.paths = affordable_paths(parents, goal);
    cg_witnesses witnesses = above ? cg_witnesses_from_level(descent, above, &goal->region,
                                                             &goal->target, 3 * afforded.paths / 2)
                                   : cg_witnesses_from_cloud(descent, &goal->region);
    cg_paths paths = cg_paths_of_witnesses(descent, parents, &witnesses, &afforded);
    free(witnesses.at);

    cg_level level = {.region = goal->region, .work = parents->work + 1};
    for (size_t i = 0; i < paths.count; i++) {
        add_path(&level, &paths.at[i]);
    }
    free(paths.at);
    for (int i = 0; i < descent->threads; i++) {
        level.work += descent->tracers[i].work;
        descent->tracers[i].work = 0;
    }
    cg_fog_inherit(&level, parents, descent->seed ^ level.work);
    if (cg_goal_is_view(goal)) {
        cg_fog_collapse(&level, goal->pixels);
    }
    level.fine_width = fine_width_of(&level);
    return level;
}

static double promise_of(const cg_level *level, const cg_region *target)
{
    double sum = 1e-300;
    for (size_t i = 0; i < level->count; i++) {
        sum += cg_path_promise(&level->paths[i], target);
    }
    return sum;
}

void cg_level_continue(const cg_descent *descent, cg_level *level, const cg_level_goal *goal)
{
    double whole_promise = promise_of(level, &goal->target);
    cg_level finished = {0};
    size_t count = level->count;
    level->count = 0;
    level->mass = 0;
    for (size_t i = 0; i < count; i++) {
        cg_path path = level->paths[i];
        add_path(path.is_unfinished ? level : &finished, &path);
    }
    double share = promise_of(level, &goal->target) / whole_promise;
    cg_level_goal stage = *goal;
    stage.paths = (size_t)(sqrt(share) * (double)goal->paths);
    stage.may_stop_short &= share > WORTH_MORE_STAGES;
    cg_level next = cg_level_below(descent, level, &stage);
    for (size_t i = 0; i < finished.count; i++) {
        add_path(&next, &finished.paths[i]);
    }
    free(finished.paths);
    next.fine_width = fine_width_of(&next);
    cg_level_free(level);
    *level = next;
}
