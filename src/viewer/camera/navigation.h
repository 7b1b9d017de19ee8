/* From the cursor, the wheel and held keys to the camera. */
#pragma once

#include "viewer/camera/picking.h"

#include <cglm/types.h>

/* The cursor moves in window units; on a HiDPI screen each is more than one framebuffer pixel. */
typedef struct {
    int window_width, window_height;
    int width, height; /* of the framebuffer */
} cg_viewport;

bool cg_viewport_is_empty(const cg_viewport *viewport);
double cg_viewport_aspect(const cg_viewport *viewport);
/* A cursor position as an offset of cg_view. The viewport must not be empty. */
void cg_viewport_offset(const cg_viewport *viewport, double x, double y, vec2 offset);

typedef enum {
    CG_MOTION_NONE,
    CG_MOTION_LEFT,
    CG_MOTION_RIGHT,
    CG_MOTION_UP,
    CG_MOTION_DOWN,
    CG_MOTION_IN,
    CG_MOTION_OUT,
    CG_MOTION_TURN_LEFT,
    CG_MOTION_TURN_RIGHT,
    CG_MOTION_TURN_UP,
    CG_MOTION_TURN_DOWN,
    CG_MOTION_COUNT
} cg_motion;

/* Movement that was asked for and is still being eased in. Zooms are in doublings. */
typedef struct {
    double wheel_zoom, key_zoom;
    vec2 wheel_anchor, pan;
    vec2 turn;     /* as a drag of so many view heights */
    bool is_exact; /* the wheel's zoom keeps the point under the cursor there, whatever it is */
    /* The point of the fractal that a zoom closes in on, and the anchor for which it was picked. */
    bool has_target;
    cg_vector3 target;          /* in 3D */
    cg_flat_target flat_target; /* otherwise */
    vec2 target_anchor;
    struct {
        bool down;
        double seconds;
    } held[CG_MOTION_COUNT];
} cg_glide;

/* Starts as {0}, then takes a viewport and a home. */
typedef struct {
    cg_view view;
    double least_span;    /* as in cg_system */
    cg_viewport viewport; /* never empty */
    bool at_home;         /* the user has not moved the view since cg_navigation_go_home */
    bool only_turned;     /* or has done no more than turn it */
    bool handled;         /* set whenever the user takes hold of the view, or it jumps */
    bool dragging;
    bool orbiting; /* the drag turns the camera, and does not pan */
    bool rolling;  /* or turns the picture about its middle */
    bool rolls_by_steps;
    double free_roll; /* what the roll would be with no steps */
    cg_vector3 pivot; /* in 3D, the offset of the point that the drag took hold of */
    bool cursor_away; /* it has left the window */
    vec2 cursor;      /* in window units */
    cg_glide glide;
} cg_navigation;

/* Jumps to `home` and stops all movement. */
void cg_navigation_go_home(cg_navigation *navigation, const cg_view *home);
/* For any other move than a turn. */
void cg_navigation_leave_home(cg_navigation *navigation);

void cg_navigation_point(cg_navigation *navigation, double x, double y);
void cg_navigation_grab(cg_navigation *navigation, bool grabbed);
/* In 3D: takes hold of the fractal under the cursor, or else of the middle, to orbit or to pan.
 * Here and below, the landmarks may be NULL. */
void cg_navigation_grab_in_space(cg_navigation *navigation, const cg_landmarks *landmarks,
                                 bool orbits);
/* Takes hold of the view to turn it about its middle: freely, or by steps of 15 degrees. */
void cg_navigation_grab_to_roll(cg_navigation *navigation, bool by_steps);
/* Before each advance: finds what a zoom that is under way should close in on. */
void cg_navigation_find_target(cg_navigation *navigation, const cg_landmarks *landmarks);
/* Positive zooms in. A touchpad gives fractions of a notch. */
void cg_navigation_scroll(cg_navigation *navigation, double notches, bool is_exact);
/* A tap moves one step; a key that stays down goes on moving. */
void cg_navigation_hold(cg_navigation *navigation, cg_motion motion, bool down);

void cg_navigation_advance(cg_navigation *navigation, double seconds);
/* Whether cg_navigation_advance has anything to do. */
bool cg_navigation_is_gliding(const cg_navigation *navigation);
