/* Plans a view of an affine system: finds its cover, and packs that for the walkers. */
#include "base/memory.h"
#include "base/random.h"
#include "kinds/affine/methods.h"
#include "kinds/affine/zoom/descent.h"
#include "kinds/affine/zoom/refine.h"
#include "plan/choice.h"

#include <string.h>

enum {
    ATTEMPTS = 3,
    POINTS_PER_WORK = 768, /* two cores plot a third as many points while one piece is planned */
    DRAW_QUANTUM = 1 << 21
};

void cg_affine_destroy_cache(void *cache)
{
    cg_descent_destroy(cache);
}

void cg_affine_destroy_detail(void *detail)
{
    cg_cover_free(detail);
    free(detail);
}

/* Takes every point out of view. */
static const cg_transform nowhere = {.e = -1, .f = -1};

/* Kept well inside the range of floats, where every device computes alike: GPUs flush denormals to
 * zero, and may not honour infinities. */
static float tame(double value)
{
    return (float)copysign(fmin(fmax(fabs(value), 1e-20), 1e20), value);
}

/* From a map into the view's frame (in view heights, y up) to one into pixels and colour indices.
 */
static cg_transform to_pixels(const cg_plan *plan, const cg_piece *piece)
{
    const cg_affine *m = &piece->map;
    double height = plan->height;
    return (cg_transform){tame(m->a * height),
                          tame(m->b * height),
                          tame(-m->c * height),
                          tame(-m->d * height),
                          tame(m->e * height + plan->width / 2.0),
                          tame(-m->f * height + height / 2),
                          tame(piece->color_scale * 255.9),
                          tame(piece->color_offset * 255.9)};
}

/* Walkers are in each state for its stationary share of the time, whatever the view wants. So a
 * state whose pieces hold less than that share is made up with a piece that plots nowhere. */
static void pack(cg_plan *plan, const cg_chain *chain, const cg_cover *cover)
{
    uint32_t rows = chain->choice.rows;
    size_t *counts = cg_alloc(rows, sizeof *counts);
    double *loads = cg_alloc(rows, sizeof *loads);
    size_t longest = 0;
    double heaviest = cg_cover_state_loads(cover, loads);
    for (size_t i = 0; i < cover->count; i++) {
        uint32_t state = cover->pieces[i].state;
        longest = ++counts[state] > longest ? counts[state] : longest;
    }
    uint32_t bits = cg_choice_bits(longest + (rows > 1));
    double *odds = cg_alloc((size_t)rows << bits, sizeof *odds);
    plan->pieces = cg_alloc((size_t)rows << bits, sizeof *plan->pieces);
    for (size_t i = 0; i < (size_t)rows << bits; i++) {
        plan->pieces[i] = nowhere;
    }
    memset(counts, 0, rows * sizeof *counts);
    for (size_t i = 0; i < cover->count; i++) {
        const cg_piece *piece = &cover->pieces[i];
        size_t slot = ((size_t)piece->state << bits) + counts[piece->state]++;
        odds[slot] = piece->weight / chain->stationary[piece->state];
        plan->pieces[slot] = to_pixels(plan, piece);
    }
    for (uint32_t state = 0; state < rows; state++) {
        if (heaviest - loads[state] > 1e-9 * heaviest) {
            odds[((size_t)state << bits) + counts[state]] = heaviest - loads[state];
        }
    }
    plan->choice = cg_choice_create(odds, rows, bits);
    plan->piece_count = (uint32_t)cover->count;
    plan->log2_mass = cover->log2_mass + log2(heaviest);
    free(odds);
    free(counts);
    free(loads);
}

static void run_trial(cg_plan *plan, const cg_affine_system *system)
{
    plan->samples = cg_resize(NULL, CG_CLOUD_SIZE, sizeof *plan->samples);
    plan->sample_total = CG_CLOUD_SIZE;
    for (uint32_t i = 0; i < CG_CLOUD_SIZE && plan->piece_count > 0; i++) {
        cg_point point = cg_orbit_point_rounded(system->cloud[i]);
        uint32_t quantile = (2 * i + 1) << (31 - CG_CLOUD_BITS);
        const cg_transform *piece = cg_piece_for(plan, point.state, quantile);
        cg_point pixel = cg_transform_apply(piece, point);
        plan->samples[plan->sample_count] =
            (cg_sample){pixel.x, pixel.y, pixel.color_index, (uint32_t)(piece - plan->pieces), 0};
        plan->sample_count += cg_plan_shows(plan, pixel);
    }
    plan->seen = plan->sample_count > 0;
}

/* The plain game is one piece for every state: the whole attractor. */
static cg_plan *plan_plain(const cg_affine_system *system, const cg_plan_request *request)
{
    cg_real origin[2];
    cg_real_from_double(&origin[0], system->origin.x, 17);
    cg_real_from_double(&origin[1], system->origin.y, 17);
    double scale = system->unit / cg_real_to_double(&request->view.span);
    cg_affine turn = cg_view_turn(&request->view);
    cg_piece whole = {.map = {scale * turn.a, scale * turn.b, scale * turn.c, scale * turn.d, 0, 0},
                      .color_scale = 1};
    cg_view_offset_of(&request->view, &origin[0], &origin[1], &whole.map.e, &whole.map.f);

    cg_choice only_first = cg_choice_create((const double[]){1, 0}, 1, 1);
    cg_plan *plan = cg_plan_create(system->base.kind, request);
    plan->choice = only_first;
    plan->pieces = cg_alloc(2, sizeof *plan->pieces);
    /* Beyond this, a hit would only be two roundings that cancel. */
    bool in_range = fmax(scale, fabs(whole.map.e) + fabs(whole.map.f)) < 1e9;
    plan->pieces[0] = plan->pieces[1] = in_range ? to_pixels(plan, &whole) : nowhere;
    plan->piece_count = 1;
    cg_cover cover = {.system = system, .color_window = scale};
    for (whole.state = 0; in_range && whole.state < system->chain.choice.rows; whole.state++) {
        whole.weight = system->chain.stationary[whole.state];
        if (whole.weight > 0) {
            whole.inside = true;
            cg_cover_add(&cover, whole);
        }
    }
    plan->detail = cg_copy(&cover, 1, sizeof cover);
    run_trial(plan, system);
    return plan;
}

/* Long enough that planning takes the lesser part of the time, and no longer. */
static uint64_t points_per_draw(const cg_cover *cover)
{
    uint64_t work = cover->work + (cover->work_above < 50000 ? cover->work_above : 50000) +
                    cover->work_above / 8;
    return (work * POINTS_PER_WORK / DRAW_QUANTUM + 1) * DRAW_QUANTUM;
}

/* The stages lie on the world's grid, so a turned view is reached through its upright box. */
static bool reach(cg_descent *descent, const cg_plan_request *request, uint64_t seed,
                  cg_cover *cover)
{
    cg_vector half = cover->half;
    cover->half = cg_view_upright_half(&request->view, half);
    bool reached = cg_descent_reach(descent, &request->view, seed, request->draw, cover);
    cover->half = half;
    if (reached && request->view.sight.roll != 0) {
        cg_affine turn = cg_view_turn(&request->view);
        size_t count = cover->count;
        cover->count = 0;
        for (size_t i = 0; i < count; i++) {
            cg_piece piece = cover->pieces[i];
            piece.map = cg_affine_compose(&turn, &piece.map);
            piece.inside = false;
            cg_cover_add(cover, piece);
        }
    }
    return reached;
}

/* NULL if it gave up or was cancelled. */
static cg_plan *plan_cover(cg_planner *planner, const cg_plan_request *request, uint64_t attempt,
                           const atomic_bool *cancel)
{
    const cg_affine_system *system = cg_affine_system_of(planner->system);
    uint64_t seed = cg_random_stream(request->seed, attempt);
    cg_cover cover = {.system = system,
                      .half = {0.5 * request->width / request->height, 0.5},
                      .cancel = cancel,
                      .random = cg_random_stream(seed, request->draw)};
    cg_plan *plan = NULL;
    if (!planner->cache) {
        planner->cache = cg_descent_create(system);
    }
    if (reach(planner->cache, request, seed, &cover) && cg_cover_refine(&cover, request->height)) {
        plan = cg_plan_create(system->base.kind, request);
        pack(plan, &system->chain, &cover);
        run_trial(plan, system);
        plan->accuracy = cover.thinned ? CG_PLAN_THINNED : CG_PLAN_EXACT;
        plan->accuracy = system->bounded ? plan->accuracy : CG_PLAN_UNBOUNDED;
        plan->draw_points = cover.thinned ? points_per_draw(&cover) : 0;
        plan->detail = cg_copy(&cover, 1, sizeof cover);
    } else {
        cg_cover_free(&cover);
    }
    return plan;
}

cg_plan *cg_affine_plan_tile(const cg_system *base, const cg_plan *whole, const cg_pixel_box *box,
                             uint64_t seed, uint32_t draw)
{
    const cg_affine_system *system = cg_affine_system_of(base);
    const cg_cover *pieces = whole->detail;
    double zoom = (double)whole->height / box->height;
    cg_affine closer = {.a = zoom,
                        .d = zoom,
                        .e = ((whole->width - box->width) / 2.0 - box->x) / box->height,
                        .f = (box->y - (whole->height - box->height) / 2.0) / box->height};
    cg_cover cover = {.system = system,
                      .half = {0.5 * box->width / box->height, 0.5},
                      .color_window = pieces->color_window * zoom,
                      .random = cg_random_stream(seed, draw),
                      .log2_mass = pieces->log2_mass};
    for (size_t i = 0; i < pieces->count; i++) {
        cg_piece piece = pieces->pieces[i];
        piece.map = cg_affine_compose(&closer, &piece.map);
        piece.inside = false;
        piece.size_at_shrink = 0;
        cg_cover_add(&cover, piece);
    }
    /* Even if it gives up, the pieces are still a cover. */
    cg_cover_refine(&cover, box->height);
    cg_plan *plan = cg_plan_create(
        base->kind, &(cg_plan_request){.width = box->width, .height = box->height, .seed = seed});
    pack(plan, &system->chain, &cover);
    cg_cover_free(&cover);
    return plan;
}

/* Where the plain game sees enough, and floats hold, it is better than an inexact cover. */
static cg_plan *plan_plain_if_ample(const cg_affine_system *system, const cg_plan_request *request)
{
    if (!(cg_real_to_double(&request->view.span) > system->unit / 16)) {
        return NULL;
    }
    cg_plan *plan = plan_plain(system, request);
    if (plan->sample_count < plan->sample_total * 0.55) {
        cg_plan_destroy(plan);
        return NULL;
    }
    return plan;
}

static bool died_out(const cg_plan *plan)
{
    return plan && plan->piece_count == 0 && plan->draw_points > 0;
}

cg_plan *cg_affine_plan(cg_planner *planner, const cg_plan_request *request,
                        const atomic_bool *cancel)
{
    const cg_affine_system *system = cg_affine_system_of(planner->system);
    if (request->sampling == CG_SAMPLING_PLAIN) {
        return plan_plain(system, request);
    }
    cg_plan *plan = system->bounded ? NULL : plan_plain_if_ample(system, request);
    /* Thinning may have dropped the only pieces that reach the view. */
    for (uint64_t attempt = 0; attempt < ATTEMPTS && (attempt ? died_out(plan) : !plan);
         attempt++) {
        cg_plan_destroy(plan);
        plan = plan_cover(planner, request, attempt, cancel);
    }
    if (cancel && atomic_load(cancel)) {
        cg_plan_destroy(plan);
        return NULL;
    }
    if (!plan) {
        plan = plan_plain(system, request);
        plan->accuracy = CG_PLAN_PLAIN;
    }
    return plan;
}
