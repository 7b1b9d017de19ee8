/* The picture as a surface to point at. A place is in the window's points, y down. */
#pragma once

#include "geometry/affine.h"
#include "geometry/view.h"

#include <cglm/struct/vec2.h>

typedef struct {
    cg_view view;
    float width, height;
    float covered; /* the width of a panel on the left */
} cg_canvas;

/* Places far outside the canvas are held within what a float can square. */
vec2s cg_canvas_place_of_real(const cg_canvas *canvas, const cg_real *x, const cg_real *y);
void cg_canvas_real_at(const cg_canvas *canvas, vec2s place, cg_real *x, cg_real *y);
/* The same in doubles, for views that are not deep. */
vec2s cg_canvas_place(const cg_canvas *canvas, cg_vector world);
cg_vector cg_canvas_world(const cg_canvas *canvas, vec2s place);
/* The world's length of one point. */
double cg_canvas_step_log10(const cg_canvas *canvas);
