/* A storyboard as frames, numbered from 0. Each is a pure function of the options and its number,
 * so they may be made in any order and anywhere. */
#pragma once

#include "render/export.h"

enum {
    CG_MAX_FRAMES = 1000000
};

typedef struct {
    const cg_scene *from, *to; /* `to` is NULL but for a morph */
    bool loops;                /* the frame after the last would be the first */
    double seconds;            /* 0 for a length that suits the way */
    double fps;
    bool adds_points; /* to the close frames of a flame, where few would land in view */
    /* For each frame. The film supplies the view, the metering and the planner. */
    cg_export_options picture;
} cg_film_options;

typedef struct cg_film cg_film;

cg_film *cg_film_create(const cg_film_options *options, cg_error *error); /* NULL on failure */
void cg_film_destroy(cg_film *film);                                      /* accepts NULL */
int cg_film_frame_count(const cg_film *film);                             /* at least 2 */

/* Fails if the game of one of these frames, the last included, has no attractor. */
bool cg_film_check(cg_film *film, int first, int last, cg_error *error);
/* The `about` of a frame's scene, which no other frame or film has. The caller frees it. */
char *cg_film_label(const cg_film *film, int frame);
bool cg_film_render(cg_film *film, cg_engine *engine, int frame, const cg_export_targets *targets,
                    cg_export_report *report, cg_error *error);
