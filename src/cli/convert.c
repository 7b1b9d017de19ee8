#include "cli/convert.h"

#include "base/json.h"
#include "base/text.h"
#include "cli/message.h"
#include "cli/source.h"
#include "formats/ply_file.h"
#include "formats/save.h"
#include "platform/file.h"

#include <stdlib.h>

bool cg_output_is_scene(const char *path)
{
    return path &&
           (cg_file_format_of_name(path) != CG_FORMAT_UNKNOWN || cg_path_ends_with(path, ".ply"));
}

static bool check_request(const cg_request *request, cg_error *error)
{
    if (request->hits_path || request->dot_radius > 0) {
        return cg_fail_usage(error, "-o '%s' saves the scene and plots nothing, so %s cannot apply",
                             request->picture_path, request->hits_path ? "--hits" : "--dots");
    }
    return cg_request_needs_scene(request, "-o", error);
}

/* The options would replace its settings, and a collection's other entries are not in the scene. A
 * pack of flames keeps them. */
static bool check_source_survives(const cg_source *source, const char *path, cg_error *error)
{
    return cg_file_format_of_name(path) == CG_FORMAT_FLAME ||
           !cg_same_file(cg_collection_path(source->collection), path) ||
           cg_fail_usage(error, "'%s' is the scene's own file, which would be lost", path);
}

static void print_json(const char *path, const char *note)
{
    cg_json json = {.stream = stdout};
    cg_json_begin_object(&json, NULL);
    cg_json_string(&json, "file", path);
    cg_json_string(&json, "notice", note);
    cg_json_end_object(&json);
}

static bool save(const cg_source *source, const cg_request *request, char **note, cg_error *error)
{
    const char *path = request->picture_path;
    if (cg_path_ends_with(path, ".ply")) {
        return (request->seconds == 0 ||
                cg_fail_usage(error, "a point cloud's size is set by --points, not by --time")) &&
               cg_ply_save(source->system,
                           request->points ? request->points : CG_USUAL_CLOUD_POINTS, request->seed,
                           path, error);
    }
    cg_save_context context = {request->width, request->height, source->collection, source->entry,
                               false};
    return cg_scene_save_from(source->scene, &context, path, note, error);
}

bool cg_convert(const cg_request *request, cg_error *error)
{
    const char *path = request->picture_path;
    cg_source source = {0};
    char *note = NULL;
    bool done = check_request(request, error) &&
                cg_source_open(&source, request, CG_ABILITY_DRAW, error) &&
                check_source_survives(&source, path, error) && save(&source, request, &note, error);
    if (note) {
        cg_say("note: %s", note);
    }
    if (done && request->json) {
        print_json(path, note);
    }
    free(note);
    cg_source_close(&source);
    return done;
}
