#include "viewer/panel/gallery/cell.h"

#include <math.h>

float cg_on_pixel(const cg_ui *ui, float length)
{
    return floorf(length * cg_ui_scale(ui)) / cg_ui_scale(ui);
}

cg_ui_box cg_cell_draw(const cg_ui *ui, cg_ui_box cell, float side, cg_thumbnail_state thumbnail,
                       cg_ui_color ring_color)
{
    float outer = side + 2 * CG_CELL_RING;
    cg_ui_box ring = {cg_on_pixel(ui, cell.x), cg_on_pixel(ui, cell.y), outer, outer};
    cg_ui_box box = {ring.x + CG_CELL_RING, ring.y + CG_CELL_RING, side, side};
    if (ring_color) {
        cg_ui_rectangle(ui, ring, CG_UI_RADIUS + CG_CELL_RING, ring_color, 0);
    }
    if (thumbnail.texture) {
        cg_ui_texture(ui, thumbnail.texture, box, CG_UI_RADIUS);
    } else {
        cg_ui_rectangle(ui, box, CG_UI_RADIUS, CG_UI_WELL, 0);
    }
    if (thumbnail.problem) {
        cg_ui_centred_text(ui, CG_FONT_SMALL, (cg_ui_point){box.x + side / 2, box.y + side / 2},
                           CG_UI_CAUTION, "cannot draw");
    }
    for (int dot = -1; dot <= 1 && !thumbnail.texture && !thumbnail.problem; dot++) {
        cg_ui_circle(ui, (cg_ui_point){box.x + side / 2 + 8 * (float)dot, box.y + side / 2}, 1.5F,
                     CG_UI_DIM);
    }
    return ring;
}
