#include "kinds/flame/lens.h"

#include "kinds/flame/view.h"

#define NO_LIMIT 1e20
/* A flame may be far deeper than it is wide, so its own view reaches this many times as far. */
#define WHOLE_FLAME_REACH 500.0
#define NARROWING_DOUBLINGS 3.0 /* of zoom, over which that ends */

cg_lens cg_lens_of(const cg_view *view, const cg_flame_tone *tone, double own_span)
{
    const cg_sight *sight = &view->sight;
    double span = cg_real_to_double(&view->span);
    double wholeness = cg_within(1 + log2(span / own_span) / NARROWING_DOUBLINGS, 0, 1);
    bool is_projection = !tone->is_solid && sight->perspective == 0;
    double reach = CG_DEPTH_REACH * (tone->is_solid ? 1 : pow(WHOLE_FLAME_REACH, wholeness));
    cg_lens lens = {.perspective = cg_tame(sight->perspective),
                    .shift_x = cg_tame(sight->shift_x),
                    .shift_y = cg_tame(-sight->shift_y),
                    .reach = cg_tame(is_projection ? NO_LIMIT : reach),
                    .blur = tone->is_solid ? 0 : cg_tame(tone->depth_of_field / 10),
                    .cue = (float)tone->depth_cue,
                    .cue_scale = is_projection ? cg_tame(fmin(span / own_span, 1)) : 1,
                    .is_solid = tone->is_solid};
    cg_axes axes = cg_axes_of(sight);
    const cg_vector3 ways[] = {axes.right, axes.up, axes.near};
    const double middle[] = {cg_real_to_double(&view->x), cg_real_to_double(&view->y), sight->z};
    for (int row = 0; row < 3; row++) {
        double scale = (row == 1 ? -1 : 1) / span;
        lens.rows[row][0] = cg_tame(scale * ways[row].x);
        lens.rows[row][1] = cg_tame(-scale * ways[row].y);
        lens.rows[row][2] = cg_tame(scale * ways[row].z);
        lens.rows[row][3] = cg_tame(-scale * middle[row]);
    }
    return lens;
}
