#include "kinds/flame/planner.h"

#include "base/memory.h"
#include "base/order.h"
#include "engines/engine.h"
#include "kinds/flame/frustum.h"
#include "kinds/flame/trial.h"
#include "kinds/flame/zoom/cover.h"
#include "kinds/flame/zoom/draws.h"
#include "platform/parallel.h"

#include <float.h>

enum {
    ENOUGH_IN_VIEW = CG_CLOUD_POINTS / 128,  /* of the cloud, for the plain game to be as good */
    ENOUGH_IN_A_SOLID = CG_CLOUD_POINTS / 8, /* which has holes where points are few */
    ENOUGH_UNCOVERED = CG_CLOUD_POINTS / 4,
    NEARLY_WHOLE = CG_CLOUD_POINTS / 8 * 7,
    /* With fewer the count tells little of the measure, and the plain game draws only dots. */
    ENOUGH_TO_COUNT = ENOUGH_IN_VIEW / 8,
    OWN_MASS_PIXELS = 64
};

#define PLAIN_MISS_COST 0.7 /* a walker's step with no hit, beside one that plots */
#define TRACE_COST 1.0      /* a map in doubles, beside a walker's step */
/* Beside as much noise in the plain game, which is even, and which the estimator smooths. */
#define FALSE_DETAIL_COST 4.0
#define PILOT_HANDICAP 5.0            /* a draw has so many times less noise for its work */
#define PIXELS_OF_A_DRAW 8e5          /* up to which plotting takes as long as planning */
#define LONGEST_DRAW 3.0              /* beside its planning */
#define LEAST_PLAIN_SHARE (1.0 / 256) /* in view, that more points make up for */
#define HEAVIEST_DRAW 128.0
/* In doublings: a close view is often lit all over, and a whole flame is not. */
#define ADAPTED_DIMMING 1.6
#define FLOAT_STEPS_A_PIXEL 2.0 /* the fewest with which the plain game is sharp */
#define ADAPTED_DOUBLINGS 4.0   /* of zoom, by which the brightness follows the view entirely */

typedef struct {
    cg_draws draws;
    /* Of the file's own view, at that width; 0 if unknown. */
    double own_mass, own_width;
} plan_cache;

typedef struct {
    cg_planner *planner;
    const cg_flame_system *system;
    const cg_plan_request *request;
    const atomic_bool *cancel;
    cg_region region;       /* the view and its margin */
    cg_vector pixels;       /* the size of that */
    cg_precise_flame flame; /* as this view sees it */
    cg_lens lens;           /* in 3D, for the plain game */
} planning;

static const cg_descent_result no_pieces;

static cg_region region_of(const cg_flame_system *system, const cg_view *view,
                           const cg_plan_request *size)
{
    cg_view ruler = system->own_view;
    cg_real_from_double(&ruler.span, 1, 1);
    ruler.sight.roll = view->sight.roll;
    double x = 0;
    double y = 0;
    cg_view_offset_of(&ruler, &view->x, &view->y, &x, &y);
    double half =
        cg_within(cg_real_to_double(&view->span), system->base.least_span / 100, 1e100) / 2;
    return (cg_region){{cg_within(x, -1e100, 1e100), cg_within(-y, -1e100, 1e100)},
                       {half * ((double)size->width / size->height + 2 * CG_VIEW_MARGIN),
                        half * (1 + 2 * CG_VIEW_MARGIN)},
                       0,
                       0};
}

/* Of the view and its margin, in view heights. */
static cg_vector half_size(const cg_plan_request *request)
{
    return (cg_vector){0.5 * request->width / request->height + CG_VIEW_MARGIN,
                       0.5 + CG_VIEW_MARGIN};
}

static cg_lens lens_for(const cg_flame_system *system, const cg_view *view)
{
    return cg_lens_of(view, &system->look, cg_real_to_double(&system->own_view.span));
}

/* The cloud's points in a view of the request's shape, or in its margin. */
static uint32_t count_in(const planning *job, const cg_view *view)
{
    const cg_flame_system *system = job->system;
    if (job->flame.is_3d) {
        cg_lens lens = lens_for(system, view);
        return cg_frustum_count(&system->cloud, &lens, half_size(job->request));
    }
    cg_region region = region_of(system, view, job->request);
    cg_precise_flame seen = cg_precise_flame_seen_by(&system->precise, view);
    return cg_cloud_count_in(&system->cloud, &seen, &region);
}

static cg_transform camera_of(const planning *job)
{
    if (job->flame.is_3d) {
        float height = (float)job->request->height;
        return (cg_transform){height,     0, 0, height, (float)job->request->width / 2,
                              height / 2, 1, 0};
    }
    const cg_precise_flame *flame = &job->flame;
    double scale = job->pixels.y / (2 * job->region.half.y);
    double c = scale * flame->turn.x;
    double s = scale * flame->turn.y;
    double x = job->request->width / 2.0 - scale * job->region.middle.x;
    double y = job->request->height / 2.0 - scale * job->region.middle.y;
    return (cg_transform){cg_tame(c),
                          cg_tame(-s),
                          cg_tame(s),
                          cg_tame(c),
                          cg_tame(x - c * flame->pivot.x + s * flame->pivot.y),
                          cg_tame(y - s * flame->pivot.x - c * flame->pivot.y),
                          1,
                          0};
}

/* How far apart the points are that the walkers' floats can reach in the region. */
static double float_step(const planning *job, const cg_region *region)
{
    cg_vector pivot = job->system->precise.pivot;
    return FLT_EPSILON *
           (fabs(pivot.x) + fabs(pivot.y) + fabs(region->middle.x) + fabs(region->middle.y) +
            fabs(region->depth) + cg_real_to_double(&job->system->own_view.span) / 8);
}

static bool floats_resolve(const planning *job)
{
    return 2 * job->region.half.y / job->pixels.y >=
           FLOAT_STEPS_A_PIXEL * float_step(job, &job->region);
}

static plan_cache *cache_of(cg_planner *planner)
{
    planner->cache = planner->cache ? planner->cache : cg_alloc(1, sizeof(plan_cache));
    return planner->cache;
}

static cg_draw_goal goal_of(const planning *job)
{
    int threads = job->planner->threads;
    cg_descent descent = {.walk = job->system->walk,
                          .flame = &job->flame,
                          .cloud = &job->system->cloud,
                          .threads = threads > 0 ? CG_MIN(threads, CG_MAX_THREADS)
                                                 : cg_parallel_processors(),
                          .float_step = float_step(job, &job->region),
                          .cancel = job->cancel};
    return (cg_draw_goal){job->request, descent, job->region, job->pixels,
                          job->planner->persists && job->request->sampling == CG_SAMPLING_VIEW};
}

/* The measure in the file's own view. */
static double own_mass(const planning *job, const cg_region *own)
{
    uint32_t count = count_in(job, &job->system->own_view);
    if (count >= ENOUGH_TO_COUNT || job->flame.is_3d) {
        return fmax(count, 1) / CG_CLOUD_POINTS;
    }
    /* The same seed and size for every request, so that it may be remembered. */
    plan_cache *cache = cache_of(job->planner);
    if (cache->own_mass == 0 || cache->own_width != own->half.x) {
        planning small = *job;
        small.request = &(cg_plan_request){.width = 1, .height = 1, .seed = CG_DEFAULT_SEED};
        small.pixels = (cg_vector){OWN_MASS_PIXELS * own->half.x / own->half.y, OWN_MASS_PIXELS};
        small.flame = job->system->precise;
        small.cancel = NULL;
        small.region = *own;
        cg_draw_goal goal = goal_of(&small);
        goal.persists = false;
        cg_draws draws = {0};
        double mass = cg_draws_find(&draws, &goal, 0)->mass_in_view;
        cg_draws_free(&draws);
        cache->own_mass = mass > 0 ? mass : 1.0 / CG_CLOUD_POINTS;
        cache->own_width = own->half.x;
    }
    return cache->own_mass;
}

/* flam3 has no automatic exposure: it goes by the density in the flame's own units. That holds for
 * the file's view. Closer in, the unit turns into that at which the mean density stays the same. */
static cg_metering metering_of(const planning *job, double mass_in_view, double plotted_mass,
                               double *absolute_share)
{
    const cg_region *region = &job->region;
    cg_region own = region_of(job->system, &job->system->own_view, job->request);
    double doublings =
        log2(own.half.y / region_of(job->system, &job->request->view, job->request).half.y);
    double way = cg_within(doublings / ADAPTED_DOUBLINGS, 0, 1);
    double adapted = way * way * (3 - 2 * way);
    *absolute_share = 1 - adapted;
    double log2_unit = 2 * log2(2 * region->half.y / job->pixels.y) - log2(plotted_mass);
    if (way > 0 && mass_in_view > 0) {
        log2_unit +=
            adapted * (log2(mass_in_view / own_mass(job, &own)) + 2 * doublings + ADAPTED_DIMMING);
    }
    return (cg_metering){log2_unit, log2_unit};
}

/* A draw's time for plotting, over that for planning. Many pixels take more to fill. */
static double plotting_ratio(const planning *job)
{
    double pixels = (double)job->request->width * job->request->height;
    return cg_within(pixels / PIXELS_OF_A_DRAW, 1, LONGEST_DRAW);
}

static cg_plan *plan_of(const planning *job, double mass_in_view, const cg_descent_result *found)
{
    const cg_packed_pieces *packed = &found->packed;
    const float margin = (float)(CG_VIEW_MARGIN * job->request->height);
    const cg_transform shift = {1, 0, 0, 1, -margin, -margin, 1, 0};
    double plotted_mass = packed->pieces ? packed->mass : 1;
    cg_flame_view view = {.walk = cg_flame_walk_retain(job->system->walk),
                          .pieces = cg_flame_pieces_retain(packed->pieces),
                          .camera = packed->pieces && !job->flame.is_3d ? shift : camera_of(job),
                          .lens =
                              packed->pieces && job->flame.is_3d
                                  ? cg_frustum_lens(&job->request->view, &job->lens, &job->region)
                                  : job->lens,
                          .box = {0, 0, job->request->width, job->request->height}};
    cg_plan *plan = cg_plan_create(&cg_flame_kind, job->request);
    if (!packed->pieces && job->request->sampling == CG_SAMPLING_VIEW && !floats_resolve(job)) {
        view.camera = (cg_transform){.e = -1}; /* what the floats hit here would be false */
        plan->accuracy = CG_PLAN_SAMPLED;
    }
    plan->log2_mass = log2(plotted_mass);
    plan->piece_count = packed->pieces ? (uint32_t)packed->pieces->count : 1;
    plan->pieces =
        cg_copy(packed->pieces ? packed->distortions : &shift, plan->piece_count, sizeof shift);
    if (packed->pieces) {
        plan->accuracy = CG_PLAN_SAMPLED;
        plan->point_cost = packed->cost;
        double steps = (double)found->work * TRACE_COST * plotting_ratio(job);
        plan->draw_points = (uint64_t)ceil(steps / packed->cost / CG_WALKERS) * CG_WALKERS;
    }
    if (job->request->draw == 0) {
        double share = cg_flame_run_trial(plan, job->system, &view);
        mass_in_view = packed->pieces ? share * plotted_mass : mass_in_view; /* it is less noisy */
        view.metering = metering_of(job, mass_in_view, plotted_mass, &plan->absolute_share);
    }
    plan->seen = plan->sample_count > 0 || (!packed->pieces && mass_in_view > 0);
    plan->detail = cg_copy(&view, 1, sizeof view);
    return plan;
}

/* In the time that a draw takes to plan and to plot, pieces must give more hits and less noise. */
static bool beats_plain_game(const planning *job, const cg_descent_result *pilot)
{
    double ratio = plotting_ratio(job);
    double plain_hits =
        (1 + ratio) * (double)pilot->work * TRACE_COST / PLAIN_MISS_COST * pilot->mass_in_view;
    return (1 + 1 / ratio) * pilot->packed.cost * pilot->packed.mass < PLAIN_MISS_COST &&
           PILOT_HANDICAP * pilot->equivalent_hits > FALSE_DETAIL_COST * plain_hits;
}

static bool favours_front(const planning *job)
{
    return job->request->favours_front && job->lens.is_solid;
}

/* NULL if there is no exact cover. */
static cg_plan *plan_by_cover(const planning *job, double mass_in_view)
{
    cg_descent descent = {.walk = job->system->walk,
                          .flame = &job->flame,
                          .cloud = &job->system->cloud,
                          .threads = 1};
    cg_lens lens = cg_frustum_lens(&job->request->view, &job->lens, &job->region);
    cg_cover_goal goal = {&job->region, &lens, half_size(job->request), job->pixels.y / 2,
                          favours_front(job)};
    cg_descent_result found = {0};
    if (!cg_cover_3d(&descent, &goal, &found.packed)) {
        return NULL;
    }
    if (!goal.favours_front && floats_resolve(job) &&
        found.packed.cost * found.packed.mass > PLAIN_MISS_COST) {
        cg_descent_result_discard(&found);
    }
    cg_plan *plan = plan_of(job, mass_in_view, &found);
    plan->accuracy = CG_PLAN_EXACT;
    plan->favours_front = goal.favours_front;
    cg_descent_result_discard(&found);
    return plan;
}

/* `counted` is the share of the cloud in view. */
static cg_plan *plan_by_descent(const planning *job, double counted)
{
    cg_draw_goal goal = goal_of(job);
    const cg_descent_result *found = cg_draws_find(&cache_of(job->planner)->draws, &goal, 0);
    if (!found) {
        return NULL;
    }
    /* Even the plain game needs to know the view's measure, for its brightness. */
    bool is_plain = job->request->sampling == CG_SAMPLING_PLAIN;
    cg_plan *plan = plan_of(job, found->mass_in_view > 0 ? found->mass_in_view : counted,
                            is_plain ? &no_pieces : found);
    if (plan->accuracy == CG_PLAN_SAMPLED && !found->packed.pieces) {
        plan->piece_count = 0; /* so that the window rests */
    }
    plan->is_hasty = !is_plain && !goal.persists;
    return plan;
}

static cg_plan *plan_first_draw(const planning *job)
{
    uint32_t count = count_in(job, &job->request->view);
    double mass = (double)count / CG_CLOUD_POINTS;
    bool is_plain = job->request->sampling == CG_SAMPLING_PLAIN;
    bool needs_pieces = !is_plain && !floats_resolve(job);
    uint32_t uncovered = favours_front(job) ? NEARLY_WHOLE : ENOUGH_UNCOVERED;
    bool may_cover = job->flame.is_3d && !is_plain && (count < uncovered || needs_pieces);
    cg_plan *covered = may_cover ? plan_by_cover(job, mass) : NULL;
    if (covered) {
        return covered;
    }
    bool descends = needs_pieces || count < ENOUGH_TO_COUNT;
    uint32_t enough = job->lens.is_solid ? ENOUGH_IN_A_SOLID : ENOUGH_IN_VIEW;
    if (!descends && !is_plain && count < enough) {
        /* The plain game may well win, and a pilot takes little of its time. */
        cg_draw_goal goal = goal_of(job);
        const cg_descent_result *pilot = cg_draws_pilot(&cache_of(job->planner)->draws, &goal);
        if (!pilot) {
            return NULL;
        }
        descends = beats_plain_game(job, pilot);
    }
    return descends ? plan_by_descent(job, mass) : plan_of(job, mass, &no_pieces);
}

/* Each draw is an unbiased estimate of the measure in view, total and all. So their points must
 * stand for equal measures, and a draw that found more gets more of them. */
static cg_plan *plan_later_draw(const planning *job)
{
    cg_draws *draws = &cache_of(job->planner)->draws;
    cg_draw_goal goal = goal_of(job);
    const cg_descent_result *found = cg_draws_find(draws, &goal, job->request->draw);
    if (!found) {
        return NULL;
    }
    cg_plan *plan = plan_of(job, found->mass_in_view, found);
    plan->draw_weight = cg_within(found->packed.mass / draws->first.packed.mass, 0, HEAVIEST_DRAW);
    return plan;
}

cg_plan *cg_flame_plan(cg_planner *planner, const cg_plan_request *request,
                       const atomic_bool *cancel)
{
    const cg_flame_system *system = (const cg_flame_system *)planner->system;
    planning job = {planner,
                    system,
                    request,
                    cancel,
                    region_of(system, &request->view, request),
                    {request->width + 2 * CG_VIEW_MARGIN * request->height,
                     (1 + 2 * CG_VIEW_MARGIN) * request->height},
                    .flame = cg_precise_flame_seen_by(&system->precise, &request->view)};
    if (system->precise.is_3d) {
        job.lens = lens_for(system, &request->view);
        job.region = cg_frustum_region(&request->view, &job.lens, half_size(request));
        double scale = 2 * request->height / cg_real_to_double(&request->view.span);
        job.pixels = (cg_vector){scale * job.region.half.x, scale * job.region.half.y};
    }
    return request->draw ? plan_later_draw(&job) : plan_first_draw(&job);
}

cg_plan *cg_flame_plan_tile(const cg_system *system, const cg_plan *whole, const cg_pixel_box *box,
                            uint64_t seed, uint32_t draw)
{
    (void)system, (void)seed, (void)draw;
    cg_plan *plan = cg_plan_create(
        &cg_flame_kind,
        &(cg_plan_request){.width = box->width, .height = box->height, .seed = whole->seed});
    cg_flame_view *view = plan->detail = cg_alloc(1, sizeof *view);
    cg_flame_view_assign(view, whole->detail);
    view->box = *box;
    return plan;
}

void cg_flame_destroy_cache(void *cache)
{
    cg_draws_free(&((plan_cache *)cache)->draws);
    free(cache);
}

void cg_flame_destroy_detail(void *detail)
{
    cg_flame_view_release(detail);
    free(detail);
}

cg_metering cg_flame_meter(const cg_plan *plan)
{
    return ((const cg_flame_view *)plan->detail)->metering;
}

uint64_t cg_flame_points_for_hits(const cg_plan *plan, double hits)
{
    double share = fmax((double)plan->sample_count / plan->sample_total, LEAST_PLAIN_SHARE);
    return (uint64_t)ceil(hits * plan->width * plan->height / share / CG_WALKERS) * CG_WALKERS;
}
