/* Brings an affine game's walkers to a late point of a picture, without the steps in between. */
#pragma once

#include "engines/walker.h"

/* Moves all CG_WALKERS walkers as so many calls of cg_walker_step would, to the last bit. False if
 * there was no short cut, so that it took every step. `threads`: 0 is one a processor. */
bool cg_walkers_advance(cg_walker *walkers, const cg_walk *walk, uint64_t steps, int threads);
