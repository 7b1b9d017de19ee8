#include "formats/save.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/flame/pack.h"
#include "formats/flame/writer.h"
#include "formats/ifs/writer.h"
#include "formats/scene_file.h"
#include "formats/scene_rewrite.h"
#include "platform/file.h"
#include "platform/output.h"
#include "platform/path.h"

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

static const cg_collection *origin_of(const cg_save_context *context)
{
    return context->entry >= 0 ? context->origin : NULL;
}

static void note_lost_comments(const cg_save_context *context, char **note)
{
    if (origin_of(context) && cg_collection_has_comments(context->origin)) {
        char *name = cg_copy_text(cg_base_name(cg_collection_path(context->origin)));
        cg_make_printable(name);
        char *longer = cg_format("%s%sthe comments in '%s' are not copied", *note ? *note : "",
                                 *note ? "; " : "", name);
        free(name);
        free(*note);
        *note = longer;
    }
}

/* Whether the file at `path` is the scene's own, or has its name. If so, it is read. */
static bool read_earlier_save(cg_original *original, const cg_scene *scene,
                              const cg_save_context *context, const char *path, const char *title)
{
    cg_error unused;
    FILE *file = cg_file_at(path).is_regular ? cg_file_open(path, 'r') : NULL;
    if (!file) {
        return false;
    }
    cg_scene *earlier = cg_original_read(original, file, "", 0, &unused)
                            ? cg_scene_file_parse(original->text, path, &unused)
                            : NULL;
    fclose(file);
    bool is_earlier =
        earlier &&
        (strcmp(earlier->name ? earlier->name : title, scene->name ? scene->name : title) == 0 ||
         (origin_of(context) && cg_same_file(cg_collection_path(context->origin), path)));
    cg_scene_destroy(earlier);
    return is_earlier;
}

static char *format_scene(const cg_scene *scene, const cg_save_context *context, const char *path,
                          char **note)
{
    char *title = cg_path_title(path);
    cg_original earlier = {0};
    const cg_original *original =
        origin_of(context) ? cg_collection_original(context->origin) : NULL;
    if (context->spares_namesake && read_earlier_save(&earlier, scene, context, path, title)) {
        original = &earlier;
    }
    char *fresh = cg_scene_file_format_for(scene, path);
    char *text = original ? cg_scene_file_rewrite(original, fresh, title) : NULL;
    *note = cg_copy_text(cg_scene_pipe_note(scene));
    if (text) {
        free(fresh);
    } else {
        text = fresh;
        note_lost_comments(context, note);
    }
    cg_original_free(&earlier);
    free(title);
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
        text = format_scene(scene, context, path, &losses);
        break;
    case CG_FORMAT_IFS:
        text = cg_ifs_file_format(scene, &losses, error);
        note_lost_comments(context, &losses);
        break;
    case CG_FORMAT_FLAME:
        text = format_pack(scene, context, path, &entry, &losses, error);
        if (!origin_of(context) || !cg_same_file(cg_collection_path(context->origin), path)) {
            note_lost_comments(context, &losses);
        }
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
