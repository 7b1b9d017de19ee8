/* Mutants of a scene that data plays. */
#include "base/memory.h"
#include "base/random.h"
#include "kinds/data/dataset.h"
#include "kinds/data/mutate.h"
#include "kinds/data/settings.h"
#include "render/thumbnail.h"
#include "support/games.h"
#include "support/scratch_folder.h"

#include <stdio.h>

enum {
    BASES = 600000, /* more than a mutant's sample */
    SIDE = 16
};

static cg_scene *genome(void)
{
    char *text = cg_alloc(BASES + 4, 1);
    text[0] = '>';
    text[1] = 'a';
    text[2] = '\n';
    uint64_t random = 1;
    for (int i = 0; i < BASES; i++) {
        text[3 + i] = "ACGT"[cg_random_next(&random) % 4];
    }
    scratch_write("g.fa", text);
    free(text);
    return cg_scene_create_for_data("g.fa");
}

static uint64_t points_of(const cg_scene *scene)
{
    cg_error error;
    cg_system *system = cg_system_create(scene, &error);
    assert_non_null(system);
    uint64_t points = system->points;
    cg_system_destroy(system);
    return points;
}

static double pin_travel(const cg_scene *parent, const cg_scene *child)
{
    double sum = 0;
    for (int i = 0; i < cg_game_map_count(parent); i++) {
        cg_vector from;
        cg_vector to;
        cg_game_pin_position(parent, i, &from.x, &from.y);
        cg_game_pin_position(child, i, &to.x, &to.y);
        sum += cg_distance(from, to);
    }
    return sum;
}

TEST(a_mutant_plays_all_the_data_on_pins_that_moved_by_its_strength)
{
    cg_error error;
    cg_scene *parent = genome();
    cg_scene *mild = cg_data_mutate(parent, 0, 3, &error);
    cg_scene *again = cg_data_mutate(parent, 0, 3, &error);
    cg_scene *wild = cg_data_mutate(parent, 1, 3, &error);
    assert_true(cg_games_equal(mild, again));
    assert_between(pin_travel(parent, mild), 0.001, 0.2);
    assert_true(pin_travel(parent, wild) > 1);
    assert_int_equal(points_of(wild), BASES);

    /* Neither a thumbnail nor a return to the parent needs the file. */
    assert_int_equal(remove("g.fa"), 0);
    uint8_t *rgb = cg_thumbnail(mild, SIDE, &error);
    assert_non_null(rgb);
    assert_memory_not_equal(rgb, rgb + (size_t)3 * (SIDE * 5 + 5), 3);
    assert_int_equal(points_of(parent), BASES);
    free(rgb);
    cg_scene_destroy(parent);
    cg_scene_destroy(mild);
    cg_scene_destroy(again);
    cg_scene_destroy(wild);
}

static cg_dataset *data_of(const cg_scene *scene)
{
    cg_error error;
    cg_dataset *data = cg_dataset_of(scene, NULL, &error);
    assert_non_null(data);
    return data;
}

TEST(descendants_share_one_sequence_until_they_read_the_file_another_way)
{
    cg_error error;
    cg_scene *parent = genome();
    cg_dataset *first = data_of(parent);
    const uint64_t *words = first->sequence.words;
    cg_dataset_release(first);
    assert_int_equal(rename("g.fa", "away.fa"), 0);
    cg_scene *child = cg_data_mutate(parent, 1, 3, &error);
    cg_scene_destroy(parent);
    cg_scene *grandchild = cg_data_mutate(child, 1, 4, &error);
    assert_non_null(grandchild);
    cg_scene_destroy(child);
    cg_dataset *shared = data_of(grandchild);
    assert_ptr_equal(shared->sequence.words, words);
    assert_int_equal(shared->points, BASES);
    assert_int_equal(shared->summary.symbols, BASES);

    cg_data_game_of(grandchild)->corners = cg_copy_text("TGCA");
    assert_null(cg_dataset_of(grandchild, NULL, &error));
    assert_contains(error.message, "g.fa");

    free(cg_data_game_of(grandchild)->corners);
    cg_data_game_of(grandchild)->corners = NULL;
    cg_data_slot_release(cg_data_game_of(grandchild)->slot);
    cg_data_game_of(grandchild)->slot = cg_data_slot_create();
    assert_int_equal(rename("away.fa", "g.fa"), 0);
    cg_dataset *read = data_of(grandchild);
    int finest = read->pyramid.finest;
    assert_memory_equal(shared->pyramid.points[finest], read->pyramid.points[finest],
                        sizeof(float) << 2 * finest);
    cg_dataset_release(read);
    cg_dataset_release(shared);
    cg_scene_destroy(grandchild);
}

TEST(a_table_of_kmers_has_no_mutants)
{
    cg_error error;
    cg_scene *table = cg_scene_create_for_data("g.fa");
    cg_data_game_of(table)->kmer = 3;
    assert_null(cg_data_mutate(table, 0.5, 1, &error));
    assert_contains(error.message, "k-mers");
    cg_scene_destroy(table);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(a_mutant_plays_all_the_data_on_pins_that_moved_by_its_strength),
        SCRATCH_TEST(descendants_share_one_sequence_until_they_read_the_file_another_way),
        cmocka_unit_test(a_table_of_kmers_has_no_mutants),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
