/* The kind of 3D affine games. Its content and its settings are the affine kind's, with a third
 * coordinate, and a flame of `linear` maps plays it. */
#pragma once

#include "kinds/affine/kind.h"

extern const cg_kind cg_space_kind;

/* After the pins or maps of an affine or a 3D game have changed: gives the scene the kind that
 * they call for. If that is another, so is the tone, and the view is fitted. */
void cg_scene_match_dimensions(cg_scene *scene);
