/* The folder, the format and the column that a file gets, and how a refusal is worded. */
#include "base/memory.h"
#include "base/random.h"
#include "base/text.h"
#include "kinds/data/settings.h"
#include "platform/file.h"
#include "platform/path.h"
#include "support/check.h"
#include "support/scratch_folder.h"
#include "viewer/explorer/editing.h"
#include "viewer/explorer/reason.h"
#include "viewer/files/save_formats.h"
#include "viewer/scenes.h"
#include "viewer/session.h"

#include <unistd.h>

/* These start in a folder below the current one, and come back. */

static void assert_start(const char *current, const char *file, const char *expected)
{
    cg_work_folder folder;
    assert_int_equal(chdir(current), 0);
    cg_work_folder_init(&folder, file);
    assert_int_equal(chdir(".."), 0);
    assert_true(cg_same_file(folder.path, expected));
    cg_work_folder_free(&folder);
}

static void choose_file(const char *current, const char *file)
{
    cg_work_folder folder;
    assert_int_equal(chdir(current), 0);
    cg_work_folder_init(&folder, NULL);
    cg_work_folder_follow(&folder, file);
    cg_work_folder_free(&folder);
    assert_int_equal(chdir(".."), 0);
}

TEST(the_folder_is_remembered_unless_the_start_points_elsewhere)
{
    const char *const names[] = {"home", "habit", "project", "art\nworks"};
    for (size_t i = 0; i < CG_COUNT(names); i++) {
        assert_true(cg_folder_make(names[i]));
    }
    char *home = cg_path_full("home");
    setenv("HOME", home, 1);
    setenv("XDG_STATE_HOME", home, 1);
    free(home);
    scratch_write("project/a.ifs", "");
    assert_start("habit", NULL, "habit");
    choose_file("habit", "../art\nworks/new.png");
    assert_start("habit", NULL, "art\nworks");
    assert_start("home", NULL, "art\nworks");
    assert_start("project", NULL, "project");
    assert_start("habit", "../project/a.ifs", "project");
    assert_start("habit", "/dev/null", "art\nworks");
    assert_int_equal(rmdir("art\nworks"), 0);
    assert_start("habit", NULL, "habit");
}

TEST(an_opened_file_moves_the_folder_unless_nothing_can_be_written_there)
{
    assert_true(cg_folder_make("far"));
    scratch_write("far/a.chaosgame", "format = 1\n[game]\npolygon = 5\n");
    session *self = session_begin("fern");
    cg_documents *documents = &self->files.documents;
    cg_documents_open(documents, "far/a.chaosgame");
    session_await_opening(self);
    assert_true(cg_same_file(self->explorer.folder, "far"));
    cg_documents_use_folder_of(documents, "/proc/version");
    assert_true(cg_same_file(self->explorer.folder, "far"));
    assert_string_equal(documents->folder.read_only, "/proc");
    session_end(self);
}

static void assert_endings(const char *source, const char *expected)
{
    cg_scene *scene = load_scene(source);
    const char *endings[CG_SAVE_FORMATS];
    cg_text all = {0};
    for (int i = 0, count = cg_save_endings(scene, endings); i < count; i++) {
        cg_text_append(&all, "%s", endings[i]);
    }
    assert_string_equal(all.chars, expected);
    free(all.chars);
    cg_scene_destroy(scene);
}

TEST(a_scene_is_offered_the_formats_that_it_can_take)
{
    scratch_write("g.fa", ">a\nGATTACA\n");
    assert_endings("fern", ".chaosgame.flame.ifs");
    assert_endings("julia", ".chaosgame.flame");
    assert_endings("g.fa", ".chaosgame");
    session *self = session_begin("sponge");
    assert_int_equal(cg_documents_save_as(&self->files.documents, "w.ply", false), CG_SAVE_DONE);
    char *cloud = scratch_read("w.ply", NULL);
    assert_memory_equal(cloud, "ply\n", 4);
    free(cloud);
    assert_null(cg_documents_own_path(&self->files.documents));
    session_end(self);
}

TEST(a_name_of_another_format_is_refused_and_not_lengthened)
{
    session *self = session_begin("fern");
    assert_int_equal(cg_documents_save_as(&self->files.documents, "w.ply", false), CG_SAVE_FAILED);
    assert_contains(self->explorer.notice.text, "needs a 3D scene");
    assert_int_equal(cg_documents_save_as(&self->files.documents, "w.PNG", false), CG_SAVE_FAILED);
    assert_contains(self->explorer.notice.text, "Export");
    assert_int_equal(scratch_file_count(), 0);
    session_end(self);
    cg_error error;
    assert_null(cg_export_path("a.jpg", ".png", &error));
    assert_contains(error.message, "not .jpg");
    char *path = cg_export_path("v1.2", ".png", &error);
    assert_string_equal(path, "v1.2.png");
    free(path);
}

TEST(each_column_of_numbers_can_be_chosen_and_undone)
{
    scratch_write("t.csv", "town,x,x,Rate (Hz)\nOslo,1,5,2\nRome,2,,9\nLima,3,1,4\nBern,4,7,6\n"
                           "Riga,5,2,3\nKyiv,6,9,8\n");
    session *self = session_begin("fern");
    cg_documents *documents = &self->files.documents;
    cg_documents_drop(documents, 1, (const char *[]){"t.csv"});
    session_await_opening(self);
    self->files.cards_in_sight = true;
    assert_int_equal(documents->table.count, 3);
    assert_int_equal(documents->table.chosen, 2);
    assert_contains(documents->table.columns[2].sample, "2   9   4");
    const char *const summaries[] = {"6 values of 'x'", "5 values of 'x'", "6 values of 'Rate"};
    for (int i = 0; i < 3; i++) {
        cg_documents_choose_column(documents, i);
        session_await_opening(self);
        assert_contains(self->explorer.system->summary, summaries[i]);
        assert_int_equal(documents->table.chosen, i);
        cg_files_update(&self->files, 100 * i);
        assert_true(documents->column_card.is_up);
    }
    assert_string_equal(cg_data_game_of(self->explorer.scene)->column, "Rate (Hz)");
    assert_false(self->explorer.is_edited);
    cg_explorer_undo(&self->explorer);
    cg_files_update(&self->files, 300);
    assert_int_equal(documents->table.chosen, 1);
    assert_false(documents->column_card.is_up);
    session_end(self);
}

TEST(columns_that_are_named_by_numbers_are_not_mixed_up)
{
    scratch_write("t.csv", "town,2019,2020\nOslo,1,5\nRome,2,\nLima,3,1\nBern,4,7\nRiga,5,2\n");
    session *self = session_begin("fern");
    cg_documents *documents = &self->files.documents;
    cg_documents_open(documents, "t.csv");
    session_await_opening(self);
    assert_contains(self->explorer.system->summary, "4 values of '2020'");
    cg_documents_choose_column(documents, 0);
    session_await_opening(self);
    assert_contains(self->explorer.system->summary, "5 values of '2019'");
    session_end(self);
}

TEST(a_table_that_is_opened_again_shows_its_new_columns)
{
    const char *const texts[] = {"a,z\n1,5\n2,8\n3,1\n4,7\n5,2\n",
                                 "a,b,z\n1,3,5\n2,1,8\n3,4,1\n4,9,7\n5,6,2\n"};
    session *self = session_begin("fern");
    for (int i = 0; i < 2; i++) {
        scratch_write("t.csv", texts[i]);
        cg_documents_open(&self->files.documents, "t.csv");
        session_await_opening(self);
        assert_int_equal(self->files.documents.table.count, 2 + i);
    }
    session_end(self);
}

TEST(a_column_that_does_not_play_is_passed_over_and_changes_nothing)
{
    scratch_write("t.csv", "a,b\n1,5%\n2,8\n3,1\n4,7\n5,2\n");
    session *self = session_begin("fern");
    cg_documents *documents = &self->files.documents;
    cg_documents_open(documents, "t.csv");
    session_await_opening(self);
    assert_int_equal(documents->table.chosen, 0);
    cg_documents_choose_column(documents, 1);
    session_await_opening(self);
    assert_contains(self->explorer.notice.text, "not opened: ");
    assert_contains(self->explorer.system->summary, "of 'a'");
    session_end(self);
}

TEST(the_reason_comes_before_the_place)
{
    assert_true(cg_folder_make("far"));
    scratch_write("far/c.ifs", "bad {\n.5 0 x .5 0 0 1\n}\n");
    scratch_write("far/n.fa", "");
    session *self = session_begin("fern");
    const char *const cases[][2] = {
        {"far/c.ifs", "not opened: 'x' is not a number (c.ifs:2, entry 'bad')"},
        {"far/n.fa", "not opened: the file is empty (n.fa)"},
        {"far/gone.ifs", "not opened: No such file or directory (gone.ifs)"}};
    for (size_t i = 0; i < CG_COUNT(cases); i++) {
        cg_documents_open(&self->files.documents, cases[i][0]);
        session_await_opening(self);
        assert_string_equal(self->explorer.notice.text, cases[i][1]);
    }
    session_end(self);

    scratch_write("far/c.ifs", "good {\n.5 0 0 .5 0 0 .5\n.5 0 0 .5 1 1 .5\n}\nbad {\nx\n}\n");
    self = session_begin("far/c.ifs");
    cg_explorer_step_entry(&self->explorer, 1);
    assert_contains(self->explorer.notice.text, "(c.ifs:");
    assert_null(strstr(self->explorer.notice.text, "far/"));
    session_end(self);
}

static char *random_words(uint64_t *random)
{
    static const char *const parts[] = {"a", ": ", "'", "é", " ", "7", ":", "': "};
    cg_text text = {0};
    cg_text_append(&text, "w");
    for (uint64_t count = cg_random_next(random) % 6; count > 0; count--) {
        cg_text_append(&text, "%s", parts[cg_random_next(random) % CG_COUNT(parts)]);
    }
    return text.chars;
}

TEST(no_name_hides_the_reason)
{
    uint64_t random = cg_random_stream(1, 0);
    for (int trial = 0; trial < 2000; trial++) {
        char *words[4];
        for (size_t i = 0; i < CG_COUNT(words); i++) {
            words[i] = random_words(&random);
        }
        char *path = cg_format("/%s/%s", words[0], words[1]);
        char *message = cg_format("%s:12: entry '%s': %s", path, words[2], words[3]);
        char *expected = cg_format("%s (%s:12)", words[3], words[1]);
        cg_error reworded = cg_reason_first(message, path, words[2]);
        assert_string_equal(reworded.message, expected);
        reworded = cg_reason_first(words[3], "/other.ifs", NULL);
        assert_string_equal(reworded.message, words[3]);
        for (size_t i = 0; i < CG_COUNT(words); i++) {
            free(words[i]);
        }
        free(expected);
        free(message);
        free(path);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(the_folder_is_remembered_unless_the_start_points_elsewhere),
        SCRATCH_TEST(an_opened_file_moves_the_folder_unless_nothing_can_be_written_there),
        SCRATCH_TEST(a_scene_is_offered_the_formats_that_it_can_take),
        SCRATCH_TEST(a_name_of_another_format_is_refused_and_not_lengthened),
        SCRATCH_TEST(each_column_of_numbers_can_be_chosen_and_undone),
        SCRATCH_TEST(columns_that_are_named_by_numbers_are_not_mixed_up),
        SCRATCH_TEST(a_table_that_is_opened_again_shows_its_new_columns),
        SCRATCH_TEST(a_column_that_does_not_play_is_passed_over_and_changes_nothing),
        SCRATCH_TEST(the_reason_comes_before_the_place),
        SCRATCH_TEST(no_name_hides_the_reason),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
