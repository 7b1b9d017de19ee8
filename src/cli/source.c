#include "cli/source.h"

#include "base/memory.h"
#include "cli/message.h"
#include "cli/options.h"
#include "cli/progress.h"
#include "formats/palettes/file.h"
#include "platform/path.h"
#include "platform/spool.h"
#include "scene/effort.h"
#include "scene/framing.h"
#include "tone/ramp.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_TRIED_ENTRIES = 100 /* it takes a while to find that a system diverges */
};

static bool changes_game(const cg_request *request)
{
    for (int i = 0; i < request->scene_flag_count; i++) {
        if (cg_setting_group(request->scene_flags[i].setting) == CG_OPTIONS_GAME) {
            return true;
        }
    }
    return false;
}

bool cg_request_has_scene(const cg_request *request)
{
    return request->operand || request->collection.entry || changes_game(request);
}

bool cg_request_needs_scene(const cg_request *request, const char *command, cg_error *error)
{
    return cg_request_has_scene(request) ||
           cg_fail_usage(error,
                         "%s needs a SCENE: a preset (see 'chaosgame list'), a file, or --polygon "
                         "or --pins",
                         command);
}

static bool has_flag(const cg_request *request, const char *key)
{
    for (int i = 0; i < request->scene_flag_count; i++) {
        if (strcmp(request->scene_flags[i].setting->key, key) == 0) {
            return true;
        }
    }
    return false;
}

/* No palette's name or colour has a dot or a folder. */
static bool names_palette_file(const char *value)
{
    char *path = cg_copy_text(value);
    cg_cut_at(path, '#');
    bool is_file = *path && (strchr(value, '.') || cg_path_has_folder(path) ||
                             (cg_is_pipe(path) && !cg_palette_find(path)));
    free(path);
    return is_file;
}

static bool apply_flag(cg_scene *scene, const cg_scene_flag *flag, cg_effort *effort,
                       cg_error *error)
{
    if (strcmp(flag->setting->key, "palette") == 0 && names_palette_file(flag->value)) {
        return cg_scene_import_palette(scene, flag->value, error);
    }
    cg_effort_add(effort, flag->value, 1);
    return cg_effort_check(effort, error) &&
           cg_setting_set(flag->setting, scene, flag->value, error);
}

static bool apply_flags(cg_scene *scene, const cg_request *request, cg_error *error)
{
    if (has_flag(request, "polygon") && has_flag(request, "pins")) {
        return cg_fail_usage(error, "--polygon and --pins both place the pins; give only one");
    }
    if (changes_game(request)) {
        /* These were written for another attractor. */
        cg_scene_forget_view(scene);
        free(scene->about);
        scene->about = NULL;
    }
    cg_effort effort = {0};
    /* The game comes first, since a 3D one brings a look and a view of its own. */
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < request->scene_flag_count; i++) {
            const cg_scene_flag *flag = &request->scene_flags[i];
            bool is_due = (flag->setting->section->kind != NULL) == (pass == 0);
            if (is_due && !apply_flag(scene, flag, &effort, error)) {
                return cg_fail_within(error, "--%s", flag->setting->key);
            }
        }
    }
    if (scene->look.coloring == CG_COLOR_SUMMED && scene->look.has_background &&
        has_flag(request, "palette") && !has_flag(request, "background")) {
        cg_look_recolor_flame(&scene->look, &scene->look.palette);
    }
    if (!cg_scene_check(scene, error)) {
        error->usage = true; /* the scene was sound before the flags */
        return false;
    }
    return true;
}

/* Refuses the options that the scene cannot follow. */
static bool check_options(const cg_scene *scene, const cg_request *request, cg_error *error)
{
    const struct {
        bool given;
        const char *option;
    } options[] = {
        {request->engine.kind == CG_ENGINE_GPU, "--engine gpu"},
        {request->engine.kind == CG_ENGINE_REFERENCE, "--engine reference"},
        {request->sampling == CG_SAMPLING_PLAIN, "--sampling plain"},
        {request->points > 0, "--points"},
        {request->seconds > 0, "--time"},
    };
    for (size_t i = 0; i < CG_COUNT(options); i++) {
        if (options[i].given &&
            !cg_scene_require(scene, CG_ABILITY_WALKERS, options[i].option, error)) {
            return false;
        }
    }
    return request->dot_radius == 0 || cg_scene_require(scene, CG_ABILITY_DOTS, "--dots", error);
}

static bool make_game(cg_source *source, const cg_request *request, cg_error *error)
{
    cg_scene *scene = source->scene;
    if (!apply_flags(scene, request, error) ||
        !cg_scene_require(scene, source->purpose, NULL, error) ||
        !check_options(scene, request, error)) {
        return false;
    }
    source->system = cg_system_create_aloud(scene, error);
    /* A failure to read an input file names that file already. */
    return source->system || (source->entry >= 0 && !cg_scene_input_path(scene) &&
                              cg_fail_within(error, "%s", cg_source_name(source)));
}

static bool load_entry(cg_source *source, int index, const cg_request *request, cg_error *error)
{
    cg_scene_destroy(source->scene);
    source->entry = index;
    source->scene = cg_collection_load(source->collection, index, error);
    return source->scene && make_game(source, request, error);
}

/* Leaves `error` with the first entry's problem. */
static bool load_later_entry(cg_source *source, const cg_request *request, const cg_error *error)
{
    int index = source->entry;
    for (int tries = 0; tries < MOST_TRIED_ENTRIES; tries++) {
        index = cg_collection_next_sound(source->collection, index + 1);
        cg_error unused;
        if (index < 0) {
            break;
        }
        if (load_entry(source, index, request, &unused)) {
            cg_say("note: %s; showing '%s' instead", error->message, cg_source_name(source));
            return true;
        }
    }
    return false;
}

static bool suggest_entry(const cg_source *source, cg_error *error)
{
    int index = cg_collection_next_sound(source->collection, 1);
    cg_error cause = *error;
    return index >= 0 &&
           cg_fail(error, "%s; choose another entry, such as --entry '%s'", cause.message,
                   cg_collection_entry(source->collection, index)->name);
}

static bool open_source(cg_source *source, const cg_request *request, bool any_entry,
                        cg_error *error)
{
    source->collection = cg_collection_open(request->operand, &request->collection, error);
    if (!source->collection) {
        return false;
    }
    if (!request->operand && !request->collection.entry && changes_game(request)) {
        source->scene = cg_scene_create_blank();
        return make_game(source, request, error);
    }
    if (!load_entry(source, cg_collection_start(source->collection), request, error)) {
        if (error->usage || request->collection.entry || !cg_collection_path(source->collection)) {
            return false;
        }
        if (!(any_entry ? load_later_entry(source, request, error)
                        : suggest_entry(source, error))) {
            return false;
        }
    }
    const cg_entry *entry = cg_collection_entry(source->collection, source->entry);
    if (entry->warning) {
        cg_say("warning: %s", entry->warning);
    }
    return true;
}

bool cg_source_open(cg_source *source, const cg_request *request, cg_ability purpose,
                    cg_error *error)
{
    *source = (cg_source){.entry = -1, .purpose = purpose};
    return open_source(source, request, false, error);
}

bool cg_source_open_any(cg_source *source, const cg_request *request, cg_error *error)
{
    *source = (cg_source){.entry = -1};
    return open_source(source, request, true, error);
}

void cg_source_close(cg_source *source)
{
    cg_system_destroy(source->system);
    cg_scene_destroy(source->scene);
    cg_collection_destroy(source->collection);
    *source = (cg_source){.entry = -1};
}

const char *cg_source_name(const cg_source *source)
{
    return source->entry < 0 ? "pin game"
                             : cg_collection_entry(source->collection, source->entry)->name;
}

void cg_source_say_summary(const cg_source *source)
{
    if (source->system->summary) {
        cg_say("%s: %s", cg_source_name(source), source->system->summary);
    }
}

void cg_source_summarize_json(const cg_source *source, cg_json *json)
{
    if (source->scene->kind->summarize_json) {
        source->scene->kind->summarize_json(source->scene, source->system, json);
    }
}
