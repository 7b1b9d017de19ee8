/* A pin or a map in the hand. Every position is worked out from the scene as it was when the drag
 * began, so that rounding does not add up and the frame holds still. */
#pragma once

#include "editor/handles.h"

/* Starts as {0}. */
typedef struct {
    cg_scene *origin; /* NULL when nothing is held */
    cg_framing framing;
    cg_grip grip; /* a pin counts as a map */
    vec2s pressed, pin_from_pointer;
    cg_vector from;
    /* Handles may ride on a smaller copy of the frame. This takes the world from that to the frame.
     */
    cg_affine to_frame;
    bool moved;
} cg_drag;

/* The pin or the map's handle at a place. Maps are out of reach in a view too deep for doubles. */
cg_grip cg_drag_target(const cg_scene *scene, int selected, cg_framing framing,
                       const cg_canvas *canvas, vec2s place);
bool cg_drag_reaches_maps(cg_box frame, const cg_canvas *canvas);

void cg_drag_begin(cg_drag *drag, const cg_scene *scene, cg_grip grip, cg_framing framing,
                   const cg_canvas *canvas, vec2s place);
/* A new scene for the caller; or NULL while the pointer has moved no more than in a click. */
cg_scene *cg_drag_to(cg_drag *drag, const cg_canvas *canvas, vec2s place);
void cg_drag_end(cg_drag *drag);
