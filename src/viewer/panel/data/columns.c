#include "viewer/panel/data/columns.h"

#include "base/memory.h"

#include <math.h>

#define ROW_PITCH 42.0F

typedef struct {
    const cg_table *table;
    const cg_ui *ui;
    int clicked;
} rows;

float cg_column_list_height(const cg_table *table, float tallest)
{
    return fminf((float)table->count * ROW_PITCH, fmaxf(tallest, ROW_PITCH));
}

static void draw_row(void *data, int row)
{
    rows *list = data;
    const cg_ui *ui = list->ui;
    const cg_table_column *column = &list->table->columns[row];
    cg_ui_box box;
    if (cg_ui_area(ui, column->label, (cg_ui_point){cg_ui_room(ui).width, ROW_PITCH - 2}, &box)) {
        list->clicked = row;
    }
    bool chosen = row == list->table->chosen;
    bool lit = chosen || cg_ui_hovered(ui);
    cg_ui_rectangle(ui, box, CG_UI_RADIUS, lit ? CG_UI_WELL : 0, chosen ? CG_UI_ACCENT : 0);
    cg_ui_text(ui, CG_FONT_BODY, (cg_ui_point){box.x + 8, box.y + 3},
               lit ? CG_UI_BRIGHT : CG_UI_MUTED, column->label, 0);
    cg_ui_text(ui, CG_FONT_SMALL, (cg_ui_point){box.x + 8, box.y + 22}, CG_UI_DIM, column->sample,
               0);
}

void cg_column_list_draw(const cg_workspace *space, float height)
{
    cg_documents *documents = &space->files->documents;
    rows list = {&documents->table, space->ui, -1};
    cg_ui_begin_list(space->ui, "columns", height);
    if (documents->column_reveal_due) {
        documents->column_reveal_due = false;
        cg_ui_scroll_to(space->ui, fmaxf((float)(list.table->chosen + 1) * ROW_PITCH - height, 0));
        space->explorer->needs_drawing = true;
    }
    cg_ui_rows(space->ui, list.table->count, ROW_PITCH, draw_row, &list);
    cg_ui_end_scroll(space->ui);
    if (list.clicked >= 0) {
        cg_documents_choose_column(documents, list.clicked);
    }
}

void cg_column_menu_draw(const cg_workspace *space)
{
    cg_documents *documents = &space->files->documents;
    const cg_table *table = &documents->table;
    if (table->count == 0) {
        return;
    }
    const char **labels = cg_alloc((size_t)table->count, sizeof *labels);
    for (int i = 0; i < table->count; i++) {
        labels[i] = table->columns[i].label;
    }
    int chosen = table->chosen;
    bool changed = cg_ui_combo(space->ui, "Column", &chosen, labels, table->count);
    free((void *)labels);
    if (changed) {
        cg_documents_choose_column(documents, chosen);
    }
}
