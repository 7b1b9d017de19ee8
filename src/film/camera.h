/* Camera moves, as pure functions of how far along they are. */
#pragma once

#include "plan/system.h"

/* The share of the way gone at `time`, 0 to 1: it speeds up during the first `ramp` of the time (at
 * most a half), slows during the last, and keeps a constant rate between. */
double cg_ease(double time, double ramp);

/* The span changes by equal factors, and the middle of the narrower view glides straight to the
 * middle of the picture. Exact at any depth. A 3D camera turns evenly. */
cg_view cg_camera_zoom(const cg_view *from, const cg_view *to, double share);
/* The same span, but the middle moves evenly: for views of about one size. */
cg_view cg_camera_pan(const cg_view *from, const cg_view *to, double share);
/* `view`, widened if need be until it shows the middle of `other`. */
cg_view cg_camera_holding(const cg_view *view, const cg_view *other, double aspect);
/* A view with the span and the angles of `like`, on a point of the attractor that has detail all
 * the way down. */
cg_view cg_camera_dive(const cg_system *system, const cg_view *like);
