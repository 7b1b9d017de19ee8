/* What an engine needs for one view. All high-precision work ends here. */
#pragma once

#include "plan/system.h"

#include <stdatomic.h>

typedef enum {
    CG_SAMPLING_VIEW, /* plot through the pieces of the attractor that are in view */
    CG_SAMPLING_PLAIN /* plot the walker's own point, and lose it if it misses the view */
} cg_sampling;

typedef struct cg_plan_request {
    cg_view view;
    int width, height;
    cg_sampling sampling;
    uint64_t seed;
    uint32_t draw; /* which random selection of pieces, where they are too many; from 0 */
    /* Only the picture is wanted, so a solid may spend its points on what can be seen. Its hits are
     * then not the measure. */
    bool favours_front;
} cg_plan_request;

bool cg_plan_request_equal(const cg_plan_request *a, const cg_plan_request *b);

/* Of a plan's pieces, taken together. */
typedef enum {
    CG_PLAN_EXACT,     /* they are all of the invariant measure in view */
    CG_PLAN_THINNED,   /* they are a random selection, drawn afresh as the picture refines */
    CG_PLAN_UNBOUNDED, /* no bound on the attractor exists, so its rarest outliers are left out */
    CG_PLAN_PLAIN,     /* no cover of the view was found, and the plain game took over */
    CG_PLAN_SAMPLED    /* as thinned, but from so few of so many that false detail may show */
} cg_accuracy;

typedef struct {
    float x, y; /* pixels, row 0 on top */
    float color_index;
    uint32_t piece; /* in the plan */
    float depth;    /* in 3D: view heights nearer than the middle */
} cg_sample;

typedef struct cg_plan {
    const cg_kind *kind;
    int width, height;
    uint64_t seed;
    bool seen; /* some points are known to land in view */

    cg_choice choice; /* of pieces; only for a system with a walk */
    /* From the walkers' frame to pixels and to colour indices 0..256; indexed like choice.slots.
     * With no walk, they only tell how distorted each piece is. */
    cg_transform *pieces;
    uint32_t piece_count; /* those that can be drawn; 0 if the view is empty */
    cg_accuracy accuracy;
    uint64_t draw_points; /* points to plot before the next draw is due; 0 if none ever is */
    double draw_weight;   /* a later draw gets so many times the first one's draw_points */
    double point_cost;    /* the time that a point takes, beside one of the whole attractor */
    /* Of an error in log2_mass, the share that is in the metering too: 0 if the exposure adapts. */
    double absolute_share;
    double log2_mass; /* the share of the whole measure that the plotted points stand for */

    /* A trial run, for metering and steering: those of `sample_total` points that were in view. */
    cg_sample *samples;
    uint32_t sample_count, sample_total;
    bool favours_front;  /* as was requested, and could be done */
    bool is_hasty;       /* a planner that persists may find what it missed */
    bool is_featureless; /* only fog or bare lines are in view, and a zoom will show no more */

    void *detail; /* the kind's own; or NULL */
} cg_plan;

/* The piece that a walker in `state` plots through. `quantile` is a share of the pieces' total
 * weight, in units of 2^-32. */
static inline const cg_transform *cg_piece_for(const cg_plan *plan, uint32_t state,
                                               uint32_t quantile)
{
    uint32_t row = state & (plan->choice.rows - 1);
    return &plan->pieces[(row << plan->choice.bits) | cg_choice_draw(&plan->choice, row, quantile)];
}

static inline bool cg_plan_shows(const cg_plan *plan, cg_point pixel)
{
    return pixel.x >= 0 && pixel.x < (float)plan->width && pixel.y >= 0 &&
           pixel.y < (float)plan->height;
}

/* The points of a later draw, given the first one's draw_points. */
uint64_t cg_plan_draw_length(const cg_plan *plan, uint64_t draw_points);

/* Remembers its work, so that a view near the last one is cheap; the plan for a request is the same
 * whatever came before. One thread at a time. The system must outlive it. */
typedef struct cg_planner {
    const cg_system *system;
    int threads;   /* that it may use, which changes no plan; 0 is one a processor */
    bool persists; /* it checks a sampled view, and takes much longer where that is in doubt */
    void *cache;   /* the kind's own; or NULL */
} cg_planner;

cg_planner *cg_planner_create(const cg_system *system) __attribute__((returns_nonnull));
void cg_planner_destroy(cg_planner *planner); /* accepts NULL */
/* NULL only if another thread set `*cancel`, which may itself be NULL. */
cg_plan *cg_planner_plan(cg_planner *planner, const cg_plan_request *request,
                         const atomic_bool *cancel);
/* An empty plan, for a kind to fill. */
cg_plan *cg_plan_create(const cg_kind *kind, const cg_plan_request *request);
void cg_plan_destroy(cg_plan *plan); /* accepts NULL */

typedef struct cg_pixel_box {
    int x, y, width, height; /* row 0 is on top */
} cg_pixel_box;

/* A plan for only a part of another plan's picture, cut from the same pieces. */
cg_plan *cg_plan_tile(const cg_system *system, const cg_plan *whole, cg_pixel_box box,
                      uint64_t seed, uint32_t draw);

/* The range of densities in a view, as log2 of the share of all plotted points on one pixel. It
 * comes from the plan alone, so it is the same for any engine and point count. */
typedef struct cg_metering {
    double log2_low, log2_high;
} cg_metering;

cg_metering cg_meter(const cg_plan *plan);

/* A sentence for the user about a plan that is not exact; otherwise NULL. */
const char *cg_accuracy_notice(cg_accuracy accuracy);
