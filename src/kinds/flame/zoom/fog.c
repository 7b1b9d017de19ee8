#include "kinds/flame/zoom/fog.h"

#include "base/memory.h"
#include "kinds/flame/zoom/collapse.h"

enum {
    MOST_BLURS_TRIED = 2,
    CHECKS = 8, /* round the region */
    MOST_FOG_PATHS = 256
};

#define NARROW 0.2      /* a wider range is not in proportion */
#define CHECK_REACH 1.5 /* in half sizes of the region */
#define CHECK_TOLERANCE 0.04

/* One lane, as it enters a step that blurs. */
typedef struct {
    cg_tracer *tracer;
    const cg_path *path;
    int step, first_range;
    cg_vector at;
} blur_probe;

static void roll_alike(const blur_probe *probe, int step, int first_range)
{
    cg_trace_roll(probe->tracer, probe->path, step, first_range, 1);
    for (int row = 0; row < cg_path_map(probe->tracer, probe->path, step)->random_count; row++) {
        for (int i = 1; i < CG_LANES; i++) {
            probe->tracer->chances[row][i] = probe->tracer->chances[row][0];
        }
    }
}

/* Every lane starts as the probe. The caller may then change the blur's random numbers. */
static void begin(const blur_probe *probe)
{
    for (int i = 0; i < CG_LANES; i++) {
        probe->tracer->lanes.x[i] = probe->at.x;
        probe->tracer->lanes.y[i] = probe->at.y;
    }
    roll_alike(probe, probe->step, probe->first_range);
}

/* Through the steps from the probe's own out to `last`. */
static void finish(const blur_probe *probe, int last, int count)
{
    for (int step = probe->step, range = probe->first_range; step >= last; step--) {
        if (step < probe->step) {
            range -= cg_path_map(probe->tracer, probe->path, step)->random_count;
            roll_alike(probe, step, range);
        }
        cg_trace_move(probe->tracer, probe->path, step, count);
    }
}

/* Two rows of the blur's random numbers, and the derivatives of the place by them. */
typedef struct {
    int rows[2];
    cg_vector slopes[2], place;
    double determinant;
} sweep;

/* The pair that sweeps the largest area. */
static sweep best_sweep(const blur_probe *probe, const cg_region *region)
{
    const cg_interval *ranges = probe->path->ranges + probe->first_range;
    int rows[CG_LANES];
    int count = 1;
    begin(probe);
    const cg_precise_map *map = cg_path_map(probe->tracer, probe->path, probe->step);
    for (int row = 0; row < map->random_count && count < CG_LANES; row++) {
        if (ranges[row].width > 0 && !map->randoms[row].is_stepped) {
            probe->tracer->chances[row][count] += ranges[row].width / 16;
            rows[count++] = row;
        }
    }
    finish(probe, 0, count);
    sweep best = {.place = cg_trace_place(probe->tracer, region, 0)};
    cg_vector slopes[CG_LANES];
    for (int i = 1; i < count; i++) {
        cg_vector place = cg_trace_place(probe->tracer, region, i);
        double nudge = ranges[rows[i]].width / 16;
        slopes[i] = (cg_vector){(place.x - best.place.x) / nudge, (place.y - best.place.y) / nudge};
        for (int k = 1; k < i; k++) {
            double determinant = slopes[k].x * slopes[i].y - slopes[i].x * slopes[k].y;
            if (fabs(determinant) > fabs(best.determinant)) {
                best = (sweep){{rows[k], rows[i]}, {slopes[k], slopes[i]}, best.place, determinant};
            }
        }
    }
    return best;
}

static bool sweeps_evenly(const blur_probe *probe, const cg_region *region)
{
    static const cg_vector ways[CHECKS] = {{-1, -1}, {0, -1}, {1, -1}, {-1, 0},
                                           {1, 0},   {-1, 1}, {0, 1},  {1, 1}};
    sweep pair = best_sweep(probe, region);
    begin(probe);
    bool fits = pair.determinant != 0;
    for (int i = 0; fits && i < CHECKS; i++) {
        double x = CHECK_REACH * ways[i].x - pair.place.x;
        double y = CHECK_REACH * ways[i].y - pair.place.y;
        double moves[2] = {x * pair.slopes[1].y - y * pair.slopes[1].x,
                           y * pair.slopes[0].x - x * pair.slopes[0].y};
        for (int k = 0; k < 2; k++) {
            double *chance = &probe->tracer->chances[pair.rows[k]][i];
            double moved = *chance + moves[k] / pair.determinant;
            fits &= moved > 0 && moved < 1;
            *chance = fits ? moved : *chance;
        }
    }
    if (fits) {
        finish(probe, 0, CHECKS);
    }
    for (int i = 0; fits && i < CHECKS; i++) {
        cg_vector aim = {CHECK_REACH * ways[i].x, CHECK_REACH * ways[i].y};
        fits = cg_distance(cg_trace_place(probe->tracer, region, i), aim) < CHECK_TOLERANCE;
    }
    return fits;
}

bool cg_is_fog(cg_tracer *tracer, const cg_path *path, const cg_region *region, uint64_t seed)
{
    int tried = 0;
    for (int step = 0, first = 0; step < path->depth && tried < MOST_BLURS_TRIED; step++) {
        int end = first + cg_path_map(tracer, path, step)->random_count;
        int narrow = 0;
        for (int range = first; range < end; range++) {
            narrow += path->ranges[range].width > 0 && path->ranges[range].width < NARROW;
        }
        if (narrow >= 2) {
            tried++;
            tracer->seeds[0] = seed;
            cg_flame_point start =
                tracer->cloud->steps[cg_start_of(tracer->cloud, path, seed)].point;
            blur_probe inner = {tracer,
                                path,
                                path->depth - 1,
                                path->range_count -
                                    cg_path_map(tracer, path, path->depth - 1)->random_count,
                                {start.x, start.y}};
            begin(&inner);
            finish(&inner, step + 1, 1);
            blur_probe probe = {
                tracer, path, step, first, {tracer->lanes.x[0], tracer->lanes.y[0]}};
            if (sweeps_evenly(&probe, region)) {
                return true;
            }
        }
        first = end;
    }
    return false;
}

void cg_fog_add(cg_level *level, cg_path *path)
{
    free(path->ranges);
    level->fog = cg_reserve(level->fog, &level->fog_capacity, level->fog_count + 1, sizeof *path);
    level->fog[level->fog_count++] =
        (cg_path){.maps = path->maps, .depth = path->depth, .weight = path->weight, .is_fog = true};
    level->fog_mass += path->weight;
}

void cg_fog_inherit(cg_level *level, const cg_level *above, uint64_t random)
{
    for (size_t i = 0; i < above->fog_count; i++) {
        const cg_path *path = &above->fog[i];
        double share = level->region.half.x / above->region.half.x * level->region.half.y /
                       above->region.half.y;
        cg_fog_add(level,
                   &(cg_path){.maps = cg_copy(path->maps, (size_t)path->depth, sizeof *path->maps),
                              .depth = path->depth,
                              .weight = path->weight * share});
    }
    /* Systematic resampling, which keeps the total. */
    double unit = level->fog_mass / MOST_FOG_PATHS;
    double reached = cg_random_unit(&random);
    size_t kept = 0;
    for (size_t i = 0; i < level->fog_count; i++) {
        double before = floor(reached);
        reached += level->fog[i].weight / unit;
        level->fog[i].weight = (floor(reached) - before) * unit;
        if (level->fog[i].weight > 0) {
            level->fog[kept++] = level->fog[i];
        } else {
            cg_path_free(&level->fog[i]);
        }
    }
    level->fog_count = kept;
}

void cg_fog_collapse(cg_level *level, cg_vector pixels)
{
    cg_collapsed even = {.piece.smear_count = 2,
                         .smears = {{.x = (float)pixels.x}, {.y = (float)pixels.y}},
                         .hits = CG_LANES};
    even.piece.polynomial[CG_PIECE_ORDER - 1][CG_PIECE_ORDER - 1][0] = (float)(pixels.x / 2);
    even.piece.polynomial[CG_PIECE_ORDER - 1][CG_PIECE_ORDER - 1][1] = (float)(pixels.y / 2);
    level->paths = cg_resize(level->paths, level->count + level->fog_count, sizeof *level->paths);
    for (size_t i = 0; i < level->fog_count; i++) {
        even.outer_steps = level->fog[i].depth;
        level->fog[i].collapsed = cg_copy(&even, 1, sizeof even);
        level->paths[level->count++] = level->fog[i];
    }
    level->mass += level->fog_mass;
    level->fog_count = 0;
}
