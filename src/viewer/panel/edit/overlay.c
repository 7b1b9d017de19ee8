#include "viewer/panel/edit/overlay.h"

#include "editor/affine/pins.h"
#include "geometry/view3d.h"
#include "kinds/space/map.h"
#include "viewer/explorer/editing.h"

#include <stdlib.h>

#define BADGE_RADIUS 10.0F
#define DOT_RADIUS 3.0F
#define HANDLE_RADIUS 4.5F
#define FLAG_LENGTH 22.0F
#define SHADOW 0x0A0C10A0U /* keeps a mark readable on any palette */

enum {
    MOST_FRAMES = 8, /* with more, only the chosen one and that under the pointer are drawn */
    MOST_LABELLED_PINS = 48
};

static const char *const handle_names[CG_HANDLE_COUNT] = {
    [CG_HANDLE_TURN] = "turn",
    [CG_HANDLE_SCALE] = "scale",
    [CG_HANDLE_RIGHT] = "stretch, shear or flip",
    [CG_HANDLE_TOP] = "stretch, shear or flip",
};

static cg_ui_point point_of(vec2s place)
{
    return (cg_ui_point){place.x, place.y};
}

static cg_ui_color faded(cg_ui_color color, uint8_t alpha)
{
    return (color & 0xFFFFFF00U) | alpha;
}

static void dot(const cg_ui *ui, vec2s place, float radius, cg_ui_color color)
{
    cg_ui_circle(ui, point_of(place), radius + 1.5F, SHADOW);
    cg_ui_circle(ui, point_of(place), radius, color);
}

static void badge(const cg_workspace *space, vec2s place, int index, bool filled)
{
    const cg_ui *ui = space->ui;
    cg_label label = cg_editing_label(space, index);
    cg_ui_color color = cg_editing_color(index);
    dot(ui, place, BADGE_RADIUS, filled ? color : CG_UI_PLATE);
    cg_ui_ring(ui, point_of(place), BADGE_RADIUS - 0.5F, 1.5F, color);
    cg_ui_centred_text(ui, CG_FONT_SMALL, point_of(place), filled ? CG_UI_PLATE : color,
                       label.text);
}

static void draw_pins(const cg_editing *editing, const cg_workspace *space, int hovered)
{
    const cg_scene *scene = cg_explorer_edited(space->explorer);
    cg_canvas canvas = cg_editing_canvas(space);
    int count = cg_game_map_count(scene);
    for (int pin = 0; pin < count; pin++) {
        vec2s place = cg_pins_place(scene, pin, &canvas);
        bool lit = pin == hovered || pin == editing->selected;
        if (lit || count <= MOST_LABELLED_PINS) {
            badge(space, place, pin, lit);
        } else {
            dot(space->ui, place, DOT_RADIUS, cg_editing_color(pin));
        }
    }
}

void cg_editing_mark_in_space(const cg_editing *editing, const cg_workspace *space)
{
    const cg_scene *scene = cg_explorer_edited(space->explorer);
    if (space->explorer->draft || editing->selected < 0) {
        return;
    }
    cg_view whole = cg_system_fit(space->explorer->system, 1);
    cg_map3 *maps = cg_game_maps_3d(scene);
    cg_vector3 point = cg_map3_apply(&maps[editing->selected], cg_view_middle_in_space(&whole));
    free(maps);
    const cg_view *view = &space->explorer->navigation.view;
    cg_vector3 offset = cg_view3d_offset_of(view, point);
    if (view->sight.perspective * offset.z < 1 && fabs(offset.x) + fabs(offset.y) < 100) {
        vec2s place = {{space->size.x / 2 + (float)offset.x * space->size.y,
                        (0.5F - (float)offset.y) * space->size.y}};
        badge(space, place, editing->selected, true);
    }
}

static void find_corners(const cg_outline *outline, cg_ui_point corners[4])
{
    corners[0] = point_of(cg_outline_at(outline, -1, 1));
    corners[1] = point_of(cg_outline_at(outline, 1, 1));
    corners[2] = point_of(cg_outline_at(outline, 1, -1));
    corners[3] = point_of(cg_outline_at(outline, -1, -1));
}

/* A pennant in the top left corner, longer along the top, shows a turn and a mirror alike. */
static void draw_pennant(const cg_ui *ui, const cg_outline *outline, cg_ui_color color)
{
    float along = fminf(FLAG_LENGTH / glms_vec2_norm(outline->right), 0.8F);
    float down = fminf(FLAG_LENGTH / 2 / glms_vec2_norm(outline->up), 0.4F);
    bool mirrored = glms_vec2_cross(outline->right, outline->up) > 0;
    cg_ui_point corners[3] = {point_of(cg_outline_at(outline, -1, 1))};
    corners[mirrored ? 2 : 1] = point_of(cg_outline_at(outline, along - 1, 1));
    corners[mirrored ? 1 : 2] = point_of(cg_outline_at(outline, -1, 1 - down));
    cg_ui_polygon(ui, corners, 3, color);
}

static void draw_frame(const cg_ui *ui, const cg_outline *outline, cg_ui_color color, bool lit)
{
    cg_ui_point corners[4];
    find_corners(outline, corners);
    cg_ui_outline(ui, corners, 4, lit ? 3.5F : 2.5F, faded(SHADOW, lit ? 0x70 : 0x30));
    cg_ui_outline(ui, corners, 4, lit ? 2 : 1.25F, faded(color, lit ? 0xFF : 0xA0));
    draw_pennant(ui, outline, faded(color, lit ? 0xFF : 0xB0));
}

static void draw_whole_frame(const cg_workspace *space, const cg_outline *outline)
{
    cg_ui_point corners[4];
    find_corners(outline, corners);
    cg_ui_outline(space->ui, corners, 4, 1, faded(cg_workspace_ink(space), 0x38));
    draw_pennant(space->ui, outline, faded(cg_workspace_ink(space), 0x50));
}

static void draw_handle(const cg_ui *ui, vec2s place, cg_handle handle, cg_ui_color color, bool lit)
{
    float radius = HANDLE_RADIUS + (lit ? 1.5F : 0);
    if (handle == CG_HANDLE_SCALE) {
        cg_ui_box box = {place.x - radius - 1, place.y - radius - 1, 2 * radius + 2,
                         2 * radius + 2};
        cg_ui_rectangle(ui, box, 2, CG_UI_BRIGHT, CG_UI_PLATE);
    } else if (handle == CG_HANDLE_TURN) {
        dot(ui, place, radius + 1.5F, color);
        cg_ui_circle(ui, point_of(place), radius - 1, CG_UI_PLATE);
    } else {
        dot(ui, place, radius, CG_UI_BRIGHT);
    }
}

static void draw_caption(const cg_ui *ui, vec2s place, const char *text)
{
    cg_ui_point size = cg_ui_measure(ui, CG_FONT_SMALL, text, 0);
    cg_ui_box box = {place.x + 14, place.y + 10, size.x + 12, size.y + 6};
    cg_ui_rectangle(ui, box, CG_UI_RADIUS, CG_UI_PLATE, CG_UI_RIM);
    cg_ui_text(ui, CG_FONT_SMALL, (cg_ui_point){box.x + 6, box.y + 3}, CG_UI_BRIGHT, text, 0);
}

static void draw_chosen(const cg_editing *editing, const cg_workspace *space,
                        const cg_outline *outline, cg_handle hovered)
{
    const cg_ui *ui = space->ui;
    cg_canvas canvas = cg_editing_canvas(space);
    cg_outline held = cg_outline_in_reach(outline, &canvas);
    cg_ui_color color = cg_editing_color(editing->selected);
    draw_frame(ui, outline, color, true);
    if (!glms_vec2_eqv(held.middle, outline->middle) || !glms_vec2_eqv(held.up, outline->up) ||
        !glms_vec2_eqv(held.right, outline->right)) {
        cg_ui_point corners[4];
        find_corners(&held, corners);
        for (int i = 0; i < 4; i++) {
            cg_ui_dashed_line(ui, corners[i], corners[(i + 1) % 4], 1.25F, 5, faded(color, 0xB0));
        }
    }
    cg_ui_line(ui, point_of(cg_outline_handle(&held, CG_HANDLE_TOP)),
               point_of(cg_outline_handle(&held, CG_HANDLE_TURN)), 1.5F, color);
    badge(space, held.middle, editing->selected, true);
    for (cg_handle handle = CG_HANDLE_TURN; handle < CG_HANDLE_COUNT; handle++) {
        draw_handle(ui, cg_outline_handle(&held, handle), handle, color, handle == hovered);
    }
    if (handle_names[hovered] && !editing->drag.moved) {
        draw_caption(ui, cg_outline_handle(&held, hovered), handle_names[hovered]);
    }
}

static void draw_maps(const cg_editing *editing, const cg_workspace *space, cg_grip hovered)
{
    const cg_scene *scene = cg_explorer_edited(space->explorer);
    cg_canvas canvas = cg_editing_canvas(space);
    cg_framing framing = cg_editing_framing(editing, space);
    if (!cg_drag_reaches_maps(framing.box, &canvas)) {
        return;
    }
    int count = cg_frames_count(scene);
    cg_outline chosen = cg_outline_of(&CG_IDENTITY, framing.box, &canvas);
    draw_whole_frame(space, &chosen);
    for (int i = 0; i < count; i++) {
        cg_affine map = cg_frames_get(scene, i, framing);
        cg_outline outline = cg_outline_of(&map, framing.box, &canvas);
        vec2s middle = cg_outline_in_reach(&outline, &canvas).middle;
        if (i == editing->selected) {
            chosen = outline;
        } else if (i == hovered.map || count <= MOST_FRAMES) {
            /* A flame's frames lie across each other and the picture. */
            if (i == hovered.map || !cg_scene_is_flame(scene)) {
                draw_frame(space->ui, &outline, cg_editing_color(i), i == hovered.map);
            }
            badge(space, middle, i, false);
        } else {
            dot(space->ui, middle, DOT_RADIUS, cg_editing_color(i));
        }
    }
    if (editing->selected >= 0) {
        draw_chosen(editing, space, &chosen, hovered.handle);
    }
}

void cg_editing_overlay(const cg_editing *editing, const cg_workspace *space)
{
    if (editing->blank) {
        cg_ui_box room = space->uncovered;
        cg_ui_centred_text(space->ui, CG_FONT_HEADING,
                           (cg_ui_point){room.x + room.width / 2, room.y + room.height / 2},
                           faded(cg_workspace_ink(space), 0x90), "Click three times, anywhere");
        return;
    }
    const cg_scene *scene = cg_explorer_edited(space->explorer);
    cg_grip hovered = {.map = -1};
    if (editing->drag.origin) {
        hovered = editing->drag.grip;
    } else if (space->pointing) {
        cg_canvas canvas = cg_editing_canvas(space);
        hovered = cg_drag_target(scene, editing->selected, cg_editing_framing(editing, space),
                                 &canvas, (vec2s){{space->pointer.x, space->pointer.y}});
    }
    if (!cg_scene_has_pins(scene)) {
        draw_maps(editing, space, hovered);
    } else {
        draw_pins(editing, space, hovered.map);
    }
}
