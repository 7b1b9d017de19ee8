#include "viewer/panel/edit/maps.h"

#include "editor/affine/decimals.h"
#include "editor/affine/maps.h"
#include "viewer/explorer/editing.h"
#include "viewer/panel/edit/controls.h"

#define POSE_DIGITS 6
#define MOST_PROBABLE 0.999 /* at 1, the other maps would lose their proportions */

static void coefficient_control(cg_editing *editing, cg_workspace *space, int index)
{
    const cg_scene *scene = cg_explorer_edited(space->explorer);
    double value = cg_decimal_value(cg_game_of(scene)->maps[editing->selected].coefficients[index]);
    double size = index < 4 ? 1 : cg_box_size(cg_editing_framing(editing, space).box);
    const char label[] = {(char)('a' + index), '\0'};
    if (cg_ui_number(space->ui, label, &value, cg_editing_speed(size), "%.6g")) {
        char *text = cg_number_format_double(value);
        cg_error error;
        cg_scene *edited = cg_maps_set_coefficient(scene, editing->selected, index, text, &error);
        cg_editing_apply(editing, space, edited, true, &error);
        free(text);
    }
}

static void pose_controls(cg_editing *editing, cg_workspace *space)
{
    const cg_scene *scene = cg_explorer_edited(space->explorer);
    cg_box frame = cg_editing_framing(editing, space).box;
    cg_affine map = cg_maps_get(scene, editing->selected);
    if (cg_editing_pose_controls(space->ui, &map, cg_box_middle(frame), cg_box_size(frame))) {
        double step_log10 = log10(cg_box_size(frame)) - POSE_DIGITS;
        cg_editing_apply(editing, space,
                         cg_maps_set(scene, editing->selected, &map, frame, step_log10), true,
                         NULL);
    }
}

static void number_controls(cg_editing *editing, cg_workspace *space)
{
    static const int rows[2][3] = {{0, 1, 4}, {2, 3, 5}};
    const cg_ui *ui = space->ui;
    pose_controls(editing, space);
    cg_ui_note(ui, "x' = a x + b y + e      y' = c x + d y + f");
    for (int row = 0; row < 2; row++) {
        cg_ui_columns(ui, 3);
        for (int column = 0; column < 3; column++) {
            coefficient_control(editing, space, rows[row][column]);
        }
    }
    cg_editing_probability_control(editing, space);
}

void cg_editing_probability_control(cg_editing *editing, cg_workspace *space)
{
    const cg_scene *scene = cg_explorer_edited(space->explorer);
    double probability = cg_maps_probability(scene, editing->selected);
    if (cg_ui_slider(space->ui, "Probability", &probability, 0, MOST_PROBABLE, "%.3f")) {
        cg_editing_apply(editing, space,
                         cg_maps_set_probability(scene, editing->selected, probability), true,
                         NULL);
    }
}

static void add_map(cg_editing *editing, cg_workspace *space, bool duplicate)
{
    const cg_scene *scene = cg_explorer_edited(space->explorer);
    cg_box frame = cg_editing_framing(editing, space).box;
    int count = cg_game_of(scene)->map_count;
    cg_error error;
    cg_scene *edited = duplicate ? cg_maps_duplicate(scene, editing->selected, frame, &error)
                                 : cg_maps_add(scene, frame, &error);
    if (cg_editing_apply(editing, space, edited, false, &error)) {
        editing->selected = count;
    }
}

void cg_editing_map_controls(cg_editing *editing, cg_workspace *space)
{
    const cg_ui *ui = space->ui;
    cg_editing_chooser(editing, space);
    if (editing->selected >= 0) {
        number_controls(editing, space);
    } else {
        cg_ui_note(ui, "Each frame holds a copy of the whole picture. Choose one for its numbers.");
    }
    int needs_choice = editing->selected < 0 ? CG_BUTTON_DISABLED : 0;
    cg_ui_columns(ui, 3);
    if (cg_ui_button(ui, "Add", 0)) {
        add_map(editing, space, false);
    }
    if (cg_ui_button(ui, "Duplicate", needs_choice)) {
        add_map(editing, space, true);
    }
    if (cg_ui_button(ui, "Remove", needs_choice)) {
        cg_editing_remove(editing, space, editing->selected);
    }
    if (cg_ui_button(ui, "Probabilities by area", CG_BUTTON_FILL)) {
        cg_editing_apply(editing, space, cg_maps_weigh_by_area(cg_explorer_edited(space->explorer)),
                         false, NULL);
    }
    cg_ui_tooltip(ui, "Larger frames get more of the points, which evens out the picture.");
}
