#include "kinds/flame/zoom/cloud.h"

#include "base/memory.h"
#include "kinds/flame/engines/rules.h"
#include "plan/choice.h"
#include "platform/parallel.h"

typedef struct {
    cg_cloud *cloud;
    const cg_flame_walk *walk;
    uint64_t seed;
    uint32_t length; /* of one walker's steps: its start, its fuse, and the settled ones */
} cloud_job;

/* Fills the walker's share of `visible`, with a step of 0 for a point that is not. */
static void follow_walker(void *context, size_t number, int worker)
{
    (void)worker;
    const cloud_job *job = context;
    uint64_t random = cg_random_stream(job->seed, number);
    uint32_t first = (uint32_t)number * job->length;
    uint32_t settled = first + job->length - CG_CLOUD_STEPS;
    vec2 place = cg_flame_random_place((uint32_t)cg_random_next(&random));
    cg_flame_point point = {place.x, place.y, (float)cg_random_unit(&random), 0, 0};
    job->cloud->steps[first] = (cg_cloud_step){point, 0, true};
    for (uint32_t step = first + 1; step < first + job->length; step++) {
        uint32_t seed = (uint32_t)cg_random_next(&random);
        cg_flame_move_result result = cg_flame_advance(&point, job->walk, seed);
        job->cloud->steps[step] = (cg_cloud_step){point, seed, result == CG_MOVE_ESCAPED};
        if (step >= settled && result == CG_MOVE_VISIBLE) {
            cg_flame_point plotted = cg_flame_through_final(point, job->walk, seed);
            /* Step by step, so that any first part of them has all of the walkers. */
            job->cloud->visible[(size_t)(step - settled) * CG_CLOUD_WALKERS + number] =
                (cg_cloud_point){plotted.x, plotted.y, plotted.z, step};
        }
    }
}

static uint32_t settled_step(const cloud_job *job, uint32_t index)
{
    return (index / CG_CLOUD_STEPS + 1) * job->length - 1 - index % CG_CLOUD_STEPS;
}

static void sort_by_map(cg_cloud *cloud, const cloud_job *job)
{
    cloud->firsts = cg_alloc((size_t)job->walk->map_count + 2, sizeof *cloud->firsts);
    cloud->settled = cg_alloc(CG_CLOUD_POINTS + 1, sizeof *cloud->settled);
    for (uint32_t i = 0; i < CG_CLOUD_POINTS; i++) {
        cloud->firsts[cloud->steps[settled_step(job, i)].point.state + 1]++;
    }
    for (int map = 0; map <= job->walk->map_count; map++) {
        cloud->firsts[map + 1] += cloud->firsts[map];
    }
    /* A state is its map plus 1. Filling moves each map's place on to the next one's first. */
    for (uint32_t i = 0; i < CG_CLOUD_POINTS; i++) {
        uint32_t step = settled_step(job, i);
        cloud->settled[cloud->firsts[cloud->steps[step].point.state]++] = step;
    }
}

static cg_choice choice_of_last_map(const cg_cloud *cloud, const cg_precise_flame *precise)
{
    size_t count = (size_t)precise->map_count;
    uint32_t bits = cg_choice_bits(count);
    double *odds = cg_alloc((size_t)1 << 2 * bits, sizeof *odds);
    for (size_t next = 0; next < count; next++) {
        for (size_t last = 0; last < count; last++) {
            odds[(next << bits) + last] = precise->chances[last * count + next] *
                                          (cloud->firsts[last + 1] - cloud->firsts[last]);
        }
    }
    cg_choice choice = cg_choice_create(odds, 1U << bits, bits);
    free(odds);
    return choice;
}

void cg_cloud_init(cg_cloud *cloud, const cg_flame_walk *walk, const cg_precise_flame *precise,
                   uint64_t seed, int threads)
{
    cloud_job job = {cloud, walk, seed, 1 + walk->fuse_steps + CG_CLOUD_STEPS};
    *cloud =
        (cg_cloud){.steps = cg_alloc((size_t)CG_CLOUD_WALKERS * job.length, sizeof *cloud->steps),
                   .visible = cg_alloc(CG_CLOUD_POINTS, sizeof *cloud->visible)};
    cg_parallel_for(threads, CG_CLOUD_WALKERS, follow_walker, &job);
    for (uint32_t i = 0; i < CG_CLOUD_POINTS; i++) {
        if (cloud->visible[i].step) {
            cloud->visible[cloud->visible_count++] = cloud->visible[i];
        }
    }
    sort_by_map(cloud, &job);
    for (int map = 0; map < walk->map_count; map++) {
        cloud->shares[map] =
            walk->choice.rows > 1
                ? (double)(cloud->firsts[map + 1] - cloud->firsts[map]) / CG_CLOUD_POINTS
                : precise->chances[map];
    }
    if (walk->choice.rows > 1) {
        cloud->last_map = choice_of_last_map(cloud, precise);
    }
}

void cg_cloud_free(cg_cloud *cloud)
{
    free(cloud->steps);
    free(cloud->visible);
    free(cloud->settled);
    free(cloud->firsts);
    cg_choice_free(&cloud->last_map);
    *cloud = (cg_cloud){0};
}

uint32_t cg_cloud_count_in(const cg_cloud *cloud, const cg_precise_flame *precise,
                           const cg_region *region)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < cloud->visible_count; i++) {
        count += cg_is_inside(cg_region_place(region, precise, cloud->visible[i].x,
                                              cloud->visible[i].y, cloud->visible[i].z));
    }
    return count;
}
