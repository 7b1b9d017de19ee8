#include "viewer/panel/edit/space.h"

#include "editor/affine/decimals.h"
#include "editor/affine/maps.h"
#include "editor/affine/pins.h"
#include "viewer/explorer/editing.h"
#include "viewer/panel/edit/controls.h"
#include "viewer/panel/edit/maps.h"
#include "viewer/panel/edit/pins.h"

#include <stdlib.h>

/* A pin's coordinate, or a map's coefficient as it is written. */
static void number_control(cg_editing *editing, cg_workspace *space, const char *label, int index)
{
    const cg_scene *scene = cg_explorer_edited(space->explorer);
    const cg_game *game = cg_game_of(scene);
    bool is_pin = cg_game_has_pins(scene);
    int chosen = editing->selected;
    int place = is_pin ? index : cg_places_3d[index];
    double value = cg_decimal_value(is_pin ? *cg_pin_coordinate(&game->pins[chosen], place)
                                           : game->maps[chosen].coefficients[place]);
    cg_view whole = cg_system_fit(space->explorer->system, 1);
    double size = is_pin || index >= 9 ? cg_real_to_double(&whole.span) : 1;
    if (cg_ui_number(space->ui, label, &value, cg_editing_speed(size), "%.6g")) {
        char *text = cg_number_format_double(value);
        cg_error error;
        cg_scene *edited = (is_pin ? cg_pins_set_coordinate
                                   : cg_maps_set_coefficient)(scene, chosen, place, text, &error);
        cg_editing_apply(editing, space, edited, true, &error);
        free(text);
    }
}

static void number_controls(cg_editing *editing, cg_workspace *space, const char *labels)
{
    for (int i = 0; labels[i]; i++) {
        if (i % 3 == 0) {
            cg_ui_columns(space->ui, 3);
        }
        number_control(editing, space, (const char[]){labels[i], '\0'}, i);
    }
}

void cg_editing_space_controls(cg_editing *editing, cg_workspace *space)
{
    const cg_ui *ui = space->ui;
    bool has_pins = cg_game_has_pins(cg_explorer_edited(space->explorer));
    editing->selected = editing->selected < 0 ? 0 : editing->selected;
    cg_editing_chooser(editing, space);
    if (has_pins) {
        number_controls(editing, space, "xyz");
    } else {
        cg_ui_note(ui, "A matrix, and then a move by x, y and z:");
        number_controls(editing, space, "abcdefghixyz");
        cg_editing_probability_control(editing, space);
    }
    cg_ui_columns(ui, 2);
    if (cg_ui_button(ui, "Duplicate", 0)) {
        const cg_scene *scene = cg_explorer_edited(space->explorer);
        int count = cg_game_map_count(scene);
        cg_error error;
        cg_scene *edited =
            (has_pins ? cg_pins_duplicate : cg_maps_duplicate_3d)(scene, editing->selected, &error);
        if (cg_editing_apply(editing, space, edited, false, &error)) {
            editing->selected = count;
        }
    }
    if (cg_ui_button(ui, "Remove", 0)) {
        cg_editing_remove(editing, space, editing->selected);
    }
    if (has_pins) {
        cg_ui_separator(ui);
        cg_editing_jump_control(editing, space);
        cg_editing_choice_controls(editing, space);
    }
}
