/* Measurements on fixed scenes. */
#pragma once

#include "engines/engine.h"

enum {
    CG_BENCH_WIDTH = 1920,
    CG_BENCH_HEIGHT = 1080
};

typedef struct {
    const char *name;
    const char *preset;
    const char *polygon, *ratio; /* in place of the preset's; or NULL */
    int decades;   /* the span is 10^-decades, on the attractor; 0 is the fitted view */
    bool is_solid; /* of a 3D scene; otherwise it glows */
} cg_bench_scene;

/* Each ends with a NULL name. The first of `cg_bench_scenes` is the fern. */
extern const cg_bench_scene cg_bench_scenes[], cg_bench_dives[], cg_bench_noise_scenes[];

typedef struct {
    double points_per_second;
    double share_in_view;
} cg_bench_rate;

/* The median rate of a few renders that take about `seconds` together. */
bool cg_bench_plotting(cg_engine *engine, const cg_bench_scene *scene, double seconds,
                       cg_bench_rate *rate, cg_error *error);

typedef struct {
    double median_seconds, p99_seconds; /* for a frame, metering included */
    double cold_seconds;                /* the median for a first frame, with nothing remembered */
} cg_bench_planning;

/* Zooms through the scene's last two decades, at 3% a frame, at several places. */
bool cg_bench_frames(const cg_bench_scene *scene, cg_bench_planning *planning, cg_error *error);

/* For each cg_sampling, the root mean square error of the hits after `seconds`, against a picture
 * with 30 times the points, as a share of that picture's own root mean square. */
bool cg_bench_noise(cg_engine *engine, const cg_bench_scene *scene, double seconds,
                    double errors[2], cg_error *error);
