/* Which point of a 3D fractal is meant by a place on screen. */
#pragma once

#include "viewer/live/landmarks.h"

/* The near surface that `view` shows near an offset, as a point of space. False, leaving
 * `point` alone, if there is none. The landmarks may be of an earlier view, or NULL. */
bool cg_pick(const cg_landmarks *landmarks, const cg_view *view, double x, double y,
             cg_vector3 *point);
