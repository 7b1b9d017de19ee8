#include "viewer/files/autosave.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/text.h"
#include "formats/save.h"
#include "platform/file.h"
#include "platform/path.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#define QUIET_SECONDS 1.0
#define LONGEST_UNSAVED_SECONDS 10.0
#define VISITED "autosave-"
#define WAITING "autosave-unsaved-"
#define DISMISSED "dismissed-"
#define REPLACED "replaced-"
enum {
    FILES_KEPT = 20, /* of each kind */
    MOST_TRIED_IDS = 100
};

typedef struct {
    long long id;
    struct timespec written;
} left_file;

static char *path_of(const cg_autosave *autosave, const char *kind, long long id)
{
    char name[64];
    snprintf(name, sizeof name, "%s%lld.chaosgame", kind, id);
    return cg_path_join(autosave->folder, name);
}

static bool is_in_use(const cg_autosave *autosave, long long id)
{
    return id == autosave->id || id == autosave->offer_id || cg_lock_is_taken(autosave->locks, id);
}

static void open_locks(cg_autosave *autosave)
{
    if (!autosave->locks) {
        char *path = cg_path_join(autosave->folder, "autosave.lock");
        autosave->locks = cg_locks_open(path);
        free(path);
    }
}

static int newer_first(struct timespec a, struct timespec b)
{
    long long later = a.tv_sec != b.tv_sec ? b.tv_sec - a.tv_sec : b.tv_nsec - a.tv_nsec;
    return (later > 0) - (later < 0);
}

static int newest_first(const void *first, const void *second)
{
    return newer_first(((const left_file *)first)->written, ((const left_file *)second)->written);
}

/* The files of a kind that no window is using, newest first, for the caller to free. */
static left_file *list_left(const cg_autosave *autosave, const char *kind, size_t *count)
{
    left_file *files = NULL;
    size_t capacity = 0;
    *count = 0;
    cg_folder *folder = cg_folder_open(autosave->folder);
    if (!folder) {
        return NULL;
    }
    for (const char *name; (name = cg_folder_next(folder, NULL));) {
        if (strncmp(name, kind, strlen(kind)) != 0) {
            continue;
        }
        char *end = NULL;
        long long id = strtoll(name + strlen(kind), &end, 10);
        char *path = cg_path_join(autosave->folder, name);
        cg_file_facts file = cg_file_at(path);
        free(path);
        if (id > 0 && strcmp(end, ".chaosgame") == 0 && file.exists && !is_in_use(autosave, id)) {
            files = cg_reserve(files, &capacity, *count + 1, sizeof *files);
            files[(*count)++] = (left_file){id, file.written};
        }
    }
    cg_folder_close(folder);
    if (files) {
        qsort(files, *count, sizeof *files, newest_first);
    }
    return files;
}

static void remove_file(const cg_autosave *autosave, const char *kind, long long id)
{
    char *path = path_of(autosave, kind, id);
    cg_file_remove(path);
    free(path);
}

static void prune(const cg_autosave *autosave, const char *kind)
{
    size_t count = 0;
    left_file *files = list_left(autosave, kind, &count);
    for (size_t i = FILES_KEPT; i < count; i++) {
        remove_file(autosave, kind, files[i].id);
    }
    free(files);
}

/* NULL if it no longer loads. */
static cg_scene *load(const cg_autosave *autosave, const char *kind, long long id)
{
    cg_error unused;
    char *path = path_of(autosave, kind, id);
    cg_collection *collection = cg_collection_open(path, NULL, &unused);
    cg_scene *scene = collection ? cg_collection_load(collection, 0, &unused) : NULL;
    char *title = cg_path_title(path);
    if (scene && cg_same_text(scene->name, title)) {
        free(scene->name); /* it had none, and was called after the file */
        scene->name = NULL;
    }
    cg_collection_destroy(collection);
    free(title);
    free(path);
    return scene;
}

static void try_to_offer(cg_autosave *autosave, const left_file *file)
{
    cg_scene *scene = load(autosave, WAITING, file->id);
    if (scene && cg_lock_take(autosave->locks, file->id)) {
        autosave->offer = scene;
        autosave->offer_id = file->id;
        autosave->offer_time = file->written.tv_sec;
    } else {
        cg_scene_destroy(scene);
    }
}

void cg_autosave_init(cg_autosave *autosave, cg_explorer *explorer)
{
    *autosave = (cg_autosave){.explorer = explorer,
                              .folder = cg_state_folder(),
                              .change_count = explorer->change_count,
                              .scene_revision = explorer->scene_revision,
                              .kept_count = explorer->kept_count,
                              .kept = cg_scene_clone(explorer->scene),
                              .view = explorer->navigation.view};
    if (!autosave->folder) {
        return;
    }
    open_locks(autosave);
    size_t count = 0;
    left_file *files = list_left(autosave, WAITING, &count);
    for (size_t i = 0; i < count && !autosave->offer; i++) {
        try_to_offer(autosave, &files[i]);
    }
    free(files);
}

static long long clock_id(void)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

static bool prepare(cg_autosave *autosave, cg_error *error)
{
    if (!autosave->folder) {
        return cg_fail(error, "%s", cg_no_state_folder);
    }
    if (!cg_folder_make_private(autosave->folder)) {
        return cg_fail(error, "cannot make '%s': %s", autosave->folder, strerror(errno));
    }
    if (autosave->id) {
        return true;
    }
    open_locks(autosave);
    long long first = clock_id();
    for (long long id = first; id < first + MOST_TRIED_IDS; id++) {
        if (cg_lock_take(autosave->locks, id)) {
            autosave->id = id;
            prune(autosave, WAITING);
            prune(autosave, VISITED);
            return true;
        }
    }
    return cg_fail(error, "another program has locked '%s'", autosave->folder);
}

/* To move the view or to try the built-in palettes is only to look around. */
static bool holds_work(const cg_scene *scene, const cg_scene *kept)
{
    cg_scene *plain = cg_scene_clone(scene);
    cg_look *look = &plain->look;
    if (look->palette.name || look->palette.stop_count == 0) {
        look->palette = kept->look.palette;
        look->has_background = kept->look.has_background;
    }
    bool differs = !cg_games_equal(plain, kept) || !cg_looks_equal(look, &kept->look) ||
                   memcmp(&scene->look.background, &kept->look.background, sizeof(cg_color)) != 0;
    cg_scene_destroy(plain);
    return differs;
}

static void write_work(cg_autosave *autosave)
{
    cg_error error;
    const cg_explorer *explorer = autosave->explorer;
    bool is_work =
        autosave->kept ? holds_work(explorer->scene, autosave->kept) : explorer->is_edited;
    bool saved = prepare(autosave, &error);
    if (saved) {
        char *path = path_of(autosave, is_work ? WAITING : VISITED, autosave->id);
        cg_scene *scene = cg_explorer_framed_scene(autosave->explorer);
        saved = cg_scene_save(scene, path, NULL, &error);
        cg_scene_destroy(scene);
        free(path);
    }
    if (autosave->id && (saved || !is_work)) {
        remove_file(autosave, is_work ? VISITED : WAITING, autosave->id);
        autosave->wrote_work = is_work;
    }
    if (!saved && !autosave->complained) {
        cg_notify(&autosave->explorer->notice, "no autosave: %s", error.message);
    }
    autosave->complained = !saved;
    autosave->unsaved = false;
}

static void set_own_file_aside(cg_autosave *autosave)
{
    char *from = path_of(autosave, WAITING, autosave->id);
    char *to = path_of(autosave, REPLACED, clock_id());
    autosave->wrote_work = !cg_file_rename(from, to);
    free(from);
    free(to);
    prune(autosave, REPLACED);
}

/* The window's own file is about to hold the next scene. */
static void keep_displaced(cg_autosave *autosave)
{
    cg_explorer *explorer = autosave->explorer;
    cg_error error;
    bool was_replaced = explorer->scene_revision != autosave->scene_revision;
    if (was_replaced && autosave->wrote_work && !explorer->displaced) {
        set_own_file_aside(autosave); /* the explorer hands over no scene for its look alone */
    }
    bool is_work =
        explorer->displaced && (!autosave->kept || holds_work(explorer->displaced, autosave->kept));
    if (is_work && prepare(autosave, &error)) {
        char *path = path_of(autosave, REPLACED, clock_id());
        if (cg_scene_save(explorer->displaced, path, NULL, &error) &&
            explorer->notice.expiry < cg_clock_seconds()) {
            cg_notify_saved(&explorer->notice, path, "it has your last edits; so does Ctrl+Z");
        }
        free(path);
        prune(autosave, REPLACED);
    }
    cg_scene_destroy(explorer->displaced);
    explorer->displaced = NULL;
}

static void notice_changes(cg_autosave *autosave, double now)
{
    const cg_explorer *explorer = autosave->explorer;
    /* A view that only follows the window's size is no work. */
    bool moved = !cg_view_equal(&autosave->view, &explorer->navigation.view) &&
                 (!explorer->navigation.at_home || autosave->id);
    if (moved || explorer->change_count != autosave->change_count) {
        autosave->first_change = autosave->unsaved ? autosave->first_change : now;
        autosave->last_change = now;
        autosave->unsaved = true;
    }
    bool was_kept = explorer->kept_count != autosave->kept_count;
    if (was_kept || explorer->scene_revision != autosave->scene_revision) {
        cg_scene_destroy(autosave->kept);
        autosave->kept = explorer->is_edited ? NULL : cg_scene_clone(explorer->scene);
    }
    if (was_kept && autosave->wrote_work) {
        write_work(autosave); /* at once, so that no crash can leave an offer behind */
    }
    autosave->kept_count = explorer->kept_count;
    autosave->scene_revision = explorer->scene_revision;
    autosave->change_count = explorer->change_count;
    autosave->view = explorer->navigation.view;
}

double cg_autosave_update(cg_autosave *autosave, double now)
{
    keep_displaced(autosave);
    notice_changes(autosave, now);
    double due = fmin(autosave->last_change + QUIET_SECONDS,
                      autosave->first_change + LONGEST_UNSAVED_SECONDS);
    if (autosave->unsaved && now >= due) {
        write_work(autosave);
    }
    return autosave->unsaved ? due - now : INFINITY;
}

void cg_autosave_close(cg_autosave *autosave)
{
    if (!autosave->explorer) {
        return;
    }
    keep_displaced(autosave);
    notice_changes(autosave, 0);
    if (autosave->unsaved) {
        write_work(autosave);
    }
    if (autosave->locks) {
        fclose(autosave->locks);
    }
    cg_scene_destroy(autosave->offer);
    cg_scene_destroy(autosave->kept);
    free(autosave->folder);
    *autosave = (cg_autosave){0};
}

void cg_autosave_note_kept(cg_explorer *explorer)
{
    explorer->is_edited = false;
    explorer->kept_count++;
}

void cg_autosave_note_game_kept(cg_autosave *autosave)
{
    const cg_explorer *explorer = autosave->explorer;
    if (autosave->kept && !explorer->is_edited) {
        cg_scene *kept = cg_scene_clone(explorer->scene);
        kept->look = autosave->kept->look;
        cg_scene_destroy(autosave->kept);
        autosave->kept = kept;
    }
    if (autosave->wrote_work && explorer->scene_revision == autosave->scene_revision) {
        write_work(autosave);
    }
}

void cg_autosave_postpone(cg_autosave *autosave)
{
    cg_lock_release(autosave->locks, autosave->offer_id);
    cg_scene_destroy(autosave->offer);
    autosave->offer = NULL;
    autosave->offer_id = 0;
    autosave->explorer->needs_drawing = true;
}

void cg_autosave_dismiss(cg_autosave *autosave)
{
    time_t offered = autosave->offer_time;
    cg_autosave_postpone(autosave);
    size_t count = 0;
    left_file *files = list_left(autosave, WAITING, &count);
    for (size_t i = 0; i < count; i++) {
        char *from = path_of(autosave, WAITING, files[i].id);
        char *to = path_of(autosave, DISMISSED, files[i].id);
        if (files[i].written.tv_sec <= offered && !cg_file_rename(from, to)) {
            cg_notify(&autosave->explorer->notice, "cannot rename '%s': %s", from, strerror(errno));
        }
        free(from);
        free(to);
    }
    free(files);
    prune(autosave, DISMISSED);
}

static int newest_work_first(const void *first, const void *second)
{
    return newer_first(((const cg_earlier_work *)first)->written,
                       ((const cg_earlier_work *)second)->written);
}

cg_earlier_list cg_autosave_list(const cg_autosave *autosave)
{
    static const char *const kinds[] = {VISITED, WAITING, DISMISSED, REPLACED};
    cg_earlier_list list = {0};
    size_t capacity = 0;
    for (size_t kind = 0; autosave->folder && kind < CG_COUNT(kinds); kind++) {
        size_t count = 0;
        left_file *files = list_left(autosave, kinds[kind], &count);
        for (size_t i = 0; i < count; i++) {
            cg_scene *scene = load(autosave, kinds[kind], files[i].id);
            if (scene) {
                list.items = cg_reserve(list.items, &capacity, list.count + 1, sizeof *list.items);
                list.items[list.count++] = (cg_earlier_work){scene, files[i].written, kind > 0};
            }
        }
        free(files);
    }
    if (list.items) {
        qsort(list.items, list.count, sizeof *list.items, newest_work_first);
    }
    return list;
}

void cg_earlier_list_free(cg_earlier_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        cg_scene_destroy(list->items[i].scene);
    }
    free(list->items);
    *list = (cg_earlier_list){0};
}
