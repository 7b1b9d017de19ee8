/* Saving keeps the user's words. */
#include "base/memory.h"
#include "base/random.h"
#include "base/text.h"
#include "formats/presets.h"
#include "formats/save.h"
#include "formats/scene_file.h"
#include "kinds/kinds.h"
#include "support/check.h"
#include "support/scratch_folder.h"

#define PREFACE "From: Ann\nSubject: my game\n\n"
#define MAPS "format = 1\n[game]\n"
#define STEM "# stem\nmap = 0 0 0 1/6  0 0 1\n"
#define LEFT "# left\nMAP: 1/2 0 0 1/2  0 1 1\n"
#define RIGHT "# right\nmap = 1/2 0 0 1/2  1 1 1\n"

static cg_collection *open_path(const char *path)
{
    cg_error error;
    cg_collection *collection = cg_collection_open(path, NULL, &error);
    if (!collection) {
        fail_msg("%s", error.message);
    }
    return collection;
}

static cg_scene *load(const char *path)
{
    cg_collection *collection = open_path(path);
    cg_scene *scene =
        cg_collection_load(collection, cg_collection_start(collection), &(cg_error){0});
    cg_collection_destroy(collection);
    return scene;
}

/* Takes `scene`. Gives the note, which lasts until the next call. */
static const char *save(cg_scene *scene, const char *origin, const char *path, bool as_window)
{
    static char *note;
    free(note);
    cg_collection *collection = open_path(origin);
    cg_save_context context = {.origin = collection, .spares_namesake = as_window};
    assert_true(cg_scene_save_from(scene, &context, path, &note, &(cg_error){0}));
    cg_collection_destroy(collection);
    cg_scene_destroy(scene);
    return note ? note : "";
}

static void assert_holds(const char *path, const char *expected)
{
    char *text = scratch_read(path, NULL);
    assert_string_equal(text, expected);
    free(text);
}

static void assert_set_gives(const char *text, const char *key, const char *value,
                             const char *expected)
{
    scratch_write("a.chaosgame", text);
    for (int round = 0; round < 2; round++) {
        cg_scene *scene = load("a.chaosgame");
        assert_true(cg_scene_set(scene, key, value, &(cg_error){0}));
        assert_string_equal(save(scene, "a.chaosgame", "a.chaosgame", true), "");
        assert_holds("a.chaosgame", expected);
    }
}

TEST(only_what_changed_is_written_anew)
{
    assert_set_gives(PREFACE "Format=1\n[look] ; first\n  Gamma: 4/2\n[GAME]\n# golden\n"
                             "ratio=1/phi\npolygon = 5\nforbid = none\n# the end",
                     "ratio", "0.6",
                     PREFACE "Format=1\n[look] ; first\n  Gamma: 4/2\n[GAME]\n# golden\n"
                             "ratio=0.6\npolygon = 5\nforbid = none\n# the end\n");
    assert_set_gives(MAPS "polygon = 5\n# why\nforbid = 0\n", "forbid", "none",
                     MAPS "polygon = 5\n# why\n");
    assert_set_gives(MAPS "polygon = 5\n\n# colours\n[look]\n", "ratio", "0.6",
                     MAPS "polygon = 5\nratio = 0.6\n\n# colours\n[look]\n");
}

TEST(line_ends_and_typography_stay)
{
    assert_set_gives(
        "format = 1\r\n# caf\xE9, 1990\xE2\x80\x93\x39\x35\r\n[game]\r\npolygon = 5\r\n", "span",
        "2",
        "format = 1\r\n# caf\xE9, 1990\xE2\x80\x93\x39\x35\r\n[game]\r\npolygon = 5\r\n"
        "\r\n[view]\r\nspan = 2\r\n");
    assert_set_gives("format = 1\r# old Mac\r[game]\rpolygon = 5\r", "polygon", "6",
                     "format = 1\n# old Mac\n[game]\npolygon = 6\n");
}

static void assert_maps_give(const char *maps, const char *expected)
{
    scratch_write("a.chaosgame", MAPS STEM LEFT RIGHT);
    cg_scene *scene = cg_scene_file_parse(maps, "", &(cg_error){0});
    save(scene, "a.chaosgame", "b.chaosgame", false);
    assert_holds("b.chaosgame", expected);
}

TEST(a_comment_stays_with_its_map)
{
#define NEW "map = 0.1 0 0 0.1 2 2 1\n"
    assert_maps_give(MAPS STEM RIGHT, MAPS STEM "# left\n" RIGHT);
    assert_maps_give(MAPS STEM NEW RIGHT, MAPS STEM "# left\nMAP: 0.1 0 0 0.1 2 2 1\n" RIGHT);
    assert_maps_give(MAPS STEM NEW LEFT RIGHT, MAPS STEM NEW LEFT RIGHT);
    assert_maps_give(MAPS NEW STEM LEFT RIGHT, MAPS NEW STEM LEFT RIGHT);
    assert_maps_give(MAPS STEM LEFT RIGHT NEW, MAPS STEM LEFT RIGHT NEW);
}

TEST(the_window_keeps_what_was_written_into_an_earlier_save)
{
    scratch_write("a.chaosgame", "# first\n" MAPS "name = star\npolygon = 5\n");
    scratch_write("b.chaosgame", "# later\n" MAPS "name = star\npolygon = 6\n");
    save(load("a.chaosgame"), "a.chaosgame", "b.chaosgame", true);
    assert_holds("b.chaosgame", "# later\n" MAPS "name = star\npolygon = 5\n");
    save(load("a.chaosgame"), "a.chaosgame", "b.chaosgame", false);
    assert_holds("b.chaosgame", "# first\n" MAPS "name = star\npolygon = 5\n");
    scratch_write("b.chaosgame", "# of another scene\n" MAPS "polygon = 6\n");
    save(load("a.chaosgame"), "a.chaosgame", "b.chaosgame", true);
    assert_holds("b.chaosgame", "# first\n" MAPS "name = star\npolygon = 5\n");
}

TEST(comments_that_are_not_copied_get_a_note)
{
    scratch_write("a.chaosgame", MAPS STEM LEFT RIGHT);
    assert_contains(save(load("a.chaosgame"), "a.chaosgame", "b.ifs", false), "comments in 'a.");
    assert_contains(save(load("a.chaosgame"), "a.chaosgame", "b.flame", false), "comments in 'a.");
    scratch_write("a.ifs", "a { ; about\n.5 0 0 .5 0 0 .5 ; left\n.5 0 0 .5 1 0 .5\n}\n");
    assert_contains(save(load("a.ifs"), "a.ifs", "b.chaosgame", false), "comments in 'a.ifs'");
    assert_contains(save(load("a.ifs"), "a.ifs", "b.ifs", false), "comments in 'a.ifs'");
    assert_string_equal(save(load("b.ifs"), "b.ifs", "c.chaosgame", false), "");
    assert_string_equal(save(load("c.chaosgame"), "c.chaosgame", "c.ifs", false), "");
}

/* With a numbered comment above some of its lines. */
static int write_commented(const cg_scene *scene, uint64_t *random)
{
    char *plain = cg_scene_file_format(scene);
    cg_text text = {0};
    int count = 0;
    for (char *line = plain, *rest; line; line = rest) {
        rest = cg_cut_at(line, '\n');
        if (cg_random_next(random) % 3 == 0) {
            cg_text_append(&text, "; remark %d\n", count++);
        }
        cg_text_append(&text, "%s\n", line);
    }
    scratch_write("a.chaosgame", text.chars);
    free(text.chars);
    free(plain);
    return count;
}

TEST(any_scene_can_take_the_place_of_any_other)
{
    uint64_t random = 1;
    for (int round = 0; round < 60; round++) {
        cg_error error;
        cg_scene *old = cg_preset_load((int)(cg_random_next(&random) % cg_preset_count()), &error);
        cg_scene *next = cg_preset_load((int)(cg_random_next(&random) % cg_preset_count()), &error);
        int remarks = write_commented(old, &random);
        assert_string_equal(save(cg_scene_clone(next), "a.chaosgame", "b.chaosgame", false), "");
        cg_scene *read = load("b.chaosgame");
        assert_true(cg_games_equal(read, next) && cg_looks_equal(&read->look, &next->look));
        assert_string_equal(read->name, next->name);

        char *text = scratch_read("b.chaosgame", NULL);
        const char *at = text;
        for (int i = 0; i < remarks; i++) {
            char remark[32];
            snprintf(remark, sizeof remark, "; remark %d\n", i);
            assert_contains(at, remark);
            at = strstr(at, remark);
        }
        save(read, "b.chaosgame", "c.chaosgame", false);
        assert_holds("c.chaosgame", text);
        free(text);
        cg_scene_destroy(old);
        cg_scene_destroy(next);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(only_what_changed_is_written_anew),
        SCRATCH_TEST(line_ends_and_typography_stay),
        SCRATCH_TEST(a_comment_stays_with_its_map),
        SCRATCH_TEST(the_window_keeps_what_was_written_into_an_earlier_save),
        SCRATCH_TEST(comments_that_are_not_copied_get_a_note),
        SCRATCH_TEST(any_scene_can_take_the_place_of_any_other),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
