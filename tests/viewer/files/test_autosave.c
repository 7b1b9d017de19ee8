/* What is kept of a session, what the next one offers, and when its cards leave. */
#include "base/memory.h"
#include "kinds/kinds.h"
#include "support/check.h"
#include "support/scratch_folder.h"
#include "viewer/desktop.h"
#include "viewer/explorer/editing.h"
#include "viewer/session.h"

static void set(session *self, const char *key, const char *value)
{
    cg_error error;
    cg_scene *scene = cg_scene_clone(self->explorer.scene);
    assert_true(cg_scene_set(scene, key, value, &error));
    assert_true(cg_explorer_edit(&self->explorer, scene, false));
}

static void edit_game(session *self)
{
    set(self, "ratio", "0.55");
}

static void edit_look(session *self)
{
    set(self, "gamma", "2.5");
}

static void look_around(session *self)
{
    session_zoom(self, 8);
    for (int i = 0; i < 40; i++) {
        cg_explorer_step_entry(&self->explorer, 1);
        cg_files_update(&self->files, 10 * i);
        cg_explorer_next_palette(&self->explorer);
        cg_files_update(&self->files, 10 * i + 1);
        cg_files_update(&self->files, 10 * i + 5);
        assert_false(self->files.autosave.wrote_work);
    }
}

static void edit_and_save(session *self)
{
    edit_game(self);
    edit_look(self);
    cg_files_update(&self->files, 0);
    cg_files_update(&self->files, 5);
    assert_int_equal(cg_documents_save_as(&self->files.documents, "a", true), CG_SAVE_DONE);
    cg_files_update(&self->files, 6);
    session_zoom(self, 8);
}

static void save_and_edit(session *self)
{
    edit_and_save(self);
    set(self, "gamma", "3");
}

static void edit_and_undo(session *self)
{
    edit_game(self);
    cg_files_update(&self->files, 0);
    cg_files_update(&self->files, 5);
    cg_explorer_undo(&self->explorer);
}

static void edit_and_export(session *self)
{
    edit_game(self);
    cg_files_export(&self->files, &(cg_export_settings){8, 8, 1, 1, 8, false},
                    (cg_destination){"a.png", true});
    session_await_export(self);
}

static void save_and_edit_outside(session *self)
{
    edit_and_save(self);
    scratch_write("a.chaosgame", "format = 1\n[game]\npolygon = 5\n[look]\ngamma = 4\n");
    AWAIT((cg_files_update(&self->files, 7), strstr(self->explorer.notice.text, "reloaded a.")));
}

static void edit_and_save_maps(session *self)
{
    edit_game(self);
    cg_files_update(&self->files, 0);
    cg_files_update(&self->files, 5);
    assert_int_equal(cg_documents_save_as(&self->files.documents, "a.ifs", true), CG_SAVE_DONE);
}

static void edit_look_and_save_maps(session *self)
{
    edit_look(self);
    edit_and_save_maps(self);
}

static void open_text(session *self, const char *path, const char *text)
{
    scratch_write(path, text);
    cg_documents_open(&self->files.documents, path);
    session_await_opening(self);
    cg_files_update(&self->files, 0);
}

static void choose_column(session *self)
{
    open_text(self, "t.csv", "a,b\n1,5\n2,8\n3,1\n4,7\n5,2\n");
    cg_documents_choose_column(&self->files.documents, 0);
    session_await_opening(self);
}

static void edit_look_and_choose_column(session *self)
{
    choose_column(self);
    edit_look(self);
    cg_documents_choose_column(&self->files.documents, 1);
    session_await_opening(self);
}

static void edit_look_here_and_game_outside(session *self)
{
    open_text(self, "b.chaosgame", "format = 1\n[game]\npolygon = 5\n");
    edit_look(self);
    scratch_write("b.chaosgame", "format = 1\n[game]\npolygon = 6\n");
    AWAIT((cg_files_update(&self->files, 7), strstr(self->explorer.notice.text, "reloaded b.")));
}

TEST(only_what_was_left_unsaved_is_offered)
{
    static const struct {
        void (*act)(session *);
        bool is_offered;
    } cases[] = {{look_around, false},
                 {edit_game, true},
                 {edit_look, true},
                 {edit_and_save, false},
                 {save_and_edit, true},
                 {edit_and_undo, false},
                 {edit_and_export, false},
                 {save_and_edit_outside, false},
                 {edit_and_save_maps, false},
                 {edit_look_and_save_maps, true},
                 {choose_column, false},
                 {edit_look_and_choose_column, true},
                 {edit_look_here_and_game_outside, true}};
    for (size_t i = 0; i < CG_COUNT(cases); i++) {
        session *self = session_begin("sierpinski");
        cases[i].act(self);
        session_end(self);
        self = session_begin("fern");
        assert_int_equal(self->files.autosave.offer != NULL, cases[i].is_offered);
        if (self->files.autosave.offer) {
            cg_autosave_dismiss(&self->files.autosave);
        }
        session_end(self);
    }
}

TEST(a_look_that_another_scene_replaced_stays_in_the_list)
{
    session *self = session_begin("sierpinski");
    edit_look(self);
    const cg_look look = self->explorer.scene->look;
    cg_files_update(&self->files, 0);
    cg_files_update(&self->files, 5);
    cg_explorer_step_entry(&self->explorer, 1);
    cg_files_update(&self->files, 6);
    cg_files_update(&self->files, 10);
    cg_earlier_list list = cg_autosave_list(&self->files.autosave);
    assert_int_equal(list.count, 1);
    assert_true(list.items[0].unsaved);
    assert_true(cg_looks_equal(&look, &list.items[0].scene->look));
    cg_earlier_list_free(&list);
    session_end(self);
}

static cg_view leave_work(void)
{
    session *self = session_begin("sierpinski");
    edit_game(self);
    session_zoom(self, 8);
    cg_view view = self->explorer.navigation.view;
    session_end(self);
    return view;
}

TEST(autosave_waits_for_quiet_and_keeps_a_place_without_offering_it)
{
    session *self = session_begin("dragon");
    assert_true(isinf(cg_files_update(&self->files, 100)));
    session_zoom(self, 8);
    assert_near(cg_files_update(&self->files, 101), 1, 1e-9);
    assert_int_equal(scratch_file_count(), 0);
    assert_true(isinf(cg_files_update(&self->files, 102)));
    assert_int_equal(scratch_file_count(), 1);
    cg_view view = self->explorer.navigation.view;
    session_end(self);

    self = session_begin("fern");
    assert_null(self->files.autosave.offer);
    cg_earlier_list list = cg_autosave_list(&self->files.autosave);
    assert_int_equal(list.count, 1);
    assert_false(list.items[0].unsaved);
    assert_true(cg_view_equal(&view, &list.items[0].scene->view));
    cg_earlier_list_free(&list);
    session_end(self);
}

TEST(an_offer_that_nobody_saw_waits_for_the_next_window)
{
    cg_view view = leave_work();
    session *self = session_begin("fern");
    cg_files_update(&self->files, 0);
    cg_explorer_resize(&self->explorer, &(cg_viewport){200, 900, 200, 900});
    assert_true(isinf(cg_files_update(&self->files, 1000)));
    assert_non_null(self->files.autosave.offer);
    session_zoom(self, 2);
    cg_files_update(&self->files, 1001);
    assert_null(self->files.autosave.offer);
    session_end(self);

    self = session_begin("fern");
    assert_non_null(self->files.autosave.offer);
    cg_files_restore(&self->files);
    session_await_opening(self);
    assert_string_equal(self->explorer.scene->name, "sierpinski");
    assert_true(cg_view_equal(&view, &self->explorer.navigation.view));
    assert_true(self->explorer.is_edited);
    session_end(self);
}

TEST(an_offer_leaves_in_time_or_when_the_user_goes_on_and_stays_in_the_list)
{
    for (size_t goes_on = 0; goes_on < 2; goes_on++) {
        leave_work();
        session *self = session_begin("fern");
        self->files.cards_in_sight = true;
        assert_near(cg_files_update(&self->files, 100), CG_REMINDER_SECONDS, 0);
        if (goes_on) {
            cg_explorer_step_entry(&self->explorer, 1);
        }
        double end = 100 + (goes_on ? CG_LEAST_REMINDER_SECONDS : CG_REMINDER_SECONDS);
        assert_near(cg_files_update(&self->files, end - 0.5), 0.5, 0);
        assert_non_null(self->files.autosave.offer);
        cg_files_update(&self->files, end);
        assert_null(self->files.autosave.offer);
        cg_earlier_list list = cg_autosave_list(&self->files.autosave);
        assert_int_equal(list.count, goes_on + 1);
        assert_true(list.items[0].unsaved);
        cg_earlier_list_free(&list);
        session_end(self);
        self = session_begin("fern");
        assert_null(self->files.autosave.offer);
        session_end(self);
    }
}

TEST(the_cards_of_a_film_and_of_a_broken_file_leave_too)
{
    scratch_write("a.chaosgame", "format = 1\n[game]\npolygon = 5\n");
    session *self = session_begin("a.chaosgame");
    cg_files *files = &self->files;
    files->cards_in_sight = true;
    cg_files_export_film(files,
                         &(cg_film_settings){CG_FILM_LOOP, NULL, 8, 8, 1, 0.1, CG_VIDEO_NONE},
                         (cg_destination){"frames", false});
    session_await_export(self);
    scratch_write("a.chaosgame", "format = 1\n[game]\npolygon = many\n");
    AWAIT((cg_files_update(files, 0), files->documents.reload_card.is_up));
    assert_true(files->film_card.is_up);
    cg_files_update(files, CG_REMINDER_SECONDS);
    assert_false(files->film_card.is_up || files->documents.reload_card.is_up);
    assert_contains(files->export_outcome.text, "exported frames in /");
    session_end(self);
}

TEST(two_windows_keep_their_own_autosaves)
{
    session *first = session_begin("dragon");
    edit_look(first);
    cg_files_update(&first->files, 0);
    cg_files_update(&first->files, 5);
    session *second = session_begin("spiral");
    assert_null(second->files.autosave.offer);
    edit_look(second);
    session_end(second);
    session_end(first);
    first = session_begin("fern");
    second = session_begin("fern");
    assert_non_null(first->files.autosave.offer);
    assert_non_null(second->files.autosave.offer);
    assert_string_not_equal(first->files.autosave.offer->name, second->files.autosave.offer->name);
    session_end(first);
    session_end(second);
}

TEST(an_unusable_state_folder_is_one_notice)
{
    scratch_write("chaosgame", "in the way");
    session *self = session_begin("fern");
    for (int round = 0; round < 2; round++) {
        self->explorer.notice = (cg_notice){0};
        session_zoom(self, 2);
        cg_files_update(&self->files, 10 * round);
        assert_true(isinf(cg_files_update(&self->files, 10 * round + 5)));
        assert_int_equal(strstr(self->explorer.notice.text, "no autosave") != NULL, round == 0);
    }
    session_end(self);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(only_what_was_left_unsaved_is_offered),
        SCRATCH_TEST(a_look_that_another_scene_replaced_stays_in_the_list),
        SCRATCH_TEST(autosave_waits_for_quiet_and_keeps_a_place_without_offering_it),
        SCRATCH_TEST(an_offer_that_nobody_saw_waits_for_the_next_window),
        SCRATCH_TEST(an_offer_leaves_in_time_or_when_the_user_goes_on_and_stays_in_the_list),
        SCRATCH_TEST(the_cards_of_a_film_and_of_a_broken_file_leave_too),
        SCRATCH_TEST(two_windows_keep_their_own_autosaves),
        SCRATCH_TEST(an_unusable_state_folder_is_one_notice),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
