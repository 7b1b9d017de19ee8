/* Whether an edit changed anything. The scenes need not pass cg_scene_check. */
#pragma once

#include "scene/scene.h"

/* As written: "0.5" is not "1/2". */
bool cg_games_equal(const cg_scene *a, const cg_scene *b);
bool cg_looks_equal(const cg_look *a, const cg_look *b);
