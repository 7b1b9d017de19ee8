#include "viewer/camera/navigation.h"

#include "base/order.h"
#include "geometry/view3d.h"

#include <cglm/vec2.h>
#include <math.h>

#define EASE_SECONDS 0.06 /* in which 1 - 1/e of the outstanding movement is made */
#define NOTCH_DOUBLINGS (1.0 / 3)
#define MOST_DOUBLINGS_DUE 8.0 /* a free-spinning wheel must not fling the view out of sight */
#define HOLD_DELAY_SECONDS 0.12
#define HELD_STEPS_A_SECOND 8.0
/* Less than a pixel at the edge of a large screen. Easing ends when only this much is left. */
#define NEGLIGIBLE 4e-4
#define DEGREES_A_HEIGHT 180.0 /* of a drag */
#define TURN_STEP (1.0F / 18)
#define ROLL_STEP 15.0   /* degrees */
#define UPRIGHT_PULL 1.5 /* a roll within so many degrees of a quarter turn is that */
/* In view heights. A zoom lets its target stray this far from the cursor, and no further, so
 * that it does not slip into a gap of the fractal. */
#define TETHER 0.015
#define FLAT_TETHER 0.004
#define HARDEST_PULL 1.5

static const struct {
    float x, y;
    double doublings;
    vec2 turn;
} key_steps[CG_MOTION_COUNT] = {
    [CG_MOTION_LEFT] = {.x = -0.1F},
    [CG_MOTION_RIGHT] = {.x = 0.1F},
    [CG_MOTION_UP] = {.y = 0.1F},
    [CG_MOTION_DOWN] = {.y = -0.1F},
    [CG_MOTION_IN] = {.doublings = NOTCH_DOUBLINGS},
    [CG_MOTION_OUT] = {.doublings = -NOTCH_DOUBLINGS},
    [CG_MOTION_TURN_LEFT] = {.turn = {-TURN_STEP, 0}},
    [CG_MOTION_TURN_RIGHT] = {.turn = {TURN_STEP, 0}},
    [CG_MOTION_TURN_UP] = {.turn = {0, TURN_STEP}},
    [CG_MOTION_TURN_DOWN] = {.turn = {0, -TURN_STEP}},
};

bool cg_viewport_is_empty(const cg_viewport *viewport)
{
    return viewport->width <= 0 || viewport->height <= 0 || viewport->window_width <= 0 ||
           viewport->window_height <= 0;
}

double cg_viewport_aspect(const cg_viewport *viewport)
{
    return (double)viewport->width / viewport->height;
}

void cg_viewport_offset(const cg_viewport *viewport, double x, double y, vec2 offset)
{
    offset[0] = (float)((x / viewport->window_width - 0.5) * cg_viewport_aspect(viewport));
    offset[1] = (float)(0.5 - y / viewport->window_height);
}

static void cursor_offset(const cg_navigation *navigation, vec2 offset)
{
    cg_viewport_offset(&navigation->viewport, navigation->cursor[0], navigation->cursor[1], offset);
}

static bool is_zero(const vec2 vector)
{
    return vector[0] == 0 && vector[1] == 0;
}

static void pan(cg_navigation *navigation, vec2 offset)
{
    if (!is_zero(offset)) {
        cg_view_pan(&navigation->view, offset[0], offset[1]);
        navigation->glide.has_target = false;
        cg_navigation_leave_home(navigation);
    }
}

static void roll_to(cg_navigation *navigation, double degrees)
{
    cg_sight sight = navigation->view.sight;
    sight.roll = remainder(degrees, 360) + 0.0;
    if (sight.roll != navigation->view.sight.roll) {
        navigation->view = cg_view3d_seen_as(navigation->view, &sight);
        navigation->glide.has_target = navigation->at_home = false;
    }
}

/* The picture follows the cursor round its middle. */
static void roll_by_drag(cg_navigation *navigation, vec2 from, vec2 to)
{
    navigation->free_roll +=
        atan2((double)glm_vec2_cross(to, from), (double)glm_vec2_dot(to, from)) * 180 / M_PI;
    double step = navigation->rolls_by_steps                                  ? ROLL_STEP
                  : fabs(remainder(navigation->free_roll, 90)) < UPRIGHT_PULL ? 90
                                                                              : 0.125;
    roll_to(navigation, step * round(navigation->free_roll / step));
}

/* The near side follows the drag. Where y is up, the camera stops at the poles. */
static void turn(cg_navigation *navigation, vec2 drag, cg_vector3 pivot)
{
    const cg_sight *sight = &navigation->view.sight;
    if (is_zero(drag)) {
        return;
    }
    if (!sight->is_3d) {
        double roll = sight->roll + DEGREES_A_HEIGHT * drag[0];
        /* The eased steps of a tap end on a whole number of degrees, but for their floats. */
        roll_to(navigation, fabs(remainder(roll, 1)) < 1e-3 ? round(roll) : roll);
        return;
    }
    vec2 level;
    glm_vec2_rotate(drag, glm_rad((float)sight->roll), level);
    double yaw = remainder(sight->yaw + DEGREES_A_HEIGHT * level[0], 360);
    double tilt = DEGREES_A_HEIGHT * level[1];
    double pitch = sight->is_z_up ? remainder(sight->pitch + tilt, 360)
                                  : cg_within(sight->pitch - tilt, fmin(sight->pitch, -90),
                                              fmax(sight->pitch, 90));
    cg_view3d_turn(&navigation->view, yaw, pitch, pivot);
    navigation->glide.has_target = false;
    navigation->at_home = false;
}

static void drag(cg_navigation *navigation, vec2 moved_back)
{
    if (navigation->orbiting) {
        glm_vec2_negate(moved_back);
        turn(navigation, moved_back, navigation->pivot);
        return;
    }
    /* In perspective, a nearer point needs less of a move. */
    double share = 1 - navigation->view.sight.perspective * navigation->pivot.z;
    glm_vec2_scale(moved_back, (float)share, moved_back);
    pan(navigation, moved_back);
}

void cg_navigation_go_home(cg_navigation *navigation, const cg_view *home)
{
    navigation->view = *home;
    navigation->at_home = navigation->only_turned = true;
    navigation->handled = true;
    navigation->glide = (cg_glide){0};
}

void cg_navigation_leave_home(cg_navigation *navigation)
{
    navigation->at_home = navigation->only_turned = false;
}

void cg_navigation_point(cg_navigation *navigation, double x, double y)
{
    vec2 moved_back;
    cursor_offset(navigation, moved_back);
    glm_vec2_copy((vec2){(float)x, (float)y}, navigation->cursor);
    if (navigation->dragging) {
        /* A zoom under way follows the cursor, or the grabbed point would slip. */
        cursor_offset(navigation, navigation->glide.wheel_anchor);
        if (navigation->rolling) {
            roll_by_drag(navigation, moved_back, navigation->glide.wheel_anchor);
            return;
        }
        glm_vec2_sub(moved_back, navigation->glide.wheel_anchor, moved_back);
        drag(navigation, moved_back);
    }
}

void cg_navigation_grab(cg_navigation *navigation, bool grabbed)
{
    navigation->dragging = grabbed;
    navigation->orbiting = navigation->rolling = false;
    navigation->pivot = (cg_vector3){0};
    if (grabbed) {
        navigation->handled = true;
        cursor_offset(navigation, navigation->glide.wheel_anchor);
    }
}

void cg_navigation_grab_in_space(cg_navigation *navigation, const cg_landmarks *landmarks,
                                 bool orbits)
{
    cg_navigation_grab(navigation, true);
    navigation->orbiting = orbits;
    const float *cursor = navigation->glide.wheel_anchor;
    cg_vector3 point;
    if (cg_pick(landmarks, &navigation->view, cursor[0], cursor[1], &point)) {
        double depth = cg_view3d_offset_of(&navigation->view, point).z;
        navigation->pivot = (cg_vector3){cursor[0], cursor[1], depth};
    }
}

void cg_navigation_grab_to_roll(cg_navigation *navigation, bool by_steps)
{
    cg_navigation_grab(navigation, true);
    navigation->rolling = true;
    navigation->rolls_by_steps = by_steps;
    navigation->free_roll = navigation->view.sight.roll;
}

void cg_navigation_find_target(cg_navigation *navigation, const cg_landmarks *landmarks)
{
    cg_glide *glide = &navigation->glide;
    if (glide->wheel_zoom == 0 && glide->key_zoom == 0) {
        return;
    }
    /* An exact zoom leaves a target far behind, and the next plain one would fly off to it. In 3D
     * the target is still needed for its depth. */
    if (glide->is_exact && glide->wheel_zoom != 0 && !navigation->view.sight.is_3d) {
        glide->has_target = false;
        return;
    }
    vec2 anchor;
    glm_vec2_scale(glide->wheel_anchor, glide->wheel_zoom != 0, anchor);
    /* The last target serves while the landmarks are too coarse to offer another. */
    glide->has_target &= glm_vec2_distance(anchor, glide->target_anchor) < TETHER;
    const cg_view *view = &navigation->view;
    if (view->sight.is_3d ? cg_pick(landmarks, view, anchor[0], anchor[1], &glide->target)
                          : cg_pick_flat(landmarks, view, (cg_vector){anchor[0], anchor[1]},
                                         glide->has_target, &glide->flat_target)) {
        glide->has_target = true;
        glm_vec2_copy(anchor, glide->target_anchor);
    }
}

void cg_navigation_scroll(cg_navigation *navigation, double notches, bool is_exact)
{
    cg_glide *glide = &navigation->glide;
    glide->is_exact = is_exact;
    navigation->handled = true;
    double due = glide->wheel_zoom + notches * NOTCH_DOUBLINGS;
    glide->wheel_zoom = fmax(-MOST_DOUBLINGS_DUE, fmin(due, MOST_DOUBLINGS_DUE));
    cursor_offset(navigation, glide->wheel_anchor);
}

static void add_steps(cg_glide *glide, cg_motion motion, double steps)
{
    glm_vec2_muladds((vec2){key_steps[motion].x, key_steps[motion].y}, (float)steps, glide->pan);
    glm_vec2_muladds((vec2){key_steps[motion].turn[0], key_steps[motion].turn[1]}, (float)steps,
                     glide->turn);
    glide->key_zoom += key_steps[motion].doublings * steps;
}

void cg_navigation_hold(cg_navigation *navigation, cg_motion motion, bool down)
{
    cg_glide *glide = &navigation->glide;
    if (down && !glide->held[motion].down) {
        glide->held[motion].seconds = 0;
        navigation->handled = true;
        add_steps(glide, motion, 1);
    }
    glide->held[motion].down = down;
}

static cg_vector3 offset_of_target(const cg_navigation *navigation)
{
    const cg_glide *glide = &navigation->glide;
    if (navigation->view.sight.is_3d) {
        return cg_view3d_offset_of(&navigation->view, glide->target);
    }
    cg_vector3 offset = {0};
    cg_view_offset_of(&navigation->view, &glide->flat_target.x, &glide->flat_target.y, &offset.x,
                      &offset.y);
    return offset;
}

static bool zoom(cg_navigation *navigation, double factor, const vec2 anchor)
{
    cg_view *view = &navigation->view;
    const cg_glide *glide = &navigation->glide;
    cg_vector3 about = {anchor[0], anchor[1], 0};
    if (glide->has_target) {
        cg_vector3 target = offset_of_target(navigation);
        double x = target.x - about.x;
        double y = target.y - about.y;
        bool pulls =
            factor > 1 && !navigation->dragging && !(glide->is_exact && glide->wheel_zoom != 0);
        /* A zoom about a place beyond the target draws the target in. */
        double pull =
            pulls ? fmin(hypot(x, y) / (view->sight.is_3d ? TETHER : FLAT_TETHER), HARDEST_PULL)
                  : 0;
        about = (cg_vector3){about.x + pull * x, about.y + pull * y, target.z};
    }
    return view->sight.is_3d
               ? cg_view3d_zoom(view, navigation->least_span, factor, about)
               : cg_view_zoom_down_to(view, navigation->least_span, factor, about.x, about.y);
}

/* Takes a share out of what is due, or all of it if that is next to nothing. */
static void take_step(vec2 due, double share, vec2 step)
{
    glm_vec2_scale(due, glm_vec2_norm(due) < NEGLIGIBLE ? 1 : (float)share, step);
    glm_vec2_sub(due, step, due);
}

static void ease_zoom(cg_navigation *navigation, double *due, const vec2 anchor, double share)
{
    if (*due == 0) {
        return;
    }
    double doublings = fabs(*due) < NEGLIGIBLE ? *due : *due * share;
    bool within_limits = zoom(navigation, exp2(doublings), anchor);
    *due = within_limits ? *due - doublings : 0;
    cg_navigation_leave_home(navigation);
}

void cg_navigation_advance(cg_navigation *navigation, double seconds)
{
    cg_glide *glide = &navigation->glide;
    for (cg_motion motion = 0; motion < CG_MOTION_COUNT; motion++) {
        if (glide->held[motion].down) {
            glide->held[motion].seconds += seconds;
            double past_delay = fmax(0, glide->held[motion].seconds - HOLD_DELAY_SECONDS);
            add_steps(glide, motion, fmin(seconds, past_delay) * HELD_STEPS_A_SECOND);
        }
    }
    double share = 1 - exp(-seconds / EASE_SECONDS);
    ease_zoom(navigation, &glide->wheel_zoom, glide->wheel_anchor, share);
    ease_zoom(navigation, &glide->key_zoom, GLM_VEC2_ZERO, share);

    vec2 step;
    take_step(glide->pan, share, step);
    pan(navigation, step);
    take_step(glide->turn, share, step);
    turn(navigation, step, (cg_vector3){0});
}

bool cg_navigation_is_gliding(const cg_navigation *navigation)
{
    const cg_glide *glide = &navigation->glide;
    for (cg_motion motion = 0; motion < CG_MOTION_COUNT; motion++) {
        if (glide->held[motion].down) {
            return true;
        }
    }
    return glide->wheel_zoom != 0 || glide->key_zoom != 0 || !is_zero(glide->pan) ||
           !is_zero(glide->turn);
}
