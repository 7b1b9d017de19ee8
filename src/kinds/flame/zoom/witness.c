#include "kinds/flame/zoom/witness.h"

#include "base/memory.h"
#include "platform/parallel.h"

enum {
    MOST_FROM_CLOUD = 4096,
    FEWEST_TRACES = 32, /* a round */
    MOST_ROUNDS = 12,
    TRIES_FOR_A_HIT = 16 * CG_LANES,
    /* A path that earns less than a trace in so many rounds is searched only by that chance. */
    ROULETTE_ROUNDS = 4
};

/* Of the effort: it goes by weight alone, in case the promises mislead. */
#define UNSTEERED_SHARE 0.05
#define TRACES_A_WITNESS 0.4 /* a round has so many traces for each witness that is wanted */

static void add(cg_witnesses *list, cg_witness witness)
{
    list->at = cg_reserve(list->at, &list->capacity, list->count + 1, sizeof witness);
    list->at[list->count++] = witness;
}

cg_witnesses cg_witnesses_from_cloud(const cg_descent *descent, const cg_region *region)
{
    const cg_cloud *cloud = descent->cloud;
    cg_witnesses found = {0};
    for (uint32_t i = 0; i < cloud->visible_count && found.count < MOST_FROM_CLOUD; i++) {
        cg_cloud_point point = cloud->visible[i];
        cg_vector place = cg_region_place(region, descent->flame, point.x, point.y, point.z);
        if (cg_is_inside(place)) {
            add(&found, (cg_witness){0, point.step, 0, 0, 1, true, (float)place.x, (float)place.y});
        }
    }
    double mass = (double)cg_cloud_count_in(cloud, descent->flame, region) / CG_CLOUD_POINTS;
    for (size_t i = 0; i < found.count; i++) {
        found.at[i].weight = mass / (double)found.count;
    }
    return found;
}

typedef struct {
    double traces; /* a round */
    cg_witnesses found;
    int tries, hits; /* the latter in the level's own region */
} harvest;

typedef struct {
    const cg_descent *descent;
    const cg_level *level;
    const cg_region *region, *target;
    harvest *harvests; /* of each path */
    uint64_t round;
} search;

/* By the square root of their promise, since the few that have most soon show all they hold. */
static void share_out_traces(const search *job, double traces)
{
    const cg_level *level = job->level;
    double sum = 1e-300;
    for (size_t i = 0; i < level->count; i++) {
        sum += job->harvests[i].traces = sqrt(cg_path_promise(&level->paths[i], job->target));
    }
    for (size_t i = 0; i < level->count; i++) {
        job->harvests[i].traces =
            traces * cg_mix(job->harvests[i].traces / sum, level->paths[i].weight / level->mass,
                            UNSTEERED_SHARE);
    }
}

/* A path with no exact measure shares its weight among its hits, and with none that would be lost.
 */
static bool needs_a_hit(const cg_path *path, const harvest *own)
{
    return path->exact_measure == 0 && own->hits == 0 && own->tries < TRIES_FOR_A_HIT;
}

static void search_path(void *context, size_t index, int worker)
{
    const search *job = context;
    const cg_path *path = &job->level->paths[index];
    cg_tracer *tracer = &job->descent->tracers[worker];
    harvest *own = &job->harvests[index];
    uint64_t random = cg_random_stream(path->key ^ job->level->work, job->round);
    /* As many in all as the rounds so far have earned, and one at the first if it is to be any. */
    double earned = own->traces * (double)job->round;
    int traces = (int)(ceil(earned + own->traces) - ceil(earned));
    if (cg_share_of_range(path->key, -1) >= ROULETTE_ROUNDS * own->traces) {
        return;
    }
    for (; (traces > 0 || needs_a_hit(path, own)) && !cg_descent_is_cancelled(job->descent);
         traces--) {
        cg_trace(tracer, path, &random);
        own->tries += CG_LANES;
        own->hits += cg_trace_count_in(tracer, &job->level->region, CG_LANES);
        for (int i = 0; i < CG_LANES; i++) {
            cg_vector place = cg_trace_place(tracer, job->region, i);
            if (cg_is_inside(place)) {
                uint64_t seed = tracer->seeds[i];
                double density =
                    cg_outline_promise_at(&path->outline, cg_trace_point(tracer, i), job->target);
                add(&own->found,
                    (cg_witness){seed, cg_start_of(tracer->cloud, path, seed), (uint32_t)index, 0,
                                 density, ROULETTE_ROUNDS * own->traces >= 1, (float)place.x,
                                 (float)place.y});
            }
        }
    }
}

/* A path's hits are a fair sample of its measure in the level's region, so they share that. Gives
 * the number of equal witnesses that they are worth. */
static double gather(const search *job, cg_witnesses *all)
{
    all->count = 0;
    double weights = 0;
    double promises = 1e-300;
    for (size_t i = 0; i < job->level->count; i++) {
        const harvest *own = &job->harvests[i];
        const cg_path *path = &job->level->paths[i];
        double share = path->exact_measure > 0 ? path->exact_measure / fmax(own->tries, 1)
                                               : path->weight / fmax(own->hits, 1);
        for (size_t k = 0; k < own->found.count; k++) {
            cg_witness witness = own->found.at[k];
            weights += witness.weight = share / fmin(ROULETTE_ROUNDS * own->traces, 1);
            promises += witness.promise *= witness.weight;
            add(all, witness);
        }
    }
    double squares = 0;
    for (cg_witness *at = all->at; at < all->at + all->count; at++) {
        at->promise = cg_mix(at->promise / promises, at->weight / weights, UNSTEERED_SHARE);
        squares += at->promise * at->promise;
    }
    return all->count ? 1 / squares : 0;
}

cg_witnesses cg_witnesses_from_level(const cg_descent *descent, const cg_level *level,
                                     const cg_region *region, const cg_region *target,
                                     size_t wanted)
{
    search job = {descent, level, region, target, cg_alloc(level->count, sizeof(harvest)), 0};
    share_out_traces(&job, fmax(TRACES_A_WITNESS * (double)wanted, FEWEST_TRACES));
    cg_witnesses all = {.at = cg_alloc(1, sizeof *all.at)};
    for (double worth = 0; worth < (double)wanted && job.round < MOST_ROUNDS; job.round++) {
        cg_parallel_for(descent->threads, level->count, search_path, &job);
        worth = gather(&job, &all);
    }
    for (size_t i = 0; i < level->count; i++) {
        free(job.harvests[i].found.at);
    }
    free(job.harvests);
    return all;
}
