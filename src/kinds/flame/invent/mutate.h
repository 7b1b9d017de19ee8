/* Relatives of a flame. */
#pragma once

#include "kinds/flame/flame.h"

/* As in cg_kind. */
cg_scene *cg_flame_mutate(const cg_scene *parent, double strength, uint64_t seed, cg_error *error);
