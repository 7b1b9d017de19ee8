/* A map on the canvas: the image of the attractor's frame, and the handles on it. */
#pragma once

#include "editor/canvas.h"
#include "editor/frames.h"

typedef enum {
    CG_HANDLE_MOVE,  /* the middle, and the whole body */
    CG_HANDLE_TURN,  /* about the middle */
    CG_HANDLE_SCALE, /* the top right corner; the opposite one stays */
    CG_HANDLE_RIGHT, /* a side, which stretches, shears and mirrors; the opposite one stays */
    CG_HANDLE_TOP,
    CG_HANDLE_COUNT
} cg_handle;

/* The images of the frame's middle, and of the ways from there to its right and top sides. */
typedef struct {
    vec2s middle, right, up;
} cg_outline;

cg_outline cg_outline_of(const cg_affine *map, cg_box frame, const cg_canvas *canvas);
/* The image of a place in the frame, whose sides are at -1 and 1. */
vec2s cg_outline_at(const cg_outline *outline, float x, float y);
/* What carries the handles: the outline itself, or if they would be off the canvas, a smaller copy
 * of it that is on the canvas. */
cg_outline cg_outline_in_reach(const cg_outline *outline, const cg_canvas *canvas);
/* Handles stay apart even on an outline that is a line or a point. */
vec2s cg_outline_handle(const cg_outline *outline, cg_handle handle);

typedef struct {
    int map; /* -1 for nothing */
    cg_handle handle;
} cg_grip;

/* A handle of the selected map (-1 for none), or else a map's middle, or else the smallest map
 * there. One that is larger than the canvas is held only by its edge, so that the view can pan. */
cg_grip cg_handles_hit(const cg_scene *scene, int selected, cg_framing framing,
                       const cg_canvas *canvas, vec2s place);
/* The map after its handle was dragged between two points of the world. */
cg_affine cg_handles_drag(const cg_affine *map, cg_box frame, cg_handle handle, cg_vector from,
                          cg_vector to);
