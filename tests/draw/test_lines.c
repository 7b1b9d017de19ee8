#include "base/memory.h"
#include "base/random.h"
#include "base/utf8.h"
#include "draw/glyph.h"
#include "draw/lines.h"
#include "support/check.h"

static const double height = 16;

static double width_of(const char *text)
{
    double width = 0;
    while (*text && *text != '\n') {
        width += cg_glyph_advance(cg_utf8_next(&text), height);
    }
    return width;
}

/* The lines are a little wider than `room`, or endless if that is NULL. */
static void expect_lines(const char *text, const char *room, const char *expected)
{
    char *lines = cg_lines_arrange(text, height, room ? width_of(room) + 0.5 : 0);
    assert_string_equal(lines, expected);
    free(lines);
}

TEST(words_break_at_spaces_and_ideographs_anywhere_but_at_punctuation)
{
    expect_lines("один два  три\n\nx", "один два т", "один два\nтри\n\nx");
    expect_lines("一二三四五六七", "一二三", "一二三\n四五六\n七");
    expect_lines("a 一二三四", "一二三", "a 一二\n三四");
    expect_lines("一二三。四", "一二三", "一二\n三。四");
    expect_lines("一二「三」", "一二三", "一二\n「三」");
    expect_lines("/дом/дом", "/дом/до", "/дом/\nдом");
}

TEST(a_word_that_is_too_long_breaks_but_keeps_its_accents)
{
    expect_lines("e\u0301e\u0301e\u0301", "ee", "e\u0301e\u0301\ne\u0301");
    expect_lines("Ж蕨", "", "Ж\n蕨");
    expect_lines("", "", "");
}

TEST(stray_bytes_are_marked_and_a_name_cannot_turn_the_text)
{
    expect_lines("caf\xE9.ifs", NULL, "caf\uFFFD.ifs");
    cg_text turned = {0};
    cg_utf8_append(&turned, 0x202E);
    cg_text_append(&turned, "gnp.ifs");
    expect_lines(turned.chars, NULL, "gnp.ifs");
    free(turned.chars);
}

TEST(hebrew_and_arabic_run_from_the_right)
{
#ifdef CG_HAS_FRIBIDI
    expect_lines("a \u05D0\u05D1.ifs", NULL, "a \u05D1\u05D0.ifs");
    expect_lines("\u05D0\u05D1 \u05D2\u05D3", "\u05D0\u05D1 ", "\u05D1\u05D0\n\u05D3\u05D2");
    /* Three letters beh take their final, medial and initial forms. */
    expect_lines("\u0628\u0628\u0628", NULL, "\uFE90\uFE92\uFE91");
#else
    expect_lines("a \u05D0\u05D1.ifs", NULL, "a \u05D0\u05D1.ifs");
#endif
}

static void remove_gaps(char *text)
{
    char *out = text;
    for (; *text; text++) {
        if (*text != ' ' && *text != '\n') {
            *out++ = *text;
        }
    }
    *out = '\0';
}

TEST(every_line_fits_and_no_character_is_lost)
{
    const char *const pieces[] = {"a", "W", " ", "Ж", "蕨", "。", "「", "한", "🌿", "/", "\u0301"};
    uint64_t random = 1;
    for (int trial = 0; trial < 300; trial++) {
        cg_text text = {0};
        for (int i = 0; i < 40; i++) {
            size_t count = CG_COUNT(pieces);
            cg_text_append(&text, "%s", pieces[(size_t)((double)count * cg_random_unit(&random))]);
        }
        cg_text_append(&text, "x");
        double wrap = height * (2 + 8 * cg_random_unit(&random));
        char *lines = cg_lines_arrange(text.chars, height, wrap);
        for (const char *line = lines; line; line = strchr(line, '\n')) {
            line += *line == '\n';
            /* A space that carries an accent may overhang. */
            assert_true(width_of(line) <= wrap || strstr(line, " \u0301"));
        }
        remove_gaps(lines);
        remove_gaps(text.chars);
        assert_string_equal(lines, text.chars);
        free(lines);
        free(text.chars);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(words_break_at_spaces_and_ideographs_anywhere_but_at_punctuation),
        cmocka_unit_test(a_word_that_is_too_long_breaks_but_keeps_its_accents),
        cmocka_unit_test(stray_bytes_are_marked_and_a_name_cannot_turn_the_text),
        cmocka_unit_test(hebrew_and_arabic_run_from_the_right),
        cmocka_unit_test(every_line_fits_and_no_character_is_lost),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
