#include "render/render.h"

#include "base/clock.h"
#include "base/order.h"

#include <math.h>

static const double batch_seconds = 0.1;

/* Batches grow until they are long enough to hide the wait between them, and shrink to end on time.
 */
static uint64_t next_batch(uint64_t batch, double rate, double seconds_left)
{
    double fitting = rate * fmin(batch_seconds, seconds_left);
    return (uint64_t)fmin(fitting / CG_WALKERS + 1, 8.0 * (double)batch / CG_WALKERS) * CG_WALKERS;
}

/* The draws so far. */
typedef struct {
    uint64_t usual_points, start, end; /* the latter two of the last one */
    double weight, earlier_weights;
} draw_series;

static void redraw(cg_engine *engine, cg_planner *planner, cg_plan_request request,
                   draw_series *draws)
{
    cg_engine_flush(engine); /* a GPU goes on plotting meanwhile */
    cg_plan *plan = cg_planner_plan(planner, &request, NULL);
    cg_engine_redraw(engine, plan);
    draws->start = draws->end;
    draws->end += cg_plan_draw_length(plan, draws->usual_points);
    draws->earlier_weights += draws->weight;
    draws->weight = plan->draw_weight;
    cg_plan_destroy(plan);
}

/* Each draw estimates the measure, and the last counts as far as it was plotted. */
static double mean_weight(const draw_series *draws, const cg_render_report *report)
{
    double last = (double)(report->points - draws->start) / (double)(draws->end - draws->start);
    return report->draws > 1
               ? (draws->earlier_weights + last * draws->weight) / (report->draws - 1 + last)
               : 1;
}

static void plot_all(cg_engine *engine, cg_planner *planner, uint64_t draw_points,
                     const cg_render_options *options, cg_render_report *report)
{
    double begun = cg_clock_seconds();
    double limit = options->seconds > 0 ? options->seconds : INFINITY;
    uint64_t batch = (uint64_t)CG_WALKERS * 64;
    draw_series draws = {draw_points, 0, draw_points ? draw_points : UINT64_MAX, 1, 0};
    bool wanted = true;
    while (wanted && !cg_engine_is_lost(engine) && report->points < options->points &&
           report->seconds < limit) {
        uint64_t points = CG_MIN(batch, CG_MIN(options->points, draws.end) - report->points);
        double start = cg_clock_seconds();
        cg_engine_run(engine, points);
        report->points += points;
        bool redraws = report->points == draws.end && draws.end < options->points;
        if (redraws) {
            cg_plan_request request = options->request;
            request.draw = report->draws++;
            redraw(engine, planner, request, &draws);
        }
        cg_engine_finish(engine);
        double now = cg_clock_seconds();
        report->seconds = now - begun;
        if (!redraws) {
            batch =
                next_batch(batch, (double)points / (now - start), fmax(limit - report->seconds, 0));
        }
        double forecast = fmin((double)report->points * fmax(limit / report->seconds, 1), 1e19);
        wanted =
            !options->progress || options->progress(options->progress_context, report->points,
                                                    CG_MIN(options->points, (uint64_t)forecast));
    }
    cg_render_report_weigh(report, mean_weight(&draws, report));
}

cg_render_report cg_render_report_of(const cg_plan *plan)
{
    return (cg_render_report){.metering = cg_meter(plan),
                              .accuracy = plan->accuracy,
                              .log2_mass = plan->log2_mass,
                              .absolute_share = plan->absolute_share,
                              .pieces = plan->piece_count,
                              .draws = 1};
}

void cg_render_report_weigh(cg_render_report *report, double mean_weight)
{
    report->log2_mass += log2(mean_weight);
    report->metering.log2_low -= report->absolute_share * log2(mean_weight);
    report->metering.log2_high -= report->absolute_share * log2(mean_weight);
}

bool cg_render(cg_engine *engine, const cg_system *system, const cg_render_options *options,
               cg_render_report *report, cg_error *error)
{
    cg_planner *own = options->planner ? NULL : cg_planner_create(system);
    cg_planner *planner = options->planner ? options->planner : own;
    planner->threads = cg_engine_threads(engine);
    planner->persists = true;
    cg_plan *plan = cg_planner_plan(planner, &options->request, NULL);
    *report = cg_render_report_of(plan);
    bool ok = cg_engine_start(engine, system->walk, plan, error);
    if (ok) {
        cg_engine_finish(engine);
        cg_render_options wanted = *options;
        wanted.points = system->is_finite ? system->points : options->points;
        plot_all(engine, planner, plan->draw_points, &wanted, report);
    }
    cg_plan_destroy(plan);
    cg_planner_destroy(own);
    return ok;
}
