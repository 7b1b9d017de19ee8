#include "viewer/files/export_job.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/text.h"
#include "engines/cpu/cpu_engine.h"
#include "platform/path.h"
#include "render/export.h"
#include "scene/framing.h"
#include "viewer/files/film_export.h"
#include "viewer/worker/worker.h"

#include <math.h>

#define SAME_SHAPE 0.01 /* aspects that differ by less */
#define FEWEST_POINTS 1e6
#define SECONDS_TO_FORECAST 0.5
#define LEAST_ZOOM_LOG10 0.25

static const char *const motion_names[] = {"zoom", "morph", "loop"};

struct cg_export_job {
    cg_scene *scene;
    cg_export_options options;
    cg_output *output; /* NULL for a film, which has these: */
    cg_film_settings film;
    cg_scene *start;
    char *wanted_path;
    bool replace;

    cg_worker worker;
    int threads;
    double started_at;

    _Atomic double share, seconds_left;
    bool saved; /* this and the rest are the thread's until it has ended */
    char *film_path;
    cg_error error;
};

static bool is_fitted(const cg_explorer *explorer)
{
    return explorer->navigation.at_home && !explorer->scene->has_center &&
           !explorer->scene->has_span;
}

cg_scene *cg_export_film_scene(const cg_explorer *explorer)
{
    return is_fitted(explorer) ? cg_scene_clone(explorer->scene)
                               : cg_explorer_framed_scene(explorer);
}

bool cg_export_zoom_has_target(const cg_explorer *explorer)
{
    return cg_explorer_zoom_log10(explorer) > LEAST_ZOOM_LOG10;
}

cg_view cg_export_view(const cg_explorer *explorer, int width, int height)
{
    double aspect = (double)width / height;
    double change = aspect / cg_viewport_aspect(&explorer->navigation.viewport);
    return is_fitted(explorer) && fabs(change - 1) > SAME_SHAPE
               ? cg_system_view(explorer->system, explorer->scene, aspect)
               : cg_explorer_framing(explorer);
}

static bool on_progress(void *context, uint64_t done, uint64_t total)
{
    cg_export_job *job = context;
    double share = total ? fmin((double)done / (double)total, 1) : 0;
    double seconds = cg_clock_seconds() - job->started_at;
    job->share = share;
    if (share > 0 && seconds > SECONDS_TO_FORECAST) {
        job->seconds_left = seconds * (1 - share) / share;
    }
    job->worker.options.wake();
    return !job->worker.cancel;
}

static void make_picture(void *data, const atomic_bool *cancel)
{
    cg_export_job *job = data;
    cg_system *system = cg_system_create(job->scene, &job->error);
    cg_engine *engine = system ? cg_cpu_engine_for(system, job->threads) : NULL;
    cg_export_report report;
    job->saved = system &&
                 cg_export(engine, job->scene, system, &job->options,
                           &(cg_export_targets){.picture = job->output}, &report, &job->error) &&
                 !*cancel && cg_output_commit(job->output, &job->error);
    cg_engine_destroy(engine);
    cg_system_destroy(system);
}

static void make_film(void *data, const atomic_bool *cancel)
{
    (void)cancel; /* on_progress passes it on */
    cg_export_job *job = data;
    cg_film_options options = {.from = job->start ? job->start : job->scene,
                               .to = job->start ? job->scene : NULL,
                               .loops = job->film.motion == CG_FILM_LOOP,
                               .seconds = job->film.seconds,
                               .fps = cg_video_usual_fps(job->film.kind),
                               .picture = job->options};
    job->saved =
        cg_film_export(&options, job->film.kind, (cg_destination){job->wanted_path, job->replace},
                       job->threads, &job->film_path, &job->error);
}

static void destroy(cg_export_job *job)
{
    cg_worker_stop(&job->worker);
    cg_output_destroy(job->output);
    cg_scene_destroy(job->scene);
    cg_scene_destroy(job->start);
    free(job->wanted_path);
    free(job->film_path);
    free(job);
}

/* Takes over the job, and gives it back unless it fails. */
static cg_export_job *launch(cg_export_job *job, int threads, cg_wake *wake, cg_error *error)
{
    job->options.progress = on_progress;
    job->options.progress_context = job;
    job->threads = threads;
    job->started_at = cg_clock_seconds();
    job->seconds_left = -1;
    cg_worker_options options = {"export", job->output ? make_picture : make_film, .wake = wake,
                                 .low_priority = true};
    if (!cg_worker_start(&job->worker, options, error)) {
        destroy(job);
        return NULL;
    }
    cg_worker_give(&job->worker, job);
    return job;
}

cg_export_job *cg_export_job_start(const cg_explorer *explorer, const cg_export_settings *settings,
                                   cg_destination destination, const cg_plan_request *base,
                                   int threads, cg_wake *wake, cg_error *error)
{
    int width = settings->width;
    int height = settings->height;
    if (width < 1 || height < 1 || width > CG_MAX_SIDE || height > CG_MAX_SIDE) {
        cg_fail(error, "each side must be 1 to %d pixels", CG_MAX_SIDE);
        return NULL;
    }
    cg_export_job *job = cg_alloc(1, sizeof *job);
    job->scene = cg_scene_clone(explorer->scene);
    double points = (double)width * height * settings->points_per_pixel;
    job->options =
        (cg_export_options){.request = {cg_export_view(explorer, width, height), width, height,
                                        base->sampling, base->seed, .favours_front = true},
                            .points = points > 0 ? (uint64_t)fmax(points, FEWEST_POINTS) : 0,
                            .supersample = settings->supersample,
                            .bits = settings->bits,
                            .transparent = settings->transparent};
    job->output = cg_destination_open(destination, error);
    if (!job->output) {
        destroy(job);
        return NULL;
    }
    return launch(job, threads, wake, error);
}

char *cg_export_film_stem(const cg_scene *scene, const cg_film_settings *settings)
{
    char *name = cg_file_stem(scene);
    char *first = settings->motion == CG_FILM_MORPH ? cg_file_stem(settings->start) : NULL;
    char *stem = first ? cg_format("%s-to-%s", first, name)
                       : cg_format("%s-%s", name, motion_names[settings->motion]);
    free(first);
    free(name);
    return stem;
}

cg_export_job *cg_export_job_start_film(const cg_explorer *explorer,
                                        const cg_film_settings *settings,
                                        cg_destination destination, const cg_plan_request *base,
                                        int threads, cg_wake *wake, cg_error *error)
{
    cg_export_job *job = cg_alloc(1, sizeof *job);
    job->film = *settings;
    job->scene = cg_export_film_scene(explorer);
    if (settings->motion == CG_FILM_ZOOM && !cg_export_zoom_has_target(explorer)) {
        cg_scene_unfold_view(job->scene); /* which keeps its angles */
        job->scene->has_center = job->scene->has_span = false;
    }
    job->start = settings->motion == CG_FILM_MORPH ? cg_scene_clone(settings->start) : NULL;
    job->wanted_path = cg_copy_text(destination.path);
    job->replace = destination.replace;
    job->options = (cg_export_options){.request = {.width = settings->width,
                                                   .height = settings->height,
                                                   .sampling = base->sampling,
                                                   .favours_front = true,
                                                   .seed = base->seed},
                                       .points = (uint64_t)settings->width * settings->height *
                                                 settings->points_per_pixel,
                                       .supersample = 1,
                                       .bits = 8};
    return launch(job, threads, wake, error);
}

void cg_export_job_cancel(cg_export_job *job)
{
    cg_worker_cancel(&job->worker);
}

cg_export_progress cg_export_job_progress(const cg_export_job *job)
{
    const cg_plan_request *request = &job->options.request;
    return (cg_export_progress){request->width,
                                request->height,
                                job->share,
                                job->seconds_left,
                                job->worker.cancel,
                                !job->worker.busy,
                                job->output ? NULL : motion_names[job->film.motion]};
}

bool cg_export_job_finish(cg_export_job *job, cg_notice *notice)
{
    cg_worker_wait(&job->worker, INFINITY);
    char *film = job->film_path ? cg_path_full(job->film_path) : NULL;
    char *remains = cg_format("%s%s", film ? "; the frames so far are in " : "", film ? film : "");
    if (job->saved) {
        cg_notify_written(notice, "exported", film ? film : cg_output_path(job->output), NULL);
    } else if (job->worker.cancel) {
        cg_notify(notice, "export cancelled%s", remains);
    } else {
        cg_notify(notice, "not exported: %s%s", job->error.message, remains);
    }
    free(remains);
    free(film);
    bool as_wished = job->saved || job->worker.cancel;
    destroy(job);
    return as_wished;
}
