/* Moves of a 3D view. An offset here is a place on screen, as in geometry/view.h, with a z in view
 * heights nearer than the middle. */
#pragma once

#include "geometry/view.h"

/* The point of space at an offset, and back. */
cg_vector3 cg_view3d_point_at(const cg_view *view, cg_vector3 offset);
cg_vector3 cg_view3d_offset_of(const cg_view *view, cg_vector3 point);
/* Moves the middle to an offset. For a flat view, with a z of 0, that is cg_view_pan. */
void cg_view3d_pan(cg_view *view, cg_vector3 offset);
/* As cg_view_zoom_down_to. The point at `offset` keeps its place on screen, and a zoom in draws the
 * middle to its depth, so that it does not drop out of CG_DEPTH_REACH. */
bool cg_view3d_zoom(cg_view *view, double least_span, double factor, cg_vector3 offset);
/* Turns the camera to other angles. The point at `pivot` keeps that offset. */
void cg_view3d_turn(cg_view *view, double yaw, double pitch, cg_vector3 pivot);
/* The same middle and span, with the angles and the perspective of `sight`. For flat views too. */
cg_view cg_view3d_seen_as(cg_view view, const cg_sight *sight);
/* `share` of the way, with each angle turning the shorter way round. Its z is that of `from`. */
cg_sight cg_sight_between(const cg_sight *from, const cg_sight *to, double share);
