#include "viewer/files/opening.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/palettes/file.h"
#include "plan/system.h"
#include "platform/path.h"
#include "viewer/explorer/reason.h"
#include "viewer/files/table.h"

#include <string.h>

enum {
    MOST_TRIED_ENTRIES = 100 /* it takes a while to find that a system diverges */
};

cg_collection *cg_collection_of_file(const char *path, bool normalize, cg_error *error)
{
    char *source = cg_format("%s%s", strpbrk(path, "./") ? "" : "./", path);
    cg_collection_options options = {.normalize = normalize};
    cg_collection *collection = cg_collection_open(source, &options, error);
    free(source);
    return collection;
}

static bool on_progress(void *context, uint64_t symbols)
{
    cg_opening *opening = context;
    opening->symbols = symbols;
    return !opening->worker.cancel;
}

/* Destroys a scene that cannot be drawn. */
static bool try_scene(cg_opening *opening, cg_error *error)
{
    const cg_reading_progress progress = {on_progress, opening};
    cg_system *system = cg_system_create_with_progress(opening->scene, &progress, error);
    if (!system) {
        system = cg_table_guess_column(opening->scene, &progress, error);
        opening->guessed_column = system != NULL;
    }
    if (system) {
        cg_system_destroy(system);
        return true;
    }
    const char *input = cg_scene_input_path(opening->scene);
    if (input) {
        *error = cg_reason_first(error->message, input, NULL);
    } else if (opening->path) {
        cg_fail_within(error, "%s: entry '%s'", opening->path,
                       cg_collection_entry(opening->collection, opening->entry)->name);
    }
    cg_scene_destroy(opening->scene);
    opening->scene = NULL;
    return false;
}

static void try_entries(cg_opening *opening)
{
    opening->entry = 0;
    for (int tries = 0; opening->entry >= 0 && tries < MOST_TRIED_ENTRIES; tries++) {
        cg_error later;
        cg_error *cause = tries == 0 ? &opening->error : &later;
        opening->scene = cg_collection_load(opening->collection, opening->entry, cause);
        if ((opening->scene && try_scene(opening, cause)) || opening->worker.cancel) {
            return;
        }
        opening->entry = cg_collection_next_sound(opening->collection, opening->entry + 1);
    }
}

static bool try_file(cg_opening *opening, const char *path)
{
    opening->path = path;
    opening->holds_palettes = cg_holds_only_palettes(path);
    if (opening->holds_palettes) {
        return true;
    }
    opening->error = (cg_error){0};
    cg_collection_destroy(opening->collection);
    opening->collection = cg_collection_of_file(path, opening->normalize, &opening->error);
    if (opening->collection) {
        try_entries(opening);
    }
    opening->error = cg_reason_first(opening->error.message, path, NULL);
    return opening->scene != NULL;
}

static void work(void *job, const atomic_bool *cancel)
{
    cg_opening *opening = job;
    if (opening->scene) {
        try_scene(opening, &opening->error);
    }
    bool found = false;
    for (int i = 0; i < opening->path_count && !found && !*cancel; i++) {
        found = try_file(opening, opening->paths[i]);
    }
}

static cg_opening *start(cg_opening *opening, cg_wake *wake)
{
    cg_error unused; /* with no thread, the job is done here and now */
    cg_make_printable(opening->name);
    cg_worker_start(&opening->worker, (cg_worker_options){"opening", work, .wake = wake}, &unused);
    cg_worker_give(&opening->worker, opening);
    return opening;
}

cg_opening *cg_opening_of_files(int count, const char *const *paths, bool normalize, cg_wake *wake)
{
    cg_opening *opening = cg_alloc(1, sizeof *opening);
    opening->name = cg_copy_text(cg_base_name(paths[0]));
    opening->paths = cg_alloc((size_t)count, sizeof(char *));
    for (; opening->path_count < count; opening->path_count++) {
        opening->paths[opening->path_count] = cg_copy_text(paths[opening->path_count]);
    }
    opening->normalize = normalize;
    return start(opening, wake);
}

cg_opening *cg_opening_of_scene(cg_scene *scene, cg_wake *wake)
{
    const char *input = cg_scene_input_path(scene);
    const char *name = input ? cg_base_name(input) : scene->name;
    cg_opening *opening = cg_alloc(1, sizeof *opening);
    opening->name = cg_copy_text(name ? name : "untitled");
    opening->scene = scene;
    return start(opening, wake);
}

void cg_opening_destroy(cg_opening *opening)
{
    if (!opening) {
        return;
    }
    cg_worker_stop(&opening->worker);
    for (int i = 0; i < opening->path_count; i++) {
        free(opening->paths[i]);
    }
    cg_scene_destroy(opening->scene);
    cg_collection_destroy(opening->collection);
    free((void *)opening->paths);
    free(opening->name);
    free(opening);
}
