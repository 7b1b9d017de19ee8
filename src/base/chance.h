/* Random choices from a range, for inventing and mutating scenes. */
#pragma once

#include "base/random.h"

static inline double cg_random_between(uint64_t *random, double low, double high)
{
    return low + (high - low) * cg_random_unit(random);
}

/* From -reach to reach. */
static inline double cg_random_jitter(uint64_t *random, double reach)
{
    return cg_random_between(random, -reach, reach);
}

/* From 0 to count - 1. */
static inline int cg_random_below(uint64_t *random, int count)
{
    return (int)(cg_random_next(random) % (uint64_t)count);
}
