/* An affine map of space, in doubles. */
#pragma once

#include "kinds/affine/game.h"

typedef struct {
    double matrix[3][3]; /* by rows */
    double shift[3];
} cg_map3;

/* The least and the greatest factor by which a map changes a length. */
typedef struct {
    double least, most;
} cg_stretch3;

/* Those of a checked 3D game, for the caller to free. */
cg_map3 *cg_game_maps_3d(const cg_scene *scene);

cg_vector3 cg_map3_apply(const cg_map3 *map, cg_vector3 point);
cg_stretch3 cg_map3_stretch(const cg_map3 *map);
