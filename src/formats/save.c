#include "formats/save.h"

#include "base/text.h"
#include "formats/flame/pack.h"
#include "formats/flame/writer.h"
#include "formats/ifs/writer.h"
#include "formats/scene_file.h"
#include "platform/output.h"

#include <stdlib.h>
#include <string.h>

cg_file_format cg_file_format_of_name(const char *path)
{
    if (cg_path_ends_with(path, ".chaosgame")) {
        return CG_FORMAT_SCENE;
    }
    if (cg_path_ends_with(path, ".flame") || cg_path_ends_with(path, ".flam3")) {
        return CG_FORMAT_FLAME;
    }
    return cg_path_ends_with(path, ".ifs") ? CG_FORMAT_IFS : CG_FORMAT_UNKNOWN;
}

static bool write_text(const char *text, const char *path, cg_error *error)
{
    cg_output *output = cg_output_open(path, error);
    bool written = output && cg_output_write(output, text, strlen(text), error) &&
                   cg_output_commit(output, error);
    cg_output_destroy(output);
    return written;
}

static char *format_pack(const cg_scene *scene, const cg_save_context *context, const char *path,
                         int *entry, char **note, cg_error *error)
{
    cg_text notes = {0};
    char *element = cg_flame_format(scene, context->width, context->height, &notes, error);
    cg_pack_addition addition = {element, NULL, context->entry, context->spares_namesake};
    if (context->origin && context->entry >= 0) {
        addition.origin = cg_collection_flames(context->origin);
    }
    char *text = element ? cg_flame_pack_with(path, &addition, entry, &notes, error) : NULL;
    free(element);
    *note = notes.chars;
    return text;
}

bool cg_scene_save_from(const cg_scene *scene, cg_save_context *context, const char *path,
                        char **note, cg_error *error)
{
    int entry = 0;
    char *text = NULL;
    char *losses = NULL;
    switch (cg_file_format_of_name(path)) {
    case CG_FORMAT_SCENE:
        text = cg_scene_file_format(scene);
        break;
    case CG_FORMAT_IFS:
        text = cg_ifs_file_format(scene, &losses, error);
        break;
    case CG_FORMAT_FLAME:
        text = format_pack(scene, context, path, &entry, &losses, error);
        break;
    case CG_FORMAT_UNKNOWN:
        cg_fail_usage(error, "a scene's name must end in .flame, .flam3, .chaosgame or .ifs");
        break;
    }
    bool saved =
        text ? write_text(text, path, error) : cg_fail_within(error, "cannot write '%s'", path);
    free(text);
    context->entry = saved ? entry : context->entry;
    if (!saved || !note) {
        free(losses);
        losses = NULL;
    }
    if (note) {
        *note = losses;
    }
    return saved;
}

bool cg_scene_save(const cg_scene *scene, const char *path, char **note, cg_error *error)
{
    return cg_scene_save_from(scene, &(cg_save_context){0}, path, note, error);
}
