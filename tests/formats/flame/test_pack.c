#include "base/memory.h"
#include "base/random.h"
#include "formats/save.h"
#include "support/games.h"
#include "support/scratch_folder.h"

#define MAP "<xform weight='1' linear='0.5'/>"
#define FLAME(name) "<flame name='" name "'>" MAP "</flame>"

static cg_collection *open_pack(void)
{
    cg_error error = {0};
    cg_collection *pack = cg_collection_open("a.flame", NULL, &error);
    assert_string_equal(error.message, "");
    return pack;
}

/* Gives the place that the flame took. */
static int save(const char *name, const cg_collection *origin, int entry)
{
    cg_error error = {0};
    cg_scene *scene = scene_of("xform = swirl=1");
    scene->name = cg_copy_text(name);
    cg_save_context context = {.origin = origin, .entry = entry};
    cg_scene_save_from(scene, &context, "a.flame", NULL, &error);
    assert_string_equal(error.message, "");
    cg_scene_destroy(scene);
    return context.entry;
}

TEST(a_flame_replaces_its_origin_or_its_only_namesake_or_comes_last)
{
    scratch_write("a.flame", "<flames>" FLAME("twin") FLAME("single") FLAME("twin") "</flames>");
    cg_collection *pack = open_pack();
    assert_int_equal(save("twin", NULL, -1), 3);
    assert_int_equal(save("renamed", pack, 2), 2);
    assert_int_equal(save("single", NULL, -1), 1);
    assert_int_equal(save(NULL, NULL, -1), 4);
    assert_int_equal(save(NULL, NULL, -1), 5);

    /* Another program moves the origin, and then removes it. */
    scratch_write("a.flame", "<flames>" FLAME("single") FLAME("other") "</flames>");
    assert_int_equal(save("renamed", pack, 1), 0);
    assert_int_equal(save("new", pack, 1), 2);
    cg_collection_destroy(pack);
}

TEST(a_name_alone_does_not_make_another_flame_give_way)
{
    static const char *const cases[][2] = {
        {"untitled", FLAME("untitled")},
        {"a", "<flame>" MAP "</flame>"}, /* named after its file */
        {"rose", "<flame name='rose' nick='Ann'>" MAP "</flame>"},
        {"rose", "<flame name='rose'><xform weight='1' unheard_of='1'/></flame>"}};
    for (size_t i = 0; i < CG_COUNT(cases); i++) {
        scratch_write("a.flame", cases[i][1]);
        assert_int_equal(save(cases[i][0], NULL, -1), 1);
        char *text = scratch_read("a.flame", NULL);
        assert_contains(text, cases[i][1]);
        free(text);
    }
}

TEST(an_empty_pack_takes_its_first_flame)
{
    scratch_write("a.flame", "<?xml version='1.0'?>\r\n<Flames name='mine'>\r\n</Flames>\r\n");
    assert_int_equal(save("new", NULL, -1), 0);
    char *text = scratch_read("a.flame", NULL);
    assert_contains(text, "?>\r\n<Flames name='mine'>\r\n<flame name=\"new\"");
    assert_contains(text, "\r\n</flame>\r\n</Flames>\r\n");
    cg_collection *pack = open_pack();
    assert_int_equal(cg_collection_count(pack), 1);
    cg_collection_destroy(pack);
    free(text);
}

/* What the reader decodes, repairs or refuses. */
static const char *const oddities[] = {
    FLAME("plain"),
    "<flame name='caf\xE9\xA0\x96"
    "1'>\r\n" MAP "\r\n</flame >",
    "<flame name='lacking'><xform weight='1' unheard_of='1'/></flame>",
    "<flame name=bare nick='a & b'>" MAP "</flame>",
    "<flame name='commented'><!-- </flame><flame> -->" MAP "</flame>",
    "<flame name='empty'/>",
    "<flame name='unclosed'>" MAP};

TEST(every_byte_of_the_other_entries_stays)
{
    uint64_t random = 1;
    for (int round = 0; round < 60; round++) {
        int count = 1 + (int)(cg_random_next(&random) % 4);
        int target = (int)(cg_random_next(&random) % (uint64_t)(count + 1));
        cg_text sides[2] = {{0}};
        cg_text whole = {0};
        cg_text_append(&sides[0], "<?xml version='1.0'?><!-- <flame> -->\n<Flames name='pack'>\n");
        cg_text_append(&whole, "%s", sides[0].chars);
        for (int i = 0; i < count; i++) {
            const char *entry = oddities[cg_random_next(&random) % CG_COUNT(oddities)];
            cg_text_append(&whole, "%s\n", entry);
            const char *line_end = i + 1 == count && target == count ? "" : "\n";
            cg_text_append(&sides[i >= target], "%s%s", i == target ? "" : entry, line_end);
        }
        cg_text_append(&sides[1], "%s</Flames>", target == count ? "\n" : "");
        cg_text_append(&whole, "</Flames>");
        scratch_write("a.flame", whole.chars);

        cg_collection *before = open_pack();
        assert_int_equal(save("new", before, target < count ? target : -1), target);
        cg_collection *after = open_pack();
        assert_int_equal(cg_collection_count(after), count + (target == count));
        assert_string_equal(cg_collection_entry(after, target)->name, "new");
        size_t size = 0;
        char *bytes = scratch_read("a.flame", &size);
        assert_memory_equal(bytes, sides[0].chars, sides[0].length);
        assert_string_equal(bytes + size - sides[1].length, sides[1].chars);
        cg_collection_destroy(before);
        cg_collection_destroy(after);
        free(bytes);
        free(whole.chars);
        free(sides[0].chars);
        free(sides[1].chars);
    }
}

TEST(a_lone_flame_gains_a_root_with_its_neighbour)
{
    scratch_write("a.flame", "<?xml version='1.0'?>\n" FLAME("lone") "\n");
    assert_int_equal(save("new", NULL, -1), 1);
    char *text = scratch_read("a.flame", NULL);
    assert_contains(text, "?>\n<flames>\n" FLAME("lone") "\n<flame name=\"new\"");
    cg_collection *pack = open_pack();
    assert_null(cg_collection_entry(pack, 1)->warning);
    cg_collection_destroy(pack);
    free(text);
}

TEST(a_file_that_is_not_understood_is_left_as_it_is)
{
    static const char *const cases[][2] = {
        {"my notes on " FLAME("a"), "does not start as XML"},
        {"<svg/>", "has no <flame>"},
        {"<flames>" FLAME("a") "<flame name='b'><xfo", "has no end"},
        {"<flame><FLAME></FLAME></flame>", "not clear where its flames end"}};
    cg_scene *scene = scene_of("xform = swirl=1");
    for (size_t i = 0; i < CG_COUNT(cases); i++) {
        cg_error error;
        scratch_write("a.flame", cases[i][0]);
        assert_false(cg_scene_save(scene, "a.flame", NULL, &error));
        assert_contains(error.message, cases[i][1]);
        char *text = scratch_read("a.flame", NULL);
        assert_string_equal(text, cases[i][0]);
        free(text);
    }
    cg_scene_destroy(scene);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(a_flame_replaces_its_origin_or_its_only_namesake_or_comes_last),
        SCRATCH_TEST(a_name_alone_does_not_make_another_flame_give_way),
        SCRATCH_TEST(an_empty_pack_takes_its_first_flame),
        SCRATCH_TEST(every_byte_of_the_other_entries_stays),
        SCRATCH_TEST(a_lone_flame_gains_a_root_with_its_neighbour),
        SCRATCH_TEST(a_file_that_is_not_understood_is_left_as_it_is),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
