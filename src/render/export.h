/* A picture of any size, from a scene to its files. One that is too large for an engine is made in
 * tiles, in bounded memory. */
#pragma once

#include "platform/output.h"
#include "render/render.h"

enum {
    CG_MAX_SIDE = 65536, /* pixels */
    CG_MAX_SUPERSAMPLE = 8
};

/* Counts that were plotted before, to be developed in place of new ones. */
typedef struct {
    cg_render_report report;
    uint64_t tone_points; /* as cg_tone wants them */
    /* Makes the engine show that tile. */
    bool (*load)(void *context, int tile, cg_error *error);
    void *context;
} cg_export_counts;

typedef struct {
    cg_plan_request request; /* with the size of the finished picture */
    uint64_t points;         /* 0 is enough for a smooth picture, or with `seconds`, no limit */
    double seconds;          /* plots for about this long; 0 for no limit */
    int supersample; /* plots this many pixels a side for each one; 0 is 1, or a flame's own */
    int bits;        /* of a channel: 8 or 16; 0 is 8 */
    bool transparent;
    const cg_metering *metering; /* for the finished size, in place of its own; or NULL */
    cg_planner *planner;         /* of the system, to reuse its work; or NULL */
    uint64_t tile_pixels;        /* the most that are plotted at once; 0 suits every engine */
    cg_progress *progress;       /* or NULL; false cancels, which is a failure */
    void *progress_context;
    const cg_export_counts *counts; /* or NULL */
} cg_export_options;

/* Any may be NULL. The caller commits the files. */
typedef struct {
    cg_output *picture; /* a PNG that carries the scene, with the request's view */
    cg_output *hits;    /* a .npy of the finished size */
    uint8_t *pixels; /* the PNG's rows, top first: RGB or RGBA, 16-bit channels high byte first */
    /* In place of those pixels and the PNG: planes of linear red, green, blue and any alpha, with
     * highlights above 1. */
    float *light;
} cg_export_targets;

typedef struct {
    cg_render_report render;
    uint64_t points_in_view;
    uint32_t tiles;
} cg_export_report;

/* Enough for a smooth picture. */
uint64_t cg_export_default_points(int width, int height);
/* What cg_export does with these options: its pixels a side for each one, and its points if it is
 * given neither those nor a time. */
int cg_export_supersample(const cg_look *look, const cg_export_options *options);
uint64_t cg_export_usual_points(const cg_look *look, const cg_plan_request *request,
                                cg_planner *planner);
/* The points for so many hits on a mean pixel, and for so many draws; of a kind that can tell. */
uint64_t cg_export_points_for(const cg_system *system, const cg_plan *plan, double hits,
                              uint64_t draws);
/* Fails, as a usage error, for a size or a view that cannot be drawn. */
bool cg_export_check(const cg_system *system, const cg_plan_request *request, cg_error *error);

/* `system` is that of `scene`, whose look is used and whose view is not. */
bool cg_export(cg_engine *engine, const cg_scene *scene, const cg_system *system,
               const cg_export_options *options, const cg_export_targets *targets,
               cg_export_report *report, cg_error *error);
