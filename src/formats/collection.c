#include "formats/collection.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/text_file.h"
#include "formats/checkpoint.h"
#include "formats/flame/file.h"
#include "formats/ifs/file.h"
#include "formats/ifs/rows.h"
#include "formats/png_scene.h"
#include "formats/presets.h"
#include "formats/save.h"
#include "formats/scene_file.h"
#include "kinds/data/readers/source.h"
#include "kinds/data/scene.h"
#include "platform/file.h"
#include "platform/path.h"
#include "scene/kind.h"

#include <errno.h>
#include <string.h>

struct cg_collection {
    char *path;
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
        collection->entries[i] =
            (cg_entry){entry->name, entry->about, entry->problem, entry->warning, entry->map_count};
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
        collection->entries[i] =
            (cg_entry){entry->name, entry->about, entry->problem, entry->warning, entry->map_count};
    }
    return true;
}

static bool has_flame_tag(const char *line)
{
    for (; *(line += strcspn(line, "<\n")) == '<'; line++) {
        if (strncasecmp(line, "<flame", strlen("<flame")) == 0) {
            return true;
        }
    }
    return false;
}

static cg_file_format format_of_line(const char *line)
{
    line += strspn(line, " \t");
    if (*line == '<' && has_flame_tag(line)) {
        return CG_FORMAT_FLAME;
    }
    char mark = line[strcspn(line, "={:;#\n")];
    if (mark == '{' || cg_ifs_starts_with_number(line)) {
        return CG_FORMAT_IFS;
    }
    bool format_line = mark == '=' && strncasecmp(line, "format", strlen("format")) == 0;
    return format_line || *line == '[' ? CG_FORMAT_SCENE : CG_FORMAT_UNKNOWN;
}

/* The extension holds if any line bears it out. Otherwise the content decides. */
static cg_file_format choose_format(const char *path, const char *text)
{
    cg_file_format named = cg_file_format_of_name(path);
    cg_file_format first = CG_FORMAT_UNKNOWN;
    for (const char *line = text; *line; line += *line == '\n') {
        cg_file_format format = format_of_line(line);
        if (format != CG_FORMAT_UNKNOWN && format == named) {
            return named;
        }
        first = first == CG_FORMAT_UNKNOWN ? format : first;
        line += strcspn(line, "\n");
    }
    return first == CG_FORMAT_UNKNOWN ? named : first;
}

static bool read_text(cg_collection *collection, const char *text, bool normalize, cg_error *error)
{
    if (!text[strspn(text, " \t\n")]) {
        return cg_fail(error, "%s: the file is empty", collection->path);
    }
    cg_file_format format = choose_format(collection->path, text);
    if (format == CG_FORMAT_FLAME) {
        return read_flame_file(collection, text, error);
    }
    return format == CG_FORMAT_SCENE ? read_scene_file(collection, text, error)
                                     : read_ifs_file(collection, text, normalize, error);
}

static bool read_picture(cg_collection *collection, FILE *file, const char *text, cg_error *error)
{
    if (!read_scene_file(collection, text, error)) {
        return false;
    }
    if (cg_png_is_cut_short(file)) {
        collection->entries[0].warning = "the PNG seems cut short, but its scene is whole";
    }
    return true;
}

static bool read_file(cg_collection *collection, bool normalize, cg_error *error)
{
    FILE *file = cg_input_open(collection->path, error);
    if (!file) {
        return cg_fail_within(error, "cannot read '%s'", collection->path);
    }
    char head[CG_PNG_MAGIC_SIZE];
    size_t size = fread(head, 1, sizeof head, file);
    bool picture = size == sizeof head && memcmp(head, CG_PNG_MAGIC, size) == 0;
    char *text =
        picture ? cg_png_scene_read(file, error) : cg_text_file_finish(file, head, size, error);
    bool read = false;
    if (!text && size == sizeof head && memcmp(head, CG_CHECKPOINT_MAGIC, size) == 0) {
        cg_fail(error, "%s is a checkpoint; 'chaosgame merge' makes a picture of it",
                collection->path);
    } else if (!text) {
        cg_fail_within(error, "cannot read '%s'", collection->path);
    } else {
        read = picture ? read_picture(collection, file, text, error)
                       : read_text(collection, text, normalize, error);
    }
    free(text);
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
    return strchr(source, '.') || cg_path_has_folder(source) || cg_name_exists(source) ||
           errno != ENOENT;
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
    char *advice = suggestion.best ? cg_format("did you mean '%s'?", suggestion.best)
                                   : cg_format("'chaosgame list%s%s' shows them all",
                                               path ? " " : "", path ? path : "");
    if (path) {
        cg_fail_usage(error, "%s has no entry '%s'; %s", path, name, advice);
    } else {
        cg_fail_usage(error, "unknown preset '%s'; %s", name, advice);
    }
    free(advice);
    return false;
}

/* With `expected`, any file is data that is not named as a scene or a picture. */
static bool holds_data(const char *path, bool expected)
{
    bool named_as_scene =
        cg_file_format_of_name(path) != CG_FORMAT_UNKNOWN || cg_path_ends_with(path, ".png");
    return (expected && !named_as_scene) || cg_data_format_of_file(path) != CG_DATA_NONE;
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
        if (holds_data(source, options.expects_data)) {
            cg_scene *scene = cg_data_scene_create(source);
            make_room_for_scenes(collection, 1);
            add_scene(collection, scene, scene->name);
            return start_at(collection, options.entry, error);
        }
        return read_file(collection, options.normalize, error) &&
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
