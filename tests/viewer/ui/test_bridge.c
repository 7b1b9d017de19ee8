/* The bridge to Dear ImGui, in a window of the test's own. It needs a font for Chinese. */
#include "base/memory.h"
#include "base/utf8.h"
#include "support/check.h"
#include "viewer/desktop.h"
#include "viewer/ui/input.h"
#include "viewer/ui/widgets.h"
#include "viewer/window/window.h"

enum {
    WIDTH = 600,
    HEIGHT = 360
};

static cg_window window;
static cg_ui *ui;
static uint8_t screen[HEIGHT][WIDTH]; /* its green, from the bottom up */

static int open_window(void **fixture)
{
    cg_error error;
    if (desktop_set_up(fixture) != 0 || !cg_window_open(&window, WIDTH, HEIGHT, false, &error)) {
        return 1;
    }
    /* Unlike the window's, these pixels are there at once. */
    GLuint frame = 0;
    GLuint pixels = 0;
    glGenRenderbuffers(1, &pixels);
    glBindRenderbuffer(GL_RENDERBUFFER, pixels);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, WIDTH, HEIGHT);
    glGenFramebuffers(1, &frame);
    glBindFramebuffer(GL_FRAMEBUFFER, frame);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, pixels);
    return 0;
}

static int close_window(void **fixture)
{
    cg_window_close(&window);
    return desktop_tear_down(fixture);
}

static int create_ui(void **fixture __attribute__((unused)))
{
    cg_error error;
    ui = cg_ui_create(&error);
    return ui == NULL;
}

static int destroy_ui(void **fixture __attribute__((unused)))
{
    cg_ui_destroy(ui);
    return 0;
}

static void begin(float scale)
{
    glClearColor(0, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    cg_ui_begin(ui, WIDTH, HEIGHT, scale);
}

static void end(void)
{
    cg_ui_end();
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_GREEN, GL_UNSIGNED_BYTE, screen);
}

/* How many bright runs a column of pixels crosses. */
static int strokes_at(float column)
{
    int strokes = 0;
    for (int row = 1; row < HEIGHT; row++) {
        strokes += screen[row][(int)column] > 70 && screen[row - 1][(int)column] <= 70;
    }
    return strokes;
}

/* The ideographs for one, two and three have as many level strokes. */
static void expect_numerals(cg_font font, float scale)
{
    begin(scale);
    cg_ui_text(ui, font, (cg_ui_point){0, 10}, 0xFFFFFFFF, "一二三", 0);
    float em = cg_ui_measure(ui, font, "一", 0).x * scale;
    end();
    for (int i = 0; i < 3; i++) {
        assert_int_equal(strokes_at(((float)i + 0.5F) * em), i + 1);
    }
}

TEST(a_glyph_is_there_in_its_first_frame_in_every_font_as_the_scale_changes)
{
    const float scales[] = {1, 2, 1.25F, 4, 1};
    for (size_t i = 0; i < CG_COUNT(scales); i++) {
        for (cg_font font = 0; font < CG_FONT_COUNT; font++) {
            expect_numerals(font, scales[i]);
        }
    }
}

TEST(there_is_room_for_new_glyphs_however_many_came_before)
{
    for (uint32_t first = 0x5000; first < 0x6800; first += 0x200) {
        cg_text page = {0};
        for (uint32_t code = first; code < first + 0x200; code++) {
            cg_utf8_append(&page, code);
        }
        begin(1);
        cg_ui_measure(ui, CG_FONT_LARGE, page.chars, 0);
        end();
        free(page.chars);
    }
    expect_numerals(CG_FONT_LARGE, 1);
}

static void begin_card(float scale)
{
    begin(scale);
    cg_ui_begin_card(ui, "card", (cg_ui_box){0, 0, 124, 170}, 0); /* 100 points wide inside */
}

static void end_card(void)
{
    cg_ui_end_card(ui);
    end();
}

TEST(a_paragraph_with_no_spaces_wraps)
{
    for (int scale = 1; scale <= 2; scale++) {
        for (int frame = 0; frame < 2; frame++) {
            begin_card((float)scale);
            float em = cg_ui_measure(ui, CG_FONT_BODY, "一", 0).x;
            cg_text text = {0};
            for (int i = 0; i < 3 * (int)(100 / em) + 1; i++) {
                cg_text_append(&text, "二");
            }
            cg_ui_paragraph(ui, CG_FONT_BODY, CG_UI_BRIGHT, text.chars);
            assert_near(cg_ui_measure(ui, CG_FONT_BODY, text.chars, 100).y, 4 * 16, 0.01);
            end_card();
            free(text.chars);
            if (frame == 1) {
                assert_int_equal(strokes_at((12 + em / 2) * (float)scale), 4 * 2);
                assert_int_equal(strokes_at((12 + 3 * em / 2) * (float)scale), 3 * 2);
            }
        }
    }
}

static void show_field(char *text, size_t size, bool takes_focus)
{
    for (int frame = 0; frame < 3; frame++) {
        begin_card(1);
        if (takes_focus && frame == 0) {
            cg_ui_focus_next(ui);
        }
        cg_ui_text_input(ui, "##name", NULL, text, size);
        end_card();
    }
}

TEST(editing_keeps_emoji_and_stray_bytes_and_cuts_no_character)
{
    char text[20] = "🌿\xE9㐀";
    show_field(text, sizeof text, true);
    cg_ui_feed_key(GLFW_KEY_END);
    show_field(text, sizeof text, false);
    cg_ui_feed_character(0x20BB7);
    show_field(text, sizeof text, false);
    assert_string_equal(text, "🌿\xE9㐀𠮷");
    cg_ui_feed_key(GLFW_KEY_BACKSPACE);
    show_field(text, sizeof text, false);
    assert_string_equal(text, "🌿\xE9㐀");
    for (int i = 0; i < 3; i++) {
        cg_ui_feed_character(0x1F600);
        show_field(text, sizeof text, false);
    }
    assert_string_equal(text, "🌿\xE9㐀😀😀"); /* 16 bytes; a third would leave none for the end */
}

static bool shows_tooltip(float x, float scale)
{
    for (int frame = 0; frame < 3; frame++) {
        cg_ui_feed_pointer(ui, &(cg_ui_point){x, 20});
        begin_card(scale);
        cg_ui_button(ui, "Button", CG_BUTTON_FILL);
        cg_ui_tooltip(ui,
                      "三三三三三三三三三三三三三三三三三三三三三三三三三三三三三三三三三三三三三");
        end_card();
    }
    bool shown = false;
    for (int row = 0; row < HEIGHT; row++) {
        shown |= screen[row][(int)(140 * scale)] > 0;
        assert_true(screen[row][WIDTH - 1] < 70); /* no text runs off the window */
    }
    return shown;
}

TEST(a_hushed_tooltip_waits_for_the_pointer_to_move)
{
    assert_true(shows_tooltip(50, 1));
    cg_ui_hush_tooltips(ui);
    assert_false(shows_tooltip(50, 1));
    assert_true(shows_tooltip(53, 1));
    assert_true(shows_tooltip(50, 1));
    assert_true(shows_tooltip(50, 2));
}

static void note_row(void *last, int row)
{
    *(int *)last = row;
    cg_ui_button(ui, "Row", 0);
}

TEST(a_list_scrolls_to_its_end_at_twice_the_size)
{
    int last = 0;
    for (int frame = 0; frame < 40; frame++) {
        cg_ui_feed_pointer(ui, &(cg_ui_point){50, 50});
        cg_ui_feed_wheel(frame < 3 ? 0 : -1);
        begin_card(2);
        cg_ui_begin_list(ui, "list", 0);
        cg_ui_rows(ui, 30, CG_UI_ROW + CG_UI_GAP, note_row, &last);
        cg_ui_end_scroll(ui);
        end_card();
        if (frame == 2) {
            assert_int_equal(last, 4); /* 146 points hold four rows of 32 and a part of a fifth */
        }
    }
    assert_int_equal(last, 29);
}

#define UI_TEST(name) cmocka_unit_test_setup_teardown(name, create_ui, destroy_ui)

int main(void)
{
    const struct CMUnitTest tests[] = {
        UI_TEST(a_glyph_is_there_in_its_first_frame_in_every_font_as_the_scale_changes),
        UI_TEST(there_is_room_for_new_glyphs_however_many_came_before),
        UI_TEST(a_paragraph_with_no_spaces_wraps),
        UI_TEST(editing_keeps_emoji_and_stray_bytes_and_cuts_no_character),
        UI_TEST(a_hushed_tooltip_waits_for_the_pointer_to_move),
        UI_TEST(a_list_scrolls_to_its_end_at_twice_the_size),
    };
    return cmocka_run_group_tests(tests, open_window, close_window);
}
