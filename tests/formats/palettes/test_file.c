/* Palettes from other programs' files. */
#include "base/memory.h"
#include "base/random.h"
#include "formats/palettes/file.h"
#include "kinds/flame/flame.h"
#include "support/games.h"
#include "support/scratch_folder.h"

#include <string.h>

/* Red at 0 and blue at 399; then green at 100 and black at 300, which is written as -100. */
#define GRADIENTS                                                                                  \
    "; a {remark}\n"                                                                               \
    "first {\ngradient:\n title=\"Red } #2\" smooth=no\n"                                          \
    " index=0 color=255 index=399\n color=16711680\nopacity:\n index=7 opacity=255\n}\n"           \
    "second one {\ngradient:\n index=-100 color=0 index=100 color=65280 }\n"

static cg_error error;

static cg_palette_list parsed(const char *text)
{
    cg_palette_list list = {0};
    assert_true(cg_palette_list_parse(&list, text, "folder/given.map", &error));
    return list;
}

static void assert_color(cg_color color, double r, double g, double b)
{
    assert_near(color.r, r, 0.51);
    assert_near(color.g, g, 0.51);
    assert_near(color.b, b, 0.51);
}

TEST(a_gradient_is_blended_round_its_ring)
{
    cg_palette_list list = parsed(GRADIENTS);
    assert_int_equal(list.count, 2);
    assert_null(list.warning);
    assert_string_equal(list.at[0].name, "Red } #2");
    assert_string_equal(list.at[1].name, "second one");
    for (int i = 0; i < 256; i++) {
        assert_color(list.at[0].colors[i], 255 - i, 0, i);
        double away = fabs(remainder(i * 399.0 / 255 - 100, 400));
        assert_color(list.at[1].colors[i], 0, 255 * (1 - away / 200), 0);
    }
    cg_palette_list_free(&list);
}

TEST(a_map_and_flam3s_xml_give_their_colours_as_they_are)
{
    static const char *const texts[] = {
        "3 colours\n  0 0 0 inside {x}\n\n; remark\n255\t128 7\n1,2,3",
        "<?xml version='1.0'?><palettes><palette number=\"0\" name=\"given\"\n"
        "data=\"0000000000ff8007\n00010203\"/></palettes>"};
    for (size_t i = 0; i < CG_COUNT(texts); i++) {
        cg_palette_list list = parsed(texts[i]);
        assert_string_equal(list.at[0].name, "given");
        assert_int_equal(list.at[0].count, 3);
        assert_color(list.at[0].colors[1], 255, 128, 7);
        assert_color(list.at[0].colors[2], 1, 2, 3);
        cg_palette_list_free(&list);
    }
}

TEST(a_fault_is_named_and_spares_the_other_palettes)
{
    static const char *const faults[][2] = {
        {"", "holds no palette"},
        {"0 0 0\n1 2\n3 4 5", "line 2 is not red, green and blue"},
        {"0 0 256", "line 1 is not"},
        {"0.5 0.5 0.5", "line 1 is not"},
        {"a { index=0 color=red }", "left out 'a': color: 'red' is not a whole number"},
        {"a { index=0 index=1 color=2 }", "an index has no color"},
        {"a { index=0 color=1", "no closing brace"},
        {"<palette name='b' data='00ff'/>", "left out 'b': its 4 digits"},
    };
    for (size_t i = 0; i < CG_COUNT(faults); i++) {
        cg_palette_list list = {0};
        assert_false(cg_palette_list_parse(&list, faults[i][0], "given", &error));
        assert_contains(error.message, faults[i][1]);
    }
    cg_palette_list list = parsed("bad { index=0 color=\"x }\n" GRADIENTS);
    assert_int_equal(list.count, 2);
    assert_contains(list.warning, "'bad'");
    cg_palette_list_free(&list);
}

TEST(damaged_text_gives_palettes_or_a_cause)
{
    uint64_t seed = 1;
    for (int round = 0; round < 2000; round++) {
        char text[] = GRADIENTS;
        for (int i = 0; i < 4; i++) {
            text[cg_random_next(&seed) % (sizeof text - 1)] =
                "{}\";=: \n9"[cg_random_next(&seed) % 10];
        }
        cg_palette_list list = {0};
        bool ok = cg_palette_list_parse(&list, text, "given", &error);
        assert_int_equal(ok, list.count > 0);
        assert_true(ok || strncmp(error.message, "given: ", 7) == 0);
        cg_palette_list_free(&list);
    }
}

static void a_scene_takes_one_by_name_or_number_or_from_a_flame(void **fixture)
{
    (void)fixture;
    scratch_write("g.ugr", GRADIENTS);
    scratch_write("f.flame", "<flame><xform weight='1' linear='1'/>"
                             "<palette count='2' format='RGB'>102030405060</palette></flame>");
    assert_true(cg_holds_only_palettes("g.ugr"));
    assert_false(cg_holds_only_palettes("f.flame"));
    cg_scene *flame = scene_of("xform = blur=1; palette = ember");
    assert_true(cg_scene_import_palette(flame, "g.ugr#Second One", &error));
    assert_int_equal(flame->look.palette.stop_count, 0);
    assert_color(cg_flame_of(flame)->colors[0], 0, 127.5, 0);
    assert_true(cg_scene_import_palette(flame, "f.flame", &error));
    assert_false(cg_scene_import_palette(flame, "g.ugr#3", &error));
    assert_contains(error.message, "from #1 to #2");
    assert_int_equal(cg_flame_of(flame)->color_count, 2);
    assert_color(cg_flame_of(flame)->colors[1], 0x40, 0x50, 0x60);

    cg_scene *fern = scene_of("fern");
    assert_true(cg_scene_import_palette(fern, "g.ugr#Red } #2", &error));
    for (int i = 0; i < CG_MAX_STOPS; i++) {
        assert_color(fern->look.palette.stops[i], 255 - 17 * i, 0, 17 * i);
    }
    cg_scene_destroy(fern);
    cg_scene_destroy(flame);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_gradient_is_blended_round_its_ring),
        cmocka_unit_test(a_map_and_flam3s_xml_give_their_colours_as_they_are),
        cmocka_unit_test(a_fault_is_named_and_spares_the_other_palettes),
        cmocka_unit_test(damaged_text_gives_palettes_or_a_cause),
        SCRATCH_TEST(a_scene_takes_one_by_name_or_number_or_from_a_flame),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
