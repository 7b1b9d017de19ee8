#include "base/random.h"
#include "support/check.h"
#include "support/scratch_folder.h"
#include "viewer/preferences/text_size.h"

#include <stdlib.h>
#include <unistd.h>

static void keep_state_here(void)
{
    char folder[4096];
    assert_non_null(getcwd(folder, sizeof folder));
    setenv("XDG_STATE_HOME", folder, 1);
}

TEST(two_windows_keep_each_others_choices)
{
    keep_state_here();
    cg_error error;
    cg_preferences first = cg_preferences_load();
    cg_preferences second = first;
    assert_true(first.text_size == 0 && first.presentation_text_size == 0 && !first.letters);
    assert_true(cg_preferences_save(&(cg_preferences){0}, &first, &error));
    assert_int_equal(scratch_file_count(), 0);
    assert_true(cg_preferences_save(&(cg_preferences){3, -1, false}, &first, &error));
    assert_true(cg_preferences_save(&(cg_preferences){.letters = true}, &second, &error));
    cg_preferences third = cg_preferences_load();
    assert_true(third.text_size == 3 && third.presentation_text_size == -1 && third.letters);

    scratch_write("chaosgame/preferences", "junk\n=\ntext-size = 99999999999999999999%\nnew = 1\n"
                                           "presentation-text-size=110\r\n");
    third = cg_preferences_load();
    assert_true(third.text_size == 0 && third.presentation_text_size == 1 && !third.letters);
}

TEST(a_choice_that_cannot_be_kept_fails_once)
{
    keep_state_here();
    scratch_write("chaosgame", "a file, where the folder should be");
    cg_error error;
    cg_preferences known = cg_preferences_load();
    assert_false(cg_preferences_save(&(cg_preferences){.letters = true}, &known, &error));
    assert_contains(error.message, "preferences");
    assert_true(cg_preferences_save(&(cg_preferences){.letters = true}, &known, &error));
}

static cg_explorer window_of(int width, int height, float screen_scale)
{
    return (cg_explorer){.screen_scale = screen_scale,
                         .navigation.viewport = {width, height, width, height}};
}

TEST(text_grows_as_far_as_the_window_allows_and_shrinks_from_there)
{
    cg_explorer explorer = window_of(1920, 1080, 1);
    for (int i = 0; i < 9; i++) {
        cg_text_enlarge(&explorer);
    }
    assert_near(cg_text_scale(&explorer), 3, 0);
    explorer.navigation.viewport = (cg_viewport){1280, 720, 1280, 720};
    assert_near(cg_text_scale(&explorer), 2, 0);
    cg_text_enlarge(&explorer);
    assert_contains(explorer.notice.text, "200%, the largest that fits");
    cg_text_shrink(&explorer);
    assert_near(cg_text_scale(&explorer), 1.75, 0);

    explorer.presenting = true; /* which has a size of its own */
    float presented = cg_text_scale(&explorer);
    assert_true(presented > 1.5);
    cg_text_shrink(&explorer);
    assert_near(cg_text_scale(&explorer), 0.9 * presented, 1e-6);
    explorer.presenting = false;
    assert_near(cg_text_scale(&explorer), 1.75, 0);
    cg_text_reset(&explorer);
    assert_near(cg_text_scale(&explorer), 1, 0);
}

TEST(larger_text_always_leaves_room_for_the_panel)
{
    uint64_t random = 4;
    for (int round = 0; round < 1000; round++) {
        int width = 1 + (int)(cg_random_next(&random) % 4000);
        int height = 1 + (int)(cg_random_next(&random) % 2200);
        cg_explorer explorer = window_of(width, height, round % 2 ? 1 : 2);
        explorer.preferences.text_size = round % 8;
        float scale = cg_text_scale(&explorer);
        assert_true(scale >= explorer.screen_scale);
        assert_true(scale == explorer.screen_scale ||
                    ((float)width / scale > 559 && (float)height / scale > 339));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(two_windows_keep_each_others_choices),
        SCRATCH_TEST(a_choice_that_cannot_be_kept_fails_once),
        cmocka_unit_test(text_grows_as_far_as_the_window_allows_and_shrinks_from_there),
        cmocka_unit_test(larger_text_always_leaves_room_for_the_panel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
