/* Why the game works, measured from runs of a scene's own maps and rule. All results are plain
 * data without pointers. A figure that does not exist is NAN. Lengths are in world units. */
#pragma once

#include "analysis/chart.h"
#include "scene/scene.h"

#include <stdatomic.h>
#include <stdint.h>

typedef enum {
    CG_ANALYSIS_FULL, /* a second or two */
    CG_ANALYSIS_QUICK /* about a tenth of a second, and rougher */
} cg_analysis_effort;

enum {
    CG_MAX_COVERAGE_LENGTH = 22
};

/* Zero means the default. */
typedef struct {
    cg_analysis_effort effort;
    uint64_t seed;
    double epsilon;
    bool has_start;
    cg_vector start;
    int address_length;
    const atomic_bool *cancel;
} cg_analysis_options;

typedef struct {
    double dimension;
    char reason[128]; /* why there is none */
    bool by_spectral_radius;
    double overlap; /* the share of the attractor's boxes in which two pieces coincide */
    bool overlaps;
} cg_similarity;

#define CG_OVERLAP_WARNING "the copies overlap, so the similarity dimension is only an upper bound"

typedef struct {
    double dimension;           /* the slope of log10(boxes) against log10(1 / side) */
    char reason[128];           /* why there is none */
    double intercept, residual; /* the latter is the root mean square, in log10 */
    bool zoomed;                /* or else counted in a plain run, which is far rougher */
    int count, first_fitted;
    double side[CG_CHART_POINTS], boxes[CG_CHART_POINTS]; /* coarse to fine */
} cg_box_count;

typedef struct {
    int steps;
    double error;    /* the largest distance from the attractor */
    double rounding; /* about the spacing of doubles there */
    int count;
    double step[CG_CHART_POINTS], distance[CG_CHART_POINTS];
} cg_invariance;

typedef struct {
    cg_vector start;
    double start_distance, contraction, epsilon;
    double measured_steps, predicted_steps;
    int count;
    double step[CG_CHART_POINTS], distance[CG_CHART_POINTS], bound[CG_CHART_POINTS];
} cg_convergence;

typedef struct {
    int length;
    uint64_t addresses, seen, points;
    double measured_points, predicted_points; /* to see them all; the latter is a median */
    int count;
    double at[CG_CHART_POINTS], measured[CG_CHART_POINTS], predicted[CG_CHART_POINTS];
} cg_coverage;

typedef struct {
    bool is_3d;  /* then only the size and the dimensions are measured */
    double size; /* the longer side of the box round the attractor; in 3D, its ball's diameter */
    cg_similarity similarity;
    cg_box_count box;
    cg_invariance invariance;
    cg_convergence convergence;
    cg_coverage coverage;
} cg_analysis;

/* Needs a checked scene, which it only reads. Runs on the calling thread, which may be any.
 * Fails if there is no attractor, if an option is out of range, or when cancelled. */
bool cg_analyze(const cg_scene *scene, const cg_analysis_options *options, cg_analysis *analysis,
                cg_error *error);

typedef enum {
    CG_TOPIC_DIMENSION,
    CG_TOPIC_INVARIANCE,
    CG_TOPIC_CONVERGENCE,
    CG_TOPIC_COVERAGE,
    CG_TOPIC_COUNT
} cg_topic;

/* Those that were measured come first. */
static inline int cg_analysis_topic_count(const cg_analysis *analysis)
{
    return analysis->is_3d ? CG_TOPIC_DIMENSION + 1 : CG_TOPIC_COUNT;
}

enum {
    CG_MAX_FINDINGS = 6
};

/* A line of the report, in ASCII. */
typedef struct {
    char label[32], text[160];
    bool warning;
} cg_finding;

/* What both the window and the command line show of a topic. */
typedef struct {
    char heading[32];
    int finding_count;
    cg_finding findings[CG_MAX_FINDINGS];
    cg_chart chart; /* it may have no series */
} cg_summary;

void cg_analysis_summarize(const cg_analysis *analysis, cg_topic topic, cg_summary *summary);
