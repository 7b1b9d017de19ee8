/* The gallery in the real window. */
#include "base/text.h"
#include "formats/scene_file.h"
#include "support/check.h"
#include "viewer/desktop.h"
#include "viewer/scenes.h"
#include "viewer/ui/ui.h"

#include <stdio.h>
#include <stdlib.h>

#define WINDOW_TEST(name) static void name(void **fixture)
#define ROOMY "--size 800x720 --points 500000"

/* Whether the thumbnail `columns` to the right of an entry's has many pixels in which `channel`
 * leads the others by far. */
static bool is_tinted(const desktop *screen, const char *entry, int columns, int channel)
{
    widget cell = desktop_widget(screen, entry);
    int left = cell.x + columns * (cell.width + (int)CG_UI_GAP) + cell.width / 2 - 30;
    int top = cell.y + cell.width / 2 - 30;
    image shot = desktop_capture(screen);
    int count = 0;
    for (int i = 0; i < 60 * 60; i++) {
        const uint8_t *rgb = image_pixel(&shot, left + i % 60, top + i / 60);
        count += rgb[channel] > 30 + fmax(rgb[(channel + 1) % 3], rgb[(channel + 2) % 3]);
    }
    free(shot.rgb);
    return count > 200;
}

/* Whether it has the ring that marks the current entry. */
static bool has_ring(const desktop *screen, const char *entry)
{
    const uint8_t accent[] = {CG_UI_ACCENT >> 24, CG_UI_ACCENT >> 16 & 0xFF,
                              CG_UI_ACCENT >> 8 & 0xFF};
    widget cell = desktop_widget(screen, entry);
    image shot = desktop_capture(screen);
    bool found = false;
    for (int y = cell.y; y < cell.y + cell.width; y++) {
        found |= memcmp(image_pixel(&shot, cell.x + cell.width / 2, y), accent, sizeof accent) == 0;
    }
    free(shot.rgb);
    return found;
}

WINDOW_TEST(a_click_opens_a_scene_and_undo_takes_back_a_surprise)
{
    desktop *screen = *fixture;
    desktop_launch(screen, "spiral " ROOMY);
    AWAIT(is_tinted(screen, "fern", 0, 1));       /* the green fern */
    AWAIT(is_tinted(screen, "sierpinski", 0, 0)); /* the red gasket */
    desktop_click(screen, "sierpinski");
    desktop_await_title(screen, "sierpinski |");
    desktop_xdotool(screen, "key r");
    AWAIT(!strstr(desktop_title(screen), "sierpinski |"));
    desktop_xdotool(screen, "key ctrl+z");
    desktop_await_title(screen, "sierpinski |");
    /* Looking at mutants is no step, so this undo takes back the click. */
    desktop_xdotool(screen, "key m ctrl+z");
    desktop_await_title(screen, "spiral |");
    desktop_xdotool(screen, "key q");
    assert_int_equal(desktop_await_exit(screen), 0);
}

/* The caller frees it. */
static char *saved_text(desktop *screen)
{
    char *path = NULL;
    desktop_xdotool(screen, "key s");
    AWAIT(desktop_find(screen, "*.png", NULL) == 1);
    desktop_find(screen, "*.png", &path);
    cg_scene *scene = load_scene(path);
    char *text = cg_scene_file_format(scene);
    cg_scene_destroy(scene);
    assert_int_equal(remove(path), 0);
    free(path);
    return text;
}

WINDOW_TEST(a_click_takes_a_mutant_and_undo_brings_back_its_parent)
{
    desktop *screen = *fixture;
    desktop_launch(screen, "fern " ROOMY);
    desktop_xdotool(screen, "key Tab m"); /* which shows the panel again */
    AWAIT(is_tinted(screen, "##mutant 1", 0, 1));
    desktop_click(screen, "##mutant 1");
    desktop_await_idle(screen);
    char *child = saved_text(screen);
    assert_null(strstr(child, "0.85 0.04 -0.04 0.85"));
    assert_true(is_tinted(screen, "##mutant 1", 0, 1)); /* one of its own */
    desktop_xdotool(screen, "key ctrl+z");
    char *parent = saved_text(screen);
    assert_contains(parent, "0.85 0.04 -0.04 0.85");
    free(child);
    free(parent);

    desktop_xdotool(screen, "key Escape");
    AWAIT(is_tinted(screen, "sierpinski", 0, 0));
}

static void write_long_file(const desktop *screen, const char *name)
{
    char *path = cg_format("%s/%s", screen->folder, name);
    FILE *file = fopen(path, "w");
    free(path);
    assert_non_null(file);
    for (int i = 0; i < 10000; i++) {
        fprintf(file, "n%d {\n.5 -.5 .5 .5 0 0 .5\n-.5 -.5 .5 -.5 1 0 .5\n}\n", i);
    }
    assert_int_equal(fclose(file), 0);
}

WINDOW_TEST(a_long_file_follows_the_keys_and_can_be_filtered)
{
    desktop *screen = *fixture;
    write_long_file(screen, "long.ifs");
    desktop_launch(screen, "long.ifs --entry n5001 " ROOMY);
    AWAIT(is_tinted(screen, "n5001", 0, 2) && has_ring(screen, "n5001"));
    desktop_xdotool(screen, "key q");
    assert_int_equal(desktop_await_exit(screen), 0);

    desktop_launch(screen, "long.ifs " ROOMY);
    desktop_await_title(screen, "n0 |");
    widget first = desktop_widget(screen, "n0");
    desktop_xdotool(screen, "key Prior");
    desktop_await_title(screen, "n9999 |");
    /* The last entry is alone in its row, which is now the lowest. */
    AWAIT(is_tinted(screen, "n9999", 0, 2) && !is_tinted(screen, "n9999", 1, 2));
    assert_true(desktop_widget(screen, "n9999").y > first.y + 2 * first.height);

    desktop_click(screen, "##filter");
    desktop_xdotool(screen, "type 4321");
    AWAIT(is_tinted(screen, "n4321", 0, 2) && !is_tinted(screen, "n4321", 1, 2));
    assert_int_equal(desktop_widget(screen, "n4321").y, first.y);
    desktop_click(screen, "n4321");
    desktop_await_title(screen, "n4321 |");

    desktop_click(screen, "Presets");
    AWAIT(is_tinted(screen, "sierpinski", 0, 0));
    desktop_click(screen, "dragon");
    desktop_await_title(screen, "dragon |");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(a_click_opens_a_scene_and_undo_takes_back_a_surprise,
                                  desktop_end_program),
        cmocka_unit_test_teardown(a_click_takes_a_mutant_and_undo_brings_back_its_parent,
                                  desktop_end_program),
        cmocka_unit_test_teardown(a_long_file_follows_the_keys_and_can_be_filtered,
                                  desktop_end_program),
    };
    return cmocka_run_group_tests(tests, desktop_set_up_wide, desktop_tear_down);
}
