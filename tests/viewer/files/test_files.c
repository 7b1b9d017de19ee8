/* Opening, saving, reloading and export, with no window. */
#include "base/memory.h"
#include "base/text.h"
#include "editor/flame/maps.h"
#include "kinds/affine/game.h"
#include "platform/path.h"
#include "scene/scene.h"
#include "support/check.h"
#include "support/scratch_folder.h"
#include "viewer/desktop.h"
#include "viewer/explorer/editing.h"
#include "viewer/files/listing.h"
#include "viewer/files/paths.h"
#include "viewer/scenes.h"
#include "viewer/session.h"

#include <glob.h>
#include <png.h>
#include <sys/stat.h>
#include <unistd.h>

#define POLYGON(count) "format = 1\n[game]\npolygon = " #count "\n"
#define ENTRY(name, shift) #name " {\n.5 0 0 .5 0 0 .5\n.5 0 0 .5 " #shift " 1 .5\n}\n"

static void assert_file_is(const char *path, const char *expected)
{
    char *text = scratch_read(path, NULL);
    assert_string_equal(text, expected);
    free(text);
}

/* As editors do that replace the file. */
static void edit_outside(session *self, const char *path, const char *text)
{
    int before = session_wakes();
    scratch_write("draft", text);
    assert_int_equal(rename("draft", path), 0);
    AWAIT(session_wakes() > before);
    cg_documents_update(&self->files.documents);
}

TEST(a_save_keeps_a_deep_view_and_replaces_only_its_own_file)
{
    scratch_write("fern.chaosgame", "precious");
    session *self = session_begin("fern");
    assert_int_equal(cg_documents_save(&self->files.documents), CG_SAVE_NEEDS_NAME);
    assert_int_equal(cg_documents_save_as(&self->files.documents, "fern", false),
                     CG_SAVE_NEEDS_NAME);
    assert_int_equal(cg_documents_save_as(&self->files.documents, "fern-2", false), CG_SAVE_DONE);
    session_zoom(self, 1e100);
    session_zoom(self, 1e100);
    cg_explorer_next_palette(&self->explorer);
    assert_int_equal(cg_documents_save(&self->files.documents), CG_SAVE_DONE);
    assert_int_equal(scratch_file_count(), 3); /* with the state folder */
    assert_file_is("fern.chaosgame", "precious");
    cg_explorer again = open_explorer("fern-2.chaosgame");
    assert_true(cg_view_equal(&again.navigation.view, &self->explorer.navigation.view));
    assert_true(cg_looks_equal(&again.scene->look, &self->explorer.scene->look));
    cg_explorer_free(&again);
    cg_explorer_step_entry(&self->explorer, 1);
    assert_null(cg_documents_own_path(&self->files.documents));
    session_end(self);
}

#define FLAME(name, nick)                                                                          \
    "<flame name='" name "' nick='" nick "'><xform weight='1' linear='0.5'/></flame>"

static void assert_file_has(const char *path, const char *part)
{
    char *text = scratch_read(path, NULL);
    assert_contains(text, part);
    free(text);
}

TEST(a_flame_goes_back_to_its_place_in_its_pack_with_its_author)
{
    scratch_write("a.flame", "<flames>" FLAME("twin", "Ann") FLAME("twin", "Bo") "</flames>");
    session *self = session_begin("a.flame");
    cg_documents *documents = &self->files.documents;
    assert_true(cg_explorer_open_entry(&self->explorer, 1));
    edit_outside(self, "a.flame", "<flames>" FLAME("twin", "Ann") FLAME("twin", "Cy") "</flames>");
    for (int saves = 0; saves < 2; saves++) {
        cg_explorer_next_palette(&self->explorer);
        cg_explorer_next_palette(&self->explorer);
        cg_explorer_undo(&self->explorer);
        assert_int_equal(cg_documents_save_as(documents, "a.flame", true), CG_SAVE_DONE);
        assert_int_equal(cg_collection_count(self->explorer.collection), 2);
        assert_int_equal(self->explorer.entry, 1);
        assert_file_has("a.flame", "<flames>" FLAME("twin", "Ann") "<flame name=\"twin\"");
        assert_file_has("a.flame", "nick=\"Cy\"");
    }
    session_end(self);
}

static void start_flame_of_weight(session *self, double weight)
{
    cg_error error;
    assert_true(cg_explorer_open_scene(&self->explorer, cg_flame_start(), &error));
    cg_scene *edited = cg_scene_clone(self->explorer.scene);
    cg_flame_of(edited)->maps[0].weight = weight;
    assert_true(cg_explorer_edit(&self->explorer, edited, false));
}

TEST(a_flame_from_elsewhere_spares_the_entry_of_its_name)
{
    scratch_write("a.flame", FLAME("twin", "Ann"));
    scratch_write("b.flame", "<flame name='twin' nick='Ann'><xform weight='1' disc='1'/></flame>");
    session *self = session_begin("b.flame");
    assert_int_equal(cg_documents_save_as(&self->files.documents, "a.flame", true), CG_SAVE_DONE);
    assert_file_has("a.flame", FLAME("twin", "Ann") "\n<flame name=\"twin\"");
    session_end(self);
}

TEST(a_new_flame_keeps_the_entry_that_it_was_saved_as_and_follows_it)
{
    session *self = session_begin("fern");
    cg_documents *documents = &self->files.documents;
    for (int count = 1; count <= 2; count++) {
        start_flame_of_weight(self, count + 0.25);
        assert_null(cg_documents_own_path(documents));
        assert_int_equal(cg_documents_save_as(documents, "mine.flame", true), CG_SAVE_DONE);
        session_zoom(self, 2);
        assert_int_equal(cg_documents_save(documents), CG_SAVE_DONE);
        assert_int_equal(scratch_file_count(), 2); /* with the state folder */
        assert_int_equal(cg_collection_count(self->explorer.collection), count);
    }
    assert_file_has("mine.flame", "<flame name=\"mine\"");
    char *text = scratch_read("mine.flame", NULL);
    strstr(text, "weight=\"2.25")[strlen("weight=\"")] = '7';
    edit_outside(self, "mine.flame", text);
    assert_near(cg_flame_of(self->explorer.scene)->maps[0].weight, 7.25, 0);
    free(text);
    session_end(self);
}

TEST(edits_are_kept_when_another_scene_replaces_them)
{
    session *self = session_begin("fern");
    start_flame_of_weight(self, 3.25);
    for (int i = 0; i < 3; i++) {
        cg_explorer_step_entry(&self->explorer, 1);
        cg_files_update(&self->files, i);
    }
    session_end(self);
    glob_t found;
    assert_int_equal(glob("chaosgame/replaced-*.chaosgame", 0, NULL, &found), 0);
    assert_int_equal(found.gl_pathc, 1);
    assert_file_has(found.gl_pathv[0], "weight=3.25");
    globfree(&found);
}

TEST(a_collection_is_replaced_only_on_request_whatever_its_name)
{
    const char *const names[] = {"two.ifs", "two.chaosgame"};
    for (size_t i = 0; i < CG_COUNT(names); i++) {
        scratch_write(names[i], ENTRY(a, 1) ENTRY(b, 2));
        session *self = session_begin(names[i]);
        cg_documents *documents = &self->files.documents;
        assert_int_equal(cg_documents_save(documents), CG_SAVE_NEEDS_NAME);
        assert_int_equal(cg_documents_save_as(documents, names[i], false), CG_SAVE_NEEDS_NAME);
        assert_file_is(names[i], ENTRY(a, 1) ENTRY(b, 2));
        assert_int_equal(cg_documents_save_as(documents, "no/such", false), CG_SAVE_FAILED);
        assert_int_equal(cg_documents_save_as(documents, names[i], true), CG_SAVE_DONE);
        assert_int_equal(cg_collection_count(self->explorer.collection), 1);
        session_end(self);
    }
}

TEST(a_drop_opens_what_it_can_and_is_undone_without_tying_the_old_scene_to_the_file)
{
    scratch_write("bad.chaosgame", POLYGON(many));
    scratch_write("good.chaosgame", POLYGON(5));
    const char *const paths[] = {"missing.ifs", "bad.chaosgame", "good.chaosgame"};
    session *self = session_begin("dragon");
    cg_explorer *explorer = &self->explorer;
    session_zoom(self, 8);
    cg_view view = explorer->navigation.view;
    cg_documents_drop(&self->files.documents, 2, paths);
    session_await_opening(self);
    assert_contains(explorer->notice.text, "bad.chaosgame:3");
    assert_false(cg_history_can_undo(&explorer->history));
    assert_int_equal(explorer->collection_revision, 0);
    cg_documents_drop(&self->files.documents, 3, paths);
    session_await_opening(self);
    assert_int_equal(cg_game_of(explorer->scene)->polygon, 5);
    assert_string_equal(cg_documents_own_path(&self->files.documents), "good.chaosgame");
    cg_explorer_undo(explorer);
    assert_string_equal(explorer->scene->name, "dragon");
    assert_true(cg_view_equal(&view, &explorer->navigation.view));
    assert_null(cg_documents_own_path(&self->files.documents));
    session_end(self);
}

TEST(a_reload_takes_only_what_changed_and_a_broken_file_nothing)
{
    scratch_write("a.chaosgame", POLYGON(3));
    session *self = session_begin("a.chaosgame");
    cg_explorer *explorer = &self->explorer;
    session_zoom(self, 8);
    cg_explorer_next_palette(explorer);
    cg_view view = explorer->navigation.view;
    cg_look look = explorer->scene->look;
    edit_outside(self, "a.chaosgame", POLYGON(5));
    assert_int_equal(cg_game_of(explorer->scene)->polygon, 5);
    assert_true(cg_view_equal(&view, &explorer->navigation.view));
    assert_true(cg_looks_equal(&look, &explorer->scene->look));

    edit_outside(self, "a.chaosgame", POLYGON(6) "[view]\nspan = 0.25\n");
    assert_near(cg_view_span_log10(&explorer->navigation.view), log10(0.25), 1e-12);

    edit_outside(self, "a.chaosgame", POLYGON(7) "rati");
    assert_int_equal(cg_game_of(explorer->scene)->polygon, 6);
    assert_contains(self->files.documents.reload_error.message, "a.chaosgame:4");
    assert_int_equal(cg_documents_save(&self->files.documents), CG_SAVE_NEEDS_NAME);
    assert_file_is("a.chaosgame", POLYGON(7) "rati");
    session_end(self);
}

TEST(our_own_save_reloads_nothing)
{
    scratch_write("a.chaosgame", POLYGON(3));
    session *self = session_begin("a.chaosgame");
    session_zoom(self, 8);
    assert_int_equal(cg_documents_save(&self->files.documents), CG_SAVE_DONE);
    unsigned changes = self->explorer.change_count;
    char *text = scratch_read("a.chaosgame", NULL);
    assert_contains(text, "span");
    edit_outside(self, "a.chaosgame", text);
    assert_int_equal(self->explorer.change_count, changes);
    char *folder = cg_path_resolve(".");
    char *notice = cg_format("saved a.chaosgame in %s/", folder);
    assert_string_equal(self->explorer.notice.text, notice);
    free(notice);
    free(folder);
    free(text);
    session_end(self);
}

TEST(an_entry_is_followed_by_name_and_outlasts_a_half_written_file)
{
    scratch_write("c.ifs", ENTRY(a, 1) ENTRY(b, 2));
    session *self = session_begin("c.ifs");
    cg_explorer_step_entry(&self->explorer, 1);
    edit_outside(self, "c.ifs", ENTRY(a, 1));
    assert_contains(self->explorer.notice.text, "not reloaded");
    edit_outside(self, "c.ifs", ENTRY(new, 1) ENTRY(a, 1) ENTRY(b, 3));
    assert_int_equal(self->explorer.entry, 2);
    assert_string_equal(cg_game_of(self->explorer.scene)->maps[1].coefficients[4], "3");
    session_end(self);
}

TEST(an_export_is_centred_and_outlives_its_scene)
{
    session *self = session_begin("sierpinski");
    cg_explorer_set_covered(&self->explorer, 0.3);
    cg_view on_screen = self->explorer.navigation.view;
    cg_files_export(&self->files, &(cg_export_settings){200, 150, 10, 2, 16, true},
                    (cg_destination){"sierpinski-200x150.png", false});
    cg_explorer_step_entry(&self->explorer, 1);
    session_await_export(self);
    png_image file = {.version = PNG_IMAGE_VERSION};
    assert_true(png_image_begin_read_from_file(&file, "sierpinski-200x150.png"));
    assert_int_equal(file.width, 200);
    assert_int_equal(file.format, PNG_FORMAT_LINEAR_RGB_ALPHA);
    png_image_free(&file);
    cg_scene *scene = load_scene("sierpinski-200x150.png");
    cg_view_warp warp = cg_view_warp_between(&scene->view, &on_screen);
    assert_near(warp.scale, 1, 1e-9);
    assert_true(warp.x > 0.1);
    /* The triangle is symmetric about x = 0. */
    cg_view upright = view_at(0, 0, 1);
    assert_near(cg_view_warp_between(&scene->view, &upright).x, 0, 0.01);
    cg_scene_destroy(scene);
    session_end(self);
}

TEST(a_cancelled_or_impossible_export_leaves_no_file)
{
    session *self = session_begin("fern");
    cg_files_export(&self->files, &(cg_export_settings){65537, 1, 10, 1, 8, false},
                    (cg_destination){"a.png", false});
    assert_contains(self->explorer.notice.text, "65536");
    cg_files_export(&self->files, &(cg_export_settings){1000, 1000, 1000000, 1, 8, false},
                    (cg_destination){"a.png", false});
    AWAIT(cg_export_job_progress(self->files.job).share > 0);
    cg_export_job_cancel(self->files.job);
    session_await_export(self);
    assert_contains(self->explorer.notice.text, "cancelled");
    assert_int_equal(scratch_file_count(), 1); /* the state folder */
    session_end(self);
}

static void export_film(session *self, cg_film_motion motion, const cg_scene *start,
                        cg_video_kind kind, const char *path)
{
    cg_files_export_film(&self->files, &(cg_film_settings){motion, start, 32, 18, 10, 0.1, kind},
                         (cg_destination){path, false});
    session_await_export(self);
}

TEST(a_film_takes_a_free_name_and_says_where_it_went)
{
    session *self = session_begin("fern");
    session_zoom(self, 100);
    cg_view target = self->explorer.navigation.view;
    export_film(self, CG_FILM_ZOOM, NULL, CG_VIDEO_NONE, "zoom v1.2");
    assert_contains(self->explorer.notice.text, "exported zoom v1.2 in /");
    cg_scene *last = load_scene("zoom v1.2/frame-000002.png");
    assert_true(cg_view_equal(&last->view, &target));
    cg_scene_destroy(last);
    cg_scene *start = load_scene("fern");
    cg_explorer_step_entry(&self->explorer, 1);
    export_film(self, CG_FILM_MORPH, start, CG_VIDEO_MP4, "a.mp4");
    assert_contains(self->explorer.notice.text, "same number of maps");
    cg_scene_destroy(start);
    scratch_write("sierpinski-loop.mp4", "precious");
    export_film(self, CG_FILM_LOOP, NULL, CG_VIDEO_MP4, "sierpinski-loop.mp4");
    assert_contains(self->files.export_outcome.text, "sierpinski-loop-2.mp4 in /");
    assert_false(self->files.export_failed);
    assert_file_is("sierpinski-loop.mp4", "precious");
    session_end(self);
}

TEST(a_film_that_is_cancelled_or_lacks_ffmpeg_leaves_no_file)
{
    session *self = session_begin("sierpinski");
    cg_files_export_film(&self->files,
                         &(cg_film_settings){CG_FILM_ZOOM, NULL, 64, 36, 100000, 60, CG_VIDEO_GIF},
                         (cg_destination){"a.gif", false});
    AWAIT(cg_export_job_progress(self->files.job).share > 0);
    cg_export_job_cancel(self->files.job);
    session_await_export(self);
    assert_contains(self->explorer.notice.text, "cancelled");
    char *path = cg_copy_text(getenv("PATH"));
    setenv("PATH", ".", 1);
    export_film(self, CG_FILM_ZOOM, NULL, CG_VIDEO_MP4, "a.mp4");
    setenv("PATH", path, 1);
    free(path);
    assert_contains(self->files.export_outcome.text, "install it, or choose PNG frames");
    assert_true(self->files.export_failed);
    assert_int_equal(scratch_file_count(), 1); /* the state folder */
    session_end(self);
}

TEST(a_listing_has_folders_and_then_what_opens)
{
    const char *const names[] = {"b.IFS", "A.png", "c.chaosgame", "notes.txt", ".hidden.ifs"};
    for (size_t i = 0; i < CG_COUNT(names); i++) {
        scratch_write(names[i], "");
    }
    assert_int_equal(mkdir("z", S_IRWXU), 0);
    cg_listing listing = {0};
    cg_error error;
    assert_true(cg_listing_read(&listing, ".", &error));
    assert_false(cg_listing_read(&listing, "missing", &error));
    const char *const expected[] = {"..", "z", "A.png", "b.IFS", "c.chaosgame"};
    assert_int_equal(listing.count, CG_COUNT(expected));
    for (size_t i = 0; i < CG_COUNT(expected); i++) {
        assert_string_equal(listing.items[i].name, expected[i]);
    }
    cg_listing_filter(&listing, "ifs");
    assert_int_equal(listing.match_count, 1);
    assert_int_equal(listing.matches[0], 3);
    cg_listing_free(&listing);
}

TEST(any_name_gives_a_plain_file_name)
{
    static const char *const parts[] = {"/", "..", "-", " ", "a", "é", "%s", "~"};
    uint64_t state = 1;
    for (int trial = 0; trial < 500; trial++) {
        cg_text name = {0};
        for (int i = 0; i < trial % 200; i++) {
            state = state * 6364136223846793005U + 1;
            cg_text_append(&name, "%s", parts[state >> 61]);
        }
        char *stem = cg_file_stem(&(cg_scene){.name = name.chars});
        assert_between(strlen(stem), 1, 64);
        assert_null(strpbrk(stem, "/. ~%"));
        assert_int_not_equal(stem[0], '-');
        assert_int_not_equal((unsigned char)stem[strlen(stem) - 1], 0xC3);
        free(stem);
        free(name.chars);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(a_save_keeps_a_deep_view_and_replaces_only_its_own_file),
        SCRATCH_TEST(a_flame_goes_back_to_its_place_in_its_pack_with_its_author),
        SCRATCH_TEST(a_flame_from_elsewhere_spares_the_entry_of_its_name),
        SCRATCH_TEST(a_new_flame_keeps_the_entry_that_it_was_saved_as_and_follows_it),
        SCRATCH_TEST(edits_are_kept_when_another_scene_replaces_them),
        SCRATCH_TEST(a_collection_is_replaced_only_on_request_whatever_its_name),
        SCRATCH_TEST(
            a_drop_opens_what_it_can_and_is_undone_without_tying_the_old_scene_to_the_file),
        SCRATCH_TEST(a_reload_takes_only_what_changed_and_a_broken_file_nothing),
        SCRATCH_TEST(our_own_save_reloads_nothing),
        SCRATCH_TEST(an_entry_is_followed_by_name_and_outlasts_a_half_written_file),
        SCRATCH_TEST(an_export_is_centred_and_outlives_its_scene),
        SCRATCH_TEST(a_cancelled_or_impossible_export_leaves_no_file),
        SCRATCH_TEST(a_film_takes_a_free_name_and_says_where_it_went),
        SCRATCH_TEST(a_film_that_is_cancelled_or_lacks_ffmpeg_leaves_no_file),
        SCRATCH_TEST(a_listing_has_folders_and_then_what_opens),
        SCRATCH_TEST(any_name_gives_a_plain_file_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
