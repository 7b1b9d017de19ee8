#include "viewer/panel/edit/variations.h"

#include "base/memory.h"
#include "editor/flame/bend.h"
#include "editor/flame/maps.h"
#include "kinds/flame/terms.h"
#include "viewer/explorer/editing.h"

#include <strings.h>

#define NAME_WIDTH 140.0F
#define ROW_PITCH 24.0F
#define LIST_HEIGHT (10.5F * ROW_PITCH)
#define FAINTEST_WEIGHT 1e-6 /* a file has no way to hold a variation with none */

/* Leaves the next control the rest of the row, less `spare`. */
static void name_cell(const cg_ui *ui, const char *name, bool is_parameter, float spare)
{
    float width = cg_ui_room(ui).width;
    cg_ui_box box;
    cg_ui_area(ui, "##name", (cg_ui_point){NAME_WIDTH, CG_UI_ROW}, &box);
    cg_ui_text(ui, CG_FONT_BODY, (cg_ui_point){box.x + (is_parameter ? 12.0F : 0), box.y + 5},
               is_parameter ? CG_UI_DIM : CG_UI_BRIGHT, name, 0);
    cg_ui_same_line(ui);
    cg_ui_next_width(ui, width - NAME_WIDTH - CG_UI_GAP - spare);
}

/* True if it is to be removed. */
static bool term_controls(const cg_ui *ui, cg_flame_term *term)
{
    const float button = CG_UI_ROW + CG_UI_GAP;
    char *name = cg_flame_term_name(term);
    char *id = cg_format("##%s", name);
    name_cell(ui, name, false, button);
    double speed = 0.0002 + 0.003 * fabs(term->weight);
    if (cg_ui_number(ui, id, &term->weight, speed, "%.4f") && term->weight == 0) {
        term->weight = FAINTEST_WEIGHT;
    }
    free(id);
    free(name);
    cg_ui_same_line(ui);
    cg_ui_next_width(ui, CG_UI_ROW);
    bool removed = cg_ui_button(ui, "×", CG_BUTTON_QUIET);
    cg_ui_tooltip(ui, "Remove this variation");
    for (int i = 0; i < term->variation->parameter_count; i++) {
        cg_ui_push_id(ui, i);
        name_cell(ui, term->variation->parameters[i].name, true, button);
        cg_ui_number(ui, "##parameter", &term->parameters[i], 0.01, "%.6g");
        cg_ui_pop_id(ui);
    }
    return removed;
}

void cg_editing_term_controls(const cg_ui *ui, cg_flame_map *map)
{
    int removed = -1;
    for (cg_term_stage stage = CG_TERM_PRE; stage <= CG_TERM_POST; stage++) {
        for (int i = 0; i < map->term_count; i++) {
            cg_ui_push_id(ui, i);
            removed =
                map->terms[i].stage == stage && term_controls(ui, &map->terms[i]) ? i : removed;
            cg_ui_pop_id(ui);
        }
    }
    if (removed >= 0) {
        cg_flame_remove_term(map, removed);
    }
    if (map->term_count == 0) {
        cg_ui_note(ui, "With no variation, this map sends everything to one point.");
    }
}

void cg_editing_picker_button(cg_editing *editing, const cg_ui *ui, const char *label)
{
    if (cg_ui_button(ui, label, CG_BUTTON_FILL)) {
        editing->picker = (cg_variation_picker){true, true, CG_TERM_SUM, ""};
    }
}

typedef struct {
    const cg_ui *ui;
    const cg_variation **found;
    int count;
    const cg_variation *clicked;
} matches;

static int by_name(const void *first, const void *second)
{
    return strcasecmp((*(const cg_variation *const *)first)->name,
                      (*(const cg_variation *const *)second)->name);
}

/* Those that begin with the text come first. */
static matches search(const cg_ui *ui, const char *typed)
{
    matches list = {ui, cg_alloc((size_t)cg_variation_count, sizeof(cg_variation *)), 0, NULL};
    for (int begins = 1; begins >= 0; begins--) {
        int first = list.count;
        for (int i = 0; i < cg_variation_count; i++) {
            const char *at = cg_find_any_case(cg_variations[i].name, typed);
            if (at && (at == cg_variations[i].name) == begins) {
                list.found[list.count++] = &cg_variations[i];
            }
        }
        qsort((void *)(list.found + first), (size_t)(list.count - first), sizeof(cg_variation *),
              by_name);
    }
    return list;
}

static void draw_match(void *data, int row)
{
    matches *list = data;
    const cg_variation *variation = list->found[row];
    cg_ui_box box;
    if (cg_ui_area(list->ui, variation->name, (cg_ui_point){cg_ui_room(list->ui).width, ROW_PITCH},
                   &box)) {
        list->clicked = variation;
    }
    bool hovered = cg_ui_hovered(list->ui);
    if (hovered) {
        cg_ui_rectangle(list->ui, box, CG_UI_RADIUS, CG_UI_WELL, 0);
    }
    cg_ui_text(list->ui, CG_FONT_BODY, (cg_ui_point){box.x + 8, box.y + 4},
               hovered ? CG_UI_BRIGHT : CG_UI_MUTED, variation->name, 0);
}

static void add(cg_editing *editing, cg_workspace *space, const cg_variation *variation)
{
    cg_error error;
    char *losses = NULL;
    cg_scene *scene = cg_bend(cg_explorer_edited(space->explorer), &editing->selected, variation,
                              (cg_term_stage)editing->picker.stage, &losses, &error);
    if (losses) {
        cg_notify(&space->explorer->notice, "%s", losses);
        free(losses);
    }
    if (cg_editing_apply(editing, space, scene, false, &error)) {
        editing->picker.shown = editing->is_post = false;
        editing->page = 0;
    }
}

void cg_editing_variation_picker(cg_editing *editing, cg_workspace *space)
{
    static const char *const stages[] = {
        [CG_TERM_PRE] = "Before", [CG_TERM_SUM] = "Added", [CG_TERM_POST] = "After"};
    const cg_ui *ui = space->ui;
    cg_variation_picker *picker = &editing->picker;
    if (picker->focus_due) {
        cg_ui_focus_next(ui);
        picker->focus_due = false;
        space->explorer->needs_drawing = true;
    }
    bool retyped = cg_ui_text_input(ui, "##search", "Search the variations", picker->typed,
                                    sizeof picker->typed);
    bool entered = cg_ui_entered(ui) && *picker->typed;
    matches list = search(ui, picker->typed);
    cg_ui_begin_list(ui, "variations", LIST_HEIGHT);
    if (retyped) {
        cg_ui_scroll_to(ui, 0);
    }
    if (list.count > 0) {
        cg_ui_rows(ui, list.count, ROW_PITCH, draw_match, &list);
    } else {
        cg_ui_note(ui, "No variation has that in its name.");
    }
    cg_ui_end_scroll(ui);
    cg_ui_segments(ui, "##stage", &picker->stage, stages, CG_COUNT(stages));
    cg_ui_note(ui, "Most are added to the map's others. A pre_ one acts before them, and a post_ "
                   "one on their sum.");
    picker->shown = !cg_ui_button(ui, "Cancel", CG_BUTTON_FILL);
    if (list.clicked || (entered && list.count > 0)) {
        add(editing, space, list.clicked ? list.clicked : list.found[0]);
    }
    free((void *)list.found);
    space->explorer->needs_drawing |= !picker->shown;
}
