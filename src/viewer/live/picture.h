/* The live picture. There are two: the one that is growing in the engine, and the last good one,
 * which the display keeps and shows warped to the camera. This decides when the engine restarts,
 * how far it runs, and when the display takes its totals. It makes no OpenGL call of its own.
 *
 * Each iteration of the loop calls aim, plot, publish and frame, in that order. */
#pragma once

#include "engines/engine.h"
#include "viewer/live/landmarks.h"
#include "viewer/live/plan_thread.h"

typedef struct cg_picture cg_picture;

typedef struct {
    cg_engine *engine; /* must outlive the picture */
    cg_sampling sampling;
    uint64_t seed;
    uint64_t points; /* where a picture stops; 0 is when it has converged */
    cg_wake *wake;   /* or NULL */
} cg_picture_options;

typedef struct {
    cg_view view;
    int width, height;
    bool paused;
} cg_picture_goal;

/* What to draw the display with. */
typedef struct {
    cg_tone tone;
    cg_view view;      /* that its pixels show */
    cg_view_warp warp; /* from there to the camera */
} cg_frame;

typedef struct {
    bool visible;  /* the display has a picture */
    bool fits;     /* it is of this scene and size */
    bool current;  /* and of this view */
    bool complete; /* and has all its points and its final brightness */
    bool empty;    /* it is current, and the trial run saw nothing in view */
    bool lost;     /* nothing was in the latest planned view, which may lag the camera */
    bool rechecks; /* it is lost, but a longer search of this view is under way */
    bool plain;    /* the plain game is played, by choice or for want of a cover */
    bool waiting;  /* for this view's plan */
    bool planning; /* and has long been */
    bool busy;     /* the next iteration has work, even with no input and no new plan */
    cg_accuracy accuracy;
} cg_picture_status;

cg_picture *cg_picture_create(const cg_picture_options *options, cg_error *error);
void cg_picture_destroy(cg_picture *picture); /* accepts NULL */

/* Changes to a system, which must live until the next one is set. */
void cg_picture_set_system(cg_picture *picture, const cg_system *system);
/* For a jump of the camera: freezes the shown picture, unwarped, until a new one is ready. */
void cg_picture_cut(cg_picture *picture);

/* `seconds` have passed since the last iteration. Waits a few milliseconds at most for a plan. */
bool cg_picture_aim(cg_picture *picture, const cg_picture_goal *goal, double seconds,
                    cg_error *error);
double cg_picture_point_cost(const cg_picture *picture); /* as in cg_plan */
/* Returns how many of the `most` points it plotted. */
uint64_t cg_picture_plot(cg_picture *picture, uint64_t most);
/* True if the display must now take the engine's totals, which are of the size given back. */
bool cg_picture_publish(cg_picture *picture, int *width, int *height);
/* Fills in the frame. True if more than its look has changed since the last call. */
bool cg_picture_frame(cg_picture *picture, const cg_look *look, cg_frame *frame);

/* Whether the camera sees space from another side than the shown picture does. */
bool cg_picture_is_turned(const cg_picture *picture);

/* The one that plays the system. */
cg_engine *cg_picture_engine(const cg_picture *picture);
cg_picture_status cg_picture_get_status(const cg_picture *picture);
/* Of the last view that was planned; NULL if there is none since the last cut. */
const cg_landmarks *cg_picture_landmarks(const cg_picture *picture);
/* While lost: a view of the nearest structure. During a search it is an earlier view's, if any. */
bool cg_picture_nearest(const cg_picture *picture, cg_view *destination);
bool cg_picture_is_searching(const cg_picture *picture);
