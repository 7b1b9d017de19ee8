/* The camera. A place on screen is an offset from the view's middle, in view heights, y up. */
#pragma once

#include "geometry/affine.h"
#include "geometry/real.h"
#include "geometry/space.h"

enum {
    CG_MIN_SPAN_LOG10 = -1000,
    CG_MAX_SPAN_LOG10 = 30,
    CG_MAX_CENTER_LOG10 = 60 /* moves stop there */
};

typedef struct {
    cg_real x, y; /* the middle */
    cg_real span; /* the height, in world units */
    cg_sight sight;
} cg_view;

/* Makes a view `old` look like another of the same angles: new offset = scale * old offset + (x,
 * y). */
typedef struct {
    double scale, x, y;
} cg_view_warp;

/* Takes a direction of a flat view's world to the screen, and back. The identity in 3D, where the
 * middle is along the camera's axes already. */
cg_affine cg_view_turn(const cg_view *view);
cg_vector cg_view_way_on_screen(const cg_view *view, cg_vector way);
cg_vector cg_view_way_in_world(const cg_view *view, cg_vector way);
/* The half width and height of the upright box that holds a turned one. */
cg_vector cg_view_upright_half(const cg_view *view, cg_vector half);

/* Moves round the span and the offsets to short decimals and are otherwise exact. So the world
 * point under a fixed offset never drifts, and the middle has only the digits that it needs. */

/* Divides the span by `factor` about an offset. False if a limit on the span cut the zoom short. */
bool cg_view_zoom(cg_view *view, double factor, double offset_x, double offset_y);
/* The same, with one more limit on the span, unless that is 0. */
bool cg_view_zoom_down_to(cg_view *view, double least_span, double factor, double offset_x,
                          double offset_y);
/* Moves the middle to an offset. */
void cg_view_pan(cg_view *view, double offset_x, double offset_y);
/* The world point at an offset, and back. Offsets too large for a double are infinite. */
void cg_view_point_at(const cg_view *view, double offset_x, double offset_y, cg_real *x,
                      cg_real *y);
void cg_view_offset_of(const cg_view *view, const cg_real *x, const cg_real *y, double *offset_x,
                       double *offset_y);
cg_view_warp cg_view_warp_between(const cg_view *old, const cg_view *now);
/* Of a 3D view: its middle as a point of space, and moving it there. */
cg_vector3 cg_view_middle_in_space(const cg_view *view);
void cg_view_look_at(cg_view *view, cg_vector3 point);
double cg_view_span_log10(const cg_view *view);
bool cg_view_equal(const cg_view *a, const cg_view *b);
/* Whether a span is within the limits above. */
bool cg_view_allows_span(const cg_real *span);
