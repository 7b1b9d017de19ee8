#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "cli/commands.h"
#include "cli/commands/handout.h"
#include "cli/convert.h"
#include "cli/message.h"
#include "cli/progress.h"
#include "cli/source.h"
#include "engines/cpu/cpu_engine.h"
#include "formats/exr/exr_file.h"
#include "formats/npy.h"
#include "gl/context.h"
#include "plan/nearest.h"
#include "platform/file.h"
#include "platform/memory.h"
#include "render/export.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    int width, height;
    cg_source source;
    cg_output *picture, *hits;
    float *light; /* for an .exr picture, which is made whole before it is written */
    cg_headless *context;
    cg_engine *engine;
    cg_export_report report;
} render_job;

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
static bool check_format(const char *path, const char *option, const char *ending, cg_error *error)
{
    static const char *const formats[] = {".png",  ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff",
                                          ".webp", ".exr", ".svg",  ".pdf", ".eps", ".mp4", ".npy",
                                          ".npz",  ".mat", ".csv",  ".tsv", ".txt", ".json"};
    for (size_t i = 0; i < CG_COUNT(formats); i++) {
        if (cg_path_ends_with(path, formats[i]) && !cg_path_ends_with(path, ending)) {
            return cg_fail_usage(error, "render %s writes FILE%s%s, not '%.200s'", option, ending,
                                 strcmp(ending, ".png") == 0 ? " or FILE.exr" : "", path);
        }
    }
    return true;
}

static bool open_output(cg_output **output, const char *path, const char *option,
                        const char *ending, const cg_source *source, cg_error *error)
{
    if (!path) {
        return true;
    }
    if (overwrites(path, cg_collection_path(source->collection)) ||
        overwrites(path, cg_scene_input_path(source->scene))) {
        return cg_fail_usage(error, "'%s' is the scene's own file, which would be lost", path);
    }
    *output = check_format(path, option, ending, error) ? cg_output_open(path, error) : NULL;
    return *output != NULL;
}

static bool prepare_exr(render_job *job, const cg_request *request, cg_error *error)
{
    if (request->dot_radius > 0) {
        return cg_fail_usage(error, "--dots writes FILE.png, not '%.200s'", request->picture_path);
    }
    if (!cg_exr_check(job->width, job->height, error)) {
        return false;
    }
    job->light = cg_alloc_picture((size_t)job->width * job->height,
                                  (request->transparent ? 4 : 3) * sizeof *job->light);
    return job->light ||
           cg_fail(error, "not enough memory for a %dx%d picture", job->width, job->height);
}

static bool open_outputs(render_job *job, const cg_request *request, cg_error *error)
{
    if (!request->picture_path && !request->hits_path) {
        return cg_fail_usage(error, "render needs -o FILE.png or --hits FILE.npy");
    }
    if (overwrites(request->picture_path, request->hits_path)) {
        return cg_fail_usage(error, "-o and --hits both name '%s'", request->hits_path);
    }
    bool is_exr = request->picture_path && cg_path_ends_with(request->picture_path, ".exr");
    return (!is_exr || prepare_exr(job, request, error)) &&
           open_output(&job->picture, request->picture_path, "-o", is_exr ? ".exr" : ".png",
                       &job->source, error) &&
           open_output(&job->hits, request->hits_path, "--hits", ".npy", &job->source, error);
}

static bool open_engine(render_job *job, const cg_engine_options *options, cg_error *error)
{
    if (!cg_scene_can(job->source.scene, CG_ABILITY_WALKERS)) {
        job->engine = cg_cpu_engine_for(job->source.system, options->threads);
        return true;
    }
    job->engine = cg_engine_choose_headless(options, &job->context, error);
    if (job->engine && options->kind == CG_ENGINE_AUTO) {
        cg_say("using the %s engine on %s", cg_engine_name(job->engine),
               cg_engine_device(job->engine));
    }
    return job->engine != NULL;
}

static bool make_density(render_job *job, const cg_request *request, cg_error *error)
{
    const cg_source *source = &job->source;
    double aspect = (double)job->width / job->height;
    cg_progress_bar bar = cg_progress_bar_begin();
    cg_export_options options = {
        .request = {.view = cg_system_view(source->system, source->scene, aspect),
                    .width = job->width,
                    .height = job->height,
                    .sampling = request->sampling,
                    .seed = request->seed},
        .points = request->points,
        .seconds = request->seconds,
        .supersample = request->supersample,
        .bits = request->bits,
        .transparent = request->transparent,
        .progress = cg_progress_bar_update,
        .progress_context = &bar,
    };
    cg_export_targets targets = {.picture = job->light ? NULL : job->picture,
                                 .light = job->light,
                                 .hits = source->system->table ? NULL : job->hits};
    bool done = open_engine(job, &request->engine, error) &&
                cg_export(job->engine, source->scene, source->system, &options, &targets,
                          &job->report, error);
    cg_progress_bar_end(&bar);
    return done && (!job->light || cg_exr_write(job->picture, job->light, job->width, job->height,
                                                request->transparent, error));
}

/* The hits are the table itself, whatever the picture's size and view. */
static bool make_table(render_job *job, const cg_request *request, cg_error *error)
{
    const cg_system *system = job->source.system;
    int side = system->table_side;
    if (job->hits && !cg_npy_write(job->hits, system->table, side, side, error)) {
        return false;
    }
    if (job->picture) {
        return make_density(job, request, error);
    }
    job->width = job->height = side;
    job->report = (cg_export_report){
        .render.points = system->points, .points_in_view = system->points, .tiles = 1};
    return open_engine(job, &request->engine, error);
}

static bool make_dots(render_job *job, const cg_request *request, cg_error *error)
{
    cg_handout handout = {0};
    bool done = cg_handout_play(&handout, &job->source, request, job->width, job->height, error) &&
                cg_handout_write(&handout, job->picture, job->hits, error);
    job->report =
        (cg_export_report){.render = {.points = handout.trail.count, .seconds = handout.seconds},
                           .points_in_view = handout.points_in_view,
                           .tiles = 1};
    cg_handout_free(&handout);
    return done;
}

/* Neither file appears before both are written. */
static bool make_outputs(render_job *job, const cg_request *request, cg_error *error)
{
    bool made = job->source.system->table ? make_table(job, request, error)
                : request->dot_radius > 0 ? make_dots(job, request, error)
                                          : make_density(job, request, error);
    return made && (!job->hits || cg_output_commit(job->hits, error)) &&
           (!job->picture || cg_output_commit(job->picture, error));
}

static void print_json(const render_job *job, const cg_request *request)
{
    cg_json json = {.stream = stdout};
    cg_json_begin_object(&json, NULL);
    cg_json_string(&json, "engine", job->engine ? cg_engine_name(job->engine) : "dots");
    cg_json_string(&json, "device", job->engine ? cg_engine_device(job->engine) : "one walker");
    cg_json_count(&json, "points", job->report.render.points);
    cg_json_count(&json, "points_in_view", job->report.points_in_view);
    cg_json_number(&json, "seconds", job->report.render.seconds);
    cg_json_count(&json, "width", job->width);
    cg_json_count(&json, "height", job->height);
    cg_json_count(&json, "seed", request->seed);
    cg_json_count(&json, "tiles", job->report.tiles);
    cg_json_number(&json, "log10_measure_per_hit",
                   job->report.render.log2_mass * log10(2) -
                       log10((double)job->report.render.points));
    cg_json_string(&json, "notice", cg_accuracy_notice(job->report.render.accuracy));
    cg_source_summarize_json(&job->source, &json);
    cg_json_end_object(&json);
}

/* To a ten-thousandth of the span. The caller frees it. */
static char *format_coordinate(const cg_real *value, const cg_view *view)
{
    double size_log10 = value->sign ? (double)value->exponent * log10(2) : CG_MIN_SPAN_LOG10;
    double digits = ceil(size_log10 - cg_view_span_log10(view)) + 5;
    return cg_real_format(value, (int)fmax(1, fmin(digits, CG_REAL_DIGITS)));
}

static void name_nearest_structure(const render_job *job, const cg_request *request)
{
    const cg_source *source = &job->source;
    cg_plan_request lost = {
        .view = cg_system_view(source->system, source->scene, (double)job->width / job->height),
        .seed = request->seed};
    cg_planner *planner = cg_planner_create(source->system);
    cg_bearing bearing;
    /* Sampled plans can take seconds each, and this is only a hint. */
    if (cg_planner_find_nearest_within(planner, &lost,
                                       source->system->has_sampled_zoom ? 5 : INFINITY, &bearing)) {
        char *x = format_coordinate(&bearing.view.x, &bearing.view);
        char *y = format_coordinate(&bearing.view.y, &bearing.view);
        char *span = cg_real_format(&bearing.view.span, 3);
        /* Not cg_say, which would cut a deep view's digits short. */
        fprintf(stderr, "chaosgame: the nearest structure is at --center %s,%s --span %s\n", x, y,
                span);
        free(x);
        free(y);
        free(span);
    }
    cg_planner_destroy(planner);
}

static void report(const render_job *job, const cg_request *request)
{
    const char *notice = cg_accuracy_notice(job->report.render.accuracy);
    if (notice) {
        cg_say("note: %s", notice);
    }
    cg_source_say_summary(&job->source);
    if (job->source.system->warning) {
        cg_say("warning: %s", job->source.system->warning);
    } else if (job->report.points_in_view == 0 && !job->source.system->table) {
        cg_say("warning: no point landed in view, so the picture is empty; %s",
               request->sampling == CG_SAMPLING_PLAIN && job->engine
                   ? "--sampling view aims the points at the view"
                   : "without --center and --span the view fits the attractor");
        if (request->sampling != CG_SAMPLING_PLAIN && job->engine) {
            name_nearest_structure(job, request);
        }
    }
    if (request->json) {
        print_json(job, request);
    }
}

/* A flame's file gives a size. Always true. */
static bool take_own_size(render_job *job, const cg_request *request)
{
    const cg_scene *scene = job->source.scene;
    if (!request->width && scene->kind->own_size) {
        scene->kind->own_size(scene, &job->width, &job->height);
    }
    return true;
}

static bool run(const cg_request *request, cg_error *error)
{
    if (cg_output_is_scene(request->picture_path)) {
        return cg_convert(request, error);
    }
    render_job job = {.width = request->width ? request->width : CG_DEFAULT_WIDTH,
                      .height = request->height ? request->height : CG_DEFAULT_HEIGHT};
    bool done = cg_request_needs_scene(request, "render", error) &&
                cg_handout_check(request, error) &&
                cg_source_open(&job.source, request, CG_ABILITY_DRAW, error) &&
                take_own_size(&job, request) && open_outputs(&job, request, error) &&
                make_outputs(&job, request, error);
    if (done) {
        report(&job, request);
    }
    free(job.light);
    cg_engine_destroy(job.engine);
    cg_headless_destroy(job.context);
    cg_output_destroy(job.hits);
    cg_output_destroy(job.picture);
    cg_source_close(&job.source);
    return done;
}

const cg_command cg_render_command = {
    .name = "render",
    .synopsis = "SCENE -o FILE.png",
    .summary = "make a picture; needs no display",
    .details =
        "Writes a picture, the exact hits, or both. Unless told otherwise it is 1920x1080 "
        "with 50 points a pixel, or a flame's own quality. A file appears whole or not at all.",
    .examples = "chaosgame render fractint.ifs --entry dragon --size 3840x2160 -o dragon.png\n"
                "chaosgame render sierpinski --center 0,1 --span 1e-100 -o deep.png\n"
                "chaosgame render --polygon 6 --ratio optimal -o hexagon.png\n"
                "chaosgame render fern --points 1e9 --hits fern.npy --json\n"
                "chaosgame render fern --dots 4 --points 250 --palette ink -o handout.png\n"
                "chaosgame render genome.fa --kmer 6 --hits counts.npy -o counts.png\n",
    .groups = CG_OPTIONS_TARGET | CG_OPTIONS_OUTPUT | CG_OPTIONS_PICTURE | CG_OPTIONS_SCENE |
              CG_OPTIONS_PLOTTING | CG_OPTIONS_JSON,
    .run = run,
};
