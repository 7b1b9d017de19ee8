/* The state of the Edit tab, and the edits that its mouse, keys and controls have in common. */
#pragma once

#include "editor/drag.h"
#include "viewer/panel/section/labels.h"

typedef struct {
    bool shown, focus_due;
    int stage;
    char typed[40];
} cg_variation_picker;

typedef struct {
    int selected; /* a pin or a map, or -1 */
    bool blank;   /* the canvas waits for a new game's first pin */
    cg_drag drag;
    bool drag_due; /* to `drag_place`: of many moves in a frame, only the last is played */
    vec2s drag_place;
    /* Of a flame: */
    int page;     /* of the chosen map's controls */
    bool is_post; /* the frames are those after the variations */
    bool is_solo;
    cg_variation_picker picker;
    unsigned revision; /* of the game, as this section last left it */
} cg_editing;

cg_canvas cg_editing_canvas(const cg_workspace *space);
cg_framing cg_editing_framing(const cg_editing *editing, const cg_workspace *space);
/* Takes over an edit. With NULL it gives notice of the error, and is false. */
bool cg_editing_apply(cg_editing *editing, cg_workspace *space, cg_scene *scene, bool merge,
                      const cg_error *error);
void cg_editing_remove(cg_editing *editing, cg_workspace *space, int index);
cg_ui_color cg_editing_color(int index);
/* A pin's or map's label, or "F" for a flame's final map. */
cg_label cg_editing_label(const cg_workspace *space, int index);
