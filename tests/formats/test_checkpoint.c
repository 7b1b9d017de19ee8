#include "formats/checkpoint.h"
#include "support/check.h"
#include "support/scratch_folder.h"

#include <stdio.h>
#include <stdlib.h>

static const uint64_t hits[] = {0, 1, 128, 1ULL << 55};
static const uint64_t color_sums[] = {0, 255, 0, 255ULL << 55};

static void write_checkpoint(uint64_t points, uint64_t part)
{
    cg_error error;
    char scene[] = "format = 1\n";
    cg_checkpoint_header header = {4, 2, 1, UINT64_MAX, 0, 2, 2, 2, 1, part, 3, false, scene};
    cg_checkpoint_writer *writer = cg_checkpoint_begin("a", &header, &error);
    assert_non_null(writer);
    cg_checkpoint_put_tally(writer, &(cg_tile_tally){0});
    cg_checkpoint_put_tally(writer, &(cg_tile_tally){.points = points});
    cg_checkpoint_put_pixels(writer, hits, color_sums, 4);
    cg_checkpoint_summary summary = {.goal = points,
                                     .due_points = points,
                                     .draws = 1,
                                     .metering = {-9, -2},
                                     .log2_mass = -INFINITY};
    assert_true(cg_checkpoint_commit(writer, &summary, &error));
    cg_checkpoint_writer_destroy(writer);
}

static void assert_unusable(const char *path, const char *cause)
{
    cg_error error;
    assert_null(cg_checkpoint_open(path, &error));
    assert_contains(error.message, cause);
}

static void assert_bytes_unusable(const char *bytes, size_t size, const char *cause)
{
    FILE *file = fopen("b", "wb");
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    fclose(file);
    assert_unusable("b", cause);
    remove("b");
}

TEST(counts_come_back_exactly_unless_the_file_has_changed)
{
    cg_error error;
    write_checkpoint(1ULL << 56, 2);
    cg_checkpoint *read = cg_checkpoint_open("a", &error);
    assert_non_null(read);
    assert_int_equal(read->header.seed, UINT64_MAX);
    cg_histogram sum;
    assert_true(cg_histogram_allocate(&sum, 2, 2, 1, &error));
    assert_true(cg_checkpoint_add_tile(read, 0, &sum, &error));
    assert_true(cg_checkpoint_add_tile(read, 1, &sum, &error));
    assert_memory_equal(sum.hits, hits, sizeof hits);
    assert_memory_equal(sum.color_sums, color_sums, sizeof color_sums);

    write_checkpoint(1ULL << 55 | 200, 2);
    assert_false(cg_checkpoint_add_tile(read, 1, &sum, &error));
    assert_contains(error.message, "changed meanwhile");
    cg_histogram_free(&sum);
    cg_checkpoint_destroy(read);
}

TEST(any_cut_and_any_flipped_bit_is_refused)
{
    write_checkpoint(1ULL << 56, 2);
    size_t size = 0;
    char *bytes = scratch_read("a", &size);
    size_t magic = strcspn(bytes, "\n") + 1;
    for (size_t i = 0; i < size; i++) {
        assert_bytes_unusable(bytes, i, i < magic ? "not a checkpoint" : "cut short");
        for (int bit = 0; bit < 8; bit++) {
            ((uint8_t *)bytes)[i] ^= (uint8_t)(1 << bit);
            assert_bytes_unusable(bytes, size, i < magic ? "not a checkpoint" : "damaged");
            ((uint8_t *)bytes)[i] ^= (uint8_t)(1 << bit);
        }
    }
    assert_bytes_unusable(bytes, size + 1, "more bytes follow");
    bytes[magic] = 3;
    assert_bytes_unusable(bytes, size, "has format 3, and this chaosgame reads formats 1 and 2");
    free(bytes);
}

TEST(a_sound_checksum_does_not_excuse_impossible_numbers)
{
    write_checkpoint(1000, 2);
    assert_unusable("a", "more hits than points");
    write_checkpoint(1ULL << 56, 4);
    assert_unusable("a", "header is impossible");
    write_checkpoint(1ULL << 56, 0);
    assert_unusable("a", "its part is 0, and not 1 to 65536");
    assert_unusable(".", "plain file");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(counts_come_back_exactly_unless_the_file_has_changed),
        SCRATCH_TEST(any_cut_and_any_flipped_bit_is_refused),
        SCRATCH_TEST(a_sound_checksum_does_not_excuse_impossible_numbers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
