/* One map of a flame in doubles, on many points at once. The build compiles it once for each
 * instruction set, and all give the same bits. */
#pragma once

#include "kinds/flame/flame.h"

#include <stdint.h>

enum {
    CG_LANES = 64,
    CG_LANE_STEP = 8, /* loops run on to a multiple of it */
    CG_MOST_RANDOMS = CG_FLAME_MAX_TERMS * CG_DRAWS_A_TERM,
    CG_BRANCH_CELLS = 4096
};

typedef struct {
    _Alignas(64) double x[CG_LANES];
    double y[CG_LANES];
    double z[CG_LANES]; /* only in 3D */
} cg_lanes;

/* One of the random numbers of a map. */
typedef struct {
    int draw;           /* its index among those that a walker draws for the map's terms */
    bool is_continuous; /* as in a blur */
    bool is_stepped;    /* it only counts as such: it picks among very many branches */
    /* Where it picks among branches, as in `julia`: which, by its cell. Otherwise NULL. */
    uint16_t *branches;
    uint16_t *branch_cells; /* that each branch has; in the same block */
} cg_map_random;

typedef struct {
    cg_affine affine, post;
    double color_scale, color_offset;
    cg_depth_terms depth;
    bool is_fractorium, blurs, is_3d;
    int term_count, random_count;
    cg_flame_term terms[CG_FLAME_MAX_TERMS]; /* stage by stage */
    int first_randoms[CG_FLAME_MAX_TERMS];
    cg_map_random *randoms;
} cg_precise_map;

/* Moves the first `count` points; those that escape become NaN. `chances` has CG_LANES for each of
 * the map's random numbers, and CG_DRAWS_A_TERM such rows to spare. */
typedef void cg_precise_kernel(const cg_precise_map *map, const double *chances, int count,
                               cg_lanes *points);

cg_precise_kernel cg_precise_kernel_portable, cg_precise_kernel_avx2, cg_precise_kernel_avx512;
