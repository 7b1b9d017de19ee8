/* Which point of a fractal is meant by a place on screen. */
#pragma once

#include "viewer/live/landmarks.h"

/* The near surface that `view` shows near an offset, as a point of space. False, leaving
 * `point` alone, if there is none. The landmarks may be of an earlier view, or NULL. */
bool cg_pick(const cg_landmarks *landmarks, const cg_view *view, double x, double y,
             cg_vector3 *point);

typedef struct {
    cg_real x, y;
    double span_log10; /* of the view in which it was found, and to whose millionth it is right */
} cg_flat_target;

/* In a flat view: a landmark near an offset, if there is one within a few pixels. Where there is a
 * target already, it must be nearer than that, or that must have aged. False, leaving `target`
 * alone, if there is none. */
bool cg_pick_flat(const cg_landmarks *landmarks, const cg_view *view, cg_vector offset,
                  bool has_target, cg_flat_target *target);
