/* Collapses the outer steps of a path into a polynomial with a checked error. The engines then need
 * only floats, and a point costs the same at any depth. */
#pragma once

#include "kinds/flame/zoom/path.h"

enum {
    CG_MOST_SMEARS = 48
};

typedef struct cg_collapsed {
    cg_flame_piece piece; /* with its box, its polynomial and its count of smears */
    cg_smear smears[CG_MOST_SMEARS];
    int outer_steps, outer_ranges; /* that these stand for */
    int hits;                      /* of CG_LANES points, in view */
    cg_outline outline;            /* of those, in pixels */
    /* The path's derivative at one of its points, in pixels; zeros if it is fog. */
    cg_affine distortion;
} cg_collapsed;

typedef struct {
    const cg_region *region;
    cg_vector pixels; /* its size */
    bool is_tight;    /* the box need only hold the points that were seen */
    bool is_last_try; /* a few pixels of error are better than nothing */
} cg_collapse_goal;

/* For the caller to free. NULL if no collapse is accurate enough. */
cg_collapsed *cg_collapse(cg_tracer *tracer, const cg_path *path, const cg_collapse_goal *goal);
cg_collapsed *cg_collapse_3d(cg_tracer *tracer, const cg_path *path, const cg_collapse_goal *goal);
/* A flat map that makes the same ellipse of a circle as a 3D piece does of a sphere, with `pixels`
 * to the piece's unit. */
cg_affine cg_distortion_3d(const cg_flame_piece *piece, double pixels);
