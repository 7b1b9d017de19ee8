/* Pointing at the fractal and scrolling keeps going. */
#include "base/memory.h"
#include "base/random.h"
#include "engines/cpu/cpu_engine.h"
#include "support/games.h"
#include "viewer/explorer/editing.h"
#include "viewer/scenes.h"

enum {
    WIDTH = 1280,
    HEIGHT = 720,
    MISS = 3,           /* pixels, by which a user may miss */
    NOTCHES_A_PLAN = 6, /* a quick hand, and a slow planner */
    FRAMES_A_PLAN = 8
};

typedef struct {
    cg_planner *planner;
    cg_navigation navigation;
    cg_landmarks landmarks;
} dive;

static void survey(dive *test)
{
    cg_plan_request request = request_of(test->navigation.view, WIDTH, HEIGHT);
    cg_plan *plan = cg_planner_plan(test->planner, &request, NULL);
    cg_landmarks_take(&test->landmarks, plan, &request.view);
    cg_plan_destroy(plan);
}

/* Whether the attractor is still in view at 1e9. */
static bool scroll_in(dive *test, const cg_view *home, double x, double y, bool is_exact)
{
    cg_navigation *navigation = &test->navigation;
    *navigation = (cg_navigation){.viewport = {WIDTH, HEIGHT, WIDTH, HEIGHT}};
    cg_navigation_go_home(navigation, home);
    cg_navigation_point(navigation, x, y);
    for (survey(test); test->landmarks.count > 0 &&
                       cg_view_span_log10(home) - cg_view_span_log10(&navigation->view) < 9;
         survey(test)) {
        cg_navigation_scroll(navigation, NOTCHES_A_PLAN, is_exact);
        for (int frame = 0; frame < FRAMES_A_PLAN; frame++) {
            cg_navigation_find_target(navigation, &test->landmarks);
            cg_navigation_advance(navigation, 1.0 / 30);
        }
    }
    return test->landmarks.count > 0;
}

/* Rather than lines and streaks. */
static bool shows_round_copies(const dive *test)
{
    int round = 0;
    for (int i = 0; i < test->landmarks.count; i++) {
        round += test->landmarks.at[i].isotropy > 0.1F;
    }
    return 2 * round > test->landmarks.count;
}

typedef struct {
    int on_attractor, with_detail;
} tally;

/* Each begins beside a lit pixel, and faint ones are as likely as any. */
static tally count_arrivals(const char *scene, int dives, bool is_exact)
{
    cg_system *system = system_of(scene);
    cg_engine *engine = cg_cpu_engine_create(0, 0);
    cg_plan_request whole =
        request_of(cg_system_fit(system, (double)WIDTH / HEIGHT), WIDTH, HEIGHT);
    cg_histogram picture = play(engine, system, &whole, 10000000, NULL);
    dive *test = cg_alloc(1, sizeof *test);
    test->planner = cg_planner_create(system);
    uint64_t random = 1;
    tally arrivals = {0};
    for (int begun = 0; begun < dives;) {
        int x = (int)(cg_random_next(&random) % WIDTH);
        int y = (int)(cg_random_next(&random) % HEIGHT);
        if (hits_at(&picture, x, y) > 0) {
            double angle = 2 * M_PI * cg_random_unit(&random);
            arrivals.on_attractor += scroll_in(test, &whole.view, x + MISS * cos(angle),
                                               y + MISS * sin(angle), is_exact);
            arrivals.with_detail += shows_round_copies(test);
            begun++;
        }
    }
    print_message("%s: %d of %d, %d with detail\n", scene, arrivals.on_attractor, dives,
                  arrivals.with_detail);
    cg_planner_destroy(test->planner);
    free(test);
    cg_histogram_free(&picture);
    cg_engine_destroy(engine);
    cg_system_destroy(system);
    return arrivals;
}

TEST(dives_with_a_still_pointer_stay_on_the_attractor)
{
    tally fern = count_arrivals("fern", 100, false);
    assert_true(fern.on_attractor >= 95 && fern.with_detail >= 80);
    assert_true(count_arrivals("sierpinski", 20, false).on_attractor >= 19);
}

/* The triangle has no area, so almost no point is on it. */
TEST(an_exact_zoom_falls_into_a_gap)
{
    assert_true(count_arrivals("sierpinski", 20, true).on_attractor <= 2);
}

TEST(a_pointer_that_is_clear_of_the_fractal_keeps_its_point)
{
    cg_system *system = system_of("sierpinski");
    dive *test = cg_alloc(1, sizeof *test);
    test->planner = cg_planner_create(system);
    cg_view home = cg_system_fit(system, (double)WIDTH / HEIGHT);
    assert_false(scroll_in(test, &home, WIDTH / 2.0, 0.625 * HEIGHT, false));
    cg_real x;
    cg_real y;
    cg_view_point_at(&home, 0, -0.125, &x, &y);
    cg_vector offset;
    cg_view_offset_of(&test->navigation.view, &x, &y, &offset.x, &offset.y);
    assert_near(hypot(offset.x, offset.y + 0.125), 0, 1e-9);
    cg_planner_destroy(test->planner);
    free(test);
    cg_system_destroy(system);
}

/* The pointer is 4 pixels above the middle of the triangle's base, where the largest gap ends. */
TEST(a_plain_zoom_does_not_fly_back_to_what_an_exact_one_left_behind)
{
    cg_system *system = system_of("sierpinski");
    dive *test = cg_alloc(1, sizeof *test);
    test->planner = cg_planner_create(system);
    cg_navigation *navigation = &test->navigation;
    *navigation = (cg_navigation){.viewport = {WIDTH, HEIGHT, WIDTH, HEIGHT}};
    cg_view home = view_at(0, -0.5 + 4.0 / HEIGHT, 1);
    cg_navigation_go_home(navigation, &home);
    cg_navigation_point(navigation, WIDTH / 2.0, HEIGHT / 2.0);
    survey(test);
    assert_true(cg_pick_flat(&test->landmarks, &home, (cg_vector){0}, false, &(cg_flat_target){0}));
    for (int turn = 0; turn <= 10; turn++) {
        cg_navigation_scroll(navigation, NOTCHES_A_PLAN, turn < 10);
        while (cg_navigation_is_gliding(navigation)) {
            cg_navigation_find_target(navigation, &test->landmarks);
            cg_navigation_advance(navigation, 1.0 / 30);
        }
        survey(test);
    }
    assert_true(cg_real_equal(&navigation->view.x, &home.x));
    assert_true(cg_real_equal(&navigation->view.y, &home.y));
    cg_planner_destroy(test->planner);
    free(test);
    cg_system_destroy(system);
}

TEST(an_edit_drops_the_target)
{
    cg_explorer explorer = open_explorer("sierpinski");
    explorer.navigation.glide.has_target = true;
    assert_true(cg_explorer_edit(&explorer, load_scene("carpet"), false));
    assert_false(explorer.navigation.glide.has_target);
    cg_explorer_free(&explorer);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dives_with_a_still_pointer_stay_on_the_attractor),
        cmocka_unit_test(an_exact_zoom_falls_into_a_gap),
        cmocka_unit_test(a_pointer_that_is_clear_of_the_fractal_keeps_its_point),
        cmocka_unit_test(a_plain_zoom_does_not_fly_back_to_what_an_exact_one_left_behind),
        cmocka_unit_test(an_edit_drops_the_target),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
