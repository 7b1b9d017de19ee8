/* A scene's own maps, pins and rule, in doubles and world coordinates. A cg_system's maps may be a
 * rewritten equivalent, which would not match the labels. */
#pragma once

#include "kinds/affine/survey.h"

typedef struct {
    cg_chain chain;
    int count; /* of maps */
    cg_affine *maps;
    double *weights; /* the odds of a pick that no rule limits; they sum to 1 */
    bool has_pins;
    /* Each map's pin, or else its fixed point; where it has none, the middle of its copy. */
    cg_vector *anchors;
    cg_vector *samples; /* for each state that recurs, a point of the attractor in that state */
    cg_box box;         /* about the attractor's extent */
} cg_board;

/* Needs a checked scene. Fails if it has no attractor. Free it either way. */
bool cg_board_init(cg_board *board, const cg_scene *scene, cg_error *error);
void cg_board_free(cg_board *board);
bool cg_board_same_game(const cg_board *a, const cg_board *b);

static inline bool cg_board_has_rule(const cg_board *board)
{
    return board->chain.choice.rows > 1;
}

/* Each map's odds in a state of the rule. */
const double *cg_board_odds(const cg_board *board, uint32_t state);
/* An index drawn by odds that sum to 1. */
int cg_pick_by_odds(const double *odds, int count, uint64_t *random);

/* A point of the attractor in `state`, which must recur. The search for the nearest has a budget,
 * but whatever it finds is on the attractor, so its distance is a true bound. */
cg_vector cg_board_nearest(const cg_board *board, uint32_t state, cg_vector to);
