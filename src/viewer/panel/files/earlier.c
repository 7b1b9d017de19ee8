#include "viewer/panel/files/earlier.h"

#include "base/text.h"
#include "base/utf8.h"
#include "platform/process.h"

#include <math.h>
#include <stdlib.h>

#define ROW_PITCH 42.0F
#define HEIGHT_AROUND_LIST 230.0F

typedef struct {
    const cg_earlier_list *list;
    const cg_ui *ui;
    const cg_earlier_work *clicked;
} rows;

static void format_time(time_t written, char *text, size_t size)
{
    struct tm local = cg_local_time(written);
    strftime(text, size, "%d %b, %H:%M", &local);
}

char *cg_earlier_label(const cg_scene *scene, time_t written)
{
    char when[32];
    format_time(written, when, sizeof when);
    const char *name = scene->name ? scene->name : "untitled";
    return cg_format("%.*s · %s", cg_utf8_prefix(name, 60), name, when);
}

static void draw_row(void *data, int row)
{
    rows *self = data;
    const cg_ui *ui = self->ui;
    const cg_earlier_work *work = &self->list->items[row];
    const char *name = work->scene->name ? work->scene->name : "untitled";
    cg_ui_box box;
    if (cg_ui_area(ui, name, (cg_ui_point){cg_ui_room(ui).width, ROW_PITCH - 2}, &box)) {
        self->clicked = work;
    }
    cg_ui_rectangle(ui, box, CG_UI_RADIUS, cg_ui_hovered(ui) ? CG_UI_WELL : 0, 0);
    cg_ui_text(ui, CG_FONT_BODY, (cg_ui_point){box.x + 8, box.y + 3}, CG_UI_BRIGHT, name, 0);
    char when[32];
    format_time(work->written.tv_sec, when, sizeof when);
    cg_ui_text(ui, CG_FONT_SMALL, (cg_ui_point){box.x + 8, box.y + 22}, CG_UI_DIM, when, 0);
    if (work->unsaved) {
        float x = box.x + box.width - 8 - cg_ui_measure(ui, CG_FONT_SMALL, "not saved", 0).x;
        cg_ui_text(ui, CG_FONT_SMALL, (cg_ui_point){x, box.y + 22}, CG_UI_CAUTION, "not saved", 0);
    }
}

bool cg_earlier_draw(const cg_earlier_list *list, cg_workspace *space)
{
    const cg_ui *ui = space->ui;
    rows self = {list, ui, NULL};
    cg_ui_note(ui, "%s",
               list->count ? "Where you left off, and edits that another scene replaced."
                           : "Nothing yet. Each window leaves its last scene here.");
    if (list->count) {
        float most = fmaxf(space->size.y - HEIGHT_AROUND_LIST, 2 * ROW_PITCH);
        cg_ui_begin_list(ui, "earlier", fminf((float)list->count * ROW_PITCH, most));
        cg_ui_rows(ui, (int)list->count, ROW_PITCH, draw_row, &self);
        cg_ui_end_scroll(ui);
    }
    if (self.clicked) {
        cg_documents_restore(&space->files->documents, self.clicked->scene, self.clicked->unsaved);
    }
    return !cg_ui_button(ui, "Back", CG_BUTTON_FILL) && !self.clicked;
}
