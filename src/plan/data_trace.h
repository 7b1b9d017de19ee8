/* The game as data plays it. Each run starts at the middle of the pins, and each symbol makes one
 * jump and one point. */
#pragma once

#include "plan/dataset.h"

enum {
    CG_DATA_CHUNK = 1024 /* points that are worked out together */
};

typedef struct {
    int count;
    double x[CG_DATA_CHUNK], y[CG_DATA_CHUNK];
    float shade[CG_DATA_CHUNK]; /* 0..255 */
} cg_data_chunk;

/* The points from number `turn * CG_DATA_CHUNK` on, in the order of plotting. That takes the chunks
 * from all over the sequence, so that any first few are a fair sample. On the square the positions
 * are the true ones, cut off after 53 bits. */
void cg_data_trace(const cg_dataset *data, uint64_t turn, cg_data_chunk *chunk);

/* Fills in the census of a dataset that is otherwise complete. */
void cg_census_take(cg_dataset *data);
