#include "viewer/panel/analysis/overlay.h"

#include "base/text.h"
#include "kinds/affine/game.h"
#include "viewer/panel/section/labels.h"

#include <stdlib.h>

#define FARTHEST 200.0 /* view heights; beyond it a float would misplace a line */
#define SHADOW 0x00000090U
#define HALO 0xFFFFFF90U /* in place of the shadow, around a dark line */
#define PADDING 9.0F
#define CURSOR_ROOM 20.0F

enum {
    LABEL_CHARACTERS = 32
};

void cg_outline_draw(const cg_workspace *space, const cg_view *view, const cg_shape *shape,
                     float width, cg_ui_color color)
{
    cg_view_warp warp = cg_view_warp_between(view, &space->explorer->navigation.view);
    cg_ui_point corners[CG_SHAPE_CORNERS];
    for (int i = 0; i < shape->count; i++) {
        cg_vector corner = cg_view_way_on_screen(&space->explorer->navigation.view,
                                                 cg_view_way_in_world(view, shape->corners[i]));
        double x = warp.scale * corner.x + warp.x;
        double y = warp.scale * corner.y + warp.y;
        if (!(fabs(x) + fabs(y) < FARTHEST)) {
            return;
        }
        corners[i] = (cg_ui_point){(float)(space->size.x / 2 + x * space->size.y),
                                   (float)((0.5 - y) * space->size.y)};
    }
    /* Separate lines, since a closed outline's corners vanish where a piece is flat. The shadow
     * keeps it in sight on any colour. */
    cg_ui_color edge = color == CG_UI_PLATE ? HALO : SHADOW;
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < shape->count; i++) {
            cg_ui_line(space->ui, corners[i], corners[(i + 1) % shape->count],
                       pass ? width : width + 2, pass ? color : edge);
        }
    }
}

static char *describe(const cg_spot *spot)
{
    size_t length = spot->address.length;
    const char *plural = length == 1 ? "" : "s";
    switch (spot->kind) {
    case CG_SPOT_PIECE:
        return cg_format("%zu digit%s%s", length, plural,
                         spot->shared ? "; other pieces lie here too" : "");
    case CG_SPOT_GAP:
        return length ? cg_format("A gap in this piece (%zu digit%s)", length, plural)
                      : cg_format("A gap: no piece lies here");
    case CG_SPOT_OUTSIDE:
        return cg_format("Outside the attractor");
    default:
        return cg_format("Too many pieces to search");
    }
}

void cg_spot_label(const cg_workspace *space, const cg_spot *spot)
{
    const cg_ui *ui = space->ui;
    char *digits = cg_address_abridge(&spot->address, cg_game_map_count(space->explorer->scene),
                                      cg_workspace_is_lettered(space), LABEL_CHARACTERS);
    char *remark = describe(spot);
    cg_ui_point head = *digits ? cg_ui_measure(ui, CG_FONT_HEADING, digits, 0) : (cg_ui_point){0};
    cg_ui_point foot = cg_ui_measure(ui, CG_FONT_SMALL, remark, 0);
    cg_ui_box box = {space->pointer.x + CURSOR_ROOM, space->pointer.y + CURSOR_ROOM,
                     fmaxf(head.x, foot.x) + 2 * PADDING, head.y + foot.y + PADDING + 2};
    if (box.x + box.width > space->size.x) {
        box.x = fmaxf(space->pointer.x - CURSOR_ROOM - box.width, 0);
    }
    if (box.y + box.height > space->size.y - 2 * CURSOR_ROOM) {
        box.y = space->pointer.y - CURSOR_ROOM - box.height;
    }
    cg_ui_rectangle(ui, box, CG_UI_RADIUS, CG_UI_PLATE, CG_UI_RIM);
    cg_ui_point at = {box.x + PADDING, box.y + PADDING / 2 + 1};
    cg_ui_text(ui, CG_FONT_HEADING, at, spot->kind == CG_SPOT_PIECE ? CG_UI_BRIGHT : CG_UI_DIM,
               digits, 0);
    cg_ui_text(ui, CG_FONT_SMALL, (cg_ui_point){at.x, at.y + head.y}, CG_UI_MUTED, remark, 0);
    free(digits);
    free(remark);
}

void cg_spot_outline(const cg_workspace *space, const cg_view *view, const cg_spot *spot)
{
    for (int i = 0; i < spot->outline_count; i++) {
        bool innermost = i == spot->outline_count - 1 && spot->kind == CG_SPOT_PIECE;
        cg_outline_draw(space, view, &spot->outlines[i].shape, innermost ? 2 : 1.25F,
                        cg_workspace_ink(space));
    }
}
