#include "render/render.h"

#include "base/clock.h"
#include "base/order.h"
#include "base/random.h"

#include <math.h>

enum {
    FIRST_BATCH = 64 * CG_WALKERS,
    SHARE_UNIT = 1 << 16, /* a whole draw, and a weight of 1 */
    SAMPLED_SERIES_DRAWS = 128
};

static const double batch_seconds = 0.1;

/* Batches grow until they are long enough to hide the wait between them, and shrink to end on time.
 */
uint64_t cg_render_next_batch(uint64_t batch, double rate, double seconds_left)
{
    double fitting = rate * fmin(batch_seconds, seconds_left);
    return batch ? (uint64_t)fmin(fitting / CG_WALKERS + 1, 8.0 * (double)batch / CG_WALKERS) *
                       CG_WALKERS
                 : FIRST_BATCH;
}

/* A draw's length goes by its weight, which only planning it can tell. So that a late point's draw
 * can be found without planning all before it, the draws come in series of a fixed number of
 * points, and the last of a series is cut short. Where all weights are 1, a series is one draw. */
typedef struct {
    uint64_t usual_points; /* of a draw; 0 if there is only one */
    uint64_t series_draws; /* of that length, which would fill a series */
    /* Of the present draw. */
    uint64_t place; /* in its series */
    uint64_t start, end, length;
    double weight;
} draw_series;

static uint64_t series_points(const draw_series *draws)
{
    return draws->series_draws * draws->usual_points;
}

static void redraw(cg_engine *engine, cg_planner *planner, cg_plan_request request,
                   draw_series *draws)
{
    uint64_t series = draws->end / series_points(draws);
    uint64_t passed = draws->end % series_points(draws);
    draws->place = passed ? draws->place + 1 : 0;
    /* Light draws leave room for more, whose numbers must not be those of the next series. */
    request.draw = draws->place < draws->series_draws
                       ? (uint32_t)(series * draws->series_draws + draws->place)
                       : (uint32_t)cg_random_stream(series, draws->place) | 1U << 31;
    cg_engine_flush(engine); /* a GPU goes on plotting meanwhile */
    cg_plan *plan = cg_planner_plan(planner, &request, NULL);
    cg_engine_redraw(engine, plan);
    draws->start = draws->end;
    draws->length = cg_plan_draw_length(plan, draws->usual_points);
    draws->end +=
        CG_MIN(CG_MIN(draws->length, series_points(draws) - passed), UINT64_MAX - draws->end);
    draws->weight = plan->draw_weight;
    cg_plan_destroy(plan);
}

/* Gives the engine, which has the first draw, the one for the first point. */
static draw_series find_draw(cg_engine *engine, cg_planner *planner, uint64_t draw_points,
                             const cg_render_options *options)
{
    draw_series draws = {.usual_points = draw_points,
                         .series_draws =
                             planner->system->has_sampled_zoom ? SAMPLED_SERIES_DRAWS : 1,
                         .end = draw_points ? draw_points : UINT64_MAX,
                         .length = draw_points,
                         .weight = 1};
    if (draw_points && options->first_point >= series_points(&draws)) {
        draws.end = options->first_point - options->first_point % series_points(&draws);
    }
    while (draws.end <= options->first_point && options->first_point < options->points) {
        redraw(engine, planner, options->request, &draws);
    }
    return draws;
}

/* Each draw estimates the measure, and counts as far as it was plotted. */
static void count_shares(const draw_series *draws, uint64_t first, uint64_t end,
                         cg_render_report *report)
{
    if (draws->usual_points) {
        uint64_t shares = (end - draws->start) * SHARE_UNIT / draws->length -
                          (first - draws->start) * SHARE_UNIT / draws->length;
        report->draw_shares += shares;
        report->weighted_shares += shares * (uint64_t)llround(draws->weight * SHARE_UNIT);
    }
}

double cg_render_mean_weight(const cg_render_report *report)
{
    return report->draw_shares && report->weighted_shares
               ? (double)report->weighted_shares / SHARE_UNIT / (double)report->draw_shares
               : 1;
}

static void plot_all(cg_engine *engine, cg_planner *planner, uint64_t draw_points,
                     const cg_render_options *options, cg_render_report *report)
{
    draw_series draws = find_draw(engine, planner, draw_points, options);
    double begun = cg_clock_seconds();
    double limit = options->seconds > 0 ? options->seconds : INFINITY;
    uint64_t batch = FIRST_BATCH;
    uint64_t next = options->first_point;
    bool wanted = true;
    while (wanted && !cg_engine_is_lost(engine) && next < options->points &&
           report->seconds < limit) {
        uint64_t points = CG_MIN(batch, CG_MIN(options->points, draws.end) - next);
        double start = cg_clock_seconds();
        cg_engine_run(engine, points);
        count_shares(&draws, next, next + points, report);
        next += points;
        report->points += points;
        bool redraws = next == draws.end && draws.end < options->points;
        if (redraws) {
            report->draws++;
            redraw(engine, planner, options->request, &draws);
        }
        cg_engine_finish(engine);
        double now = cg_clock_seconds();
        report->seconds = now - begun;
        if (!redraws) {
            batch = cg_render_next_batch(batch, (double)points / (now - start),
                                         fmax(limit - report->seconds, 0));
        }
        double forecast = fmin((double)report->points * fmax(limit / report->seconds, 1), 1e19);
        uint64_t total = CG_MIN(options->points - options->first_point, (uint64_t)forecast);
        wanted = !options->progress ||
                 options->progress(options->progress_context, report->points, total);
    }
    cg_render_report_weigh(report, cg_render_mean_weight(report));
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
    bool ok = cg_engine_start(engine, system->walk, plan, error) &&
              cg_engine_seek(engine, system->walk, options->first_point, error);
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
