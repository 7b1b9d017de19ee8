#include "steps/trail.h"

#include "base/memory.h"
#include "base/random.h"

#include <float.h>

/* Nearer than this, in sizes of the attractor, a start is on it. */
static const double on_attractor = 1e-6;

static void set_gap(cg_trail *trail, cg_vector at, cg_vector companion)
{
    trail->gap = (cg_vector){at.x - companion.x, at.y - companion.y};
    trail->has_gap = true;
}

/* Under a rule, each state has its own part of the attractor. A start on one of them takes that
 * state, or else the first pick could lead off the attractor. */
static void find_start_state(cg_trail *trail)
{
    const cg_board *board = trail->board;
    for (uint32_t state = 0; state < board->chain.choice.rows && !trail->has_gap; state++) {
        if (board->chain.stationary[state] > 0) {
            cg_vector nearest = cg_board_nearest(board, state, trail->start);
            if (board->chain.choice.rows == 1 ||
                cg_distance(nearest, trail->start) <= on_attractor * cg_box_size(board->box)) {
                trail->state = state;
                set_gap(trail, trail->start, nearest);
            }
        }
    }
}

void cg_trail_begin(cg_trail *trail, const cg_board *board, const cg_vector *start, uint64_t seed)
{
    *trail = (cg_trail){.board = board,
                        .start = start ? *start : (cg_vector){0},
                        .start_given = start != NULL,
                        .dots = trail->dots,
                        .capacity = trail->capacity,
                        .random = cg_random_stream(seed, 0),
                        .state = CG_FREE_PICK};
    if (start) {
        find_start_state(trail);
    } else {
        uint64_t random = cg_random_stream(seed, 1);
        trail->state =
            cg_pick_by_odds(board->chain.stationary, (int)board->chain.choice.rows, &random);
        trail->start = board->samples[trail->state];
        trail->has_gap = true;
    }
    trail->start_gap = trail->gap;
    trail->start_has_gap = trail->has_gap;
}

void cg_trail_free(cg_trail *trail)
{
    free(trail->dots);
    *trail = (cg_trail){0};
}

static const double *odds_in(const cg_board *board, uint32_t state)
{
    return state == CG_FREE_PICK ? board->weights : cg_board_odds(board, state);
}

/* A map moves the gap by its linear part alone. */
static void carry_gap(cg_trail *trail, const cg_affine *map, cg_vector at)
{
    cg_vector gap = trail->gap;
    if (trail->has_gap) {
        bool gone = fabs(gap.x) + fabs(gap.y) < FLT_MIN; /* before it turns subnormal, and slow */
        trail->gap =
            gone ? (cg_vector){0}
                 : (cg_vector){map->a * gap.x + map->b * gap.y, map->c * gap.x + map->d * gap.y};
    } else if (trail->board->chain.stationary[trail->state] > 0) {
        set_gap(trail, at, cg_board_nearest(trail->board, trail->state, at));
    }
}

static void step(cg_trail *trail, int pick)
{
    const cg_board *board = trail->board;
    uint32_t before = trail->state;
    cg_vector at = cg_affine_apply(&board->maps[pick], cg_trail_before(trail, trail->count));
    trail->state =
        before == CG_FREE_PICK ? (uint32_t)pick : cg_chain_after(&board->chain, before, pick);
    carry_gap(trail, &board->maps[pick], at);
    double bound = trail->has_gap ? hypot(trail->gap.x, trail->gap.y) : INFINITY;
    trail->dots[trail->count++] =
        (cg_dot){at, (float)fmin(bound, FLT_MAX), (uint16_t)pick, (uint16_t)before};
}

void cg_trail_add(cg_trail *trail, size_t count)
{
    if (count > 0) {
        trail->dots =
            cg_reserve(trail->dots, &trail->capacity, trail->count + count, sizeof *trail->dots);
    }
    for (size_t i = 0; i < count; i++) {
        const cg_board *board = trail->board;
        step(trail, cg_pick_by_odds(odds_in(board, trail->state), board->count, &trail->random));
    }
}

void cg_trail_jump(cg_trail *trail, int pick)
{
    trail->dots = cg_reserve(trail->dots, &trail->capacity, trail->count + 1, sizeof *trail->dots);
    step(trail, pick);
}

/* The points do not hold the gap, so the picks are played again. */
void cg_trail_rewind(cg_trail *trail, size_t count)
{
    if (count >= trail->count) {
        return;
    }
    trail->state = trail->dots[0].state;
    trail->gap = trail->start_gap;
    trail->has_gap = trail->start_has_gap;
    for (trail->count = 0; trail->count < count;) {
        step(trail, trail->dots[trail->count].pick);
    }
}

cg_vector cg_trail_before(const cg_trail *trail, size_t index)
{
    return index > 0 ? trail->dots[index - 1].at : trail->start;
}

bool cg_trail_forbids(const cg_trail *trail, size_t index, int map)
{
    uint32_t state = index < trail->count ? trail->dots[index].state : trail->state;
    return !(odds_in(trail->board, state)[map] > 0);
}
