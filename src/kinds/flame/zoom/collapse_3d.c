/* A 3D path's outer steps become a quadratic in x, y and z, which is exact for affine maps. It ends
 * in the region's half heights from its middle. */
#include "kinds/flame/zoom/collapse.h"

#include "base/memory.h"
#include "kinds/flame/engines/space_rules.h"

#define TOLERANCE_PIXELS 0.15 /* at the middle's depth; perspective enlarges what is nearer */
#define TOLERANCE_OF_HEIGHT 5e-5
#define TOLERANCE_OF_BLUR 0.1
#define LAST_TRY_SLACK 16.0
#define FLOAT_ERROR 1e-7
#define BOX_GROWTH 3.0        /* beyond the points that were seen in view, so that no edge shows */
#define TIGHT_GROWTH 1.3      /* where that has failed */
#define WORTH_ANOTHER_FIT 0.3 /* of the last size that was tried */
#define FOG_SMEAR 0.05        /* half heights */

enum {
    AXES = 3,
    NODES = 19 /* the middle of a box, of its faces and of its edges */
};

typedef struct {
    double at[AXES];
} triple;

typedef struct {
    cg_tracer *tracer;
    const cg_path *path;
    const cg_collapse_goal *goal;
    cg_lanes *stations; /* the traced points with so many steps still ahead */
    int *ranges;        /* of those steps */
    triple ends[CG_LANES];
    bool in_view[CG_LANES];
    int probe; /* a lane in view */
    uint64_t random;
} study;

/* One try at a station. */
typedef struct {
    cg_collapsed made;
    int smeared[CG_MOST_SMEARS]; /* the range of each smear */
    double blur;                 /* their standard deviation */
} model;

static triple lane_of(const cg_lanes *lanes, int lane)
{
    return (triple){{lanes->x[lane], lanes->y[lane], lanes->z[lane]}};
}

static void set_lane(cg_lanes *lanes, int lane, triple point)
{
    lanes->x[lane] = point.at[0];
    lanes->y[lane] = point.at[1];
    lanes->z[lane] = point.at[2];
}

static triple end_of(const study *job, int lane)
{
    const cg_region *region = job->goal->region;
    const cg_lanes *lanes = &job->tracer->lanes;
    cg_vector flat = cg_trace_point(job->tracer, lane);
    double depth = cg_depth_of(job->tracer->flame, lanes->x[lane], lanes->y[lane], lanes->z[lane]);
    return (triple){{(flat.x - region->middle.x) / region->half.y,
                     (flat.y - region->middle.y) / region->half.y,
                     (depth - region->depth) / region->half.y}};
}

static bool shows(const cg_region *region, triple end)
{
    return fabs(end.at[0]) * region->half.y < region->half.x && fabs(end.at[1]) < 1 &&
           (region->half_depth == 0 || fabs(end.at[2]) * region->half.y < region->half_depth);
}

static int record_stations(study *job)
{
    const cg_path *path = job->path;
    cg_trace_begin(job->tracer, path, CG_LANES, &job->random);
    for (int ahead = path->depth, range = path->range_count; ahead >= 0; ahead--) {
        job->stations[ahead] = job->tracer->lanes;
        job->ranges[ahead] = range;
        if (ahead > 0) {
            range -= cg_path_map(job->tracer, path, ahead - 1)->random_count;
            cg_trace_roll(job->tracer, path, ahead - 1, range, CG_LANES);
            cg_trace_move(job->tracer, path, ahead - 1, CG_LANES);
        }
    }
    int hits = 0;
    for (int i = 0; i < CG_LANES; i++) {
        job->ends[i] = end_of(job, i);
        job->in_view[i] = shows(job->goal->region, job->ends[i]);
        job->probe = job->in_view[i] ? i : job->probe;
        hits += job->in_view[i];
    }
    return hits;
}

/* With each random number in the middle of its range; but lane k + 1 has range nudged[k] a 64th on.
 */
static void run_ahead(const study *job, int ahead, const int *nudged, int nudges)
{
    for (int step = ahead - 1; step >= 0; step--) {
        for (int range = job->ranges[step]; range < job->ranges[step + 1]; range++) {
            cg_interval own = job->path->ranges[range];
            double *chances = job->tracer->chances[range - job->ranges[step]];
            for (int i = 0; i < CG_LANES; i++) {
                bool is_nudged = i > 0 && i <= nudges && nudged[i - 1] == range;
                chances[i] = own.low + own.width * (is_nudged ? 33.0 / 64 : 0.5);
            }
        }
        cg_trace_move(job->tracer, job->path, step, CG_LANES);
    }
}

/* Gives the longest side of the box round a station's points that end in view. */
static double box_at(const study *job, int ahead, triple *middle)
{
    double longest = 0;
    for (int axis = 0; axis < AXES; axis++) {
        double low = INFINITY;
        double high = -INFINITY;
        for (int i = 0; i < CG_LANES; i++) {
            double value =
                lane_of(&job->stations[ahead], job->in_view[i] ? i : job->probe).at[axis];
            low = fmin(low, value);
            high = fmax(high, value);
        }
        middle->at[axis] = (float)((low + high) / 2);
        longest = fmax(longest, high - low);
    }
    return longest;
}

static void find_smears(const study *job, int ahead, model *out)
{
    int count = 0;
    for (int range = 0; range < job->ranges[ahead] && count < CG_MOST_SMEARS; range++) {
        if (job->path->ranges[range].width > 0) {
            out->smeared[count++] = range;
        }
    }
    if (count == 0) {
        return;
    }
    for (int i = 0; i < CG_LANES; i++) {
        set_lane(&job->tracer->lanes, i, lane_of(&job->stations[ahead], job->probe));
    }
    run_ahead(job, ahead, out->smeared, count);
    triple base = end_of(job, 0);
    for (int k = 0; k < count; k++) {
        triple moved = end_of(job, k + 1);
        cg_smear smear = {cg_tame(64 * (moved.at[0] - base.at[0])),
                          cg_tame(64 * (moved.at[1] - base.at[1])),
                          cg_tame(64 * (moved.at[2] - base.at[2]))};
        out->made.smears[k] = smear;
        out->blur = hypot(out->blur, hypot((double)smear.x, (double)smear.y) / sqrt(12));
    }
    out->made.piece.smear_count = (uint32_t)count;
}

/* Node 0 is the middle, 1 to 6 are at +1 and -1 along each axis, and each later four are the
 * corners of a pair of axes. */
static triple node_at(int index)
{
    static const int pairs[][2] = {{0, 1}, {0, 2}, {1, 2}};
    triple place = {{0}};
    if (index > 2 * AXES) {
        int corner = index - 1 - 2 * AXES;
        place.at[pairs[corner / 4][0]] = corner & 1 ? -1 : 1;
        place.at[pairs[corner / 4][1]] = corner & 2 ? -1 : 1;
    } else if (index > 0) {
        place.at[(index - 1) / 2] = index % 2 ? 1 : -1;
    }
    return place;
}

/* By central differences. */
static void fit_quadratic(cg_flame_piece *piece, const triple *ends)
{
    for (int out = 0; out < AXES; out++) {
        piece->in_3d.quadratic[0][out] = cg_tame(ends[0].at[out]);
        for (int k = 0; k < AXES; k++) {
            double plus = ends[1 + 2 * k].at[out];
            double minus = ends[2 + 2 * k].at[out];
            const triple *corners = &ends[1 + 2 * AXES + 4 * k];
            piece->in_3d.quadratic[1 + k][out] = cg_tame((plus - minus) / 2);
            piece->in_3d.quadratic[4 + k][out] = cg_tame((plus + minus) / 2 - ends[0].at[out]);
            piece->in_3d.quadratic[7 + k][out] = cg_tame((corners[0].at[out] - corners[1].at[out] -
                                                          corners[2].at[out] + corners[3].at[out]) /
                                                         4);
        }
    }
}

/* In floats, as the engines have it. Far away for a point outside the box. */
static triple modelled(const cg_flame_piece *piece, triple point)
{
    vec3 place =
        cg_flame_piece_place_3d(piece, (float)point.at[0], (float)point.at[1], (float)point.at[2]);
    triple end = {{1e30, 0, 0}};
    for (int axis = 0; axis < AXES && cg_flame_is_in_box_3d(place); axis++) {
        end.at[axis] = cg_flame_quadratic(piece, axis, place);
    }
    return end;
}

/* Neither matters if both are out of view, nor does a depth that nothing limits. */
static double worse(const study *job, double error, triple truth, triple guess)
{
    const cg_region *region = job->goal->region;
    double miss = hypot(truth.at[0] - guess.at[0], truth.at[1] - guess.at[1]) +
                  (region->half_depth > 0 ? fabs(truth.at[2] - guess.at[2]) : 0);
    miss = shows(region, truth) || shows(region, guess) ? miss : 0;
    return miss <= error ? error : isnan(miss) ? INFINITY : miss;
}

/* The lanes that are not nodes check the fit at random places, and the traced ones the whole model.
 */
static double fit(study *job, int ahead, triple middle, double half, model *out)
{
    cg_flame_piece *piece = &out->made.piece;
    piece->middle[0] = (float)middle.at[0];
    piece->middle[1] = (float)middle.at[1];
    piece->in_3d.middle_z = (float)middle.at[2];
    piece->scale[0] = piece->scale[1] = piece->in_3d.scale_z = cg_tame(1 / half);
    triple starts[CG_LANES];
    triple ends[CG_LANES];
    for (int i = 0; i < CG_LANES; i++) {
        for (int axis = 0; axis < AXES; axis++) {
            double place =
                i < NODES ? node_at(i).at[axis] : 1.8 * cg_random_unit(&job->random) - 0.9;
            starts[i].at[axis] = middle.at[axis] + place / piece->scale[0];
        }
        set_lane(&job->tracer->lanes, i, starts[i]);
    }
    run_ahead(job, ahead, NULL, 0);
    for (int i = 0; i < CG_LANES; i++) {
        ends[i] = end_of(job, i);
    }
    fit_quadratic(piece, ends);
    double error = 0;
    for (int i = NODES; i < CG_LANES; i++) {
        error = worse(job, error, ends[i], modelled(piece, starts[i]));
    }
    for (int i = 0; i < CG_LANES; i++) {
        triple guess = modelled(piece, lane_of(&job->stations[ahead], i));
        for (uint32_t k = 0; k < piece->smear_count; k++) {
            double share = cg_share_of_range(job->tracer->seeds[i], out->smeared[k]) - 0.5;
            guess.at[0] += share * out->made.smears[k].x;
            guess.at[1] += share * out->made.smears[k].y;
            guess.at[2] += share * out->made.smears[k].z;
        }
        error = worse(job, error, job->ends[i], guess);
    }
    return error;
}

cg_affine cg_distortion_3d(const cg_flame_piece *piece, double pixels)
{
    double xx = 1e-300;
    double xy = 0;
    double yy = 0;
    for (int k = 1; k <= AXES; k++) {
        double x = pixels * piece->scale[0] * piece->in_3d.quadratic[k][0];
        double y = pixels * piece->scale[0] * piece->in_3d.quadratic[k][1];
        xx += x * x;
        xy += x * y;
        yy += y * y;
    }
    return (cg_affine){.a = sqrt(xx), .c = xy / sqrt(xx), .d = sqrt(fmax(yy - xy * xy / xx, 0))};
}

/* From the innermost on, until floats would no longer do. Gives the least error, in tolerances. */
static double search_stations(study *job, cg_collapsed *best)
{
    double pixels = job->goal->pixels.y / 2;
    double sharp = fmax(TOLERANCE_PIXELS / pixels, 2 * TOLERANCE_OF_HEIGHT);
    double least = INFINITY;
    double worth_a_fit = INFINITY;
    bool floats_do = true;
    for (int ahead = job->path->depth; ahead >= 0 && least > 1 && floats_do; ahead--) {
        triple middle;
        double size = box_at(job, ahead, &middle);
        bool has_new_blur =
            ahead < job->path->depth && cg_path_map(job->tracer, job->path, ahead)->blurs;
        if (size >= worth_a_fit && !has_new_blur && ahead > 0) {
            continue;
        }
        worth_a_fit = WORTH_ANOTHER_FIT * size;
        double rounding =
            FLOAT_ERROR * (fabs(middle.at[0]) + fabs(middle.at[1]) + fabs(middle.at[2]));
        double growth = job->goal->is_tight ? TIGHT_GROWTH : BOX_GROWTH;
        model tried = {.made = {.outer_steps = ahead, .outer_ranges = job->ranges[ahead]}};
        find_smears(job, ahead, &tried);
        double error = fit(job, ahead, middle, growth * size / 2 + 4 * rounding + 1e-15, &tried);
        error /= sharp + TOLERANCE_OF_BLUR * tried.blur;
        tried.made.distortion =
            tried.blur < FOG_SMEAR ? cg_distortion_3d(&tried.made.piece, pixels) : (cg_affine){0};
        *best = error < least ? tried.made : *best;
        least = fmin(least, error);
        floats_do = has_new_blur || size * sharp > rounding / 4 || size == 0;
    }
    return least / (job->goal->is_last_try ? LAST_TRY_SLACK : 1);
}

cg_collapsed *cg_collapse_3d(cg_tracer *tracer, const cg_path *path, const cg_collapse_goal *goal)
{
    void *memory = NULL;
    size_t count = (size_t)path->depth + 1;
    study job = {.tracer = tracer,
                 .path = path,
                 .goal = goal,
                 .stations =
                     cg_alloc_aligned(count * sizeof(cg_lanes), _Alignof(cg_lanes), &memory),
                 .ranges = cg_alloc(count, sizeof(int)),
                 .random = ~path->key};
    cg_collapsed best = {0};
    bool fits = record_stations(&job) > 0 && search_stations(&job, &best) <= 1;
    cg_vector seen[CG_LANES];
    for (int i = 0; i < CG_LANES; i++) {
        seen[best.hits] = (cg_vector){job.ends[i].at[0] * goal->pixels.y / 2,
                                      job.ends[i].at[1] * goal->pixels.y / 2};
        best.hits += job.in_view[i];
    }
    best.outline = cg_outline_fit(seen, best.hits, &(cg_region){.half = {1, 1}});
    free(memory);
    free(job.ranges);
    return fits ? cg_copy(&best, 1, sizeof best) : NULL;
}
