#include "kinds/affine/survey.h"

#include "base/memory.h"
#include "base/order.h"
#include "base/random.h"

enum {
    TRIALS = 64,
    CLOUD_WALKERS = 256,
    BOX_POINTS = 1 << 13
};

/* Multiplies random maps until the product has shrunk away, blown up or had its time. */
static double run_trial(cg_orbit *orbit, uint32_t *steps)
{
    cg_affine product = CG_IDENTITY;
    double scale = 1;
    for (*steps = 0; *steps < CG_LONGEST_TRIAL && scale > CG_FORGOTTEN && scale < 1e100; ++*steps) {
        product = cg_affine_compose(&orbit->maps[cg_orbit_pick(orbit)], &product);
        scale = cg_affine_scale(&product);
    }
    return scale;
}

bool cg_survey_judge(double scale, cg_error *error)
{
    if (!(scale < 1e6)) {
        return cg_fail(error, "the system diverges: on average its maps stretch, so the points "
                              "fly off and there is no attractor");
    }
    return scale <= CG_FORGOTTEN ||
           cg_fail(error,
                   "the system diverges or drifts: its maps shrink too little to settle on an "
                   "attractor within %d steps",
                   CG_LONGEST_TRIAL);
}

bool cg_survey_warm_up(const cg_chain *chain, const cg_affine *maps, uint32_t *steps,
                       cg_error *error)
{
    cg_orbit orbit = {&chain->choice, maps, .random = 1};
    uint32_t longest = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        uint32_t length = 0;
        orbit.point.state = cg_chain_first_recurrent(chain);
        double scale = run_trial(&orbit, &length);
        if (!cg_survey_judge(scale, error)) {
            return false;
        }
        longest = length > longest ? length : longest;
    }
    /* The unluckiest of all the walkers needs longer than that of a few trials. */
    *steps = longest + longest / 2 + 16;
    return true;
}

cg_orbit_point *cg_survey_cloud(const cg_walk *walk, const cg_affine *maps)
{
    cg_orbit_point *cloud = cg_alloc(CG_CLOUD_SIZE, sizeof *cloud);
    cg_orbit orbit = {&walk->choice, maps, walk->maps, .random = 2};
    bool finite = true;
    for (uint32_t walker = 0; walker < CLOUD_WALKERS; walker++) {
        orbit.point =
            (cg_orbit_point){.state = cg_choice_draw(&walk->first, 0, walker * 0x9E3779B9U)};
        /* Twice the warm-up, since the origin may be far from a small attractor. */
        for (int64_t step = -2 * (int64_t)walk->warm_up; step < CG_CLOUD_SIZE / CLOUD_WALKERS;
             step++) {
            cg_orbit_point point = cg_orbit_step(&orbit);
            if (step >= 0) {
                cloud[step * CLOUD_WALKERS + walker] = point;
                finite &= fabs(point.at.x) + fabs(point.at.y) < 1e100;
            }
        }
    }
    if (!finite) {
        free(cloud);
        return NULL;
    }
    return cloud;
}

static cg_box trimmed_box(const double *xs, const double *ys, size_t dropped)
{
    size_t last = BOX_POINTS - 1 - dropped;
    return (cg_box){xs[dropped], ys[dropped], xs[last], ys[last]};
}

cg_box cg_survey_box(const cg_orbit_point *cloud)
{
    double *xs = cg_alloc(BOX_POINTS, 2 * sizeof *xs);
    double *ys = xs + BOX_POINTS;
    for (size_t i = 0; i < BOX_POINTS; i++) {
        /* An odd stride visits every walker at many times. */
        cg_vector at = cloud[i * 7919 % CG_CLOUD_SIZE].at;
        xs[i] = at.x;
        ys[i] = at.y;
    }
    cg_sort_doubles(xs, BOX_POINTS);
    cg_sort_doubles(ys, BOX_POINTS);
    /* From the inside out, for as long as each step adds points rather than emptiness. */
    static const size_t drops[] = {256, 64, 16, 4, 0};
    cg_box box = trimmed_box(xs, ys, drops[0]);
    for (size_t i = 1; i < CG_COUNT(drops); i++) {
        cg_box wider = trimmed_box(xs, ys, drops[i]);
        double allowed_growth = i == 1 ? 2.5 : 1.45;
        if (cg_box_size(box) > 0 && cg_box_size(wider) > allowed_growth * cg_box_size(box)) {
            break;
        }
        box = wider;
    }
    free(xs);
    return box;
}
