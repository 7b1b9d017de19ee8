#include "kinds/flame/zoom/picks.h"

#include "base/memory.h"
#include "base/order.h"
#include "kinds/flame/zoom/collapse.h"
#include "kinds/flame/zoom/cut.h"
#include "kinds/flame/zoom/sweep.h"
#include "platform/parallel.h"

enum {
    GRID = 8,
    SURE_PICKS = 5,  /* expected, of a path's witnesses: it is then missed once in 150 times */
    HEAVY_PICKS = 8, /* of a parent's: so much depends on it that it is cut in stages */
    OUTLINE_POINTS = 16,
    MOST_OUTLINE_TRACES = 8
};

#define ODDS_OF_A_STAGE 0.01
#define MOST_BOOST 64.0
#define BOOST_STEP 4.0
#define ENOUGH_PATHS 0.75 /* of those that are wanted */

typedef struct {
    cg_path path;
    bool was_sought;  /* as in a witness */
    int tries, hits;  /* of its points, in the region */
    double fog_share; /* of them in the target, if it is fog above a view */
    /* Sums over its witnesses. */
    double log_missed, picks, members;
} cut_path;

/* Witnesses of one parent, and the paths that are cut from them. */
typedef struct {
    size_t first, end;
    double picks; /* that are expected, before any boost */
    cut_path *cuts;
    size_t count, capacity;
} batch;

typedef struct {
    const cg_descent *descent;
    const cg_level *parents;
    const cg_level_goal *goal;
    const cg_witness *witnesses;
    double *chances; /* that each is picked, which the boost multiplies */
    double boost;
    size_t *owners; /* of each: 1 more than its path's place in the batch; or 0 */
    batch *batches;
    size_t batch_count;
} picking;

static int cell_of(const cg_witness *witness)
{
    return CG_MIN((int)((witness->y + 1) * GRID / 2), GRID - 1) * GRID +
           CG_MIN((int)((witness->x + 1) * GRID / 2), GRID - 1);
}

/* In a view, faint parts get more paths than their measure earns, as they show on a logarithmic
 * scale. */
static double *chances_of(const cg_witnesses *witnesses, double paths, bool is_view)
{
    double masses[GRID * GRID] = {0};
    for (size_t i = 0; i < witnesses->count; i++) {
        masses[is_view ? cell_of(&witnesses->at[i]) : 0] += witnesses->at[i].promise;
    }
    double sum = 0;
    for (int cell = 0; cell < GRID * GRID; cell++) {
        sum += sqrt(masses[cell]);
    }
    double *chances = cg_alloc(witnesses->count + 1, sizeof *chances);
    for (size_t i = 0; i < witnesses->count; i++) {
        const cg_witness *witness = &witnesses->at[i];
        chances[i] = paths * witness->promise / sqrt(masses[is_view ? cell_of(witness) : 0]) / sum;
    }
    return chances;
}

static void make_batches(picking *job, size_t witness_count)
{
    job->batches = cg_alloc(job->parents->count + 1, sizeof *job->batches);
    for (size_t i = 0; i < witness_count; i++) {
        if (i == 0 || job->witnesses[i].parent != job->witnesses[i - 1].parent) {
            job->batches[job->batch_count++].first = i;
        }
        job->batches[job->batch_count - 1].end = i + 1;
        job->batches[job->batch_count - 1].picks += job->chances[i];
    }
}

static void find_outline(cg_tracer *tracer, const cg_region *region, cut_path *cut)
{
    uint64_t random = ~cut->path.key;
    cg_vector points[OUTLINE_POINTS + CG_LANES];
    while (cut->hits < OUTLINE_POINTS && cut->tries < MOST_OUTLINE_TRACES * CG_LANES) {
        cg_trace(tracer, &cut->path, &random);
        cut->tries += CG_LANES;
        for (int i = 0; i < CG_LANES; i++) {
            points[cut->hits] = cg_trace_point(tracer, i);
            cut->hits += cg_is_inside(cg_trace_place(tracer, region, i));
        }
    }
    cut->path.outline = cg_outline_fit(points, cut->hits, region);
}

static cut_path cut_witness(const picking *job, cg_tracer *tracer, const cg_cutting *cutting,
                            const cg_witness *witness)
{
    cut_path cut = {.path = cg_cut(tracer, cutting, witness), .was_sought = witness->was_sought};
    cg_path *path = &cut.path;
    path->maps = cg_copy(path->maps, (size_t)path->depth, sizeof *path->maps);
    path->ranges = cg_copy(path->ranges, (size_t)path->range_count, sizeof *path->ranges);
    if (cg_goal_is_view(job->goal)) {
        cut.tries = CG_LANES;
        cut.hits = path->collapsed ? path->collapsed->hits : 0;
    } else {
        find_outline(tracer, cutting->region, &cut);
        path->is_fog = cg_sweeps_evenly(tracer, path, &job->goal->target, &cut.fog_share);
    }
    return cut;
}

/* Each call draws the same numbers, so a larger boost only adds to the picks. */
static void cut_batch(void *context, size_t index, int worker)
{
    const picking *job = context;
    batch *own = &job->batches[index];
    bool has_stages = job->goal->may_stop_short && own->picks > HEAVY_PICKS;
    cg_cutting cutting = {job->descent, &job->parents->paths[job->witnesses[own->first].parent],
                          &job->goal->region, job->goal->pixels, has_stages ? ODDS_OF_A_STAGE : 0};
    uint64_t random = cg_random_stream(job->descent->seed ^ job->parents->work, index);
    for (size_t i = own->first; i < own->end && !cg_descent_is_cancelled(job->descent); i++) {
        if (!(cg_random_unit(&random) < job->boost * job->chances[i]) || job->owners[i]) {
            continue;
        }
        cut_path cut =
            cut_witness(job, &job->descent->tracers[worker], &cutting, &job->witnesses[i]);
        own->cuts = cg_reserve(own->cuts, &own->capacity, own->count + 1, sizeof cut);
        own->cuts[own->count++] = cut;
        for (size_t k = own->first; k < own->end; k++) {
            if (k == i ||
                (!job->owners[k] && cg_cut_holds(&cutting, &cut.path, &job->witnesses[k]))) {
                job->owners[k] = own->count;
            }
        }
    }
}

/* Where a few paths take most of the picks, all but the first of each are free. So the chances grow
 * until there are enough paths. Gives their number. */
static size_t cut_enough(picking *job)
{
    double wanted = (double)job->goal->paths;
    for (job->boost = 1;;) {
        cg_parallel_for(job->descent->threads, job->batch_count, cut_batch, job);
        size_t count = 0;
        for (size_t i = 0; i < job->batch_count; i++) {
            count += job->batches[i].count;
        }
        if (job->boost >= MOST_BOOST || (double)count >= ENOUGH_PATHS * wanted) {
            return count;
        }
        job->boost =
            fmin(job->boost * fmin(wanted / fmax((double)count, 1), BOOST_STEP), MOST_BOOST);
    }
}

static void sum_witnesses(const picking *job, const batch *own)
{
    for (size_t i = own->first; i < own->end; i++) {
        if (job->owners[i]) {
            cut_path *cut = &own->cuts[job->owners[i] - 1];
            double chance = fmin(job->boost * job->chances[i], 1);
            cut->path.weight += job->witnesses[i].weight;
            cut->log_missed += log1p(-chance);
            cut->picks += chance;
            cut->members++;
        }
    }
}

/* A path was cut if any of its witnesses was picked, so its weight is theirs over the chance of
 * that (Horvitz and Thompson's estimator). Counting them is noisy, and the noise would add up from
 * level to level; so a path that was sure to be cut keeps its exact measure. */
static void weigh(const cg_level_goal *goal, cut_path *cut)
{
    cg_path *path = &cut->path;
    double measure = path->exact_measure * cut->hits / cut->tries;
    bool is_sure = cut->was_sought && cut->picks * measure / path->weight >= SURE_PICKS;
    path->weight = is_sure ? measure : path->weight / -expm1(cut->log_missed);
    path->variance = is_sure ? 0 : fmin(exp(cut->log_missed) + 1 / cut->members, 1);
    path->exact_measure = is_sure ? path->exact_measure : 0;
    if (path->is_fog && !cg_goal_is_view(goal)) {
        /* As if the whole region had the target's density. */
        path->weight = cg_whole_measure(path, cut->tries, cut->hits) * cut->fog_share *
                       pow(goal->region.half.y / goal->target.half.y, 2);
    }
}

cg_paths cg_paths_of_witnesses(const cg_descent *descent, const cg_level *parents,
                               const cg_witnesses *witnesses, const cg_level_goal *goal)
{
    bool is_view = cg_goal_is_view(goal);
    picking job = {descent,
                   parents,
                   goal,
                   witnesses->at,
                   chances_of(witnesses, (double)goal->paths, is_view),
                   .owners = cg_alloc(witnesses->count + 1, sizeof *job.owners)};
    make_batches(&job, witnesses->count);
    cg_paths paths = {.at = cg_alloc(cut_enough(&job) + 1, sizeof *paths.at)};
    for (const batch *own = job.batches; own < job.batches + job.batch_count; own++) {
        sum_witnesses(&job, own);
        for (size_t i = 0; i < own->count; i++) {
            cg_path *path = &own->cuts[i].path;
            weigh(goal, &own->cuts[i]);
            if (path->weight > 0 && (!is_view || path->is_fog || path->collapsed)) {
                paths.at[paths.count++] = *path;
            } else {
                cg_path_free(path);
            }
        }
        free(own->cuts);
    }
    free(job.chances);
    free(job.owners);
    free(job.batches);
    return paths;
}
