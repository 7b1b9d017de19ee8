/* How much of its own picture a flame fills, from a millisecond of its game. */
#pragma once

#include "scene/scene.h"

/* The share of the cells of a coarse grid that get a point, from 0 to 1. */
double cg_flame_spread(const cg_scene *scene);
