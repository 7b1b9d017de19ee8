#include "kinds/flame/trial.h"

#include "base/memory.h"
#include "base/order.h"
#include "kinds/flame/engines/rules.h"

enum {
    TRIAL_POINTS = 8192,
    GRID = 16,
    RECENT_STEPS = 12 /* a blur before these is too small to hide detail yet */
};

#define ROUND 0.05        /* a piece's width over its length */
#define FEWEST_ROUND 0.01 /* of the samples, or the view is bare lines and blurs */
#define MOST_FLAT_A_ROUND 10.0
#define FOG_CONTRAST 0.2 /* the density's standard deviation over its mean */

/* Takes a point from the final map or a piece to its pixel. */
static bool find_pixel(const cg_flame_view *view, cg_flame_point *point, uint32_t seed)
{
    bool shows = !view->walk->is_3d || cg_flame_through_lens(point, &view->lens, seed);
    vec2 pixel = cg_flame_move(&view->camera, point->x, point->y);
    point->x = pixel.x;
    point->y = pixel.y;
    return shows;
}

static void add_sample(cg_plan *plan, cg_flame_point pixel, uint32_t piece)
{
    if (cg_plan_shows(plan, (cg_point){.x = pixel.x, .y = pixel.y})) {
        plan->samples[plan->sample_count++] = (cg_sample){pixel.x, pixel.y, 0, piece, pixel.z};
    }
}

static bool was_blurred(const cg_flame_system *system, uint32_t last)
{
    const cg_cloud_step *step = &system->cloud.steps[last];
    for (int i = 0; i < RECENT_STEPS && !step->is_restart; i++, step--) {
        if (system->precise.maps[step->point.state - 1].blurs) {
            return true;
        }
    }
    return false;
}

/* The cloud's points, as many as are needed. */
static void try_plain(cg_plan *plan, const cg_flame_system *system, const cg_flame_view *view)
{
    const cg_cloud *cloud = &system->cloud;
    uint32_t tried = 0;
    for (; tried < cloud->visible_count && plan->sample_count < TRIAL_POINTS; tried++) {
        const cg_cloud_point *own = &cloud->visible[tried];
        cg_flame_point point = {.x = own->x, .y = own->y, .z = own->z};
        if (find_pixel(view, &point, tried)) {
            add_sample(plan, point, own->step);
        }
    }
    for (cg_sample *at = plan->samples; at < plan->samples + plan->sample_count; at++) {
        at->piece = was_blurred(system, at->piece);
    }
    plan->sample_total =
        (uint32_t)((tried + UINT64_C(1)) * CG_CLOUD_POINTS / (cloud->visible_count + 1));
}

/* Gives the share of the points that land in the view or its margin. */
static double try_pieces(cg_plan *plan, const cg_cloud *cloud, const cg_flame_view *view)
{
    uint64_t random = plan->seed;
    const float margin = (float)(CG_VIEW_MARGIN * plan->height);
    double near = 0.5;
    for (; plan->sample_total < TRIAL_POINTS; plan->sample_total++) {
        const cg_flame_piece *piece =
            cg_flame_piece_for(view->pieces, 0, plan->sample_total * CG_PIECE_GROUP);
        cg_flame_point point =
            cloud->steps[cloud->settled[cg_random_next(&random) % CG_CLOUD_POINTS]].point;
        uint32_t seed = (uint32_t)cg_random_next(&random);
        if (cg_flame_through_piece(&point, view, piece, seed) && find_pixel(view, &point, seed)) {
            add_sample(plan, point, (uint32_t)(piece - view->pieces->at));
            near += point.x >= -margin && point.x < (float)plan->width + margin &&
                    point.y >= -margin && point.y < (float)plan->height + margin;
        }
    }
    return near / TRIAL_POINTS;
}

static int cell_of(const cg_plan *plan, const cg_sample *sample)
{
    return CG_MIN((int)(sample->y * GRID / (float)plan->height), GRID - 1) * GRID +
           CG_MIN((int)(sample->x * GRID / (float)plan->width), GRID - 1);
}

static cg_affine shape_of(const cg_plan *plan, const cg_sample *sample)
{
    const cg_transform *piece = &plan->pieces[sample->piece];
    return (cg_affine){piece->a, piece->b, piece->c, piece->d, 0, 0};
}

/* Beyond what chance gives. */
static double contrast_of(const int *counts, double mean)
{
    double variance = 0;
    for (int cell = 0; cell < GRID * GRID; cell++) {
        variance += pow(counts[cell] - mean, 2) / (GRID * GRID);
    }
    return sqrt(fmax(variance - mean, 0)) / mean;
}

static void judge_detail(cg_plan *plan, bool may_be_featureless)
{
    int counts[GRID * GRID] = {0};
    int sharp[GRID * GRID] = {0};
    for (const cg_sample *at = plan->samples; at < plan->samples + plan->sample_count; at++) {
        cg_affine shape = shape_of(plan, at);
        counts[cell_of(plan, at)]++;
        sharp[cell_of(plan, at)] += cg_affine_scale(&shape) > 0;
    }
    double round = 0;
    double flat = 0;
    for (cg_sample *at = plan->samples; at < plan->samples + plan->sample_count; at++) {
        at->piece = 4 * sharp[cell_of(plan, at)] < counts[cell_of(plan, at)] ? plan->piece_count
                                                                             : at->piece;
        cg_affine shape = shape_of(plan, at);
        double length = cg_affine_scale(&shape);
        round += cg_affine_width(&shape, length) > ROUND * length;
        flat += cg_affine_width(&shape, length) < ROUND * length;
    }
    plan->is_featureless =
        may_be_featureless && plan->sample_count > 0 &&
        (round < FEWEST_ROUND * plan->sample_count || flat > MOST_FLAT_A_ROUND * round ||
         contrast_of(counts, (double)plan->sample_count / (GRID * GRID)) < FOG_CONTRAST);
}

double cg_flame_run_trial(cg_plan *plan, const cg_flame_system *system, const cg_flame_view *view)
{
    plan->pieces = cg_resize(plan->pieces, (size_t)plan->piece_count + 1, sizeof *plan->pieces);
    plan->pieces[plan->piece_count] = (cg_transform){0};
    plan->samples = cg_alloc(TRIAL_POINTS, sizeof *plan->samples);
    double share = 0;
    if (view->pieces) {
        share = try_pieces(plan, &system->cloud, view);
    } else {
        try_plain(plan, system, view);
    }
    judge_detail(plan, view->pieces && !view->lens.is_solid);
    return share;
}
