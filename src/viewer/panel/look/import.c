#include "viewer/panel/look/import.h"

#include "base/memory.h"
#include "kinds/flame/colors.h"
#include "platform/path.h"
#include "viewer/explorer/editing.h"
#include "viewer/panel/look/colors.h"

#define ROW_PITCH 38.0F
#define HEIGHT_AROUND_LIST 220.0F

enum {
    ROW_COLORS = 48
};

void cg_palette_import_free(cg_palette_import *import)
{
    cg_listing_free(&import->browser.listing);
    cg_palette_list_free(&import->list);
}

static void take(cg_palette_import *import, cg_workspace *space, int index)
{
    const cg_named_colors *palette = &import->list.at[index];
    cg_scene *scene = cg_scene_clone(cg_explorer_edited(space->explorer));
    cg_scene_take_colors(scene, palette->colors, palette->count);
    cg_explorer_edit(space->explorer, scene, false);
    import->chosen = index;
}

bool cg_palette_import_open(void *state, cg_workspace *space, const char *path)
{
    cg_palette_import *import = state;
    cg_palette_list list = {0};
    cg_error error;
    if (!cg_palette_list_read(&list, path, &error)) {
        cg_notify(&space->explorer->notice, "no palette was taken: %s", error.message);
        return false;
    }
    if (list.warning) {
        cg_notify(&space->explorer->notice, "%s: %s", cg_base_name(path), list.warning);
    }
    cg_palette_list_free(&import->list);
    import->list = list;
    import->chosen = -1;
    import->browser.shown = false;
    if (list.count == 1) {
        take(import, space, 0);
        cg_palette_list_free(&import->list);
    }
    return true;
}

/* The open file's flames, and then the presets. */
static void list_flames(cg_palette_import *import, const cg_collection *open)
{
    cg_error unused;
    cg_collection *presets =
        cg_collection_path(open) ? cg_collection_open(NULL, NULL, &unused) : NULL;
    cg_palette_list_gather(&import->list, open, true);
    if (presets) {
        cg_palette_list_gather(&import->list, presets, true);
    }
    cg_collection_destroy(presets);
    import->chosen = -1;
}

void cg_palette_import_buttons(cg_palette_import *import, cg_workspace *space)
{
    const cg_ui *ui = space->ui;
    if (cg_ui_button(ui, "Import", 0)) {
        cg_browser_show(&import->browser, space, false);
        import->browser.take = cg_palette_import_open;
        import->browser.context = import;
    }
    cg_ui_tooltip(ui, "A .ugr, .gradient or Fractint .map file, flam3's palettes, or any flame");
    if (cg_ui_button(ui, "Borrow", 0)) {
        list_flames(import, space->explorer->collection);
    }
    cg_ui_tooltip(ui, "Take the colours of another flame of this file, or of a preset");
}

typedef struct {
    cg_palette_import *import;
    cg_workspace *space;
} rows;

static void draw_row(void *data, int row)
{
    const rows *list = data;
    const cg_ui *ui = list->space->ui;
    const cg_named_colors *palette = &list->import->list.at[row];
    cg_ui_box box;
    if (cg_ui_area(ui, "palette", (cg_ui_point){cg_ui_room(ui).width, ROW_PITCH - 2}, &box)) {
        take(list->import, list->space, row);
    }
    bool chosen = row == list->import->chosen;
    bool lit = chosen || cg_ui_hovered(ui);
    cg_ui_rectangle(ui, box, CG_UI_RADIUS, lit ? CG_UI_WELL : 0, chosen ? CG_UI_ACCENT : 0);
    cg_ui_color colors[ROW_COLORS];
    for (int i = 0; i < ROW_COLORS; i++) {
        colors[i] = cg_look_ui_color(palette->colors[i * (palette->count - 1) / (ROW_COLORS - 1)]);
    }
    cg_ui_gradient(ui, (cg_ui_box){box.x + 6, box.y + 5, box.width - 12, 11}, 2, colors,
                   ROW_COLORS);
    char *label = cg_format("%d  %s", row + 1, palette->name);
    cg_ui_text(ui, CG_FONT_SMALL, (cg_ui_point){box.x + 6, box.y + 18},
               lit ? CG_UI_BRIGHT : CG_UI_MUTED, label, 0);
    free(label);
}

bool cg_palette_import_draw(cg_palette_import *import, cg_workspace *space)
{
    const cg_ui *ui = space->ui;
    if (import->browser.shown) {
        cg_browser_draw(&import->browser, space);
        return true;
    }
    int count = import->list.count;
    if (count == 0) {
        return false;
    }
    cg_ui_note(ui, "%d palettes. Click one to try it; Ctrl+Z goes back.", count);
    float most = fmaxf(space->size.y - HEIGHT_AROUND_LIST, 2 * ROW_PITCH);
    cg_ui_begin_list(ui, "palettes", fminf((float)count * ROW_PITCH, most));
    cg_ui_rows(ui, count, ROW_PITCH, draw_row, &(rows){import, space});
    cg_ui_end_scroll(ui);
    if (cg_ui_button(ui, "Done", CG_BUTTON_FILL | CG_BUTTON_PRIMARY)) {
        cg_palette_list_free(&import->list);
        space->explorer->needs_drawing = true;
    }
    return true;
}
