#include "viewer/panel/gallery/cell.h"

#include "base/utf8.h"
#include "viewer/ui/layout.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    CAPTION_BYTES = 96
};

static const float caption_line = 13;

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

float cg_cell_side(const cg_ui *ui, int columns)
{
    float outer = (cg_ui_room(ui).width - (float)(columns - 1) * CG_UI_GAP) / (float)columns;
    return cg_on_pixel(ui, fmaxf(outer - 2 * CG_CELL_RING, 16));
}

/* Cuts out the middle of a name that is too wide, since names in a series differ at the end. */
static void shorten(const cg_ui *ui, const char *name, float width, char out[CAPTION_BYTES])
{
    size_t length = strlen(name);
    snprintf(out, CAPTION_BYTES, "%s", name);
    size_t kept = length < CAPTION_BYTES / 2 ? length : CAPTION_BYTES / 2;
    while (kept > 2 && cg_ui_measure(ui, CG_FONT_SMALL, out, 0).x > width) {
        kept--;
        snprintf(out, CAPTION_BYTES, "%.*s..%s", cg_utf8_prefix(name, kept / 2), name,
                 name + cg_utf8_prefix(name, length - (kept + 1) / 2));
    }
}

static void centre_text(const cg_ui *ui, cg_ui_box box, cg_ui_color color, const char *text)
{
    cg_ui_point size = cg_ui_measure(ui, CG_FONT_SMALL, text, 0);
    cg_ui_point at = {cg_on_pixel(ui, box.x + (box.width - size.x) / 2),
                      cg_on_pixel(ui, box.y + (box.height - size.y) / 2)};
    cg_ui_text(ui, CG_FONT_SMALL, at, color, text, 0);
}

/* How much of a name goes on its first line: up to a break between words, if there is one. */
static size_t first_line_length(const cg_ui *ui, const char *name, float width)
{
    char line[CAPTION_BYTES];
    size_t fitting = 0;
    size_t at_break = 0;
    for (size_t end = 1; end < sizeof line && name[end - 1]; end++) {
        if ((size_t)cg_utf8_prefix(name, end) != end) {
            continue;
        }
        snprintf(line, sizeof line, "%.*s", (int)end, name);
        if (cg_ui_measure(ui, CG_FONT_SMALL, line, 0).x > width) {
            break;
        }
        fitting = end;
        at_break = !name[end] || strchr(" -_", name[end - 1]) ? end : at_break;
    }
    return at_break ? at_break : fitting;
}

void cg_cell_draw_caption(const cg_ui *ui, cg_ui_box ring, cg_ui_color color, const char *name)
{
    cg_ui_box box = {ring.x, ring.y + ring.height + 2, ring.width, caption_line};
    char line[CAPTION_BYTES];
    size_t length = first_line_length(ui, name, box.width - 1);
    snprintf(line, sizeof line, "%.*s", (int)length, name);
    centre_text(ui, box, color, line);
    shorten(ui, name + length, box.width - 1, line);
    box.y += caption_line;
    centre_text(ui, box, color, line);
}
