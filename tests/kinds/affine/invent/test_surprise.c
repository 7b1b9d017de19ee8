/* Surprises and mutations, measured on pictures from the renderer and not by their own judge. */
#include "base/memory.h"
#include "formats/collection.h"
#include "formats/scene_file.h"
#include "kinds/affine/game.h"
#include "kinds/affine/invent/recipe.h"
#include "kinds/affine/invent/surprise.h"
#include "kinds/affine/invent/traits.h"
#include "kinds/affine/methods.h"
#include "render/thumbnail.h"
#include "support/check.h"

enum {
    SIDE = 128
};

typedef struct {
    bool inked[SIDE][SIDE];
} silhouette;

static silhouette silhouette_of(const cg_scene *scene)
{
    cg_scene *plain = cg_scene_clone(scene);
    plain->look = cg_look_defaults();
    plain->look.palette = *cg_palette_find("silver");
    plain->look.exposure = 10;
    cg_error error;
    uint8_t *rgb = cg_thumbnail(plain, SIDE, &error);
    assert_non_null(rgb);
    silhouette shape;
    for (size_t i = 0; i < (size_t)SIDE * SIDE; i++) {
        shape.inked[i / SIDE][i % SIDE] = rgb[3 * i] > 0;
    }
    free(rgb);
    cg_scene_destroy(plain);
    return shape;
}

static bool box_is_inked(const silhouette *shape, int box, int size)
{
    int across = SIDE / size;
    bool inked = false;
    for (int i = 0; i < size * size; i++) {
        inked |= shape->inked[box / across * size + i / size][box % across * size + i % size];
    }
    return inked;
}

static double count_boxes(const silhouette *shape, int size)
{
    int count = 0;
    for (int box = 0; box < SIDE / size * (SIDE / size); box++) {
        count += box_is_inked(shape, box, size);
    }
    return count;
}

static double box_dimension(const silhouette *shape)
{
    return log2(count_boxes(shape, 1) / count_boxes(shape, 8)) / 3;
}

static double overlap(const silhouette *first, const silhouette *second, int size)
{
    double both = 0;
    for (int box = 0; box < SIDE / size * (SIDE / size); box++) {
        both += box_is_inked(first, box, size) && box_is_inked(second, box, size);
    }
    return both / (count_boxes(first, size) + count_boxes(second, size) - both);
}

static cg_scene *preset(const char *name)
{
    cg_error error;
    cg_collection *presets = cg_collection_open(name, NULL, &error);
    assert_non_null(presets);
    cg_scene *scene = cg_collection_load(presets, cg_collection_start(presets), &error);
    cg_collection_destroy(presets);
    return scene;
}

static cg_scene *with_maps(const char *first, const char *second)
{
    cg_error error;
    char text[256];
    snprintf(text, sizeof text, "format = 1\n[game]\nmap = %s\nmap = %s\n", first, second);
    cg_scene *scene = cg_scene_file_parse(text, "test", &error);
    assert_non_null(scene);
    return scene;
}

static bool same_scene(cg_scene *first, cg_scene *second)
{
    char *texts[] = {cg_scene_file_format(first), cg_scene_file_format(second)};
    bool same = strcmp(texts[0], texts[1]) == 0;
    free(texts[0]);
    free(texts[1]);
    cg_scene_destroy(first);
    cg_scene_destroy(second);
    return same;
}

static double score_of(cg_scene *scene)
{
    cg_traits traits;
    assert_true(cg_traits_measure(&traits, scene));
    cg_scene_destroy(scene);
    return cg_traits_score(&traits,
                           (cg_taste){.dimension = 1.55, .solidity = 0.35, .cohesion = 0.9});
}

TEST(the_judge_prefers_a_gasket_to_dust_a_line_and_a_blob)
{
    assert_between(score_of(preset("sierpinski")), 0.8, 1);
    assert_between(score_of(preset("square")), 0, 0.1);
    assert_between(score_of(with_maps("0.5 0 0 0.5 0 0 1", "0.5 0 0 0.5 1 1 1")), 0, 0.1);
    assert_between(score_of(with_maps("0 -0.4 0.4 0 0 0 1", "0.4 0 0 0.4 1 0 1")), 0, 0.1);
}

static double total_area(const cg_scene *scene)
{
    cg_affine *maps = cg_scene_affines(scene);
    double area = 0;
    for (int i = 0; i < cg_game_of(scene)->map_count; i++) {
        area += fabs(maps[i].a * maps[i].d - maps[i].b * maps[i].c);
    }
    free(maps);
    return area;
}

TEST(surprises_are_neither_dust_nor_lines_nor_blobs)
{
    int pin_games = 0;
    for (uint64_t seed = 0; seed < 78; seed++) {
        cg_scene *scene = cg_surprise(seed);
        silhouette shape = silhouette_of(scene);
        /* A tile has dimension 2, and its copies' areas add up to its own. */
        bool is_tile = strstr(scene->about, "tile");
        assert_between(box_dimension(&shape), 1.45, is_tile ? 2 : 1.9);
        assert_between(count_boxes(&shape, 1) / (SIDE * SIDE), 0.1, 0.6);
        if (is_tile) {
            assert_near(total_area(scene), 1, 0.01);
        }
        assert_non_null(scene->name);
        for (int i = 0; i < 6 * cg_game_of(scene)->map_count; i++) {
            assert_in_range(strlen(cg_game_of(scene)->maps[i / 6].coefficients[i % 6]), 1,
                            strlen("-0.123"));
        }
        pin_games += cg_game_of(scene)->polygon > 0;
        cg_scene_destroy(scene);
    }
    assert_in_range(pin_games, 3, 20);
}

TEST(a_seed_decides_the_scene)
{
    cg_error error;
    cg_scene *fern = preset("fern");
    assert_true(same_scene(cg_surprise(7), cg_surprise(7)));
    assert_false(same_scene(cg_surprise(7), cg_surprise(8)));
    assert_true(same_scene(cg_mutate(fern, 0.5, 7, &error), cg_mutate(fern, 0.5, 7, &error)));
    assert_false(same_scene(cg_mutate(fern, 0.5, 7, &error), cg_mutate(fern, 0.5, 8, &error)));
    cg_scene_destroy(fern);
}

TEST(each_generation_resembles_the_last_and_stays_a_fractal)
{
    const char *const names[] = {"fern", "spiral", "dragon", "sierpinski-skew", "pentagon-star"};
    for (size_t i = 0; i < CG_COUNT(names); i++) {
        cg_scene *parent = preset(names[i]);
        silhouette before = silhouette_of(parent);
        for (uint64_t seed = 0; seed < 6; seed++) {
            cg_error error;
            cg_scene *child = cg_mutate(parent, 0.5, seed, &error);
            assert_non_null(child);
            silhouette after = silhouette_of(child);
            assert_between(overlap(&before, &after, 8), 0.45, 1);
            assert_between(overlap(&before, &after, 1), 0, 0.9);
            assert_between(box_dimension(&after), 1.4, 1.92);
            assert_int_equal(cg_game_of(child)->map_count, cg_game_of(parent)->map_count);
            assert_string_equal(child->look.palette.name, parent->look.palette.name);
            cg_scene_destroy(parent);
            parent = child;
            before = after;
        }
        cg_scene_destroy(parent);
    }
}

TEST(stronger_mutants_stray_further)
{
    cg_scene *fern = preset("fern");
    silhouette parent = silhouette_of(fern);
    double overlaps[2] = {0};
    for (int i = 0; i < 6; i++) {
        cg_error error;
        cg_scene *child = cg_mutate(fern, i % 2, i, &error);
        silhouette shape = silhouette_of(child);
        overlaps[i % 2] += overlap(&parent, &shape, 4) / 3;
        cg_scene_destroy(child);
    }
    assert_between(overlaps[0], 0.7, 1);
    assert_between(overlaps[1], 0.2, overlaps[0] - 0.15);
    cg_scene_destroy(fern);
}

TEST(mutants_of_a_game_on_the_brink_do_not_diverge)
{
    cg_scene *parent = with_maps("0.95 -0.3 0.3 0.95 0 0 0.99", "1.2 0 0 0.3 1 0 0.01");
    for (uint64_t seed = 0; seed < 5; seed++) {
        cg_error error;
        cg_scene *child = cg_mutate(parent, 0.5, seed, &error);
        assert_non_null(child);
        silhouette shape = silhouette_of(child);
        assert_between(count_boxes(&shape, 1), 100, SIDE * SIDE);
        cg_scene_destroy(child);
    }
    cg_scene_destroy(parent);
}

TEST(a_single_point_has_no_mutants)
{
    cg_error error;
    cg_scene *point = with_maps("0.5 0 0 0.5 1 1 1", "0.5 0 0 0.5 1 1 1");
    assert_null(cg_mutate(point, 0.5, 1, &error));
    assert_contains(error.message, "no shape");
    cg_scene_destroy(point);
}

TEST(a_thumbnail_is_upright_and_explains_a_failure)
{
    cg_scene *gasket = preset("sierpinski");
    silhouette shape = silhouette_of(gasket);
    assert_near(box_dimension(&shape), log2(3), 0.1);
    assert_false(box_is_inked(&shape, 0, SIDE / 4)); /* top left */
    assert_true(box_is_inked(&shape, 12, SIDE / 4)); /* bottom left */
    cg_scene_destroy(gasket);

    cg_error error;
    cg_scene *runaway = with_maps("2 0 0 2 0 0 1", "2 0 0 2 1 0 1");
    assert_null(cg_thumbnail(runaway, SIDE, &error));
    assert_contains(error.message, "diverges");
    cg_scene_destroy(runaway);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_judge_prefers_a_gasket_to_dust_a_line_and_a_blob),
        cmocka_unit_test(surprises_are_neither_dust_nor_lines_nor_blobs),
        cmocka_unit_test(a_seed_decides_the_scene),
        cmocka_unit_test(each_generation_resembles_the_last_and_stays_a_fractal),
        cmocka_unit_test(stronger_mutants_stray_further),
        cmocka_unit_test(mutants_of_a_game_on_the_brink_do_not_diverge),
        cmocka_unit_test(a_single_point_has_no_mutants),
        cmocka_unit_test(a_thumbnail_is_upright_and_explains_a_failure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
