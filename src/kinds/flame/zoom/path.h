/* Paths, and tracing points through them in doubles. docs/internals/flame-zoom.md has the method.
 */
#pragma once

#include "base/random.h"
#include "kinds/flame/zoom/cloud.h"
#include "kinds/flame/zoom/outline.h"

enum {
    CG_PATH_MAX_DEPTH = 4096,
    CG_PATH_MAX_RANGES = 8192
};

typedef struct {
    double low, width;
} cg_interval;

static inline bool cg_interval_holds(cg_interval range, double value)
{
    return value >= range.low && value <= range.low + range.width;
}

/* The last steps of some of the game's points, the very last first: their maps, and a range for
 * each of the maps' random numbers. That of one which picks a branch has no width. */
typedef struct {
    uint16_t *maps;
    cg_interval *ranges;
    int depth, range_count;
    uint64_t key;  /* a hash of it, which seeds every decision about it */
    double weight; /* the measure in its level's region that it stands for */
    /* Its whole measure, in the region or not. That follows from the maps' odds, but holds only if
     * it was all but sure to be found. Otherwise 0. */
    double exact_measure;
    double variance;                /* of the weight, over its square */
    bool is_fog;                    /* see fog.h; it is then not traced again */
    bool is_unfinished;             /* its cut stopped short, and it is still too large */
    cg_outline outline;             /* only above a view */
    struct cg_collapsed *collapsed; /* only for a view itself; or NULL */
} cg_path;

/* Paths that together stand for all of the measure in a region. */
typedef struct {
    cg_region region;
    double fine_width; /* of its thinner outlines */
    cg_path *paths;
    size_t count, capacity;
    bool is_unfinished; /* as one of them is */
    double mass;        /* the sum of their weights */
    cg_path *fog;       /* apart from those */
    size_t fog_count, fog_capacity;
    double fog_mass;
    uint64_t work; /* maps applied to points, from the top level on */
} cg_level;

/* In its level's region or not, given that so many of so many points landed there. */
double cg_whole_measure(const cg_path *path, int tries, int hits);

static inline double cg_path_promise(const cg_path *path, const cg_region *target)
{
    return path->weight * cg_outline_promise(&path->outline, target);
}

void cg_path_free(cg_path *path);
void cg_level_free(cg_level *level);

/* What one thread works in. */
typedef struct {
    cg_lanes lanes;
    double chances[CG_MOST_RANDOMS + CG_DRAWS_A_TERM][CG_LANES];
    uint64_t seeds[CG_LANES]; /* each fixes a lane's start and its random numbers */
    const cg_precise_flame *flame;
    const cg_cloud *cloud;
    uint64_t work;
    uint16_t maps[CG_PATH_MAX_DEPTH]; /* room for a path that is being cut */
    cg_interval ranges[CG_PATH_MAX_RANGES];
} cg_tracer;

/* What the steps of one descent share. */
typedef struct {
    const cg_flame_walk *walk;
    const cg_precise_flame *flame;
    const cg_cloud *cloud;
    uint64_t seed;
    double float_step; /* between the cloud's points near the view */
    double effort;     /* the levels above the view get so many times the usual paths */
    int threads;
    cg_tracer *tracers;        /* one a thread */
    const atomic_bool *cancel; /* or NULL */
} cg_descent;

static inline bool cg_descent_is_cancelled(const cg_descent *descent)
{
    return descent->cancel && atomic_load(descent->cancel);
}

/* That points had this map before `next`; or with -1, that it was their last and they were plotted.
 */
double cg_chance_before(const cg_descent *descent, int map, int next);

/* Where in its range number `range` a lane's random number lies, from 0 to 1. */
static inline double cg_share_of_range(uint64_t seed, int range)
{
    seed += (uint64_t)range * 0xD1B54A32D192ED03U;
    return cg_random_unit(&seed);
}

/* The cloud's step at which a lane starts. */
static inline uint32_t cg_start_of(const cg_cloud *cloud, const cg_path *path, uint64_t seed)
{
    return cg_cloud_draw(cloud, path->maps[path->depth - 1], seed);
}

/* The parts of a trace: new seeds and starts; the random numbers of a step whose ranges begin at
 * `first_range`; and its map. */
void cg_trace_begin(cg_tracer *tracer, const cg_path *path, int count, uint64_t *random);
void cg_trace_roll(cg_tracer *tracer, const cg_path *path, int step, int first_range, int count);
void cg_trace_move(cg_tracer *tracer, const cg_path *path, int step, int count);
/* Rolls and moves from `ahead` steps before the end, which have `ranges` of them, until `left`. */
void cg_trace_steps(cg_tracer *tracer, const cg_path *path, int ahead, int ranges, int left,
                    int count);
/* Leaves CG_LANES random points of the path in the tracer's lanes. */
void cg_trace(cg_tracer *tracer, const cg_path *path, uint64_t *random);

static inline cg_vector cg_trace_place(const cg_tracer *tracer, const cg_region *region, int lane)
{
    return cg_region_place(region, tracer->flame, tracer->lanes.x[lane], tracer->lanes.y[lane],
                           tracer->lanes.z[lane]);
}

static inline cg_vector cg_trace_point(const cg_tracer *tracer, int lane)
{
    return cg_in_picture_plane(tracer->flame, tracer->lanes.x[lane], tracer->lanes.y[lane],
                               tracer->lanes.z[lane]);
}

int cg_trace_count_in(const cg_tracer *tracer, const cg_region *region, int count);

static inline const cg_precise_map *cg_path_map(const cg_tracer *tracer, const cg_path *path,
                                                int step)
{
    return &tracer->flame->maps[path->maps[step]];
}
