/* The live picture on the reference engine, with simulated time. */
#include "base/clock.h"
#include "base/random.h"
#include "kinds/kinds.h"
#include "render/render.h"
#include "support/combs.h"
#include "viewer/explorer/editing.h"
#include "viewer/scenes.h"

enum {
    WIDTH = 400,
    HEIGHT = 300
};

typedef struct {
    cg_explorer explorer;
    cg_engine *engine;
    cg_picture_goal goal;
    uint64_t slice; /* points a turn */
    double seconds; /* a turn */
    cg_frame frame;
    cg_picture_status status;
    int published;
    int published_height;
} rig;

static rig set_up(const char *source, uint64_t points)
{
    rig test = {.explorer = open_explorer(source),
                .engine = cg_reference_engine_create(),
                .slice = CG_WALKERS,
                .seconds = 0.001};
    cg_error error;
    cg_picture_options options = {test.engine, CG_SAMPLING_VIEW, CG_DEFAULT_SEED, points, NULL};
    cg_explorer_attach(&test.explorer, cg_picture_create(&options, &error));
    test.goal = (cg_picture_goal){test.explorer.navigation.view, WIDTH, HEIGHT, false};
    return test;
}

static void tear_down(rig *test)
{
    cg_explorer_free(&test->explorer);
    cg_engine_destroy(test->engine);
}

static cg_picture_status turn(rig *test)
{
    cg_picture *picture = test->explorer.picture;
    cg_error error;
    assert_true(cg_picture_aim(picture, &test->goal, test->seconds, &error));
    assert_true(cg_picture_plot(picture, test->slice) <= test->slice);
    int width = 0;
    int height = 0;
    bool published = cg_picture_publish(picture, &width, &height);
    bool changed = cg_picture_frame(picture, &test->explorer.scene->look, &test->frame);
    if (published) {
        test->published++;
        test->published_height = height;
        assert_true(changed);
        assert_int_equal(test->frame.tone.points, cg_engine_points(test->engine));
    }
    return test->status = cg_picture_get_status(picture);
}

/* Turns the loop, without resting, until a condition holds. */
#define TURN_UNTIL(test, condition)                                                                \
    for (double start = cg_clock_seconds(); turn(test), !(condition);) {                           \
        assert_true(cg_clock_seconds() - start < 120);                                             \
    }

static cg_histogram read_histogram(cg_engine *engine, const cg_picture_goal *goal)
{
    cg_error error;
    cg_histogram histogram;
    assert_true(cg_histogram_init(&histogram, engine, goal->width, goal->height, &error));
    cg_engine_read(engine, &histogram);
    return histogram;
}

/* Returns the draws that the render took. */
static uint32_t assert_equals_render(rig *test, uint64_t points)
{
    const cg_picture_goal *goal = &test->goal;
    cg_engine *engine = cg_reference_engine_create();
    cg_render_options options = {
        .request = {goal->view, goal->width, goal->height, CG_SAMPLING_VIEW, CG_DEFAULT_SEED, 0},
        .points = points};
    cg_render_report report;
    cg_error error;
    assert_true(cg_render(engine, test->explorer.system, &options, &report, &error));
    cg_histogram expected = read_histogram(engine, goal);
    cg_histogram actual = read_histogram(test->engine, goal);
    assert_true(cg_histogram_total(&expected) > 0);
    assert_true(memcmp(actual.hits, expected.hits,
                       sizeof *actual.hits * (size_t)goal->width * goal->height) == 0);
    assert_int_equal(test->frame.tone.points, points);
    assert_near(test->frame.tone.metering.log2_low, report.metering.log2_low, 0);
    assert_near(test->frame.tone.metering.log2_high, report.metering.log2_high, 0);
    assert_true(test->frame.warp.scale == 1 && test->frame.warp.x == 0 && test->frame.warp.y == 0);
    cg_histogram_free(&expected);
    cg_histogram_free(&actual);
    cg_engine_destroy(engine);
    return report.draws;
}

TEST(after_any_history_the_picture_is_the_renders)
{
    uint64_t random = 7;
    rig test = set_up("sierpinski", 300001);
    for (int round = 0; round < 6; round++) {
        for (int event = 0; event < 12; event++) {
            double x = cg_random_unit(&random) * 0.1 - 0.05;
            uint64_t kind = cg_random_next(&random) % 8;
            if (kind < 3) {
                cg_view_zoom(&test.goal.view, 1 + x, x, -x);
            }
            test.goal.width += kind == 3;
            test.goal.paused ^= kind == 4;
            if (kind == 5) {
                cg_picture_cut(test.explorer.picture);
            }
            test.slice = 1 + cg_random_next(&random) % 100000;
            test.seconds = 0.01 + cg_random_unit(&random) * 0.03;
            turn(&test);
        }
        test.goal.paused = false;
        TURN_UNTIL(&test, test.status.complete);
        assert_false(test.status.busy);
        assert_equals_render(&test, 300001);
    }
    tear_down(&test);
}

TEST(a_sparse_picture_waits_behind_the_warped_good_one)
{
    rig test = set_up("square", 0);
    test.goal.view = view_at(0, 0, 1);
    TURN_UNTIL(&test, test.status.visible);
    uint64_t good_points = test.frame.tone.points;
    /* The square is even and fills the view. */
    assert_true(good_points >= UINT64_C(2) * WIDTH * HEIGHT);

    cg_view_zoom(&test.goal.view, 2, 0.25, 0);
    turn(&test);
    assert_true(test.status.fits && !test.status.current);
    assert_int_equal(test.frame.tone.points, good_points);
    assert_near(test.frame.warp.scale, 2, 1e-9);
    assert_near(test.frame.warp.x, -0.25, 1e-9);
    cg_view plotted = view_at(0, 0, 1);
    assert_true(cg_view_equal(&test.frame.view, &plotted));
    TURN_UNTIL(&test, test.status.current);
    assert_true(test.frame.tone.points >= UINT64_C(2) * WIDTH * HEIGHT);
    tear_down(&test);
}

/* How long a very slow engine plots before its picture is shown, while the camera zooms by `factor`
 * once and then creeps on. */
static double patience_after_zoom(double factor)
{
    rig test = set_up("square", 0);
    test.goal.view = view_at(0, 0, 0.5);
    test.slice = 100;
    test.seconds = 0.02;
    TURN_UNTIL(&test, test.published == 1);
    cg_view_zoom(&test.goal.view, factor, 0, 0);
    TURN_UNTIL(&test, cg_engine_points(test.engine) == test.slice);
    int published = test.published;
    TURN_UNTIL(&test, (cg_view_pan(&test.goal.view, 1e-6, 0), test.published > published));
    double turns = (double)test.frame.tone.points / (double)test.slice;
    tear_down(&test);
    return turns * test.seconds;
}

TEST(a_sparse_picture_is_shown_soon_only_if_the_last_is_no_stand_in)
{
    assert_between(patience_after_zoom(0.5), 0.15, 0.2);
    assert_between(patience_after_zoom(0.8), 0.15, 0.2);
    assert_between(patience_after_zoom(0.95), 1, 1.05);
    assert_between(patience_after_zoom(2), 1, 1.05);
}

TEST(a_new_scene_leaves_the_last_frame_alone_until_it_is_good)
{
    rig test = set_up("fern", 0);
    TURN_UNTIL(&test, test.status.current);
    cg_frame before = test.frame;
    cg_explorer_step_entry(&test.explorer, 1);
    test.goal.view = test.explorer.navigation.view;
    test.slice = 1;
    turn(&test);
    assert_true(test.status.visible && !test.status.fits);
    assert_memory_equal(&test.frame, &before, sizeof before);

    test.slice = CG_WALKERS;
    TURN_UNTIL(&test, test.status.current);
    assert_string_equal(test.frame.tone.look.palette.name, test.explorer.scene->look.palette.name);
    assert_equals_render(&test, test.frame.tone.points);
    tear_down(&test);
}

TEST(a_pause_stops_at_once_but_a_move_still_gets_a_picture)
{
    rig test = set_up("sierpinski", 0);
    TURN_UNTIL(&test, test.status.current);
    uint64_t points = cg_engine_points(test.engine);
    test.goal.paused = true;
    assert_false(turn(&test).busy);
    cg_explorer_next_palette(&test.explorer);
    turn(&test);
    assert_int_equal(cg_engine_points(test.engine), points);
    assert_string_equal(test.frame.tone.look.palette.name, test.explorer.scene->look.palette.name);

    cg_view_pan(&test.goal.view, 0.01, 0);
    TURN_UNTIL(&test, test.status.current && !test.status.busy);
    assert_true(test.frame.tone.points > 4 * points && !test.status.complete);
    test.goal.paused = false;
    assert_true(turn(&test).busy);
    tear_down(&test);
}

TEST(it_converges_at_thousands_of_hits_and_is_shown_ever_less_often)
{
    rig test = set_up("square", 0);
    test.goal = (cg_picture_goal){view_at(0, 0, 1), 24, 24, false};
    test.slice = 4096;
    TURN_UNTIL(&test, test.status.complete);
    cg_histogram histogram = read_histogram(test.engine, &test.goal);
    assert_between((double)cg_histogram_total(&histogram) / (24.0 * 24), 1500, 8000);
    assert_true((uint64_t)test.published < test.frame.tone.points / test.slice / 5);
    assert_false(test.status.busy);
    cg_histogram_free(&histogram);
    tear_down(&test);
}

TEST(a_picture_of_one_speck_still_gets_its_points)
{
    rig test = set_up("square", 0);
    test.goal = (cg_picture_goal){view_at(0, 0, 1000), 201, 201, false};
    test.slice = CG_WALKERS;
    TURN_UNTIL(&test, test.status.complete);
    assert_true(cg_engine_points(test.engine) >= (uint64_t)50 * 201 * 201);
    tear_down(&test);
}

TEST(an_empty_view_is_complete_without_work)
{
    rig test = set_up("sierpinski", 0);
    test.goal.view = view_at(50, 50, 1);
    TURN_UNTIL(&test, test.status.complete);
    assert_true(test.status.empty && !test.status.busy);
    assert_int_equal(cg_engine_points(test.engine), 0);
    tear_down(&test);
}

/* Overlapping copies, so deep that the pieces must be thinned. */
static void dive_into_overlap(rig *test)
{
    cg_error error;
    cg_scene *scene = load_scene("sierpinski");
    assert_true(cg_scene_set(scene, "ratio", "0.3", &error));
    assert_true(cg_explorer_show(&test->explorer, scene, &error));
    test->goal.view = view_at(0.0123, -0.0456, 1e-8);
}

TEST(a_thinned_picture_goes_through_the_same_draws_as_a_render)
{
    rig test = set_up("sierpinski", 0);
    dive_into_overlap(&test);
    cg_planner *planner = cg_planner_create(test.explorer.system);
    cg_plan_request request = {test.goal.view, WIDTH, HEIGHT, CG_SAMPLING_VIEW,
                               .seed = CG_DEFAULT_SEED};
    cg_plan *plan = cg_planner_plan(planner, &request, NULL);
    uint64_t points = 2 * plan->draw_points + 1000;
    assert_true(plan->draw_points > 0);
    cg_plan_destroy(plan);
    cg_planner_destroy(planner);
    tear_down(&test);

    test = set_up("sierpinski", points);
    dive_into_overlap(&test);
    test.slice = 1000003;
    TURN_UNTIL(&test, test.status.current);
    /* A wobble makes it drop the draw that it asked for ahead. */
    cg_view still = test.goal.view;
    cg_view_pan(&test.goal.view, 0.01, 0);
    turn(&test);
    test.goal.view = still;
    TURN_UNTIL(&test, test.status.complete);
    assert_int_equal(assert_equals_render(&test, points), 3);
    tear_down(&test);
}

static rig set_up_comb(const cg_plan_request *request)
{
    rig test = set_up("julia", 0);
    cg_error error;
    cg_picture_options options = {test.engine, CG_SAMPLING_VIEW, request->seed, 100000, NULL};
    cg_picture_destroy(test.explorer.picture);
    test.explorer.picture = cg_picture_create(&options, &error);
    test.goal = (cg_picture_goal){request->view, request->width, request->height, false};
    return test;
}

TEST(a_view_of_a_flame_that_seems_empty_is_searched_again_while_the_camera_rests)
{
    cg_system *system = comb_system(32);
    cg_plan_request request = with_unlucky_seed(system, request_of(comb_view(32, 1e-9), 64, 64));
    rig test = set_up_comb(&request);
    cg_picture_set_system(test.explorer.picture, system);
    TURN_UNTIL(&test, test.status.current);
    assert_true(test.status.empty && test.status.rechecks);
    TURN_UNTIL(&test, test.status.complete && !test.status.empty);
    assert_true(cg_engine_points_in_view(test.engine) > 1000);

    /* A gap between the teeth is empty indeed. */
    cg_real_from_double(&test.goal.view.y, -0.75 / 32, 17);
    TURN_UNTIL(&test, test.status.empty && !test.status.rechecks);
    assert_int_equal(cg_engine_points(test.engine), 0);
    tear_down(&test);
    cg_system_destroy(system);
}

TEST(slow_plans_are_finished_while_the_camera_moves_on)
{
    rig test = set_up("sierpinski", 1000);
    dive_into_overlap(&test);
    TURN_UNTIL(&test, (cg_view_pan(&test.goal.view, 1e-6, 0), test.published == 3));
    assert_true(test.status.fits);
    tear_down(&test); /* with a plan under way */
}

TEST(a_turning_picture_is_smaller_and_unwarped_and_at_rest_it_is_the_renders)
{
    const uint64_t points = UINT64_C(4) * CG_WALKERS;
    rig test = set_up("sponge", points);
    cg_look look = test.explorer.scene->look;
    look.flame.is_solid = true;
    cg_explorer_edit_look(&test.explorer, &look, false);
    cg_explorer_follow_edits(&test.explorer, 60);
    TURN_UNTIL(&test, test.status.current);
    assert_true(test.frame.tone.look.flame.is_solid && test.frame.tone.solid.cell > 1);
    for (int frame = 0; frame < 3; frame++) {
        test.goal.view.sight.yaw += 5;
        cg_view_pan(&test.goal.view, 0.01, 0);
        TURN_UNTIL(&test, (test.seconds = 0, cg_view_equal(&test.frame.view, &test.goal.view)));
        assert_int_equal(test.frame.tone.points, test.slice);
        assert_true(test.published_height < HEIGHT && !test.status.fits && !test.status.current);
        assert_true(test.status.busy && test.frame.warp.x == 0);
    }
    test.seconds = 0.01;
    TURN_UNTIL(&test, test.status.complete);
    assert_equals_render(&test, points);
    tear_down(&test);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_turning_picture_is_smaller_and_unwarped_and_at_rest_it_is_the_renders),
        cmocka_unit_test(after_any_history_the_picture_is_the_renders),
        cmocka_unit_test(a_sparse_picture_waits_behind_the_warped_good_one),
        cmocka_unit_test(a_sparse_picture_is_shown_soon_only_if_the_last_is_no_stand_in),
        cmocka_unit_test(a_new_scene_leaves_the_last_frame_alone_until_it_is_good),
        cmocka_unit_test(a_pause_stops_at_once_but_a_move_still_gets_a_picture),
        cmocka_unit_test(it_converges_at_thousands_of_hits_and_is_shown_ever_less_often),
        cmocka_unit_test(a_picture_of_one_speck_still_gets_its_points),
        cmocka_unit_test(an_empty_view_is_complete_without_work),
        cmocka_unit_test(a_thinned_picture_goes_through_the_same_draws_as_a_render),
        cmocka_unit_test(
            a_view_of_a_flame_that_seems_empty_is_searched_again_while_the_camera_rests),
        cmocka_unit_test(slow_plans_are_finished_while_the_camera_moves_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
