#include "kinds/flame/frustum.h"

#include <string.h>

#define LONGEST_REACH 1e10 /* view heights; beyond it there is no limit */

cg_precise_flame cg_precise_flame_seen_by(const cg_precise_flame *flame, const cg_view *view)
{
    cg_precise_flame seen = *flame;
    if (!flame->is_3d) { /* its y runs down, so it turns the other way */
        seen.turn = cg_view_way_in_world(view, flame->turn);
        return seen;
    }
    cg_axes axes = cg_axes_of(&view->sight);
    seen.right = (cg_vector3){axes.right.x, -axes.right.y, axes.right.z};
    seen.down = (cg_vector3){-axes.up.x, axes.up.y, -axes.up.z};
    seen.near = (cg_vector3){axes.near.x, -axes.near.y, axes.near.z};
    return seen;
}

cg_region cg_frustum_region(const cg_view *view, const cg_lens *lens, cg_vector half)
{
    double span = cg_within(cg_real_to_double(&view->span), 1e-100, 1e100);
    double reach = lens->reach < LONGEST_REACH ? lens->reach : 0;
    double widening = fabs(lens->perspective * reach);
    double scatter = fabs(lens->blur * reach);
    return (cg_region){{cg_real_to_double(&view->x), -cg_real_to_double(&view->y)},
                       {span * (half.x + widening * (half.x + fabsf(lens->shift_x)) + scatter),
                        span * (half.y + widening * (half.y + fabsf(lens->shift_y)) + scatter)},
                       view->sight.z,
                       span * reach};
}

cg_lens cg_frustum_lens(const cg_view *view, const cg_lens *lens, const cg_region *region)
{
    cg_lens scaling = *lens;
    memset(scaling.rows, 0, sizeof scaling.rows);
    for (int axis = 0; axis < 3; axis++) {
        scaling.rows[axis][axis] = cg_tame(region->half.y / cg_real_to_double(&view->span));
    }
    return scaling;
}

uint32_t cg_frustum_count(const cg_cloud *cloud, const cg_lens *lens, cg_vector half)
{
    cg_lens sharp = *lens;
    sharp.blur = 0;
    uint32_t count = 0;
    for (const cg_cloud_point *at = cloud->visible; at < cloud->visible + cloud->visible_count;
         at++) {
        cg_flame_point point = {.x = at->x, .y = at->y, .z = at->z};
        count += cg_flame_through_lens(&point, &sharp, 0) && fabsf(point.x) < half.x &&
                 fabsf(point.y) < half.y;
    }
    return count;
}
