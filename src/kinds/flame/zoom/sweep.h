/* Tells whether a path is fog (see fog.h), by solving for the random numbers with which one of its
 * blurs reaches given points. That finds the density at a place which tracing would never hit. */
#pragma once

#include "kinds/flame/zoom/path.h"

/* Whether two of a blur's random numbers sweep evenly over the target and beyond. If `share` is not
 * NULL, the path must also be about as wide as the target, and that gets an estimate of the share
 * of its points that land there. */
bool cg_sweeps_evenly(cg_tracer *tracer, const cg_path *path, const cg_region *target,
                      double *share);
