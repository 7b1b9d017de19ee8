#include "viewer/camera/picking.h"

#include "base/order.h"
#include "geometry/view3d.h"

#include <math.h>

/* In view heights. Landmarks are sparse, so the surface is sought around the place too. */
#define REACH 0.04
#define DEPTH_AT_REACH 2.0 /* by which a landmark that far aside must be nearer, to win */
/* Even the frontmost of a few landmarks lies under the surface, and a zoom about it would end
 * inside the fractal. So it is lifted to the depth that the landmarks further around suggest. */
#define SURROUNDINGS 0.15
#define SURFACE_SLOPE 0.7 /* at which it is taken to fall away from them */
#define MOST_LIFT 0.6

#define FLAT_REACH 0.015
/* A landmark costs its squared distance, in reaches, and more the flatter its piece is: a dive into
 * a stem shows nothing but a line. */
#define ISOTROPY_WEIGHT 1.5
#define LEAST_ISOTROPY 1e-3
#define MOST_COST 12.0
/* Powers of ten of zoom, after which a target gives way to a landmark near the pointer, and to any.
 */
#define STALE_POWERS 0.25
#define COARSE_POWERS 2.0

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
    double surface = -INFINITY;
    cg_vector3 picked = {0};
    for (const cg_landmark *at = landmarks->at; at < landmarks->at + landmarks->count; at++) {
        cg_vector3 own =
            cg_sight_unproject(&landmarks->view.sight, (cg_vector3){at->x, at->y, at->depth});
        cg_vector3 offset =
            cg_sight_project(&view->sight, step(middle, warp.scale, cg_axes_to_space(&ways, own)));
        double away = sqrt((offset.x - x) * (offset.x - x) + (offset.y - y) * (offset.y - y));
        if (!(away <= SURROUNDINGS && fabs(offset.z) <= cut &&
              view->sight.perspective * offset.z < 1)) {
            continue;
        }
        surface = fmax(surface, offset.z - SURFACE_SLOPE * away);
        double merit = offset.z - DEPTH_AT_REACH * (away / REACH) * (away / REACH);
        if (away <= REACH && merit > best) {
            best = merit;
            picked = offset;
        }
    }
    if (best > -INFINITY) {
        picked.z += cg_within(surface - picked.z, 0, MOST_LIFT);
        *point = cg_view3d_point_at(view, picked);
    }
    return best > -INFINITY;
}

/* What a landmark must cost less than, to become the target. */
static double cost_to_beat(const cg_landmarks *landmarks, const cg_view *view, cg_vector offset,
                           const cg_flat_target *target)
{
    double powers = target->span_log10 - cg_view_span_log10(&landmarks->view);
    if (powers > COARSE_POWERS) {
        return INFINITY;
    }
    if (powers > STALE_POWERS) { /* it may have turned out to lie on a line */
        return MOST_COST;
    }
    cg_vector own;
    cg_view_offset_of(view, &target->x, &target->y, &own.x, &own.y);
    return 0.8 * pow(hypot(own.x - offset.x, own.y - offset.y) / FLAT_REACH, 2);
}

bool cg_pick_flat(const cg_landmarks *landmarks, const cg_view *view, cg_vector offset,
                  bool has_target, cg_flat_target *target)
{
    if (!landmarks || !cg_sight_equal(&landmarks->view.sight, &view->sight)) {
        return false;
    }
    cg_view_warp warp = cg_view_warp_between(&landmarks->view, view);
    double least = has_target ? cost_to_beat(landmarks, view, offset, target) : INFINITY;
    const cg_landmark *best = NULL;
    bool is_on_structure = has_target;
    for (const cg_landmark *at = landmarks->at; at < landmarks->at + landmarks->count; at++) {
        double x = (warp.scale * at->x + warp.x - offset.x) / FLAT_REACH;
        double y = (warp.scale * at->y + warp.y - offset.y) / FLAT_REACH;
        double cost = x * x + y * y;
        is_on_structure |= cost < 1;
        if (cost < least && cost < pow(SURROUNDINGS / FLAT_REACH, 2)) {
            cost -= ISOTROPY_WEIGHT * log(cg_within(at->isotropy, LEAST_ISOTROPY, 1));
            best = cost < least ? at : best;
            least = fmin(cost, least);
        }
    }
    if (best && is_on_structure) {
        cg_view_point_at(&landmarks->view, best->x, best->y, &target->x, &target->y);
        target->span_log10 = cg_view_span_log10(&landmarks->view);
    }
    return best && is_on_structure;
}
