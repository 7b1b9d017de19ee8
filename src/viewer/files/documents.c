#include "viewer/files/documents.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/text_file.h"
#include "engines/engine.h"
#include "formats/ply_file.h"
#include "formats/save.h"
#include "formats/scene_file.h"
#include "kinds/flame/flame.h"
#include "kinds/kinds.h"
#include "platform/file.h"
#include "platform/path.h"
#include "viewer/explorer/editing.h"
#include "viewer/explorer/reason.h"
#include "viewer/files/autosave.h"
#include "viewer/files/reload.h"
#include "viewer/files/save_formats.h"

#include <string.h>

#define BRIEF_OPENING_SECONDS 0.1 /* are waited for, so that no card flashes by */

static void forget(cg_document *document)
{
    cg_watch_destroy(document->watch);
    free(document->path);
    free(document->text);
    *document = (cg_document){0};
}

static char *text_of(const char *path)
{
    FILE *file = path && cg_file_at(path).is_regular ? cg_file_open(path, 'r') : NULL;
    if (!file) {
        return NULL;
    }
    cg_error unused;
    char *text = cg_text_file_finish(file, "", 0, &unused);
    fclose(file);
    return text;
}

static void follow(cg_documents *documents, cg_document *document, const char *path)
{
    bool is_input = cg_same_file(path, cg_scene_input_path(documents->explorer->scene));
    cg_document next = {cg_copy_text(path), is_input ? NULL : text_of(path), NULL};
    if (next.text) {
        cg_error error;
        next.watch = cg_watch_create(path, documents->wake, &error);
        if (!next.watch) {
            cg_notify(&documents->explorer->notice, "%s", error.message);
        }
    }
    forget(document);
    *document = next;
    documents->reload_error = (cg_error){0};
}

static void ask_for_column(cg_documents *documents)
{
    documents->column_reveal_due |= !documents->column_card.is_up;
    cg_reminder_raise(&documents->column_card, documents->explorer);
    documents->column_card.is_question = true;
}

void cg_documents_init(cg_documents *documents, cg_explorer *explorer, bool normalize,
                       cg_wake *wake)
{
    const char *path = cg_collection_path(explorer->collection);
    *documents = (cg_documents){.explorer = explorer, .wake = wake, .normalize = normalize};
    cg_work_folder_init(&documents->folder, path);
    explorer->folder = documents->folder.path;
    cg_table_follow(&documents->table, explorer->scene);
    if (path && explorer->entry < 0 && !cg_scene_input_path(explorer->scene)) {
        cg_documents_open_entry(documents, 0);
        return;
    }
    if (path && explorer->entry < 0) {
        explorer->entry = 0;
        ask_for_column(documents);
        cg_notify(&explorer->notice, "%s", explorer->system->summary);
    }
    follow(documents, &documents->listed, path);
}

void cg_documents_free(cg_documents *documents)
{
    cg_opening_destroy(documents->opening);
    cg_table_free(&documents->table);
    cg_work_folder_free(&documents->folder);
    forget(&documents->listed);
    forget(&documents->saved);
}

void cg_documents_use_folder_of(cg_documents *documents, const char *path)
{
    cg_work_folder_follow(&documents->folder, path);
    documents->explorer->folder = documents->folder.path;
}

static bool show_opened(cg_documents *documents, cg_opening *opening, int entry)
{
    cg_error error;
    if (!cg_explorer_replace(documents->explorer, cg_scene_clone(opening->scene), entry, &error)) {
        cg_notify(&documents->explorer->notice, "not opened: %s", error.message);
        return false;
    }
    cg_table_free(&documents->table); /* the same file may have other columns by now */
    cg_table_follow(&documents->table, documents->explorer->scene);
    documents->column_card.is_up = false;
    if (opening->guessed_column) {
        ask_for_column(documents);
    }
    return true;
}

static void announce_file(cg_explorer *explorer, const cg_opening *opening)
{
    const char *path = cg_collection_path(explorer->collection);
    const cg_entry *entry = cg_collection_entry(explorer->collection, explorer->entry);
    const char *remark = explorer->system->summary;
    remark = remark ? remark : explorer->system->warning;
    remark = remark ? remark : entry->warning;
    cg_text text = {0};
    cg_text_append(&text, "opened %s", cg_base_name(path));
    if (opening->path_count > 1) {
        cg_text_append(&text, ", one of the %d files dropped", opening->path_count);
    }
    if (explorer->entry > 0) {
        cg_text_append(&text, "; skipped the first entry: %s", opening->error.message);
    }
    if (remark) {
        cg_text_append(&text, "; %s", cg_reason_first(remark, path, entry->name).message);
    }
    cg_notify(&explorer->notice, "%s", text.chars);
    free(text.chars);
}

static void take_file(cg_documents *documents, cg_opening *opening)
{
    cg_explorer *explorer = documents->explorer;
    if (show_opened(documents, opening, -1)) {
        cg_explorer_set_collection(explorer, opening->collection, opening->entry);
        opening->collection = NULL;
        announce_file(explorer, opening);
        follow(documents, &documents->listed, cg_collection_path(explorer->collection));
        cg_documents_use_folder_of(documents, opening->path);
        if (cg_collection_count(explorer->collection) > 1) {
            explorer->section_due = "Gallery";
        }
    }
}

static void take_entry(cg_documents *documents, cg_opening *opening)
{
    cg_explorer *explorer = documents->explorer;
    if (explorer->collection_revision != documents->opening_revision) {
        return;
    }
    if (!opening->scene->kind->input) {
        cg_explorer_open_entry(explorer, documents->opening_entry);
    } else if (show_opened(documents, opening, documents->opening_entry)) {
        announce_file(explorer, opening);
    }
}

static void take_restored(cg_documents *documents, cg_opening *opening)
{
    if (show_opened(documents, opening, -1)) {
        documents->explorer->is_edited = documents->opening_unsaved;
        cg_notify(&documents->explorer->notice, "restored %s", opening->name);
    }
}

/* A file has the game as it is now, but not what the user may have done to the look. */
static void note_game_kept(cg_documents *documents)
{
    documents->explorer->is_edited = false;
    documents->game_was_kept = true;
}

static void take_column(cg_documents *documents, cg_opening *opening)
{
    cg_explorer *explorer = documents->explorer;
    if (explorer->change_count != documents->opening_revision) {
        return;
    }
    /* To look through a table's columns is no work that could be lost. */
    bool only_looks = !explorer->is_edited && !cg_documents_own_path(documents);
    if (cg_explorer_edit(explorer, cg_scene_clone(opening->scene), false)) {
        if (only_looks) {
            note_game_kept(documents);
        }
        if (documents->column_card.is_up) {
            ask_for_column(documents); /* to answer is not to go on */
        }
        cg_table_follow(&documents->table, explorer->scene);
        cg_notify(&explorer->notice, "%s", explorer->system->summary);
    }
}

/* For one that has ended. False if it failed. */
static bool end_opening(cg_documents *documents)
{
    cg_opening *opening = documents->opening;
    cg_explorer *explorer = documents->explorer;
    bool cancelled = opening->worker.cancel;
    bool opened = !cancelled && (opening->scene || opening->holds_palettes);
    documents->opening = NULL;
    explorer->needs_drawing = true;
    if (opened && opening->holds_palettes) {
        free(explorer->palette_file_due);
        explorer->palette_file_due = cg_copy_text(opening->path);
        explorer->section_due = "Look";
    } else if (opened) {
        documents->take_opened(documents, opening);
    } else {
        cg_notify(&explorer->notice, "not opened: %s",
                  cancelled ? "cancelled" : opening->error.message);
    }
    cg_opening_destroy(opening);
    return opened;
}

/* Takes over the opening, in place of any other. False if it has failed already. */
static bool begin_opening(cg_documents *documents, cg_opening *opening,
                          void (*take)(cg_documents *, cg_opening *))
{
    cg_opening_destroy(documents->opening);
    documents->opening = opening;
    documents->take_opened = take;
    documents->explorer->needs_drawing = true;
    return !cg_worker_wait(&opening->worker, BRIEF_OPENING_SECONDS) || end_opening(documents);
}

static bool open_files(cg_documents *documents, int count, const char *const *paths)
{
    return begin_opening(documents,
                         cg_opening_of_files(count, paths, documents->normalize, documents->wake),
                         take_file);
}

bool cg_documents_open(cg_documents *documents, const char *path)
{
    return open_files(documents, 1, &path);
}

void cg_documents_drop(cg_documents *documents, int count, const char *const *paths)
{
    if (count > 0) {
        open_files(documents, count, paths);
    }
}

void cg_documents_open_entry(cg_documents *documents, int index)
{
    cg_explorer *explorer = documents->explorer;
    cg_error error;
    cg_scene *scene = cg_collection_load(explorer->collection, index, &error);
    if (!scene) {
        const char *path = cg_collection_path(explorer->collection);
        cg_notify(&explorer->notice, "not opened: %s",
                  cg_reason_first(error.message, path, NULL).message);
        return;
    }
    documents->opening_entry = index;
    documents->opening_revision = explorer->collection_revision;
    begin_opening(documents, cg_opening_of_scene(scene, documents->wake), take_entry);
}

void cg_documents_restore(cg_documents *documents, const cg_scene *scene, bool unsaved)
{
    documents->opening_unsaved = unsaved;
    begin_opening(documents, cg_opening_of_scene(cg_scene_clone(scene), documents->wake),
                  take_restored);
}

void cg_documents_choose_column(cg_documents *documents, int index)
{
    cg_explorer *explorer = documents->explorer;
    cg_error error;
    cg_scene *scene = cg_scene_clone(explorer->scene);
    if (!cg_scene_set(scene, "column", documents->table.columns[index].setting, &error)) {
        cg_notify(&explorer->notice, "%s", error.message);
        cg_scene_destroy(scene);
        return;
    }
    documents->opening_revision = explorer->change_count;
    begin_opening(documents, cg_opening_of_scene(scene, documents->wake), take_column);
}

static bool is_saved_scene(const cg_documents *documents)
{
    return documents->saved.path && documents->saved_scene == documents->explorer->scene_revision;
}

/* A pack that was only opened may be someone else's work, so it is not the scene's own file. */
static bool is_packed(const cg_documents *documents)
{
    return documents->packed_scene == documents->explorer->scene_revision &&
           cg_file_format_of_name(documents->listed.path) == CG_FORMAT_FLAME;
}

static const cg_document *own_document(const cg_documents *documents)
{
    if (is_saved_scene(documents)) {
        return &documents->saved;
    }
    const cg_document *listed = &documents->listed;
    bool own = documents->explorer->entry >= 0 && listed->text &&
               (cg_file_format_of_name(listed->path) == CG_FORMAT_SCENE || is_packed(documents));
    return own ? listed : NULL;
}

const char *cg_documents_own_path(const cg_documents *documents)
{
    const cg_document *own = own_document(documents);
    return own ? own->path : NULL;
}

static cg_scene *scene_in(const cg_document *document)
{
    cg_error unused;
    cg_scene *scene =
        document->text ? cg_scene_file_parse(document->text, document->path, &unused) : NULL;
    if (scene && scene->kind->input) {
        scene->kind->input->locate(scene, document->path, &unused);
    }
    return scene;
}

static void note_saved(cg_documents *documents, const char *path, int entry, const char *remark)
{
    cg_explorer *explorer = documents->explorer;
    remark = !remark && explorer->draft ? "the edit that cannot be played is left out" : remark;
    cg_notify_saved(&explorer->notice, path, remark);
    if (cg_file_format_of_name(path) == CG_FORMAT_IFS) {
        note_game_kept(documents);
    } else {
        cg_autosave_note_kept(explorer);
    }
    /* The entry is then known again at the next save, even if it has no name of its own. */
    bool joins_pack =
        cg_file_format_of_name(path) == CG_FORMAT_FLAME && explorer->scene->kind == &cg_flame_kind;
    documents->packed_scene = joins_pack ? explorer->scene_revision : documents->packed_scene;
    if (joins_pack || cg_same_file(path, documents->listed.path)) {
        cg_error unused;
        cg_collection *collection = cg_collection_of_file(path, documents->normalize, &unused);
        if (collection) {
            cg_explorer_set_collection(explorer, collection,
                                       entry < cg_collection_count(collection) ? entry : -1);
        }
        follow(documents, &documents->listed, path);
        forget(&documents->saved);
    } else if (cg_file_format_of_name(path) == CG_FORMAT_SCENE) {
        follow(documents, &documents->saved, path);
        documents->saved_scene = explorer->scene_revision;
    }
}

static bool save_to(cg_documents *documents, const char *path)
{
    const cg_explorer *explorer = documents->explorer;
    if (!explorer->scene->name && !cg_name_exists(path)) {
        explorer->scene->name = cg_path_title(path);
    }
    cg_scene *scene = cg_explorer_framed_scene(explorer);
    /* Surprises and new scenes are named by the program, so different ones share names. */
    cg_save_context context = {
        .origin = explorer->collection, .entry = explorer->entry, .spares_namesake = true};
    if (!scene->kind->own_size) {
        context.width = explorer->navigation.viewport.width;
        context.height = explorer->navigation.viewport.height;
    }
    char *losses = NULL;
    cg_error error;
    bool saved = cg_scene_save_from(scene, &context, path, &losses, &error);
    if (saved) {
        note_saved(documents, path, context.entry, losses);
    } else {
        cg_notify(&documents->explorer->notice, "not saved: %s", error.message);
    }
    free(losses);
    cg_scene_destroy(scene);
    return saved;
}

/* The scene cannot be opened from it again, so it does not count as saved. */
static bool save_cloud(cg_explorer *explorer, const char *path)
{
    cg_error error;
    cg_system *system =
        cg_system_create(explorer->scene, &error); /* the explorer's may be a solo */
    bool saved =
        system && cg_ply_save(system, CG_USUAL_CLOUD_POINTS, CG_DEFAULT_SEED, path, &error);
    if (saved) {
        cg_notify_saved(&explorer->notice, path, "a cloud of a million points");
    } else {
        cg_notify(&explorer->notice, "not saved: %s", error.message);
    }
    cg_system_destroy(system);
    return saved;
}

/* Not if it is a collection under a scene's name, or has an edit that was never loaded. */
static bool may_replace(const cg_document *document)
{
    bool gone = document->path && !cg_file_at(document->path).exists;
    cg_scene *scene = scene_in(document);
    char *text = text_of(document->path);
    bool is_pack = cg_file_format_of_name(document->path) == CG_FORMAT_FLAME;
    bool may = (scene || is_pack) && (text ? strcmp(text, document->text) == 0 : gone);
    free(text);
    cg_scene_destroy(scene);
    return may;
}

cg_save_result cg_documents_save(cg_documents *documents)
{
    const cg_document *own = own_document(documents);
    if (!own) {
        return CG_SAVE_NEEDS_NAME;
    }
    if (!may_replace(own)) {
        cg_notify(&documents->explorer->notice, "%s holds other text, so choose a name",
                  cg_base_name(own->path));
        return CG_SAVE_NEEDS_NAME;
    }
    char *path = cg_copy_text(own->path);
    bool saved = save_to(documents, path);
    free(path);
    return saved ? CG_SAVE_DONE : CG_SAVE_FAILED;
}

cg_save_result cg_documents_save_as(cg_documents *documents, const char *path, bool replace)
{
    cg_explorer *explorer = documents->explorer;
    cg_error error;
    char *whole = cg_save_path(explorer->scene, path, &error);
    cg_save_result result = CG_SAVE_FAILED;
    if (!whole) {
        cg_notify(&explorer->notice, "not saved: %s", error.message);
    } else if (!replace && cg_name_exists(whole)) {
        result = CG_SAVE_NEEDS_NAME;
    } else if (cg_path_ends_with(whole, ".ply") ? save_cloud(explorer, whole)
                                                : save_to(documents, whole)) {
        cg_documents_use_folder_of(documents, whole);
        result = CG_SAVE_DONE;
    }
    free(whole);
    return result;
}

static bool reload_saved(cg_documents *documents, cg_error *error)
{
    cg_collection *collection =
        cg_collection_of_file(documents->saved.path, documents->normalize, error);
    cg_scene *before = scene_in(&documents->saved);
    bool ok = collection && cg_reload_scene(documents->explorer, before, collection, 0, error);
    cg_scene_destroy(before);
    cg_collection_destroy(collection);
    return ok;
}

static bool reload_listed(cg_documents *documents, cg_error *error)
{
    cg_collection *collection =
        cg_collection_of_file(documents->listed.path, documents->normalize, error);
    return collection &&
           cg_reload_collection(documents->explorer, collection, !is_saved_scene(documents), error);
}

static void check(cg_documents *documents, cg_document *document,
                  bool (*reload)(cg_documents *, cg_error *))
{
    if (!document->path || !cg_watch_take(document->watch)) {
        return;
    }
    cg_explorer *explorer = documents->explorer;
    char *text = text_of(document->path);
    explorer->needs_drawing = true;
    documents->reload_error = (cg_error){0};
    if (text && document->text && strcmp(text, document->text) == 0) {
        free(text); /* our own save, or an edit that was taken back */
        return;
    }
    cg_error error;
    bool was_edited = explorer->is_edited;
    unsigned changes = explorer->change_count;
    const cg_look look = explorer->scene->look;
    if (!reload(documents, &error)) {
        documents->reload_error = cg_reason_first(error.message, document->path, NULL);
        cg_reminder_raise(&documents->reload_card, explorer);
        cg_notify(&explorer->notice, "not reloaded: %s", documents->reload_error.message);
        free(text);
        return;
    }
    if (!was_edited && explorer->change_count != changes) {
        if (cg_looks_equal(&look, &explorer->scene->look)) {
            note_game_kept(documents);
        } else { /* the file's new look has taken the place of the user's */
            cg_autosave_note_kept(explorer);
        }
    }
    cg_notify(&explorer->notice, "reloaded %s", cg_base_name(document->path));
    if (text) {
        free(document->text);
        document->text = text;
    }
}

void cg_documents_update(cg_documents *documents)
{
    if (documents->opening && cg_worker_wait(&documents->opening->worker, 0)) {
        end_opening(documents);
    }
    if (!is_saved_scene(documents)) {
        forget(&documents->saved);
    }
    check(documents, &documents->saved, reload_saved);
    check(documents, &documents->listed, reload_listed);
    cg_table_follow(&documents->table, documents->explorer->scene);
    documents->column_card.is_up &= documents->table.count > 0;
}
