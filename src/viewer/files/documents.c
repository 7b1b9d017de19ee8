#include "viewer/files/documents.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/text_file.h"
#include "formats/palettes/file.h"
#include "formats/save.h"
#include "formats/scene_file.h"
#include "kinds/flame/flame.h"
#include "platform/file.h"
#include "platform/output.h"
#include "platform/path.h"
#include "viewer/explorer/editing.h"
#include "viewer/files/paths.h"
#include "viewer/files/reload.h"

#include <string.h>

#define BRIEF_READING_SECONDS 0.1
#define EXTENSION ".chaosgame"
enum {
    MOST_TRIED_ENTRIES = 20 /* it takes a while to find that a system diverges */
};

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

void cg_documents_init(cg_documents *documents, cg_explorer *explorer, bool normalize,
                       cg_wake *wake)
{
    *documents = (cg_documents){.explorer = explorer, .wake = wake, .normalize = normalize};
    follow(documents, &documents->listed, cg_collection_path(explorer->collection));
}

static void abandon_reading(cg_documents *documents)
{
    if (documents->reading) {
        cg_error unused;
        cg_worker_cancel(&documents->reading->worker);
        cg_input_reading_finish(documents->reading, &unused);
        cg_collection_destroy(documents->incoming);
        documents->reading = NULL;
        documents->incoming = NULL;
    }
}

void cg_documents_free(cg_documents *documents)
{
    abandon_reading(documents);
    forget(&documents->listed);
    forget(&documents->saved);
}

static cg_collection *read_collection(const cg_documents *documents, const char *path,
                                      cg_error *error)
{
    /* A bare name might be a preset's. */
    char *source = cg_format("%s%s", strpbrk(path, "./") ? "" : "./", path);
    cg_collection_options options = {.normalize = documents->normalize};
    cg_collection *collection = cg_collection_open(source, &options, error);
    free(source);
    return collection;
}

/* Returns the entry, or -1 with the first one's problem. */
static int show_first_playable(cg_explorer *explorer, const cg_collection *collection,
                               cg_error *error)
{
    cg_error later;
    for (int index = 0, tries = 0; index >= 0 && tries < MOST_TRIED_ENTRIES; tries++) {
        cg_error *cause = tries == 0 ? error : &later;
        cg_scene *scene = cg_collection_load(collection, index, cause);
        if (scene && cg_explorer_replace(explorer, scene, -1, cause)) {
            return index;
        }
        if (scene) {
            cg_fail_within(cause, "%s", cg_collection_path(collection));
        }
        index = cg_collection_next_sound(collection, index + 1);
    }
    return -1;
}

/* Takes over the collection, which is NULL after the failure in `error`. */
static bool show_collection(cg_documents *documents, cg_collection *collection, cg_error *error)
{
    cg_explorer *explorer = documents->explorer;
    int entry = collection ? show_first_playable(explorer, collection, error) : -1;
    if (entry < 0) {
        cg_collection_destroy(collection);
        cg_notify(&explorer->notice, "not opened: %s", error->message);
        return false;
    }
    cg_explorer_set_collection(explorer, collection, entry);
    const char *remark = explorer->system->summary;
    remark = remark ? remark : explorer->system->warning;
    remark = remark ? remark : cg_collection_entry(collection, entry)->warning;
    remark = !remark && entry > 0 ? error->message : remark;
    const char *path = cg_collection_path(collection);
    cg_notify(&explorer->notice, "opened %s%s%s", cg_base_name(path), remark ? "; " : "",
              remark ? remark : "");
    follow(documents, &documents->listed, path);
    return true;
}

static bool show_incoming(cg_documents *documents)
{
    cg_error error;
    cg_collection *collection = documents->incoming;
    bool read = cg_input_reading_finish(documents->reading, &error);
    documents->reading = NULL;
    documents->incoming = NULL;
    documents->drawn_symbols = 0;
    documents->explorer->needs_drawing = true;
    if (!read) {
        cg_collection_destroy(collection);
    }
    if (read && !collection) {
        return true;
    }
    return show_collection(documents, read ? collection : NULL, &error);
}

bool cg_documents_open(cg_documents *documents, const char *path)
{
    if (cg_holds_only_palettes(path)) {
        cg_explorer *explorer = documents->explorer;
        free(explorer->palette_file_due);
        explorer->palette_file_due = cg_copy_text(path);
        explorer->section_due = "Look";
        explorer->needs_drawing = true;
        return true;
    }
    abandon_reading(documents);
    cg_error error;
    cg_collection *collection = read_collection(documents, path, &error);
    cg_scene *first = collection ? cg_collection_load(collection, 0, &error) : NULL;
    if (first && first->kind->input && documents->wake) {
        documents->reading = cg_input_reading_start(first, documents->wake, &error);
    } else {
        cg_scene_destroy(first);
    }
    if (!documents->reading) {
        return show_collection(documents, collection, &error);
    }
    documents->incoming = collection;
    documents->explorer->needs_drawing = true;
    return !cg_worker_wait(&documents->reading->worker, BRIEF_READING_SECONDS) ||
           show_incoming(documents);
}

void cg_documents_read_ahead(cg_documents *documents, const cg_scene *scene)
{
    abandon_reading(documents);
    cg_error error;
    documents->reading = cg_input_reading_start(cg_scene_clone(scene), documents->wake, &error);
    if (!documents->reading) {
        cg_notify(&documents->explorer->notice, "not opened: %s", error.message);
    }
}

void cg_documents_drop(cg_documents *documents, int count, const char *const *paths)
{
    for (int i = 0; i < count; i++) {
        if (cg_documents_open(documents, paths[i])) {
            if (count > 1 && !documents->reading) {
                cg_notify(&documents->explorer->notice, "opened %s, one of the %d files dropped",
                          cg_base_name(paths[i]), count);
            }
            return;
        }
    }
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
    return document->text ? cg_scene_file_parse(document->text, document->path, &unused) : NULL;
}

static void note_saved(cg_documents *documents, const char *path, int entry, const char *remark)
{
    cg_explorer *explorer = documents->explorer;
    remark = !remark && explorer->draft ? "the edit that cannot be played is left out" : remark;
    cg_notify_saved(&explorer->notice, path, remark);
    explorer->is_edited = false;
    /* The entry is then known again at the next save, even if it has no name of its own. */
    bool joins_pack =
        cg_file_format_of_name(path) == CG_FORMAT_FLAME && explorer->scene->kind == &cg_flame_kind;
    documents->packed_scene = joins_pack ? explorer->scene_revision : documents->packed_scene;
    if (joins_pack || cg_same_file(path, documents->listed.path)) {
        cg_error unused;
        cg_collection *collection = read_collection(documents, path, &unused);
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

static bool save_to_new_file(cg_documents *documents, const char *remark)
{
    cg_scene *scene = cg_explorer_framed_scene(documents->explorer);
    char *stem = cg_file_stem(scene);
    char *text = cg_scene_file_format(scene);
    cg_error error;
    cg_output *output = cg_output_open_new(stem, EXTENSION, &error);
    bool saved = output && cg_output_write(output, text, strlen(text), &error) &&
                 cg_output_commit(output, &error);
    if (saved) {
        note_saved(documents, cg_output_path(output), 0, remark);
    } else {
        cg_notify(&documents->explorer->notice, "not saved: %s", error.message);
    }
    cg_output_destroy(output);
    free(text);
    free(stem);
    cg_scene_destroy(scene);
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

bool cg_documents_save(cg_documents *documents)
{
    const cg_document *own = own_document(documents);
    if (!own || !may_replace(own)) {
        return save_to_new_file(documents,
                                own ? "its own file holds other text, which is kept" : NULL);
    }
    char *path = cg_copy_text(own->path);
    bool saved = save_to(documents, path);
    free(path);
    return saved;
}

cg_save_result cg_documents_save_as(cg_documents *documents, const char *path, bool replace)
{
    bool named = cg_file_format_of_name(path) != CG_FORMAT_UNKNOWN;
    char *whole = cg_format("%s%s", path, named ? "" : EXTENSION);
    cg_save_result result = CG_SAVE_NAME_TAKEN;
    if (replace || !cg_name_exists(whole)) {
        result = save_to(documents, whole) ? CG_SAVE_DONE : CG_SAVE_FAILED;
    }
    free(whole);
    return result;
}

static bool reload_saved(cg_documents *documents, cg_error *error)
{
    cg_collection *collection = read_collection(documents, documents->saved.path, error);
    cg_scene *before = scene_in(&documents->saved);
    bool ok = collection && cg_reload_scene(documents->explorer, before, collection, 0, error);
    cg_scene_destroy(before);
    cg_collection_destroy(collection);
    return ok;
}

static bool reload_listed(cg_documents *documents, cg_error *error)
{
    cg_collection *collection = read_collection(documents, documents->listed.path, error);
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
    if (!reload(documents, &error)) {
        documents->reload_error = error;
        cg_notify(&explorer->notice, "not reloaded: %s", error.message);
        free(text);
        return;
    }
    cg_notify(&explorer->notice, "reloaded %s", cg_base_name(document->path));
    if (text) {
        free(document->text);
        document->text = text;
    }
}

void cg_documents_update(cg_documents *documents)
{
    if (documents->reading && cg_worker_wait(&documents->reading->worker, 0)) {
        show_incoming(documents);
    } else if (documents->reading) {
        uint64_t symbols = documents->reading->symbols;
        documents->explorer->needs_drawing |= symbols != documents->drawn_symbols;
        documents->drawn_symbols = symbols;
    }
    if (!is_saved_scene(documents)) {
        forget(&documents->saved);
    }
    check(documents, &documents->saved, reload_saved);
    check(documents, &documents->listed, reload_listed);
}
