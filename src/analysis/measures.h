/* The measurements that make up an analysis. After a cancel their results mean nothing. */
#pragma once

#include "analysis/subject.h"

/* Leaves the overlap to cg_count_boxes. */
void cg_find_similarity(const cg_subject *subject, cg_similarity *similarity);

/* Returns the share of the boxes in which two pieces coincide, or NAN if it could not zoom. */
double cg_count_boxes(const cg_subject *subject, cg_box_count *box);
/* Its two ways of filling in `side` and `boxes`. The first needs maps that all contract. */
double cg_count_boxes_by_zooming(const cg_subject *subject, cg_box_count *box);
void cg_count_boxes_plainly(const cg_subject *subject, cg_box_count *box);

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
