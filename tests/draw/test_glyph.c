/* These need a font for Chinese, Japanese and Korean among the system's. */
#include "base/embedded.h"
#include "base/memory.h"
#include "base/random.h"
#include "base/utf8.h"
#include "draw/font_set.h"
#include "platform/file.h"
#include "support/check.h"
#include "support/scratch_folder.h"

#include <unistd.h>

extern const cg_embedded_file cg_font_files[];

enum {
    ONE = 0x4E00,            /* the ideograph is one level stroke */
    NO_CHARACTER = 0x10FFFE, /* Unicode promises never to assign it */
    HERB = 0x1F33F
};

static const cg_glyph_style plain = {.height = 40, .stretch = 1};

static double take_ink(cg_glyph glyph)
{
    double ink = 0;
    for (int i = 0; i < glyph.width * glyph.height; i++) {
        ink += glyph.rgba[4 * i + 3] / 255.0;
    }
    free(glyph.rgba);
    return ink;
}

static bool look_alike(uint32_t first, uint32_t second)
{
    cg_glyph a = cg_glyph_draw(first, plain);
    cg_glyph b = cg_glyph_draw(second, plain);
    assert_true(a.rgba && b.rgba);
    bool same = a.width == b.width && a.height == b.height &&
                memcmp(a.rgba, b.rgba, (size_t)4 * a.width * a.height) == 0;
    free(a.rgba);
    free(b.rgba);
    return same;
}

TEST(each_script_has_glyphs_of_its_own)
{
    for (const char *at = "ЖѣφἀỉŁ∮♞蕨シだ한שس"; *at;) {
        uint32_t code = cg_utf8_next(&at);
        assert_false(look_alike(code, NO_CHARACTER));
        assert_false(look_alike(code, '?'));
        assert_false(look_alike(code, CG_REPLACEMENT_MARK));
    }
}

TEST(an_ideograph_has_its_shape_and_the_size_of_the_letters)
{
    double em = cg_glyph_advance(ONE, plain.height);
    assert_between(em, 0.8 * plain.height, plain.height);
    cg_glyph stroke = cg_glyph_draw(ONE, plain);
    assert_between(stroke.width, 0.8 * em, em + 2);
    assert_true(stroke.height < em / 4);
    assert_between(stroke.top, -0.6 * em, -0.25 * em);
    double ink = take_ink(stroke);
    assert_near(take_ink(cg_glyph_draw(ONE, (cg_glyph_style){40, 2, 0.3, 0.6})), 2 * ink, ink / 20);
}

TEST(what_no_font_has_is_a_box_and_what_is_not_text_is_a_mark)
{
    cg_glyph box = cg_glyph_draw(NO_CHARACTER, plain);
    assert_int_equal(box.rgba[3], 255);
    assert_int_equal(box.rgba[4 * (box.height / 2 * box.width + box.width / 2) + 3], 0);
    assert_true(box.left + box.width <= cg_glyph_advance(NO_CHARACTER, plain.height));
    free(box.rgba);
    assert_true(look_alike(CG_STRAY_BYTE + 0xE9, CG_REPLACEMENT_MARK));
    assert_true(look_alike(1, CG_REPLACEMENT_MARK));
    assert_false(look_alike(CG_REPLACEMENT_MARK, '?'));
    assert_near(cg_glyph_advance(0xFE0F, 40) + take_ink(cg_glyph_draw(0xFE0F, plain)), 0, 0);
}

TEST(a_herb_from_a_colour_font_is_green)
{
    cg_font_list files = {0};
    cg_font_list_add(&files, "/usr/share/fonts/truetype/noto/NotoColorEmoji.ttf", 0);
    if (!cg_file_at(files.at[0].path).exists) { /* it is where Debian has it */
        cg_font_list_free(&files);
        skip();
    }
    cg_font_set *set = cg_font_set_create(files);
    cg_glyph herb;
    assert_true(cg_font_set_draw(set, HERB, 20, plain, &herb) && herb.is_colored);
    assert_between(herb.height, 18, 26);
    double sums[3] = {0};
    for (int i = 0; i < 3 * herb.width * herb.height; i++) {
        const uint8_t *pixel = herb.rgba + (size_t)i / 3 * 4;
        sums[i % 3] += pixel[i % 3] * pixel[3];
    }
    assert_true(sums[1] > sums[0] && sums[0] > sums[2]); /* a yellowish green */
    free(herb.rgba);
    cg_font_set_destroy(set);
}

static void write_font(const char *path, const void *bytes, size_t size)
{
    FILE *file = cg_file_open(path, 'w');
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    fclose(file);
}

static cg_font_set *fonts_here(void)
{
    cg_font_list files = {0};
    cg_font_list_add(&files, "missing.ttf", 0);
    cg_font_list_add_folder(&files, ".");
    return cg_font_set_create(files);
}

TEST(a_folder_is_searched_past_files_that_are_no_fonts)
{
    scratch_write("a.ttf", "");
    scratch_write("b.otf", "OTTO and then nothing of use");
    write_font("c.ttc", cg_font_files->text, 300);
    assert_true(cg_folder_make("d"));
    assert_int_equal(symlink("..", "d/up"), 0);
    write_font("d/шрифт.TTF", cg_font_files->text, cg_font_files->size);
    cg_font_set *set = fonts_here();
    double ems = 0;
    cg_glyph glyph;
    assert_false(cg_font_set_advance(set, NO_CHARACTER, &ems));
    assert_false(cg_font_set_advance(set, CG_STRAY_BYTE + 0xFF, &ems));
    assert_true(cg_font_set_advance(set, 'H', &ems));
    /* The same file, read by another library. */
    assert_true(cg_font_set_draw(set, 'H', cg_glyph_advance('H', 40) / ems, plain, &glyph));
    double ink = take_ink(cg_glyph_draw('H', plain));
    assert_near(take_ink(glyph), ink, ink / 50);

    assert_int_equal(truncate("d/шрифт.TTF", 0), 0);
    assert_false(cg_font_set_draw(set, 0x416, 30, plain, &glyph));
    cg_font_set_destroy(set);
}

TEST(a_damaged_font_gives_a_glyph_of_bounded_size_or_none)
{
    uint64_t random = 1;
    size_t size = cg_font_files->size;
    int drawn = 0;
    for (int trial = 0; trial < 60; trial++) {
        uint8_t *bytes = cg_copy(cg_font_files->text, size, 1);
        double reach = trial % 2 ? (double)size : 600; /* the list of tables is at the start */
        for (int i = 0; i < (trial % 2 ? 50 * trial : 4); i++) {
            bytes[(size_t)(reach * cg_random_unit(&random))] =
                (uint8_t)(256 * cg_random_unit(&random));
        }
        write_font("damaged.otf", bytes, trial % 5 ? size : size * trial / 60);
        free(bytes);
        cg_font_set *set = fonts_here();
        for (uint32_t code = '!'; code < 0x250; code += 3) {
            cg_glyph glyph;
            if (cg_font_set_draw(set, code, 10, plain, &glyph)) {
                assert_true(glyph.width <= 125 && glyph.height <= 125);
                drawn += take_ink(glyph) > 0;
            }
        }
        cg_font_set_destroy(set);
    }
    assert_true(drawn > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_script_has_glyphs_of_its_own),
        cmocka_unit_test(an_ideograph_has_its_shape_and_the_size_of_the_letters),
        cmocka_unit_test(what_no_font_has_is_a_box_and_what_is_not_text_is_a_mark),
        cmocka_unit_test(a_herb_from_a_colour_font_is_green),
        SCRATCH_TEST(a_folder_is_searched_past_files_that_are_no_fonts),
        SCRATCH_TEST(a_damaged_font_gives_a_glyph_of_bounded_size_or_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
