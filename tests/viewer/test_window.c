/* The real window, worked with the mouse and keys. What it shows is compared with what the
 * reference engine renders for the view that the input should have led to. */
#include "base/memory.h"
#include "base/text.h"
#include "render/render.h"
#include "support/check.h"
#include "viewer/desktop.h"
#include "viewer/scenes.h"

#include <glob.h>
#include <png.h>
#include <unistd.h>

#define WINDOW_TEST(name) static void name(void **fixture)
#define SMALL "--size 320x240 --points 1000000"
#define GASKET "sierpinski --center 0,0.25 --span 2.4 " SMALL /* a pixel is 0.01 */

enum {
    WIDTH = 320,
    HEIGHT = 240,
    PILL_ROWS = 44, /* at the bottom */
    POINTS = 1000000
};

/* `view` NULL is the fitted one, and `palette` NULL the scene's own. */
static image render(const char *source, const cg_view *view, const char *palette, int width,
                    int height)
{
    cg_explorer explorer = open_explorer(source);
    cg_explorer_resize(&explorer, &(cg_viewport){width, height, width, height});
    cg_render_options options = {.request = {view ? *view : explorer.navigation.view, width, height,
                                             CG_SAMPLING_VIEW, CG_DEFAULT_SEED, 0},
                                 .points = POINTS};
    cg_engine *engine = cg_reference_engine_create();
    cg_render_report report;
    cg_error error;
    assert_true(cg_render(engine, explorer.system, &options, &report, &error));
    cg_tone tone = {explorer.scene->look, report.metering, POINTS, .threads = 0};
    if (palette) {
        tone.look.palette = *cg_palette_find(palette);
        tone.look.has_background = false;
    }
    float *density = cg_alloc((size_t)width * height, 2 * sizeof *density);
    uint8_t *rgb = cg_alloc((size_t)width * height, 3);
    cg_engine_read_density(engine, density);
    cg_tone_map(&tone, density, width, height, rgb);
    free(density);
    image picture = {width, height, rgb};
    cg_engine_destroy(engine);
    cg_explorer_free(&explorer);
    return picture;
}

/* The mean difference of a channel above the pill, with `a` moved some bytes along. */
static double difference(const image *a, const image *b, size_t shift)
{
    if (a->width != b->width || a->height != b->height) {
        return INFINITY;
    }
    size_t size = (size_t)a->width * (a->height - PILL_ROWS) * 3 - shift;
    double sum = 0;
    for (size_t i = 0; i < size; i++) {
        sum += abs(a->rgb[i + shift] - b->rgb[i]);
    }
    return sum / (double)size;
}

/* Far closer than the expected picture is to itself one pixel along, or one down. */
static bool matches(image actual, const image *expected)
{
    double one_pixel_off = fmin(difference(expected, expected, 3),
                                difference(expected, expected, (size_t)expected->width * 3));
    bool close = difference(&actual, expected, 0) < one_pixel_off / 4;
    free(actual.rgb);
    return close;
}

static void await_picture(desktop *screen, image expected)
{
    AWAIT(matches(desktop_capture(screen), &expected));
    free(expected.rgb);
}

static void await_gasket(desktop *screen, double x, double y, double span)
{
    cg_view view = view_at(x, y, span);
    await_picture(screen, render("sierpinski", &view, NULL, WIDTH, HEIGHT));
}

static void await_fitted(desktop *screen, const char *source, int width, int height)
{
    await_picture(screen, render(source, NULL, NULL, width, height));
}

static void quit(desktop *screen)
{
    desktop_xdotool(screen, "key q");
    assert_int_equal(desktop_await_exit(screen), 0);
}

WINDOW_TEST(an_exact_zoom_keeps_the_cursors_point_and_home_can_be_undone)
{
    desktop *screen = *fixture;
    desktop_launch(screen, GASKET);
    await_gasket(screen, 0, 0.25, 2.4);
    /* Over (-0.6, -0.15). Doubling takes the middle halfway there. */
    desktop_point(screen, 100, 160);
    desktop_xdotool(screen, "keydown ctrl click --repeat 3 --delay 5 4 keyup ctrl");
    await_gasket(screen, -0.3, 0.05, 1.2);
    desktop_await_title(screen, "| done");
    desktop_await_idle(screen);
    desktop_xdotool(screen, "key Home");
    await_gasket(screen, 0, 0.25, 2.4);
    desktop_xdotool(screen, "key BackSpace");
    await_gasket(screen, -0.3, 0.05, 1.2);
    desktop_xdotool(screen, "click 9");
    await_gasket(screen, 0, 0.25, 2.4);
    quit(screen);
}

WINDOW_TEST(a_right_drag_turns_the_picture_about_its_middle)
{
    desktop *screen = *fixture;
    desktop_launch(screen, GASKET);
    await_gasket(screen, 0, 0.25, 2.4);
    desktop_point(screen, WIDTH / 2, 40);
    desktop_xdotool(screen, "mousedown 3");
    desktop_point(screen, WIDTH / 2 + 100, HEIGHT / 2);
    desktop_xdotool(screen, "mouseup 3");
    cg_view view = view_at(0, 0.25, 2.4);
    view.sight.roll = 90;
    await_picture(screen, render("sierpinski", &view, NULL, WIDTH, HEIGHT));
    quit(screen);
}

WINDOW_TEST(a_drag_moves_the_picture_by_exactly_the_drag)
{
    desktop *screen = *fixture;
    desktop_launch(screen, GASKET);
    desktop_point(screen, 100, 100);
    desktop_xdotool(screen, "mousedown 1");
    desktop_point(screen, 120, 130);
    await_gasket(screen, -0.2, 0.55, 2.4);
    desktop_point(screen, 137, 79);
    desktop_xdotool(screen, "mouseup 1");
    desktop_point(screen, 10, 10);
    await_gasket(screen, -0.37, 0.04, 2.4);
    quit(screen);
}

static double zoom_in_title(desktop *screen)
{
    const char *zoom = strstr(desktop_title(screen), "zoom ");
    return zoom ? strtod(zoom + strlen("zoom "), NULL) : NAN;
}

/* Pixels in the blue of the empty view's arrow, which the gasket's palette lacks, in one column. */
static int count_arrow_pixels(const desktop *screen, int column)
{
    image shot = desktop_capture(screen);
    int count = 0;
    for (int row = 0; row < HEIGHT / 2 - 10; row++) {
        count += memcmp(image_pixel(&shot, column, row), "\x8C\xC8\xFF", 3) == 0;
    }
    free(shot.rgb);
    return count;
}

static bool shows_arrow(const desktop *screen)
{
    return count_arrow_pixels(screen, WIDTH / 2) > 0;
}

WINDOW_TEST(an_empty_view_points_to_structure_and_n_or_a_click_flies_there)
{
    desktop *screen = *fixture;
    const char *ways[] = {"key n", "click 1"};
    desktop_launch(screen, "sierpinski --center 9,0 --span 1e-300 " SMALL);
    desktop_point(screen, WIDTH / 2, HEIGHT / 2);
    for (size_t i = 0; i < CG_COUNT(ways); i++) {
        desktop_await_title(screen, "| nothing in view");
        AWAIT(shows_arrow(screen));
        /* The arrow's head is on the left. */
        assert_true(count_arrow_pixels(screen, WIDTH / 2 - 6) >
                    2 * count_arrow_pixels(screen, WIDTH / 2 + 6));
        desktop_await_idle(screen);
        desktop_xdotool(screen, "%s", ways[i]);
        desktop_await_title(screen, "| done");
        assert_between(zoom_in_title(screen), 0.01, 2);
        assert_false(shows_arrow(screen));
        desktop_xdotool(screen, "key Home");
    }
    quit(screen);
}

WINDOW_TEST(the_autopilot_dives_until_the_user_takes_over)
{
    desktop *screen = *fixture;
    const char *endings[] = {"key a", "click 4", "mousedown 1 mousemove_relative 9 9 mouseup 1",
                             "key Home"};
    desktop_launch(screen, "sierpinski --center 0,0 --span 0.2 " SMALL); /* in the hole */
    desktop_point(screen, WIDTH / 2, HEIGHT / 2);
    for (size_t i = 0; i < CG_COUNT(endings); i++) {
        double start = zoom_in_title(screen);
        desktop_xdotool(screen, "key a");
        desktop_await_title(screen, "| autopilot");
        AWAIT(zoom_in_title(screen) > 2 * start);
        desktop_xdotool(screen, "%s", endings[i]);
        desktop_await_title(screen, i + 1 < CG_COUNT(endings) ? "| done" : "| nothing in view");
        assert_null(strstr(desktop_title(screen), "autopilot"));
    }
    desktop_await_idle(screen);
    quit(screen);
}

WINDOW_TEST(held_keys_zoom_and_pan)
{
    desktop *screen = *fixture;
    desktop_launch(screen, "sierpinski " SMALL);
    desktop_xdotool(screen, "keydown KP_Add");
    AWAIT(zoom_in_title(screen) > 4);
    desktop_xdotool(screen, "keyup KP_Add keydown minus");
    AWAIT(zoom_in_title(screen) < 1);
    desktop_xdotool(screen, "keyup minus key Home");
    await_fitted(screen, "sierpinski", WIDTH, HEIGHT);
    desktop_xdotool(screen, "keydown Left");
    AWAIT(shows_arrow(screen));
    desktop_xdotool(screen, "keyup Left");
    desktop_await_title(screen, "| nothing in view");
    quit(screen);
}

WINDOW_TEST(a_paused_window_sleeps_but_still_follows_the_mouse)
{
    desktop *screen = *fixture;
    desktop_launch(screen, "sierpinski --size 320x240 --points 1e15");
    desktop_xdotool(screen, "key space");
    desktop_await_title(screen, "| paused");
    desktop_await_idle(screen);
    desktop_point(screen, WIDTH / 2, HEIGHT / 2);
    desktop_xdotool(screen, "click --repeat 3 --delay 5 5");
    cg_explorer explorer = open_explorer("sierpinski");
    cg_view view = explorer.navigation.view;
    cg_explorer_free(&explorer);
    cg_view_zoom(&view, 0.5, 0, 0);
    await_picture(screen, render("sierpinski", &view, NULL, WIDTH, HEIGHT));
    desktop_await_idle(screen);
    desktop_xdotool(screen, "key space");
    AWAIT(!strstr(desktop_title(screen), "paused"));
    quit(screen);
}

WINDOW_TEST(keys_go_through_scenes_and_palettes)
{
    desktop *screen = *fixture;
    cg_explorer explorer = open_explorer("fern");
    const char *next = cg_collection_entry(explorer.collection, explorer.entry + 1)->name;
    ptrdiff_t own = cg_palette_find(explorer.scene->look.palette.name) - cg_palettes;
    const char *palette = cg_palettes[(own + 1) % cg_palette_count].name;

    desktop_launch(screen, "fern " SMALL);
    desktop_xdotool(screen, "key Next");
    desktop_await_title(screen, next);
    await_fitted(screen, next, WIDTH, HEIGHT);
    desktop_xdotool(screen, "key Prior p");
    desktop_await_title(screen, palette);
    await_picture(screen, render("fern", NULL, palette, WIDTH, HEIGHT));
    quit(screen);
    cg_explorer_free(&explorer);
}

WINDOW_TEST(full_screen_and_resizing_keep_the_view_fitted)
{
    desktop *screen = *fixture;
    desktop_launch(screen, "koch --fullscreen " SMALL);
    await_fitted(screen, "koch", DESKTOP_WIDTH, DESKTOP_HEIGHT);
    desktop_xdotool(screen, "key Escape");
    await_fitted(screen, "koch", WIDTH, HEIGHT);
    desktop_xdotool(screen, "windowsize %s 201 333", screen->window);
    await_fitted(screen, "koch", 201, 333);
    desktop_xdotool(screen, "key f");
    await_fitted(screen, "koch", DESKTOP_WIDTH, DESKTOP_HEIGHT);
    desktop_xdotool(screen, "key F11");
    await_fitted(screen, "koch", 201, 333);
    quit(screen);
}

WINDOW_TEST(a_minimised_window_sleeps_and_comes_back)
{
    desktop *screen = *fixture;
    desktop_launch(screen, "sierpinski --size 320x240 --points 1e15");
    desktop_xdotool(screen, "windowminimize %s", screen->window);
    desktop_await_idle(screen);
    desktop_xdotool(screen, "windowactivate --sync %s", screen->window);
    await_fitted(screen, "sierpinski", WIDTH, HEIGHT);
    quit(screen);
}

static image read_png(const char *path)
{
    png_image png = {.version = PNG_IMAGE_VERSION};
    assert_true(png_image_begin_read_from_file(&png, path));
    png.format = PNG_FORMAT_RGB;
    image picture = {(int)png.width, (int)png.height, cg_alloc((size_t)png.width * png.height, 3)};
    assert_true(png_image_finish_read(&png, NULL, picture.rgb, 0, NULL));
    return picture;
}

static double difference_at_pill(const image *a, const image *b)
{
    size_t start = (size_t)WIDTH * (HEIGHT - PILL_ROWS) * 3;
    return difference(&(image){WIDTH, 2 * PILL_ROWS, a->rgb + start},
                      &(image){WIDTH, 2 * PILL_ROWS, b->rgb + start}, 0);
}

WINDOW_TEST(each_screenshot_is_a_new_file_of_what_is_shown)
{
    desktop *screen = *fixture;
    desktop_launch(screen, "fern " SMALL);
    desktop_await_title(screen, "| done");
    await_fitted(screen, "fern", WIDTH, HEIGHT);
    image shown = desktop_capture(screen);
    image plain = render("fern", NULL, NULL, WIDTH, HEIGHT);
    desktop_xdotool(screen, "key s");
    desktop_await_title(screen, "saved chaosgame-");
    /* Of three in a row, two share a second; and quitting at once loses none. */
    desktop_xdotool(screen, "key s s s q");
    assert_int_equal(desktop_await_exit(screen), 0);

    char *pattern = cg_format("%s/chaosgame-*.png", screen->folder);
    glob_t files;
    assert_int_equal(glob(pattern, 0, NULL, &files), 0);
    assert_int_equal(files.gl_pathc, 4);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        image saved = read_png(files.gl_pathv[i]);
        /* The file is toned by the shader, and a software rasteriser's screen by its C twin. */
        assert_near(difference(&saved, &shown, 0), 0, 0.01);
        /* The pill is on the screen, and not in the file. */
        assert_near(difference_at_pill(&saved, &plain), 0, 0.5);
        assert_true(difference_at_pill(&shown, &plain) > 2);
        free(saved.rgb);
    }
    globfree(&files);
    free(pattern);
    free(shown.rgb);
    free(plain.rgb);
}

WINDOW_TEST(the_gpu_engine_drives_the_window)
{
    desktop *screen = *fixture;
    desktop_launch(screen, "dragon --engine gpu " SMALL);
    await_fitted(screen, "dragon", WIDTH, HEIGHT);
    quit(screen);
}

WINDOW_TEST(opengl_3_3_is_enough)
{
    desktop *screen = *fixture;
    setenv("MESA_GL_VERSION_OVERRIDE", "3.3", 1);
    desktop_launch(screen, "dragon " SMALL);
    unsetenv("MESA_GL_VERSION_OVERRIDE");
    await_fitted(screen, "dragon", WIDTH, HEIGHT);
    quit(screen);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(an_exact_zoom_keeps_the_cursors_point_and_home_can_be_undone,
                                  desktop_end_program),
        cmocka_unit_test_teardown(a_right_drag_turns_the_picture_about_its_middle,
                                  desktop_end_program),
        cmocka_unit_test_teardown(a_drag_moves_the_picture_by_exactly_the_drag,
                                  desktop_end_program),
        cmocka_unit_test_teardown(an_empty_view_points_to_structure_and_n_or_a_click_flies_there,
                                  desktop_end_program),
        cmocka_unit_test_teardown(the_autopilot_dives_until_the_user_takes_over,
                                  desktop_end_program),
        cmocka_unit_test_teardown(held_keys_zoom_and_pan, desktop_end_program),
        cmocka_unit_test_teardown(a_paused_window_sleeps_but_still_follows_the_mouse,
                                  desktop_end_program),
        cmocka_unit_test_teardown(keys_go_through_scenes_and_palettes, desktop_end_program),
        cmocka_unit_test_teardown(full_screen_and_resizing_keep_the_view_fitted,
                                  desktop_end_program),
        cmocka_unit_test_teardown(a_minimised_window_sleeps_and_comes_back, desktop_end_program),
        cmocka_unit_test_teardown(each_screenshot_is_a_new_file_of_what_is_shown,
                                  desktop_end_program),
        cmocka_unit_test_teardown(the_gpu_engine_drives_the_window, desktop_end_program),
        cmocka_unit_test_teardown(opengl_3_3_is_enough, desktop_end_program),
    };
    return cmocka_run_group_tests(tests, desktop_set_up, desktop_tear_down);
}
