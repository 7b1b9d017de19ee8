#include "viewer/panel/edit/controls.h"

#include "viewer/explorer/editing.h"

enum {
    CHIPS_A_ROW = 8,
    MOST_CHIPS = 16 /* with more maps, a slider chooses */
};

static void chip(cg_editing *editing, const cg_workspace *space, int map, float width)
{
    const cg_ui *ui = space->ui;
    cg_label label = cg_editing_label(space, map);
    cg_ui_box box;
    if (cg_ui_area(ui, label.text, (cg_ui_point){width, CG_UI_ROW}, &box)) {
        editing->selected = map;
    }
    bool chosen = editing->selected == map;
    cg_ui_color color = cg_editing_color(map);
    cg_ui_rectangle(ui, box, CG_UI_RADIUS, chosen ? color : CG_UI_WELL,
                    cg_ui_hovered(ui) ? color : 0);
    cg_ui_point middle = {box.x + box.width / 2, box.y + box.height / 2};
    cg_ui_centred_text(ui, CG_FONT_BODY, middle, chosen ? CG_UI_PLATE : color, label.text);
}

int cg_editing_index_control(cg_editing *editing, const cg_workspace *space, const char *label,
                             int count)
{
    int index = editing->selected < 0 ? 0 : editing->selected;
    bool changed = false;
    if (cg_scene_is_lettered(space, cg_explorer_edited(space->explorer))) {
        cg_label letters[CG_LETTER_COUNT];
        const char *names[CG_LETTER_COUNT];
        for (int i = 0; i < CG_LETTER_COUNT; i++) {
            letters[i] = cg_map_label(i, true);
            names[i] = letters[i].text;
        }
        changed = cg_ui_combo(space->ui, label, &index, names, count);
    } else {
        changed = cg_ui_int_slider(space->ui, label, &index, 0, count - 1);
    }
    editing->selected = changed ? index : editing->selected;
    return index;
}

void cg_editing_chooser(cg_editing *editing, const cg_workspace *space)
{
    const cg_ui *ui = space->ui;
    int count = cg_frames_count(cg_explorer_edited(space->explorer));
    if (count > MOST_CHIPS) {
        bool has_pins = cg_scene_has_pins(cg_explorer_edited(space->explorer));
        cg_editing_index_control(editing, space, has_pins ? "Pin" : "Map", count);
        return;
    }
    float columns = (float)(count < CHIPS_A_ROW ? count : CHIPS_A_ROW);
    float width = (cg_ui_room(ui).width - (columns - 1) * CG_UI_GAP) / columns;
    for (int map = 0; map < count; map++) {
        if (map % CHIPS_A_ROW > 0) {
            cg_ui_same_line(ui);
        }
        chip(editing, space, map, floorf(width));
    }
}

double cg_editing_speed(double size)
{
    return 0.002 * pow(10, round(log10(size)));
}

bool cg_editing_pose_controls(const cg_ui *ui, cg_affine *map, cg_vector pivot, double size)
{
    cg_pose pose = cg_pose_of(map);
    cg_ui_columns(ui, 2);
    bool changed = cg_ui_number(ui, "Turn", &pose.turn, 0.25, "%.2f°");
    changed |= cg_ui_number(ui, "Scale", &pose.scale, cg_editing_speed(1), "%.4f");
    cg_ui_columns(ui, 2);
    changed |= cg_ui_number(ui, "Right", &pose.move.x, cg_editing_speed(size), "%.6g");
    changed |= cg_ui_number(ui, "Up", &pose.move.y, cg_editing_speed(size), "%.6g");
    /* At 0 the map would forget its shape. */
    pose.scale = fmax(pose.scale, fmin(cg_affine_scale(map), 1e-3));
    *map = changed ? cg_pose_apply(map, pivot, pose) : *map;
    return changed;
}
