/* A flame, made ready to play. */
#pragma once

#include "kinds/flame/zoom/cloud.h"

typedef struct {
    cg_system base;
    cg_flame_walk *walk;
    cg_precise_flame precise;
    cg_view own_view;
    cg_flame_tone look; /* for the lens */
    cg_cloud cloud;     /* which tells the share of the plain game that a view gets */
} cg_flame_system;

/* As in cg_kind. */
cg_system *cg_flame_prepare(const cg_scene *scene, const cg_reading_progress *progress,
                            cg_error *error);
void cg_flame_destroy_system(cg_system *system);
cg_view cg_flame_fit(const cg_system *system, double aspect);
