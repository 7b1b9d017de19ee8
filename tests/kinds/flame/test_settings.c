#include "base/memory.h"
#include "formats/collection.h"
#include "formats/scene_file.h"
#include "kinds/flame/attributes.h"
#include "kinds/kinds.h"
#include "support/any_flame.h"
#include "support/check.h"

#define HEAD "format = 2\n[flame]\n"
#define MAP "xform = linear=1\n"

static cg_scene *parse(const char *text)
{
    cg_error error = {0};
    cg_scene *scene = cg_scene_file_parse(text, "a", &error);
    assert_string_equal(error.message, "");
    return scene;
}

TEST(any_flame_is_saved_whole_and_exactly)
{
    for (int i = 0; i < 100; i++) {
        cg_scene *scene = any_flame();
        char *text = cg_scene_file_format(scene);
        assert_memory_equal(text, "format = 2\n", strlen("format = 2\n"));
        cg_scene *read = parse(text);
        assert_true(cg_games_equal(scene, read));
        assert_true(cg_looks_equal(&scene->look, &read->look));
        cg_scene_destroy(read);
        cg_scene_destroy(scene);
        free(text);
    }
}

TEST(every_key_counts_in_a_comparison)
{
    const char *const lines[] = {"xform = linear=2",
                                 "xform = swirl=1",
                                 "xform = pre_linear=1",
                                 "xform = linear=1 weight=2",
                                 "xform = linear=1 color=1",
                                 "xform = linear=1 chaos=2",
                                 "xform = linear=1 opacity=0",
                                 "xform = linear=1 color_speed=0",
                                 "xform = linear=1 coefs=1,0,0,1,0,1",
                                 "xform = linear=1 post=1,0,0,1,0,1",
                                 MAP MAP,
                                 MAP "final = linear=1",
                                 MAP "dialect = fractorium",
                                 MAP "picture-size = 100x1",
                                 MAP "camera = rotate=1",
                                 MAP "camera = span=1",
                                 MAP "camera = center=0,1",
                                 MAP "colors = 0 white",
                                 MAP "palette-mode = linear",
                                 MAP "[look]\npalette = ember",
                                 MAP "brightness = 1",
                                 MAP "gamma-threshold = 1",
                                 MAP "vibrancy = 0",
                                 MAP "highlight-power = 1",
                                 MAP "filter = 1",
                                 MAP "estimator-radius = 1",
                                 MAP "estimator-minimum = 1",
                                 MAP "estimator-curve = 1",
                                 MAP "quality = 2",
                                 MAP "oversample = 2"};
    cg_scene *plain = parse(HEAD MAP);
    for (size_t i = 0; i < CG_COUNT(lines); i++) {
        char *text = cg_format(HEAD "%s\n", lines[i]);
        cg_scene *other = parse(text);
        assert_false(cg_games_equal(plain, other) && cg_looks_equal(&plain->look, &other->look));
        cg_scene_destroy(other);
        free(text);
    }
    cg_scene_destroy(plain);
}

TEST(a_look_above_the_flame_is_kept)
{
    cg_scene *scene = parse("format = 2\n[look]\ngamma = 500\n[flame]\n" MAP);
    assert_near(scene->look.gamma, 500, 0);
    assert_int_equal(scene->look.coloring, CG_COLOR_SUMMED);
    cg_scene_destroy(scene);
}

TEST(a_big_flame_takes_no_formula_effort)
{
    cg_text text = {0};
    cg_text_append(&text, HEAD);
    for (int i = 0; i < CG_FLAME_MAX_MAPS; i++) {
        cg_text_append(&text, "xform = sin=1 chaos=+1e-1");
        for (int k = 1; k < CG_FLAME_MAX_MAPS; k++) {
            cg_text_append(&text, ",+1e-1");
        }
        cg_text_append(&text, "\n");
    }
    cg_scene *scene = parse(text.chars);
    assert_int_equal(cg_flame_of(scene)->map_count, CG_FLAME_MAX_MAPS);
    cg_scene_destroy(scene);
    free(text.chars);
}

TEST(mistakes_get_their_cause)
{
    const char *const cases[][2] = {
        {HEAD "quality = 2\n", "no xform"},
        {HEAD "xform = linear\n", "a:3: xform: 'linear' is not NAME=VALUE"},
        {HEAD "xform = julian=1 julian_powr=2\n", "julian_powr"},
        {HEAD "xform = linear=1/2\n", "'1/2' is not a number"},
        {HEAD MAP "camera = zoom=2\n", "'zoom' is not center"},
        {HEAD MAP "picture-size = 0x5\n", "WIDTHxHEIGHT"},
        {HEAD MAP "colors = 0 white\ncolors = 2 black\n", "next index, which is 1"},
        {HEAD MAP "colors = white\n", "an index and then colours"},
        {HEAD MAP "dialect = other\n", "neither"},
        {HEAD MAP "[look]\ncoloring = map\n", "add up colours"},
        {HEAD MAP "[game]\npolygon = 3\n", "not for flame ones"},
    };
    cg_error error = {0};
    for (size_t i = 0; i < CG_COUNT(cases); i++) {
        assert_null(cg_scene_file_parse(cases[i][0], "a", &error));
        assert_contains(error.message, cases[i][1]);
    }
    cg_scene *scene = parse(HEAD MAP);
    cg_flame_of(scene)->maps[0].post.e = NAN;
    assert_false(cg_scene_check(scene, &error));
    assert_contains(error.message, "xform 1: a coefficient is not a number");
    cg_scene_destroy(scene);
}

TEST(only_a_blank_scene_becomes_a_flame)
{
    cg_error error = {0};
    cg_scene *blank = cg_scene_create_blank();
    cg_scene *game = parse("format = 1\n[game]\npolygon = 3\n");
    assert_true(cg_scene_set(blank, "xform", "linear=1", &error));
    assert_ptr_equal(blank->kind, &cg_flame_kind);
    assert_false(cg_scene_set(game, "xform", "linear=1", &error));
    assert_contains(error.message, "is for flame scenes");
    cg_scene_destroy(blank);
    cg_scene_destroy(game);
}

static cg_scene *load(const char *path)
{
    cg_error error = {0};
    cg_collection *collection = cg_collection_open(path, NULL, &error);
    assert_string_equal(error.message, "");
    cg_scene *scene = cg_collection_load(collection, 0, &error);
    cg_collection_destroy(collection);
    return scene;
}

/* Users have such files, so the samples never change. */
TEST(the_frozen_samples_of_format_2_keep_their_meaning)
{
    cg_scene *scene = load(CG_SOURCE_DIR "/tests/data/version-2.chaosgame");
    cg_scene *picture = load(CG_SOURCE_DIR "/tests/data/version-2.png");
    const cg_flame *flame = cg_flame_of(scene);
    assert_int_equal(flame->map_count, 2);
    assert_near(flame->maps[0].affine.b, -0.2, 0);
    assert_near(flame->maps[0].xaos[1], 2, 0);
    assert_string_equal(flame->maps[1].terms[0].variation->name, "julian");
    assert_int_equal(flame->final.terms[1].stage, CG_TERM_POST);
    assert_int_equal(flame->color_count, 9);
    assert_int_equal(flame->height, 48);
    assert_near(flame->center.y, -0.2, 0);
    assert_near(scene->look.flame.estimator_minimum, 1, 0);
    assert_true(cg_games_equal(scene, picture));
    assert_true(cg_looks_equal(&scene->look, &picture->look));
    assert_true(cg_view_equal(&scene->view, &picture->view));
    cg_scene_destroy(scene);
    cg_scene_destroy(picture);
}

TEST(the_frozen_sample_of_extras_keeps_its_meaning)
{
    cg_scene *scene = load(CG_SOURCE_DIR "/tests/data/version-2-extras.chaosgame");
    const cg_flame *flame = cg_flame_of(scene);
    assert_string_equal(flame->extras,
                        "<flame nick=\"Zo&#235;\"><edit action=\"a = b; #1\"/></flame>");
    assert_string_equal(flame->maps[0].extras, "<xform name=\"left leaf\"/>");
    assert_string_equal(flame->maps[1].extras, "");
    assert_string_equal(flame->final.extras, "<xform><motion motion_frequency=\"1\"/></xform>");
    assert_near(flame->maps[0].terms[0].weight, 0.5, 0);
    cg_scene_destroy(scene);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_flame_is_saved_whole_and_exactly),
        cmocka_unit_test(every_key_counts_in_a_comparison),
        cmocka_unit_test(a_look_above_the_flame_is_kept),
        cmocka_unit_test(a_big_flame_takes_no_formula_effort),
        cmocka_unit_test(mistakes_get_their_cause),
        cmocka_unit_test(only_a_blank_scene_becomes_a_flame),
        cmocka_unit_test(the_frozen_samples_of_format_2_keep_their_meaning),
        cmocka_unit_test(the_frozen_sample_of_extras_keeps_its_meaning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
