#include "base/memory.h"
#include "base/random.h"
#include "support/check.h"
#include "viewer/scenes.h"

#define FRAME (1.0 / 60)

static cg_navigation start(cg_viewport viewport)
{
    cg_navigation navigation = {.viewport = viewport};
    cg_view home = view_at(0, 0, 1);
    cg_navigation_go_home(&navigation, &home);
    return navigation;
}

static void settle(cg_navigation *navigation)
{
    for (int frames = 0; cg_navigation_is_gliding(navigation); frames++) {
        assert_true(frames < 60);
        cg_navigation_advance(navigation, FRAME);
    }
}

static cg_viewport random_viewport(uint64_t *random)
{
    static const double scales[] = {1, 1.25, 1.5, 2, 3};
    double scale = scales[cg_random_next(random) % CG_COUNT(scales)];
    int width = 4 * (50 + (int)(cg_random_next(random) % 400));
    int height = 4 * (50 + (int)(cg_random_next(random) % 400));
    return (cg_viewport){width, height, (int)(width * scale), (int)(height * scale)};
}

static void point_anywhere(cg_navigation *navigation, uint64_t *random)
{
    double x = cg_random_unit(random) * navigation->viewport.window_width;
    cg_navigation_point(navigation, x, cg_random_unit(random) * navigation->viewport.window_height);
}

typedef struct {
    cg_real x, y;
} world_point;

static world_point under_cursor(const cg_navigation *navigation)
{
    vec2 offset;
    world_point point;
    cg_viewport_offset(&navigation->viewport, navigation->cursor[0], navigation->cursor[1], offset);
    cg_view_point_at(&navigation->view, offset[0], offset[1], &point.x, &point.y);
    return point;
}

static void assert_under_cursor(const cg_navigation *navigation, const world_point *point)
{
    const cg_viewport *port = &navigation->viewport;
    double x = 0;
    double y = 0;
    cg_view_offset_of(&navigation->view, &point->x, &point->y, &x, &y);
    double scale = (double)port->width / port->window_width;
    assert_near(port->width / 2.0 + x * port->height, navigation->cursor[0] * scale, 0.05);
    assert_near(port->height / 2.0 - y * port->height, navigation->cursor[1] * scale, 0.05);
}

TEST(the_cursor_is_in_window_units)
{
    vec2 offset;
    cg_viewport_offset(&(cg_viewport){800, 400, 1600, 800}, 800, 100, offset);
    assert_near(offset[0], 1, 0);
    assert_near(offset[1], 0.25, 0);
}

TEST(the_wheel_keeps_the_point_under_the_cursor_at_any_depth)
{
    uint64_t random = 1;
    cg_navigation navigation = start(random_viewport(&random));
    double doublings = 0;
    for (int round = 0; round < 60; round++) {
        navigation.viewport = random_viewport(&random);
        point_anywhere(&navigation, &random);
        world_point point = under_cursor(&navigation);
        for (int event = 0; event < 6; event++) {
            double notches = cg_random_unit(&random) * 6 - 2;
            doublings += notches / 3;
            cg_navigation_scroll(&navigation, notches, false);
            cg_navigation_advance(&navigation, cg_random_unit(&random) * 0.05);
            assert_under_cursor(&navigation, &point);
        }
        settle(&navigation);
        assert_under_cursor(&navigation, &point);
    }
    assert_near(cg_view_span_log10(&navigation.view), -doublings * log10(2), 1e-6);
    assert_true(doublings > 100);
}

TEST(a_grabbed_point_follows_the_cursor_even_while_zooming)
{
    uint64_t random = 2;
    for (int round = 0; round < 40; round++) {
        cg_navigation navigation = start(random_viewport(&random));
        point_anywhere(&navigation, &random);
        cg_navigation_scroll(&navigation, 2, false);
        point_anywhere(&navigation, &random);
        cg_navigation_grab(&navigation, true);
        world_point point = under_cursor(&navigation);
        for (int event = 0; event < 20; event++) {
            point_anywhere(&navigation, &random);
            cg_navigation_advance(&navigation, FRAME);
            assert_under_cursor(&navigation, &point);
        }
    }
}

TEST(pointing_and_clicking_leave_the_view_at_home)
{
    cg_navigation navigation = start((cg_viewport){400, 300, 400, 300});
    cg_navigation_point(&navigation, 10, 20);
    cg_navigation_grab(&navigation, true);
    cg_navigation_point(&navigation, 10, 20);
    cg_navigation_grab(&navigation, false);
    cg_navigation_point(&navigation, 200, 20);
    cg_navigation_advance(&navigation, FRAME);
    cg_view home = view_at(0, 0, 1);
    assert_true(navigation.at_home && cg_view_equal(&navigation.view, &home));
}

TEST(the_zoom_is_eased_alike_at_any_frame_rate)
{
    cg_navigation slow = start((cg_viewport){400, 300, 400, 300});
    cg_navigation_scroll(&slow, 3, false);
    cg_navigation fast = slow;
    cg_navigation_advance(&slow, 0.04);
    for (int frame = 0; frame < 10; frame++) {
        cg_navigation_advance(&fast, 0.004);
    }
    assert_between(cg_real_to_double(&slow.view.span), 0.6, 0.9);
    assert_near(cg_real_to_double(&fast.view.span), cg_real_to_double(&slow.view.span), 1e-9);
}

TEST(a_tap_is_one_step_and_a_held_key_goes_on)
{
    cg_navigation navigation = start((cg_viewport){400, 300, 400, 300});
    cg_navigation_hold(&navigation, CG_MOTION_RIGHT, true);
    cg_navigation_hold(&navigation, CG_MOTION_RIGHT, false);
    cg_navigation_hold(&navigation, CG_MOTION_UP, true);
    for (int frame = 0; frame < 120; frame++) {
        cg_navigation_advance(&navigation, FRAME);
    }
    cg_navigation_hold(&navigation, CG_MOTION_UP, false);
    settle(&navigation);
    assert_near(cg_real_to_double(&navigation.view.x), 0.1, 1e-6);
    assert_between(cg_real_to_double(&navigation.view.y), 1, 2);
    assert_false(navigation.at_home);
}

TEST(at_the_limit_the_zoom_stops_and_can_turn_back)
{
    cg_navigation navigation = start((cg_viewport){400, 300, 400, 300});
    for (int round = 0; round < 20; round++) {
        cg_navigation_scroll(&navigation, -1000, false);
        settle(&navigation);
    }
    assert_near(cg_view_span_log10(&navigation.view), CG_MAX_SPAN_LOG10, 1e-9);
    cg_navigation_scroll(&navigation, 3, false);
    settle(&navigation);
    assert_near(cg_view_span_log10(&navigation.view), CG_MAX_SPAN_LOG10 - log10(2), 1e-9);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_cursor_is_in_window_units),
        cmocka_unit_test(the_wheel_keeps_the_point_under_the_cursor_at_any_depth),
        cmocka_unit_test(a_grabbed_point_follows_the_cursor_even_while_zooming),
        cmocka_unit_test(pointing_and_clicking_leave_the_view_at_home),
        cmocka_unit_test(the_zoom_is_eased_alike_at_any_frame_rate),
        cmocka_unit_test(a_tap_is_one_step_and_a_held_key_goes_on),
        cmocka_unit_test(at_the_limit_the_zoom_stops_and_can_turn_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
