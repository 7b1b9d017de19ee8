/* Invented flames, measured on pictures from the renderer and not by their own judge. */
#include "base/memory.h"
#include "formats/scene_file.h"
#include "kinds/flame/engines/walker.h"
#include "kinds/flame/invent/changes.h"
#include "kinds/flame/invent/families.h"
#include "kinds/flame/invent/mutate.h"
#include "kinds/flame/invent/recipe.h"
#include "kinds/flame/invent/surprise.h"
#include "kinds/flame/invent/traits.h"
#include "support/games.h"
#include "tone/tone.h"

enum {
    SIDE = 32,
    PIXELS = SIDE * SIDE,
    WALKERS = 8,
    STEPS = 2000
};

typedef struct {
    double levels[PIXELS]; /* of the brightest channel, from 0 to 1 */
    double in_view;        /* the share of the points */
} picture;

/* With the real camera and tone, but a few walkers: an engine's would take long to settle. */
static picture picture_of(const cg_scene *scene)
{
    cg_error error;
    cg_system *system = cg_system_create(scene, &error);
    assert_non_null(system);
    cg_plan_request request = request_of(cg_system_view(system, scene, 1), SIDE, SIDE);
    request.sampling = CG_SAMPLING_PLAIN;
    cg_plan *plan = plan_of(system, &request);
    const cg_flame_view *view = plan->detail;
    picture made = {0};
    float density[PIXELS][4] = {0};
    for (uint32_t number = 0; number < WALKERS; number++) {
        cg_flame_walker walker = {.number = number};
        cg_flame_walker_start(&walker, view->walk, 5, 0);
        for (uint32_t step = 0; step < STEPS; step++) {
            cg_flame_hit hit;
            if (cg_flame_walker_plot(&walker, view, (cg_flame_keys){.walkers = step}, &hit)) {
                const float added[4] = {1, hit.color.r, hit.color.g, hit.color.b};
                for (int i = 0; i < 4; i++) {
                    density[hit.pixel][i] += added[i];
                }
                made.in_view += 1.0 / (WALKERS * STEPS);
            }
        }
    }
    cg_tone tone = {.look = scene->look,
                    .threads = 1,
                    .points = (uint64_t)WALKERS * STEPS,
                    .metering = cg_meter(plan)};
    tone.look.flame.estimator_radius = 0;
    uint8_t rgb[PIXELS][3];
    cg_tone_map(&tone, (const float *)density, SIDE, SIDE, (uint8_t *)rgb);
    for (int i = 0; i < PIXELS; i++) {
        made.levels[i] = fmax(rgb[i][0], fmax(rgb[i][1], rgb[i][2])) / 255;
    }
    cg_plan_destroy(plan);
    cg_system_destroy(system);
    return made;
}

static double share_above(const picture *shown, double level)
{
    double share = 0;
    for (int i = 0; i < PIXELS; i++) {
        share += (shown->levels[i] > level) / (double)PIXELS;
    }
    return share;
}

static void assert_well_shown(const picture *shown)
{
    assert_between(shown->in_view, 0.4, 1.001);
    assert_between(share_above(shown, 0.1), 0.25, 1.001);
    assert_between(share_above(shown, 0.5), 0.03, 0.8);
    assert_between(share_above(shown, 0.98), 0, 0.25);
}

static void assert_saves_exactly(const cg_scene *scene)
{
    cg_error error;
    char *text = cg_scene_file_format(scene);
    cg_scene *loaded = cg_scene_file_parse(text, "test", &error);
    assert_non_null(loaded);
    assert_true(cg_games_equal(scene, loaded));
    assert_near(loaded->look.flame.brightness, scene->look.flame.brightness, 0);
    cg_color backgrounds[] = {cg_look_background(&scene->look), cg_look_background(&loaded->look)};
    assert_memory_equal(&backgrounds[0], &backgrounds[1], sizeof(cg_color));
    cg_scene_destroy(loaded);
    free(text);
}

static bool same_game(cg_scene *first, cg_scene *second)
{
    bool same = cg_games_equal(first, second) && cg_looks_equal(&first->look, &second->look);
    cg_scene_destroy(first);
    cg_scene_destroy(second);
    return same;
}

static void assert_readable(const char *recipe)
{
    uint64_t random = 1;
    for (int i = 0; recipe && i < 40; i++) {
        cg_flame_map map;
        if (cg_flame_map_invent(&map, recipe, &random) && map.term_count == 0) {
            fail_msg("cannot read %s", recipe);
        }
    }
}

TEST(every_recipe_can_be_read)
{
    for (int i = 0; i < cg_flame_family_count; i++) {
        for (int k = 0; k < CG_FLAME_FAMILY_MAPS; k++) {
            assert_readable(cg_flame_families[i].maps[k]);
        }
        assert_readable(cg_flame_families[i].final);
    }
    assert_readable(cg_flame_lenses);
    uint64_t random = 1;
    cg_flame_map map;
    assert_true(cg_flame_map_invent(&map, "julian=1 julian_powr=2", &random));
    assert_int_equal(map.term_count, 0);
    assert_true(
        cg_flame_map_invent(&map, "weight=2~3 : turn=90 scale=2 x=4|4 y=^ disc=1", &random));
    assert_between(map.weight, 2, 3);
    assert_near(cg_distance(cg_affine_apply(&map.affine, (cg_vector){1, 0}), (cg_vector){4, 6}), 0,
                0);
}

static double score_of(const char *description, cg_flame_frame *frame)
{
    cg_scene *scene = scene_of(description);
    cg_flame_survey survey;
    cg_flame_traits traits;
    assert_true(cg_flame_survey_run(&survey, scene));
    *frame = cg_flame_survey_frame(&survey, 0);
    assert_true(cg_flame_traits_measure(&traits, &survey, *frame));
    cg_flame_survey_free(&survey);
    cg_scene_destroy(scene);
    return cg_flame_traits_score(&traits);
}

TEST(the_judge_frames_a_disc_and_prefers_feathers_to_it_a_fog_and_a_ring)
{
    cg_flame_frame frame;
    assert_between(score_of("moth", &frame), 0.7, 1.001);
    assert_between(score_of("xform = gaussian_blur=1", &frame), 0, 0.01);
    assert_between(score_of("xform = julia=1", &frame), 0, 0.01);
    assert_between(score_of("xform = blur_circle=2 post=1,0,0,1,5,-3", &frame), 0, 0.01);
    assert_near(cg_distance(frame.center, (cg_vector){5, -3}), 0, 0.1);
    assert_between(frame.span, 4, 4.6);
}

TEST(a_surprise_of_each_family_is_framed_and_exposed)
{
    for (int seed = 0; seed < cg_flame_family_count; seed++) {
        cg_scene *scene = cg_flame_surprise(seed);
        picture shown = picture_of(scene);
        assert_well_shown(&shown);
        assert_saves_exactly(scene);
        cg_scene_destroy(scene);
    }
}

TEST(a_seed_decides_the_flame)
{
    cg_error error;
    assert_true(same_game(cg_flame_surprise(1), cg_flame_surprise(1)));
    assert_false(same_game(cg_flame_surprise(1), cg_flame_surprise(1 + cg_flame_family_count)));
    cg_scene *moth = scene_of("moth");
    assert_true(
        same_game(cg_flame_mutate(moth, 0, 7, &error), cg_flame_mutate(moth, 0, 7, &error)));
    assert_false(
        same_game(cg_flame_mutate(moth, 0, 7, &error), cg_flame_mutate(moth, 0, 8, &error)));
    cg_scene_destroy(moth);
}

TEST(mutants_are_well_shown_and_stronger_ones_stray_further)
{
    cg_scene *parent = scene_of("lotus");
    picture before = picture_of(parent);
    double distances[2] = {0};
    for (int i = 0; i < 6; i++) {
        cg_error error;
        cg_scene *child = cg_flame_mutate(parent, i % 2, i, &error);
        assert_non_null(child);
        assert_string_equal(child->name, parent->name);
        assert_saves_exactly(child);
        picture after = picture_of(child);
        assert_well_shown(&after);
        for (int k = 0; k < PIXELS; k++) {
            distances[i % 2] += fabs(after.levels[k] - before.levels[k]);
        }
        cg_scene_destroy(child);
    }
    assert_true(distances[1] > 2 * distances[0]);
    cg_scene_destroy(parent);
}

TEST(generations_keep_whole_numbers_symmetry_and_a_valid_flame)
{
    cg_scene *first = scene_of("xform = julian=1 julian_power=-3 julian_dist=0.7;"
                               "xform = ngon=1 ngon_sides=5 chaos=0,2;"
                               "xform = color_speed=0 coefs=0,1,-1,0,0,0 linear=1; palette = ink");
    const cg_flame_map *turn = &cg_flame_of(first)->maps[2];
    int recounts = 0;
    for (uint64_t seed = 0; seed < 20; seed++) {
        cg_scene *scene = cg_scene_clone(first);
        const cg_flame_map *maps = cg_flame_of(scene)->maps;
        uint64_t random = seed;
        for (int generation = 0; generation < 10; generation++) {
            cg_flame_change_shape(cg_flame_of(scene), generation / 9.0, &random);
            cg_flame_change_colors(scene, generation / 9.0, &random);
        }
        for (int i = 0; i < 2; i++) {
            const cg_flame_term *old = cg_flame_of(first)->maps[i].terms;
            if (maps[i].terms->variation == old->variation) {
                double count = maps[i].terms->parameters[0];
                assert_true(count == round(count) && fabs(count) >= 2);
                assert_true(count * old->parameters[0] > 0);
                recounts += count != old->parameters[0];
            }
        }
        assert_memory_equal(&maps[2].affine, &turn->affine, sizeof turn->affine);
        assert_true(maps[2].term_count == 1 && maps[1].xaos[0] == 0);
        assert_saves_exactly(scene);
        cg_scene_destroy(scene);
    }
    assert_true(recounts > 5);
    cg_scene_destroy(first);
}

TEST(a_point_and_an_invisible_flame_have_no_mutants)
{
    const char *const flames[] = {"xform = coefs=0.5,0,0,0.5,0,0 linear=1",
                                  "xform = opacity=0 blur=1"};
    for (size_t i = 0; i < CG_COUNT(flames); i++) {
        cg_error error;
        cg_scene *scene = scene_of(flames[i]);
        assert_null(cg_flame_mutate(scene, 0.5, 1, &error));
        assert_contains(error.message, "no shape");
        cg_scene_destroy(scene);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_recipe_can_be_read),
        cmocka_unit_test(the_judge_frames_a_disc_and_prefers_feathers_to_it_a_fog_and_a_ring),
        cmocka_unit_test(a_surprise_of_each_family_is_framed_and_exposed),
        cmocka_unit_test(a_seed_decides_the_flame),
        cmocka_unit_test(mutants_are_well_shown_and_stronger_ones_stray_further),
        cmocka_unit_test(generations_keep_whole_numbers_symmetry_and_a_valid_flame),
        cmocka_unit_test(a_point_and_an_invisible_flame_have_no_mutants),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
