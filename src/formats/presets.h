/* The scenes in scenes/, which the build embeds. */
#pragma once

#include "scene/scene.h"

int cg_preset_count(void);
/* In the order that they are shown; the first is the default scene. The text is static. */
const char *cg_preset_name(int index);
cg_scene *cg_preset_load(int index, cg_error *error);
