/* A flame's colours in the panel. */
#pragma once

#include "viewer/panel/section/workspace.h"

cg_ui_color cg_look_ui_color(cg_color color);
/* All of them in a row, with a mark at an index from 0 to 1 unless that is NULL. A press moves it.
 */
void cg_look_color_bar(const cg_workspace *space, const cg_scene *scene, double *mark);

/* Starts as {0}. */
typedef struct {
    double shift;          /* how far the user has moved these colours */
    unsigned change_count; /* the explorer's, after the last such move */
} cg_color_shift;

/* The bar, and what shifts and reverses it. */
void cg_look_flame_colors(cg_color_shift *state, cg_workspace *space);
