#include "viewer/panel/edit/xaos.h"

#include "viewer/panel/edit/editing.h"

#define LABEL_WIDTH 20.0F
#define LIST_HEIGHT (5.5F * (CG_UI_ROW + CG_UI_GAP))

enum {
    MOST_COLUMNS = 6
};

static void label(const cg_ui *ui, const char *text, cg_ui_point size, cg_ui_color color)
{
    cg_ui_box box;
    cg_ui_area(ui, "##label", size, &box);
    cg_ui_centred_text(ui, CG_FONT_SMALL,
                       (cg_ui_point){box.x + box.width / 2, box.y + box.height / 2}, color, text);
}

static void map_label(const cg_ui *ui, int map, cg_ui_point size)
{
    char text[sizeof(cg_label)];
    snprintf(text, sizeof text, "%d", map);
    cg_ui_push_id(ui, map);
    label(ui, text, size, cg_editing_color(map));
    cg_ui_pop_id(ui);
}

static void cell(const cg_ui *ui, cg_flame *flame, int from, int to, float width)
{
    char id[40];
    double *factor = &flame->maps[from].xaos[to];
    snprintf(id, sizeof id, "##%d to %d", from, to);
    cg_ui_same_line(ui);
    cg_ui_next_width(ui, width);
    if (cg_ui_number(ui, id, factor, 0.01, "%.3g")) {
        *factor = fmax(*factor, 0);
    }
}

static float cell_width(const cg_ui *ui, int columns)
{
    return floorf((cg_ui_room(ui).width - LABEL_WIDTH) / (float)columns - CG_UI_GAP);
}

static void whole_table(const cg_ui *ui, cg_flame *flame)
{
    float width = cell_width(ui, flame->map_count);
    label(ui, "", (cg_ui_point){LABEL_WIDTH, 12}, 0);
    for (int to = 0; to < flame->map_count; to++) {
        cg_ui_same_line(ui);
        map_label(ui, to, (cg_ui_point){width, 12});
    }
    for (int from = 0; from < flame->map_count; from++) {
        cg_ui_push_id(ui, from);
        map_label(ui, from, (cg_ui_point){LABEL_WIDTH, CG_UI_ROW});
        for (int to = 0; to < flame->map_count; to++) {
            cell(ui, flame, from, to, width);
        }
        cg_ui_pop_id(ui);
    }
}

typedef struct {
    const cg_ui *ui;
    cg_flame *flame;
    int chosen;
} crossing;

static void crossing_row(void *data, int other)
{
    const crossing *table = data;
    float width = cell_width(table->ui, 2);
    map_label(table->ui, other, (cg_ui_point){LABEL_WIDTH, CG_UI_ROW});
    cell(table->ui, table->flame, table->chosen, other, width);
    cg_ui_push_id(table->ui, 1); /* on the diagonal, both are one cell */
    cell(table->ui, table->flame, other, table->chosen, width);
    cg_ui_pop_id(table->ui);
}

void cg_editing_xaos_table(const cg_ui *ui, cg_flame *flame, int chosen)
{
    if (flame->map_count <= MOST_COLUMNS) {
        cg_ui_note(ui,
                   "After a row's map, each column's is so many times as likely. 0 forbids it.");
        whole_table(ui, flame);
    } else if (chosen < flame->map_count) {
        cg_ui_note(ui,
                   "Factors on the odds. Left: of each map after map %d. Right: of %d after each.",
                   chosen, chosen);
        cg_ui_begin_list(ui, "xaos", LIST_HEIGHT);
        cg_ui_rows(ui, flame->map_count, CG_UI_ROW + CG_UI_GAP, crossing_row,
                   &(crossing){ui, flame, chosen});
        cg_ui_end_scroll(ui);
    } else {
        cg_ui_note(ui, "The final map has no xaos. Choose another.");
    }
}
