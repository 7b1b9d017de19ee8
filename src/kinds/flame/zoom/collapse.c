#include "kinds/flame/zoom/collapse.h"

#include "base/memory.h"
#include "base/order.h"
#include "kinds/flame/engines/rules.h"
#include "kinds/flame/zoom/polynomial.h"

#define TOLERANCE_PIXELS 0.3
#define TOLERANCE_OF_HEIGHT 1e-4
#define TOLERANCE_OF_BLUR 0.1 /* of its narrower standard deviation */
#define LAST_TRY_SLACK 8.0
#define FLOAT_ERROR 6e-8    /* of a map's result */
#define FAINTEST_SMEAR 0.05 /* pixels */
#define FOG_OF_HEIGHT 0.01
#define WORTH_A_FIT 0.3 /* a linear model's error, in view heights */

/* The points between two steps. Station n has n steps still ahead of it, so 0 is the end. */
typedef struct {
    cg_lanes lanes;
    cg_lanes smeared; /* how far the smears ahead move each lane, in pixels */
    cg_affine gain;   /* the derivative of the pixel by the point here, at the probe lane */
    int ranges;       /* of the steps ahead */
    double blur[3];   /* the covariance of their smears: xx, xy and yy */
    double rounding;  /* in pixels, if floats are used up to here */
} station;

typedef struct {
    cg_tracer *tracer;
    const cg_path *path;
    const cg_collapse_goal *goal;
    station *stations;
    cg_vector *smears; /* of each range: the move of the pixel from one end to the other */
    cg_vector pixels[CG_LANES];
    bool in_view[CG_LANES];
    int probe; /* a lane in view */
    uint64_t random;
} study;

static cg_vector pixel_of_lane(const study *job, int lane)
{
    cg_vector place = cg_trace_place(job->tracer, job->goal->region, lane);
    return (cg_vector){(place.x + 1) / 2 * job->goal->pixels.x,
                       (place.y + 1) / 2 * job->goal->pixels.y};
}

static bool shows(const study *job, cg_vector pixel)
{
    return pixel.x >= 0 && pixel.x < job->goal->pixels.x && pixel.y >= 0 &&
           pixel.y < job->goal->pixels.y;
}

static cg_vector point_at(const station *here, int lane)
{
    return (cg_vector){here->lanes.x[lane], here->lanes.y[lane]};
}

/* Traces random points, and counts those in view. */
static int record_stations(study *job)
{
    cg_tracer *tracer = job->tracer;
    const cg_path *path = job->path;
    cg_trace_begin(tracer, path, CG_LANES, &job->random);
    for (int ahead = path->depth, range = path->range_count; ahead >= 0; ahead--) {
        job->stations[ahead].lanes = tracer->lanes;
        job->stations[ahead].ranges = range;
        if (ahead > 0) {
            range -= cg_path_map(tracer, path, ahead - 1)->random_count;
            cg_trace_roll(tracer, path, ahead - 1, range, CG_LANES);
            cg_trace_move(tracer, path, ahead - 1, CG_LANES);
        }
    }
    int hits = 0;
    for (int i = 0; i < CG_LANES; i++) {
        job->pixels[i] = pixel_of_lane(job, i);
        job->in_view[i] = shows(job, job->pixels[i]);
        job->probe = job->in_view[i] ? i : job->probe;
        hits += job->in_view[i];
    }
    return hits;
}

/* Sets every lane's random numbers to the middles of their ranges. */
static void roll_middles(const study *job, int step)
{
    for (int range = job->stations[step].ranges, row = 0; range < job->stations[step + 1].ranges;
         range++, row++) {
        double middle = job->path->ranges[range].low + job->path->ranges[range].width / 2;
        for (int i = 0; i < CG_LANES; i++) {
            job->tracer->chances[row][i] = middle;
        }
    }
}

/* By differences: lanes 1 and 2 have the probe's point nudged, and each later one a blur's number.
 */
static void differentiate(study *job, int step)
{
    const station *after = &job->stations[step];
    station *before = &job->stations[step + 1];
    cg_lanes *lanes = &job->tracer->lanes;
    cg_vector at = point_at(before, job->probe);
    double nudge = 1e-7 * (fabs(at.x) + fabs(at.y) + 1e-3);
    roll_middles(job, step);
    int count = 3;
    for (int range = after->ranges; range < before->ranges && count < CG_LANES; range++) {
        if (job->path->ranges[range].width > 0) {
            job->tracer->chances[range - after->ranges][count++] +=
                job->path->ranges[range].width / 64;
        }
    }
    for (int i = 0; i < ((count + CG_LANE_STEP - 1) & -CG_LANE_STEP); i++) {
        lanes->x[i] = at.x + (i == 1 ? nudge : 0);
        lanes->y[i] = at.y + (i == 2 ? nudge : 0);
    }
    cg_trace_move(job->tracer, job->path, step, count);
    cg_affine slope = {(lanes->x[1] - lanes->x[0]) / nudge,
                       (lanes->x[2] - lanes->x[0]) / nudge,
                       (lanes->y[1] - lanes->y[0]) / nudge,
                       (lanes->y[2] - lanes->y[0]) / nudge,
                       0,
                       0};
    before->gain = cg_affine_compose(&after->gain, &slope);
    before->smeared = after->smeared;
    memcpy(before->blur, after->blur, sizeof before->blur);
    for (int range = after->ranges, lane = 3; range < before->ranges && lane < count; range++) {
        if (job->path->ranges[range].width > 0) {
            cg_vector move = {64 * (lanes->x[lane] - lanes->x[0]),
                              64 * (lanes->y[lane] - lanes->y[0])};
            cg_vector smear = job->smears[range] = cg_affine_apply(&after->gain, move);
            before->blur[0] += smear.x * smear.x / 12;
            before->blur[1] += smear.x * smear.y / 12;
            before->blur[2] += smear.y * smear.y / 12;
            for (int i = 0; i < CG_LANES; i++) {
                double share = cg_share_of_range(job->tracer->seeds[i], range) - 0.5;
                before->smeared.x[i] += share * smear.x;
                before->smeared.y[i] += share * smear.y;
            }
            lane++;
        }
    }
}

static void measure_gains(study *job)
{
    const cg_path *path = job->path;
    cg_vector turn = job->tracer->flame->turn;
    double scale = job->goal->pixels.y / (2 * job->goal->region->half.y);
    job->stations[0].gain =
        (cg_affine){scale * turn.x, -scale * turn.y, scale * turn.y, scale * turn.x, 0, 0};
    for (int step = 0; step < path->depth; step++) {
        differentiate(job, step);
    }
    for (int ahead = path->depth - 1; ahead >= 0; ahead--) {
        station *here = &job->stations[ahead];
        cg_vector at = point_at(here, job->probe);
        cg_vector from = point_at(here + 1, job->probe);
        const cg_precise_map *map = cg_path_map(job->tracer, path, ahead);
        /* A small result of an affine map may be the difference of larger terms. */
        double entering =
            fabs(from.x) + fabs(from.y) +
            fmin((fabs(map->affine.e) + fabs(map->affine.f)) / cg_affine_scale(&map->affine), 1e3);
        double leaving = fabs(at.x) + fabs(at.y) + fabs(map->post.e) + fabs(map->post.f);
        double gained =
            fmax(entering * cg_affine_scale(&here[1].gain), leaving * cg_affine_scale(&here->gain));
        here->rounding = fmax(here[1].rounding, FLOAT_ERROR * gained);
    }
}

/* A standard deviation of the smears ahead, in pixels: the larger for a `sign` of 1, or else -1. */
static double blur_radius(const station *here, double sign)
{
    const double *blur = here->blur;
    return sqrt(fmax((blur[0] + blur[2]) / 2 + sign * hypot((blur[0] - blur[2]) / 2, blur[1]), 0));
}

static double sharp_tolerance(const study *job)
{
    return fmax(TOLERANCE_PIXELS, TOLERANCE_OF_HEIGHT * job->goal->pixels.y);
}

static double rounding_error(const study *job, const station *here)
{
    return here->rounding / (sharp_tolerance(job) + TOLERANCE_OF_BLUR * blur_radius(here, -1));
}

/* A miss in tolerances, which are wider in the directions that the smears blur. */
static double error_of(const study *job, const station *here, cg_vector miss)
{
    const double share = TOLERANCE_OF_BLUR * TOLERANCE_OF_BLUR;
    double least = sharp_tolerance(job) * sharp_tolerance(job);
    double xx = least + share * here->blur[0];
    double xy = share * here->blur[1];
    double yy = least + share * here->blur[2];
    return sqrt((yy * miss.x * miss.x - 2 * xy * miss.x * miss.y + xx * miss.y * miss.y) /
                (xx * yy - xy * xy));
}

/* How far the pixels in view are from a linear function of the points here, in view heights. */
static double nonlinearity(const study *job, const station *here)
{
    cg_vector rests[CG_LANES];
    for (int i = 0; i < CG_LANES; i++) {
        cg_vector move =
            cg_affine_apply(&here->gain, (cg_vector){here->lanes.x[i] - here->lanes.x[job->probe],
                                                     here->lanes.y[i] - here->lanes.y[job->probe]});
        rests[i] = (cg_vector){job->pixels[i].x - here->smeared.x[i] - move.x,
                               job->pixels[i].y - here->smeared.y[i] - move.y};
    }
    double worst = 0;
    for (int i = 0; i < CG_LANES; i++) {
        double miss =
            fabs(rests[i].x - rests[job->probe].x) + fabs(rests[i].y - rests[job->probe].y);
        worst = !job->in_view[i] || miss <= worst ? worst : isnan(miss) ? INFINITY : miss;
    }
    return worst / job->goal->pixels.y;
}

/* The box holds the points in view with room to spare. Where the path is neither a thin line nor
 * fog, it also holds all that could land in view, so that its edge does not show. */
static void choose_box(const study *job, const station *here, cg_flame_piece *piece)
{
    cg_box seen = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    for (int i = 0; i < CG_LANES; i++) {
        seen = job->in_view[i] ? cg_box_with(seen, point_at(here, i), 0) : seen;
    }
    const cg_affine *gain = &here->gain;
    cg_vector origin = point_at(here, job->probe);
    cg_vector size = job->goal->pixels;
    double reach = fmin(2 * (size.x + size.y) / cg_affine_scale(gain), 1e6);
    bool is_fog = blur_radius(here, -1) > FOG_OF_HEIGHT * size.y;
    reach = fmax(job->goal->is_tight || is_fog ? 0 : reach, cg_box_size(seen));
    double determinant = gain->a * gain->d - gain->b * gain->c;
    double margin = 3 * blur_radius(here, 1) + 0.1 * size.y;
    cg_box box = seen;
    for (int corner = 0; corner < 4; corner++) {
        double x = (corner & 1 ? size.x + margin : -margin) - job->pixels[job->probe].x;
        double y = (corner & 2 ? size.y + margin : -margin) - job->pixels[job->probe].y;
        cg_vector back = {(gain->d * x - gain->b * y) / determinant,
                          (gain->a * y - gain->c * x) / determinant};
        back = isfinite(back.x + back.y)
                   ? back
                   : (cg_vector){corner & 1 ? 1e30 : -1e30, corner & 2 ? 1e30 : -1e30};
        box = cg_box_with(
            box,
            (cg_vector){cg_within(origin.x + back.x, seen.left - reach, seen.right + reach),
                        cg_within(origin.y + back.y, seen.bottom - reach, seen.top + reach)},
            0);
    }
    cg_vector middle = cg_box_middle(box);
    double spare =
        0.03 * cg_box_size(box) + 4 * FLOAT_ERROR * (fabs(middle.x) + fabs(middle.y)) + 1e-20;
    piece->middle[0] = (float)middle.x;
    piece->middle[1] = (float)middle.y;
    piece->scale[0] = (float)(1 / ((box.right - box.left) / 2 + spare));
    piece->scale[1] = (float)(1 / ((box.top - box.bottom) / 2 + spare));
}

/* In floats, as the engines have it. */
static cg_vector modelled(const cg_flame_piece *piece, cg_vector place)
{
    vec2 pixel = cg_flame_piece_pixel(piece, v2((float)place.x, (float)place.y));
    return (cg_vector){pixel.x, pixel.y};
}

/* Neither matters if both are out of view. NaN is as bad as can be. */
static double worse(const study *job, const station *here, double error, cg_vector truth,
                    cg_vector model)
{
    double miss = shows(job, truth) || shows(job, model)
                      ? error_of(job, here, (cg_vector){truth.x - model.x, truth.y - model.y})
                      : 0;
    return miss <= error ? error : isnan(miss) ? INFINITY : miss;
}

/* Fits the polynomial. The lanes that are not nodes check it at random places, and give its error.
 */
static double fit(study *job, int ahead, cg_flame_piece *piece)
{
    cg_lanes *lanes = &job->tracer->lanes;
    cg_vector places[CG_LANES];
    for (int i = 0; i < CG_LANES; i++) {
        double x = 2 * cg_random_unit(&job->random) - 1;
        double y = 2 * cg_random_unit(&job->random) - 1;
        places[i] = i < CG_NODES ? cg_polynomial_node(i) : (cg_vector){x, y};
        lanes->x[i] = piece->middle[0] + places[i].x / piece->scale[0];
        lanes->y[i] = piece->middle[1] + places[i].y / piece->scale[1];
    }
    for (int step = ahead - 1; step >= 0; step--) {
        roll_middles(job, step);
        cg_trace_move(job->tracer, job->path, step, CG_LANES);
    }
    cg_vector pixels[CG_LANES];
    for (int i = 0; i < CG_LANES; i++) {
        pixels[i] = pixel_of_lane(job, i);
    }
    cg_polynomial_fit(piece, pixels);
    double error = 0;
    for (int i = CG_NODES; i < CG_LANES; i++) {
        error = worse(job, &job->stations[ahead], error, pixels[i], modelled(piece, places[i]));
    }
    return error;
}

/* Takes the smears ahead, and checks the whole model against the points that were traced. */
static double smear_and_check(const study *job, const station *here, cg_collapsed *made)
{
    int ranges[CG_MOST_SMEARS];
    uint32_t count = 0;
    for (int range = 0; range < here->ranges && count < CG_MOST_SMEARS; range++) {
        cg_vector smear = job->smears[range];
        if (fabs(smear.x) + fabs(smear.y) > FAINTEST_SMEAR) {
            made->smears[count] = (cg_smear){cg_tame(smear.x), cg_tame(smear.y), 0};
            ranges[count++] = range;
        }
    }
    const cg_flame_piece *piece = &made->piece;
    made->piece.smear_count = count;
    double error = 0;
    for (int i = 0; i < CG_LANES; i++) {
        cg_vector place = {(here->lanes.x[i] - piece->middle[0]) * piece->scale[0],
                           (here->lanes.y[i] - piece->middle[1]) * piece->scale[1]};
        cg_vector pixel = cg_is_inside(place) ? modelled(piece, place) : (cg_vector){-1e30, 0};
        for (uint32_t k = 0; k < count; k++) {
            double share = cg_share_of_range(job->tracer->seeds[i], ranges[k]) - 0.5;
            pixel.x += share * made->smears[k].x;
            pixel.y += share * made->smears[k].y;
        }
        error = worse(job, here, error, job->pixels[i], pixel);
    }
    return error;
}

/* Tries stations from the innermost on, as the steps ahead grow more nearly linear, until floats
 * would no longer do. Gives the least error found, in tolerances. */
static double search_stations(study *job, cg_collapsed *best)
{
    double slack = job->goal->is_last_try ? LAST_TRY_SLACK : 1;
    double least = INFINITY;
    double worth_a_fit = WORTH_A_FIT;
    for (int ahead = job->path->depth; ahead >= 0 && least > 1; ahead--) {
        const station *here = &job->stations[ahead];
        bool is_last = ahead == 0 || rounding_error(job, here - 1) > slack;
        double bend = nonlinearity(job, here);
        bool has_new_blur =
            ahead < job->path->depth && cg_path_map(job->tracer, job->path, ahead)->blurs;
        if (bend < worth_a_fit || (has_new_blur && bend < WORTH_A_FIT) || is_last) {
            cg_collapsed made = {.outer_steps = ahead, .outer_ranges = here->ranges};
            choose_box(job, here, &made.piece);
            double error = fit(job, ahead, &made.piece);
            error = fmax(fmax(error, smear_and_check(job, here, &made)), rounding_error(job, here));
            *best = error < least ? made : *best;
            least = fmin(least, error);
            /* The error goes as a high power of the bend. */
            worth_a_fit = bend * cg_within(pow(error, -1.0 / (CG_PIECE_ORDER - 1)), 0.25, 0.8);
        }
        if (is_last) {
            break;
        }
    }
    return least / slack;
}

cg_collapsed *cg_collapse(cg_tracer *tracer, const cg_path *path, const cg_collapse_goal *goal)
{
    void *memory = NULL;
    study job = {.tracer = tracer,
                 .path = path,
                 .goal = goal,
                 .stations = cg_alloc_aligned(((size_t)path->depth + 1) * sizeof(station),
                                              _Alignof(station), &memory),
                 .smears = cg_alloc((size_t)path->range_count + 1, sizeof(cg_vector)),
                 .random = ~path->key};
    cg_collapsed best = {0};
    int hits = record_stations(&job);
    if (hits > 0) {
        measure_gains(&job);
    }
    bool fits = hits > 0 && search_stations(&job, &best) <= 1;
    const station *start = &job.stations[path->depth];
    best.hits = 0;
    cg_vector seen[CG_LANES];
    for (int i = 0; i < CG_LANES; i++) {
        seen[best.hits] = job.pixels[i];
        best.hits += job.in_view[i];
    }
    best.outline = cg_outline_fit(seen, best.hits, &(cg_region){.half = {1, 1}});
    best.distortion =
        blur_radius(start, 1) < FOG_OF_HEIGHT * goal->pixels.y ? start->gain : (cg_affine){0};
    free(memory);
    free(job.smears);
    return fits ? cg_copy(&best, 1, sizeof best) : NULL;
}
