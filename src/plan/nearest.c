#include "plan/nearest.h"

#include "base/clock.h"
#include "geometry/view3d.h"

#include <math.h>

enum {
    SEARCH_PIXELS = 64,
    MOST_DOUBLINGS = 1 << 12, /* from the smallest span to beyond the farthest centre */
    MOST_APPROACHES = 24      /* from the farthest centre to well below a span of 1 */
};

#define SPECK 0.1            /* of the view's height */
#define LONGEST_APPROACH 1e4 /* a sample is on the attractor to about a millionth of the view */

/* What a square view shows, in offsets. */
typedef struct {
    cg_vector3 at; /* the sample nearest to the middle */
    double reach;  /* how far the others lie from it */
} sighting;

typedef struct {
    cg_planner *planner;
    uint64_t seed;
    const atomic_bool *cancel;
    double deadline;
} search;

static bool is_cancelled(const search *job)
{
    return (job->cancel && atomic_load(job->cancel)) || cg_clock_seconds() > job->deadline;
}

static sighting sight(const cg_plan *plan)
{
    const double middle = SEARCH_PIXELS / 2.0;
    const cg_sample *nearest = plan->samples;
    double least = INFINITY;
    for (const cg_sample *at = plan->samples; at < plan->samples + plan->sample_count; at++) {
        double squared = (at->x - middle) * (at->x - middle) + (at->y - middle) * (at->y - middle);
        if (squared < least) {
            least = squared;
            nearest = at;
        }
    }
    float reach = 0;
    for (const cg_sample *at = plan->samples; at < plan->samples + plan->sample_count; at++) {
        float apart = fabsf(at->x - nearest->x) + fabsf(at->y - nearest->y);
        reach = apart > reach ? apart : reach;
    }
    return (sighting){{(nearest->x - middle) / SEARCH_PIXELS, (middle - nearest->y) / SEARCH_PIXELS,
                       nearest->depth},
                      reach / SEARCH_PIXELS};
}

/* Leaves `seen` alone if nothing shows. */
static bool look(const search *job, const cg_view *view, sighting *seen)
{
    cg_plan_request request = {*view, SEARCH_PIXELS, SEARCH_PIXELS, CG_SAMPLING_VIEW,
                               .seed = job->seed};
    cg_plan *plan = is_cancelled(job) ? NULL : cg_planner_plan(job->planner, &request, job->cancel);
    bool found = plan && plan->sample_count > 0;
    if (found) {
        *seen = sight(plan);
    }
    cg_plan_destroy(plan);
    return found;
}

/* Unlike cg_view_zoom, it may pass the largest span. */
static cg_view scaled(cg_view view, double factor, int doublings)
{
    MPFR_DECL_INIT(span, CG_REAL_BITS);
    cg_real_load(span, &view.span);
    mpfr_mul_d(span, span, factor, MPFR_RNDN);
    mpfr_mul_2si(span, span, doublings, MPFR_RNDN);
    cg_real_store(&view.span, span);
    cg_real_round(&view.span, 3);
    return view;
}

/* Widens the view by the least power of two at which it shows anything. */
static bool widen(const search *job, cg_view *view, sighting *seen)
{
    int empty = -1;
    int showing = 1;
    for (cg_view wide = scaled(*view, 1, showing); !look(job, &wide, seen);
         wide = scaled(*view, 1, showing)) {
        if (showing >= MOST_DOUBLINGS || is_cancelled(job)) {
            return false;
        }
        empty = showing;
        showing += showing < 256 ? showing : 256;
    }
    while (showing - empty > 1) {
        int middle = (empty + showing + 1) / 2;
        cg_view wide = scaled(*view, 1, middle);
        if (look(job, &wide, seen)) {
            showing = middle;
        } else {
            empty = middle;
        }
    }
    *view = scaled(*view, 1, showing);
    return true;
}

/* From afar the whole attractor is a speck, and where it lies is known only roughly. */
static void approach(const search *job, cg_view *view)
{
    sighting seen;
    cg_view closer = *view;
    for (int i = 0; i < MOST_APPROACHES && look(job, &closer, &seen); i++) {
        *view = closer;
        if (seen.reach >= SPECK) {
            return;
        }
        cg_view3d_pan(&closer, seen.at);
        closer = scaled(closer, fmax(2.5 * seen.reach, 1 / LONGEST_APPROACH), 0);
        if (cg_view_span_log10(&closer) < CG_MIN_SPAN_LOG10) {
            return;
        }
    }
}

/* How far, in heights of `ruler`, the middle of `to` lies before or behind all that `from` shows.
 */
static double depth_beyond(const cg_view *from, const cg_view *to, const cg_view *ruler)
{
    double beyond =
        fabs(to->sight.z - from->sight.z) - CG_DEPTH_REACH * cg_real_to_double(&from->span);
    return beyond > 0 ? beyond / cg_real_to_double(&ruler->span) : 0;
}

cg_bearing cg_bearing_to(const cg_view *from, const cg_view *to)
{
    cg_view aligned = cg_view3d_seen_as(*to, &from->sight);
    to = &aligned;
    /* Measured in the wider view, where the way fits a double. */
    double own = cg_view_span_log10(from);
    cg_view ruler = *from;
    ruler.span = cg_view_span_log10(to) > own ? to->span : from->span;
    double x = 0;
    double y = 0;
    cg_view_offset_of(&ruler, &to->x, &to->y, &x, &y);
    if (!isfinite(hypot(x, y))) {
        cg_real_from_double(&ruler.span, 1, 1);
        cg_view_offset_of(&ruler, &to->x, &to->y, &x, &y);
    }
    double aside = hypot(x, y);
    double distance = hypot(aside, depth_beyond(from, to, &ruler));
    if (!(distance > 0)) {
        return (cg_bearing){1, 0, CG_MIN_SPAN_LOG10, *to};
    }
    return (cg_bearing){aside > 0 ? x / aside : 1, aside > 0 ? y / aside : 0,
                        log10(distance) + cg_view_span_log10(&ruler) - own, *to};
}

static bool find(search job, const cg_plan_request *request, cg_bearing *bearing)
{
    cg_view view = request->view;
    sighting seen;
    if (!widen(&job, &view, &seen)) {
        return false;
    }
    cg_view3d_pan(&view, seen.at);
    approach(&job, &view);
    if (cg_view_span_log10(&view) > CG_MAX_SPAN_LOG10) {
        cg_real_from_double(&view.span, pow(10, CG_MAX_SPAN_LOG10), 1);
    }
    *bearing = cg_bearing_to(&request->view, &view);
    return !is_cancelled(&job);
}

bool cg_planner_find_nearest(cg_planner *planner, const cg_plan_request *request,
                             const atomic_bool *cancel, cg_bearing *bearing)
{
    return find((search){planner, request->seed, cancel, INFINITY}, request, bearing);
}

bool cg_planner_find_nearest_within(cg_planner *planner, const cg_plan_request *request,
                                    double seconds, cg_bearing *bearing)
{
    return find((search){planner, request->seed, NULL, cg_clock_seconds() + seconds}, request,
                bearing);
}
