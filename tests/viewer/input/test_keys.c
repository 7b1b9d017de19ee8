#include "base/random.h"
#include "kinds/affine/kind.h"
#include "support/check.h"
#include "viewer/input/keys.h"
#include "viewer/scenes.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

typedef struct {
    cg_keyboard keyboard;
    cg_explorer explorer;
} typist;

/* As GLFW reports it: the key by its place on a US keyboard, then the character, if any. */
static void send(typist *user, int code, int action, unsigned character)
{
    cg_keyboard_key(&user->keyboard, &user->explorer, code, code + 1000, action);
    if (character && action != GLFW_RELEASE) {
        cg_keyboard_character(&user->keyboard, &user->explorer, character);
    }
}

static void tap(typist *user, int code, unsigned character)
{
    send(user, code, GLFW_PRESS, character);
    send(user, code, GLFW_RELEASE, character);
}

static bool holds_any(const typist *user)
{
    bool any = false;
    for (int motion = 0; motion < CG_MOTION_COUNT; motion++) {
        any |= user->explorer.navigation.glide.held[motion].down;
    }
    return any;
}

TEST(plus_and_minus_zoom_one_step_on_any_layout)
{
    static const struct {
        int code;
        unsigned character;
        int steps;
    } cases[] = {
        {GLFW_KEY_EQUAL, '=', 1},
        {GLFW_KEY_EQUAL, '+', 1}, /* US */
        {GLFW_KEY_RIGHT_BRACKET, '+', 1},
        {GLFW_KEY_SLASH, '-', -1},
        {GLFW_KEY_MINUS, 0xDF, 0}, /* German */
        {GLFW_KEY_6, '-', -1},     /* French */
        {GLFW_KEY_UNKNOWN, '+', 1},
        {GLFW_KEY_KP_ADD, '+', 1},
        {GLFW_KEY_KP_SUBTRACT, 0, -1},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        typist user = {0};
        tap(&user, cases[i].code, cases[i].character);
        assert_near(user.explorer.navigation.glide.key_zoom, cases[i].steps / 3.0, 1e-12);
        assert_false(holds_any(&user));
    }
}

TEST(letters_go_by_what_they_type)
{
    cg_game game = {0}; /* A starts the autopilot, which asks whether the scene can be steered */
    cg_scene scene = {.kind = &cg_affine_kind, .content = &game};
    typist user = {.explorer.scene = &scene};
    tap(&user, GLFW_KEY_Q, 'a'); /* French */
    assert_false(user.explorer.quitting);
    tap(&user, GLFW_KEY_A, 'Q');
    assert_true(user.explorer.quitting);
    tap(&user, GLFW_KEY_S, 0x44B); /* Russian */
    assert_int_equal(user.explorer.screenshots_due, 1);
}

TEST(a_held_key_acts_once)
{
    typist user = {0};
    send(&user, GLFW_KEY_S, GLFW_PRESS, 's');
    send(&user, GLFW_KEY_S, GLFW_REPEAT, 's');
    send(&user, GLFW_KEY_F11, GLFW_PRESS, 0);
    send(&user, GLFW_KEY_F11, GLFW_REPEAT, 0);
    assert_int_equal(user.explorer.screenshots_due, 1);
    assert_true(user.explorer.fullscreen);
}

TEST(no_key_sticks)
{
    static const int codes[] = {GLFW_KEY_LEFT, GLFW_KEY_KP_4, GLFW_KEY_EQUAL, GLFW_KEY_KP_ADD,
                                GLFW_KEY_LEFT_SHIFT};
    static const unsigned characters[] = {0, '4', '+', '+', 0};
    uint64_t random = 6;
    for (int round = 0; round < 500; round++) {
        typist user = {0};
        bool down[5] = {0};
        for (int event = 0; event < 12; event++) {
            size_t key = cg_random_next(&random) % 5;
            down[key] = !down[key];
            send(&user, codes[key], down[key] ? GLFW_PRESS : GLFW_RELEASE, characters[key]);
        }
        for (size_t key = 0; key < 5; key++) {
            if (down[key]) {
                send(&user, codes[key], GLFW_RELEASE, 0);
            }
        }
        cg_keyboard_character(&user.keyboard, &user.explorer, '-'); /* late, by an input method */
        assert_false(holds_any(&user));
    }
}

TEST(losing_the_focus_lets_go)
{
    typist user = {0};
    send(&user, GLFW_KEY_UP, GLFW_PRESS, 0);
    assert_true(holds_any(&user));
    cg_keyboard_release_all(&user.keyboard, &user.explorer);
    assert_false(holds_any(&user));
}

static typist at_a_large_window(void)
{
    return (typist){
        .explorer = {.screen_scale = 1, .navigation.viewport = {1920, 1080, 1920, 1080}}};
}

TEST(control_with_plus_minus_or_0_sizes_the_text_on_any_layout)
{
    static const struct {
        int code;
        unsigned letter; /* without Shift */
        int modifiers, size;
    } cases[] = {
        {GLFW_KEY_EQUAL, '=', 0, 3}, /* US */
        {GLFW_KEY_EQUAL, '=', GLFW_MOD_SHIFT, 3},
        {GLFW_KEY_MINUS, '-', 0, 1},
        {GLFW_KEY_0, '0', 0, 0},
        {GLFW_KEY_RIGHT_BRACKET, '+', 0, 3}, /* German */
        {GLFW_KEY_SLASH, '-', 0, 1},
        {GLFW_KEY_RIGHT_BRACKET, '+', GLFW_MOD_ALT, 2}, /* AltGr, for a tilde */
        {GLFW_KEY_6, '-', 0, 1},                        /* French */
        {GLFW_KEY_0, 0, 0, 0},
        {GLFW_KEY_1, '+', 0, 3}, /* Czech */
        {GLFW_KEY_MINUS, '=', 0, 3},
        {GLFW_KEY_EQUAL, '-', 0, 1}, /* Turkish */
        {GLFW_KEY_EQUAL, '^', 0, 3}, /* Japanese, whose plus needs Shift */
        {GLFW_KEY_KP_ADD, 0, 0, 3},
        {GLFW_KEY_KP_SUBTRACT, 0, 0, 1},
        {GLFW_KEY_KP_0, 0, 0, 0},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        typist user = at_a_large_window();
        user.explorer.preferences.text_size = 2;
        cg_keyboard_shortcut(&user.explorer, cases[i].code, cases[i].letter,
                             GLFW_MOD_CONTROL | cases[i].modifiers);
        assert_int_equal(user.explorer.preferences.text_size, cases[i].size);
    }
}

TEST(escape_leaves_a_presentation_before_full_screen_and_tab_brings_the_panel_back)
{
    typist user = {.explorer.fullscreen = true};
    tap(&user, GLFW_KEY_F5, 0);
    assert_true(user.explorer.presenting);
    tap(&user, GLFW_KEY_ESCAPE, 0);
    assert_true(!user.explorer.presenting && user.explorer.fullscreen);
    tap(&user, GLFW_KEY_ESCAPE, 0);
    assert_false(user.explorer.fullscreen);
    tap(&user, GLFW_KEY_F5, 0);
    tap(&user, GLFW_KEY_TAB, 0);
    assert_false(user.explorer.presenting || user.explorer.panel_toggled);
}

static void append_page(char *manual, size_t size, const char *path)
{
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    size_t length = strlen(manual);
    assert_true(fread(manual + length, 1, size - length - 1, file) > 0);
    fclose(file);
}

TEST(the_manual_lists_every_key)
{
    char manual[65536] = {0};
    append_page(manual, sizeof manual, CG_SOURCE_DIR "/docs/reference/window.md");
    for (int i = 0; i < cg_key_count; i++) {
        char row[200];
        snprintf(row, sizeof row, "| %s | %s |", cg_keys[i].label, cg_keys[i].help);
        assert_contains(manual, row);
        assert_true((cg_keys[i].action != NULL) != (cg_keys[i].motion != CG_MOTION_NONE));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(plus_and_minus_zoom_one_step_on_any_layout),
        cmocka_unit_test(letters_go_by_what_they_type),
        cmocka_unit_test(a_held_key_acts_once),
        cmocka_unit_test(no_key_sticks),
        cmocka_unit_test(losing_the_focus_lets_go),
        cmocka_unit_test(control_with_plus_minus_or_0_sizes_the_text_on_any_layout),
        cmocka_unit_test(
            escape_leaves_a_presentation_before_full_screen_and_tab_brings_the_panel_back),
        cmocka_unit_test(the_manual_lists_every_key),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
