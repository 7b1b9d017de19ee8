/* A flame's plans: their repeatability, brightness and limits. */
#include "base/memory.h"
#include "bench/flame_zoom.h"
#include "engines/cpu/cpu_engine.h"
#include "kinds/flame/view.h"
#include "plan/nearest.h"
#include "render/export.h"
#include "support/games.h"

enum {
    WIDTH = 64,
    HEIGHT = 48
};

#define DUST                                                                                       \
    "xform = color=0 coefs=0.5,0.2,-0.2,0.5,0.5,0 bubble=1;"                                       \
    "xform = color=1 coefs=1,0,0,1,-0.4,0.3 julia=0.6;"                                            \
    "camera = center=0.1,0.2 span=2 rotate=10"
#define CIRCLE "xform = julian=1 julian_power=2; camera = center=0,0 span=2.5"

static void assert_same_pieces(const cg_plan *a, const cg_plan *b)
{
    const cg_flame_pieces *first = ((const cg_flame_view *)a->detail)->pieces;
    const cg_flame_pieces *second = ((const cg_flame_view *)b->detail)->pieces;
    assert_int_equal(first->count, second->count);
    assert_memory_equal(first->at, second->at, first->count * sizeof *first->at);
    assert_memory_equal(first->steps, second->steps, first->step_count * sizeof *first->steps);
    assert_memory_equal(first->ranges, second->ranges, first->range_count * sizeof *first->ranges);
    assert_memory_equal(first->choice.slots, second->choice.slots, first->count * sizeof(uint32_t));
    assert_int_equal(a->draw_points, b->draw_points);
    assert_near(a->log2_mass, b->log2_mass, 0);
    assert_near(a->draw_weight, b->draw_weight, 0);
}

TEST(a_plan_is_the_same_whatever_came_before_and_on_any_threads)
{
    cg_system *system = system_of(DUST);
    cg_planner *used = cg_planner_create(system);
    used->threads = 3;
    static const double zooms[] = {1e3, 1.5e3, 1e5, 2e3};
    for (size_t i = 0; i < CG_COUNT(zooms); i++) {
        cg_plan_request request =
            request_of(cg_flame_typical_view(system, zooms[i], 1), WIDTH, HEIGHT);
        request.draw = i == 3;
        cg_planner *fresh = cg_planner_create(system);
        fresh->threads = 1;
        cg_plan *plans[] = {cg_planner_plan(used, &request, NULL),
                            cg_planner_plan(fresh, &request, NULL)};
        assert_same_pieces(plans[0], plans[1]);
        cg_plan_destroy(plans[0]);
        cg_plan_destroy(plans[1]);
        cg_planner_destroy(fresh);

        const atomic_bool cancel = true;
        request.view = cg_flame_typical_view(system, 1e6, 1);
        assert_null(cg_planner_plan(used, &request, &cancel));
    }
    cg_planner_destroy(used);
    cg_system_destroy(system);
}

/* log2 of the density that the tone gives the view's mean pixel. */
static double mean_level(const cg_system *system, cg_view view, cg_sampling sampling,
                         bool *has_pieces)
{
    cg_plan_request request = request_of(view, WIDTH, HEIGHT);
    request.sampling = sampling;
    cg_plan *plan = plan_of(system, &request);
    double share = (double)plan->sample_count / plan->sample_total;
    double level = log2(share / (WIDTH * HEIGHT)) - cg_meter(plan).log2_low;
    *has_pieces = plan->draw_points > 0;
    cg_plan_destroy(plan);
    return level;
}

/* The whole circle is in the file's view, so there the mean density is one over its area. */
TEST(brightness_is_the_files_at_its_view_and_has_no_step_where_pieces_begin)
{
    cg_system *system = system_of(CIRCLE);
    bool has_pieces = true;
    double own = -log2(2.5 * 2.5 * WIDTH / HEIGHT);
    assert_near(mean_level(system, cg_system_fit(system, 1), CG_SAMPLING_VIEW, &has_pieces), own,
                1e-3);
    assert_false(has_pieces);
    cg_view view = view_of("0.6", "0.8", "0.8");
    double last = mean_level(system, view, CG_SAMPLING_VIEW, &has_pieces);
    for (int step = 0; step < 16; step++) {
        cg_view_zoom(&view, 1.5, 0, 0);
        double level = mean_level(system, view, CG_SAMPLING_VIEW, &has_pieces);
        /* Until it has adapted, it may change as fast as a line's density does. */
        assert_near(level, last, step < 5 ? log2(1.5) : 0.25);
        last = level;
    }
    assert_true(has_pieces);
    cg_view_zoom(&view, 0.25, 0, 0);
    assert_near(mean_level(system, view, CG_SAMPLING_PLAIN, &has_pieces), last, 0.4);
    assert_false(has_pieces);
    cg_system_destroy(system);
}

/* In the file's view a pixel's level is its measure over its area, whatever the first draw found.
 */
TEST(a_file_whose_own_view_is_deep_has_the_brightness_of_all_the_draws)
{
    cg_system *system = system_of("xform = blur=1; camera = center=0.3,0.4 span=1e-6");
    cg_plan_request request = request_of(cg_system_fit(system, 1), WIDTH, HEIGHT);
    cg_plan *first = plan_of(system, &request);
    cg_engine *engine = cg_cpu_engine_create(0, 0);
    cg_render_report report;
    cg_histogram histogram = play(engine, system, &request, 3 * first->draw_points, &report);
    assert_true(fabs(report.log2_mass - first->log2_mass) > 1e-4);
    assert_near(report.metering.log2_low + report.log2_mass, 2 * log2(1e-6 / HEIGHT), 1e-9);
    cg_histogram_free(&histogram);
    cg_engine_destroy(engine);
    cg_plan_destroy(first);
    cg_system_destroy(system);
}

TEST(the_files_camera_keeps_its_digits)
{
    cg_system *system = system_of(
        "xform = blur=1; camera = center=0.12345678901234566,-0.3 span=1.234567890123456e-9");
    cg_view view = cg_system_fit(system, 1);
    cg_view written = view_of("0.12345678901234566", "0.3", "1.234567890123456e-9");
    assert_true(cg_view_equal(&view, &written));
    cg_system_destroy(system);
}

static bool export_hits(const char *span, uint64_t tile_pixels, uint64_t *hits, cg_error *error)
{
    cg_scene *scene = scene_of(CIRCLE "; estimator-radius = 0");
    cg_system *system = cg_system_create(scene, error);
    cg_engine *engine = cg_cpu_engine_create(0, 0);
    cg_export_options options = {.request =
                                     request_of(view_of("0.6", "0.8", span), 3 * WIDTH, 3 * HEIGHT),
                                 .points = 3000000,
                                 .tile_pixels = tile_pixels};
    cg_export_report report;
    bool done = cg_export(engine, scene, system, &options, &(cg_export_targets){0}, &report, error);
    if (done) {
        assert_int_equal(report.tiles > 1, tile_pixels > 0);
        /* The circle crosses the view from top to bottom at a slope of 3/4. */
        double arc = strtod(span, NULL) * 5 / 3;
        double mass = exp2(report.render.log2_mass) * (double)report.points_in_view /
                      (double)report.render.points;
        assert_near(mass / (arc / (2 * M_PI)), 1, 0.1);
        *hits = report.points_in_view;
    }
    cg_engine_destroy(engine);
    cg_system_destroy(system);
    cg_scene_destroy(scene);
    return done;
}

TEST(the_limit_is_drawn_whole_and_in_tiles_and_a_deeper_view_is_refused)
{
    cg_error error;
    uint64_t hits[2] = {0};
    assert_true(export_hits("1e-11", 0, &hits[0], &error));
    assert_true(export_hits("1e-11", 128ULL * 128, &hits[1], &error));
    assert_near((double)hits[1] / (double)hits[0], 1, 0.1);
    assert_false(export_hits("9e-12", 0, hits, &error));
    assert_contains(error.message, "down to a span of 1e-11");
}

TEST(an_empty_view_is_known_and_the_nearest_structure_is_found)
{
    cg_system *system = system_of(CIRCLE);
    cg_plan_request request = request_of(view_of("0.60006", "0.80008", "1e-7"), WIDTH, HEIGHT);
    cg_planner *planner = cg_planner_create(system);
    cg_plan *plan = cg_planner_plan(planner, &request, NULL);
    assert_false(plan->seen);
    cg_bearing bearing;
    assert_true(cg_planner_find_nearest(planner, &request, NULL, &bearing));
    assert_near(bearing.log10_distance, 3, 0.15);
    assert_near(hypot(cg_real_to_double(&bearing.view.x), cg_real_to_double(&bearing.view.y)), 1,
                1e-5);
    cg_plan_destroy(plan);
    cg_planner_destroy(planner);
    cg_system_destroy(system);
}

/* They never contract, fly off, sit on one point, or show nothing. */
TEST(degenerate_flames_get_plans)
{
    static const char *const flames[] = {
        "xform = linear=1 coefs=0.6,0.8,-0.8,0.6,0,0", "xform = linear=1 coefs=30,0,0,30,0,0",
        "xform = linear=0.5 coefs=1,0,0,1,0.1,0.1", "xform = blur=1 opacity=0",
        "xform = blur=1 chaos=0,1; xform = sinusoidal=3 coefs=3,1,1,3,0,0 chaos=0,1"};
    for (size_t i = 0; i < CG_COUNT(flames); i++) {
        cg_system *system = system_of(flames[i]);
        shorten_fuse(system, 16);
        cg_plan_request request = request_of(view_of("0.1", "-0.1", "1e-8"), WIDTH, HEIGHT);
        cg_plan *plan = plan_of(system, &request);
        assert_true(isfinite(plan->log2_mass) && isfinite(cg_meter(plan).log2_low));
        assert_true(i != 2 || plan->sample_count > 1000);
        if (i == 3) {
            cg_planner *planner = cg_planner_create(system);
            cg_bearing bearing;
            assert_false(plan->seen || cg_planner_find_nearest(planner, &request, NULL, &bearing));
            cg_planner_destroy(planner);
        }
        cg_plan_destroy(plan);
        cg_system_destroy(system);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_plan_is_the_same_whatever_came_before_and_on_any_threads),
        cmocka_unit_test(brightness_is_the_files_at_its_view_and_has_no_step_where_pieces_begin),
        cmocka_unit_test(a_file_whose_own_view_is_deep_has_the_brightness_of_all_the_draws),
        cmocka_unit_test(the_files_camera_keeps_its_digits),
        cmocka_unit_test(the_limit_is_drawn_whole_and_in_tiles_and_a_deeper_view_is_refused),
        cmocka_unit_test(an_empty_view_is_known_and_the_nearest_structure_is_found),
        cmocka_unit_test(degenerate_flames_get_plans),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
