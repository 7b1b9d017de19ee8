/* A recipe is a map as a scene file writes it, with choices left to chance:
 *
 *   julian=0.4~0.6         any number in that range
 *   julian_power=2|3|5~6   one of those numbers or ranges
 *   waves2_freqy=^         the same as the number before
 *   disc=1 / polar=1 /     one of those maps; an empty one stands for none
 *   weight=2 : ... / ...   words that all of those share
 *
 * In place of `coefs` there are `turn` in degrees, `scale`, `x` and `y`. In place of `post` there
 * are the same with `then_` before them. */
#pragma once

#include "kinds/flame/invent/survey.h"

/* False if chance picks no map. A recipe that cannot be read gives a map with no variation. */
bool cg_flame_map_invent(cg_flame_map *map, const char *recipe, uint64_t *random);
/* Rounds to `digits` significant ones, so that a saved scene is easy to read. */
double cg_round_to_digits(double value, int digits);
/* `map`, turned by `degrees` and scaled about its origin, and then moved: in short decimals. */
cg_affine cg_affine_adjusted(const cg_affine *map, double degrees, double scale, cg_vector move);
void cg_flame_set_frame(cg_flame *flame, cg_flame_frame frame); /* rounded too */
