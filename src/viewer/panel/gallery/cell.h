/* One thumbnail of a grid. */
#pragma once

#include "viewer/panel/gallery/thumbnails.h"
#include "viewer/ui/ui.h"

#define CG_CELL_RING 2.0F     /* wide, round the thumbnail */
#define CG_CELL_CAPTION 34.0F /* high, under it */

/* A length, rounded down to whole pixels. */
float cg_on_pixel(const cg_ui *ui, float length);
/* In the top left of `cell`, with no ring if its colour is 0. Returns the ring's box. */
cg_ui_box cg_cell_draw(const cg_ui *ui, cg_ui_box cell, float side, cg_thumbnail_state thumbnail,
                       cg_ui_color ring_color);
/* The side of a thumbnail, where so many share the room's width. */
float cg_cell_side(const cg_ui *ui, int columns);
/* On up to two lines under the ring. */
void cg_cell_draw_caption(const cg_ui *ui, cg_ui_box ring, cg_ui_color color, const char *name);
