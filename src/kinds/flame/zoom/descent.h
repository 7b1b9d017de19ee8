/* Comes down from the whole flame to a view, through regions that shrink to a third each. The
 * regions lie on a fixed grid, so a view near the last one has most of its levels already. */
#pragma once

#include "kinds/flame/zoom/level.h"
#include "kinds/flame/zoom/pieces.h"

enum {
    CG_MOST_LEVELS = 64,
    CG_MOST_STAGES = 9 /* of one level */
};

/* A level, and where each of its stages was aimed. It suits any view that gives the same targets.
 */
typedef struct {
    cg_level level;
    struct {
        double fine_width; /* of the paths that it began with */
        cg_region target;
    } stages[CG_MOST_STAGES];
    int stage_count;
} cg_rung;

/* One draw's levels, for one effort and one cloud. Starts as zeros. */
typedef struct {
    uint64_t seed;
    cg_vector3 right, down; /* of a 3D camera */
    cg_vector turn;         /* of a flat one */
    cg_rung *rungs;         /* from the top down */
    int rung_count;
} cg_ladder;

typedef struct {
    cg_packed_pieces packed; /* with no pieces if nothing was found in view */
    double mass_in_view;
    /* The picture's noise from the choice of pieces, as that of one with only so many hits. */
    double equivalent_hits;
    uint64_t work; /* as in cg_level */
} cg_descent_result;

/* `descent` needs no tracers. With no `ladder` it makes a new cloud, and keeps no level. The result
 * is the same whatever the ladder held before, and for any number of threads. False if cancelled.
 */
bool cg_descend(cg_descent descent, cg_ladder *ladder, const cg_level_goal *view,
                cg_descent_result *result);
/* Frees the pieces, and keeps the figures. */
void cg_descent_result_discard(cg_descent_result *result);
void cg_ladder_free(cg_ladder *ladder);
