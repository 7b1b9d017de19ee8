#include "cli/options.h"

#include "analysis/analysis.h"
#include "base/memory.h"
#include "base/text.h"
#include "cli/values.h"
#include "formats/checkpoint.h"
#include "platform/parallel.h"
#include "render/export.h"
#include "scene/values.h"

#include <string.h>

const char *const cg_engine_kind_names[] = {[CG_ENGINE_AUTO] = "auto",
                                            [CG_ENGINE_GPU] = "gpu",
                                            [CG_ENGINE_CPU] = "cpu",
                                            [CG_ENGINE_REFERENCE] = "reference",
                                            NULL};

/* Defines the setter of an option that takes no value. */
#define SWITCH(function, field)                                                                    \
    static bool function(cg_request *request, const char *value, cg_error *error)                  \
    {                                                                                              \
        (void)value;                                                                               \
        (void)error;                                                                               \
        request->field = true;                                                                     \
        return true;                                                                               \
    }

SWITCH(set_fullscreen, fullscreen)
SWITCH(set_normalize, collection.normalize)
SWITCH(set_transparent, transparent)
SWITCH(set_dry_run, dry_run)
SWITCH(set_loop, loops)
SWITCH(set_json, json)
SWITCH(set_help, help)
SWITCH(set_version, version)

static bool set_name(const char **name, const char *value, cg_error *error)
{
    *name = value;
    return *value || cg_fail_usage(error, "the name is empty");
}

static bool set_output(cg_request *request, const char *value, cg_error *error)
{
    return set_name(&request->picture_path, value, error);
}

static bool set_hits(cg_request *request, const char *value, cg_error *error)
{
    return set_name(&request->hits_path, value, error);
}

static bool set_checkpoint(cg_request *request, const char *value, cg_error *error)
{
    return set_name(&request->checkpoint_path, value, error);
}

static bool set_part(cg_request *request, const char *value, cg_error *error)
{
    char *first = cg_copy_text(value);
    const char *second = cg_cut_at(first, '/');
    uint64_t part = 0;
    uint64_t parts = 0;
    bool valid = second && cg_parse_count(second, 1, CG_MAX_PARTS, &parts, error) &&
                 cg_parse_count(first, 1, parts, &part, error);
    free(first);
    request->part = (int)part;
    request->parts = (int)parts;
    return valid || cg_fail_usage(error, "'%.80s' is not a part K/N, with 1 <= K <= N <= %d", value,
                                  CG_MAX_PARTS);
}

static bool set_entry(cg_request *request, const char *value, cg_error *error)
{
    return set_name(&request->collection.entry, value, error);
}

static bool set_size(cg_request *request, const char *value, cg_error *error)
{
    return cg_parse_size(value, &request->width, &request->height, error);
}

static bool set_points(cg_request *request, const char *value, cg_error *error)
{
    return cg_parse_count(value, 1, UINT64_MAX, &request->points, error) ||
           cg_fail_usage(error,
                         "'%.80s' is not a whole number like 50000 or 1e9, above 0 and below 2^64",
                         value);
}

static bool set_time(cg_request *request, const char *value, cg_error *error)
{
    return cg_number_parse_double(&request->seconds, value, error) &&
           ((request->seconds > 0 && request->seconds <= 1e7) ||
            cg_fail_usage(error, "'%.40s' is not a number of seconds above 0 and up to 1e7",
                          value));
}

static bool set_supersample(cg_request *request, const char *value, cg_error *error)
{
    uint64_t side = 0;
    bool valid = cg_parse_count(value, 1, CG_MAX_SUPERSAMPLE, &side, error);
    request->supersample = (int)side;
    return valid;
}

static bool set_depth(cg_request *request, const char *value, cg_error *error)
{
    static const char *const names[] = {"8", "16", NULL};
    int index = 0;
    bool known = cg_parse_choice(value, names, &index, error);
    request->bits = 8 << index;
    return known;
}

static bool set_seed(cg_request *request, const char *value, cg_error *error)
{
    return cg_parse_count(value, 0, UINT64_MAX, &request->seed, error);
}

static bool set_engine(cg_request *request, const char *value, cg_error *error)
{
    int kind = 0;
    bool known = cg_parse_choice(value, cg_engine_kind_names, &kind, error);
    request->engine.kind = (cg_engine_kind)kind;
    return known;
}

static bool set_device(cg_request *request, const char *value, cg_error *error)
{
    request->lists_devices = strcmp(value, "list") == 0;
    request->engine.device = value;
    return *value || cg_fail_usage(error, "the name is empty; '--device list' shows the GPUs");
}

static bool set_threads(cg_request *request, const char *value, cg_error *error)
{
    uint64_t threads = 0;
    bool valid = cg_parse_count(value, 1, CG_MAX_THREADS, &threads, error);
    request->engine.threads = (int)threads;
    return valid;
}

static bool set_sampling(cg_request *request, const char *value, cg_error *error)
{
    static const char *const names[] = {
        [CG_SAMPLING_VIEW] = "view", [CG_SAMPLING_PLAIN] = "plain", NULL};
    int sampling = 0;
    bool known = cg_parse_choice(value, names, &sampling, error);
    request->sampling = (cg_sampling)sampling;
    return known;
}

static bool set_dots(cg_request *request, const char *value, cg_error *error)
{
    return cg_value_between(&request->dot_radius, value, 0.1, 1000, error);
}

static bool set_start(cg_request *request, const char *value, cg_error *error)
{
    const double limit = 1e20;
    cg_fields fields = cg_fields_at_commas(value);
    request->has_start =
        fields.count == 2
            ? cg_value_between(&request->start.x, fields.items[0], -limit, limit, error) &&
                  cg_value_between(&request->start.y, fields.items[1], -limit, limit, error)
            : cg_fail_value(error, value, "is not a point X,Y");
    cg_fields_free(&fields);
    return request->has_start;
}

static bool set_epsilon(cg_request *request, const char *value, cg_error *error)
{
    return cg_value_between(&request->epsilon, value, 1e-200, 1e200, error);
}

static bool set_address_length(cg_request *request, const char *value, cg_error *error)
{
    uint64_t length = 0;
    bool valid = cg_parse_count(value, 1, CG_MAX_COVERAGE_LENGTH, &length, error);
    request->address_length = (int)length;
    return valid;
}

static bool set_to(cg_request *request, const char *value, cg_error *error)
{
    return set_name(&request->to, value, error);
}

static bool set_to_entry(cg_request *request, const char *value, cg_error *error)
{
    return set_name(&request->to_entry, value, error);
}

static bool set_duration(cg_request *request, const char *value, cg_error *error)
{
    return cg_value_between(&request->duration, value, 0.01, 1e6, error);
}

static bool set_fps(cg_request *request, const char *value, cg_error *error)
{
    return cg_value_between(&request->fps, value, 0.1, 1000, error);
}

static bool set_frames(cg_request *request, const char *value, cg_error *error)
{
    char *start = cg_copy_text(value);
    const char *rest = cg_cut_at(start, ':');
    const char *end = rest ? rest : start;
    uint64_t first = 0;
    uint64_t last = INT32_MAX - 1;
    bool valid = *value && (!*start || cg_parse_count(start, 0, last, &first, error)) &&
                 (!*end || cg_parse_count(end, first, last, &last, error));
    free(start);
    request->first_frame = (int)first;
    request->frames_end = (int)last + 1;
    return valid ||
           cg_fail_value(error, value, "is not a frame N or a range A:B, with 0 <= A <= B");
}

static const cg_option options[] = {
    {"output", 'o', "FILE", CG_OPTIONS_TARGET,
     "render and merge write FILE.png or FILE.exr; render also saves the scene as FILE.chaosgame, "
     "FILE.flame or "
     "FILE.ifs, and a 3D one's points as FILE.ply; animate writes "
     "FILE.mp4, FILE.gif, a FOLDER/ or NAME-%04d.png; analyze draws its plots in FILE.png",
     .set = set_output},
    {"hits", 0, "FILE.npy", CG_OPTIONS_OUTPUT | CG_OPTIONS_MERGE,
     "write each pixel's hits as a NumPy array of shape (H, W), row 0 on top", .set = set_hits},
    {"checkpoint", 0, "FILE", CG_OPTIONS_OUTPUT | CG_OPTIONS_MERGE,
     "save the counts there; render does so now and then and on Ctrl+C, and goes on from them",
     .set = set_checkpoint},
    {"part", 0, "K/N", CG_OPTIONS_OUTPUT,
     "plot only share K of N, counted from 1, into the --checkpoint, for merge to join",
     .set = set_part},
    {"dots", 0, "RADIUS", CG_OPTIONS_OUTPUT,
     "draw one walker's first points as dots of this radius in pixels", .set = set_dots},
    {"start", 0, "X,Y", CG_OPTIONS_OUTPUT | CG_OPTIONS_ANALYSIS,
     "where the walker starts; unless given, on the attractor for --dots and far off for analyze",
     .set = set_start},
    {"time", 0, "SECONDS", CG_OPTIONS_OUTPUT,
     "plot for about this long; with --points, until either is reached", .set = set_time},
    {"supersample", 0, "N", CG_OPTIONS_PICTURE,
     "plot N by N pixels for each one, up to 8, for smoother edges", .set = set_supersample},
    {"depth", 0, "8|16", CG_OPTIONS_PICTURE | CG_OPTIONS_MERGE,
     "the bits of each colour channel; 8 unless given", .set = set_depth},
    {"transparent", 0, NULL, CG_OPTIONS_PICTURE | CG_OPTIONS_MERGE, "leave the background clear",
     .set = set_transparent},
    {"to", 0, "SCENE", CG_OPTIONS_FILM,
     "morph into this scene: another flame, or a game with as many maps or pins and the same rule",
     .set = set_to},
    {"to-entry", 0, "NAME", CG_OPTIONS_FILM,
     "the entry to morph into; without --to, of the same file", .set = set_to_entry},
    {"loop", 0, NULL, CG_OPTIONS_FILM,
     "a film that repeats with no seam, by turning the maps once; in 3D, a turntable",
     .set = set_loop},
    {"duration", 0, "SECONDS", CG_OPTIONS_FILM,
     "the film's length; unless given, a zoom doubles twice a second", .set = set_duration},
    {"fps", 0, "N", CG_OPTIONS_FILM, "frames a second; 30 unless given, or 25 in a GIF",
     .set = set_fps},
    {"frames", 0, "A:B", CG_OPTIONS_FILM,
     "only frames A to B, both included, counted from 0; also N, A: and :B", .set = set_frames},
    {"dry-run", 0, NULL, CG_OPTIONS_FILM, "check the film and count its frames, but render none",
     .set = set_dry_run},
    {"epsilon", 0, "E", CG_OPTIONS_ANALYSIS,
     "the distance from the attractor to reach; about a millionth of its size unless given",
     .set = set_epsilon},
    {"address-length", 0, "K", CG_OPTIONS_ANALYSIS,
     "the depth of the addresses to visit; unless given, one with up to about a thousand",
     .set = set_address_length},
    {"fullscreen", 0, NULL, CG_OPTIONS_WINDOW, "start in full screen", .set = set_fullscreen},
    {"entry", 0, "NAME", CG_OPTIONS_FILE,
     "an entry of a collection, by name or as '#3'; the first unless given", .set = set_entry},
    {"normalize", 0, NULL, CG_OPTIONS_FILE,
     "scale a Fractint entry's probabilities to sum to 1, which Fractint does not do",
     .set = set_normalize},
    {"size", 0, "WxH", CG_OPTIONS_VIEW, "the picture's size in pixels", .set = set_size},
    {"points", 0, "N", CG_OPTIONS_POINTS, "plot exactly N points, in view or not; 1e9 is accepted",
     .set = set_points},
    {"seed", 0, "S", CG_OPTIONS_POINTS | CG_OPTIONS_ANALYSIS,
     "the seed of all random choices; 1 unless given", .set = set_seed},
    {"engine", 0, "NAME", CG_OPTIONS_ENGINE,
     "auto, gpu, cpu or reference; one asked for by name is never swapped for another",
     .set = set_engine},
    {"device", 0, "N|NAME", CG_OPTIONS_ENGINE,
     "which GPU: its number, or part of its name; '--device list' shows the GPUs",
     .set = set_device},
    {"threads", 0, "N", CG_OPTIONS_ENGINE | CG_OPTIONS_MERGE,
     "the threads that plot and colour; one a processor unless given", .set = set_threads},
    {"sampling", 0, "HOW", CG_OPTIONS_POINTS,
     "view aims the points at the view (the default); plain is the textbook game",
     .set = set_sampling},
    {"json", 0, NULL, CG_OPTIONS_JSON, "print the result as one JSON object", .set = set_json},
    {"help", 'h', NULL, CG_OPTIONS_GENERAL, "show the help; after a command, that command's",
     .set = set_help},
    {"version", 0, NULL, CG_OPTIONS_GENERAL, "show the version", .set = set_version},
};

cg_option_group cg_setting_group(const cg_setting *setting)
{
    const cg_kind *owner = setting->section->kind;
    if (owner) {
        return owner->input ? CG_OPTIONS_DATA : CG_OPTIONS_GAME;
    }
    return strcmp(setting->section->name, "look") == 0 ? CG_OPTIONS_LOOK : CG_OPTIONS_VIEW;
}

bool cg_option_at(int index, cg_option *option)
{
    int place = (int)CG_COUNT(options);
    if (index < place) {
        *option = options[index];
        return true;
    }
    for (int i = 0; cg_setting_at(i); i++) {
        const cg_setting *at = cg_setting_at(i);
        if (at->help && place++ == index) {
            *option =
                (cg_option){at->key, 0, at->argument, cg_setting_group(at), at->help, NULL, at};
            return true;
        }
    }
    return false;
}

bool cg_option_apply(const cg_option *option, const char *value, cg_request *request,
                     cg_error *error)
{
    if (option->set) {
        return option->set(request, value, error) || cg_fail_within(error, "--%s", option->name);
    }
    request->collection.expects_data |= option->group == CG_OPTIONS_DATA;
    request->scene_flags =
        cg_resize(request->scene_flags, request->scene_flag_count + 1, sizeof(cg_scene_flag));
    request->scene_flags[request->scene_flag_count++] = (cg_scene_flag){option->setting, value};
    return true;
}
