/* The export of a picture or a film, on a thread of its own, which shares nothing with the window.
 */
#pragma once

#include "film/video.h"
#include "viewer/explorer/explorer.h"
#include "viewer/files/paths.h"

typedef struct {
    int width, height;
    int points_per_pixel, supersample; /* 0 for a flame's own */
    int bits;
    bool transparent;
} cg_export_settings;

typedef enum {
    CG_FILM_ZOOM,
    CG_FILM_MORPH,
    CG_FILM_LOOP
} cg_film_motion;

typedef struct {
    cg_film_motion motion;
    const cg_scene *start; /* of a morph, which ends on the window's scene */
    int width, height;     /* even */
    int points_per_pixel;
    double seconds;     /* 0 for a length that suits the way */
    cg_video_kind kind; /* CG_VIDEO_NONE for a folder of PNG files */
} cg_film_settings;

typedef struct cg_export_job cg_export_job;

/* The window's middle and height, at any shape; but a fitted view is fitted to the new shape. */
cg_view cg_export_view(const cg_explorer *explorer, int width, int height);

/* The scene as a film shows it, for the caller to destroy: with the window's view, unless that is a
 * fitted one, which the film fits to its own shape. */
cg_scene *cg_export_film_scene(const cg_explorer *explorer);
/* Whether a zoom ends on the window's view. If that is too wide, it dives where it likes. */
bool cg_export_zoom_has_target(const cg_explorer *explorer);

/* <name>-zoom, <name>-loop or <start's name>-to-<name>, for the caller to free. */
char *cg_export_film_stem(const cg_scene *scene, const cg_film_settings *settings);

/* Writes a PNG. `base` gives the sampling and the seed. The thread calls `wake` a few times a
 * second, and at its end. NULL on failure. */
cg_export_job *cg_export_job_start(const cg_explorer *explorer, const cg_export_settings *settings,
                                   cg_destination destination, const cg_plan_request *base,
                                   int threads, cg_wake *wake, cg_error *error);
/* The same for a film. The scene can be animated. */
cg_export_job *cg_export_job_start_film(const cg_explorer *explorer,
                                        const cg_film_settings *settings,
                                        cg_destination destination, const cg_plan_request *base,
                                        int threads, cg_wake *wake, cg_error *error);
void cg_export_job_cancel(cg_export_job *job); /* does not wait */

typedef struct {
    int width, height;
    double share;        /* of the points */
    double seconds_left; /* negative until it can be told */
    bool cancelled, ended;
    const char *film; /* "zoom", "morph" or "loop"; NULL for a picture */
} cg_export_progress;

cg_export_progress cg_export_job_progress(const cg_export_job *job);
/* Waits for its end, gives notice of the outcome and frees it. False if it failed uncancelled. */
bool cg_export_job_finish(cg_export_job *job, cg_notice *notice);
