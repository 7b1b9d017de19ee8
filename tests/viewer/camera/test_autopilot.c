#include "base/memory.h"
#include "base/order.h"
#include "plan/nearest.h"
#include "support/games.h"
#include "viewer/explorer/motion.h"
#include "viewer/scenes.h"

typedef struct {
    cg_system *system;
    cg_planner *planner;
    cg_view view;
    cg_autopilot pilot;
    cg_landmarks landmarks;
    double aim[2];
} dive;

static void survey(dive *test)
{
    cg_plan_request request = request_of(test->view, 160, 120);
    cg_plan *plan = cg_planner_plan(test->planner, &request, NULL);
    cg_landmarks_take(&test->landmarks, plan, &test->view);
    cg_plan_destroy(plan);
}

/* `view` NULL is the fitted one. */
static dive *begin(const char *scene, const cg_view *view)
{
    dive *test = cg_alloc(1, sizeof *test);
    test->system = system_of(scene);
    test->planner = cg_planner_create(test->system);
    test->view = view ? *view : cg_system_fit(test->system, 4.0 / 3);
    test->pilot.on = true;
    survey(test);
    return test;
}

static void end(dive *test)
{
    cg_planner_destroy(test->planner);
    cg_system_destroy(test->system);
    free(test);
}

static double depth(const dive *test)
{
    return -cg_view_span_log10(&test->view);
}

static void move(dive *test, double seconds)
{
    assert_true(
        cg_autopilot_advance(&test->pilot, &test->view, &test->landmarks, test->aim, seconds));
}

static void step(dive *test, double seconds)
{
    move(test, seconds);
    survey(test);
    assert_true(test->landmarks.count > 100);
}

TEST(every_affine_preset_dives_to_1e_minus_300_with_structure_in_view)
{
    cg_explorer presets = open_explorer("fern");
    int dives = 0;
    for (int i = 0; i < cg_collection_count(presets.collection); i++) {
        if (is_flame_preset(i)) {
            continue;
        }
        dives++;
        dive *test = begin(cg_collection_entry(presets.collection, i)->name, NULL);
        for (int left = 400; depth(test) < 300; left--) {
            assert_true(left > 0);
            step(test, 2.5); /* a factor of 13 */
        }
        end(test);
    }
    assert_true(dives >= 20);
    cg_explorer_free(&presets);
}

TEST(dives_from_a_stem_keep_to_round_pieces)
{
    const char *scenes[] = {"fern", "tree"};
    for (size_t i = 0; i < CG_COUNT(scenes); i++) {
        dive *test = begin(scenes[i], NULL);
        test->aim[1] = -0.4;
        for (int n = 0; n < 200; n++) {
            step(test, 0.7);
            assert_between(test->pilot.isotropy, 0.5, 1.001);
        }
        assert_true(depth(test) > 55);
        end(test);
    }
}

static int count_landmarks_by_a_gap(const dive *test)
{
    int count = 0;
    for (int i = 0; i < test->landmarks.count; i++) {
        count += test->landmarks.at[i].coarse_density < 0.6F;
    }
    return count;
}

TEST(where_pieces_overlap_it_keeps_out_of_the_fog)
{
    const char *scenes[] = {"pentagon-star", "tree"};
    for (size_t i = 0; i < CG_COUNT(scenes); i++) {
        dive *test = begin(scenes[i], NULL);
        test->aim[1] = 0.15;
        for (int n = 0; n < 80; n++) {
            step(test, 0.7);
        }
        assert_true(count_landmarks_by_a_gap(test) > 10);
        end(test);
    }
}

TEST(the_dive_is_steady_and_goes_to_the_cursor)
{
    const double frame = 1.0 / 60;
    dive *test = begin("sierpinski", NULL);
    test->aim[0] = 0.5; /* beside the triangle */
    test->aim[1] = 0.3;
    cg_view_warp last = {1, 0, 0};
    for (int n = 0; n < 480; n++) {
        cg_view before = test->view;
        move(test, frame);
        if (n % 10 == 0) {
            survey(test);
        }
        cg_view_warp warp = cg_view_warp_between(&before, &test->view);
        assert_near(hypot(warp.x - last.x, warp.y - last.y), 0, 0.002);
        assert_near(warp.scale, last.scale, n < 180 ? 0.001 : 1e-5);
        last = warp;
    }
    assert_true(last.scale > 1.01);
    /* The one point that a frame leaves in place. */
    assert_near(last.x / (1 - last.scale), 0.5, 0.1);
    assert_near(last.y / (1 - last.scale), 0.3, 0.1);
    end(test);
}

TEST(it_waits_for_slow_plans)
{
    dive *test = begin("sierpinski", NULL);
    double start = depth(test);
    for (int n = 0; n < 600; n++) {
        move(test, 0.1);
    }
    assert_between(depth(test) - start, log10(2), log10(8));
    survey(test);
    step(test, 1);
    assert_true(depth(test) - start > log10(8));
    end(test);
}

TEST(at_the_limit_it_climbs_out_and_dives_again)
{
    cg_view view = view_of("0", "0", "1e-998");
    dive *test = begin("pins = 0,0 1,0 0,1", &view);
    const double turns[] = {999.999, 990, 999.999};
    for (size_t i = 0; i < CG_COUNT(turns); i++) {
        for (int left = 50; (depth(test) < turns[i]) == (i % 2 == 0); left--) {
            assert_true(left > 0);
            step(test, 1);
        }
    }
    end(test);
}

TEST(a_flame_of_glowing_detail_is_dived_to_its_limit_and_left_again)
{
    dive *test = begin("julia", NULL);
    test->pilot.least_span = test->system->least_span;
    double deepest = 0;
    for (int i = 0; i < 120 && !(deepest > 10.9 && test->pilot.climbing); i++) {
        step(test, 1);
        deepest = fmax(deepest, depth(test));
    }
    assert_near(deepest, 11, 1e-6);
    assert_true(test->pilot.climbing);
    end(test);
}

/* On the way the plain game has ever fewer points in view, which is no dead end. */
TEST(a_dive_into_a_flame_gets_past_the_plain_game)
{
    static const char *const flames[] = {"phoenix", "lotus"};
    for (size_t i = 0; i < CG_COUNT(flames); i++) {
        dive *test = begin(flames[i], NULL);
        while (depth(test) < 2.5) {
            move(test, 0.7);
            survey(test);
            assert_false(test->pilot.climbing);
        }
        end(test);
    }
}

/* Both hold nothing to see from a hundredfold on. */
TEST(it_backs_out_of_a_flames_fog_and_bare_lines_and_tries_elsewhere)
{
    static const char *const flames[] = {"xform = blur_circle=1; camera = center=0,0 span=1",
                                         "xform = blur_linear=1 blur_linear_length=1 "
                                         "coefs=0,0,0,0,-0.5,0; camera = center=0,0 span=1"};
    for (size_t i = 0; i < CG_COUNT(flames); i++) {
        dive *test = begin(flames[i], NULL);
        for (int k = 0; k < 100 && test->pilot.dead_end_count < 2; k++) {
            step(test, 0.4);
            assert_true(depth(test) < 4);
        }
        assert_int_equal(test->pilot.dead_end_count, 2);
        cg_view first = {test->pilot.dead_ends[0][0], test->pilot.dead_ends[0][1],
                         .span = view_of("0", "0", "1").span};
        double apart[2];
        cg_view_offset_of(&first, &test->pilot.dead_ends[1][0], &test->pilot.dead_ends[1][1],
                          &apart[0], &apart[1]);
        assert_true(hypot(apart[0], apart[1]) > 0.03);
        end(test);
    }
}

/* Meets a dead end at each span in turn. The climb from it must end at that ceiling. */
static void assert_retreats(const double *spans, const double *ceilings, size_t count)
{
    static cg_landmarks fog = {.is_featureless = true};
    cg_autopilot pilot = {.on = true, .home_span = 1};
    for (size_t i = 0; i < count; i++) {
        fog.view = view_at(0, 0, spans[i]);
        cg_view view = fog.view;
        pilot.climbing = false;
        cg_autopilot_advance(&pilot, &view, &fog, (double[2]){0}, 0);
        assert_near(pilot.ceiling_log10, log10(ceilings[i]), 1e-9);
    }
}

TEST(it_backs_out_further_while_it_gets_no_deeper)
{
    assert_retreats((double[]){1e-5, 1e-6, 1e-5, 1e-9}, (double[]){1e-3, 1e-2, 1, 1e-7}, 4);
}

TEST(an_empty_view_offers_no_target)
{
    cg_view view = view_at(50, 50, 1);
    dive *test = begin("sierpinski", &view);
    assert_false(cg_autopilot_advance(&test->pilot, &test->view, &test->landmarks, test->aim, 1));
    assert_true(cg_view_equal(&test->view, &view));
    end(test);
}

TEST(a_flight_keeps_an_end_in_sight_and_lands_exactly)
{
    const cg_view views[] = {view_of("0.3", "0.3", "1e-1000"), view_of("0.25", "0.25", "0.2"),
                             view_of("0.25", "0.5", "1e-400"), view_of("1e9", "0", "1")};
    for (size_t pair = 0; pair < CG_COUNT(views) * CG_COUNT(views); pair++) {
        const cg_view *ends[] = {&views[pair / CG_COUNT(views)], &views[pair % CG_COUNT(views)]};
        cg_view view = *ends[0];
        cg_flight flight = cg_flight_begin(ends[0], ends[1]);
        for (int left = 61; flight.under_way; left--) {
            assert_true(left > 0);
            cg_flight_advance(&flight, &view, 0.05);
            assert_true(fmin(cg_bearing_to(&view, ends[0]).log10_distance,
                             cg_bearing_to(&view, ends[1]).log10_distance) <= 0);
        }
        assert_true(cg_view_equal(&view, ends[1]));
    }
}

/* The share of the view's squares, a twelfth of its height a side, that show anything. */
static double filled_share(const dive *test)
{
    bool filled[12][16] = {0};
    int count = 0;
    for (const cg_landmark *at = test->landmarks.at;
         at < test->landmarks.at + test->landmarks.count; at++) {
        bool *own = &filled[CG_MIN((int)(12 * at->y + 6), 11)][CG_MIN((int)(12 * at->x + 8), 15)];
        count += !*own;
        *own = true;
    }
    return count / (12.0 * 16);
}

static double mean_filled_share(const char *scene, double aim_y)
{
    dive *test = begin(scene, NULL);
    test->aim[1] = aim_y;
    double sum = 0;
    for (int n = 0; n < 60; n++) {
        step(test, 0.7);
        sum += filled_share(test);
    }
    end(test);
    return sum / 60;
}

TEST(it_keeps_to_views_that_are_not_mostly_empty)
{
    const char *scenes[] = {"fern", "dragon", "tree"};
    for (size_t i = 0; i < CG_COUNT(scenes); i++) {
        assert_between(mean_filled_share(scenes[i], 0), 0.5, 1);
        assert_between(mean_filled_share(scenes[i], 0.3), 0.5, 1);
    }
}

static void do_nothing(void)
{
}

TEST(with_the_pointer_over_the_panel_it_dives_into_the_middle_of_the_rest)
{
    cg_explorer explorer = open_explorer("sierpinski");
    cg_error error;
    cg_engine *engine = cg_reference_engine_create();
    cg_explorer_attach(
        &explorer,
        cg_picture_create(&(cg_picture_options){.engine = engine, .wake = do_nothing}, &error));
    cg_explorer_set_covered(&explorer, 0.5);
    cg_navigation_point(&explorer.navigation, 60, 40);
    cg_explorer_toggle_autopilot(&explorer);
    const cg_view *view = &explorer.navigation.view;
    while (!explorer.autopilot.has_target) {
        assert_true(cg_picture_aim(explorer.picture,
                                   &(cg_picture_goal){.view = *view, .width = 400, .height = 300},
                                   0, &error));
        cg_explorer_advance(&explorer, 0.01);
    }
    /* The panel covers the left half of a view that is 4/3 wide. */
    assert_near(explorer.autopilot.picked_aim[0], 1.0 / 3, 1e-9);
    assert_near(explorer.autopilot.picked_aim[1], 0, 1e-9);
    cg_explorer_free(&explorer);
    cg_engine_destroy(engine);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(with_the_pointer_over_the_panel_it_dives_into_the_middle_of_the_rest),
        cmocka_unit_test(it_keeps_to_views_that_are_not_mostly_empty),
        cmocka_unit_test(every_affine_preset_dives_to_1e_minus_300_with_structure_in_view),
        cmocka_unit_test(dives_from_a_stem_keep_to_round_pieces),
        cmocka_unit_test(where_pieces_overlap_it_keeps_out_of_the_fog),
        cmocka_unit_test(the_dive_is_steady_and_goes_to_the_cursor),
        cmocka_unit_test(it_waits_for_slow_plans),
        cmocka_unit_test(at_the_limit_it_climbs_out_and_dives_again),
        cmocka_unit_test(a_flame_of_glowing_detail_is_dived_to_its_limit_and_left_again),
        cmocka_unit_test(a_dive_into_a_flame_gets_past_the_plain_game),
        cmocka_unit_test(it_backs_out_of_a_flames_fog_and_bare_lines_and_tries_elsewhere),
        cmocka_unit_test(it_backs_out_further_while_it_gets_no_deeper),
        cmocka_unit_test(an_empty_view_offers_no_target),
        cmocka_unit_test(a_flight_keeps_an_end_in_sight_and_lands_exactly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
