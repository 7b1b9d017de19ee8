/* What is behind the public chaosgame_scene. */
#pragma once

#include "scene/scene.h"

#include <chaosgame/chaosgame.h>

enum {
    CG_API_POINTS,
    CG_API_SEED,
    CG_API_THREADS,
    CG_API_SUPERSAMPLE,
    CG_API_TRANSPARENT,
    CG_API_DEPTH,
    CG_API_OPTION_COUNT
};

struct chaosgame_scene {
    cg_scene *scene;
    uint64_t options[CG_API_OPTION_COUNT];
};
