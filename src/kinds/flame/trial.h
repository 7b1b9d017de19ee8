/* A flame plan's trial run, by which the autopilot and films steer. */
#pragma once

#include "kinds/flame/system.h"

/* Of a view's height, on each side. Paths that lie across the edge are cut ever smaller, and would
 * show as hot spots if the edge were the view's own. */
#define CG_VIEW_MARGIN 0.0625

/* Fills in the samples, and whether the view is featureless. A sample that is blurred, or hidden by
 * such, gets an added piece with no extent, which nothing steers for. With pieces, it gives the
 * share of their points that land in the view or its margin. */
double cg_flame_run_trial(cg_plan *plan, const cg_flame_system *system, const cg_flame_view *view);
