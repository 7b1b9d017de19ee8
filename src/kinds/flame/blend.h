/* The flames between two others, for films. */
#pragma once

#include "scene/kind.h"

extern const cg_kind_blend cg_flame_blend;
