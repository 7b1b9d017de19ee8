/* A genome in the window. */
#include "base/memory.h"
#include "base/text.h"
#include "kinds/data/settings.h"
#include "kinds/data/system.h"
#include "kinds/kinds.h"
#include "support/check.h"
#include "support/scratch_folder.h"
#include "viewer/desktop.h"
#include "viewer/explorer/editing.h"
#include "viewer/panel/data/word_probe.h"
#include "viewer/scenes.h"
#include "viewer/session.h"

#include <unistd.h>

static void write_repeats(const char *path, size_t times)
{
    char *text = cg_alloc(7 * times + 3, 1);
    char *end = stpcpy(text, ">\n");
    for (size_t i = 0; i < times; i++) {
        end = stpcpy(end, "GATTACA");
    }
    scratch_write(path, text);
    free(text);
}

TEST(the_probe_names_and_counts_the_word_at_a_place)
{
    for (size_t times = 2; times <= 200000; times *= 100000) { /* at once, and on a thread */
        write_repeats("g.fa", times);
        cg_error error;
        cg_scene *scene = cg_scene_create_for_data("g.fa");
        assert_true(cg_scene_set(scene, "corners", "GACT", &error));
        cg_dataset *data = cg_dataset_of(scene, NULL, &error);
        cg_word_probe probe = {0};
        assert_false(cg_word_probe_aim(&probe, data, 2, 1.01, 0.5));
        assert_true(cg_word_probe_aim(&probe, data, 2, 0.9, 0.9));
        /* G is bottom left, and within that A is top left. */
        assert_true(cg_word_probe_aim(&probe, data, 2, 0.1, 0.4));
        assert_string_equal(probe.name, "AG");
        AWAIT(probe.counted);
        assert_int_equal(probe.count, times - 1);
        assert_int_equal(cg_word_length_for(data, 2000), cg_word_length_for(data, 500) + 2);
        cg_word_probe_free(&probe);
        cg_dataset_release(data);
        cg_scene_destroy(scene);
    }
}

TEST(dropped_data_opens_and_bad_data_changes_nothing)
{
    write_repeats("g.fa", 10);
    scratch_write("bad.fa", ">a\nNNNN\n");
    session *self = session_begin("fern");
    cg_explorer *explorer = &self->explorer;
    cg_documents_drop(&self->files.documents, 1, (const char *[]){"bad.fa"});
    session_await_opening(self);
    assert_contains(explorer->notice.text, "not opened");
    assert_false(explorer->system->is_finite);
    cg_documents_drop(&self->files.documents, 1, (const char *[]){"g.fa"});
    session_await_opening(self);
    assert_contains(explorer->notice.text, "70 bases");

    assert_int_equal(unlink("g.fa"), 0);
    cg_explorer_undo(explorer);
    assert_false(explorer->system->is_finite);
    cg_explorer_redo(explorer);
    assert_int_equal(cg_data_system_dataset(explorer->system)->points, 70);
    session_end(self);
}

/* The sum of the channels at a place in the window. */
static int light_at(const desktop *screen, int x, int y)
{
    image shot = desktop_capture(screen);
    const uint8_t *pixel = image_pixel(&shot, x, y);
    int light = pixel[0] + pixel[1] + pixel[2];
    free(shot.rgb);
    return light;
}

static void a_genome_shows_with_its_cells_and_keys_that_do_not_apply_say_so(void **fixture)
{
    desktop *screen = *fixture;
    char *path = cg_format("%s/g.fa", screen->folder);
    scratch_write(path, ">a\nGGGGGGGGGGCGGGGGGGGGGC\n");
    free(path);
    /* The square is from 100 to 300 across, and from 50 to 250 down. */
    desktop_launch(screen, "g.fa --kmer 1 --size 400x300 --center 0.5,0.5 --span 1.5");
    desktop_point(screen, 5, 5);
    desktop_await_title(screen, "done");
    AWAIT(light_at(screen, 250, 100) > 200 && light_at(screen, 100, 200) < 60);
    assert_true(light_at(screen, 250, 100) > light_at(screen, 150, 100));
    desktop_point(screen, 130, 180);
    AWAIT(light_at(screen, 100, 200) > 300); /* the outline of A, which is empty */

    desktop_xdotool(screen, "key m");
    desktop_await_title(screen, "mutation moves the pins");
    desktop_xdotool(screen, "key t");
    desktop_await_title(screen, "Steps is for games of chance");
    desktop_xdotool(screen, "key s");
    desktop_await_title(screen, "saved");
    assert_int_equal(desktop_find(screen, "*.png", &path), 1);
    cg_scene *scene = load_scene(path);
    assert_int_equal(cg_data_game_of(scene)->kmer, 1);
    cg_scene_destroy(scene);
    free(path);
}

int main(void)
{
    const struct CMUnitTest logic[] = {
        SCRATCH_TEST(the_probe_names_and_counts_the_word_at_a_place),
        SCRATCH_TEST(dropped_data_opens_and_bad_data_changes_nothing),
    };
    const struct CMUnitTest window[] = {
        cmocka_unit_test_teardown(a_genome_shows_with_its_cells_and_keys_that_do_not_apply_say_so,
                                  desktop_end_program),
    };
    return cmocka_run_group_tests(logic, NULL, NULL) +
           cmocka_run_group_tests(window, desktop_set_up, desktop_tear_down);
}
