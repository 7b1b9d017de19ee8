/* An affine game as a flame of `linear` maps. */
#pragma once

#include "kinds/flame/flame.h"

/* A checked flame with the game's shape, colours and background, and a tone that is fitted to its
 * picture, for the caller to destroy. Map i is xform i; a rule on repeats adds a copy of each after
 * them. Both scenes have the same world, and the flame's own camera is the game's view.
 *
 * A flame gives its clone. NULL, with the reason, for what no flame can express. Unless it is NULL,
 * `losses` is set to one line on what differs, for the caller to free, or to NULL. */
cg_scene *cg_flame_from_affine(const cg_scene *scene, char **losses, cg_error *error);
/* The same for a picture of that many pixels, to which the camera and the tone are fitted. */
cg_scene *cg_flame_from_affine_at(const cg_scene *scene, int width, int height, char **losses,
                                  cg_error *error);

/* Adds a game's maps as xforms, as far as they act on x and y, and its rule as xaos. Xaos remembers
 * only the last xform, so where a repeat matters, xform count + i is map i as a repeat. */
bool cg_flame_add_game(cg_flame *flame, const cg_scene *game, cg_error *error);
