#include "viewer/camera/autopilot.h"

#include "base/order.h"
#include "geometry/view3d.h"

#include <math.h>

#define DIVE_SPEED 1.5 /* doublings a second */
#define CLIMB_SPEED 5.0
/* Seconds in which 1 - 1/e of a change is made. */
#define SPEED_EASE 0.35
#define SLACK_EASE 0.3
#define AIM_EASE 1.2
#define DEPTH_EASE 0.5
/* Plans lag behind the camera. The dive starts to slow when it has zoomed this many doublings past
 * the last plan's view, and stands still at the second figure. */
#define EASY_LEAD 1.0
#define LONGEST_LEAD 2.5

#define LIMIT_CLIMB_POWERS 12.0
#define DEAD_END_CLIMB_POWERS 2.0
#define FEWEST_LANDMARKS 32 /* below this the plain game shows next to nothing */
#define AIM_TOLERANCE 0.02
/* Distortion compounds with depth, so a dive that ignores it ends in streaks. At this weight, twice
 * the isotropy is worth a detour of about 0.8 view heights. */
#define ISOTROPY_WEIGHT 1.0
/* Where pieces overlap, the inside of the attractor is featureless, and only its boundary has
 * detail. A landmark costs more the further its coarse density exceeds this, that of a boundary. */
#define BOUNDARY_DENSITY 0.65
#define DENSITY_COST 2.0
/* And more the further it falls short of that, since a tip or a speck leads to an empty view. */
#define EMPTINESS_COST 0.7
#define DEAD_END_COST 4.0
#define DEAD_END_REACH 0.3 /* view heights */
#define FLAT 1e-4

static double share_in(double seconds, double ease)
{
    return 1 - exp(-seconds / ease);
}

void cg_autopilot_climb(cg_autopilot *pilot, const cg_view *view, double powers)
{
    pilot->climbing = true;
    double from = cg_view_span_log10(view);
    double home = pilot->home_span > 0 ? log10(pilot->home_span) : INFINITY;
    /* A climb stops at the whole picture, unless it begins about there. */
    double highest = from + log10(2) < home ? home : INFINITY;
    pilot->ceiling_log10 = fmin(fmin(from + powers, highest), CG_MAX_SPAN_LOG10 - 1);
    pilot->isotropy = 0;
}

static const cg_landmark *best_landmark(const cg_autopilot *pilot, const cg_landmarks *landmarks,
                                        const cg_view *view, const double aim[2])
{
    double dead_ends[CG_DEAD_ENDS][2];
    int dead_end_count = CG_MIN(pilot->dead_end_count, CG_DEAD_ENDS);
    for (int k = 0; k < dead_end_count; k++) {
        cg_view_offset_of(&landmarks->view, &pilot->dead_ends[k][0], &pilot->dead_ends[k][1],
                          &dead_ends[k][0], &dead_ends[k][1]);
    }
    cg_view_warp warp = cg_view_warp_between(&landmarks->view, view);
    const cg_landmark *best = NULL;
    double least = INFINITY;
    for (int i = 0; i < landmarks->count; i++) {
        const cg_landmark *mark = &landmarks->at[i];
        double x = warp.scale * mark->x + warp.x - aim[0];
        double y = warp.scale * mark->y + warp.y - aim[1];
        double cost = x * x + y * y - ISOTROPY_WEIGHT * log(fmax(mark->isotropy, 1e-9)) +
                      DENSITY_COST * fmax(mark->coarse_density - BOUNDARY_DENSITY, 0) +
                      EMPTINESS_COST * fmax(BOUNDARY_DENSITY - mark->coarse_density, 0) +
                      mark->surface_cost;
        for (int k = 0; k < dead_end_count; k++) {
            double away = hypot(mark->x - dead_ends[k][0], mark->y - dead_ends[k][1]);
            cost += DEAD_END_COST * fmax(1 - away / DEAD_END_REACH, 0);
        }
        if (cost < least) {
            least = cost;
            best = mark;
        }
    }
    return best;
}

static void set_target(cg_autopilot *pilot, const cg_view *view, const cg_view *marked,
                       const cg_landmark *mark)
{
    double old[2];
    double now[2];
    cg_view_offset_of(view, &pilot->x, &pilot->y, &old[0], &old[1]);
    cg_view centred = *marked;
    cg_view3d_pan(&centred, (cg_vector3){mark->x, mark->y, mark->depth});
    pilot->x = centred.x;
    pilot->y = centred.y;
    pilot->z = centred.sight.z;
    cg_view_offset_of(view, &pilot->x, &pilot->y, &now[0], &now[1]);
    for (int i = 0; i < 2 && pilot->has_target; i++) {
        pilot->slack[i] += old[i] - now[i];
    }
    pilot->has_target = true;
    pilot->isotropy = mark->isotropy;
    pilot->picked_span_log10 = cg_view_span_log10(marked);
}

/* A dive that gets hardly deeper than the last began in a part that is all fog or lines, so each
 * such climb is longer. */
static void retreat(cg_autopilot *pilot, const cg_view *view)
{
    double span = cg_view_span_log10(view);
    bool is_stuck = fabs(span - pilot->dead_end_log10) < DEAD_END_CLIMB_POWERS;
    pilot->retreat_powers = DEAD_END_CLIMB_POWERS + (is_stuck ? pilot->retreat_powers : 0);
    pilot->dead_end_log10 = span;
    cg_real *place = pilot->dead_ends[pilot->dead_end_count++ % CG_DEAD_ENDS];
    place[0] = pilot->has_target ? pilot->x : view->x;
    place[1] = pilot->has_target ? pilot->y : view->y;
    cg_autopilot_climb(pilot, view, pilot->retreat_powers);
}

static void review_target(cg_autopilot *pilot, const cg_view *view, const cg_landmarks *landmarks,
                          const double aim[2])
{
    bool aged = fabs(pilot->picked_span_log10 - cg_view_span_log10(&landmarks->view)) >= log10(2);
    bool steered =
        hypot(aim[0] - pilot->picked_aim[0], aim[1] - pilot->picked_aim[1]) > AIM_TOLERANCE;
    if (pilot->has_target && !aged && !steered) {
        return;
    }
    if (landmarks->is_featureless) {
        retreat(pilot, view);
        return;
    }
    const cg_landmark *mark = best_landmark(pilot, landmarks, view, aim);
    bool starved = pilot->has_target && landmarks->count < FEWEST_LANDMARKS;
    /* A sudden loss of isotropy means a line segment, such as a fern's stem, where no zoom shows
     * more. Low isotropy alone does not: some attractors have it everywhere. */
    bool dead_end = !mark || starved || (mark->isotropy < FLAT && pilot->isotropy > sqrt(FLAT));
    if (!dead_end) {
        set_target(pilot, view, &landmarks->view, mark);
        pilot->picked_aim[0] = aim[0];
        pilot->picked_aim[1] = aim[1];
    } else if (pilot->has_target) {
        cg_autopilot_climb(pilot, view, DEAD_END_CLIMB_POWERS);
    }
}

static double wanted_speed(const cg_autopilot *pilot, const cg_view *view,
                           const cg_landmarks *landmarks)
{
    double lead = fabs(cg_view_span_log10(&landmarks->view) - cg_view_span_log10(view)) / log10(2);
    double throttle = fmax(0, fmin((LONGEST_LEAD - lead) / (LONGEST_LEAD - EASY_LEAD), 1));
    return throttle * (pilot->climbing ? -CLIMB_SPEED : DIVE_SPEED);
}

/* Brings the zoom's centre towards the aim, and gives back where it then is. */
static void steer(cg_autopilot *pilot, cg_view *view, const double aim[2], double seconds,
                  double centre[2])
{
    double step[2];
    cg_view_offset_of(view, &pilot->x, &pilot->y, &centre[0], &centre[1]);
    for (int i = 0; i < 2; i++) {
        pilot->slack[i] *= 1 - share_in(seconds, SLACK_EASE);
        centre[i] += pilot->slack[i];
        double pace = fmin(fabs(pilot->speed) / DIVE_SPEED, 1);
        step[i] = (centre[i] - aim[i]) * share_in(seconds * pace, AIM_EASE);
        centre[i] -= step[i];
    }
    cg_view_pan(view, step[0], step[1]);
}

bool cg_autopilot_advance(cg_autopilot *pilot, cg_view *view, const cg_landmarks *landmarks,
                          const double aim[2], double seconds)
{
    pilot->climbing &= cg_view_span_log10(view) < pilot->ceiling_log10;
    if (!pilot->climbing) {
        review_target(pilot, view, landmarks, aim);
    }
    if (!pilot->has_target && !pilot->climbing) {
        return false;
    }
    pilot->speed +=
        (wanted_speed(pilot, view, landmarks) - pilot->speed) * share_in(seconds, SPEED_EASE);
    double centre[2] = {0, 0};
    if (pilot->has_target) {
        steer(pilot, view, aim, seconds, centre);
    }
    double span = cg_real_to_double(&view->span);
    if (!cg_view_zoom_down_to(view, pilot->least_span, exp2(pilot->speed * seconds), centre[0],
                              centre[1]) &&
        pilot->speed > 0) {
        pilot->speed = 0;
        cg_autopilot_climb(pilot, view, LIMIT_CLIMB_POWERS);
    }
    if (pilot->has_target && view->sight.is_3d) {
        double depth = (pilot->z - view->sight.z) / span * (1 - share_in(seconds, DEPTH_EASE));
        view->sight.z = pilot->z - depth * cg_real_to_double(&view->span);
    }
    return true;
}
