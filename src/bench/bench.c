#include "bench/bench.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/order.h"
#include "base/random.h"
#include "formats/collection.h"
#include "kinds/affine/system.h"
#include "kinds/kinds.h"
#include "render/render.h"

const cg_bench_scene cg_bench_scenes[] = {
    {"fern", "fern", NULL, NULL, 0, false},
    {"sierpinski", "sierpinski", NULL, NULL, 0, false},
    {"choice rule", "pentagon-star", NULL, NULL, 0, false},
    {"50 maps", "sierpinski", "50", "0.9", 0, false},
    {"deep zoom", "sierpinski", NULL, NULL, 300, false},
    {"deep overlap", "sierpinski", NULL, "0.4", 30, false},
    {"flame", "phoenix", NULL, NULL, 0, false},
    {"3D glow", "sponge", NULL, NULL, 0, false},
    {"3D solid", "sponge", NULL, NULL, 0, true},
    {0},
};

const cg_bench_scene cg_bench_dives[] = {
    {"sierpinski at 1e-100", "sierpinski", NULL, NULL, 100, false},
    {"fern at 1e-12", "fern", NULL, NULL, 12, false},
    {0},
};

const cg_bench_scene cg_bench_noise_scenes[] = {
    {"whole fern", "fern", NULL, NULL, 0, false},
    {"fern at 0.1", "fern", NULL, NULL, 1, false},
    {"fern at 0.001", "fern", NULL, NULL, 3, false},
    {0},
};

static cg_system *open_system(const cg_bench_scene *bench, cg_error *error)
{
    cg_collection *presets = cg_collection_open(bench->preset, &(cg_collection_options){0}, error);
    cg_scene *scene =
        presets ? cg_collection_load(presets, cg_collection_start(presets), error) : NULL;
    bool ok = scene && (!bench->polygon || cg_scene_set(scene, "polygon", bench->polygon, error)) &&
              (!bench->ratio || cg_scene_set(scene, "ratio", bench->ratio, error));
    if (ok) {
        scene->look.flame.is_solid = bench->is_solid;
    }
    cg_system *system = ok ? cg_system_create(scene, error) : NULL;
    cg_scene_destroy(scene);
    cg_collection_destroy(presets);
    return system;
}

/* Where a game in high precision ends: a typical point of the measure, and no easy corner. */
static cg_view view_of_typical_point(const cg_affine_system *system, int decades, uint64_t random)
{
    mpfr_prec_t bits = 4L * decades + 128;
    cg_exact_affine *maps = cg_affine_system_maps(system, bits);
    cg_exact_affine products[2];
    cg_exact_affine_init(&products[0], bits);
    cg_exact_affine_init(&products[1], bits);
    cg_orbit orbit = {&system->chain.choice, .random = random};
    for (long step = 0; step < 8 * bits; step++) {
        cg_exact_affine_compose(&products[(step + 1) % 2], &maps[cg_orbit_pick(&orbit)],
                                &products[step % 2]);
    }
    cg_view view = {0};
    for (int axis = 0; axis < 2; axis++) {
        mpfr_ptr at = products[0].at[4 + axis];
        mpfr_mul_d(at, at, system->unit, MPFR_RNDN);
        mpfr_add_d(at, at, axis ? system->origin.y : system->origin.x, MPFR_RNDN);
        cg_real_store(axis ? &view.y : &view.x, at);
    }
    cg_real_from_double(&view.span, pow(10, -decades), 3);
    cg_exact_affine_clear(&products[0]);
    cg_exact_affine_clear(&products[1]);
    cg_affine_system_free_maps(system, maps);
    return view;
}

static cg_plan_request request_for(const cg_system *system, const cg_bench_scene *scene,
                                   uint64_t place)
{
    return (cg_plan_request){
        .view = scene->decades
                    ? view_of_typical_point(cg_affine_system_of(system), scene->decades, place)
                    : cg_system_fit(system, (double)CG_BENCH_WIDTH / CG_BENCH_HEIGHT),
        .width = CG_BENCH_WIDTH,
        .height = CG_BENCH_HEIGHT,
        .seed = CG_DEFAULT_SEED};
}

static double quantile(double *values, size_t count, double share)
{
    cg_sort_doubles(values, count);
    return values[(size_t)(share * (double)(count - 1) + 0.5)];
}

static bool render_for(cg_engine *engine, const cg_system *system, const cg_plan_request *request,
                       double seconds, cg_render_report *report, cg_error *error)
{
    cg_render_options options = {.request = *request, .points = UINT64_MAX, .seconds = seconds};
    return cg_render(engine, system, &options, report, error) && cg_engine_check(engine, error);
}

bool cg_bench_plotting(cg_engine *engine, const cg_bench_scene *scene, double seconds,
                       cg_bench_rate *rate, cg_error *error)
{
    double rates[3];
    cg_system *system = open_system(scene, error);
    if (!system) {
        return false;
    }
    cg_plan_request request = request_for(system, scene, 0);
    cg_render_report report;
    /* Drivers finish compiling at the first dispatch. */
    bool ok = render_for(engine, system, &request, seconds / 100, &report, error);
    for (size_t i = 0; ok && i < CG_COUNT(rates); i++) {
        ok = render_for(engine, system, &request, seconds / 3, &report, error);
        rates[i] = (double)report.points / report.seconds;
    }
    if (ok) {
        *rate = (cg_bench_rate){quantile(rates, CG_COUNT(rates), 0.5),
                                (double)cg_engine_points_in_view(engine) / (double)report.points};
    }
    cg_system_destroy(system);
    return ok;
}

static double time_frame(cg_planner *planner, const cg_plan_request *request)
{
    double start = cg_clock_seconds();
    cg_plan *plan = cg_planner_plan(planner, request, NULL);
    cg_meter(plan);
    cg_plan_destroy(plan);
    return cg_clock_seconds() - start;
}

bool cg_bench_frames(const cg_bench_scene *scene, cg_bench_planning *planning, cg_error *error)
{
    enum {
        PLACES = 9,
        FRAMES = 156
    };
    cg_system *system = open_system(scene, error);
    if (!system) {
        return false;
    }
    double cold[PLACES];
    double frames[PLACES * FRAMES];
    for (size_t place = 0; place < PLACES; place++) {
        cg_planner *planner = cg_planner_create(system);
        cg_plan_request request = request_for(system, scene, place);
        cg_view_zoom(&request.view, 0.01, 0, 0);
        cold[place] = time_frame(planner, &request);
        for (size_t frame = 0; frame < FRAMES; frame++) {
            cg_view_zoom(&request.view, 1.03, 0, 0);
            frames[place * FRAMES + frame] = time_frame(planner, &request);
        }
        cg_planner_destroy(planner);
    }
    *planning =
        (cg_bench_planning){quantile(frames, CG_COUNT(frames), 0.5),
                            quantile(frames, CG_COUNT(frames), 0.99), quantile(cold, PLACES, 0.5)};
    cg_system_destroy(system);
    return true;
}

/* Both pictures as shares of their own hits. One with no hits is wholly wrong. */
static double relative_error(const cg_histogram *picture, const cg_histogram *truth)
{
    double total = fmax((double)cg_histogram_total(picture), 1);
    double true_total = (double)cg_histogram_total(truth);
    double errors = 0;
    double squares = 0;
    for (size_t i = 0; i < (size_t)truth->width * (size_t)truth->height; i++) {
        double share = (double)truth->hits[i] / true_total;
        errors += pow((double)picture->hits[i] / total - share, 2);
        squares += share * share;
    }
    return sqrt(errors / squares);
}

bool cg_bench_noise(cg_engine *engine, const cg_bench_scene *scene, double seconds,
                    double errors[2], cg_error *error)
{
    cg_histogram truth = {0};
    cg_histogram picture = {0};
    cg_render_report report;
    cg_system *system = open_system(scene, error);
    bool ok = system && cg_histogram_init(&truth, engine, CG_BENCH_WIDTH, CG_BENCH_HEIGHT, error) &&
              cg_histogram_init(&picture, engine, CG_BENCH_WIDTH, CG_BENCH_HEIGHT, error);
    if (ok) {
        cg_plan_request request = request_for(system, scene, 0);
        request.seed++;
        ok = render_for(engine, system, &request, 30 * seconds, &report, error);
        if (ok) {
            cg_engine_read(engine, &truth);
        }
        request.seed--;
        for (cg_sampling how = CG_SAMPLING_VIEW; ok && how <= CG_SAMPLING_PLAIN; how++) {
            request.sampling = how;
            ok = render_for(engine, system, &request, seconds, &report, error);
            if (ok) {
                cg_engine_read(engine, &picture);
                errors[how] = relative_error(&picture, &truth);
            }
        }
    }
    cg_histogram_free(&truth);
    cg_histogram_free(&picture);
    cg_system_destroy(system);
    return ok;
}
