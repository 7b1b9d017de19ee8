#include "render/render.h"

#include "base/clock.h"
#include "engines/engine_impl.h"

#include <stdlib.h>

static const double batch_seconds = 0.05;

static uint64_t smaller(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static void redraw(cg_engine *engine, cg_planner *planner, cg_plan_request request, uint32_t draw)
{
    request.draw = draw;
    cg_plan *plan = cg_planner_plan(planner, &request, NULL);
    cg_engine_redraw(engine, plan);
    cg_plan_destroy(plan);
}

/* Batches grow until they are long enough to hide the wait between them. */
static void plot_all(cg_engine *engine, cg_planner *planner, uint64_t draw_points,
                     const cg_render_options *options, cg_render_report *report)
{
    uint64_t batch = (uint64_t)CG_WALKERS * 64;
    while (report->points < options->points) {
        uint64_t points = smaller(batch, options->points - report->points);
        if (draw_points) {
            if (report->points == report->draws * draw_points) {
                redraw(engine, planner, options->request, report->draws++);
            }
            points = smaller(points, report->draws * draw_points - report->points);
        }
        double start = cg_clock_seconds();
        cg_engine_run(engine, points);
        cg_engine_finish(engine);
        report->points += points;
        if (points == batch && cg_clock_seconds() - start < batch_seconds) {
            batch *= 2;
        }
        if (options->progress &&
            !options->progress(options->progress_context, report->points, options->points)) {
            return;
        }
    }
}

bool cg_render(cg_engine *engine, const cg_system *system, const cg_render_options *options,
               cg_render_report *report, cg_error *error)
{
    cg_planner *planner = cg_planner_create(system);
    cg_plan *plan = cg_planner_plan(planner, &options->request, NULL);
    *report = (cg_render_report){.metering = cg_meter(plan),
                                 .accuracy = plan->accuracy,
                                 .log2_mass = plan->log2_mass,
                                 .pieces = plan->piece_count,
                                 .draws = 1};
    bool ok = cg_engine_start(engine, cg_system_walk(system), plan, error);
    if (ok) {
        cg_engine_finish(engine);
        double start = cg_clock_seconds();
        plot_all(engine, planner, plan->draw_points, options, report);
        report->seconds = cg_clock_seconds() - start;
    }
    cg_plan_destroy(plan);
    cg_planner_destroy(planner);
    return ok;
}

uint8_t *cg_render_colors(cg_engine *engine, const cg_tone *tone, int width, int height,
                          cg_error *error)
{
    size_t pixels = (size_t)width * (size_t)height;
    float *density = calloc(pixels, 2 * sizeof *density);
    uint8_t *rgb = density ? calloc(pixels, 3) : NULL;
    if (rgb) {
        cg_engine_read_density(engine, density);
        cg_tone_map(tone, density, width, height, rgb);
    } else {
        cg_fail_picture_memory(error, width, height);
    }
    free(density);
    return rgb;
}
