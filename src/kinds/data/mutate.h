/* Other games for the same data to play. */
#pragma once

#include "scene/kind.h"

/* As in cg_kind: the pins move or change places, and the ratio changes. The mutant holds a sample
 * of the data, which is enough for its thumbnail. Its system reads the file again. */
cg_scene *cg_data_mutate(const cg_scene *parent, double strength, uint64_t seed, cg_error *error);
