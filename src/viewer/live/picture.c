#include "viewer/live/picture.h"

#include "base/memory.h"
#include "base/order.h"
#include "kinds/flame/flame.h"
#include "kinds/flame/view.h"
#include "render/export.h"
#include "tone/solid/need.h"
#include "tone/solid/recipe.h"
#include "viewer/live/adaptation.h"

#include <math.h>

/* Hits on a typical pixel. */
#define DENSE_HITS 2.0   /* enough to show it */
#define PAUSED_HITS 32.0 /* where a picture stops that is begun while paused */
#define CONVERGED_HITS 2000.0

#define FEWEST_SOLID_HITS 0.4 /* a solid's tone makes do with these */

/* While the camera turns, the sides of the plotted picture are shorter by up to so many times. */
#define MOST_SOLID_REDUCTION 4
#define MOST_GLOW_REDUCTION 3
#define DOUBTFUL_WEIGHT 16.0 /* of a later draw, beside the first */
#define MOST_POINTS 0x1p40
#define UNMETERED_POINTS 0x1p26 /* for a view in which the trial run saw nothing */
#define PLAN_WAIT_SECONDS 0.004
/* A picture is shown however sparse once it is this old; the longer wait applies while the last one
 * still covers the view, so that a slow engine does not swap a bright picture for a dim one. */
#define SHORT_WAIT_SECONDS 0.15
#define LONG_WAIT_SECONDS 1.0
#define TURN_END_SECONDS 0.1 /* of rest */
#define STAND_IN_COVER 0.75  /* of the view */
/* A stall, such as a shader compile, adds no more than this to a picture's age. */
#define LONGEST_ITERATION_SECONDS 0.05
/* A still picture changes ever more slowly, so it is shown again when this much older. */
#define REFRESH_SHARE_OF_AGE 0.25
#define LONGEST_REFRESH_SECONDS 0.5

/* The picture in the engine. */
typedef struct {
    bool started, published;
    cg_plan_request request; /* with the draw that is being plotted */
    cg_metering metering;
    double log2_unit;
    cg_accuracy accuracy;
    bool seen;                /* by the trial run */
    bool is_hasty, persisted; /* its plan, and its planner */
    bool is_doubted;          /* it is hasty, and may well have missed most of the view */
    bool is_solid;
    double hits_per_point; /* as in tone/solid/need.h; only in 3D */
    uint64_t points, draw_points, draw_end;
    double point_cost;
    uint64_t dense_points, paused_points, final_points;
    double age, published_age;
} growing_picture;

/* The picture in the display. */
typedef struct {
    bool visible;
    bool live; /* it follows the camera and the look, until cg_picture_cut */
    bool changed;
    cg_plan_request request;
    bool seen, is_solid;
    cg_adaptation adaptation;
    cg_frame frame;
} shown_picture;

struct cg_picture {
    cg_picture_options options;
    const cg_system *system;
    cg_plan_thread *planning;
    cg_plan_request wanted, asked;
    bool asked_to_persist;
    bool waiting;  /* for the plan that was asked for */
    double waited; /* seconds since the engine last started, while the view has moved on */
    bool paused;
    int width, height;     /* of the goal, which `wanted` has unless the camera is turning */
    int reduction;         /* during a turn; or 0 */
    double rested;         /* seconds since the camera last turned */
    uint64_t slice_points; /* that the last iteration could plot */
    growing_picture growing;
    shown_picture shown;
    cg_landmarks landmarks; /* of the growing picture */
};

cg_picture *cg_picture_create(const cg_picture_options *options, cg_error *error)
{
    cg_plan_thread *planning = cg_plan_thread_create(options->wake, error);
    if (!planning) {
        return NULL;
    }
    cg_picture *picture = cg_alloc(1, sizeof *picture);
    picture->options = *options;
    picture->planning = planning;
    picture->wanted.sampling = options->sampling;
    picture->wanted.seed = options->seed;
    picture->wanted.favours_front = true;
    return picture;
}

void cg_picture_destroy(cg_picture *picture)
{
    if (picture) {
        cg_plan_thread_destroy(picture->planning);
        free(picture);
    }
}

cg_engine *cg_picture_engine(const cg_picture *picture)
{
    return picture->options.engine;
}

static void stop_waiting(cg_picture *picture)
{
    if (picture->waiting) {
        cg_plan_thread_drop(picture->planning);
        picture->waiting = false;
    }
}

void cg_picture_cut(cg_picture *picture)
{
    stop_waiting(picture);
    cg_plan_thread_search(picture->planning, NULL);
    picture->growing = (growing_picture){0};
    picture->shown.live = false;
}

void cg_picture_set_system(cg_picture *picture, const cg_system *system)
{
    cg_picture_cut(picture);
    cg_plan_thread_set_system(picture->planning, system);
    cg_engine_suit(picture->options.engine, system->kind);
    picture->system = system;
}

static bool same_size(const cg_plan_request *a, const cg_plan_request *b)
{
    return a->width == b->width && a->height == b->height;
}

static bool has_full_size(const cg_picture *picture, const cg_plan_request *request)
{
    return request->width == picture->width && request->height == picture->height;
}

static bool same_side(const cg_view *a, const cg_view *b)
{
    return a->sight.yaw == b->sight.yaw && a->sight.pitch == b->sight.pitch &&
           a->sight.roll == b->sight.roll;
}

static bool same_camera(const cg_plan_request *a, const cg_plan_request *b)
{
    return same_size(a, b) && cg_view_equal(&a->view, &b->view);
}

static bool is_outdated(const cg_picture *picture)
{
    return !picture->growing.started || !same_camera(&picture->growing.request, &picture->wanted);
}

static uint64_t stopping_point(const cg_picture *picture)
{
    return picture->paused ? picture->growing.paused_points : picture->growing.final_points;
}

static uint64_t plottable_points(const cg_picture *picture)
{
    uint64_t end = CG_MIN(stopping_point(picture), picture->growing.draw_end);
    return end - CG_MIN(end, picture->growing.points);
}

static void ask(cg_picture *picture, const cg_plan_request *request, bool persists)
{
    if (picture->waiting && picture->asked.draw == request->draw &&
        picture->asked_to_persist == persists && same_camera(&picture->asked, request)) {
        return;
    }
    /* A plan for a camera near the newest is still of use; any other is not. */
    if (picture->asked.draw > 0 || request->draw > 0 || picture->asked_to_persist) {
        stop_waiting(picture);
    }
    cg_plan_thread_ask(picture->planning, request, persists);
    picture->asked_to_persist = persists;
    picture->asked = *request;
    picture->waiting = true;
}

static void ask_for_next_plan(cg_picture *picture)
{
    const growing_picture *growing = &picture->growing;
    bool outdated = is_outdated(picture);
    uint64_t needed = stopping_point(picture);
    if (outdated) {
        needed = growing->published ? 0 : growing->dense_points;
    }
    if (growing->is_doubted && !outdated) {
        ask(picture, &picture->wanted, true);
    } else if (growing->started && growing->draw_end < needed) {
        cg_plan_request redraw = growing->request;
        redraw.draw++;
        ask(picture, &redraw, growing->persisted);
    } else if (outdated) {
        ask(picture, &picture->wanted, false);
    } else {
        stop_waiting(picture);
    }
}

static uint64_t points_for_hits(const cg_planned *planned, double hits)
{
    if (planned->plan->kind->points_for_hits) {
        return planned->plan->kind->points_for_hits(planned->plan, hits);
    }
    if (planned->plan->sample_count == 0) {
        return (uint64_t)UNMETERED_POINTS;
    }
    double log2_typical = (planned->metering.log2_low + planned->metering.log2_high) / 2;
    double points = fmin(hits * exp2(-log2_typical), MOST_POINTS);
    return (uint64_t)ceil(points / CG_WALKERS) * CG_WALKERS;
}

/* The look may run ahead of the plan, which decides what the totals mean. A flame's walkers play
 * every 3D scene. */
static bool plots_solid(const cg_planned *planned)
{
    return planned->request.view.sight.is_3d && planned->plan->kind == &cg_flame_kind &&
           ((const cg_flame_view *)planned->plan->detail)->lens.is_solid;
}

static uint64_t first_shown_points(const cg_picture *picture)
{
    const growing_picture *growing = &picture->growing;
    const shown_picture *shown = &picture->shown;
    uint64_t points = growing->dense_points;
    if (growing->is_solid && growing->hits_per_point > 0) {
        points = (uint64_t)fmin(FEWEST_SOLID_HITS / growing->hits_per_point + 1, (double)points);
    }
    /* After a turn, the picture of full size must not be the sparser one. */
    if (growing->hits_per_point > 0 && shown->live &&
        cg_view_equal(&shown->request.view, &growing->request.view)) {
        points = CG_MAX(points, CG_MIN(shown->frame.tone.points, growing->paused_points));
    }
    return points;
}

static bool restart(cg_picture *picture, const cg_planned *planned, cg_error *error)
{
    const cg_plan *plan = planned->plan;
    uint64_t final_points = picture->options.points;
    if (picture->system->is_finite) {
        final_points = picture->system->points;
    } else if (plan->piece_count == 0 && plan->draw_points == 0) {
        final_points = 0;
    } else if (final_points == 0) {
        /* Where a few pixels take nearly all the hits, the rest would stop with none. */
        uint64_t usual = cg_export_default_points(plan->width, plan->height);
        final_points = points_for_hits(planned, CONVERGED_HITS);
        final_points = final_points > usual ? final_points : usual;
    }
    picture->waited = 0;
    picture->growing = (growing_picture){
        .started = true,
        .request = planned->request,
        .metering = planned->metering,
        .log2_unit = cg_adaptation_unit(&planned->request, plan->log2_mass),
        .accuracy = plan->accuracy,
        .seen = plan->seen,
        .is_hasty = plan->is_hasty,
        .persisted = planned->persists,
        .is_doubted = plan->is_hasty && !plan->seen,
        .draw_points = plan->draw_points,
        .draw_end = plan->draw_points ? plan->draw_points : UINT64_MAX,
        .point_cost = plan->point_cost,
        .dense_points = CG_MIN(points_for_hits(planned, DENSE_HITS), final_points),
        .paused_points = CG_MIN(points_for_hits(planned, PAUSED_HITS), final_points),
        .final_points = final_points,
        .is_solid = plots_solid(planned),
    };
    picture->growing.hits_per_point =
        planned->request.view.sight.is_3d ? cg_surface_hits_per_point(plan) : 0;
    picture->growing.dense_points = first_shown_points(picture);
    cg_landmarks_take(&picture->landmarks, plan, &planned->request.view);
    /* The search goes by trial runs, which not every plan has. */
    cg_plan_thread_search(picture->planning,
                          plan->seen || plan->sample_total == 0 ? NULL : &planned->request);
    return cg_engine_start(cg_picture_engine(picture), picture->system->walk, plan, error);
}

static bool is_ready_for_plan(const cg_picture *picture)
{
    const growing_picture *growing = &picture->growing;
    if (picture->asked.draw > 0) {
        return growing->points == growing->draw_end;
    }
    return !growing->started || growing->published;
}

static bool take_plan(cg_picture *picture, cg_error *error)
{
    cg_planned planned;
    if (!picture->waiting || !is_ready_for_plan(picture) ||
        !cg_plan_thread_take(picture->planning, PLAN_WAIT_SECONDS, &planned)) {
        return true;
    }
    picture->waiting = !same_camera(&planned.request, &picture->asked) ||
                       planned.persists != picture->asked_to_persist;
    bool ok = true;
    if (planned.request.draw > 0) {
        cg_engine_redraw(cg_picture_engine(picture), planned.plan);
        picture->growing.request.draw = planned.request.draw;
        picture->growing.draw_end +=
            cg_plan_draw_length(planned.plan, picture->growing.draw_points);
        picture->growing.is_doubted =
            picture->growing.is_hasty && planned.plan->draw_weight > DOUBTFUL_WEIGHT;
    } else if (planned.persists && !planned.plan->seen) {
        picture->growing.is_hasty = picture->growing.is_doubted = false;
    } else {
        ok = restart(picture, &planned, error);
    }
    cg_plan_destroy(planned.plan);
    ask_for_next_plan(picture);
    return ok;
}

/* Each frame of a turn needs a new picture, with only one slice of points. It is plotted no larger
 * than those can fill, which spares most of the clearing, reading and toning. */
static void choose_size(cg_picture *picture, const cg_picture_goal *goal, double seconds)
{
    const growing_picture *growing = &picture->growing;
    bool turns = growing->hits_per_point > 0 && !same_side(&goal->view, &picture->wanted.view);
    picture->rested = turns ? 0 : picture->rested + seconds;
    if (picture->rested >= TURN_END_SECONDS || !growing->started) {
        picture->reduction = 0;
    } else if (turns && picture->reduction == 0) {
        double shrunk = (double)growing->request.height / goal->height;
        int cell = cg_solid_cell_for(growing->hits_per_point * shrunk * shrunk *
                                     (double)picture->slice_points);
        picture->reduction =
            CG_MIN(cell, growing->is_solid ? MOST_SOLID_REDUCTION : MOST_GLOW_REDUCTION);
    }
    int reduction = CG_MAX(picture->reduction, 1);
    picture->width = goal->width;
    picture->height = goal->height;
    picture->wanted.width = (goal->width + reduction - 1) / reduction;
    picture->wanted.height = (goal->height + reduction - 1) / reduction;
}

bool cg_picture_aim(cg_picture *picture, const cg_picture_goal *goal, double seconds,
                    cg_error *error)
{
    growing_picture *growing = &picture->growing;
    shown_picture *shown = &picture->shown;
    growing->age += fmin(seconds, LONGEST_ITERATION_SECONDS);
    if (goal->paused && !picture->paused && growing->published) {
        growing->paused_points = growing->points;
    }
    if (shown->live) {
        shown->changed |= !cg_adaptation_is_settled(&shown->adaptation) ||
                          !cg_view_equal(&goal->view, &picture->wanted.view);
        cg_adaptation_advance(&shown->adaptation, seconds);
    }
    picture->waited = picture->waiting && is_outdated(picture) ? picture->waited + seconds : 0;
    picture->paused = goal->paused;
    choose_size(picture, goal, seconds);
    picture->wanted.view = goal->view;
    ask_for_next_plan(picture);
    return take_plan(picture, error);
}

double cg_picture_point_cost(const cg_picture *picture)
{
    return picture->growing.started ? picture->growing.point_cost : 1;
}

uint64_t cg_picture_plot(cg_picture *picture, uint64_t most)
{
    picture->slice_points = most;
    most = picture->system->table ? UINT64_MAX : most; /* it is counted already */
    uint64_t points = cg_engine_is_compiling(cg_picture_engine(picture))
                          ? 0
                          : CG_MIN(most, plottable_points(picture));
    if (points > 0) {
        cg_engine_run(cg_picture_engine(picture), points);
        picture->growing.points += points;
    }
    return points;
}

/* The share of [-reach, reach] that lies within `half` of `middle`. */
static double covered_share(double middle, double half, double reach)
{
    return fmax(fmin(middle + half, reach) - fmax(middle - half, -reach), 0) / (2 * reach);
}

bool cg_picture_is_turned(const cg_picture *picture)
{
    return picture->shown.live && !same_side(&picture->shown.request.view, &picture->wanted.view);
}

static bool has_stand_in(const cg_picture *picture)
{
    const cg_plan_request *old = &picture->shown.request;
    const cg_plan_request *now = &picture->wanted;
    if (!picture->shown.live || !picture->shown.seen) {
        return false;
    }
    cg_view_warp warp = cg_view_warp_between(&old->view, &now->view);
    double across = covered_share(warp.x, warp.scale * old->width / old->height / 2,
                                  0.5 * now->width / now->height);
    return across * covered_share(warp.y, warp.scale / 2, 0.5) >= STAND_IN_COVER;
}

static bool is_overdue(const cg_picture *picture)
{
    const growing_picture *growing = &picture->growing;
    if (cg_picture_is_turned(picture)) {
        return growing->points > 0; /* no warp can follow a turn */
    }
    bool may_wait = growing->seen && growing->age < LONG_WAIT_SECONDS;
    return growing->points > 0 && growing->age >= SHORT_WAIT_SECONDS &&
           !(may_wait && has_stand_in(picture));
}

static bool is_due(const cg_picture *picture)
{
    const growing_picture *growing = &picture->growing;
    if (!growing->published) {
        return growing->started &&
               (growing->points >= growing->dense_points || is_overdue(picture));
    }
    double interval = fmin(growing->published_age * REFRESH_SHARE_OF_AGE, LONGEST_REFRESH_SECONDS);
    return growing->points > picture->shown.frame.tone.points &&
           (growing->points >= stopping_point(picture) ||
            growing->age >= growing->published_age + interval);
}

bool cg_picture_publish(cg_picture *picture, int *width, int *height)
{
    if (!is_due(picture)) {
        return false;
    }
    growing_picture *growing = &picture->growing;
    shown_picture *shown = &picture->shown;
    if (!growing->published) {
        bool comparable =
            shown->live && shown->seen && growing->seen && !shown->is_solid && !growing->is_solid;
        cg_adaptation_aim(&shown->adaptation, growing->metering, growing->log2_unit, !comparable);
        shown->request = growing->request;
        shown->frame.view = growing->request.view;
        shown->seen = growing->seen;
        shown->is_solid = growing->is_solid;
    }
    shown->frame.tone.solid = (cg_solid_view){
        .perspective = growing->request.view.sight.perspective,
        .cell = growing->hits_per_point > 0
                    ? cg_solid_cell_for(growing->hits_per_point * (double)growing->points)
                    : 1};
    shown->visible = shown->live = shown->changed = true;
    shown->frame.tone.points = growing->points;
    growing->published = true;
    growing->published_age = growing->age;
    *width = growing->request.width;
    *height = growing->request.height;
    ask_for_next_plan(picture);
    return true;
}

bool cg_picture_frame(cg_picture *picture, const cg_look *look, cg_frame *frame)
{
    shown_picture *shown = &picture->shown;
    if (shown->live) {
        shown->frame.tone.look = *look;
        shown->frame.tone.look.flame.is_solid = shown->is_solid;
        shown->frame.tone.is_preview = true;
        shown->frame.tone.metering = cg_adaptation_metering(&shown->adaptation);
        /* A turned view has other axes, along which its middle cannot be compared. */
        shown->frame.warp = cg_picture_is_turned(picture)
                                ? (cg_view_warp){.scale = 1}
                                : cg_view_warp_between(&shown->request.view, &picture->wanted.view);
    }
    *frame = shown->frame;
    bool changed = shown->changed;
    shown->changed = false;
    return changed;
}

cg_picture_status cg_picture_get_status(const cg_picture *picture)
{
    const growing_picture *growing = &picture->growing;
    const shown_picture *shown = &picture->shown;
    bool adapting = shown->live && !cg_adaptation_is_settled(&shown->adaptation);
    cg_picture_status status = {.visible = shown->visible, .accuracy = growing->accuracy};
    status.fits = shown->live && has_full_size(picture, &shown->request);
    status.current = growing->published && !is_outdated(picture) && status.fits;
    status.complete = status.current && !adapting && !growing->is_doubted &&
                      shown->frame.tone.points == growing->final_points;
    status.empty = status.current && !growing->seen;
    status.waiting = picture->waiting && is_outdated(picture);
    status.planning = status.waiting && (picture->waited > LONG_WAIT_SECONDS || !growing->started);
    status.lost = shown->live && !shown->seen && !growing->seen;
    status.rechecks = status.empty && growing->is_doubted;
    status.plain = (picture->options.sampling == CG_SAMPLING_PLAIN && picture->system &&
                    !picture->system->is_finite) ||
                   growing->accuracy == CG_PLAN_PLAIN;
    /* A plan that came while the engine was not ready for it will not wake the loop again. */
    bool plan_is_ready = picture->waiting && is_ready_for_plan(picture) &&
                         cg_plan_thread_has_plan(picture->planning);
    status.busy = adapting || picture->reduction > 0 || plan_is_ready ||
                  plottable_points(picture) > 0 || (growing->started && !growing->published) ||
                  (growing->published && growing->points > shown->frame.tone.points);
    return status;
}

const cg_landmarks *cg_picture_landmarks(const cg_picture *picture)
{
    return picture->growing.started ? &picture->landmarks : NULL;
}

bool cg_picture_nearest(const cg_picture *picture, cg_view *destination)
{
    return cg_plan_thread_nearest(picture->planning, destination);
}

bool cg_picture_is_searching(const cg_picture *picture)
{
    return cg_plan_thread_is_searching(picture->planning);
}
