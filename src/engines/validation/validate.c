#include "engines/validation/validate.h"

#include "base/memory.h"
#include "base/order.h"
#include "engines/gpu/gpu_engine.h"
#include "engines/validation/stress.h"
#include "engines/validation/variation_game.h"
#include "geometry/view3d.h"

#include <math.h>

enum {
    DIVE_STEP = 3,       /* decades; a sample's place is known to about five */
    FEWEST_SAMPLES = 16, /* in a view that is worth comparing */
    DRAWS = 2,
    COARSE_SIDE = 7 /* cells of the grid on which a statistical engine is compared */
};

static const double depth_tolerance = 0.002; /* in view heights */

struct cg_trial {
    const cg_walk *walk;
    cg_plan *plans[DRAWS]; /* the second only if the pieces are ever drawn afresh */
    uint64_t points;
    cg_stress_game stress; /* if the walk is made up; or {0} */
    bool is_variation_game;
    cg_engine *reference;
    cg_histogram expected;
};

typedef void runner(cg_engine *engine, uint64_t points);

/* Runs that start and end in the middle of a round of the walkers, and on its edge. */
static void run_unevenly(cg_engine *engine, uint64_t points)
{
    static const uint64_t runs[] = {1, 62, CG_WALKERS - 63, CG_WALKERS + 1, 4099};
    for (size_t i = 0; i < CG_COUNT(runs) && runs[i] < points; i++) {
        cg_engine_run(engine, runs[i]);
        points -= runs[i];
    }
    cg_engine_run(engine, points);
}

/* Otherwise one walker would hardly ever meet several overflows in a round. */
static bool starts_full(const cg_trial *trial, const cg_engine *engine)
{
    return trial->stress.points > 0 && cg_engine_can_fold(engine);
}

static bool draw(const cg_trial *trial, cg_engine *engine, runner *run, cg_histogram *histogram,
                 cg_error *error)
{
    const cg_plan *plan = trial->plans[0];
    if (!cg_engine_start(engine, trial->walk, plan, error) ||
        !cg_histogram_init(histogram, engine, plan->width, plan->height, error)) {
        return false;
    }
    if (starts_full(trial, engine)) {
        cg_gpu_engine_fill_cells(engine);
    }
    cg_engine_skip(engine, trial->stress.first_point);
    uint64_t redrawn = trial->plans[1] ? trial->points / 2 : 0;
    run(engine, trial->points - redrawn);
    if (redrawn) {
        cg_engine_redraw(engine, trial->plans[1]);
        run(engine, redrawn);
    }
    cg_engine_read(engine, histogram);
    if (!cg_engine_check(engine, error)) {
        cg_histogram_free(histogram);
        return false;
    }
    return true;
}

/* Takes over the trial. */
static cg_trial *with_reference_picture(cg_trial *trial, cg_error *error)
{
    trial->reference = cg_reference_engine_create();
    if (!draw(trial, trial->reference, cg_engine_run, &trial->expected, error)) {
        cg_trial_destroy(trial);
        return NULL;
    }
    return trial;
}

cg_trial *cg_trial_create_stress(cg_walk_shape shape, bool brief, cg_error *error)
{
    cg_trial *trial = cg_alloc(1, sizeof *trial);
    trial->stress = cg_stress_game_create(shape, brief);
    trial->walk = &trial->stress.walk;
    trial->plans[0] = trial->stress.plan;
    trial->stress.plan = NULL;
    trial->points = trial->stress.points;
    return with_reference_picture(trial, error);
}

cg_trial *cg_trial_create_variation(int variation, bool alone, cg_error *error)
{
    cg_trial *trial = cg_alloc(1, sizeof *trial);
    trial->plans[0] = cg_variation_game_create(variation, alone);
    trial->is_variation_game = true;
    trial->points = CG_WALKERS;
    return with_reference_picture(trial, error);
}

cg_trial *cg_trial_create(const cg_system *system, const cg_plan_request *request, uint64_t points,
                          cg_error *error)
{
    cg_trial *trial = cg_alloc(1, sizeof *trial);
    trial->walk = system->walk;
    trial->points = points;

    cg_planner *planner = cg_planner_create(system);
    trial->plans[0] = cg_planner_plan(planner, request, NULL);
    if (trial->plans[0]->draw_points) {
        cg_plan_request next = *request;
        next.draw++;
        trial->plans[1] = cg_planner_plan(planner, &next, NULL);
    }
    cg_planner_destroy(planner);
    return with_reference_picture(trial, error);
}

void cg_trial_destroy(cg_trial *trial)
{
    if (!trial) {
        return;
    }
    cg_histogram_free(&trial->expected);
    cg_engine_destroy(trial->reference);
    for (int i = 0; i < DRAWS; i++) {
        cg_plan_destroy(trial->plans[i]);
    }
    cg_stress_game_free(&trial->stress);
    free(trial);
}

uint64_t cg_trial_points(const cg_trial *trial)
{
    return trial->points;
}

uint64_t cg_trial_points_in_view(const cg_trial *trial)
{
    return cg_histogram_total(&trial->expected);
}

static size_t pixel_count(const cg_trial *trial)
{
    return (size_t)trial->plans[0]->width * (size_t)trial->plans[0]->height;
}

/* Doubles the totals that the engine's float texture has wrong, so that they count as wrong. */
static void mark_where_texture_differs(cg_engine *engine, cg_histogram *totals)
{
    size_t pixels = (size_t)totals->width * (size_t)totals->height;
    float *density = cg_alloc(pixels, 2 * sizeof *density);
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RG32F, totals->width, totals->height, 0, GL_RG, GL_FLOAT,
                 density);
    cg_engine_fold(engine, texture);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RG, GL_FLOAT, density);
    glDeleteTextures(1, &texture);
    for (size_t i = 0; i < 2 * pixels; i++) {
        uint64_t *total = &(i % 2 ? totals->color_sums : totals->hits)[i / 2];
        if (!(fabs(density[i] - (double)*total) <= 1e-6 * (double)*total)) {
            *total *= 2;
        }
    }
    free(density);
}

static uint64_t gap(uint64_t a, uint64_t b)
{
    return a > b ? a - b : b - a;
}

static bool is_solid(const cg_trial *trial)
{
    const cg_plan *plan = trial->plans[0];
    return plan->kind == &cg_flame_kind && ((const cg_flame_view *)plan->detail)->lens.is_solid;
}

/* The cell of a grid, `side` by `side`, in which a pixel lies. */
static size_t cell_of(const cg_histogram *picture, size_t pixel, int side)
{
    return pixel / picture->width * side / picture->height * side +
           pixel % picture->width * side / picture->width;
}

/* Which is the greater, as 1 or -1; or 0 within the tolerance. */
static int lead_of(uint64_t a, uint64_t b, double tolerance)
{
    return (double)gap(a, b) <= tolerance ? 0 : a > b ? 1 : -1;
}

/* A solid's sums do not add up, and two runs need not find the same nearest point. But in each part
 * of the picture, each should be the nearer as often as the other; and so for the colour index. */
static cg_engine_difference compare_surfaces(const cg_trial *trial, const cg_histogram *actual)
{
    const double tolerance = depth_tolerance / (2 * CG_DEPTH_REACH) * (1 << CG_NEARNESS_BITS);
    int leads[2][COARSE_SIDE * COARSE_SIDE] = {0};
    cg_engine_difference difference = {.is_statistical = true};
    double shared = 1;
    for (size_t i = 0; i < pixel_count(trial); i++) {
        const uint64_t *ours = &actual->color_sums[3 * i];
        const uint64_t *theirs = &trial->expected.color_sums[3 * i];
        if (actual->hits[i] > 0 && trial->expected.hits[i] > 0) {
            shared++;
            leads[0][cell_of(actual, i, COARSE_SIDE)] += lead_of(ours[0], theirs[0], tolerance);
            leads[1][cell_of(actual, i, COARSE_SIDE)] += lead_of(ours[2], theirs[2], 1);
            difference.wrong_color_sums += ours[2] == theirs[2] && ours[1] != theirs[1];
        }
    }
    for (size_t kind = 0; kind < CG_COUNT(leads); kind++) {
        double distance = 0;
        for (size_t cell = 0; cell < CG_COUNT(leads[kind]); cell++) {
            distance += abs(leads[kind][cell]) / (2 * shared);
        }
        difference.distance = fmax(difference.distance, distance);
    }
    difference.allowed = 0.005 + COARSE_SIDE / sqrt(shared); /* chance gives 0.4 of that */
    return difference;
}

static cg_engine_difference compare_statistically(const cg_trial *trial, const cg_histogram *actual)
{
    const cg_histogram *expected = &trial->expected;
    int side = trial->is_variation_game ? expected->width : COARSE_SIDE;
    double(*gaps)[4] = cg_alloc((size_t)side * side, sizeof *gaps);
    for (size_t i = 0; i < pixel_count(trial); i++) {
        double *cell = gaps[cell_of(actual, i, side)];
        cell[0] += (double)actual->hits[i] - (double)expected->hits[i];
        for (size_t sum = 3 * i; !is_solid(trial) && sum < 3 * i + 3; sum++) {
            cell[1 + sum % 3] +=
                ((double)actual->color_sums[sum] - (double)expected->color_sums[sum]) / UINT8_MAX;
        }
    }
    double hits = fmax((double)cg_histogram_total(expected), 1);
    /* Two independent runs are at most 0.56 sqrt(cells / hits) apart on average. A blank picture is
     * 0.5 off, and must fail. */
    cg_engine_difference difference = {
        .is_statistical = true,
        .allowed = 0.005 + (trial->is_variation_game ? 0 : fmin(1.5 * side / sqrt(hits), 0.3))};
    for (int channel = 0; channel < 4; channel++) {
        double distance = 0;
        for (int cell = 0; cell < side * side; cell++) {
            distance += fabs(gaps[cell][channel]) / 2 / hits;
        }
        difference.distance = fmax(difference.distance, distance);
    }
    free(gaps);
    if (is_solid(trial)) {
        cg_engine_difference surfaces = compare_surfaces(trial, actual);
        bool is_worse =
            !cg_engine_difference_passes(&surfaces) ||
            surfaces.distance / surfaces.allowed > difference.distance / difference.allowed;
        return is_worse ? surfaces : difference;
    }
    return difference;
}

static cg_engine_difference compare_exactly(const cg_trial *trial, const cg_histogram *actual)
{
    const cg_histogram *expected = &trial->expected;
    cg_engine_difference difference = {0};
    for (size_t i = 0; i < pixel_count(trial); i++) {
        uint64_t miscolored = 0;
        for (size_t sum = i * actual->sums; sum < (i + 1) * actual->sums; sum++) {
            miscolored += gap(actual->color_sums[sum], expected->color_sums[sum]);
        }
        difference.wrong_hits += actual->hits[i] != expected->hits[i];
        difference.misplaced += gap(actual->hits[i], expected->hits[i]);
        difference.miscolored += miscolored;
        difference.wrong_color_sums += miscolored != 0;
    }
    return difference;
}

bool cg_engine_difference_passes(const cg_engine_difference *difference)
{
    return difference->wrong_hits == 0 && difference->wrong_color_sums == 0 &&
           difference->distance <= difference->allowed;
}

bool cg_trial_compare_engine(const cg_trial *trial, cg_engine *engine,
                             cg_engine_difference *difference, cg_error *error)
{
    cg_histogram actual;
    if (!draw(trial, engine, run_unevenly, &actual, error)) {
        return false;
    }
    if (starts_full(trial, engine)) {
        mark_where_texture_differs(engine, &actual);
        for (size_t i = 0; i < pixel_count(trial); i++) {
            actual.hits[i] -= CG_FULL_CELL_HITS;
            actual.color_sums[i] -= CG_FULL_CELL_COLOR_SUM;
        }
    }
    *difference = cg_engine_is_statistical(engine) ? compare_statistically(trial, &actual)
                                                   : compare_exactly(trial, &actual);
    cg_histogram_free(&actual);
    return true;
}

static int largest_difference(const uint8_t *a, const uint8_t *b, size_t count, int so_far)
{
    for (size_t i = 0; i < count; i++) {
        int difference = abs(a[i] - b[i]);
        so_far = difference > so_far ? difference : so_far;
    }
    return so_far;
}

bool cg_trial_compare_tone(const cg_trial *trial, cg_engine *engine, cg_display *display,
                           const cg_look *look, cg_tone_mapper *twin, int *levels, cg_error *error)
{
    static const cg_coloring colorings[] = {CG_COLOR_BY_DENSITY, CG_COLOR_BY_MAP};
    bool is_flame = look->coloring == CG_COLOR_SUMMED;
    const cg_plan *plan = trial->plans[0];
    engine = engine ? engine : trial->reference;
    if (!cg_display_update(display, engine, plan->width, plan->height, error)) {
        return false;
    }
    size_t pixels = pixel_count(trial);
    float *density = calloc(pixels, cg_engine_channels(engine) * sizeof *density);
    uint8_t *from_shader = calloc(pixels, 3);
    uint8_t *from_twin = calloc(pixels, 3);
    bool allocated = density && from_shader && from_twin;
    if (allocated) {
        cg_engine_read_density(engine, density);
        cg_tone tone = {*look, cg_meter(plan), trial->points, .threads = 1};
        *levels = 0;
        for (size_t i = 0; i < CG_COUNT(colorings); i++) {
            tone.look.coloring = is_flame ? CG_COLOR_SUMMED : colorings[i];
            tone.is_preview = i > 0;
            cg_display_read(display, &tone, from_shader);
            twin(&tone, density, plan->width, plan->height, from_twin);
            *levels = largest_difference(from_shader, from_twin, 3 * pixels, *levels);
        }
    }
    free(from_twin);
    free(from_shader);
    free(density);
    return allocated ||
           cg_fail(error, "not enough memory for a %dx%d picture", plan->width, plan->height);
}

int cg_validate_dive(const cg_system *system, cg_plan_request *request, int decades)
{
    cg_planner *planner = cg_planner_create(system);
    cg_plan_request next = *request;
    int reached = 0;
    for (int depth = 0; depth <= decades; depth += DIVE_STEP) {
        cg_plan *plan = cg_planner_plan(planner, &next, NULL);
        bool lit = plan->sample_count >= FEWEST_SAMPLES;
        cg_sample target = lit ? plan->samples[plan->sample_count / 2] : (cg_sample){0};
        cg_plan_destroy(plan);
        if (!lit) {
            break;
        }
        request->view = next.view;
        reached = depth;
        cg_view3d_pan(&next.view, (cg_vector3){(target.x - next.width / 2.0) / next.height,
                                               0.5 - (double)target.y / next.height, target.depth});
        if (!cg_view_zoom_down_to(&next.view, system->least_span, pow(10, DIVE_STEP), 0, 0)) {
            break;
        }
    }
    cg_planner_destroy(planner);
    return reached;
}
