/* How many points a surface needs. */
#pragma once

#include "plan/plan.h"

/* What a plotted point adds to a covered pixel, by a 3D plan's trial run; 0 if that saw nothing.
 * The points fill the volume, so a deep body's hits count for less: few are near its surface. */
double cg_surface_hits_per_point(const cg_plan *plan);
