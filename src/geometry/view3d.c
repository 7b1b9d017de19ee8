#include "geometry/view3d.h"

#include "base/order.h"

#include <math.h>

cg_vector3 cg_view3d_point_at(const cg_view *view, cg_vector3 offset)
{
    cg_axes axes = cg_axes_of(&view->sight);
    cg_vector3 place = cg_sight_unproject(&view->sight, offset);
    double span = cg_real_to_double(&view->span);
    return cg_axes_to_space(&axes, (cg_vector3){cg_real_to_double(&view->x) + place.x * span,
                                                cg_real_to_double(&view->y) + place.y * span,
                                                view->sight.z + place.z * span});
}

cg_vector3 cg_view3d_offset_of(const cg_view *view, cg_vector3 point)
{
    cg_axes axes = cg_axes_of(&view->sight);
    cg_vector3 along = cg_axes_from_space(&axes, point);
    double span = cg_real_to_double(&view->span);
    return cg_sight_project(&view->sight,
                            (cg_vector3){(along.x - cg_real_to_double(&view->x)) / span,
                                         (along.y - cg_real_to_double(&view->y)) / span,
                                         (along.z - view->sight.z) / span});
}

void cg_view3d_pan(cg_view *view, cg_vector3 offset)
{
    cg_vector3 place = cg_sight_unproject(&view->sight, offset);
    cg_view_pan(view, place.x, place.y);
    view->sight.z += place.z * cg_real_to_double(&view->span);
}

/* Moves the view so that `point` is at `offset`. */
static void hold(cg_view *view, cg_vector3 point, cg_vector3 offset)
{
    cg_axes axes = cg_axes_of(&view->sight);
    cg_vector3 way = cg_axes_to_space(&axes, cg_sight_unproject(&view->sight, offset));
    double span = cg_real_to_double(&view->span);
    cg_view_look_at(
        view, (cg_vector3){point.x - way.x * span, point.y - way.y * span, point.z - way.z * span});
}

bool cg_view3d_zoom(cg_view *view, double least_span, double factor, cg_vector3 offset)
{
    cg_vector3 point = cg_view3d_point_at(view, offset);
    double before = cg_real_to_double(&view->span);
    bool whole = cg_view_zoom_down_to(view, least_span, factor, 0, 0);
    double shrinkage = cg_real_to_double(&view->span) / before;
    if (shrinkage < 1) {
        /* Any faster, and the loss of perspective would outweigh the zoom for a near point. */
        offset.z *= sqrt(shrinkage);
        if (view->sight.perspective == 0) {
            offset.z = cg_within(offset.z, -CG_DEPTH_REACH, CG_DEPTH_REACH);
        }
    }
    if (shrinkage != 1) {
        hold(view, point, offset);
    }
    return whole;
}

void cg_view3d_turn(cg_view *view, double yaw, double pitch, cg_vector3 pivot)
{
    if (yaw != view->sight.yaw || pitch != view->sight.pitch) {
        cg_vector3 point = cg_view3d_point_at(view, pivot);
        view->sight.yaw = yaw;
        view->sight.pitch = pitch;
        hold(view, point, pivot);
    }
}

cg_view cg_view3d_seen_as(cg_view view, const cg_sight *sight)
{
    cg_sight own = view.sight;
    cg_vector3 middle = cg_view_middle_in_space(&view);
    view.sight = *sight;
    view.sight.z = own.z;
    if (sight->is_3d && (own.is_z_up != sight->is_z_up || own.yaw != sight->yaw ||
                         own.pitch != sight->pitch || own.roll != sight->roll)) {
        cg_view_look_at(&view, middle);
    }
    return view;
}

cg_sight cg_sight_between(const cg_sight *from, const cg_sight *to, double share)
{
    cg_sight sight = *from;
    sight.yaw += share * remainder(to->yaw - from->yaw, 360);
    sight.pitch += share * remainder(to->pitch - from->pitch, 360);
    sight.roll += share * remainder(to->roll - from->roll, 360);
    sight.own_roll += share * remainder(to->own_roll - from->own_roll, 360);
    sight.perspective += share * (to->perspective - from->perspective);
    sight.shift_x += share * (to->shift_x - from->shift_x);
    sight.shift_y += share * (to->shift_y - from->shift_y);
    return sight;
}
