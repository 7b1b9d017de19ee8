#include "viewer/explorer/motion.h"

#include "base/clock.h"
#include "base/order.h"
#include "viewer/explorer/editing.h"

#include <math.h>

#define AIM_REACH 0.4 /* of the view, from its middle: a dive along the edge shows little */
#define SETTLING_SECONDS 0.08
#define SETTLED 2e-3     /* view heights */
#define RETURN_SHARE 0.4 /* of the time of a flight to somewhere new */
#define STARVED_CLIMB_POWERS 1.0

static void stop_travelling(cg_explorer *explorer)
{
    explorer->autopilot = (cg_autopilot){0};
    explorer->flight.under_way = explorer->flight_due = explorer->has_flown = false;
    explorer->navigation.handled = false;
}

static void take_over(cg_explorer *explorer)
{
    stop_travelling(explorer);
    explorer->navigation.glide = (cg_glide){0};
    explorer->navigation.dragging = false;
}

void cg_explorer_toggle_autopilot(cg_explorer *explorer)
{
    if (!cg_explorer_require(explorer, CG_ABILITY_STEER, "the autopilot")) {
        return;
    }
    bool was_on = explorer->autopilot.on && !explorer->navigation.handled;
    take_over(explorer);
    explorer->autopilot.on = !was_on;
    explorer->paused &= was_on;
}

void cg_explorer_fly_to_nearest(cg_explorer *explorer)
{
    if (!cg_explorer_require(explorer, CG_ABILITY_STEER, "the search for structure")) {
        return;
    }
    const cg_landmarks *landmarks = cg_picture_landmarks(explorer->picture);
    if (landmarks && landmarks->count > 0 && cg_picture_get_status(explorer->picture).current) {
        cg_notify(&explorer->notice, "there is structure in view already");
        return;
    }
    take_over(explorer);
    explorer->flight_due = true;
}

/* Where a flight is heading, or else the camera's view. */
static const cg_view *present_view(const cg_explorer *explorer)
{
    return explorer->flight.under_way ? &explorer->flight.to : &explorer->navigation.view;
}

static void fly(cg_explorer *explorer, const cg_view *destination)
{
    take_over(explorer);
    explorer->flight = cg_flight_begin(&explorer->navigation.view, destination);
}

void cg_explorer_fly_to(cg_explorer *explorer, const cg_view *destination)
{
    cg_view_history_record(&explorer->views, present_view(explorer));
    fly(explorer, destination);
}

bool cg_explorer_has_view(const cg_explorer *explorer, int direction)
{
    return cg_view_history_has(&explorer->views, present_view(explorer), direction);
}

static void step_through_views(cg_explorer *explorer, int direction, const char *lack)
{
    const cg_view *view = cg_view_history_step(&explorer->views, present_view(explorer), direction);
    if (view) {
        fly(explorer, view);
        explorer->flight.seconds *= RETURN_SHARE;
    } else {
        cg_notify(&explorer->notice, "%s", lack);
    }
}

void cg_explorer_go_back(cg_explorer *explorer)
{
    step_through_views(explorer, -1,
                       "this scene has no earlier view; Ctrl+Z goes back through scenes");
}

void cg_explorer_go_forward(cg_explorer *explorer)
{
    step_through_views(explorer, 1, "there is no later view");
}

/* The cursor if it is over the picture, or else the middle of what the panel leaves of that. */
static void find_aim(const cg_explorer *explorer, double aim[2])
{
    const cg_navigation *navigation = &explorer->navigation;
    vec2 cursor;
    cg_viewport_offset(&navigation->viewport, navigation->cursor[0], navigation->cursor[1], cursor);
    double aspect = cg_viewport_aspect(&navigation->viewport);
    const double middle[2] = {aspect * explorer->covered / 2, 0};
    const double size[2] = {aspect * (1 - explorer->covered), 1};
    bool inside = !navigation->cursor_away && fabs(cursor[0] - middle[0]) <= size[0] / 2 &&
                  fabsf(cursor[1]) <= size[1] / 2;
    for (int i = 0; i < 2; i++) {
        double reach = inside ? AIM_REACH * size[i] : 0;
        aim[i] = middle[i] + cg_within(cursor[i] - middle[i], -reach, reach);
    }
}

static void take_off(cg_explorer *explorer, const cg_landmarks *landmarks)
{
    cg_view destination;
    if (cg_picture_is_searching(explorer->picture)) {
        return;
    }
    if (landmarks->count > 0) {
        explorer->flight_due = false;
    } else if (!cg_picture_nearest(explorer->picture, &destination)) {
        stop_travelling(explorer);
        cg_notify(&explorer->notice, "no structure was found from here; Home resets the view");
    } else {
        explorer->flight = cg_flight_begin(&explorer->navigation.view, &destination);
        explorer->flight_due = false;
        explorer->has_flown = true;
    }
}

static void dive(cg_explorer *explorer, const cg_landmarks *landmarks, double seconds)
{
    cg_view *view = &explorer->navigation.view;
    double aim[2];
    find_aim(explorer, aim);
    cg_view home = cg_system_fit(explorer->system, 1);
    explorer->autopilot.home_span = cg_real_to_double(&home.span);
    if (cg_autopilot_advance(&explorer->autopilot, view, landmarks, aim, seconds)) {
        return;
    }
    if (explorer->has_flown) { /* structure is here, but too rare for the plain game to hit */
        cg_autopilot_climb(&explorer->autopilot, view, STARVED_CLIMB_POWERS);
    } else {
        explorer->flight_due = true;
    }
}

static bool is_diving(const cg_explorer *explorer)
{
    return explorer->autopilot.on && !explorer->paused && !explorer->flight_due;
}

static bool is_unsettled(const cg_explorer *explorer)
{
    const cg_navigation *navigation = &explorer->navigation;
    return navigation->only_turned && !navigation->at_home && !navigation->dragging &&
           !explorer->scene->has_center && !explorer->scene->has_span &&
           !cg_view_equal(&navigation->view, &explorer->shifted);
}

/* A turn swings a whole picture aside, or past the edge. If it has been neither zoomed nor panned,
 * it glides to where it fits once it is let go. */
static void settle(cg_explorer *explorer, double seconds)
{
    cg_view *view = &explorer->navigation.view;
    cg_explorer_fit_turned(explorer);
    cg_view_warp way = cg_view_warp_between(&explorer->shifted, view);
    double nearer = explorer->shifted.sight.z - view->sight.z;
    double share = 1 - exp(-seconds / SETTLING_SECONDS);
    double left = fabs(way.x) + fabs(way.y) + fabs(log(way.scale));
    if (left + fabs(nearer) / cg_real_to_double(&view->span) > SETTLED) {
        cg_view_pan(view, share * way.x, share * way.y);
        cg_view_zoom(view, pow(way.scale, -share), 0, 0);
        view->sight.z += share * nearer;
    } else {
        *view = explorer->shifted;
    }
}

void cg_explorer_advance(cg_explorer *explorer, double seconds)
{
    cg_navigation *navigation = &explorer->navigation;
    if (navigation->handled) {
        stop_travelling(explorer);
    }
    /* On the way back or forward, a slow frame would pass for a rest, and end the list there. */
    if (!explorer->flight.under_way || explorer->views.has_last) {
        cg_view_history_watch(&explorer->views, &navigation->view, cg_clock_seconds());
    }
    cg_explorer_follow_edits(explorer, seconds);
    navigation->least_span = explorer->autopilot.least_span = explorer->system->least_span;
    cg_view_zoom_down_to(&navigation->view, navigation->least_span, 1, 0, 0);
    const cg_landmarks *landmarks = cg_picture_landmarks(explorer->picture);
    cg_navigation_find_target(navigation, landmarks);
    cg_navigation_advance(navigation, seconds);
    if (is_unsettled(explorer)) {
        settle(explorer, seconds);
    }
    /* A flight or a dive starts only once the present view has been planned. */
    bool known = landmarks && cg_view_equal(&landmarks->view, &navigation->view);
    bool started = explorer->autopilot.has_target || explorer->autopilot.climbing;
    if (explorer->flight.under_way) {
        cg_flight_advance(&explorer->flight, &navigation->view, seconds);
        cg_navigation_leave_home(navigation);
    } else if (is_diving(explorer) && landmarks && (known || started)) {
        dive(explorer, landmarks, seconds);
        cg_navigation_leave_home(navigation);
    }
    if (explorer->flight_due && known) {
        take_off(explorer, landmarks);
    }
}

bool cg_explorer_is_moving(const cg_explorer *explorer)
{
    return explorer->flight.under_way || explorer->flight_due || is_diving(explorer) ||
           is_unsettled(explorer) || cg_navigation_is_gliding(&explorer->navigation);
}
