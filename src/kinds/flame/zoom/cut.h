/* Cuts a witness's history off at the first path of which a good share lands in a region.
 *
 * Whether to go on, and how, is decided by tracing the path so far, and never by what is known of
 * the witness beyond that. So the paths partition the measure, and drawing afresh from one adds no
 * bias. */
#pragma once

#include "kinds/flame/zoom/witness.h"

typedef struct {
    const cg_descent *descent;
    const cg_path *parent; /* empty above the top level */
    const cg_region *region;
    cg_vector pixels;  /* the size of a view that the path must collapse for; or zeros */
    double least_odds; /* beside the parent's, at which the path is left unfinished */
} cg_cutting;

/* The path lies in the tracer and has no weight. Its exact measure is yet to be confirmed. */
cg_path cg_cut(cg_tracer *tracer, const cg_cutting *cutting, const cg_witness *witness);
/* Whether another witness of the same parent has that history too. */
bool cg_cut_holds(const cg_cutting *cutting, const cg_path *path, const cg_witness *witness);
