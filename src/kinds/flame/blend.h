/* A flame's films: morphs, loops and motion blur. */
#pragma once

#include "scene/kind.h"

extern const cg_kind_blend cg_flame_blend;
