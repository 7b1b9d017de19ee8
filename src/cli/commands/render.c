#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "cli/commands.h"
#include "cli/commands/handout.h"
#include "cli/commands/still.h"
#include "cli/convert.h"
#include "cli/message.h"
#include "cli/progress.h"
#include "cli/source.h"
#include "engines/cpu/cpu_engine.h"
#include "formats/npy.h"
#include "gl/context.h"
#include "plan/nearest.h"
#include "platform/stop.h"
#include "render/merge.h"
#include "render/resume.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

typedef struct {
    cg_source source;
    cg_still still;
    cg_headless *context;
    cg_engine *engine;
} render_job;

static bool open_outputs(render_job *job, const cg_request *request, cg_error *error)
{
    if (!request->picture_path && !request->hits_path && !request->checkpoint_path) {
        return cg_fail_usage(error, "render needs -o FILE.png or --hits FILE.npy");
    }
    const char *const inputs[] = {cg_collection_path(job->source.collection),
                                  cg_scene_input_path(job->source.scene)};
    for (size_t i = 0; i < CG_COUNT(inputs); i++) {
        if (!cg_still_check_spares(request, inputs[i], "the scene's own file", error)) {
            return false;
        }
    }
    return cg_still_open(&job->still, "render", request, error);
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

/* Until the first points are plotted there is nothing to save, and a stop is not put off. */
static bool go_on_unless_stopped(void *bar, uint64_t done, uint64_t total)
{
    if (!((cg_progress_bar *)bar)->started) {
        cg_stop_put_off(true);
    }
    return cg_progress_bar_update(bar, done, total) && !cg_stop_was_requested();
}

static double percent_done(const cg_checkpoint *saved)
{
    return floor(1000 * (double)saved->points / fmax((double)saved->summary.due_points, 1)) / 10;
}

static void say_resumed(const cg_checkpoint *saved)
{
    if (saved->points < saved->summary.due_points) {
        cg_say("going on from '%s', which is %.1f%% done", saved->path, percent_done(saved));
    } else {
        cg_say("going on from the %" PRIu64 " points in '%s'", saved->summary.goal, saved->path);
    }
}

static bool export_by_checkpoint(render_job *job, const cg_request *request,
                                 cg_export_options options, const cg_export_targets *targets,
                                 cg_error *error)
{
    const cg_source *source = &job->source;
    cg_resume_options resume = {request->checkpoint_path, request->part, request->parts,
                                say_resumed};
    options.progress = go_on_unless_stopped;
    options.planner = cg_planner_create(source->system);
    double seconds = 0;
    cg_checkpoint *saved =
        cg_resume(job->engine, source->scene, source->system, &options, &resume, &seconds, error);
    cg_stop_put_off(false);
    bool done =
        saved &&
        (!cg_stop_was_requested() ||
         cg_fail(error, "stopped; the same command goes on from the %" PRIu64 " points in '%.400s'",
                 saved->points, saved->path));
    done = done && cg_parts_export(&(cg_parts){&saved, 1}, source->scene, source->system, &options,
                                   request->engine.threads, targets, &job->still.report, error);
    job->still.report.render.seconds = seconds;
    cg_checkpoint_destroy(saved);
    cg_planner_destroy(options.planner);
    return done;
}

static bool make_density(render_job *job, const cg_request *request, cg_error *error)
{
    const cg_source *source = &job->source;
    double aspect = (double)job->still.width / job->still.height;
    cg_progress_bar bar = cg_progress_bar_begin();
    cg_export_options options = {
        .request = {.view = cg_system_view(source->system, source->scene, aspect),
                    .width = job->still.width,
                    .height = job->still.height,
                    .sampling = request->sampling,
                    .seed = request->seed,
                    .favours_front = !request->hits_path && !request->checkpoint_path},
        .points = request->points,
        .seconds = request->seconds,
        .supersample = request->supersample,
        .bits = request->bits,
        .transparent = request->transparent,
        .progress = cg_progress_bar_update,
        .progress_context = &bar,
    };
    cg_export_targets targets = cg_still_targets(&job->still);
    targets.hits = source->system->table ? NULL : targets.hits;
    bool done =
        open_engine(job, &request->engine, error) &&
        (request->checkpoint_path ? export_by_checkpoint(job, request, options, &targets, error)
                                  : cg_export(job->engine, source->scene, source->system, &options,
                                              &targets, &job->still.report, error));
    cg_progress_bar_end(&bar);
    return done;
}

/* The hits are the table itself, whatever the picture's size and view. */
static bool make_table(render_job *job, const cg_request *request, cg_error *error)
{
    const cg_system *system = job->source.system;
    int side = system->table_side;
    if (job->still.hits && !cg_npy_write(job->still.hits, system->table, side, side, error)) {
        return false;
    }
    if (job->still.picture) {
        return make_density(job, request, error);
    }
    job->still.width = job->still.height = side;
    job->still.report = (cg_export_report){
        .render.points = system->points, .points_in_view = system->points, .tiles = 1};
    return open_engine(job, &request->engine, error);
}

static bool make_dots(render_job *job, const cg_request *request, cg_error *error)
{
    cg_handout handout = {0};
    bool done = cg_handout_play(&handout, &job->source, request, job->still.width,
                                job->still.height, error) &&
                cg_handout_write(&handout, job->still.picture, job->still.hits, error);
    job->still.report =
        (cg_export_report){.render = {.points = handout.trail.count, .seconds = handout.seconds},
                           .points_in_view = handout.points_in_view,
                           .tiles = 1};
    cg_handout_free(&handout);
    return done;
}

static bool make_outputs(render_job *job, const cg_request *request, cg_error *error)
{
    bool made = job->source.system->table ? make_table(job, request, error)
                : request->dot_radius > 0 ? make_dots(job, request, error)
                                          : make_density(job, request, error);
    return made && cg_still_commit(&job->still, error);
}

static void print_json(const render_job *job, const cg_request *request)
{
    cg_json json = {.stream = stdout};
    cg_json_begin_object(&json, NULL);
    cg_json_string(&json, "engine", job->engine ? cg_engine_name(job->engine) : "dots");
    cg_json_string(&json, "device", job->engine ? cg_engine_device(job->engine) : "one walker");
    cg_still_write_json(&job->still, request->seed, &json);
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

/* As --center takes it. */
static char *format_center(const cg_view *view)
{
    cg_real coordinates[3] = {view->x, view->y};
    if (view->sight.is_3d) {
        cg_vector3 middle = cg_view_middle_in_space(view);
        const double along[] = {middle.x, middle.y, middle.z};
        for (int axis = 0; axis < 3; axis++) {
            cg_real_from_double(&coordinates[axis], along[axis], DBL_DECIMAL_DIG);
        }
    }
    cg_text text = {0};
    for (int axis = 0; axis < 2 + view->sight.is_3d; axis++) {
        char *digits = format_coordinate(&coordinates[axis], view);
        cg_text_append(&text, "%s%s", axis ? "," : "", digits);
        free(digits);
    }
    return text.chars;
}

static void name_nearest_structure(const render_job *job, const cg_request *request)
{
    const cg_source *source = &job->source;
    cg_plan_request lost = {.view = cg_system_view(source->system, source->scene,
                                                   (double)job->still.width / job->still.height),
                            .seed = request->seed};
    cg_planner *planner = cg_planner_create(source->system);
    cg_bearing bearing;
    /* Sampled plans can take seconds each, and this is only a hint. */
    if (cg_planner_find_nearest_within(planner, &lost,
                                       source->system->has_sampled_zoom ? 5 : INFINITY, &bearing)) {
        char *center = format_center(&bearing.view);
        char *span = cg_real_format(&bearing.view.span, 3);
        /* Not cg_say, which would cut a deep view's digits short. */
        fprintf(stderr, "chaosgame: the nearest structure is at --center %s --span %s\n", center,
                span);
        free(center);
        free(span);
    }
    cg_planner_destroy(planner);
}

static void report(const render_job *job, const cg_request *request)
{
    const char *notice = cg_accuracy_notice(job->still.report.render.accuracy);
    if (notice) {
        cg_say("note: %s", notice);
    }
    cg_source_say_summary(&job->source);
    if (job->source.system->warning) {
        cg_say("warning: %s", job->source.system->warning);
    } else if (job->still.report.points_in_view == 0 && !job->source.system->table &&
               request->parts <= 1) {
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
        scene->kind->own_size(scene, &job->still.width, &job->still.height);
    }
    return true;
}

static bool check_checkpoint(const cg_request *request, cg_error *error)
{
    if (!request->checkpoint_path) {
        return !request->parts ||
               cg_fail_usage(error, "--part needs --checkpoint FILE, in which the part is saved");
    }
    if (cg_output_is_scene(request->picture_path)) {
        return cg_fail_usage(
            error, "-o '%s' saves the scene and plots nothing, so --checkpoint cannot apply",
            request->picture_path);
    }
    return request->dot_radius == 0 ||
           cg_fail_usage(error, "--dots keeps no counts, so --checkpoint cannot apply");
}

static bool run(const cg_request *request, cg_error *error)
{
    if (!check_checkpoint(request, error)) {
        return false;
    }
    if (cg_output_is_scene(request->picture_path)) {
        return cg_convert(request, error);
    }
    render_job job = {.still = {.width = request->width ? request->width : CG_DEFAULT_WIDTH,
                                .height = request->height ? request->height : CG_DEFAULT_HEIGHT}};
    bool done = cg_request_needs_scene(request, "render", error) &&
                cg_handout_check(request, error) &&
                cg_source_open(&job.source, request, CG_ABILITY_DRAW, error) &&
                (!request->checkpoint_path ||
                 cg_scene_require(job.source.scene, CG_ABILITY_WALKERS, "--checkpoint", error)) &&
                take_own_size(&job, request) && open_outputs(&job, request, error) &&
                make_outputs(&job, request, error);
    if (done) {
        report(&job, request);
        const char *note = cg_scene_pipe_note(job.source.scene);
        if (note && request->picture_path && !cg_path_ends_with(request->picture_path, ".exr")) {
            cg_say("note: %s: %s", request->picture_path, note);
        }
    }
    cg_engine_destroy(job.engine);
    cg_headless_destroy(job.context);
    cg_still_close(&job.still);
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
                "chaosgame render phoenix --points 1e11 --checkpoint phoenix.ckpt -o phoenix.png\n"
                "chaosgame render fern --dots 4 --points 250 --palette ink -o handout.png\n"
                "chaosgame render genome.fa --kmer 6 --hits counts.npy -o counts.png\n",
    .groups = CG_OPTIONS_TARGET | CG_OPTIONS_OUTPUT | CG_OPTIONS_PICTURE | CG_OPTIONS_SCENE |
              CG_OPTIONS_PLOTTING | CG_OPTIONS_JSON,
    .run = run,
};
