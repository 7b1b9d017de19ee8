#include "film/storyboard.h"

#include "base/memory.h"
#include "film/blend.h"
#include "film/camera.h"
#include "film/track.h"
#include "geometry/view3d.h"

#include <math.h>

enum {
    PULL_OUT,
    CHANGE,
    DIVE,
    LEGS
};

enum {
    FRAMING_INTERVALS = 48,
    LOOP_FITS = 24
};

static const double framing_blur = 2.5;
static const double powers_a_second = 0.6; /* two doublings */
static const double ramp_seconds = 1.5;
static const double change_seconds = 5;
static const double loop_seconds = 8;
static const double usual_dive = 1e6;
static const double deep_powers = 1; /* a changing attractor would slip out of a closer view */

struct cg_storyboard {
    cg_scene *scenes[2];
    cg_view wholes[2];       /* fitted to the attractors */
    cg_view views[LEGS + 1]; /* at the legs' ends */
    double leg_seconds[LEGS], seconds, aspect;
    bool loops;
    bool still;        /* the game does not change */
    cg_track *framing; /* NULL if the camera does not follow the attractor */
};

static cg_vector middle_of(const cg_view *view)
{
    return (cg_vector){cg_real_to_double(&view->x), cg_real_to_double(&view->y)};
}

static cg_scene *changing_game(const cg_storyboard *storyboard, double stage)
{
    const cg_scene *first = storyboard->scenes[0];
    const cg_vector middles[2] = {middle_of(&storyboard->wholes[0]),
                                  middle_of(&storyboard->wholes[1])};
    return storyboard->loops
               ? first->kind->blend->turned(first, middles[0], stage)
               : first->kind->blend->between(first, storyboard->scenes[1], middles, stage);
}

static bool is_changing(const cg_storyboard *storyboard, double stage)
{
    return (storyboard->loops && !storyboard->still) || (stage > 0 && stage < 1);
}

static cg_scene *game_at(const cg_storyboard *storyboard, double stage)
{
    return is_changing(storyboard, stage) ? changing_game(storyboard, stage)
                                          : cg_scene_clone(storyboard->scenes[stage >= 1]);
}

/* False if the game has no attractor then. */
static bool fit_at(const cg_storyboard *storyboard, double stage, double aspect, cg_view *fitted)
{
    cg_error unused;
    cg_scene *scene = game_at(storyboard, stage);
    cg_system *system = cg_system_create(scene, &unused);
    bool exists = system != NULL;
    if (exists) {
        const cg_view *wholes = storyboard->wholes;
        cg_sight sight =
            cg_sight_between(&wholes[0].sight, &wholes[!storyboard->loops].sight, stage);
        *fitted =
            sight.is_3d ? cg_system_fit(system, aspect) : cg_system_fit_as(system, aspect, &sight);
    }
    cg_system_destroy(system);
    cg_scene_destroy(scene);
    return exists;
}

/* Otherwise a fitted view is the scene's own camera, wherever the attractor goes. */
static bool fits_attractor(const cg_scene *scene)
{
    return !scene->kind->own_size;
}

/* How the fitted view strays from the straight way between the two ends' fitted views. */
static bool measure_framing(void *context, double stage, cg_track_values *stray)
{
    const cg_storyboard *storyboard = context;
    cg_view fitted;
    if (!fit_at(storyboard, stage, storyboard->aspect, &fitted)) {
        return false;
    }
    cg_view straight = cg_camera_pan(&storyboard->wholes[0], &storyboard->wholes[1], stage);
    cg_view_warp warp = cg_view_warp_between(&fitted, &straight);
    *stray = (cg_track_values){{warp.x / warp.scale, warp.y / warp.scale, log(warp.scale)}};
    return true;
}

static cg_view view_while_changing(cg_storyboard *storyboard, double stage)
{
    cg_view view = cg_camera_pan(&storyboard->views[CHANGE], &storyboard->views[DIVE], stage);
    cg_track_values stray;
    if (storyboard->framing && stage > 0 && stage < 1 &&
        cg_track_at(storyboard->framing, stage, &stray)) {
        cg_view straight = cg_camera_pan(&storyboard->wholes[0], &storyboard->wholes[1], stage);
        double unit = cg_view_warp_between(&straight, &view).scale;
        cg_view_zoom(&view, exp(-stray.at[2]), 0, 0);
        cg_view_pan(&view, stray.at[0] * unit, stray.at[1] * unit);
    }
    return view;
}

static cg_view zoom_target(const cg_scene *scene, const cg_system *system, double aspect)
{
    cg_view view = cg_system_view(system, scene, aspect);
    if (!scene->has_span) {
        cg_view_zoom_down_to(&view, system->least_span, usual_dive, 0, 0);
    }
    return scene->has_center ? view : cg_camera_dive(system, &view);
}

static bool survey_end(cg_storyboard *storyboard, int end, bool zooms, cg_error *error)
{
    const cg_scene *scene = storyboard->scenes[end];
    cg_system *system = cg_system_create(scene, error);
    cg_view own = system ? cg_system_view(system, scene, storyboard->aspect) : (cg_view){0};
    if (!system || !cg_system_check_view(system, &own, error)) {
        cg_system_destroy(system);
        return false;
    }
    storyboard->wholes[end] = cg_system_fit_as(system, storyboard->aspect, &own.sight);
    cg_view *view = &storyboard->views[end ? LEGS : 0];
    if (!zooms) {
        *view = own;
    } else if (end) {
        *view = zoom_target(scene, system, storyboard->aspect);
    }
    cg_system_destroy(system);
    return true;
}

/* The view from which a changing game is watched at one end. */
static cg_view vantage(const cg_storyboard *storyboard, int end)
{
    const cg_view *own = &storyboard->views[end ? LEGS : 0];
    bool deep =
        cg_view_span_log10(&storyboard->wholes[end]) - cg_view_span_log10(own) > deep_powers;
    return deep ? cg_camera_holding(&storyboard->wholes[end], own, storyboard->aspect) : *own;
}

static void lay_morph(cg_storyboard *storyboard)
{
    cg_view *views = storyboard->views;
    const cg_scene *first = storyboard->scenes[0];
    bool fixed = cg_view_equal(&views[0], &views[LEGS]) &&
                 (storyboard->still || first->has_center || first->has_span);
    if (storyboard->still || fixed) {
        bool inwards = cg_view_span_log10(&views[0]) >= cg_view_span_log10(&views[LEGS]);
        views[CHANGE] = views[DIVE] = cg_camera_holding(
            &views[inwards ? 0 : LEGS], &views[inwards ? LEGS : 0], storyboard->aspect);
    } else {
        views[CHANGE] = vantage(storyboard, 0);
        views[DIVE] = vantage(storyboard, 1);
        storyboard->framing =
            fits_attractor(first)
                ? cg_track_create(FRAMING_INTERVALS, framing_blur, measure_framing, storyboard)
                : NULL;
    }
    storyboard->leg_seconds[CHANGE] = !storyboard->still || fixed ? change_seconds : 0;
}

static void time_legs(cg_storyboard *storyboard, double seconds)
{
    for (int leg = PULL_OUT; leg <= DIVE; leg += DIVE) {
        const cg_view *ends = &storyboard->views[leg];
        double powers = fabs(cg_view_span_log10(&ends[0]) - cg_view_span_log10(&ends[1]));
        if (!cg_view_equal(&ends[0], &ends[1])) {
            storyboard->leg_seconds[leg] =
                fmax(powers / powers_a_second, ramp_seconds) + ramp_seconds;
        }
    }
    double usual =
        storyboard->leg_seconds[0] + storyboard->leg_seconds[1] + storyboard->leg_seconds[2];
    storyboard->seconds = seconds > 0 ? seconds : usual;
    for (int leg = 0; usual > 0 && leg < LEGS; leg++) {
        storyboard->leg_seconds[leg] *= storyboard->seconds / usual;
    }
}

static bool lay_zoom(cg_storyboard *storyboard, cg_error *error)
{
    cg_view *views = storyboard->views;
    views[0] = views[CHANGE] = views[DIVE] =
        cg_camera_holding(&storyboard->wholes[0], &views[LEGS], storyboard->aspect);
    return !cg_view_equal(&views[0], &views[LEGS]) ||
           cg_fail_usage(error, "the scene's view is the whole attractor, so there is no way to "
                                "zoom; give a smaller --span");
}

static bool check_dimensions(const cg_storyboard *storyboard, cg_error *error)
{
    return storyboard->wholes[0].sight.is_3d == storyboard->wholes[1].sight.is_3d ||
           cg_fail_usage(error, "a morph needs two flat scenes or two in 3D, not one of each");
}

bool cg_storyboard_can_morph(const cg_scene *from, const cg_scene *to, cg_error *error)
{
    return from->kind == to->kind
               ? from->kind->blend->check(from, to, error)
               : cg_fail_usage(error, "a morph needs two scenes of one kind, not '%s' and '%s'",
                               from->kind->name, to->kind->name);
}

cg_storyboard *cg_storyboard_create(const cg_scene *from, const cg_scene *to, double aspect,
                                    double seconds, cg_error *error)
{
    if (to && !cg_storyboard_can_morph(from, to, error)) {
        return NULL;
    }
    cg_storyboard *storyboard = cg_alloc(1, sizeof *storyboard);
    storyboard->scenes[0] = cg_scene_clone(from);
    storyboard->scenes[1] = cg_scene_clone(to ? to : from);
    storyboard->aspect = aspect;
    storyboard->still = !to || from->kind->blend->is_still(from, to);
    if (!survey_end(storyboard, 0, !to, error) || !survey_end(storyboard, 1, !to, error) ||
        !(to ? check_dimensions(storyboard, error) : lay_zoom(storyboard, error))) {
        cg_storyboard_destroy(storyboard);
        return NULL;
    }
    if (to) {
        lay_morph(storyboard);
    }
    time_legs(storyboard, seconds);
    return storyboard;
}

/* The fitted view, widened to hold the attractor all the way round. */
static cg_view view_round_loop(const cg_storyboard *storyboard)
{
    cg_view view = storyboard->wholes[0];
    double aspect = storyboard->aspect;
    cg_box box = {-aspect / 2, -0.5, aspect / 2, 0.5};
    for (int i = 1; i < LOOP_FITS; i++) {
        cg_view fitted;
        if (fit_at(storyboard, (double)i / LOOP_FITS, aspect, &fitted)) {
            cg_view_warp warp = cg_view_warp_between(&fitted, &view);
            for (int side = -1; side <= 1; side += 2) {
                double reach = side * warp.scale / 2;
                box = cg_box_with(box, (cg_vector){warp.x + reach * aspect, warp.y + reach}, 0);
            }
        }
    }
    cg_view_pan(&view, cg_box_middle(box).x, cg_box_middle(box).y);
    cg_view_zoom(&view, 1 / fmax((box.right - box.left) / aspect, box.top - box.bottom), 0, 0);
    return view;
}

cg_storyboard *cg_storyboard_create_loop(const cg_scene *scene, double aspect, double seconds,
                                         cg_error *error)
{
    cg_storyboard *storyboard = cg_alloc(1, sizeof *storyboard);
    *storyboard = (cg_storyboard){.scenes = {cg_scene_clone(scene)},
                                  .seconds = seconds > 0 ? seconds : loop_seconds,
                                  .aspect = aspect,
                                  .loops = true};
    bool surveyed = survey_end(storyboard, 0, false, error);
    storyboard->still = storyboard->views[0].sight.is_3d;
    if (!surveyed || !(storyboard->still || scene->kind->blend->check_loop(scene, error))) {
        cg_storyboard_destroy(storyboard);
        return NULL;
    }
    if (!storyboard->still && fits_attractor(scene) && !scene->has_center && !scene->has_span) {
        storyboard->views[0] = view_round_loop(storyboard);
    }
    return storyboard;
}

void cg_storyboard_destroy(cg_storyboard *storyboard)
{
    if (storyboard) {
        cg_scene_destroy(storyboard->scenes[0]);
        cg_scene_destroy(storyboard->scenes[1]);
        cg_track_destroy(storyboard->framing);
        free(storyboard);
    }
}

double cg_storyboard_seconds(const cg_storyboard *storyboard)
{
    return storyboard->seconds;
}

/* 0 before the leg and 1 after it. */
static double share_of_leg(const cg_storyboard *storyboard, int leg, double time)
{
    double into = time * storyboard->seconds;
    for (int before = 0; before < leg; before++) {
        into -= storyboard->leg_seconds[before];
    }
    double length = storyboard->leg_seconds[leg];
    if (time >= 1 || into >= length || into <= 0) {
        return time >= 1 || into >= length;
    }
    return cg_ease(into / length, fmin(ramp_seconds / length, 1.0 / 3));
}

double cg_storyboard_stage(const cg_storyboard *storyboard, double time)
{
    if (storyboard->still) {
        return 0;
    }
    return storyboard->loops ? time - floor(time) : share_of_leg(storyboard, CHANGE, time);
}

static cg_view view_at(cg_storyboard *storyboard, double time)
{
    int leg = PULL_OUT;
    while (leg < DIVE && share_of_leg(storyboard, leg, time) >= 1) {
        leg++;
    }
    double share = share_of_leg(storyboard, leg, time);
    return leg == CHANGE
               ? view_while_changing(storyboard, share)
               : cg_camera_zoom(&storyboard->views[leg], &storyboard->views[leg + 1], share);
}

static cg_view view_in_loop(const cg_storyboard *storyboard, double time)
{
    cg_view view = storyboard->views[0];
    if (view.sight.is_3d) {
        double yaw = view.sight.yaw + 360 * (time - floor(time));
        cg_view3d_turn(&view, yaw, view.sight.pitch, (cg_vector3){0});
    }
    return view;
}

static void blend_look(const cg_storyboard *storyboard, cg_look *look, double share)
{
    cg_palette own = look->palette;
    *look = cg_blend_looks(&storyboard->scenes[0]->look, &storyboard->scenes[1]->look, share);
    if (look->coloring == CG_COLOR_SUMMED && !storyboard->still) {
        look->palette = own;
    }
}

cg_scene *cg_storyboard_scene(cg_storyboard *storyboard, double time)
{
    double stage = cg_storyboard_stage(storyboard, time);
    cg_scene *scene = game_at(storyboard, stage);
    if (!storyboard->loops) {
        blend_look(storyboard, &scene->look, storyboard->still ? cg_ease(time, 0.5) : stage);
    }
    scene->view = storyboard->loops ? view_in_loop(storyboard, time) : view_at(storyboard, time);
    scene->has_center = scene->has_span = true;
    return scene;
}

typedef struct {
    const cg_storyboard *storyboard;
    double time, exposure;
} shot;

static cg_scene *moment_of(void *context, double offset)
{
    const shot *self = context;
    double time = self->time + offset * self->exposure;
    return changing_game(self->storyboard, cg_storyboard_stage(self->storyboard, time));
}

bool cg_storyboard_blurs(const cg_storyboard *storyboard, double time)
{
    return storyboard->scenes[0]->kind->blend->blurred &&
           is_changing(storyboard, cg_storyboard_stage(storyboard, time));
}

cg_scene *cg_storyboard_blurred(const cg_storyboard *storyboard, const cg_scene *scene, double time,
                                double exposure)
{
    return scene->kind->blend->blurred(scene, moment_of, &(shot){storyboard, time, exposure});
}
