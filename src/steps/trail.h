/* One walker, and every point that it has made. */
#pragma once

#include "steps/board.h"

enum {
    CG_MAX_DOTS = 10000000
};

typedef struct {
    cg_vector at;
    float bound;    /* it is no farther than this from the attractor */
    uint16_t pick;  /* the map that led here */
    uint16_t state; /* of the rule, before that pick; CG_FREE_PICK if none applied */
} cg_dot;

enum {
    CG_FREE_PICK = UINT16_MAX
};

/* Starts as {0}, then takes cg_trail_begin. It borrows the board. */
typedef struct {
    const cg_board *board;
    cg_vector start; /* not one of the points */
    bool start_given;
    cg_dot *dots;
    size_t count, capacity;

    uint64_t random;
    uint32_t state;
    /* The walker's offset from a point of the attractor that is moved by the same maps. That point
     * stays on the attractor, so the offset's length bounds the walker's distance from it. */
    cg_vector gap;
    bool has_gap;
    cg_vector start_gap;
    bool start_has_gap;
} cg_trail;

/* Forgets the points. With `start` NULL the walker starts on the attractor. */
void cg_trail_begin(cg_trail *trail, const cg_board *board, const cg_vector *start, uint64_t seed);
void cg_trail_free(cg_trail *trail);
/* The points depend only on the seed and the start, not on how they are split into calls. */
void cg_trail_add(cg_trail *trail, size_t count);
/* Adds the point of a pick that the rule allows. */
void cg_trail_jump(cg_trail *trail, int pick);
/* Keeps only the first `count` points. Later picks by chance are new ones. */
void cg_trail_rewind(cg_trail *trail, size_t count);

/* Where the walker stood before point `index`, which may be the count. */
cg_vector cg_trail_before(const cg_trail *trail, size_t index);
/* Whether the rule kept `map` from being the pick for point `index`, which may be the count. */
bool cg_trail_forbids(const cg_trail *trail, size_t index, int map);
