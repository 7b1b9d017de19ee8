#include "cli/commands.h"
#include "cli/commands/validation_report.h"
#include "cli/source.h"
#include "engines/gpu/gpu_engine.h"
#include "engines/validation/stress.h"
#include "formats/presets.h"
#include "gl/devices.h"
#include "kinds/flame/flame.h"

/* Primes, so that no batch, row or workgroup comes out even. */
enum {
    DEFAULT_WIDTH = 317,
    DEFAULT_HEIGHT = 211,
    DEFAULT_POINTS = 600011 /* more than a round */
};

enum {
    DIVE_DECADES = 21 /* beyond what a double can address */
};

typedef struct {
    cg_headless *context;
    cg_display *display;
    cg_engine *engines[CG_MAX_SUBJECTS]; /* NULL for one that cannot run here */
    cg_validation_report report;
    int flames_checked[2]; /* flat, and 3D */
} validation;

static void open_display(validation *job, int device)
{
    cg_subject *tone = &job->report.tone;
    tone->name = "tone";
    job->context = cg_headless_create_on(device, &tone->absence);
    job->display = job->context ? cg_display_create(&tone->absence) : NULL;
    tone->device = job->display ? cg_gl_device() : NULL;
}

static bool open_engine(validation *job, cg_engine_kind kind, int threads)
{
    int index = job->report.engine_count++;
    cg_subject *subject = &job->report.engines[index];
    cg_engine_options options = {kind, .threads = threads};
    /* Not behind its self-test, which would only refuse what this is to report on. */
    cg_engine *engine = kind == CG_ENGINE_GPU && job->context
                            ? cg_gpu_engine_create(&subject->absence)
                            : cg_engine_choose(&options, false, &subject->absence);
    subject->name = cg_engine_kind_names[kind];
    subject->device = engine ? cg_engine_device(engine) : NULL;
    job->engines[index] = engine;
    return engine != NULL;
}

/* What this machine lacks may go unchecked, but not what it has and fails to start. */
static bool open_subjects(validation *job, const cg_engine_options *options, cg_error *error)
{
    int device = 0;
    if (!cg_device_find(options->device, &device, error)) {
        return false;
    }
    open_display(job, device);
    if (job->context && !job->display) {
        *error = job->report.tone.absence;
        return false;
    }
    bool usable = false;
    if (options->kind == CG_ENGINE_AUTO) {
        bool gpu = open_engine(job, CG_ENGINE_GPU, 0);
        bool cpu = open_engine(job, CG_ENGINE_CPU, options->threads);
        usable = gpu || (cpu && !(job->context && cg_gl_has_compute()));
    } else {
        usable = open_engine(job, options->kind, options->threads);
    }
    return usable ||
           cg_fail(error, "nothing was checked: %s", job->report.engines[0].absence.message);
}

static bool compare_engines(validation *job, const cg_trial *trial, cg_finding *finding,
                            cg_error *error)
{
    finding->points = cg_trial_points(trial);
    finding->points_in_view = cg_trial_points_in_view(trial);
    bool done = true;
    for (int i = 0; done && i < job->report.engine_count; i++) {
        done = !job->engines[i] ||
               cg_trial_compare_engine(trial, job->engines[i], &finding->engines[i], error);
    }
    return done;
}

static bool check_stress_games(validation *job, cg_error *error)
{
    bool done = true;
    for (cg_walk_shape shape = 0; done && shape < CG_WALK_SHAPES; shape++) {
        cg_trial *trial = cg_trial_create_stress(shape, false, error);
        cg_finding finding = {.scene = cg_stress_names[shape], .is_stress = true};
        done = trial && compare_engines(job, trial, &finding, error);
        if (done) {
            cg_validation_report_add(&job->report, &finding);
        }
        cg_trial_destroy(trial);
    }
    return done;
}

/* One finding for each that is wrong, and one for all the others. */
static bool check_variations(validation *job, cg_error *error)
{
    cg_finding all = {.scene = "each flame variation", .is_stress = true};
    bool done = true;
    for (int i = 0; done && i < cg_variation_count; i++) {
        cg_trial *trial = cg_trial_create_variation(i, false, error);
        cg_finding finding = {.scene = cg_variations[i].name, .is_stress = true};
        done = trial && compare_engines(job, trial, &finding, error);
        cg_trial_destroy(trial);
        if (done &&
            (finding.points_in_view == 0 || !cg_validation_report_agrees(&job->report, &finding))) {
            cg_validation_report_add(&job->report, &finding);
            all.scene = "each other variation";
            continue;
        }
        all.points += finding.points;
        all.points_in_view += finding.points_in_view;
        for (int k = 0; k < job->report.engine_count; k++) {
            if (finding.engines[k].distance >= all.engines[k].distance) {
                all.engines[k] = finding.engines[k];
            }
        }
    }
    if (done && all.points > 0) {
        cg_validation_report_add(&job->report, &all);
    }
    return done;
}

static bool check_view(validation *job, const cg_source *source, const cg_plan_request *view,
                       int zoom_log10, cg_error *error)
{
    cg_trial *trial = cg_trial_create(source->system, view, job->report.points, error);
    if (!trial) {
        return false;
    }
    cg_finding finding = {.scene = cg_source_name(source), .zoom_log10 = zoom_log10};
    bool done = compare_engines(job, trial, &finding, error);
    if (done && job->display) {
        done = cg_trial_compare_tone(trial, job->engines[0], job->display, &source->scene->look,
                                     cg_tone_map, &finding.tone_levels, error);
    }
    if (done) {
        cg_validation_report_add(&job->report, &finding);
    }
    cg_trial_destroy(trial);
    return done;
}

static bool plays_as_flame(const cg_source *source)
{
    return source->scene->kind == &cg_flame_kind || source->scene->kind->player == &cg_flame_kind;
}

static bool check_scene(validation *job, const cg_source *source, const cg_request *request,
                        cg_error *error)
{
    double aspect = (double)job->report.width / job->report.height;
    cg_plan_request view = {.view = cg_system_view(source->system, source->scene, aspect),
                            .width = job->report.width,
                            .height = job->report.height,
                            .sampling = request->sampling,
                            .seed = request->seed};
    if (!check_view(job, source, &view, 0, error)) {
        return false;
    }
    /* Each flame's pieces need a shader of their own, which takes long to compile. */
    if (plays_as_flame(source) && job->flames_checked[view.view.sight.is_3d]++ > 0) {
        return true;
    }
    int decades = cg_validate_dive(source->system, &view, DIVE_DECADES);
    return decades == 0 || check_view(job, source, &view, decades, error);
}

/* Checks `source`, which is the first preset if no scene was named, and then the other presets. */
static bool check_scenes(validation *job, cg_source *source, const cg_request *request,
                         cg_error *error)
{
    int count = cg_request_has_scene(request) ? 1 : cg_preset_count();
    bool done = check_scene(job, source, request, error);
    for (int i = 1; done && i < count; i++) {
        cg_request preset = *request;
        preset.collection.entry = cg_preset_name(i);
        cg_source_close(source);
        done = cg_source_open(source, &preset, CG_ABILITY_VALIDATE, error) &&
               check_scene(job, source, request, error);
    }
    return done;
}

static bool run(const cg_request *request, cg_error *error)
{
    validation job = {.report = {.width = request->width ? request->width : DEFAULT_WIDTH,
                                 .height = request->height ? request->height : DEFAULT_HEIGHT,
                                 .points = request->points ? request->points : DEFAULT_POINTS,
                                 .as_json = request->json}};
    cg_source source;
    bool passed = cg_source_open(&source, request, CG_ABILITY_VALIDATE, error) &&
                  open_subjects(&job, &request->engine, error);
    if (passed) {
        cg_validation_report_begin(&job.report);
        bool has_flames = !cg_request_has_scene(request) || plays_as_flame(&source);
        bool completed = check_scenes(&job, &source, request, error) &&
                         check_stress_games(&job, error) &&
                         (!has_flames || check_variations(&job, error));
        passed = cg_validation_report_end(&job.report, completed, error);
    }
    for (int i = 0; i < CG_MAX_SUBJECTS; i++) {
        cg_engine_destroy(job.engines[i]);
    }
    cg_display_destroy(job.display);
    cg_headless_destroy(job.context);
    cg_source_close(&source);
    return passed;
}

const cg_command cg_validate_command = {
    .name = "validate",
    .synopsis = "[SCENE]",
    .summary = "check the engines against the reference",
    .details = "Draws each preset, or SCENE, as a whole and at a deep zoom, and requires this "
               "machine's engines to give the reference's hits and shades on every pixel, and the "
               "same in made-up games that reach every branch. A GPU may round a flame in its own "
               "way, so it must agree on each variation, and on the whole within chance. It also "
               "compares the tone shader with its C twin. Any mismatch is a failure.",
    .examples = "chaosgame validate\n"
                "chaosgame validate fern --engine gpu --points 1e8\n",
    .groups = CG_OPTIONS_CHANCE_SCENE | CG_OPTIONS_PLOTTING | CG_OPTIONS_JSON,
    .run = run,
};
