#include "viewer/camera/picking.h"

#include "geometry/view3d.h"

#include <math.h>

/* In view heights. Landmarks are sparse, so the surface is sought around the place too. */
#define REACH 0.04
#define DEPTH_AT_REACH 2.0 /* by which a landmark that far aside must be nearer, to be preferred   \
                            */

static cg_vector3 step(cg_vector3 start, double length, cg_vector3 way)
{
    return (cg_vector3){start.x + length * way.x, start.y + length * way.y,
                        start.z + length * way.z};
}

bool cg_pick(const cg_landmarks *landmarks, const cg_view *view, double x, double y,
             cg_vector3 *point)
{
    if (!landmarks || !landmarks->view.sight.is_3d) {
        return false;
    }
    /* The landmarks' middle and axes, along those of `view`. */
    cg_axes old = cg_axes_of(&landmarks->view.sight);
    cg_axes now = cg_axes_of(&view->sight);
    cg_axes ways = {cg_axes_from_space(&now, old.right), cg_axes_from_space(&now, old.up),
                    cg_axes_from_space(&now, old.near)};
    cg_view marked = cg_view3d_seen_as(landmarks->view, &view->sight);
    cg_view_warp warp = cg_view_warp_between(&marked, view);
    cg_vector3 middle = {warp.x, warp.y,
                         (marked.sight.z - view->sight.z) / cg_real_to_double(&view->span)};
    /* An earlier view reaches further, to what this one cuts off. */
    double cut = CG_DEPTH_REACH;
    for (int i = 0; i < landmarks->count; i++) {
        cut = fmax(cut, fabsf(landmarks->at[i].depth));
    }
    double best = -INFINITY;
    for (const cg_landmark *at = landmarks->at; at < landmarks->at + landmarks->count; at++) {
        cg_vector3 own =
            cg_sight_unproject(&landmarks->view.sight, (cg_vector3){at->x, at->y, at->depth});
        cg_vector3 offset =
            cg_sight_project(&view->sight, step(middle, warp.scale, cg_axes_to_space(&ways, own)));
        double aside =
            ((offset.x - x) * (offset.x - x) + (offset.y - y) * (offset.y - y)) / (REACH * REACH);
        double merit = offset.z - DEPTH_AT_REACH * aside;
        if (aside <= 1 && merit > best && fabs(offset.z) <= cut &&
            view->sight.perspective * offset.z < 1) {
            best = merit;
            *point = cg_view3d_point_at(view, offset);
        }
    }
    return best > -INFINITY;
}
