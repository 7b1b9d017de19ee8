#include "film/camera.h"

#include "geometry/view3d.h"
#include "plan/nearest.h"
#include "plan/surface.h"

#include <math.h>

enum {
    SPAN_DIGITS = 12,
    SPAN_BITS = 128,
    DIVE_PIXELS = 256
};

static const double glide_powers = 3; /* of ten, after which the target is in the middle */
static const double dive_step = 16;
/* With a sampled zoom or in 3D, a sample's piece tells nothing of what lies far below it. */
static const double careful_dive_step = 2;

/* The integral of a smoothstep. */
static double run_up(double x)
{
    return x * x * x * (1 - x / 2);
}

double cg_ease(double time, double ramp)
{
    double near = fmax(fmin(time, 1 - time), 0);
    double way = (near < ramp ? ramp * run_up(near / ramp) : near - ramp / 2) / (1 - ramp);
    return time > 0.5 ? 1 - way : way;
}

/* The factor may be too large for a double. */
static cg_view widened(cg_view view, double powers)
{
    MPFR_DECL_INIT(span, SPAN_BITS);
    MPFR_DECL_INIT(factor, SPAN_BITS);
    cg_real_load(span, &view.span);
    mpfr_set_d(factor, powers, MPFR_RNDN);
    mpfr_exp10(factor, factor, MPFR_RNDN);
    mpfr_mul(span, span, factor, MPFR_RNDN);
    cg_real_store(&view.span, span);
    cg_real_round(&view.span, SPAN_DIGITS);
    return view;
}

/* Measured from the narrow end, where alone the digits suffice. */
static cg_view between(const cg_view *from, const cg_view *to, double share, bool glides)
{
    if (share <= 0 || share >= 1 || cg_view_equal(from, to)) {
        return share <= 0 ? *from : *to;
    }
    cg_sight sight = cg_sight_between(&from->sight, &to->sight, share);
    const cg_view ends[2] = {cg_view3d_seen_as(*from, &sight), cg_view3d_seen_as(*to, &sight)};
    double powers = cg_view_span_log10(from) - cg_view_span_log10(to);
    const cg_view *wide = &ends[powers < 0];
    const cg_view *narrow = &ends[powers >= 0];
    double gone = powers < 0 ? 1 - share : share;
    powers = fabs(powers);
    cg_view view = widened(*narrow, powers * (1 - gone));
    double x = 0;
    double y = 0;
    cg_view_offset_of(wide, &narrow->x, &narrow->y, &x, &y);
    double left = glides ? pow(fmax(1 - gone * fmax(powers / glide_powers, 1), 0), 2)
                         : (1 - gone) * pow(10, powers * gone);
    cg_view_pan(&view, -x * left, -y * left);
    if (sight.is_3d) {
        view.sight.z -= (narrow->sight.z - wide->sight.z) * left * pow(10, -powers * gone);
    }
    return view;
}

cg_view cg_camera_zoom(const cg_view *from, const cg_view *to, double share)
{
    return between(from, to, share, true);
}

cg_view cg_camera_pan(const cg_view *from, const cg_view *to, double share)
{
    return between(from, to, share, false);
}

cg_view cg_camera_holding(const cg_view *view, const cg_view *other, double aspect)
{
    cg_bearing way = cg_bearing_to(view, other);
    double reach = 2 * fmax(fabs(way.direction_x) / aspect, fabs(way.direction_y));
    double powers = way.log10_distance + log10(reach);
    double room = CG_MAX_SPAN_LOG10 - 0.01 - cg_view_span_log10(view);
    return powers > 0 && room > 0 ? widened(*view, fmin(powers + 0.1, room)) : *view;
}

/* Near the middle, and on a piece that is little distorted: distortion compounds into streaks. */
static void centre_on_detail(cg_view *view, const cg_plan *plan)
{
    double least = INFINITY;
    cg_vector3 best = {0};
    cg_surface surface;
    cg_surface_find(&surface, plan);
    for (const cg_sample *at = plan->samples; at < plan->samples + plan->sample_count; at++) {
        const cg_transform *piece = &plan->pieces[at->piece];
        double direct = hypot((double)piece->a + piece->d, (double)piece->c - piece->b);
        double mirrored = hypot((double)piece->a - piece->d, (double)piece->c + piece->b);
        double roundness = fabs(direct - mirrored) / (direct + mirrored + 1e-6);
        double x = (double)at->x / DIVE_PIXELS - 0.5;
        double y = 0.5 - (double)at->y / DIVE_PIXELS;
        double cost = x * x + y * y - log(roundness + 1e-9) + cg_surface_cost(&surface, at);
        if (cost < least) {
            least = cost;
            best = (cg_vector3){x, y, at->depth};
        }
    }
    cg_view3d_pan(view, best);
}

cg_view cg_camera_dive(const cg_system *system, const cg_view *like)
{
    cg_plan_request request = {.view = cg_system_fit_as(system, 1, &like->sight),
                               .width = DIVE_PIXELS,
                               .height = DIVE_PIXELS,
                               .seed = 1};
    cg_planner *planner = cg_planner_create(system);
    bool deeper = true;
    while (deeper && cg_view_span_log10(&request.view) > cg_view_span_log10(like)) {
        cg_plan *plan = cg_planner_plan(planner, &request, NULL);
        centre_on_detail(&request.view, plan);
        cg_plan_destroy(plan);
        bool is_careful = system->has_sampled_zoom || like->sight.is_3d;
        deeper = cg_view_zoom(&request.view, is_careful ? careful_dive_step : dive_step, 0, 0);
    }
    cg_planner_destroy(planner);
    request.view.span = like->span;
    return request.view;
}
