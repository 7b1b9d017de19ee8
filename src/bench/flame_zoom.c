#include "bench/flame_zoom.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/order.h"
#include "bench/bench.h"
#include "kinds/flame/engines/rules.h"
#include "kinds/flame/system.h"
#include "render/render.h"

enum {
    MOST_PLACES = 9,
    MOST_TRIES = 1000,
    SETTLING_STEPS = 512
};

static void apply(const cg_precise_flame *flame, int index, uint32_t seed, int first_draw,
                  cg_lanes *lanes)
{
    const cg_precise_map *map = &flame->maps[index];
    double *chances =
        cg_alloc((size_t)(map->random_count + CG_DRAWS_A_TERM) * CG_LANES, sizeof *chances);
    for (int i = 0; i < map->random_count; i++) {
        chances[(size_t)i * CG_LANES] = uniform_of(seed, first_draw + map->randoms[i].draw);
    }
    flame->kernel(map, chances, 1, lanes);
    free(chances);
}

/* One step of a walker in doubles, as floats miss the attractor by a deep view. Its twin in floats
 * picks the maps. False if the point is not plotted. */
static bool advance(const cg_flame_system *system, cg_flame_point *twin, cg_lanes *walker,
                    uint32_t seed, cg_vector3 *plotted)
{
    cg_flame_move_result result = cg_flame_advance(twin, system->walk, seed);
    if (result != CG_MOVE_ESCAPED) {
        apply(&system->precise, (int)twin->state - 1, seed, CG_DRAW_TERMS, walker);
    }
    if (result == CG_MOVE_ESCAPED || isnan(walker->x[0])) {
        *walker = (cg_lanes){{twin->x}, {twin->y}, {twin->z}};
        return false;
    }
    cg_lanes lanes = *walker;
    if (cg_flame_takes_final(system->walk, seed)) {
        apply(&system->precise, system->precise.map_count, seed, CG_DRAW_FINAL_TERMS, &lanes);
    }
    *plotted = (cg_vector3){lanes.x[0], lanes.y[0], lanes.z[0]};
    return result == CG_MOVE_VISIBLE;
}

cg_view cg_flame_typical_view(const cg_system *flame, double zoom, uint64_t random)
{
    const cg_flame_system *system = (const cg_flame_system *)flame;
    cg_view view = system->own_view;
    double span = cg_real_to_double(&view.span);
    const cg_region own = {.half = {span / 2, span / 2}};
    const cg_cloud *cloud = &system->cloud;
    for (int i = 0; i < MOST_TRIES; i++) {
        cg_flame_point twin =
            cloud->steps[cloud->settled[cg_random_next(&random) % CG_CLOUD_POINTS]].point;
        cg_lanes walker = {{twin.x}, {twin.y}, {twin.z}};
        cg_vector3 point;
        bool shows = false;
        for (int step = 0; step < SETTLING_STEPS; step++) {
            shows = advance(system, &twin, &walker, (uint32_t)cg_random_next(&random), &point);
        }
        if (!shows) {
            continue;
        }
        if (view.sight.is_3d) {
            cg_view_look_at(&view, (cg_vector3){point.x, -point.y, point.z});
            break;
        }
        cg_vector place = cg_region_place(&own, &system->precise, point.x, point.y, 0);
        if (cg_is_inside(place)) {
            cg_real_from_double(&view.x, system->precise.pivot.x + place.x * own.half.x, 17);
            cg_real_from_double(&view.y, -system->precise.pivot.y - place.y * own.half.y, 17);
            break;
        }
    }
    cg_view_zoom_down_to(&view, flame->least_span, zoom, 0, 0);
    return view;
}

typedef struct {
    cg_engine *engine;
    const cg_system *flame;
    double seconds;
    cg_error *error;
    bool failed;
} zoom_bench;

typedef struct {
    double points, in_view; /* a second */
    double mass;            /* of the view */
} view_rates;

static view_rates measure_view(zoom_bench *job, cg_view view, cg_sampling sampling)
{
    cg_render_options options = {
        .request = {view, CG_BENCH_WIDTH, CG_BENCH_HEIGHT, sampling, CG_DEFAULT_SEED, 0},
        .points = UINT64_MAX,
        .seconds = job->seconds};
    cg_render_report report;
    job->failed = job->failed ||
                  !cg_render(job->engine, job->flame, &options, &report, job->error) ||
                  !cg_engine_check(job->engine, job->error);
    if (job->failed) {
        return (view_rates){0};
    }
    /* The report's time leaves out the engine's start, as it should, but the first plan too. */
    cg_planner *planner = cg_planner_create(job->flame);
    planner->threads = cg_engine_threads(job->engine);
    planner->persists = true;
    double start = cg_clock_seconds();
    cg_plan_destroy(sampling == CG_SAMPLING_VIEW ? cg_planner_plan(planner, &options.request, NULL)
                                                 : NULL);
    double seconds = report.seconds + (cg_clock_seconds() - start);
    cg_planner_destroy(planner);
    double hits = (double)cg_engine_points_in_view(job->engine);
    return (view_rates){(double)report.points / seconds, hits / seconds,
                        exp2(report.log2_mass) * hits / (double)report.points};
}

static double median_of(double *values, int count)
{
    cg_sort_doubles(values, (size_t)count);
    return values[count / 2];
}

/* Gives our rate, and the plain game's in `plain` unless that is NULL. */
static double measure_zoom(zoom_bench *job, double zoom, int places, double *plain)
{
    double found[2][MOST_PLACES] = {{0}};
    for (int place = 0; place < places; place++) {
        cg_view view = cg_flame_typical_view(job->flame, zoom, (uint64_t)place);
        view_rates rates = measure_view(job, view, CG_SAMPLING_VIEW);
        found[0][place] = rates.in_view;
        /* The plain game's own hits are too few to count. */
        found[1][place] =
            plain ? measure_view(job, view, CG_SAMPLING_PLAIN).points * rates.mass : 0;
    }
    if (plain) {
        *plain = median_of(found[1], places);
    }
    return median_of(found[0], places);
}

bool cg_bench_flame_zoom(cg_engine *engine, const cg_system *flame, int places, double seconds,
                         cg_bench_zoom *rates, cg_error *error)
{
    zoom_bench job = {engine, flame, seconds, error, false};
    rates->at_1e2 = measure_zoom(&job, 1e2, places, &rates->plain_at_1e2);
    rates->at_1e3 = measure_zoom(&job, 1e3, places, &rates->plain_at_1e3);
    rates->at_1e6 = measure_zoom(&job, 1e6, places, NULL);
    rates->unzoomed = measure_view(&job, cg_system_fit(flame, 1), CG_SAMPLING_VIEW).in_view;
    return !job.failed;
}
