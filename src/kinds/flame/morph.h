/* The flames between two others. */
#pragma once

#include "kinds/flame/flame.h"

/* As `check` and `between` in cg_kind_blend. The scene has the tone of `from`. */
bool cg_flame_check_morph(const cg_scene *from, const cg_scene *to, cg_error *error);
cg_scene *cg_flame_between(const cg_scene *from, const cg_scene *to, const cg_vector middles[2],
                           double share);
