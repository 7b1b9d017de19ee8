/* Comes down from the whole flame to a view, through regions that shrink to a third each. The
 * regions lie on a fixed grid, so a view near the last one has most of its levels already. */
#pragma once

#include "kinds/flame/zoom/level.h"
#include "kinds/flame/zoom/pieces.h"

enum {
    CG_MOST_LEVELS = 64
};

/* One draw's cloud and levels, for one effort. Starts as zeros. */
typedef struct {
    uint64_t seed;
    cg_vector3 right, down; /* of a 3D camera */
    cg_vector turn;         /* of a flat one */
    cg_cloud cloud;
    cg_level levels[CG_MOST_LEVELS]; /* from the top down */
    int level_count;
} cg_ladder;

typedef struct {
    cg_packed_pieces packed; /* with no pieces if nothing was found in view */
    double mass_in_view;
    /* The picture's noise from the choice of pieces, as that of one with only so many hits. */
    double equivalent_hits;
    uint64_t work; /* as in cg_level */
} cg_descent_result;

/* `descent` needs no cloud or tracers. The result is the same whatever the ladder held before, and
 * for any number of threads. False if cancelled. */
bool cg_descend(cg_descent descent, cg_ladder *ladder, const cg_level_goal *view,
                cg_descent_result *result);
void cg_ladder_free(cg_ladder *ladder);
