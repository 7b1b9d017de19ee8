#pragma once

#include "scene/scene.h"

/* The next of a fixed series of flames that use every setting, with numbers of all sizes. They are
 * for reading and writing, and few would make a picture. */
cg_scene *any_flame(void);
