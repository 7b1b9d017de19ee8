#include "kinds/flame/zoom/path.h"

#include <stdlib.h>

/* (n + 1) / (h + 1) estimates the reciprocal of their share all but without bias. */
double cg_whole_measure(const cg_path *path, int tries, int hits)
{
    return path->exact_measure > 0 ? path->exact_measure : path->weight * (tries + 1) / (hits + 1);
}

void cg_path_free(cg_path *path)
{
    free(path->maps);
    free(path->ranges);
    free(path->collapsed);
}

void cg_level_free(cg_level *level)
{
    for (size_t i = 0; i < level->count; i++) {
        cg_path_free(&level->paths[i]);
    }
    for (size_t i = 0; i < level->fog_count; i++) {
        cg_path_free(&level->fog[i]);
    }
    free(level->fog);
    free(level->paths);
    *level = (cg_level){0};
}

double cg_chance_before(const cg_descent *descent, int map, int next)
{
    const cg_flame_walk *walk = descent->walk;
    const double *shares = descent->cloud->shares;
    double final = walk->has_final ? fmin(cg_flame_final(walk)->visibility, 1) : 0;
    if (map == walk->map_count) {
        return final;
    }
    if (next < 0 || next == walk->map_count) {
        return shares[map] * fmin(walk->maps[map].visibility, 1) * (next < 0 ? 1 - final : 1);
    }
    return shares[next] > 0
               ? shares[map] * descent->flame->chances[map * walk->map_count + next] / shares[next]
               : 0;
}

void cg_trace_begin(cg_tracer *tracer, const cg_path *path, int count, uint64_t *random)
{
    for (int i = 0; i < count; i++) {
        tracer->seeds[i] = cg_random_next(random);
        cg_flame_point start =
            tracer->cloud->steps[cg_start_of(tracer->cloud, path, tracer->seeds[i])].point;
        tracer->lanes.x[i] = start.x;
        tracer->lanes.y[i] = start.y;
        tracer->lanes.z[i] = start.z;
    }
}

void cg_trace_roll(cg_tracer *tracer, const cg_path *path, int step, int first_range, int count)
{
    for (int row = 0; row < cg_path_map(tracer, path, step)->random_count; row++) {
        cg_interval range = path->ranges[first_range + row];
        double *chances = tracer->chances[row];
        for (int i = 0; i < CG_LANES; i++) {
            chances[i] = range.low;
        }
        for (int i = 0; range.width > 0 && i < count; i++) {
            chances[i] += range.width * cg_share_of_range(tracer->seeds[i], first_range + row);
        }
    }
}

void cg_trace_move(cg_tracer *tracer, const cg_path *path, int step, int count)
{
    enum {
        OVERHEAD = 16 /* of a call, in lanes */
    };
    tracer->flame->kernel(cg_path_map(tracer, path, step), &tracer->chances[0][0], count,
                          &tracer->lanes);
    tracer->work += (uint64_t)count + OVERHEAD;
}

void cg_trace_steps(cg_tracer *tracer, const cg_path *path, int ahead, int ranges, int left,
                    int count)
{
    for (int step = ahead - 1; step >= left; step--) {
        ranges -= cg_path_map(tracer, path, step)->random_count;
        cg_trace_roll(tracer, path, step, ranges, count);
        cg_trace_move(tracer, path, step, count);
    }
}

void cg_trace(cg_tracer *tracer, const cg_path *path, uint64_t *random)
{
    cg_trace_begin(tracer, path, CG_LANES, random);
    cg_trace_steps(tracer, path, path->depth, path->range_count, 0, CG_LANES);
}

int cg_trace_count_in(const cg_tracer *tracer, const cg_region *region, int count)
{
    int hits = 0;
    for (int i = 0; i < count; i++) {
        hits += cg_is_inside(cg_trace_place(tracer, region, i));
    }
    return hits;
}
