#include "kinds/flame/zoom/sweep.h"

#include "base/memory.h"

enum {
    PROBES = 16, /* each has a lane, and two more for its derivatives */
    MOST_BLURS_TRIED = 2,
    MOST_NEWTON_STEPS = 6
};

#define FARTHEST 2.0 /* from a half: the formulas still hold for numbers that are never drawn */
#define NARROW 0.2   /* a wider range is far from linear */
#define NUDGE (1.0 / 256) /* of a range's width */
/* In half sizes of the target. */
#define CHECK_REACH 1.5
#define CLOSE_ENOUGH 0.02
#define EVEN 0.06         /* the most that the density may change, from within to round about */
#define WIDEST_TARGET 2.0 /* in widths of the ranges, or too few probes would fall within them */

/* A point as it enters the blur. */
typedef struct {
    uint64_t seed;
    cg_vector at;
    double values[2];   /* of the swept random numbers */
    double determinant; /* of its place in the target, by those */
} probe;

typedef struct {
    cg_tracer *tracer;
    const cg_path *path;
    const cg_region *target;
    int step, first_range; /* of the blur */
    int rows[2];           /* its random numbers that are swept */
    probe probes[PROBES];
} sweep;

static cg_interval swept_range(const sweep *job, int which)
{
    return job->path->ranges[job->first_range + job->rows[which]];
}

static void trace_to_blur(sweep *job, uint64_t *random)
{
    cg_tracer *tracer = job->tracer;
    cg_trace_begin(tracer, job->path, PROBES, random);
    cg_trace_steps(tracer, job->path, job->path->depth, job->path->range_count, job->step + 1,
                   PROBES);
    for (int i = 0; i < PROBES; i++) {
        job->probes[i] =
            (probe){.seed = tracer->seeds[i], .at = {tracer->lanes.x[i], tracer->lanes.y[i]}};
    }
}

/* Fills the lanes with so many probes in turn. The caller may then change the blur's numbers. */
static void enter_blur(const sweep *job, int probes)
{
    for (int i = 0; i < CG_LANES; i++) {
        const probe *own = &job->probes[i % probes];
        job->tracer->seeds[i] = own->seed;
        job->tracer->lanes.x[i] = own->at.x;
        job->tracer->lanes.y[i] = own->at.y;
    }
    cg_trace_roll(job->tracer, job->path, job->step, job->first_range, CG_LANES);
}

static void trace_from_blur(const sweep *job, int count)
{
    cg_trace_move(job->tracer, job->path, job->step, count);
    cg_trace_steps(job->tracer, job->path, job->step, job->first_range, 0, count);
}

/* Of the place by the random number in which lane `nudged` differs from `lane`. */
static cg_vector slope_of(const sweep *job, int lane, int nudged, int row)
{
    cg_vector from = cg_trace_place(job->tracer, job->target, lane);
    cg_vector to = cg_trace_place(job->tracer, job->target, nudged);
    double nudge = NUDGE * job->path->ranges[job->first_range + row].width;
    return (cg_vector){(to.x - from.x) / nudge, (to.y - from.y) / nudge};
}

static double cross(cg_vector a, cg_vector b)
{
    return a.x * b.y - a.y * b.x;
}

/* Takes the pair that sweeps the largest area. Gives the target's size in widths of their ranges.
 */
static double choose_rows(sweep *job)
{
    const cg_interval *ranges = job->path->ranges + job->first_range;
    const cg_precise_map *map = cg_path_map(job->tracer, job->path, job->step);
    int rows[CG_LANES];
    int count = 1;
    enter_blur(job, 1);
    for (int row = 0; row < map->random_count && count < CG_LANES; row++) {
        if (ranges[row].width > 0 && !map->randoms[row].is_stepped) {
            job->tracer->chances[row][count] += NUDGE * ranges[row].width;
            rows[count++] = row;
        }
    }
    trace_from_blur(job, count);
    double largest = 0;
    double size = INFINITY;
    for (int i = 1; i < count; i++) {
        cg_vector first = slope_of(job, 0, i, rows[i]);
        for (int k = 1; k < i; k++) {
            cg_vector second = slope_of(job, 0, k, rows[k]);
            double area = fabs(cross(first, second));
            if (area > largest) {
                largest = area;
                job->rows[0] = rows[i];
                job->rows[1] = rows[k];
                size = 2 / area *
                       fmax((fabs(second.x) + fabs(second.y)) / ranges[rows[i]].width,
                            (fabs(first.x) + fabs(first.y)) / ranges[rows[k]].width);
            }
        }
    }
    return size;
}

static void trace_probes(const sweep *job)
{
    enter_blur(job, PROBES);
    for (int k = 0; k < 2; k++) {
        for (int i = 0; i < 3 * PROBES; i++) {
            job->tracer->chances[job->rows[k]][i] =
                job->probes[i % PROBES].values[k] +
                (i / PROBES == k + 1 ? NUDGE * swept_range(job, k).width : 0);
        }
    }
    trace_from_blur(job, 3 * PROBES);
}

/* Newton's method. False unless all of the probes get to their aims. */
static bool steer(sweep *job, const cg_vector *aims)
{
    for (int round = 0; round < MOST_NEWTON_STEPS; round++) {
        trace_probes(job);
        bool arrived = true;
        for (int i = 0; i < PROBES; i++) {
            probe *own = &job->probes[i];
            cg_vector place = cg_trace_place(job->tracer, job->target, i);
            cg_vector miss = {aims[i].x - place.x, aims[i].y - place.y};
            cg_vector first = slope_of(job, i, PROBES + i, job->rows[0]);
            cg_vector second = slope_of(job, i, 2 * PROBES + i, job->rows[1]);
            own->determinant = cross(first, second);
            own->values[0] += cross(miss, second) / own->determinant;
            own->values[1] += cross(first, miss) / own->determinant;
            if (!(fabs(own->values[0] - 0.5) < FARTHEST && fabs(own->values[1] - 0.5) < FARTHEST)) {
                return false;
            }
            arrived &= fabs(miss.x) + fabs(miss.y) < CLOSE_ENOUGH;
        }
        if (arrived) {
            return true;
        }
    }
    return false;
}

/* Whether the blur can draw the probe's numbers. */
static bool is_drawn(const probe *own)
{
    const cg_interval whole = {0, 1};
    return cg_interval_holds(whole, own->values[0]) && cg_interval_holds(whole, own->values[1]);
}

/* The probes go to random places in the target, and from there to places round about it. One that
 * leaves the numbers which are drawn has crossed the blur's rim. */
static bool is_even(sweep *job, uint64_t *random, double *share)
{
    static const cg_vector ways[] = {{-1, -1}, {0, -1}, {1, -1}, {-1, 0},
                                     {1, 0},   {-1, 1}, {0, 1},  {1, 1}};
    const cg_interval ranges[2] = {swept_range(job, 0), swept_range(job, 1)};
    cg_vector aims[PROBES];
    for (int i = 0; i < PROBES; i++) {
        aims[i].x = 2 * cg_random_unit(random) - 1;
        aims[i].y = 2 * cg_random_unit(random) - 1;
        for (int k = 0; k < 2; k++) {
            job->probes[i].values[k] = ranges[k].low + ranges[k].width * cg_random_unit(random);
        }
    }
    if (!steer(job, aims)) {
        return false;
    }
    probe within[PROBES];
    *share = 0;
    for (int i = 0; i < PROBES; i++) {
        const probe *own = &job->probes[i];
        within[i] = *own;
        if (cg_interval_holds(ranges[0], own->values[0]) &&
            cg_interval_holds(ranges[1], own->values[1])) {
            /* The target's area is 4. */
            *share += 4 / fabs(own->determinant * ranges[0].width * ranges[1].width) / PROBES;
        }
        cg_vector way = ways[(size_t)i % CG_COUNT(ways)];
        aims[i] = (cg_vector){CHECK_REACH * way.x, CHECK_REACH * way.y};
    }
    bool even = steer(job, aims);
    for (int i = 0; i < PROBES; i++) {
        even &= fabs(job->probes[i].determinant / within[i].determinant - 1) < EVEN &&
                is_drawn(&job->probes[i]) == is_drawn(&within[i]);
    }
    return even;
}

bool cg_sweeps_evenly(cg_tracer *tracer, const cg_path *path, const cg_region *target,
                      double *share)
{
    if (tracer->flame->is_3d) {
        return false;
    }
    uint64_t random = cg_random_stream(path->key, 0);
    sweep job = {.tracer = tracer, .path = path, .target = target};
    for (int tried = 0; job.step < path->depth && tried < MOST_BLURS_TRIED; job.step++) {
        int end = job.first_range + cg_path_map(tracer, path, job.step)->random_count;
        int narrow = 0;
        for (int range = job.first_range; range < end; range++) {
            narrow += path->ranges[range].width > 0 && path->ranges[range].width < NARROW;
        }
        if (narrow >= 2) {
            tried++;
            trace_to_blur(&job, &random);
            double unused = 0;
            if (choose_rows(&job) < (share ? WIDEST_TARGET : INFINITY) &&
                is_even(&job, &random, share ? share : &unused)) {
                return true;
            }
        }
        job.first_range = end;
    }
    return false;
}
