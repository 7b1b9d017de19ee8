/* A 3D game's system is that of a flame, with a view and a brightness that suit its attractor. */
#pragma once

#include "plan/plan.h"

/* As in cg_kind. */
cg_system *cg_space_prepare(const cg_scene *scene, const cg_reading_progress *progress,
                            cg_error *error);
cg_view cg_space_fit(const cg_system *system, double aspect);
cg_plan *cg_space_plan(cg_planner *planner, const cg_plan_request *request,
                       const atomic_bool *cancel);
