#include "cli/commands/still.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/exr/exr_file.h"
#include "platform/file.h"
#include "platform/memory.h"
#include "platform/path.h"

#include <math.h>
#include <string.h>

/* A device or a pipe can take both. */
static bool overwrites(const char *path, const char *other)
{
    if (!path || !other) {
        return false;
    }
    cg_file_facts file = cg_file_at(path);
    return file.exists ? file.is_regular && cg_same_file(path, other) : strcmp(path, other) == 0;
}

/* Any other name is taken, such as /dev/stdout or a script's temporary file. */
static bool check_format(const char *path, const char *command, const char *option,
                         const char *ending, cg_error *error)
{
    static const char *const formats[] = {".png",  ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff",
                                          ".webp", ".exr", ".svg",  ".pdf", ".eps", ".mp4", ".npy",
                                          ".npz",  ".mat", ".csv",  ".tsv", ".txt", ".json"};
    for (size_t i = 0; i < CG_COUNT(formats); i++) {
        if (cg_path_ends_with(path, formats[i]) && !cg_path_ends_with(path, ending)) {
            return cg_fail_usage(error, "%s %s writes FILE%s%s, not '%.200s'", command, option,
                                 ending, strcmp(ending, ".png") == 0 ? " or FILE.exr" : "", path);
        }
    }
    return true;
}

bool cg_still_check_spares(const cg_request *request, const char *input, const char *what,
                           cg_error *error)
{
    const char *const outputs[] = {request->picture_path, request->hits_path,
                                   request->checkpoint_path};
    for (size_t i = 0; i < CG_COUNT(outputs); i++) {
        if (overwrites(outputs[i], input)) {
            return cg_fail_usage(error, "'%s' is %s, which would be lost", outputs[i], what);
        }
    }
    return true;
}

/* Files that do not exist yet are one if their folders and their names are. */
static bool name_one_file(const char *path, const char *other)
{
    if (!path || !other || cg_file_at(path).exists) {
        return overwrites(path, other);
    }
    const char *const paths[] = {path, other};
    char *folders[2];
    for (int i = 0; i < 2; i++) {
        folders[i] = cg_format("%.*s.", (int)(cg_base_name(paths[i]) - paths[i]), paths[i]);
    }
    bool same = strcmp(cg_base_name(path), cg_base_name(other)) == 0 &&
                cg_same_file(folders[0], folders[1]);
    free(folders[0]);
    free(folders[1]);
    return same;
}

static bool check_apart(const char *path, const char *other, const char *options, cg_error *error)
{
    return !name_one_file(path, other) || cg_fail_usage(error, "%s both name '%s'", options, other);
}

static bool open_output(cg_output **output, const char *path, const char *command,
                        const char *option, const char *ending, cg_error *error)
{
    *output = path && check_format(path, command, option, ending, error)
                  ? cg_output_open(path, error)
                  : NULL;
    return *output || !path;
}

static bool prepare_exr(cg_still *still, const cg_request *request, cg_error *error)
{
    if (request->dot_radius > 0) {
        return cg_fail_usage(error, "--dots writes FILE.png, not '%.200s'", request->picture_path);
    }
    if (!cg_exr_check(still->width, still->height, error)) {
        return false;
    }
    still->light = cg_alloc_picture((size_t)still->width * still->height,
                                    (request->transparent ? 4 : 3) * sizeof *still->light);
    return still->light ||
           cg_fail(error, "not enough memory for a %dx%d picture", still->width, still->height);
}

bool cg_still_open(cg_still *still, const char *command, const cg_request *request, cg_error *error)
{
    const char *picture = request->picture_path;
    bool is_exr = picture && cg_path_ends_with(picture, ".exr");
    still->transparent = request->transparent;
    return check_apart(picture, request->hits_path, "-o and --hits", error) &&
           check_apart(picture, request->checkpoint_path, "-o and --checkpoint", error) &&
           check_apart(request->hits_path, request->checkpoint_path, "--hits and --checkpoint",
                       error) &&
           (!is_exr || prepare_exr(still, request, error)) &&
           open_output(&still->picture, picture, command, "-o", is_exr ? ".exr" : ".png", error) &&
           open_output(&still->hits, request->hits_path, command, "--hits", ".npy", error);
}

cg_export_targets cg_still_targets(const cg_still *still)
{
    return (cg_export_targets){.picture = still->light ? NULL : still->picture,
                               .light = still->light,
                               .hits = still->hits};
}

bool cg_still_commit(cg_still *still, cg_error *error)
{
    return (!still->light || cg_exr_write(still->picture, still->light, still->width, still->height,
                                          still->transparent, error)) &&
           (!still->hits || cg_output_commit(still->hits, error)) &&
           (!still->picture || cg_output_commit(still->picture, error));
}

void cg_still_write_json(const cg_still *still, uint64_t seed, cg_json *json)
{
    cg_json_count(json, "points", still->report.render.points);
    cg_json_count(json, "points_in_view", still->report.points_in_view);
    cg_json_number(json, "seconds", still->report.render.seconds);
    cg_json_count(json, "width", still->width);
    cg_json_count(json, "height", still->height);
    cg_json_count(json, "seed", seed);
    cg_json_count(json, "tiles", still->report.tiles);
    cg_json_number(json, "log10_measure_per_hit",
                   still->report.render.log2_mass * log10(2) -
                       log10((double)still->report.render.points));
    cg_json_string(json, "notice", cg_accuracy_notice(still->report.render.accuracy));
}

void cg_still_close(cg_still *still)
{
    free(still->light);
    cg_output_destroy(still->hits);
    cg_output_destroy(still->picture);
}
