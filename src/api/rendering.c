#include "api/call.h"
#include "api/handle.h"
#include "base/memory.h"
#include "engines/cpu/cpu_engine.h"
#include "platform/memory.h"
#include "render/export.h"

#include <string.h>

/* All that one render needs, so that renders share nothing. */
typedef struct {
    cg_call call;
    const cg_scene *scene;
    cg_system *system;
    cg_engine *engine;
    cg_export_options options;
    cg_export_report report;
} job;

/* end_job follows, whatever this returns. */
static bool begin_job(job *j, const chaosgame_scene *scene, int width, int height)
{
    *j = (job){.call = cg_call_begin()};
    if (!cg_call_needs(&j->call, scene, "scene")) {
        return false;
    }
    if (width < 1 || height < 1 || width > CG_MAX_SIDE || height > CG_MAX_SIDE) {
        return cg_fail_usage(j->call.error, "%dx%d is not a size with sides from 1 to %d", width,
                             height, CG_MAX_SIDE);
    }
    j->scene = scene->scene;
    j->system = cg_system_create(j->scene, j->call.error);
    if (!j->system) {
        return false;
    }
    const uint64_t *chosen = scene->options;
    j->engine = cg_cpu_engine_for(j->system, (int)chosen[CG_API_THREADS]);
    j->options = (cg_export_options){
        .request = {.view = cg_system_view(j->system, j->scene, (double)width / height),
                    .width = width,
                    .height = height,
                    .seed = chosen[CG_API_SEED]},
        .points = chosen[CG_API_POINTS],
        .supersample = (int)chosen[CG_API_SUPERSAMPLE],
        .bits = (int)chosen[CG_API_DEPTH],
        .transparent = chosen[CG_API_TRANSPARENT] != 0,
    };
    return true;
}

static bool end_job(job *j, bool done)
{
    if (done) {
        cg_call_warn(j->report.points_in_view > 0
                         ? cg_accuracy_notice(j->report.render.accuracy)
                         : "no point landed in view, so the picture is empty");
    }
    cg_engine_destroy(j->engine);
    cg_system_destroy(j->system);
    return cg_call_end(&j->call, done);
}

static size_t pixel_count(const job *j)
{
    return (size_t)j->options.request.width * (size_t)j->options.request.height;
}

static bool export_to(job *j, cg_export_targets targets)
{
    return cg_export(j->engine, j->scene, j->system, &j->options, &targets, &j->report,
                     j->call.error);
}

static bool write_png(job *j, const char *path)
{
    cg_output *output = cg_output_open(path, j->call.error);
    bool done = output && export_to(j, (cg_export_targets){.picture = output}) &&
                cg_output_commit(output, j->call.error);
    cg_output_destroy(output);
    cg_call_warn(done ? cg_scene_pipe_note(j->scene) : NULL);
    return done;
}

static bool fill_pixels(job *j, uint8_t *rgba)
{
    j->options.bits = 8;
    if (!export_to(j, (cg_export_targets){.pixels = rgba})) {
        return false;
    }
    if (!j->options.transparent) {
        /* Backwards, so that no RGB triple is overwritten before it has moved. */
        for (size_t i = pixel_count(j); i-- > 0;) {
            memmove(rgba + 4 * i, rgba + 3 * i, 3);
            rgba[4 * i + 3] = UINT8_MAX;
        }
    }
    return true;
}

static bool fill_hits(job *j, uint64_t *hits)
{
    cg_render_options options = {.request = j->options.request, .points = j->options.points};
    cg_histogram histogram = {.width = options.request.width, .height = options.request.height};
    histogram.hits = hits;
    histogram.color_sums = cg_alloc_picture(pixel_count(j), (cg_engine_channels(j->engine) - 1) *
                                                                sizeof *histogram.color_sums);
    if (!histogram.color_sums) {
        return cg_fail(j->call.error, "not enough memory for %dx%d hits", histogram.width,
                       histogram.height);
    }
    bool done = cg_render(j->engine, j->system, &options, &j->report.render, j->call.error);
    if (done) {
        cg_engine_read(j->engine, &histogram);
        j->report.points_in_view = cg_histogram_total(&histogram);
    }
    free(histogram.color_sums);
    return done;
}

bool chaosgame_render_png(const chaosgame_scene *scene, int width, int height, const char *path)
{
    job j;
    return end_job(&j, begin_job(&j, scene, width, height) &&
                           cg_call_needs(&j.call, path, "path") && write_png(&j, path));
}

bool chaosgame_render_pixels(const chaosgame_scene *scene, int width, int height, uint8_t *rgba)
{
    job j;
    return end_job(&j, begin_job(&j, scene, width, height) &&
                           cg_call_needs(&j.call, rgba, "rgba") && fill_pixels(&j, rgba));
}

bool chaosgame_render_hits(const chaosgame_scene *scene, int width, int height, uint64_t *hits)
{
    job j;
    return end_job(&j, begin_job(&j, scene, width, height) &&
                           cg_call_needs(&j.call, hits, "hits") && fill_hits(&j, hits));
}
