/* Editing in the real window. Pictures are read with the panel hidden, which hides the handles too,
 * and are checked at places that the mathematics says are on or off the attractor. */
#include "support/check.h"
#include "viewer/desktop.h"

#include <stdlib.h>

#define WINDOW_TEST(name) static void name(void **fixture)
#define WINDOW "--size 620x380 --points 2000000 --palette #ffffff,#ffffff --background #000000"

typedef struct {
    double x, y;
} place;

static int brightest(const image *picture, place at, int reach)
{
    int most = 0;
    for (int y = (int)at.y - reach; y <= (int)at.y + reach; y++) {
        for (int x = (int)at.x - reach; x <= (int)at.x + reach; x++) {
            int green = image_pixel(picture, x, y)[1];
            most = green > most ? green : most;
        }
    }
    return most;
}

static bool is_lit(const image *picture, place at)
{
    return brightest(picture, at, 2) > 60;
}

static bool is_empty(const image *picture, place at)
{
    return brightest(picture, at, 1) < 8;
}

static place halfway(place a, place b)
{
    return (place){(a.x + b.x) / 2, (a.y + b.y) / 2};
}

/* Corners lit and the middle empty, and the same in each of the three copies. */
static bool has_gasket(const image *picture, place a, place b, place c, int depth)
{
    place middle = {(a.x + b.x + c.x) / 3, (a.y + b.y + c.y) / 3};
    if (!is_lit(picture, a) || !is_lit(picture, b) || !is_lit(picture, c) ||
        !is_empty(picture, middle)) {
        return false;
    }
    return depth == 0 || (has_gasket(picture, a, halfway(a, b), halfway(a, c), depth - 1) &&
                          has_gasket(picture, halfway(a, b), b, halfway(b, c), depth - 1) &&
                          has_gasket(picture, halfway(a, c), halfway(b, c), c, depth - 1));
}

static bool shows_gasket(const desktop *screen, place a, place b, place c)
{
    image picture = desktop_capture(screen);
    bool shown = has_gasket(&picture, a, b, c, 2);
    free(picture.rgb);
    return shown;
}

static bool shows_panel(const desktop *screen)
{
    image picture = desktop_capture(screen);
    bool shown = !is_empty(&picture, (place){18, 70});
    free(picture.rgb);
    return shown;
}

static void switch_panel(const desktop *screen, const char *key, bool shown)
{
    desktop_xdotool(screen, "key %s", key);
    AWAIT(shows_panel(screen) == shown);
}

static void click(const desktop *screen, place at, int button)
{
    desktop_point(screen, (int)at.x, (int)at.y);
    desktop_xdotool(screen, "click %d", button);
}

/* Each step is an edit of its own, since the window finishes with it before the next. */
static void drag(const desktop *screen, place from, place to)
{
    desktop_point(screen, (int)from.x, (int)from.y);
    desktop_xdotool(screen, "mousedown 1");
    for (int step = 1; step <= 4; step++) {
        desktop_point(screen, (int)(from.x + (to.x - from.x) * step / 4),
                      (int)(from.y + (to.y - from.y) * step / 4));
        desktop_await_idle(screen);
    }
    desktop_xdotool(screen, "mouseup 1");
}

WINDOW_TEST(three_clicks_make_a_gasket_that_follows_its_pins)
{
    desktop *screen = *fixture;
    place a = {350, 300};
    place b = {600, 280};
    place c = {450, 70};
    desktop_launch(screen, "fern " WINDOW);
    switch_panel(screen, "e", true);
    desktop_xdotool(screen, "key c");
    click(screen, a, 1);
    click(screen, b, 1);
    click(screen, c, 1);
    switch_panel(screen, "Tab", false);
    AWAIT(shows_gasket(screen, a, b, c));

    place moved = {360, 80};
    place added = {590, 90};
    switch_panel(screen, "Tab", true);
    drag(screen, c, moved);
    click(screen, added, 1);
    click(screen, b, 3);
    switch_panel(screen, "Tab", false);
    AWAIT(shows_gasket(screen, a, moved, added));
}

static bool shows_one_of(const desktop *screen, place lit, place empty)
{
    image picture = desktop_capture(screen);
    bool shown = is_lit(&picture, lit) && is_empty(&picture, empty);
    free(picture.rgb);
    return shown;
}

WINDOW_TEST(dragging_a_map_of_the_fern_is_one_step_to_undo)
{
    desktop *screen = *fixture;
    /* A unit is 25 pixels, and the origin is at (460, 315). The stem is x = 0, 0 <= y <= 1.6. */
    desktop_launch(screen, "fern --center -6,5 --span 15.2 " WINDOW);
    place stem = {460, 311};
    place moved = {560, 311};
    switch_panel(screen, "e", true);
    switch_panel(screen, "Tab", false);
    AWAIT(shows_one_of(screen, stem, moved));

    switch_panel(screen, "Tab", true);
    drag(screen, stem, moved);
    switch_panel(screen, "Tab", false);
    AWAIT(shows_one_of(screen, moved, stem));
    desktop_xdotool(screen, "key ctrl+z");
    AWAIT(shows_one_of(screen, stem, moved));
    desktop_xdotool(screen, "key ctrl+shift+z");
    AWAIT(shows_one_of(screen, moved, stem));
}

/* Its maps halve the way to (-0.9, 0.8), (0, -0.8) and (0.9, 0.8), with y down, in a span of 2.4.
 */
static place in_new_flame(double x, double y)
{
    return (place){320 + x * 640 / 2.4, 320 + y * 640 / 2.4};
}

static bool flame_shows(const desktop *screen, place lit, place empty)
{
    image picture = desktop_capture(screen);
    bool shown = is_lit(&picture, lit) && brightest(&picture, empty, 1) < 16;
    free(picture.rgb);
    return shown;
}

static void await_flame(const desktop *screen, place lit, place empty)
{
    desktop_xdotool(screen, "key Tab");
    AWAIT(flame_shows(screen, lit, empty));
    desktop_xdotool(screen, "key Tab");
}

WINDOW_TEST(a_new_flame_is_bent_shown_solo_and_undone)
{
    desktop *screen = *fixture;
    place hole = in_new_flame(0.2, 0.2);
    place right = in_new_flame(0.9, 0.8);
    place left = in_new_flame(-0.9, 0.8);
    desktop_launch(screen, "fern --size 640x640 --points 1000000");
    desktop_xdotool(screen, "key e");
    desktop_click(screen, "New flame");
    await_flame(screen, right, hole);
    desktop_click(screen, "Solo");
    await_flame(screen, left, right);
    desktop_click(screen, "Solo");

    /* The first map's points then spread by up to 1/2, and their images fill the hole. */
    desktop_click(screen, "Add a variation");
    AWAIT(desktop_widget(screen, "##search").active);
    desktop_xdotool(screen, "type blur_circ");
    desktop_click(screen, "blur_circle");
    await_flame(screen, hole, in_new_flame(1.1, -1.1));
    desktop_xdotool(screen, "key ctrl+z");
    await_flame(screen, left, hole);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(three_clicks_make_a_gasket_that_follows_its_pins,
                                  desktop_end_program),
        cmocka_unit_test_teardown(dragging_a_map_of_the_fern_is_one_step_to_undo,
                                  desktop_end_program),
    };
    const struct CMUnitTest tall[] = {
        cmocka_unit_test_teardown(a_new_flame_is_bent_shown_solo_and_undone, desktop_end_program),
    };
    return cmocka_run_group_tests(tests, desktop_set_up, desktop_tear_down) +
           cmocka_run_group_tests(tall, desktop_set_up_wide, desktop_tear_down);
}
