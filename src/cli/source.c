#include "cli/source.h"

#include "cli/message.h"
#include "cli/options.h"

#include <stdlib.h>
#include <string.h>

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

static bool apply_flags(cg_scene *scene, const cg_request *request, cg_error *error)
{
    if (has_flag(request, "polygon") && has_flag(request, "pins")) {
        return cg_fail_usage(error, "--polygon and --pins both place the pins; give only one");
    }
    if (changes_game(request)) {
        /* These were written for another attractor. */
        scene->has_center = scene->has_span = false;
        free(scene->about);
        scene->about = NULL;
    }
    for (int i = 0; i < request->scene_flag_count; i++) {
        const cg_scene_flag *flag = &request->scene_flags[i];
        if (!flag->setting->set(scene, flag->value, error)) {
            return cg_fail_within(error, "--%s", flag->setting->key);
        }
    }
    if (!cg_scene_check(scene, error)) {
        error->usage = true; /* the scene was sound before the flags */
        return false;
    }
    return true;
}

static bool load_scene(cg_source *source, const cg_request *request, cg_error *error)
{
    if (!request->operand && !request->collection.entry && changes_game(request)) {
        source->scene = cg_scene_create();
        return true;
    }
    source->entry = cg_collection_start(source->collection);
    source->scene = cg_collection_load(source->collection, source->entry, error);
    return source->scene != NULL;
}

bool cg_source_open(cg_source *source, const cg_request *request, cg_error *error)
{
    *source = (cg_source){.entry = -1};
    source->collection = cg_collection_open(request->operand, &request->collection, error);
    if (!source->collection || !load_scene(source, request, error) ||
        !apply_flags(source->scene, request, error)) {
        return false;
    }
    source->system = cg_system_create(source->scene, error);
    if (source->entry < 0) {
        return source->system != NULL;
    }
    const cg_entry *entry = cg_collection_entry(source->collection, source->entry);
    if (!source->system) {
        return cg_fail_within(error, "%s", entry->name);
    }
    if (entry->warning) {
        cg_say("warning: %s: %s", entry->name, entry->warning);
    }
    return true;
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
