/* A teacher at a projector, in the real window. The explanation's words are its widgets' labels. */
#include "base/text.h"
#include "support/check.h"
#include "support/scratch_folder.h"
#include "viewer/desktop.h"

#include <stdio.h>
#include <stdlib.h>

static int forget_preferences(void **fixture)
{
    char *path = cg_format("%s/chaosgame/preferences", ((desktop *)*fixture)->folder);
    int status = desktop_end_program(fixture);
    remove(path);
    free(path);
    return status;
}

static void the_text_size_and_the_letters_last(void **fixture)
{
    desktop *screen = *fixture;
    desktop_launch(screen, "sierpinski --size 1000x600 --points 100000");
    desktop_xdotool(screen, "key t");
    int usual = desktop_widget(screen, "Steps").height;
    desktop_click(screen, "A, B, C");
    desktop_xdotool(screen, "key ctrl+plus ctrl+equal ctrl+KP_Add ctrl+KP_Add ctrl+minus");
    desktop_xdotool(screen, "key q");
    assert_int_equal(desktop_await_exit(screen), 0);

    desktop_launch(screen, "sierpinski --size 1000x600 --points 100000");
    assert_near(desktop_widget(screen, "Steps").height, 1.5 * usual, 1);
    desktop_click(screen, "Steps");
    desktop_click(screen, "Your die");
    desktop_click(screen, "##face6");
    desktop_widget(screen, "Rolled 6: jump 50% of the way to pin C.###jump");
    desktop_xdotool(screen, "key ctrl+0");
    AWAIT(desktop_widget(screen, "Steps").height == usual);
    assert_contains(desktop_title(screen), "| 1 point ");
}

/* The caller frees it. */
static char *save_dots(const desktop *screen, const char *name, size_t *size)
{
    char *path = NULL;
    desktop_xdotool(screen, "key s");
    AWAIT(desktop_find(screen, name, &path) == 1);
    char *bytes = scratch_read(path, size);
    free(path);
    return bytes;
}

static void saved_dots_have_the_chosen_labels(void **fixture)
{
    desktop *screen = *fixture;
    size_t sizes[3];
    desktop_launch(screen, "sierpinski --size 1000x600 --points 100000");
    desktop_xdotool(screen, "key t");
    desktop_await_title(screen, "| 0 points");
    char *numbers = save_dots(screen, "chaosgame-dots-0.png", &sizes[0]);
    desktop_click(screen, "A, B, C");
    AWAIT(desktop_find(screen, "chaosgame/preferences", NULL) == 1);
    char *letters = save_dots(screen, "chaosgame-dots-0-2.png", &sizes[1]);
    desktop_click(screen, "0, 1, 2");
    desktop_await_idle(screen);
    char *again = save_dots(screen, "chaosgame-dots-0-3.png", &sizes[2]);
    assert_true(sizes[0] != sizes[1] || memcmp(numbers, letters, sizes[0]) != 0);
    assert_true(sizes[0] == sizes[2] && memcmp(numbers, again, sizes[0]) == 0);
    free(numbers);
    free(letters);
    free(again);
}

static void a_class_enters_its_rolls_under_a_rule(void **fixture)
{
    desktop *screen = *fixture;
    desktop_launch(screen, "square-no-repeat --size 1000x600 --points 100000");
    desktop_xdotool(screen, "key t d");
    desktop_await_title(screen, "| 0 points");
    desktop_click_at(screen, 990, 300); /* off the attractor, so any first roll is allowed */
    desktop_click(screen, "##list");
    AWAIT(desktop_widget(screen, "##list").active);
    desktop_xdotool(screen, "key 7 Return"); /* the field keeps the keys, for the correction */
    desktop_await_idle(screen);
    AWAIT(desktop_widget(screen, "##list").active);
    desktop_xdotool(screen, "key ctrl+a 1 comma 5 3 ctrl+a ctrl+c Return");
    desktop_await_title(screen, "| 2 points");
    desktop_click(screen, "Present");
    AWAIT(desktop_widget(screen, "Next jump: not to pin 2.###next").height > 25);
    desktop_xdotool(screen, "key 3");
    desktop_widget(screen, "Rolled 3: pin 2 is banned. Roll again.###jump");
    desktop_click(screen, "##face2");
    desktop_widget(screen, "Rolled 2: jump 50% of the way to pin 1.###jump");
    desktop_widget(screen, "Next jump: not to pin 1.###next");
    desktop_xdotool(screen, "key BackSpace");
    desktop_await_title(screen, "| 2 points");
    desktop_xdotool(screen, "key ctrl+v");
    desktop_await_title(screen, "| 4 points");
    desktop_xdotool(screen, "key Escape");
    desktop_widget(screen, "Gallery");
}

/* Separate runs of columns that hold ink, from `left` on, in the rows about the middle. */
static int count_marks(const desktop *screen, int left)
{
    image picture = desktop_capture(screen);
    int marks = 0;
    int last = -1000;
    for (int x = left; x < picture.width; x++) {
        if (image_pixel(&picture, x, picture.height / 2)[1] < 100) {
            marks += x - last > 60;
            last = x;
        }
    }
    free(picture.rgb);
    return marks;
}

/* The scene's own view has a pin at x = 100, where the explanation stands. */
static void a_presentation_moves_the_pins_clear_and_ends_with_the_steps(void **fixture)
{
    desktop *screen = *fixture;
    desktop_launch(screen, "--pins -1,0\t1,0 --palette ink --center 0,0 --span 1.5 --size 1000x600 "
                           "--points 100000");
    desktop_xdotool(screen, "key F5");
    widget words = desktop_widget(screen, "Click anywhere to start from there.###jump");
    assert_true(words.width > 300);
    AWAIT(count_marks(screen, words.x + words.width + 20) == 3); /* two pins, and the start */
    desktop_xdotool(screen, "key 2");
    desktop_await_title(screen, "| 50 points");
    desktop_xdotool(screen, "key e");
    desktop_click(screen, "New flame");
    desktop_xdotool(screen, "key F5");
    desktop_await_title(screen, "a presentation needs affine maps");
    desktop_widget(screen, "Gallery");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(the_text_size_and_the_letters_last, forget_preferences),
        cmocka_unit_test_teardown(saved_dots_have_the_chosen_labels, forget_preferences),
        cmocka_unit_test_teardown(a_class_enters_its_rolls_under_a_rule, desktop_end_program),
        cmocka_unit_test_teardown(a_presentation_moves_the_pins_clear_and_ends_with_the_steps,
                                  desktop_end_program),
    };
    return cmocka_run_group_tests(tests, desktop_set_up_wide, desktop_tear_down);
}
