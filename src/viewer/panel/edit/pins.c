#include "viewer/panel/edit/pins.h"

#include "editor/affine/maps.h"
#include "editor/affine/pins.h"
#include "viewer/explorer/editing.h"
#include "viewer/panel/edit/controls.h"

enum {
    MOST_SIDES = 16,    /* on the slider */
    LISTED_WEIGHTS = 8, /* with more pins, one is shown at a time */
    RULE_COLUMNS = 3
};

static void sides_control(cg_workspace *space)
{
    const cg_scene *scene = cg_explorer_edited(space->explorer);
    bool regular = cg_game_of(scene)->polygon > 0;
    int sides = cg_game_map_count(scene);
    bool asked = regular ? cg_ui_int_slider(space->ui, "Sides", &sides, 3, MOST_SIDES)
                         : cg_ui_button(space->ui, "Make a regular polygon", CG_BUTTON_FILL);
    if (asked) {
        cg_scene *polygon = cg_pins_set_sides(scene, sides < 3 ? 3 : sides);
        polygon->has_center = polygon->has_span = false;
        cg_explorer_edit_and_fit(space->explorer, polygon);
    }
}

static bool is_optimal(const cg_scene *scene)
{
    char optimal[] = "optimal";
    cg_game regular = {.polygon = cg_game_map_count(scene), .ratio = optimal};
    cg_scene polygon = {.content = &regular};
    return regular.polygon >= 3 && fabs(cg_game_ratio(scene) - cg_game_ratio(&polygon)) < 1e-12;
}

void cg_editing_jump_control(cg_editing *editing, cg_workspace *space)
{
    const cg_ui *ui = space->ui;
    const cg_scene *scene = cg_explorer_edited(space->explorer);
    double ratio = cg_game_ratio(scene);
    cg_error error;
    if (cg_ui_slider(ui, "Jump", &ratio, 0.05, 1.95, "%.3f")) {
        cg_editing_apply(editing, space, cg_pins_set_ratio(scene, ratio, &error), true, &error);
    }
    cg_ui_tooltip(ui, "The ratio: how much of the way to the pin each jump goes. Above 1 it "
                      "overshoots.");
}

static void ratio_controls(cg_editing *editing, cg_workspace *space)
{
    const cg_ui *ui = space->ui;
    cg_editing_jump_control(editing, space);
    cg_error error;
    const cg_scene *scene = cg_explorer_edited(space->explorer);
    cg_ui_columns(ui, 2);
    /* For a triangle or a square they are the same jump: the one that was chosen is lit. */
    bool halfway = cg_game_ratio(scene) == 0.5 && !cg_game_has_optimal_ratio(scene);
    if (cg_ui_button(ui, "Halfway", halfway ? CG_BUTTON_SELECTED : 0)) {
        cg_editing_apply(editing, space, cg_pins_set_ratio(scene, 0.5, &error), false, &error);
    }
    scene = cg_explorer_edited(space->explorer);
    if (cg_ui_button(ui, "Optimal", !halfway && is_optimal(scene) ? CG_BUTTON_SELECTED : 0)) {
        cg_editing_apply(editing, space, cg_pins_set_optimal_ratio(scene, &error), false, &error);
    }
    cg_ui_tooltip(ui, "The jump at which the copies of a regular polygon just touch.");
}

static void weight_control(cg_editing *editing, cg_workspace *space, int pin)
{
    const cg_scene *scene = cg_explorer_edited(space->explorer);
    char label[32];
    char format[32];
    snprintf(label, sizeof label, "Pin %s", cg_editing_label(space, pin).text);
    snprintf(format, sizeof format, "%%.2f  (%.0f%%%%)", 100 * cg_maps_probability(scene, pin));
    double weight = cg_game_map_weight(scene, pin);
    if (cg_ui_slider(space->ui, label, &weight, 0, 5, format)) {
        editing->selected = pin;
        cg_editing_apply(editing, space, cg_pins_set_weight(scene, pin, weight), true, NULL);
    }
}

static void weight_controls(cg_editing *editing, cg_workspace *space, int count)
{
    if (count <= LISTED_WEIGHTS) {
        for (int pin = 0; pin < count; pin++) {
            weight_control(editing, space, pin);
        }
        return;
    }
    weight_control(editing, space, cg_editing_index_control(editing, space, "Which", count));
}

static void name_offset(char *name, size_t size, int offset, int count)
{
    if (abs(offset) <= 1) {
        snprintf(name, size, "%s", offset == 0 ? "same pin" : offset > 0 ? "next" : "previous");
    } else if (2 * offset == count) {
        snprintf(name, size, "opposite");
    } else {
        snprintf(name, size, "%d %s", abs(offset), offset > 0 ? "ahead" : "back");
    }
}

static void rule_controls(cg_editing *editing, cg_workspace *space, int count, bool after_repeat)
{
    const cg_ui *ui = space->ui;
    cg_ui_push_id(ui, after_repeat);
    cg_ui_paragraph(ui, CG_FONT_SMALL, CG_UI_MUTED,
                    after_repeat ? "After the same pin twice, never pick:"
                                 : "Counting from the last pin, never pick:");
    for (int i = 0; i < count; i++) {
        int offset = i % 2 ? (i + 1) / 2 : -i / 2; /* 0, 1, -1, 2, -2 ... */
        char name[32];
        name_offset(name, sizeof name, offset, count);
        if (i % RULE_COLUMNS == 0) {
            cg_ui_columns(ui, count - i < RULE_COLUMNS ? count - i : RULE_COLUMNS);
        }
        const cg_scene *scene = cg_explorer_edited(space->explorer);
        bool forbidden = cg_pins_rule_has(scene, after_repeat, offset);
        if (cg_ui_button(ui, name, CG_BUTTON_FILL | (forbidden ? CG_BUTTON_SELECTED : 0))) {
            cg_editing_apply(editing, space, cg_pins_toggle_rule(scene, after_repeat, offset),
                             false, NULL);
        }
    }
    cg_ui_pop_id(ui);
}

static void conversion_control(cg_editing *editing, cg_workspace *space)
{
    const cg_scene *scene = cg_explorer_edited(space->explorer);
    bool has_rule = cg_game_has_rule(scene);
    if (cg_ui_button(space->ui, "Turn into maps", CG_BUTTON_FILL)) {
        cg_error error;
        cg_editing_apply(editing, space, cg_pins_to_maps(scene, &error), false, &error);
    }
    cg_ui_tooltip(space->ui, "Each pin becomes a frame that you can turn, scale and shear.");
    if (has_rule) {
        cg_ui_note(space->ui, "Maps have no choice rule, so this drops it.");
    }
}

void cg_editing_choice_controls(cg_editing *editing, cg_workspace *space)
{
    const cg_ui *ui = space->ui;
    int count = cg_game_map_count(cg_explorer_edited(space->explorer));
    if (cg_ui_collapsing(ui, "Choice rules", true)) {
        if (count > CG_MAX_RULE_PINS) {
            cg_ui_note(ui, "Rules are for games of up to %d pins.", CG_MAX_RULE_PINS);
        } else {
            rule_controls(editing, space, count, false);
            rule_controls(editing, space, count, true);
        }
    }
    if (cg_ui_collapsing(ui, "Weights", false)) {
        weight_controls(editing, space, count);
    }
    cg_labels_control(space, cg_explorer_edited(space->explorer));
}

void cg_editing_pin_controls(cg_editing *editing, cg_workspace *space)
{
    sides_control(space);
    ratio_controls(editing, space);
    cg_editing_choice_controls(editing, space);
    cg_ui_separator(space->ui);
    conversion_control(editing, space);
}
