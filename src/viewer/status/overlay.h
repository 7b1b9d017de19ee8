/* Lays the captions out over the picture: the status pill, the toast and the message in an empty
 * view. */
#pragma once

#include "viewer/status/captions.h"
#include "viewer/ui/ui.h"

/* The pill says less to end within `pill_edge`, and at 0 is left out. Returns where a click flies
 * to the nearest structure; it may have no area. */
cg_ui_box cg_overlay_draw(const cg_ui *ui, const cg_captions *captions, cg_ui_box uncovered,
                          float pill_edge);
