/* Which map of one flame turns into which of another. */
#pragma once

#include "kinds/flame/flame.h"

typedef struct {
    int maps[2];    /* in the first flame and in the second */
    double odds[2]; /* in each flame, those of all the pairs add up to 1 */
    bool joins;     /* as cg_flame_maps_join says */
} cg_map_pair;

/* Gives the number of pairs, which hold every map that has weight. Maps that are alike go together,
 * and failing that, those of one number. The flame with fewer has some in several pairs, which
 * share out the map's odds: so it is still the same flame. */
int cg_flame_pair_maps(const cg_flame *first, const cg_flame *second,
                       cg_map_pair pairs[CG_FLAME_MAX_MAPS]);
