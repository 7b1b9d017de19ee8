#include "viewer/panel/edit/flame.h"

#include "base/memory.h"
#include "base/order.h"
#include "base/utf8.h"
#include "editor/flame/maps.h"
#include "kinds/kinds.h"
#include "viewer/explorer/editing.h"
#include "viewer/panel/edit/controls.h"
#include "viewer/panel/edit/variations.h"
#include "viewer/panel/edit/xaos.h"
#include "viewer/panel/look/colors.h"

enum {
    LONGEST_NAME = 201
};

/* The controls of one frame change a clone of the scene. */
typedef struct {
    cg_editing *editing;
    cg_workspace *space;
    cg_scene *scene;
    cg_error error; /* why an edit was not made, if it has a message */
} flame_form;

static cg_flame_map *chosen_map(const flame_form *form)
{
    return cg_flame_map_at(form->scene, form->editing->selected);
}

static bool is_final(const flame_form *form)
{
    return form->editing->selected == cg_flame_of(form->scene)->map_count;
}

static void list_buttons(flame_form *form)
{
    const cg_ui *ui = form->space->ui;
    int *selected = &form->editing->selected;
    cg_ui_columns(ui, 3);
    bool adds = cg_ui_button(ui, "Add", 0);
    if (cg_ui_button(ui, "Duplicate", 0) || adds) {
        int added = cg_flame_insert_map(form->scene, adds ? -1 : *selected, &form->error);
        *selected = added < 0 ? *selected : added;
    }
    if (cg_ui_button(ui, "Remove", 0) &&
        cg_flame_remove_map(form->scene, *selected, &form->error)) {
        *selected -= *selected > 0;
    }
}

static void weight_controls(const flame_form *form)
{
    const cg_ui *ui = form->space->ui;
    if (is_final(form)) {
        cg_ui_note(ui, "The final map bends the whole picture, like a lens.");
        return;
    }
    double *weight = &chosen_map(form)->weight;
    cg_ui_columns(ui, 2);
    if (cg_ui_number(ui, "Weight", weight, 0.005 * fmax(*weight, 0.2), "%.3f")) {
        *weight = fmax(*weight, 0);
    }
    cg_ui_tooltip(ui, "How often this map is picked, beside the others");
    form->editing->is_solo ^=
        cg_ui_button(ui, "Solo", form->editing->is_solo ? CG_BUTTON_SELECTED : 0);
    cg_ui_tooltip(ui, "Shows only this map's points while you edit");
}

static void variations_page(const flame_form *form)
{
    cg_editing_term_controls(form->space->ui, chosen_map(form));
    cg_editing_picker_button(form->editing, form->space->ui, "Add a variation");
}

static double short_number(double value)
{
    return round(value * 1e9) / 1e9 + 0.0;
}

/* The flame's y runs down, and that of the controls up. */
static cg_affine upturned(const cg_affine *map)
{
    return (cg_affine){map->a, 0 - map->b, 0 - map->c, map->d, map->e, 0 - map->f};
}

static void shape_page(const flame_form *form)
{
    static const char *const names[] = {"Before variations", "After (post)"};
    const cg_ui *ui = form->space->ui;
    int is_post = form->editing->is_post;
    cg_ui_segments(ui, "##stage", &is_post, names, 2);
    form->editing->is_post = is_post;
    cg_flame_map *map = chosen_map(form);
    cg_affine *affine = is_post ? &map->post : &map->affine;
    cg_affine m = upturned(affine);
    if (cg_editing_pose_controls(ui, &m, (cg_vector){0, 0}, 1)) {
        m = (cg_affine){short_number(m.a), short_number(m.b), short_number(m.c),
                        short_number(m.d), short_number(m.e), short_number(m.f)};
        *affine = upturned(&m);
    }
    cg_ui_columns(ui, 2);
    if (cg_ui_button(ui, "Mirror", 0)) {
        *affine = cg_affine_compose(affine, &(cg_affine){.a = 1, .d = -1});
    }
    if (cg_ui_button(ui, "Reset", 0)) {
        *affine = CG_IDENTITY;
    }
    bool turns = !map->is_still;
    if (!is_final(form) && cg_ui_toggle(ui, "Turns in a looped film", &turns)) {
        map->is_still = !turns;
    }
}

static void color_page(const flame_form *form)
{
    const cg_ui *ui = form->space->ui;
    cg_flame_map *map = chosen_map(form);
    cg_look_color_bar(form->space, form->scene, &map->color);
    cg_ui_slider(ui, "Colour", &map->color, 0, 1, "%.3f");
    cg_ui_slider(ui, "Speed", &map->color_speed, 0, 1, "%.3f");
    cg_ui_tooltip(ui, "How far a point's colour moves to this one; 0 keeps it");
    cg_ui_slider(ui, "Opacity", &map->opacity, 0, 1, "%.3f");
}

static void xaos_page(const flame_form *form)
{
    cg_editing_xaos_table(form->space->ui, cg_flame_of(form->scene), form->editing->selected);
}

static void whole_flame_controls(flame_form *form)
{
    const cg_ui *ui = form->space->ui;
    const cg_flame *flame = cg_flame_of(form->scene);
    cg_symmetry symmetry = cg_flame_symmetry(form->scene);
    bool was_final = is_final(form);
    double order = symmetry.order;
    bool changed = cg_ui_number(ui, "Symmetry", &order, 0.05, "%.0f-fold");
    symmetry.order = (int)lround(cg_within(order, 1, CG_MOST_SYMMETRY));
    cg_ui_tooltip(ui, "So many copies round the origin, made by maps at the end of the list");
    if (cg_ui_toggle(ui, "Mirror symmetry", &symmetry.has_mirror) || changed) {
        cg_flame_set_symmetry(form->scene, symmetry, &form->error);
        form->editing->selected = was_final ? flame->map_count : form->editing->selected;
    }
    bool has_final = flame->has_final;
    if (cg_ui_toggle(ui, "Final transform", &has_final)) {
        cg_flame_set_final(form->scene, has_final);
        form->editing->selected = has_final ? flame->map_count : 0;
    }
    cg_ui_tooltip(ui, "A map that bends the whole picture, like a lens");
}

static void name_control(const flame_form *form)
{
    char name[LONGEST_NAME];
    cg_scene *scene = form->scene;
    const char *own = scene->name ? scene->name : "";
    snprintf(name, sizeof name, "%.*s", cg_utf8_prefix(own, sizeof name - 1), own);
    if (cg_ui_text_input(form->space->ui, "Name", "untitled", name, sizeof name)) {
        cg_error unused;
        cg_scene_set(scene, "name", name, &unused);
    }
}

void cg_editing_flame_controls(cg_editing *editing, cg_workspace *space)
{
    static const char *const titles[] = {"Variations", "Shape", "Colour", "Xaos"};
    static void (*const pages[])(const flame_form *) = {variations_page, shape_page, color_page,
                                                        xaos_page};
    const cg_ui *ui = space->ui;
    const cg_scene *scene = cg_explorer_edited(space->explorer);
    flame_form form = {.editing = editing, .space = space, .scene = cg_scene_clone(scene)};
    cg_editing_chooser(editing, space);
    list_buttons(&form);
    weight_controls(&form);
    if (cg_ui_segments(ui, "##page", &editing->page, titles, CG_COUNT(titles))) {
        editing->is_post = false; /* only the Shape page says which frames these are */
    }
    pages[editing->page](&form);
    cg_ui_separator(ui);
    whole_flame_controls(&form);
    name_control(&form);
    if (*form.error.message) {
        cg_notify(&space->explorer->notice, "%s", form.error.message);
    }
    if (cg_games_equal(form.scene, scene) && cg_same_text(form.scene->name, scene->name)) {
        cg_scene_destroy(form.scene);
    } else {
        cg_editing_apply(editing, space, form.scene, true, NULL);
    }
    if (editing->selected >= cg_frames_count(cg_explorer_edited(space->explorer))) {
        editing->selected = 0;
    }
}
