/* The inner loop of a flame's cpu engine, which the build compiles once for each instruction set.
 */
#pragma once

#include "kinds/flame/view.h"

enum {
    CG_BLOCK = 1024,               /* walkers that are sorted together */
    CG_BLOCK_ROOM = CG_BLOCK + 16, /* as loops run on to the end of a vector */
    CG_CELL_COLOR_BITS = 18
};

/* Walkers field by field, in no order. */
typedef struct {
    float x[CG_BLOCK_ROOM], y[CG_BLOCK_ROOM], color_index[CG_BLOCK_ROOM];
    uint32_t number[CG_BLOCK_ROOM], state[CG_BLOCK_ROOM];
    float z[CG_BLOCK_ROOM]; /* only in 3D */
} cg_block;

typedef struct {
    _Atomic uint64_t totals[4]; /* hits, red, green, blue */
} cg_color_spill;

/* One thread's picture. A cell has 10 bits of hits above three sums of 18, which 1,024 hits cannot
 * overflow. So when the hits wrap round, all four go to the spills, which the threads share. A
 * solid's cell has its key in the low half, in place of the sums. */
typedef struct {
    uint64_t *cells;
    cg_color_spill *spills;
    atomic_bool *spilled_rows;
    int width, height;
} cg_color_layer;

static inline uint64_t cg_cell_of_color(cg_color color)
{
    return (((1ULL << CG_CELL_COLOR_BITS | color.r) << CG_CELL_COLOR_BITS | color.g)
            << CG_CELL_COLOR_BITS) |
           color.b;
}

/* Channel 0 is the hits. */
static inline uint32_t cg_cell_channel(uint64_t cell, int channel)
{
    return (uint32_t)(cell >> (3 - channel) * CG_CELL_COLOR_BITS) &
           ((1U << CG_CELL_COLOR_BITS) - 1);
}

void cg_color_layer_spill(const cg_color_layer *layer, size_t pixel);

static inline void cg_color_layer_add(const cg_color_layer *layer, uint64_t *cells, size_t pixel,
                                      uint64_t hit)
{
    if (__builtin_expect(__builtin_add_overflow(cells[pixel], hit, &cells[pixel]), 0)) {
        cg_color_layer_spill(layer, pixel);
    }
}

static inline void cg_color_layer_keep(const cg_color_layer *layer, uint64_t *cells, size_t pixel,
                                       uint32_t key)
{
    const int hit_shift = 3 * CG_CELL_COLOR_BITS;
    uint64_t cell = cells[pixel];
    uint64_t hits = (cell >> hit_shift) + 1;
    cells[pixel] = hits << hit_shift | ((uint32_t)cell > key ? (uint32_t)cell : key);
    if (__builtin_expect(hits >> (64 - hit_shift) != 0, 0)) {
        cell = cells[pixel];
        cg_color_layer_spill(layer, pixel); /* whose sums are not read */
        cells[pixel] = cell;
    }
}

/* What one thread works in. */
typedef struct {
    cg_block sorted;
    uint32_t group_seeds[CG_BLOCK_ROOM]; /* of the walkers in `sorted`, when it is by pieces */
    float x[2][CG_BLOCK_ROOM], y[2][CG_BLOCK_ROOM], z[2][CG_BLOCK_ROOM];
    uint32_t seeds[CG_BLOCK_ROOM], maps[CG_BLOCK_ROOM], visible[CG_BLOCK_ROOM];
    uint32_t pixels[2 * CG_BLOCK], ramp_indices[CG_BLOCK_ROOM];
    uint32_t order[CG_BLOCK_ROOM];
    float packed[CG_BLOCK][4], reordered[CG_BLOCK][4];
    uint16_t takers[CG_FLAME_MAX_MAPS]
                   [CG_BLOCK + 32]; /* of each map; the 32 spread the rows over the cache */
} cg_block_scratch;

typedef struct {
    cg_flame_view view;
    uint64_t ramp[CG_FLAME_RAMP]; /* as cells */
} cg_flame_job;

/* Moves a block by one step. A NULL layer plots nothing. */
typedef void cg_flame_kernel(const cg_flame_job *job, cg_block *block, cg_flame_keys keys,
                             cg_block_scratch *scratch, const cg_color_layer *layer);

cg_flame_kernel cg_flame_kernel_portable, cg_flame_kernel_avx2, cg_flame_kernel_avx512;
