#include "viewer/files/bookmarks.h"

#include "base/memory.h"
#include "base/order.h"
#include "formats/png_file.h"
#include "platform/file.h"
#include "platform/path.h"
#include "viewer/explorer/editing.h"
#include "viewer/explorer/motion.h"
#include "viewer/explorer/reason.h"
#include "viewer/files/autosave.h"
#include "viewer/files/paths.h"
#include "viewer/status/title.h"

#include <errno.h>
#include <string.h>

/* NULL if the user has no home. */
static char *bookmark_folder(void)
{
    char *state = cg_state_folder();
    char *folder = state ? cg_path_join(state, "bookmarks") : NULL;
    free(state);
    return folder;
}

void cg_bookmarks_free(cg_bookmarks *bookmarks)
{
    for (size_t i = 0; i < bookmarks->count; i++) {
        free(bookmarks->at[i].path);
        free(bookmarks->at[i].caption);
    }
    free(bookmarks->at);
    *bookmarks = (cg_bookmarks){.revision = bookmarks->revision + 1};
}

static int newest_first(const void *first, const void *second)
{
    const cg_bookmark *a = first;
    const cg_bookmark *b = second;
    if (a->written.tv_sec != b->written.tv_sec) {
        return a->written.tv_sec < b->written.tv_sec ? 1 : -1;
    }
    if (a->written.tv_nsec != b->written.tv_nsec) {
        return a->written.tv_nsec < b->written.tv_nsec ? 1 : -1;
    }
    return strcmp(a->caption, b->caption);
}

void cg_bookmarks_read(cg_bookmarks *bookmarks)
{
    cg_bookmarks_free(bookmarks);
    char *place = bookmark_folder();
    cg_folder *folder = place ? cg_folder_open(place) : NULL;
    for (const char *name = NULL; folder && (name = cg_folder_next(folder, NULL));) {
        char *path = cg_path_join(place, name);
        cg_file_facts facts = cg_file_at(path);
        if (!facts.is_regular || !cg_path_ends_with(name, ".png")) {
            free(path);
            continue;
        }
        bookmarks->at = cg_reserve(bookmarks->at, &bookmarks->capacity, bookmarks->count + 1,
                                   sizeof *bookmarks->at);
        bookmarks->at[bookmarks->count++] = (cg_bookmark){path, cg_path_title(name), facts.written};
    }
    if (folder) {
        cg_folder_close(folder);
    }
    free(place);
    if (bookmarks->count > 1) {
        qsort(bookmarks->at, bookmarks->count, sizeof *bookmarks->at, newest_first);
    }
}

/* The square in the middle of what the panel leaves of the picture. */
static uint8_t *thumbnail_of(const cg_explorer *explorer, const uint8_t *rgb)
{
    size_t width = (size_t)explorer->navigation.viewport.width;
    size_t height = (size_t)explorer->navigation.viewport.height;
    size_t side = CG_MIN(width, height);
    size_t left = (size_t)((1 + explorer->covered) / 2 * (double)(width - side));
    size_t top = (height - side) / 2;
    uint8_t *small = cg_alloc((size_t)CG_BOOKMARK_SIDE * CG_BOOKMARK_SIDE, 3);
    for (size_t i = 0; i < (size_t)CG_BOOKMARK_SIDE * CG_BOOKMARK_SIDE * 3; i++) {
        const size_t place[] = {i / 3 % CG_BOOKMARK_SIDE, i / 3 / CG_BOOKMARK_SIDE};
        size_t first[2];
        size_t end[2];
        for (int axis = 0; axis < 2; axis++) {
            first[axis] = place[axis] * side / CG_BOOKMARK_SIDE;
            end[axis] = CG_MAX((place[axis] + 1) * side / CG_BOOKMARK_SIDE, first[axis] + 1);
        }
        double squares = 0; /* about the light, so that thin lines do not fade */
        for (size_t y = first[1]; y < end[1]; y++) {
            for (size_t x = first[0]; x < end[0]; x++) {
                double level = rgb[3 * ((top + y) * width + left + x) + i % 3];
                squares += level * level;
            }
        }
        small[i] =
            (uint8_t)lround(sqrt(squares / (double)((end[0] - first[0]) * (end[1] - first[1]))));
    }
    return small;
}

static bool make_folder(const char *folder, cg_error *error)
{
    if (!folder) {
        return cg_fail(error, "%s", cg_no_state_folder);
    }
    return cg_folder_make_private(folder) ||
           cg_fail(error, "cannot make '%s': %s", folder, strerror(errno));
}

static cg_output *open_output(const cg_explorer *explorer, cg_error *error)
{
    char *folder = bookmark_folder();
    cg_output *output = NULL;
    if (make_folder(folder, error)) {
        char *name = cg_file_stem(explorer->scene);
        char *path = cg_path_join(folder, name);
        cg_text stem = {0};
        cg_text_append(&stem, "%s ", path);
        cg_append_zoom(&stem, cg_explorer_zoom_log10(explorer));
        output = cg_output_open_new(stem.chars, ".png", error);
        free(stem.chars);
        free(path);
        free(name);
    }
    free(folder);
    return output;
}

void cg_bookmarks_add(cg_bookmarks *bookmarks, cg_explorer *explorer, const cg_view *view,
                      const uint8_t *rgb)
{
    if (cg_scene_pipe_note(explorer->scene)) {
        cg_notify(&explorer->notice, "not bookmarked: data from a pipe cannot be opened again");
        return;
    }
    cg_error error;
    cg_output *output = open_output(explorer, &error);
    uint8_t *thumbnail = thumbnail_of(explorer, rgb);
    cg_png_header header = {CG_BOOKMARK_SIDE, CG_BOOKMARK_SIDE, 8, false, explorer->scene, view};
    if (output && cg_png_write(output, &header, thumbnail, &error) &&
        cg_output_commit(output, &error)) {
        cg_autosave_note_kept(explorer);
        cg_notify(&explorer->notice, "bookmarked; the Gallery keeps it");
    } else {
        cg_notify(&explorer->notice, "not bookmarked: %s", error.message);
    }
    free(thumbnail);
    cg_output_destroy(output);
    cg_bookmarks_read(bookmarks);
}

static cg_scene *load(const cg_bookmark *bookmark, cg_error *error)
{
    cg_collection *collection = cg_collection_open(bookmark->path, NULL, error);
    cg_scene *scene = collection ? cg_collection_load(collection, 0, error) : NULL;
    cg_collection_destroy(collection);
    return scene;
}

void cg_bookmark_open(const cg_bookmark *bookmark, cg_documents *documents)
{
    cg_explorer *explorer = documents->explorer;
    cg_error error;
    cg_scene *scene = load(bookmark, &error);
    if (!scene) {
        cg_notify(&explorer->notice, "not opened: %s",
                  cg_reason_first(error.message, bookmark->path, NULL).message);
    } else if (explorer->draft || !cg_games_equal(scene, explorer->scene)) {
        cg_documents_restore(documents, scene, false);
    } else {
        cg_explorer_edit_look(explorer, &scene->look, false);
        cg_view view = cg_system_view(explorer->system, scene, 1);
        cg_explorer_fly_to(explorer, &view);
    }
    cg_scene_destroy(scene);
}

void cg_bookmarks_remove(cg_bookmarks *bookmarks, size_t index, cg_notice *notice)
{
    const char *path = bookmarks->at[index].path;
    char *folder = bookmark_folder();
    /* Beside them, where the relative name of a data file still holds. */
    char *removed = folder ? cg_format("%s-removed", folder) : NULL;
    cg_error error;
    if (make_folder(removed, &error)) {
        char *stem = cg_path_join(removed, bookmarks->at[index].caption);
        char *target = cg_format("%s.png", stem);
        for (int number = 2; cg_name_exists(target); number++) {
            free(target);
            target = cg_format("%s-%d.png", stem, number);
        }
        if (cg_file_rename(path, target)) {
            cg_notify_written(notice, "put away", target, NULL);
        } else {
            cg_notify(notice, "not removed: %s", strerror(errno));
        }
        free(target);
        free(stem);
    } else {
        cg_notify(notice, "not removed: %s", error.message);
    }
    free(removed);
    free(folder);
    cg_bookmarks_read(bookmarks);
}
