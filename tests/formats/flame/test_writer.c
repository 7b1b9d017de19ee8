#include "base/memory.h"
#include "formats/flame/adapt.h"
#include "formats/flame/file.h"
#include "formats/flame/writer.h"
#include "formats/scene_file.h"
#include "support/any_flame.h"
#include "support/games.h"

#include <float.h>

#define MAP "<xform weight='1' linear='0.5'/>"

static char warning[1000], note[1000];

static cg_scene *read_flame(const char *text)
{
    cg_error error = {0};
    cg_flame_file *file = cg_flame_file_parse(text, "a.flame", &error);
    assert_non_null(file);
    cg_scene *scene = cg_flame_file_load(file, 0, &error);
    assert_string_equal(error.message, "");
    snprintf(warning, sizeof warning, "%s", file->entries->warning ? file->entries->warning : "");
    cg_flame_file_destroy(file);
    return scene;
}

static char *write_flame(const cg_scene *scene)
{
    cg_error error = {0};
    cg_text notes = {0};
    char *text = cg_flame_format(scene, 0, 0, &notes, &error);
    assert_string_equal(error.message, "");
    snprintf(note, sizeof note, "%s", notes.chars ? notes.chars : "");
    free(notes.chars);
    return text;
}

/* Each of these takes over the scene. */
static cg_scene *through_flame_file(cg_scene *scene)
{
    char *text = write_flame(scene);
    cg_scene_destroy(scene);
    scene = read_flame(text);
    free(text);
    return scene;
}

static cg_scene *through_clone_and_scene_file(cg_scene *scene)
{
    cg_error error = {0};
    cg_scene *clone = cg_scene_clone(scene);
    cg_scene_destroy(scene);
    char *text = cg_scene_file_format(clone);
    cg_scene_destroy(clone);
    scene = cg_scene_file_parse(text, "a", &error);
    assert_string_equal(error.message, "");
    free(text);
    return scene;
}

TEST(any_flame_comes_back_equal_unless_a_note_says_why_not)
{
    int whole = 0;
    for (int i = 0; i < 40; i++) {
        cg_scene *scene = any_flame();
        cg_flame *flame = cg_flame_of(scene);
        flame->color_count = CG_FLAM3_COLORS;
        scene->look.palette = (cg_palette){0};
        scene->look.flame.estimator_minimum = scene->look.flame.estimator_radius / 2;
        cg_scene *read = through_flame_file(cg_scene_clone(scene));
        /* The file has the scale, and not every double is a quotient of the height. */
        assert_near(cg_flame_of(read)->span / flame->span, 1, 2 * DBL_EPSILON);
        flame->span = cg_flame_of(read)->span;
        bool is_changed = strstr(note, "are joined") || strstr(note, "are restated");
        assert_int_equal(cg_games_equal(scene, read), !is_changed);
        assert_true(cg_looks_equal(&scene->look, &read->look));
        whole += !is_changed;
        cg_scene_destroy(scene);
        cg_scene_destroy(read);
    }
    assert_true(whole >= 30);
}

TEST(extras_follow_their_flame_and_their_maps)
{
    cg_scene *scene = through_clone_and_scene_file(read_flame(
        "<flame name='a &amp; b' nick='Zo\xC3\xAB \xF0\x9F\x94\xA5' url='x?a=1&amp;b=&quot;2' "
        "zoom='1' "
        "angle='2' curves='0 0 1' notes='two&#10;lines' version='Apophysis 7x'>\n"
        "<xform weight='1' name='first' linear='1' flatten='1'/>\n"
        "<xform weight='2' name='second' julian='1' julian_z='3'/>\n"
        "<xform weight='3' name='third' waves2='1' waves2_freqz='4'><motion linear='1'/></xform>\n"
        "<finalxform name='last' linear='1'/>\n"
        "<edit a='1'>\n <edit b='2'/>\n <comm>x &lt; y</comm></edit></flame>"));
    cg_flame *flame = cg_flame_of(scene);
    flame->maps[0] = flame->maps[2];
    flame->map_count = 2;
    flame->maps[1].terms[0].variation = cg_variation_find("swirl");

    char *text = write_flame(scene);
    assert_contains(text, "name=\"a &amp; b\" version=\"Apophysis 7x\"");
    assert_contains(text, "nick=\"Zo&#235; &#128293;\" url=\"x?a=1&amp;b=&quot;2\" "
                          "curves=\"0 0 1\" notes=\"two&#10;lines\">");
    assert_contains(text, "<edit a=\"1\"><edit b=\"2\"/><comm>x &lt; y</comm></edit>\n</flame>");
    cg_scene *read = read_flame(text);
    assert_string_equal(read->about, "By Zo\xC3\xAB \xF0\x9F\x94\xA5");
    assert_string_equal(cg_flame_of(read)->maps[0].extras,
                        "<xform name=\"third\" waves2_freqz=\"4\"><motion linear=\"1\"/></xform>");
    assert_string_equal(cg_flame_of(read)->maps[1].extras, "<xform name=\"second\"/>");
    assert_string_equal(cg_flame_of(read)->final.extras, "<xform name=\"last\"/>");
    assert_near(cg_flame_of(read)->span, 1, 0);
    free(text);
    cg_scene_destroy(read);
    cg_scene_destroy(scene);
}

TEST(extras_past_a_limit_get_a_warning_and_the_author_stays)
{
    char *text = cg_format("<flame nick='me'><xform weight='1' linear='1' name='%*s'/>"
                           "<edit a='%*s'/></flame>",
                           CG_FLAME_MAX_MAP_EXTRAS, "", CG_FLAME_MAX_EXTRAS, "");
    cg_scene *scene = through_clone_and_scene_file(read_flame(text));
    assert_contains(warning, "attributes of <xform> are over 2047 bytes");
    assert_contains(warning, "elements in <flame> are over 524288 bytes");
    assert_string_equal(cg_flame_of(scene)->extras, "<flame nick=\"me\"/>");
    cg_scene_destroy(scene);
    free(text);

    cg_error error;
    text =
        cg_format("format = 2\n[flame]\nxform = linear=1 <xform%*s/>", CG_FLAME_MAX_MAP_EXTRAS, "");
    assert_null(cg_scene_file_parse(text, "a", &error));
    assert_contains(error.message, "longer than 2047 bytes");
    free(text);
}

TEST(extras_that_would_spoil_the_flame_are_left_out)
{
    static const char *const cases[][3] = {
        {"<flame nick='me' cam_dof='1'/>", "cam_dof is left out", "nick"},
        {"<flame nick='me' passes='many'/>", "passes is left out", "nick"},
        {"<flame nick=me>", "not XML", "bubble"},
        {"<flame>" MAP "</flame>", "extras are left out", "bubble"}};
    for (size_t i = 0; i < CG_COUNT(cases); i++) {
        cg_scene *scene = scene_of("xform = bubble=1");
        cg_flame_of(scene)->extras = cg_copy_text(cases[i][0]);
        char *text = write_flame(scene);
        assert_contains(note, cases[i][1]);
        assert_contains(text, cases[i][2]);
        cg_scene *read = read_flame(text);
        assert_true(cg_games_equal(scene, read));
        cg_scene_destroy(read);
        cg_scene_destroy(scene);
        free(text);
    }
}

TEST(the_view_and_the_exposure_become_the_flames_own)
{
    cg_scene *scene = through_flame_file(
        scene_of("xform = linear=0.5; camera = center=1,2 span=4 rotate=90; center = 4,-2; "
                 "span = 8; brightness = 3; exposure = 2"));
    /* A quarter turn brings what lay at y = -3 to the right of the centre. */
    assert_near(cg_flame_of(scene)->center.x, 1, 1e-15);
    assert_near(cg_flame_of(scene)->center.y, -1, 1e-15);
    assert_near(cg_flame_of(scene)->span, 8, 0);
    assert_near(scene->look.flame.brightness, 12, 0);
    cg_scene_destroy(scene);
}

TEST(any_number_of_colours_becomes_256)
{
    cg_scene *scene = scene_of("xform = linear=0.5");
    cg_flame_of(scene)->color_count = 1024;
    for (int i = 0; i < 1024; i++) {
        cg_flame_of(scene)->colors[i].r = (uint8_t)(255 - i / 4);
    }
    scene = through_flame_file(scene);
    assert_contains(note, "its 1024 colours become the 256");
    assert_int_equal(cg_flame_of(scene)->color_count, 256);
    for (int i = 0; i < 256; i++) {
        assert_int_equal(cg_flame_of(scene)->colors[i].r, 255 - i);
    }
    cg_scene_destroy(scene);
}

TEST(what_flam3_lacks_is_named_and_fractoriums_flame_then_stays_its_own)
{
    cg_scene *scene = through_flame_file(scene_of(
        "dialect = fractorium; xform = opacity=0.5 pre_blur=1 post_curl=1 hexes=1 disc=1 disc=2"));
    assert_contains(note, "it lacks post_curl, hexes, a second disc");
    assert_int_equal(cg_flame_of(scene)->dialect, CG_DIALECT_FRACTORIUM);
    assert_near(cg_flame_of(scene)->maps[0].opacity, 0.5, 0);
    assert_int_equal(cg_flame_of(scene)->maps[0].term_count, 5);
    cg_scene_destroy(scene);

    cg_error error;
    cg_text notes = {0};
    scene = scene_of("xform = ex=1 ex=2 ex=3 ex=4 ex=5");
    assert_null(cg_flame_format(scene, 0, 0, &notes, &error));
    assert_contains(error.message, "more often than XML can say");
    free(notes.chars);
    cg_scene_destroy(scene);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_flame_comes_back_equal_unless_a_note_says_why_not),
        cmocka_unit_test(extras_follow_their_flame_and_their_maps),
        cmocka_unit_test(extras_past_a_limit_get_a_warning_and_the_author_stays),
        cmocka_unit_test(extras_that_would_spoil_the_flame_are_left_out),
        cmocka_unit_test(the_view_and_the_exposure_become_the_flames_own),
        cmocka_unit_test(any_number_of_colours_becomes_256),
        cmocka_unit_test(what_flam3_lacks_is_named_and_fractoriums_flame_then_stays_its_own),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
