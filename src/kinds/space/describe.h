/* What `info` says of a 3D game, as in cg_kind. */
#pragma once

#include "plan/system.h"

void cg_space_describe(const cg_scene *scene, const cg_system *system, cg_text *text);
void cg_space_describe_json(const cg_scene *scene, cg_json *json);
