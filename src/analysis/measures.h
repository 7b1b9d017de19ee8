/* The measurements that make up an analysis. After a cancel their results mean nothing. */
#pragma once

#include "analysis/subject.h"

/* Leaves the overlap to cg_count_boxes. */
void cg_find_similarity(const cg_subject *subject, cg_similarity *similarity);
/* The same from the stretch of each map, which is 0 for one that is never picked. */
void cg_find_similarity_of(const cg_chain *chain, const cg_stretch *stretches,
                           cg_similarity *similarity);

/* Returns the share of the boxes in which two pieces coincide, or NAN if it could not zoom. */
double cg_count_boxes(const cg_subject *subject, cg_box_count *box);
/* Its two ways of filling in `side` and `boxes`. The first needs maps that all contract. */
double cg_count_boxes_by_zooming(const cg_subject *subject, cg_box_count *box);
void cg_count_boxes_plainly(const cg_subject *subject, cg_box_count *box);
/* A plain count of points in a square or cube of side `unit`, from their Morton codes, which it
 * sorts. */
void cg_count_keys(uint64_t *keys, size_t count, int axes, int levels, double unit,
                   cg_box_count *box);
/* Fills in the rest, once the boxes are counted. */
void cg_fit_boxes(cg_box_count *box);

/* As cg_analyze. */
bool cg_analyze_space(const cg_scene *scene, const cg_analysis_options *options,
                      cg_analysis *analysis, cg_error *error);

typedef struct {
    cg_vector at;
    uint32_t state;
    double distance;
} cg_neighbor;

/* The attractor's nearest point, to within the share `tolerance` of the distance. The search has
 * a budget, but what it finds is on the attractor, so the distance is never too small. */
cg_neighbor cg_find_neighbor(const cg_subject *subject, cg_vector to, double tolerance);

void cg_measure_invariance(const cg_subject *subject, cg_invariance *invariance);
bool cg_measure_convergence(const cg_subject *subject, cg_convergence *convergence,
                            cg_error *error);
bool cg_measure_coverage(const cg_subject *subject, cg_coverage *coverage, cg_error *error);
