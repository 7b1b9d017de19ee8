/* SplitMix64: seeds the walkers, and makes every other random choice repeatable. */
#pragma once

#include <stdint.h>

static inline uint64_t cg_random_next(uint64_t *state)
{
    uint64_t bits = *state += 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31);
}

/* Uniform in [0, 1). */
static inline double cg_random_unit(uint64_t *state)
{
    return (double)(cg_random_next(state) >> 11) * 0x1p-53;
}

/* A state for stream `index` of `seed`, unrelated to that of any other pair. */
static inline uint64_t cg_random_stream(uint64_t seed, uint64_t index)
{
    uint64_t state = cg_random_next(&seed) ^ index;
    return cg_random_next(&state);
}
