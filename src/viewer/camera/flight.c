#include "viewer/camera/flight.h"

#include "geometry/view3d.h"
#include "plan/nearest.h"

#include <math.h>

#define SHORTEST_SECONDS 0.9
#define LONGEST_SECONDS 3.0
#define SECONDS_A_POWER 0.25

/* In steps, since the whole factor may be too large for a double. */
static cg_view widened(cg_view view, double powers)
{
    int steps = (int)ceil(powers / 300);
    for (int i = 0; i < steps; i++) {
        cg_view_zoom(&view, pow(10, -powers / steps), 0, 0);
    }
    return view;
}

cg_flight cg_flight_begin(const cg_view *from, const cg_view *to)
{
    const cg_sight first_sight = from->sight;
    const cg_view aligned = cg_view3d_seen_as(*from, &to->sight);
    from = &aligned;
    double start = cg_view_span_log10(from);
    double end = cg_view_span_log10(to);
    double way = start + cg_bearing_to(from, to).log10_distance;
    double widest = fmin(fmax(fmax(start, end), way), CG_MAX_SPAN_LOG10);
    cg_flight flight = {
        true, *from, *to, first_sight, .rise = widest - start, .fall = widest - end};
    cg_view peak = widened(*from, flight.rise);
    cg_view_offset_of(&peak, &to->x, &to->y, &flight.x, &flight.y);
    if (to->sight.is_3d) {
        flight.z = (to->sight.z - from->sight.z) / cg_real_to_double(&peak.span);
    }
    flight.seconds =
        fmin(SHORTEST_SECONDS + (flight.rise + flight.fall) * SECONDS_A_POWER, LONGEST_SECONDS);
    return flight;
}

static double ease(double share)
{
    return share * share * (3 - 2 * share);
}

/* Each half of the flight is computed from its nearer end: an offset from the other, as a double,
 * would be too coarse. */
void cg_flight_advance(cg_flight *flight, cg_view *view, double seconds)
{
    flight->progress += seconds / flight->seconds;
    if (flight->progress >= 1) {
        *view = flight->to;
        flight->under_way = false;
        return;
    }
    double done = flight->progress;
    double turn = flight->rise > 0 ? flight->rise / (flight->rise + flight->fall) : 0;
    double across = ease(done);
    if (done < turn) {
        *view = widened(flight->from, flight->rise * ease(done / turn));
    } else {
        *view = widened(flight->to, flight->fall * ease((1 - done) / (1 - turn)));
        across -= 1;
    }
    cg_view_pan(view, across * flight->x, across * flight->y);
    view->sight.z += across * flight->z * cg_real_to_double(&view->span);
    cg_sight sight = cg_sight_between(&flight->first_sight, &flight->to.sight, ease(done));
    *view = cg_view3d_seen_as(*view, &sight);
}
