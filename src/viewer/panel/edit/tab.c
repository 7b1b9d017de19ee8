/* The Edit section: what the mouse and the keys do to pins and maps. */
#include "base/memory.h"
#include "editor/affine/pins.h"
#include "editor/flame/maps.h"
#include "kinds/space/kind.h"
#include "viewer/explorer/editing.h"
#include "viewer/panel/edit/flame.h"
#include "viewer/panel/edit/maps.h"
#include "viewer/panel/edit/overlay.h"
#include "viewer/panel/edit/pins.h"
#include "viewer/panel/edit/space.h"
#include "viewer/panel/edit/variations.h"
#include "viewer/panel/section/section.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#define NEW_CANVAS_SPAN 2.5 /* room for a polygon, should one be asked for */

/* In 3D there are no handles, and the mouse is the camera's. */
static bool is_3d(const cg_workspace *space)
{
    return cg_system_is_3d(space->explorer->system);
}

static bool is_3d_game(const cg_workspace *space)
{
    return cg_explorer_edited(space->explorer)->kind == &cg_space_kind;
}

/* Undo, or a step to another entry, may have replaced the game that was being edited. */
static void catch_up(cg_editing *editing, const cg_workspace *space)
{
    if (editing->revision != space->explorer->game_revision) {
        editing->revision = space->explorer->game_revision;
        editing->blank = false;
        editing->is_solo &= space->explorer->solo > 0;
        cg_drag_end(&editing->drag);
    }
    const cg_scene *scene = cg_explorer_edited(space->explorer);
    if (editing->selected >= cg_frames_count(scene)) {
        editing->selected = -1;
    }
    if (cg_scene_is_flame(scene) && editing->selected < 0) {
        editing->selected = 0;
    }
    editing->is_solo &= cg_scene_is_flame(scene);
    cg_explorer_set_solo(space->explorer, editing->is_solo ? editing->selected + 1 : 0);
    editing->revision = space->explorer->game_revision;
}

static void *create(cg_workspace *space)
{
    cg_editing *editing = cg_alloc(1, sizeof *editing);
    editing->selected = -1;
    editing->revision = space->explorer->game_revision;
    return editing;
}

static void destroy(void *state)
{
    cg_editing *editing = state;
    cg_drag_end(&editing->drag);
    free(editing);
}

/* The E key may open this tab while the panel is hidden. */
static void reveal(void *state, cg_workspace *space)
{
    (void)state;
    space->explorer->panel_toggled ^= space->uncovered.x == 0;
}

static void stop_editing(void *state, cg_workspace *space)
{
    cg_editing *editing = state;
    cg_drag_end(&editing->drag);
    editing->blank = editing->is_solo = editing->picker.shown = false;
    cg_explorer_set_solo(space->explorer, 0);
    editing->revision = space->explorer->game_revision;
}

static bool update(void *state, cg_workspace *space)
{
    cg_editing *editing = state;
    catch_up(editing, space);
    bool due = editing->drag_due && editing->drag.origin;
    editing->drag_due = false;
    if (due) {
        cg_canvas canvas = cg_editing_canvas(space);
        cg_scene *scene = cg_drag_to(&editing->drag, &canvas, editing->drag_place);
        if (scene) {
            cg_editing_apply(editing, space, scene, true, NULL);
        }
    }
    return due;
}

static void place_first_pin(cg_editing *editing, cg_workspace *space, vec2s place)
{
    cg_canvas canvas = {.width = space->size.x, .height = space->size.y};
    cg_real_from_double(&canvas.view.span, NEW_CANVAS_SPAN, 2);
    const cg_scene *last = space->explorer->scene;
    cg_look look = last->look.coloring == CG_COLOR_SUMMED ? cg_look_defaults() : last->look;
    cg_scene *scene = cg_pins_start(&look, &canvas, place);
    cg_error error;
    if (cg_explorer_open_scene(space->explorer, scene, &error)) {
        editing->selected = 0;
        catch_up(editing, space);
    }
}

static void click_on_nothing(cg_editing *editing, cg_workspace *space, vec2s place)
{
    const cg_scene *scene = cg_explorer_edited(space->explorer);
    editing->selected = cg_scene_is_flame(scene) ? editing->selected : -1;
    if (editing->blank) {
        place_first_pin(editing, space, place);
    } else if (cg_scene_has_pins(scene)) {
        cg_canvas canvas = cg_editing_canvas(space);
        int count = cg_game_map_count(scene);
        cg_error error;
        cg_scene *edited = cg_pins_add(scene, &canvas, place, &error);
        if (cg_editing_apply(editing, space, edited, false, &error)) {
            editing->selected = count;
        }
    }
}

static bool press(cg_editing *editing, cg_workspace *space, vec2s place, bool secondary)
{
    const cg_scene *scene = cg_explorer_edited(space->explorer);
    cg_canvas canvas = cg_editing_canvas(space);
    cg_framing framing = cg_editing_framing(editing, space);
    cg_grip grip = cg_drag_target(scene, editing->selected, framing, &canvas, place);
    if (editing->blank || grip.map < 0) {
        return false;
    }
    if (secondary && cg_scene_is_flame(scene)) { /* its frames cover much, and are not all drawn */
        return false;
    }
    if (secondary) {
        cg_editing_remove(editing, space, grip.map);
    } else {
        editing->selected = grip.map;
        cg_drag_begin(&editing->drag, scene, grip, framing, &canvas, place);
    }
    return true;
}

static bool pointer(void *state, cg_workspace *space, const cg_pointer_event *event)
{
    cg_editing *editing = state;
    vec2s place = {{event->at.x, event->at.y}};
    catch_up(editing, space);
    if (is_3d(space) && !(editing->blank && event->action == CG_POINTER_CLICK)) {
        return false;
    }
    if (event->action == CG_POINTER_PRESS) {
        return press(editing, space, place, event->secondary);
    }
    if (event->action == CG_POINTER_CLICK) {
        if (!event->secondary) {
            click_on_nothing(editing, space, place);
        }
        return true;
    }
    editing->drag_place = place;
    editing->drag_due = true;
    if (event->action == CG_POINTER_RELEASE) {
        update(editing, space);
        cg_drag_end(&editing->drag);
    }
    return true;
}

static bool key(void *state, cg_workspace *space, const cg_key_event *event)
{
    cg_editing *editing = state;
    catch_up(editing, space);
    if (event->code == GLFW_KEY_ESCAPE && (editing->blank || editing->picker.shown)) {
        editing->blank = editing->picker.shown = false;
        return true;
    }
    if ((event->code == GLFW_KEY_DELETE || event->code == GLFW_KEY_BACKSPACE) &&
        editing->selected >= 0 && !editing->blank && !editing->picker.shown) {
        cg_editing_remove(editing, space, editing->selected);
        return true;
    }
    if (event->character == 'c' && !event->control) {
        stop_editing(editing, space);
        editing->blank = true;
        editing->selected = -1;
        return true;
    }
    return false;
}

static const char *hint(const cg_editing *editing, const cg_workspace *space)
{
    const cg_scene *scene = cg_explorer_edited(space->explorer);
    cg_canvas canvas = cg_editing_canvas(space);
    if (editing->blank) {
        return "Click on the canvas to place a pin.";
    }
    if (is_3d(space)) {
        return "In 3D, edit by number: drag one, or type it.";
    }
    if (!cg_scene_has_pins(scene)) {
        return cg_drag_reaches_maps(cg_editing_framing(editing, space).box, &canvas)
                   ? "Drag a frame to move it, its handles to shape it."
                   : "Zoom out, or press Home, to reach the frames.";
    }
    return cg_game_of(scene)->pin_count == 1 ? "One pin pulls in every point. Add another."
           : cg_game_of(scene)->pin_count == 2
               ? "Two pins make a line. Add a third, off the line."
               : "Click adds a pin, drag moves, right-click removes.";
}

static void start_buttons(cg_editing *editing, cg_workspace *space)
{
    const cg_ui *ui = space->ui;
    cg_ui_columns(ui, 2);
    if (cg_ui_button(ui, editing->blank ? "Cancel###new" : "New pins###new", 0)) {
        editing->blank = !editing->blank;
        editing->selected = -1;
    }
    cg_ui_tooltip(ui, "Clear the canvas, and place your own pins (C)");
    if (cg_ui_button(ui, "New flame", 0)) {
        cg_error error;
        cg_explorer_open_scene(space->explorer, cg_flame_start(), &error);
        editing->selected = editing->page = 0;
        editing->is_post = false;
    }
    cg_ui_tooltip(ui, "Start from three plain maps, and bend them with variations");
    catch_up(editing, space);
}

static void draw(void *state, cg_workspace *space)
{
    cg_editing *editing = state;
    const cg_ui *ui = space->ui;
    catch_up(editing, space);
    editing->picker.shown &= !is_3d_game(space);
    if (editing->picker.shown) {
        cg_editing_variation_picker(editing, space);
        return;
    }
    start_buttons(editing, space);
    cg_ui_paragraph(ui, CG_FONT_SMALL, CG_UI_MUTED, hint(editing, space));
    if (editing->blank) {
        return;
    }
    cg_ui_separator(ui);
    const cg_scene *scene = cg_explorer_edited(space->explorer);
    if (cg_scene_is_flame(scene)) {
        cg_editing_flame_controls(editing, space);
        return;
    }
    if (is_3d_game(space)) {
        cg_editing_space_controls(editing, space);
        return;
    }
    (cg_scene_has_pins(scene) ? cg_editing_pin_controls : cg_editing_map_controls)(editing, space);
    cg_editing_picker_button(editing, ui, "Bend with a variation");
    cg_ui_tooltip(ui, "Turns the game into a flame, and bends the chosen map or the likeliest.");
}

static void overlay(void *state, cg_workspace *space)
{
    cg_editing *editing = state;
    catch_up(editing, space);
    if (editing->blank || !is_3d(space)) {
        cg_editing_overlay(editing, space);
    } else if (is_3d_game(space)) {
        cg_editing_mark_in_space(editing, space);
    }
}

static bool hides_picture(const void *state)
{
    const cg_editing *editing = state;
    return editing->blank;
}

static const cg_key_help keys[] = {
    {"C", "clear the canvas for a new pin game"}, {"Delete", "remove the chosen pin or map"}, {0}};

const cg_section cg_edit_section = {.title = "Edit",
                                    .needs = CG_ABILITY_EDIT,
                                    .create = create,
                                    .destroy = destroy,
                                    .open = reveal,
                                    .close = stop_editing,
                                    .update = update,
                                    .draw = draw,
                                    .overlay = overlay,
                                    .pointer = pointer,
                                    .key = key,
                                    .keys = keys,
                                    .hides_picture = hides_picture};
