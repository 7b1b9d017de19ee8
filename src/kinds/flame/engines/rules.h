/* The rules that a flame's walkers follow on every engine; walker.c puts them together, and
 * kernel.c and shaders/flame.comp restate that.
 *
 * Point n of a picture is plotted at step n / CG_WALKERS, by walker n % CG_WALKERS. A walker has no
 * stream of random numbers: they are hashes of its number and the step's key. So the cpu engine may
 * sort the walkers as it likes. */
#pragma once

#include "base/random.h"
#include "engines/engine.h"
#include "kinds/flame/variations/scalar.h"
#include "kinds/flame/view.h"

enum {
    /* As in flam3, walkers start afresh now and then, since one may be trapped or drift away. */
    CG_FLAME_LIFE_STEPS = 8192
};

/* The indices of a step's random numbers. */
enum {
    CG_DRAW_X = 1,
    CG_DRAW_Y,
    CG_DRAW_COLOR,
    CG_DRAW_VISIBLE,
    CG_DRAW_FINAL,
    CG_DRAW_BLUR_RADIUS,
    CG_DRAW_BLUR_ANGLE,
    CG_DRAW_TERMS = CG_DRAWS_A_TERM,
    CG_DRAW_FINAL_TERMS = CG_DRAW_TERMS + CG_FLAME_MAX_TERMS * CG_DRAWS_A_TERM,
    /* Each inner step of a piece has as many as a map, and its smears come after the last. */
    CG_DRAWS_A_STEP = CG_FLAME_MAX_TERMS * CG_DRAWS_A_TERM,
    CG_DRAW_PIECE = CG_DRAW_FINAL_TERMS
};

static const cg_range cg_whole_ranges[CG_DRAWS_A_TERM] = {{0, 1}, {0, 1}, {0, 1}, {0, 1},
                                                          {0, 1}, {0, 1}, {0, 1}, {0, 1}};

static inline uint32_t cg_flame_step_key(uint64_t seed, uint64_t step)
{
    return (uint32_t)cg_random_stream(seed, step);
}

/* Of the unseen steps before `step`, which begins a life. Number 0 places the walkers. */
static inline uint32_t cg_flame_fuse_key(uint64_t seed, uint64_t step, uint32_t number)
{
    return cg_flame_step_key(seed, ~(step + number));
}

FORMULA uint32_t cg_flame_seed(uint32_t walker, uint32_t key)
{
    return scramble(walker * 0xC13FA9A9U + key);
}

FORMULA vec2 cg_flame_random_place(uint32_t seed)
{
    return v2(2 * uniform_of(seed, CG_DRAW_X) - 1, 2 * uniform_of(seed, CG_DRAW_Y) - 1);
}

FORMULA vec2 cg_flame_move(const cg_transform *t, real x, real y)
{
    return v2(t->a * x + t->b * y + t->e, t->c * x + t->d * y + t->f);
}

FORMULA bool cg_flame_is_near(vec2 at)
{
    return r_abs(at.x) + r_abs(at.y) < CG_FLAME_ESCAPE;
}

/* A term's part of the ranges of a piece's step. With NULL, its random numbers are all free. */
static inline const cg_range *cg_flame_ranges_of(const cg_walk_term *variation,
                                                 const cg_range *ranges)
{
    return ranges ? ranges + variation->first_range : cg_whole_ranges;
}

/* What stays the same for all the points that a term is given. */
FORMULA term cg_flame_term_of(const cg_walk_map *map, const cg_walk_term *variation,
                              const cg_range *own_ranges)
{
    const cg_transform *t = &map->affine;
    return (term){.w = variation->weight,
                  .b = t->b,
                  .d = t->d,
                  .e = t->e,
                  .f = t->f,
                  .is_fractorium = map->is_fractorium,
                  .is_summed = variation->stage == CG_TERM_SUM,
                  .ranges = own_ranges};
}

FORMULA term cg_flame_term_at(term p, real x, real y, real z, uint32_t seed, int first_draw)
{
    p.x = x;
    p.y = y;
    p.z = z;
    p.rr = x * x + y * y;
    p.r = r_sqrt(p.rr);
    p.seed = seed + (uint32_t)first_draw * 0x9E3779B9U;
    return p;
}

FORMULA int32_t cg_flame_ramp_index(real color_index)
{
    return (int32_t)r_min(r_max(color_index * CG_FLAME_RAMP, 0), CG_FLAME_RAMP - 1);
}

static inline cg_flame_keys cg_flame_keys_at(uint64_t seed, uint64_t step)
{
    return (cg_flame_keys){cg_flame_step_key(seed, step),
                           (uint32_t)(seed + step * (CG_WALKERS / CG_PIECE_GROUP)) * 0x9E3779B9U};
}

static inline bool cg_flame_takes_final(const cg_flame_walk *walk, uint32_t seed)
{
    return walk->has_final && uniform_of(seed, CG_DRAW_FINAL) < cg_flame_final(walk)->visibility;
}

/* Successive groups of walkers take the golden ratio's even sequence through the pieces' odds, so
 * each piece gets very nearly its share. */
static inline const cg_flame_piece *cg_flame_piece_for(const cg_flame_pieces *pieces,
                                                       uint32_t first_quantile, uint32_t walker)
{
    uint32_t quantile = first_quantile + walker / CG_PIECE_GROUP * 0x9E3779B9U;
    return &pieces->at[cg_choice_draw(&pieces->choice, 0, quantile)];
}

FORMULA bool cg_flame_piece_admits(const cg_flame_pieces *pieces, const cg_flame_piece *piece,
                                   uint32_t state, uint32_t seed)
{
    return uniform_of(seed, CG_DRAW_VISIBLE) <
           pieces->admissions[piece->first_admission + state - 1];
}

/* Where a point lies in the piece's box, whose sides are at +-1. */
FORMULA vec2 cg_flame_piece_place(const cg_flame_piece *piece, real x, real y)
{
    return v2((x - piece->middle[0]) * piece->scale[0], (y - piece->middle[1]) * piece->scale[1]);
}

FORMULA bool cg_flame_is_in_box(vec2 place)
{
    return (r_abs(place.x) <= 1) & (r_abs(place.y) <= 1);
}

FORMULA vec2 cg_flame_piece_pixel(const cg_flame_piece *piece, vec2 place)
{
    vec2 sum = {0, 0};
#pragma GCC unroll 8
    for (int row = 0; row < CG_PIECE_ORDER; row++) {
        vec2 along = v2(piece->polynomial[row][0][0], piece->polynomial[row][0][1]);
#pragma GCC unroll 8
        for (int column = 1; column < CG_PIECE_ORDER; column++) {
            along = v2(along.x * place.x + piece->polynomial[row][column][0],
                       along.y * place.x + piece->polynomial[row][column][1]);
        }
        sum = v2(sum.x * place.y + along.x, sum.y * place.y + along.y);
    }
    return sum;
}

/* How far along its smear with that index a point is moved. */
FORMULA real cg_flame_smear_share(const cg_flame_piece *piece, uint32_t index, uint32_t seed)
{
    return uniform_of(seed, (int)(CG_DRAW_PIECE + piece->step_count * CG_DRAWS_A_STEP + index)) -
           0.5F;
}
