/* Between maps as numbers, which are easy to invent, and maps as a scene's text. */
#pragma once

#include "geometry/affine.h"
#include "kinds/affine/game.h"

/* The maps of a checked scene, for the caller to free. */
cg_affine *cg_scene_affines(const cg_scene *scene);
/* Rounds to a number of decimal places, which may be negative. The caller frees the text. */
char *cg_short_decimal(double value, int places);
/* The places that put a point within about a thousandth of an attractor of this size. */
int cg_places_for_size(double size);
/* Adds a map in short decimals, to a scene that has room for it. */
void cg_scene_add_short_map(cg_scene *scene, const cg_affine *map, double weight, double size);

/* The factor by which a map shrinks areas, with some width granted to a stem. */
double cg_map_area(const cg_affine *map);
/* The d at which the maps' area^(d/2) sum to 1. Those terms are the odds for an even density. */
double cg_similarity_dimension(const cg_affine *maps, int count);
