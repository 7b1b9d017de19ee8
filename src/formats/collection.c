#include "formats/collection.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/text_file.h"
#include "formats/checkpoint.h"
#include "formats/flame/file.h"
#include "formats/ifs/file.h"
#include "formats/png_scene.h"
#include "formats/presets.h"
#include "formats/recognize.h"
#include "formats/scene_file.h"
#include "formats/scene_rewrite.h"
#include "kinds/data/readers/bytes.h"
#include "kinds/data/scene.h"
#include "platform/file.h"
#include "platform/path.h"
#include "scene/kind.h"

#include <errno.h>
#include <string.h>

struct cg_collection {
    char *path;
    cg_original original;
    cg_entry *entries; /* their texts belong to `ifs`, `flames` or `scenes` */
    int count, start;
    cg_ifs_file *ifs;      /* a Fractint file, */
    cg_flame_file *flames; /* or a pack of flames, */
    cg_scene **scenes;     /* or else a scene for each entry */
};

static void make_room_for_scenes(cg_collection *collection, int count)
{
    collection->entries = cg_alloc((size_t)count, sizeof(cg_entry));
    collection->scenes = cg_alloc((size_t)count, sizeof(cg_scene *));
}

static void add_scene(cg_collection *collection, cg_scene *scene, const char *name)
{
    collection->scenes[collection->count] = scene;
    collection->entries[collection->count++] =
        (cg_entry){.name = name, .about = scene->about, .map_count = scene->kind->map_count(scene)};
}

static bool read_presets(cg_collection *collection, cg_error *error)
{
    make_room_for_scenes(collection, cg_preset_count());
    for (int i = 0; i < cg_preset_count(); i++) {
        cg_scene *scene = cg_preset_load(i, error);
        if (!scene) {
            return false;
        }
        add_scene(collection, scene, cg_preset_name(i));
    }
    return true;
}

static bool read_scene_file(cg_collection *collection, const char *text, cg_error *error)
{
    cg_scene *scene = cg_scene_file_parse(text, collection->path, error);
    if (!scene ||
        (scene->kind->input && !scene->kind->input->locate(scene, collection->path, error))) {
        cg_scene_destroy(scene);
        error->usage = false;
        return false;
    }
    if (!scene->name) {
        scene->name = cg_path_title(collection->path);
    }
    make_room_for_scenes(collection, 1);
    add_scene(collection, scene, scene->name);
    return true;
}

static bool read_ifs_file(cg_collection *collection, const char *text, bool normalize,
                          cg_error *error)
{
    collection->ifs = cg_ifs_file_parse(text, collection->path, normalize, error);
    if (!collection->ifs) {
        return false;
    }
    collection->count = collection->ifs->count;
    collection->entries = cg_alloc((size_t)collection->count, sizeof(cg_entry));
    for (int i = 0; i < collection->count; i++) {
        const cg_ifs_entry *entry = &collection->ifs->entries[i];
        collection->entries[i] = (cg_entry){entry->name,    entry->about,     entry->problem,
                                            entry->warning, entry->map_count, true};
    }
    return true;
}

static bool read_flame_file(cg_collection *collection, const char *text, cg_error *error)
{
    collection->flames = cg_flame_file_parse(text, collection->path, error);
    if (!collection->flames) {
        return false;
    }
    collection->count = collection->flames->count;
    collection->entries = cg_alloc((size_t)collection->count, sizeof(cg_entry));
    for (int i = 0; i < collection->count; i++) {
        const cg_flame_entry *entry = &collection->flames->entries[i];
        collection->entries[i] = (cg_entry){entry->name,    entry->about,     entry->problem,
                                            entry->warning, entry->map_count, entry->lacks_palette};
    }
    return true;
}

static bool read_text(cg_collection *collection, const char *text, bool normalize, cg_error *error)
{
    if (!text[strspn(text, " \t\n")]) {
        return cg_fail(error, "%s: the file is empty", collection->path);
    }
    cg_file_format format = cg_format_of_text(collection->path, text);
    if (format == CG_FORMAT_FLAME) {
        return read_flame_file(collection, text, error);
    }
    return format == CG_FORMAT_SCENE ? read_scene_file(collection, text, error)
                                     : read_ifs_file(collection, text, normalize, error);
}

static bool fail_to_read(const cg_collection *collection, cg_error *error)
{
    return cg_fail_within(error, "cannot read '%s'", collection->path);
}

static bool read_picture(cg_collection *collection, FILE *file, cg_error *error)
{
    char *text = cg_png_scene_read(file, error);
    bool read = text ? read_scene_file(collection, text, error) : fail_to_read(collection, error);
    free(text);
    if (read && cg_png_is_cut_short(file)) {
        collection->entries[0].warning = "the PNG seems cut short, but its scene is whole";
    }
    return read;
}

/* Names what a file is that is not text, if it can. */
static bool fail_as_binary(const cg_collection *collection, FILE *file, cg_error *error)
{
    char *head = cg_alloc(CG_DATA_HEAD_SIZE + 1, 1);
    size_t size = cg_file_seek(file, 0) ? fread(head, 1, CG_DATA_HEAD_SIZE, file) : 0;
    const char *packing = cg_bytes_packing(head, size);
    bool is_checkpoint = strncmp(head, CG_CHECKPOINT_MAGIC, strlen(CG_CHECKPOINT_MAGIC)) == 0;
    free(head);
    if (is_checkpoint) {
        return cg_fail(error, "%s is a checkpoint; 'chaosgame merge' makes a picture of it",
                       collection->path);
    }
    if (packing) {
        cg_fail(error, "%s", packing);
    }
    return fail_to_read(collection, error);
}

/* Takes `file`, which is NULL after the failure in `error`. */
static bool read_file(cg_collection *collection, FILE *file, bool normalize, cg_error *error)
{
    if (!file) {
        return fail_to_read(collection, error);
    }
    char head[CG_PNG_MAGIC_SIZE];
    size_t size = fread(head, 1, sizeof head, file);
    bool read = cg_starts_as_picture(head, size) ? read_picture(collection, file, error)
                : cg_original_read(&collection->original, file, head, size, error)
                    ? read_text(collection, collection->original.text, normalize, error)
                    : fail_as_binary(collection, file, error);
    fclose(file);
    return read;
}

/* A preset wins over a file of its name, which "./" reaches. */
static bool names_file(const char *source)
{
    for (int i = 0; i < cg_preset_count(); i++) {
        if (strcasecmp(source, cg_preset_name(i)) == 0) {
            return false;
        }
    }
    return strchr(source, '.') || cg_is_pipe(source) || cg_path_has_folder(source) ||
           cg_name_exists(source) || errno != ENOENT;
}

/* -1 for any text but digits. */
static long number_of(const char *digits)
{
    return digits[0] && !digits[strspn(digits, "0123456789")] ? strtol(digits, NULL, 10) : -1;
}

/* The 3 of "#3"; -1 for any other name. */
static long number_in(const char *name)
{
    return name[0] == '#' ? number_of(name + 1) : -1;
}

/* The exact spelling wins, so that "Fern" and "fern" can both be reached. -1 if there is none. */
static int find_entry(const cg_collection *collection, const char *name)
{
    int found = -1;
    for (int i = 0; i < collection->count; i++) {
        if (strcmp(name, collection->entries[i].name) == 0) {
            return i;
        }
        if (found < 0 && strcasecmp(name, collection->entries[i].name) == 0) {
            found = i;
        }
    }
    long number = number_in(name);
    return found < 0 && number >= 1 && number <= collection->count ? (int)number - 1 : found;
}

/* In double quotes if need be, which every shell knows. */
static char *advise_list(const char *path)
{
    if (!path) {
        return cg_copy_text("'chaosgame list' shows them all");
    }
    const char *quote = strpbrk(path, " '()&;<>|*?#") ? "\"" : "";
    return cg_format("'chaosgame list %s%s%s' shows them all", quote,
                     cg_path_names_descriptor(path) ? "-" : path, quote);
}

static bool start_at(cg_collection *collection, const char *name, cg_error *error)
{
    collection->start = name ? find_entry(collection, name) : 0;
    if (collection->start >= 0) {
        return true;
    }
    if (number_in(name) >= 0) {
        return cg_fail_usage(error, "there is no entry '%s': they run from #1 to #%d", name,
                             collection->count);
    }
    cg_suggestion suggestion = {.typed = name};
    for (int i = 0; i < collection->count; i++) {
        cg_suggestion_offer(&suggestion, collection->entries[i].name);
    }
    char numbered[32];
    if (number_of(name) >= 1 && number_of(name) <= collection->count && collection->path) {
        snprintf(numbered, sizeof numbered, "#%ld", number_of(name));
        suggestion.best = numbered;
    }
    const char *path = collection->path;
    char *advice =
        suggestion.best ? cg_format("did you mean '%s'?", suggestion.best) : advise_list(path);
    if (path) {
        cg_fail_usage(error, "%s has no entry '%s'; %s", path, name, advice);
    } else {
        cg_fail_usage(error, "unknown preset '%s'; %s", name, advice);
    }
    free(advice);
    return false;
}

static bool add_data(cg_collection *collection, cg_spool *spool)
{
    cg_scene *scene = cg_data_scene_create(collection->path, spool);
    make_room_for_scenes(collection, 1);
    add_scene(collection, scene, scene->name);
    return true;
}

static bool read_path(cg_collection *collection, cg_collection_options options, cg_error *error)
{
    const char *path = collection->path;
    return cg_file_holds_data(path, options.expects_data)
               ? add_data(collection, NULL)
               : read_file(collection, cg_input_open(path, error), options.normalize, error);
}

static bool read_pipe(cg_collection *collection, cg_collection_options options, cg_error *error)
{
    cg_spool *spool = cg_spool_open(collection->path, error);
    if (!spool) {
        return fail_to_read(collection, error);
    }
    size_t size = 0;
    const uint8_t *head = cg_spool_head(spool, &size);
    cg_data_format format = cg_data_in_pipe(collection->path, head, size, options.expects_data);
    bool read = false;
    if (format == CG_DATA_NONE) {
        uint64_t limit = cg_starts_as_picture(head, size) ? UINT64_MAX : CG_TEXT_FILE_LIMIT;
        read =
            read_file(collection, cg_spool_replay(spool, limit, error), options.normalize, error);
    } else {
        uint64_t limit = format == CG_DATA_TABLE ? CG_DATA_TABLE_LIMIT : UINT64_MAX;
        read = options.reads_data_once || cg_spool_keep(spool, limit, error)
                   ? add_data(collection, spool)
                   : fail_to_read(collection, error);
    }
    cg_spool_release(spool);
    return read;
}

static bool fill(cg_collection *collection, const char *source, cg_collection_options options,
                 cg_error *error)
{
    if (source && names_file(source)) {
        collection->path = cg_copy_text(source);
        if (cg_path_ends_with(source, ".ugr") || cg_path_ends_with(source, ".gradient")) {
            return cg_fail_usage(error, "%s holds palettes, not a scene; give it to --palette",
                                 source);
        }
        return (cg_is_pipe(source) ? read_pipe : read_path)(collection, options, error) &&
               start_at(collection, options.entry, error);
    }
    if (!read_presets(collection, error) ||
        !start_at(collection, source ? source : options.entry, error)) {
        return false;
    }
    if (source && options.entry && strcasecmp(source, options.entry) != 0) {
        return cg_fail_usage(error, "--entry '%s' needs a file, but '%s' is a preset",
                             options.entry, source);
    }
    return true;
}

cg_collection *cg_collection_open(const char *source, const cg_collection_options *options,
                                  cg_error *error)
{
    cg_collection *collection = cg_alloc(1, sizeof *collection);
    if (!fill(collection, source, options ? *options : (cg_collection_options){0}, error)) {
        cg_collection_destroy(collection);
        return NULL;
    }
    return collection;
}

void cg_collection_destroy(cg_collection *collection)
{
    if (!collection) {
        return;
    }
    for (int i = 0; collection->scenes && i < collection->count; i++) {
        cg_scene_destroy(collection->scenes[i]);
    }
    cg_ifs_file_destroy(collection->ifs);
    cg_flame_file_destroy(collection->flames);
    free((void *)collection->scenes);
    free(collection->entries);
    cg_original_free(&collection->original);
    free(collection->path);
    free(collection);
}

const char *cg_collection_path(const cg_collection *collection)
{
    return collection->path;
}

bool cg_collection_goes_by_number(const cg_collection *collection)
{
    return collection->flames && collection->count > 1;
}

const cg_flame_file *cg_collection_flames(const cg_collection *collection)
{
    return collection->flames;
}

const cg_original *cg_collection_original(const cg_collection *collection)
{
    return collection->original.text && collection->scenes ? &collection->original : NULL;
}

/* An entry's description is a comment too, but is a part of its scene. */
static bool has_ifs_comments(const cg_collection *collection)
{
    int count = 0;
    for (const char *at = collection->original.text; (at = strchr(at, ';'));) {
        at += strspn(at, "; \t");
        count += *at && *at != '\n';
        at += strcspn(at, "\n");
    }
    for (int i = 0; i < collection->count; i++) {
        count -= collection->entries[i].about != NULL;
    }
    return count > 0;
}

bool cg_collection_has_comments(const cg_collection *collection)
{
    const char *text = collection->original.text;
    if (collection->ifs) {
        return has_ifs_comments(collection);
    }
    return text &&
           (collection->flames ? strstr(text, "<!--") != NULL : cg_scene_file_has_comments(text));
}

int cg_collection_count(const cg_collection *collection)
{
    return collection->count;
}

int cg_collection_start(const cg_collection *collection)
{
    return collection->start;
}

int cg_collection_next_sound(const cg_collection *collection, int index)
{
    while (index < collection->count && collection->entries[index].problem) {
        index++;
    }
    return index < collection->count ? index : -1;
}

const cg_entry *cg_collection_entry(const cg_collection *collection, int index)
{
    return &collection->entries[index];
}

cg_scene *cg_collection_load(const cg_collection *collection, int index, cg_error *error)
{
    if (collection->flames) {
        return cg_flame_file_load(collection->flames, index, error);
    }
    return collection->ifs ? cg_ifs_entry_load(&collection->ifs->entries[index], error)
                           : cg_scene_clone(collection->scenes[index]);
}
