#include "base/memory.h"
#include "formats/png_picture.h"
#include "platform/file.h"
#include "support/check.h"
#include "support/scratch_folder.h"
#include "viewer/explorer/editing.h"
#include "viewer/session.h"

#include <string.h>
#include <unistd.h>

/* Of a picture whose left half is black, and whose right half is grey. */
static void add_bookmark(session *self)
{
    const cg_viewport *size = &self->explorer.navigation.viewport;
    uint8_t *rgb = cg_alloc((size_t)size->width * size->height, 3);
    for (int i = 0; i < size->width * size->height * 3; i++) {
        rgb[i] = i / 3 % size->width < size->width / 2 ? 0 : 100;
    }
    cg_bookmarks_add(&self->files.bookmarks, &self->explorer, &self->explorer.navigation.view, rgb);
    free(rgb);
}

TEST(a_deep_turned_view_and_its_thumbnail_last_to_another_run)
{
    session *self = session_begin("dragon");
    session_zoom(self, 1e100);
    self->explorer.navigation.view.sight.roll = 33.125;
    cg_view view = self->explorer.navigation.view;
    add_bookmark(self);
    session_end(self);

    self = session_begin("fern");
    cg_bookmarks *bookmarks = &self->files.bookmarks;
    cg_bookmarks_read(bookmarks);
    assert_int_equal(bookmarks->count, 1);
    assert_contains(bookmarks->at[0].caption, "dragon 1.0e100x");
    int width = 0;
    int height = 0;
    uint8_t *rgb = cg_png_read_picture(bookmarks->at[0].path, CG_BOOKMARK_SIDE, &width, &height);
    assert_non_null(rgb);
    assert_true(width == CG_BOOKMARK_SIDE && height == CG_BOOKMARK_SIDE);
    const size_t middle = CG_BOOKMARK_SIDE / 2;
    assert_true(rgb[3 * (middle - 1)] == 0 && rgb[3 * middle] == 100);
    free(rgb);

    cg_bookmark_open(&bookmarks->at[0], &self->files.documents);
    session_await_opening(self);
    assert_string_equal(self->explorer.scene->name, "dragon");
    assert_true(cg_view_equal(&self->explorer.navigation.view, &view));
    cg_explorer_go_home(&self->explorer);
    cg_explorer_undo(&self->explorer);
    assert_string_equal(self->explorer.scene->name, "fern");
    session_end(self);
}

TEST(one_of_the_open_game_is_flown_to_and_a_removed_one_is_kept)
{
    session *self = session_begin("fern");
    cg_bookmarks *bookmarks = &self->files.bookmarks;
    add_bookmark(self);
    add_bookmark(self);
    cg_view view = self->explorer.navigation.view;
    session_zoom(self, 1e5);
    cg_bookmark_open(&bookmarks->at[1], &self->files.documents);
    assert_true(self->explorer.flight.under_way && cg_view_equal(&self->explorer.flight.to, &view));

    cg_bookmarks_remove(bookmarks, 0, &self->explorer.notice);
    cg_bookmarks_remove(bookmarks, 0, &self->explorer.notice);
    assert_int_equal(bookmarks->count, 0);
    assert_true(cg_name_exists("chaosgame/bookmarks-removed/fern 1x.png") &&
                cg_name_exists("chaosgame/bookmarks-removed/fern 1x-2.png"));

    scratch_write("chaosgame/bookmarks/broken.png", "not a picture");
    cg_bookmarks_read(bookmarks);
    assert_null(cg_png_read_picture(bookmarks->at[0].path, 1, &(int){0}, &(int){0}));
    cg_bookmark_open(&bookmarks->at[0], &self->files.documents);
    assert_contains(self->explorer.notice.text, "not opened");
    session_end(self);
}

TEST(piped_data_is_refused_since_it_would_not_open_again)
{
    static const char genome[] = ">one\nGATTACAGATTACA\n";
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    assert_int_equal(write(ends[1], genome, strlen(genome)), strlen(genome));
    close(ends[1]);
    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", ends[0]);
    session *self = session_begin(path);
    add_bookmark(self);
    assert_contains(self->explorer.notice.text, "not bookmarked: data from a pipe");
    cg_bookmarks_read(&self->files.bookmarks);
    assert_int_equal(self->files.bookmarks.count, 0);
    session_end(self);
    close(ends[0]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(a_deep_turned_view_and_its_thumbnail_last_to_another_run),
        SCRATCH_TEST(one_of_the_open_game_is_flown_to_and_a_removed_one_is_kept),
        SCRATCH_TEST(piped_data_is_refused_since_it_would_not_open_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
