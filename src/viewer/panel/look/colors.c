#include "viewer/panel/look/colors.h"

#include "kinds/flame/colors.h"
#include "viewer/explorer/editing.h"

#define BAR_HEIGHT 16.0F

enum {
    BAR_COLORS = 128
};

cg_ui_color cg_look_ui_color(cg_color color)
{
    return (cg_ui_color)color.r << 24 | (cg_ui_color)color.g << 16 | (cg_ui_color)color.b << 8 |
           0xFF;
}

void cg_look_color_bar(const cg_workspace *space, const cg_scene *scene, double *mark)
{
    const cg_ui *ui = space->ui;
    cg_ui_color colors[BAR_COLORS];
    for (int i = 0; i < BAR_COLORS; i++) {
        colors[i] = cg_look_ui_color(cg_flame_color_at(scene, (i + 0.5) / BAR_COLORS));
    }
    cg_ui_box box;
    cg_ui_area(ui, "##colors", (cg_ui_point){cg_ui_room(ui).width, BAR_HEIGHT}, &box);
    cg_ui_gradient(ui, box, 2, colors, BAR_COLORS);
    if (mark && cg_ui_active(ui)) {
        double share = (space->pointer.x - box.x - 6) / (box.width - 12);
        *mark = round(1000 * fmin(fmax(share, 0), 1)) / 1000;
    }
    if (mark) {
        float share = (float)fmin(fmax(*mark, 0), 1);
        cg_ui_point at = {box.x + 6 + share * (box.width - 12), box.y + box.height / 2};
        cg_ui_ring(ui, at, 5, 3.5F, CG_UI_PLATE);
        cg_ui_ring(ui, at, 5, 1.5F, CG_UI_BRIGHT);
    }
}

void cg_look_flame_colors(cg_color_shift *state, cg_workspace *space)
{
    const cg_ui *ui = space->ui;
    cg_explorer *explorer = space->explorer;
    const cg_scene *scene = cg_explorer_edited(explorer);
    state->shift = state->change_count == explorer->change_count ? state->shift : 0;
    double before = state->shift;
    cg_look_color_bar(space, scene, NULL);
    bool has_stops = scene->look.palette.stop_count > 0; /* which have a button to reverse them */
    cg_ui_columns(ui, has_stops ? 1 : 2);
    bool shifts = cg_ui_slider(ui, "Shift", &state->shift, -50, 50, "%.0f%%");
    cg_ui_tooltip(ui, "Moves the colours along, and round the end");
    bool reverses = !has_stops && cg_ui_button(ui, "Reverse##colors", 0);
    if (!shifts && !reverses) {
        return;
    }
    cg_scene *edited = cg_scene_clone(scene);
    cg_flame_adopt_palette(edited);
    double places = cg_flame_of(edited)->color_count / 100.0;
    cg_flame_shift_colors(edited, (int)(lround(state->shift * places) - lround(before * places)));
    if (reverses) {
        cg_flame_reverse_colors(edited);
        state->shift = 0;
    }
    cg_explorer_edit(explorer, edited, true);
    state->change_count = explorer->change_count;
}
