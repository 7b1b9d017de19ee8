/* How a saved scene names its data file. */
#include "base/memory.h"
#include "base/random.h"
#include "base/text.h"
#include "formats/png_file.h"
#include "formats/save.h"
#include "kinds/kinds.h"
#include "plan/system.h"
#include "platform/file.h"
#include "platform/path.h"
#include "platform/relative.h"
#include "support/check.h"
#include "support/scratch_folder.h"

#include <sys/stat.h>
#include <unistd.h>

#define GENOME ">one\nGATTACA\n"

static cg_scene *load(const char *path)
{
    cg_error error;
    cg_collection *collection = cg_collection_open(path, NULL, &error);
    if (!collection) {
        fail_msg("%s", error.message);
    }
    cg_scene *scene = cg_collection_load(collection, 0, &error);
    cg_collection_destroy(collection);
    return scene;
}

static void assert_plays(const char *path, const char *data)
{
    cg_scene *scene = load(path);
    assert_true(cg_same_file(cg_scene_input_path(scene), data));
    cg_scene_destroy(scene);
}

static void save(const char *source, const char *path)
{
    cg_error error;
    cg_scene *scene = load(source);
    if (cg_path_ends_with(path, ".png")) {
        cg_view view = {0};
        cg_real_from_double(&view.span, 1, 15);
        cg_png_header header = {.width = 1, .height = 1, .bits = 8, .scene = scene, .view = &view};
        cg_output *output = cg_output_open(path, &error);
        assert_true(cg_png_write(output, &header, (uint8_t[3]){0}, &error));
        assert_true(cg_output_commit(output, &error));
        cg_output_destroy(output);
    } else {
        assert_true(cg_scene_save(scene, path, NULL, &error));
    }
    cg_scene_destroy(scene);
}

static void assert_saved_with(const char *data, const char *path, int format, const char *line)
{
    save(data, path);
    char *text = scratch_read(path, NULL);
    assert_int_equal(text[strlen("format = ")], '0' + format);
    assert_contains(text, line);
    free(text);
    assert_plays(path, data);
}

static void make_folders(const char *path)
{
    assert_true(cg_folder_make_private(path));
}

TEST(a_folder_of_work_can_be_moved)
{
    make_folders("work/data");
    make_folders("work/out");
    scratch_write("work/data/g.fa", GENOME);
    assert_saved_with("work/data/g.fa", "work/a.chaosgame", 1, "\nfile = data/g.fa\n");
    assert_saved_with("work/out/.././data//g.fa", "work/out/a.chaosgame", 1,
                      "\nfile = ../data/g.fa\n");
    save("work/a.chaosgame", "work/out/a.png");
    assert_int_equal(rename("work", "moved"), 0);
    assert_plays("moved/out/a.png", "moved/data/g.fa");
    save("moved/out/a.png", "moved/data/b.chaosgame");
    char *text = scratch_read("moved/data/b.chaosgame", NULL);
    assert_contains(text, "\nfile = g.fa\n");
    free(text);
}

TEST(links_are_kept_where_they_are_the_shorter_way_and_never_climbed_out_of)
{
    make_folders("disk/secret/out");
    make_folders("work");
    scratch_write("disk/secret/g.fa", GENOME);
    scratch_write("work/h.fa", GENOME);
    assert_int_equal(symlink("../disk/secret", "work/data"), 0);
    assert_int_equal(symlink("../disk/secret/out", "work/out"), 0);
    assert_saved_with("work/data/g.fa", "work/a.chaosgame", 1, "\nfile = data/g.fa\n");
    assert_saved_with("work/data/g.fa", "work/out/a.chaosgame", 1, "\nfile = ../g.fa\n");
    assert_saved_with("work/out/../g.fa", "work/data/a.chaosgame", 1, "\nfile = g.fa\n");
    assert_saved_with("work/h.fa", "work/out/a.chaosgame", 1, "\nfile = ../../../work/h.fa\n");

    assert_int_equal(symlink("work/b.chaosgame", "link.chaosgame"), 0);
    scratch_write("h.fa", GENOME);
    assert_saved_with("work/h.fa", "link.chaosgame", 1, "\nfile = h.fa\n"); /* leads nowhere yet */
    assert_saved_with("work/h.fa", "link.chaosgame", 1, "\nfile = h.fa\n");
}

TEST(there_is_no_way_from_another_drive_or_share)
{
    static const char *const folders[] = {"D:/pictures/", "//server/share/pictures/"};
    for (size_t i = 0; i < CG_COUNT(folders); i++) {
        char *way = cg_path_from(folders[i], "/no-such-folder/g.fa");
        assert_string_equal(way, "/no-such-folder/g.fa");
        free(way);
    }
}

TEST(only_a_name_that_a_line_would_alter_needs_format_4)
{
    static const struct {
        const char *name, *line;
        int format;
    } cases[] = {
        {"./\xD0\xB3 50%;#=\"x\".fa", "\nfile = \xD0\xB3 50%;#=\"x\".fa\n", 1},
        {"./-", "\nfile = ./-\n", 1},
        {"./a\xC2\xA0z.fa", "\nencoded-file = a%C2%A0z.fa\n", 4},
        {"./\xE9%.fa", "\nencoded-file = %E9%25.fa\n", 4},
        {"./ a.fa ", "\nencoded-file = %20a.fa%20\n", 4},
        {"./a\n.fa", "\nencoded-file = a%0A.fa\n", 4},
    };
    for (size_t i = 0; i < CG_COUNT(cases); i++) {
        scratch_write(cases[i].name, GENOME);
        assert_saved_with(cases[i].name, "a.chaosgame", cases[i].format, cases[i].line);
    }
}

TEST(any_name_comes_back_exactly)
{
    static const char *const pieces[] = {
        " ",  "\t",           "\n",           "\r",           "\x1A",     "%",    "41",
        "\\", "\xC2\xA0",     "\xE2\x80\x93", "\xFF",         "\xC3",     "\xA9", "#",
        "=",  "\xEF\xBB\xBF", "\xE2\x80\x8B", "\xE4\xB8\xAD", "\xC2\x85", "a"};
    for (uint64_t seed = 0; seed < 150; seed++) {
        cg_text name = {0};
        cg_text_append(&name, "./");
        for (uint64_t i = 0; i <= seed % 4; i++) {
            cg_text_append(&name, "%s", pieces[cg_random_stream(seed, i) % CG_COUNT(pieces)]);
        }
        scratch_write(name.chars, GENOME);
        const char *path = seed % 3 ? "a.chaosgame" : "a.png";
        save(name.chars, path);
        cg_scene *scene = load(path);
        assert_string_equal(cg_base_name(cg_scene_input_path(scene)), cg_base_name(name.chars));
        cg_scene_destroy(scene);
        free(name.chars);
    }
}

TEST(piped_data_can_be_played_again_and_its_descriptor_used_anew)
{
    static const char *const texts[] = {GENOME, ">two\nGATTACAGATTACA\n"};
    cg_scene *scenes[2];
    for (int i = 0; i < 2; i++) {
        int ends[2];
        assert_int_equal(pipe(ends), 0);
        assert_int_equal(write(ends[1], texts[i], strlen(texts[i])), strlen(texts[i]));
        close(ends[1]);
        char *path = cg_format("/dev/fd/%d", ends[0]);
        scenes[i] = load(path);
        close(ends[0]);
        free(path);
    }
    for (int i = 0; i < 2; i++) {
        for (int k = 1; k <= 3; k++) {
            cg_error error;
            assert_true(cg_scene_set(scenes[i], "kmer", (char[]){(char)('0' + k), 0}, &error));
            cg_system *system = cg_system_create(scenes[i], &error);
            assert_non_null(system);
            assert_int_equal(system->points, 7 * (i + 1) - k + 1);
            cg_system_destroy(system);
        }
        assert_non_null(cg_scene_pipe_note(scenes[i]));
        cg_scene_destroy(scenes[i]);
    }
}

static void write_scene(const char *line, const char *name)
{
    char *text = cg_format("format = 1\n[game]\npolygon = 4\n[data]\n%s%s\n", line, name);
    scratch_write("a.chaosgame", text);
    free(text);
}

static void assert_not_opened(const char *cause)
{
    cg_error error;
    assert_null(cg_collection_open("a.chaosgame", NULL, &error));
    assert_contains(error.message, cause);
}

TEST(older_files_open_even_if_they_altered_the_name)
{
    make_folders("caf\xE9");
    scratch_write("caf\xE9/a\xC2\xA0z.fa", GENOME);
    char *full = cg_path_full("caf\xE9/a\xC2\xA0z.fa");
    write_scene("file = ", full);
    assert_plays("a.chaosgame", full);
    scratch_write("caf\xE9/a\xE2\x80\x83z.fa", GENOME); /* now it could mean either */
    assert_not_opened("is gone");
    free(full);
}

TEST(a_bad_encoded_name_is_refused)
{
    static const char *const names[] = {"a%", "a%4", "a%zz", "a%00"};
    for (size_t i = 0; i < CG_COUNT(names); i++) {
        write_scene("encoded-file = ", names[i]);
        assert_not_opened("%01 to %FF");
    }
    write_scene("file = a\nencoded-file = ", "b");
    assert_not_opened("not both");
}

TEST(files_of_format_4_keep_opening)
{
    const char *data = "version\xC2\xA0\x34 \xE9.fa";
    scratch_write(data, GENOME);
    static const char *const names[] = {"version-4.chaosgame", "version-4.png"};
    for (size_t i = 0; i < CG_COUNT(names); i++) {
        char *frozen = cg_format(CG_SOURCE_DIR "/tests/data/%s", names[i]);
        assert_int_equal(symlink(frozen, names[i]), 0);
        assert_plays(names[i], data);
        free(frozen);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(a_folder_of_work_can_be_moved),
        SCRATCH_TEST(links_are_kept_where_they_are_the_shorter_way_and_never_climbed_out_of),
        SCRATCH_TEST(there_is_no_way_from_another_drive_or_share),
        SCRATCH_TEST(only_a_name_that_a_line_would_alter_needs_format_4),
        SCRATCH_TEST(any_name_comes_back_exactly),
        SCRATCH_TEST(piped_data_can_be_played_again_and_its_descriptor_used_anew),
        SCRATCH_TEST(older_files_open_even_if_they_altered_the_name),
        SCRATCH_TEST(a_bad_encoded_name_is_refused),
        SCRATCH_TEST(files_of_format_4_keep_opening),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
