/* A scene's game, studied and made ready to play. It never changes, so threads may share it. */
#pragma once

#include "plan/walk.h"
#include "scene/kind.h"

/* Each kind's own struct starts with this, and owns what it points to. */
typedef struct cg_system {
    const cg_kind *kind; /* that plays it: the scene's, unless `prepare` gives another's system */
    const cg_walk *walk; /* NULL if the kind has engines of its own */

    bool replays_for_tiles; /* it cannot aim at a tile, so each goes through all of the points */
    bool has_sampled_zoom;  /* a plan may take seconds, and tells little of what lies far below */
    double least_span;      /* that can be drawn, a power of ten; 0 if only cg_view limits it */
    /* A finite system has just so many points, each of which is plotted once. */
    bool is_finite;
    uint64_t points;
    /* Where those are counted already, this square table stands for the hits of any view. */
    const uint64_t *table;
    int table_side;

    const char *summary; /* one line for the user on what was read; or NULL */
    const char *warning; /* or NULL */
} cg_system;

/* Keeps its own copy of the game. NULL, with the cause, for settings that do not fit together, a
 * rule with no legal move, a system that diverges, or an input file that cannot be read. */
cg_system *cg_system_create(const cg_scene *scene, cg_error *error);
/* The same, telling how the reading of an input file goes. `progress` may be NULL. */
cg_system *cg_system_create_with_progress(const cg_scene *scene,
                                          const cg_reading_progress *progress, cg_error *error);
void cg_system_destroy(cg_system *system); /* accepts NULL */

/* The view that frames the attractor, bar rare outliers, at `aspect` = width / height. */
cg_view cg_system_fit(const cg_system *system, double aspect);
/* The same as seen with other angles. A flat attractor is then fitted by its turned box. */
cg_view cg_system_fit_as(const cg_system *system, double aspect, const cg_sight *sight);
bool cg_system_is_3d(const cg_system *system);
/* The scene's own view, with what it leaves open fitted. */
cg_view cg_system_view(const cg_system *system, const cg_scene *scene, double aspect);
/* Fails, as a usage error, past the least span. */
bool cg_system_check_view(const cg_system *system, const cg_view *view, cg_error *error);
