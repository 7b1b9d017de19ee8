/* The maps between two maps of flames. */
#pragma once

#include "kinds/flame/flame.h"

/* Whether `from` can bend into `to` with no jump, and without shrinking to a line or a point. */
bool cg_flame_maps_join(const cg_flame_map *from, const cg_flame_map *to);
/* `from`, bent `share` of the way to `to`, with its own odds. Where they do not join, it keeps what
 * cannot bend, and so ends only near `to`. */
cg_flame_map cg_flame_map_mix(const cg_flame_map *from, const cg_flame_map *to, double share);
/* The share of their variations' weights that they do not have in common, from 0 to 1. */
double cg_flame_maps_difference(const cg_flame_map *first, const cg_flame_map *second);
