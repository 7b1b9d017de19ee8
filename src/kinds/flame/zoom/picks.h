/* Picks some of a level's witnesses, cuts them into paths, and weighs those to stand for all. */
#pragma once

#include "kinds/flame/zoom/level.h"
#include "kinds/flame/zoom/witness.h"

typedef struct {
    cg_path *at;
    size_t count;
} cg_paths;

/* The witnesses are of the paths in `parents`. The caller owns the result. */
cg_paths cg_paths_of_witnesses(const cg_descent *descent, const cg_level *parents,
                               const cg_witnesses *witnesses, const cg_level_goal *goal);
