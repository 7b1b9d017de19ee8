#include "viewer/status/guide.h"

#include "base/memory.h"
#include "base/text.h"
#include "platform/file.h"
#include "platform/path.h"
#include "viewer/input/keys.h"

#include <math.h>
#include <stdio.h>

#define MARGIN 12.0F
#define CAP_HEIGHT 20.0F
#define CAP_COLUMN 84.0F /* from a row's start to its text */
#define COLUMN_WIDTH 330.0F
#define HINT_WIDTH 250.0F

/* For the caller to free; NULL if the user has no home. */
static char *mark_path(void)
{
    char *folder = cg_state_folder();
    char *path = folder ? cg_path_join(folder, "hint-seen") : NULL;
    free(folder);
    return path;
}

bool cg_hint_is_due(void)
{
    char *path = mark_path();
    bool due = !path || !cg_file_at(path).exists;
    free(path);
    return due;
}

void cg_hint_remember(void)
{
    char *path = mark_path();
    if (!path) {
        return;
    }
    char *folder = cg_state_folder();
    cg_folder_make_private(folder);
    free(folder);
    FILE *mark = cg_file_open(path, 'a');
    if (mark) {
        fclose(mark);
    }
    free(path);
}

/* A key cap and what it does, at the top of `room`. Returns the height. */
static float draw_row(const cg_ui *ui, cg_ui_box room, float column, cg_key_help key)
{
    float width = fmaxf(cg_ui_measure(ui, CG_FONT_SMALL, key.label, 0).x + 12, CAP_HEIGHT);
    float inset = (width - cg_ui_measure(ui, CG_FONT_SMALL, key.label, 0).x) / 2;
    cg_ui_rectangle(ui, (cg_ui_box){room.x, room.y, width, CAP_HEIGHT}, 5, CG_UI_WELL, CG_UI_RIM);
    cg_ui_text(ui, CG_FONT_SMALL, (cg_ui_point){room.x + inset, room.y + 3}, CG_UI_BRIGHT,
               key.label, 0);
    column = fmaxf(column, width + CG_UI_GAP);
    float wrap = fmaxf(room.width - column, CAP_HEIGHT);
    cg_ui_text(ui, CG_FONT_BODY, (cg_ui_point){room.x + column, room.y + 2}, CG_UI_MUTED, key.help,
               wrap);
    return cg_ui_measure(ui, CG_FONT_BODY, key.help, wrap).y + 4 + CG_UI_GAP;
}

void cg_hint_rows(const cg_explorer *explorer, cg_key_help rows[CG_HINT_ROWS])
{
    bool is_3d = explorer->navigation.view.sight.is_3d;
    bool endless = explorer->system->least_span == 0;
    rows[0] = (cg_key_help){"Wheel", endless ? "zoom without end" : "zoom far in"};
    rows[1] = (cg_key_help){"Drag", is_3d ? "turn it in your hand" : "move the picture"};
    rows[2] = (cg_key_help){"Edit", "make your own fractal"};
    rows[3] = cg_scene_can(explorer->scene, CG_ABILITY_STEP)
                  ? (cg_key_help){"Steps", "watch how it is played"}
                  : (cg_key_help){"A", "dive on autopilot"};
    rows[4] = (cg_key_help){"?", "list the keys"};
}

void cg_hint_draw(const cg_workspace *space)
{
    cg_key_help rows[CG_HINT_ROWS];
    cg_hint_rows(space->explorer, rows);
    const cg_ui *ui = space->ui;
    const float padding = 14;
    const float heading = 28;
    int count = CG_COUNT(rows);
    cg_ui_box box = {space->size.x - MARGIN - HINT_WIDTH, MARGIN, HINT_WIDTH,
                     2 * padding + heading + (float)count * (CAP_HEIGHT + CG_UI_GAP) - CG_UI_GAP};
    cg_ui_rectangle(ui, box, 12, CG_UI_PLATE, CG_UI_RIM);
    cg_ui_box room = {box.x + padding, box.y + padding, box.width - 2 * padding, 0};
    cg_ui_text(ui, CG_FONT_BODY, (cg_ui_point){room.x, room.y}, CG_UI_ACCENT,
               "Order from chance. Try it:", 0);
    room.y += heading;
    for (int i = 0; i < count; i++) {
        room.y += draw_row(ui, room, 62, rows[i]);
    }
}

/* Fills the first column, then the next. */
static void draw_rows(const cg_ui *ui, const cg_key_help *rows, int count, int columns)
{
    cg_ui_box room = cg_ui_room(ui);
    int in_column = (count + columns - 1) / columns;
    float width = room.width / (float)columns;
    float tallest = 0;
    for (int column = 0; column < columns; column++) {
        cg_ui_box place = {room.x + (float)column * width, room.y, width - CG_UI_GAP, 0};
        for (int i = column * in_column; i < count && i < (column + 1) * in_column; i++) {
            place.y += draw_row(ui, place, CAP_COLUMN, rows[i]);
        }
        tallest = fmaxf(tallest, place.y - room.y);
    }
    cg_ui_area(ui, "##rows", (cg_ui_point){room.width, tallest - CG_UI_GAP}, &room);
}

void cg_key_list_draw(const cg_workspace *space, const cg_section *section)
{
    const cg_ui *ui = space->ui;
    cg_ui_box room = space->uncovered;
    if (room.width < COLUMN_WIDTH + 2 * MARGIN) {
        room = (cg_ui_box){0, 0, space->size.x, space->size.y};
    }
    int columns = room.width >= 2 * (COLUMN_WIDTH + 2 * MARGIN) ? 2 : 1;
    float width = fminf((float)columns * COLUMN_WIDTH + 2 * MARGIN, room.width - 2 * MARGIN);
    cg_ui_begin_card(ui, "keys", (cg_ui_box){room.x + (room.width - width) / 2, MARGIN, width, 0},
                     room.height - 2 * MARGIN);
    cg_ui_paragraph(ui, CG_FONT_HEADING, CG_UI_BRIGHT, "Keys");
    cg_ui_note(ui, "The wheel zooms, exactly with Ctrl. A drag %s. Esc closes this list.",
               space->explorer->navigation.view.sight.is_3d
                   ? "orbits; the right button or Shift pans, and Ctrl turns"
                   : "pans, and the right button turns");
    cg_ui_space(ui, CG_UI_GAP);
    cg_key_help *rows = cg_alloc(cg_key_count, sizeof *rows);
    for (int i = 0; i < cg_key_count; i++) {
        rows[i] = (cg_key_help){cg_keys[i].label, cg_keys[i].help};
    }
    draw_rows(ui, rows, cg_key_count, columns);
    free(rows);
    if (section && section->keys) {
        int count = 0;
        while (section->keys[count].label) {
            count++;
        }
        cg_ui_separator(ui);
        cg_ui_note(ui, "While %s is open", section->title);
        draw_rows(ui, section->keys, count, columns);
    }
    cg_ui_end_card(ui);
}
