/* One picture from start to end, with no window. */
#pragma once

#include "engines/engine.h"
#include "tone/tone.h"

/* Called a few times a second. Under a time limit, `total` is a forecast. False stops the render
 * early, with the points plotted so far. */
typedef bool cg_progress(void *context, uint64_t done, uint64_t total);

typedef struct {
    cg_plan_request request;
    uint64_t points;       /* a finite system has its own number */
    uint64_t first_point;  /* those before it are left out */
    double seconds;        /* stops it sooner, after about this much plotting; 0 for no limit */
    cg_planner *planner;   /* of the system, to reuse its work; or NULL */
    cg_progress *progress; /* or NULL */
    void *progress_context;
} cg_render_options;

typedef struct {
    uint64_t points;
    double seconds; /* plotting and redrawing; start-up and warm-up are left out */
    cg_metering metering;
    cg_accuracy accuracy;
    double log2_mass;      /* as in a plan, over all the draws */
    double absolute_share; /* as in a plan */
    uint32_t pieces, draws;
    /* Sums over the draws of the share of each that was plotted, and of that times its weight. They
     * are integers, so that a render in stretches gives the same totals. */
    uint64_t draw_shares, weighted_shares;
} cg_render_report;

/* What a first draw's plan tells, before any point is plotted. */
cg_render_report cg_render_report_of(const cg_plan *plan);
/* Takes in that all the draws, on average, found `mean_weight` times the first one's measure. */
void cg_render_report_weigh(cg_render_report *report, double mean_weight);
/* That mean, by the report's shares. */
double cg_render_mean_weight(const cg_render_report *report);

/* The points to run next, after `batch` went at `rate` a second. 0 gives the first batch. */
uint64_t cg_render_next_batch(uint64_t batch, double rate, double seconds_left);

/* Unless cg_engine_check then fails, it leaves the picture in the engine, for cg_engine_read and
 * the like. */
bool cg_render(cg_engine *engine, const cg_system *system, const cg_render_options *options,
               cg_render_report *report, cg_error *error);
