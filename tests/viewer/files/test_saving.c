/* Files in the real window. */
#include "base/text.h"
#include "support/check.h"
#include "support/scratch_folder.h"
#include "viewer/desktop.h"
#include "viewer/scenes.h"

#include <fcntl.h>
#include <png.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define WINDOW_TEST(name) static void name(void **fixture)
#define ROOMY " --size 800x600 --points 300000"

enum {
    WIDTH = 800,
    HEIGHT = 600
};

static void zoom_twofold(const desktop *screen)
{
    desktop_point(screen, 520, 330);
    desktop_xdotool(screen, "click --repeat 3 --delay 5 4");
}

static void quit(desktop *screen)
{
    desktop_xdotool(screen, "key q");
    assert_int_equal(desktop_await_exit(screen), 0);
}

static void type_name(const desktop *screen, const char *keys)
{
    AWAIT(desktop_widget(screen, "##path").active);
    desktop_xdotool(screen, "key %s", keys);
}

static void write_polygon(const desktop *screen, const char *name, const char *corners)
{
    char *path = cg_format("%s/live.chaosgame", screen->folder);
    char *text = cg_format("format = 1\n[game]\nname = %s\npolygon = %s\n", name, corners);
    scratch_write(path, text);
    free(text);
    free(path);
}

WINDOW_TEST(a_saved_scene_reopens_from_the_browser)
{
    desktop *screen = *fixture;
    desktop_launch(screen, "dragon" ROOMY);
    zoom_twofold(screen);
    desktop_await_title(screen, "zoom 2x");
    desktop_xdotool(screen, "key ctrl+s");
    type_name(screen, "Return");
    desktop_await_title(screen, "saved dragon.chaosgame");

    desktop_click(screen, "Save as...");
    type_name(screen, "d r a g o n Return");
    desktop_await_idle(screen);
    char *messages = desktop_messages(screen);
    assert_null(strstr(strstr(messages, "saved") + 1, "saved"));
    free(messages);
    desktop_click(screen, "Replace");
    desktop_await_title(screen, "saved dragon.chaosgame in /");
    quit(screen);

    desktop_launch(screen, "fern" ROOMY);
    desktop_xdotool(screen, "key ctrl+o");
    type_name(screen, "d r a g Return");
    desktop_await_title(screen, "dragon | zoom 2x");
}

WINDOW_TEST(a_game_is_saved_into_a_pack_of_flames)
{
    desktop *screen = *fixture;
    char *path = cg_format("%s/p.flame", screen->folder);
    scratch_write(path, "<flames><flame name='other'><xform unknown='1'/></flame></flames>");
    desktop_launch(screen, "dragon" ROOMY);
    desktop_click(screen, "Files");
    desktop_click(screen, "Save as...");
    type_name(screen, "ctrl+a p period f l a m e Return");
    desktop_click(screen, "Save into it");
    desktop_await_title(screen, "saved p.flame");
    char *text = scratch_read(path, NULL);
    assert_contains(text, "<xform unknown='1'/></flame>\n<flame name=\"dragon\"");
    assert_contains(text, "size=\"800 600\"");
    free(text);
    free(path);
}

static uint8_t *take_picture(desktop *screen, char **path)
{
    desktop_await_title(screen, "| done");
    desktop_xdotool(screen, "key s");
    quit(screen);
    desktop_find(screen, "chaosgame-*.png", path);
    png_image file = {.version = PNG_IMAGE_VERSION};
    assert_true(png_image_begin_read_from_file(&file, *path));
    file.format = PNG_FORMAT_GRAY;
    uint8_t *grey = calloc(WIDTH, HEIGHT);
    assert_true(png_image_finish_read(&file, NULL, grey, 0, NULL));
    return grey;
}

/* Halfway between the first and the last column with any ink. */
static double middle_of_ink(const uint8_t *grey)
{
    double left = WIDTH;
    double right = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        if (grey[i] != grey[0]) {
            left = fmin(left, i % WIDTH);
            right = fmax(right, i % WIDTH + 1);
        }
    }
    return (left + right) / 2;
}

WINDOW_TEST(a_picture_is_centred_and_reopens_at_the_view_that_it_shows)
{
    desktop *screen = *fixture;
    char *path = NULL;
    desktop_launch(screen, "sierpinski" ROOMY);
    uint8_t *first = take_picture(screen, &path);
    assert_near(middle_of_ink(first), WIDTH / 2.0, 1.5);
    desktop_launch(screen, "%s" ROOMY, path);
    assert_int_equal(remove(path), 0);
    free(path);
    uint8_t *second = take_picture(screen, &path);
    int unlike = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        unlike += abs(first[i] - second[i]) > 60;
    }
    assert_between(unlike, 0, 200);
    free(first);
    free(second);
    free(path);
}

WINDOW_TEST(an_outside_edit_wakes_the_idle_window)
{
    desktop *screen = *fixture;
    write_polygon(screen, "first", "3");
    desktop_launch(screen, "live.chaosgame" ROOMY);
    desktop_await_title(screen, "| done");
    desktop_await_idle(screen);
    write_polygon(screen, "broken", "many");
    desktop_await_title(screen, "live.chaosgame:4");
    assert_contains(screen->title, "first |");
    write_polygon(screen, "second", "5");
    desktop_await_title(screen, "second |");
    desktop_await_idle(screen);
}

static bool is_background(const desktop *screen, int x, int y)
{
    image shot = desktop_capture(screen);
    bool same = memcmp(image_pixel(&shot, x, y), image_pixel(&shot, WIDTH - 2, HEIGHT / 2), 3) == 0;
    free(shot.rgb);
    return same;
}

static void launch_with_autosaves(desktop *screen, const char *arguments)
{
    screen->keeps_autosaves = true;
    desktop_launch(screen, "%s", arguments);
    screen->keeps_autosaves = false;
}

WINDOW_TEST(work_is_offered_back_after_a_kill_but_not_over_a_bare_picture)
{
    desktop *screen = *fixture;
    desktop_launch(screen, "sierpinski" ROOMY);
    desktop_xdotool(screen, "key e");
    desktop_click(screen, "Turn into maps");
    AWAIT(desktop_find(screen, "chaosgame/autosave-unsaved-*", NULL) == 1);
    desktop_end_program(fixture);

    launch_with_autosaves(screen, "fern" ROOMY);
    widget button = desktop_widget(screen, "Restore");
    desktop_xdotool(screen, "key Tab");
    AWAIT(is_background(screen, button.x + 4, button.y + 4));
    desktop_xdotool(screen, "key Tab");
    desktop_click(screen, "Restore");
    desktop_await_title(screen, "sierpinski |");
    quit(screen);

    launch_with_autosaves(screen, "fern" ROOMY);
    desktop_widget(screen, "Restore");
    zoom_twofold(screen);
    AWAIT(desktop_find(screen, "chaosgame/autosave-unsaved-*", NULL) == 0);
    desktop_click(screen, "Files");
    desktop_click(screen, "Earlier work...");
    desktop_click(screen, "sierpinski");
    desktop_await_title(screen, "sierpinski |");
}

WINDOW_TEST(a_table_opens_through_its_columns)
{
    desktop *screen = *fixture;
    char *path = cg_format("%s/t.csv", screen->folder);
    scratch_write(path, "day,rain,wind\n1,5,2\n2,8,9\n3,1,4\n4,7,6\n5,2,3\n");
    free(path);
    desktop_launch(screen, "t.csv --size 800x600");
    desktop_click(screen, "rain");
    desktop_await_title(screen, "5 values of 'rain'");
    desktop_click(screen, "Done");
    desktop_xdotool(screen, "key ctrl+o");
    type_name(screen, "t period c s v Return");
    desktop_await_title(screen, "5 values of 'wind'");
    desktop_click(screen, "day");
    desktop_await_title(screen, "5 values of 'day'");
}

WINDOW_TEST(long_data_from_the_command_line_is_read_in_the_window)
{
    desktop *screen = *fixture;
    char *path = cg_format("%s/long.fa", screen->folder);
    FILE *file = fopen(path, "w");
    fputs(">long\n", file);
    for (int i = 0; i < 1000000; i++) {
        fputs("GATTACAGATTACAGATTAC\n", file);
    }
    assert_int_equal(fclose(file), 0);
    desktop_launch(screen, "long.fa --size 400x300");
    desktop_await_title(screen, "long | zoom");
    char *messages = desktop_messages(screen);
    assert_contains(messages, "opened long.fa; 1 record, 20,000,000 bases");
    free(messages);
    free(path);
}

WINDOW_TEST(a_slow_opening_shows_a_card_until_it_ends)
{
    desktop *screen = *fixture;
    char *path = cg_format("%s/slow.ifs", screen->folder);
    assert_int_equal(mkfifo(path, S_IRWXU), 0);
    int writer = open(path, O_RDWR | O_CLOEXEC);
    desktop_launch(screen, "fern" ROOMY);
    desktop_xdotool(screen, "key ctrl+o");
    type_name(screen, "s l o w period i f s Return");
    desktop_widget(screen, "##bar");
    zoom_twofold(screen);
    desktop_await_title(screen, "zoom 2x");
    dprintf(writer, "late {\n.5 0 0 .5 0 0 .5\n.5 0 0 .5 1 1 .5\n}\n");
    close(writer);
    desktop_await_title(screen, "late |");
    free(path);
}

static void start_export(desktop *screen, const char *scene, const char *quality)
{
    desktop_launch(screen, "%s" ROOMY, scene);
    desktop_click(screen, "Files");
    desktop_click(screen, quality);
    desktop_click(screen, "Export PNG...");
    type_name(screen, "Return");
    desktop_await_title(screen, "export");
}

WINDOW_TEST(an_export_is_named_and_its_folder_serves_the_next_run)
{
    desktop *screen = *fixture;
    char *folder = cg_format("%s/o", screen->folder);
    char *path = cg_format("%s/a.png", folder);
    assert_int_equal(mkdir(folder, S_IRWXU), 0);
    scratch_write(path, "old");
    desktop_launch(screen, "fern" ROOMY);
    desktop_click(screen, "Files");
    desktop_click(screen, "Draft");
    desktop_click(screen, "Export PNG...");
    type_name(screen, "ctrl+a o slash a Return");
    desktop_click(screen, "Replace");
    desktop_await_title(screen, "exported a.png in /");
    quit(screen);
    cg_scene_destroy(load_scene(path));
    free(path);

    desktop_launch(screen, "dragon" ROOMY);
    desktop_xdotool(screen, "key s");
    quit(screen);
    assert_int_equal(desktop_find(screen, "o/chaosgame-*.png", NULL), 1);
    free(folder);
}

WINDOW_TEST(the_window_zooms_during_an_export_and_a_cancel_leaves_no_file)
{
    desktop *screen = *fixture;
    start_export(screen, "fern", "Best");
    desktop_await_title(screen, "exporting 1600x1200");
    zoom_twofold(screen);
    desktop_await_title(screen, "zoom 2x");
    desktop_click(screen, "Cancel");
    desktop_await_title(screen, "export cancelled");
    assert_int_equal(desktop_find(screen, "fern*", NULL), 0);
}

WINDOW_TEST(an_export_outlasts_a_zoom_and_a_quit)
{
    desktop *screen = *fixture;
    start_export(screen, "spiral", "Good");
    desktop_xdotool(screen, "key plus");
    quit(screen);
    char *path = NULL;
    assert_int_equal(desktop_find(screen, "spiral-1600x1200.png", &path), 1);
    cg_scene *scene = load_scene(path);
    assert_string_equal(scene->name, "spiral");
    cg_scene_destroy(scene);
    free(path);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(a_saved_scene_reopens_from_the_browser, desktop_end_program),
        cmocka_unit_test_teardown(a_picture_is_centred_and_reopens_at_the_view_that_it_shows,
                                  desktop_end_program),
        cmocka_unit_test_teardown(a_game_is_saved_into_a_pack_of_flames, desktop_end_program),
        cmocka_unit_test_teardown(an_outside_edit_wakes_the_idle_window, desktop_end_program),
        cmocka_unit_test_teardown(work_is_offered_back_after_a_kill_but_not_over_a_bare_picture,
                                  desktop_end_program),
        cmocka_unit_test_teardown(a_table_opens_through_its_columns, desktop_end_program),
        cmocka_unit_test_teardown(long_data_from_the_command_line_is_read_in_the_window,
                                  desktop_end_program),
        cmocka_unit_test_teardown(a_slow_opening_shows_a_card_until_it_ends, desktop_end_program),
        cmocka_unit_test_teardown(the_window_zooms_during_an_export_and_a_cancel_leaves_no_file,
                                  desktop_end_program),
        cmocka_unit_test_teardown(an_export_outlasts_a_zoom_and_a_quit, desktop_end_program),
        /* Last, as it moves the remembered folder. */
        cmocka_unit_test_teardown(an_export_is_named_and_its_folder_serves_the_next_run,
                                  desktop_end_program),
    };
    return cmocka_run_group_tests(tests, desktop_set_up_wide, desktop_tear_down);
}
