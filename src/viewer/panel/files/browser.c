#include "viewer/panel/files/browser.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/save.h"
#include "platform/file.h"
#include "platform/path.h"
#include "viewer/files/paths.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define ROW_PITCH 24.0F
#define TALLEST_LIST (14 * ROW_PITCH)
#define HEIGHT_AROUND_LIST 290.0F
enum {
    FOLDER_CHARACTERS = 32 /* of a longer path, the end is shown */
};

typedef struct {
    const cg_listing *listing;
    const cg_ui *ui;
    const cg_listed *clicked;
} rows;

static bool enter(cg_browser *browser, cg_workspace *space, const char *folder)
{
    cg_error error;
    browser->focus_due = browser->rewind_due = true;
    if (!cg_listing_read(&browser->listing, folder, &error)) {
        cg_notify(&space->explorer->notice, "%s", error.message);
        return false;
    }
    return true;
}

static void show(cg_browser *browser, cg_workspace *space, bool saving)
{
    const cg_work_folder *shared = &space->files->documents.folder;
    const char *start = !saving && shared->read_only ? shared->read_only : shared->path;
    /* Palettes are often kept apart from the user's work. */
    char *folder =
        cg_copy_text(browser->take && browser->listing.folder ? browser->listing.folder : start);
    browser->shown = enter(browser, space, folder) || enter(browser, space, ".");
    free(folder);
    for (int i = 0; !browser->shown && (folder = cg_root_folder(i)); i++) {
        browser->shown = enter(browser, space, folder);
        free(folder);
    }
    browser->showings++;
    browser->saving = saving;
    browser->asking = false;
    browser->typed[0] = '\0';
    browser->export = (cg_browser_export){0};
    browser->game_revision = space->explorer->game_revision;
}

static void suggest(cg_browser *browser, const char *stem, const char *ending)
{
    char *name = browser->shown ? cg_free_name(browser->listing.folder, stem, ending) : NULL;
    snprintf(browser->typed, sizeof browser->typed, "%s", name ? name : "");
    free(name);
}

void cg_browser_show(cg_browser *browser, cg_workspace *space, bool saving)
{
    show(browser, space, saving);
    if (saving) {
        browser->ending_count = cg_save_endings(space->explorer->scene, browser->endings);
        char *stem = cg_file_stem(space->explorer->scene);
        suggest(browser, stem, browser->endings[0]);
        free(stem);
    }
}

void cg_browser_show_export(cg_browser *browser, cg_workspace *space, const char *stem,
                            cg_browser_export export)
{
    show(browser, space, true);
    browser->export = export;
    suggest(browser, stem, export.ending);
}

static cg_save_result export_to(const cg_browser_export *export, cg_workspace *space,
                                const char *path, bool replace)
{
    cg_error error;
    char *whole = cg_export_path(path, export->ending, &error);
    cg_save_result result = CG_SAVE_FAILED;
    if (!whole) {
        cg_notify(&space->explorer->notice, "not exported: %s", error.message);
    } else if (!replace && *export->ending && cg_name_exists(whole)) {
        result = CG_SAVE_NEEDS_NAME;
    } else if (export->begin(export->context, space, (cg_destination){whole, replace})) {
        result = CG_SAVE_DONE;
    }
    free(whole);
    return result;
}

static void choose(cg_browser *browser, cg_workspace *space, const char *name, bool replace)
{
    cg_documents *documents = &space->files->documents;
    char *path = cg_path_in(browser->listing.folder, name);
    if (cg_file_at(path).is_folder) {
        if (enter(browser, space, path) && (!browser->saving || name == browser->typed)) {
            browser->typed[0] = '\0';
        }
    } else if (browser->saving) {
        cg_save_result result = browser->export.begin
                                    ? export_to(&browser->export, space, path, replace)
                                    : cg_documents_save_as(documents, path, replace);
        browser->asking = result == CG_SAVE_NEEDS_NAME;
        browser->shown = result != CG_SAVE_DONE;
    } else if (browser->take) {
        browser->shown = !browser->take(browser->context, space, path);
    } else {
        browser->shown = !cg_documents_open(documents, path);
    }
    free(path);
    space->explorer->needs_drawing = true;
}

/* A part of a name stands for the only item that has it. */
static void choose_typed(cg_browser *browser, cg_workspace *space)
{
    const cg_listing *listing = &browser->listing;
    char *path = cg_path_in(listing->folder, browser->typed);
    bool part = !browser->saving && listing->match_count == 1 && !cg_file_at(path).exists &&
                !cg_path_has_folder(browser->typed);
    free(path);
    choose(browser, space, part ? listing->items[listing->matches[0]].name : browser->typed, false);
}

static void draw_icon(const cg_ui *ui, cg_ui_point at, bool is_folder)
{
    if (is_folder) {
        cg_ui_rectangle(ui, (cg_ui_box){at.x, at.y, 6, 4}, 1, CG_UI_ACCENT, 0);
        cg_ui_rectangle(ui, (cg_ui_box){at.x, at.y + 2, 13, 9}, 2, CG_UI_ACCENT, 0);
    } else {
        cg_ui_rectangle(ui, (cg_ui_box){at.x + 2, at.y, 10, 12}, 2, 0, CG_UI_DIM);
    }
}

static void draw_row(void *data, int row)
{
    rows *list = data;
    const cg_ui *ui = list->ui;
    const cg_listed *item = &list->listing->items[list->listing->matches[row]];
    cg_ui_box box;
    if (cg_ui_area(ui, "item", (cg_ui_point){cg_ui_room(ui).width, ROW_PITCH}, &box)) {
        list->clicked = item;
    }
    bool hovered = cg_ui_hovered(ui);
    if (cg_ui_measure(ui, CG_FONT_BODY, item->name, 0).x > box.width - 28) {
        cg_ui_tooltip(ui, item->name);
    }
    if (hovered) {
        cg_ui_rectangle(ui, box, CG_UI_RADIUS, CG_UI_WELL, 0);
    }
    draw_icon(ui, (cg_ui_point){box.x + 7, box.y + 6}, item->is_folder);
    cg_ui_text(ui, CG_FONT_BODY, (cg_ui_point){box.x + 28, box.y + 4},
               hovered ? CG_UI_BRIGHT : CG_UI_MUTED, item->name, 0);
}

static void draw_list(cg_browser *browser, cg_workspace *space)
{
    const cg_ui *ui = space->ui;
    rows list = {&browser->listing, ui, NULL};
    float around = HEIGHT_AROUND_LIST + (browser->saving ? CG_UI_ROW + CG_UI_GAP : 0);
    float height = fminf(fmaxf(space->size.y - around, 3 * ROW_PITCH), TALLEST_LIST);
    cg_ui_begin_list(ui, "items", height);
    if (browser->rewind_due) {
        cg_ui_scroll_to(ui, 0);
        browser->rewind_due = false;
    }
    if (browser->listing.match_count > 0) {
        cg_ui_rows(ui, (int)browser->listing.match_count, ROW_PITCH, draw_row, &list);
    } else {
        cg_ui_note(ui, "No scene, .ifs, .flame, palette, data or PNG file here has that name.");
    }
    cg_ui_end_scroll(ui);
    if (list.clicked && browser->saving && !list.clicked->is_folder) {
        snprintf(browser->typed, sizeof browser->typed, "%s", list.clicked->name);
    } else if (list.clicked) {
        choose(browser, space, list.clicked->name, false);
    }
}

static void draw_question(cg_browser *browser, cg_workspace *space)
{
    const cg_ui *ui = space->ui;
    cg_file_format format = cg_file_format_of_name(browser->typed);
    bool is_pack = format == CG_FORMAT_FLAME;
    cg_ui_paragraph(ui, CG_FONT_BODY, CG_UI_CAUTION,
                    is_pack ? "A file of that name exists. Save into it?"
                            : "A file of that name exists. Replace it?");
    cg_ui_paragraph(ui, CG_FONT_BODY, CG_UI_BRIGHT, browser->typed);
    if (format == CG_FORMAT_IFS) {
        cg_ui_note(ui, "All of its entries will be replaced by this one.");
    } else if (is_pack) {
        cg_ui_note(ui, "This flame replaces the entry that it came from, or else is added. "
                       "The others stay.");
    }
    cg_ui_columns(ui, 2);
    if (cg_ui_button(ui, "Keep it", CG_BUTTON_PRIMARY)) {
        browser->asking = false;
        browser->focus_due = true;
    }
    if (cg_ui_button(ui, is_pack ? "Save into it" : "Replace", 0)) {
        choose(browser, space, browser->typed, true);
    }
}

void cg_folder_note(const cg_ui *ui, const char *lead, const char *folder)
{
    size_t length = strlen(folder);
    const char *end = length > FOLDER_CHARACTERS ? folder + length - FOLDER_CHARACTERS : folder;
    while ((*end & 0xC0) == 0x80) {
        end++;
    }
    cg_ui_note(ui, "%s %s%s", lead, end > folder ? "..." : "", end);
}

static void draw_place(const cg_browser *browser, const cg_ui *ui)
{
    const char *writing = browser->export.begin ? "Export to" : "Save in";
    const char *reading = browser->take ? "Import from" : "Open from";
    cg_folder_note(ui, browser->saving ? writing : reading, browser->listing.folder);
}

/* It shows and sets the end of the typed name. */
static void draw_formats(cg_browser *browser, const cg_ui *ui)
{
    cg_file_format format = cg_file_format_of_name(browser->typed);
    bool named = format != CG_FORMAT_UNKNOWN || cg_path_ends_with(browser->typed, ".ply");
    int chosen = named ? -1 : 0;
    for (int i = 0; i < browser->ending_count; i++) {
        const char *name = format == CG_FORMAT_FLAME ? ".flame" : browser->typed;
        chosen = cg_path_ends_with(name, browser->endings[i]) ? i : chosen;
    }
    if (cg_ui_segments(ui, "##format", &chosen, browser->endings, browser->ending_count)) {
        char *end = strrchr(browser->typed, named ? '.' : '\0');
        snprintf(end, sizeof browser->typed - (size_t)(end - browser->typed), "%s",
                 browser->endings[chosen]);
    }
    cg_ui_tooltip(ui, ".chaosgame keeps everything. .flame is for flam3, Apophysis and Fractorium, "
                      ".ifs for Fractint, and .ply is a 3D scene's cloud of points.");
}

/* An export was set up for the game that was shown then. */
static void follow_game(cg_browser *browser, const cg_explorer *explorer)
{
    if (browser->saving && browser->game_revision != explorer->game_revision) {
        browser->game_revision = explorer->game_revision;
        browser->ending_count = cg_save_endings(explorer->scene, browser->endings);
        browser->shown = !browser->export.begin;
    }
}

void cg_browser_draw(cg_browser *browser, cg_workspace *space)
{
    const cg_ui *ui = space->ui;
    follow_game(browser, space->explorer);
    if (!browser->shown) {
        space->explorer->needs_drawing = true;
        return;
    }
    draw_place(browser, ui);
    if (browser->asking) {
        draw_question(browser, space);
        return;
    }
    if (browser->focus_due) {
        cg_ui_focus_next(ui);
        browser->focus_due = false;
        space->explorer->needs_drawing = true;
    }
    const char *hint = browser->saving ? "Type a name" : "Type a name or a path";
    cg_ui_push_id(ui, browser->showings);
    if (cg_ui_text_input(ui, "##path", hint, browser->typed, sizeof browser->typed) &&
        !browser->saving) {
        bool is_path = cg_path_has_folder(browser->typed) || strchr(browser->typed, '~');
        cg_listing_filter(&browser->listing, is_path ? "" : browser->typed);
        browser->rewind_due = true;
    }
    bool entered = cg_ui_entered(ui);
    cg_ui_pop_id(ui);
    if (browser->saving && !browser->export.begin) {
        draw_formats(browser, ui);
    }
    draw_list(browser, space);
    cg_ui_columns(ui, 2);
    browser->shown &= !cg_ui_button(ui, "Cancel", 0);
    const char *writing = browser->export.begin ? "Export" : "Save";
    entered |= cg_ui_button(ui, browser->saving ? writing : "Open",
                            browser->typed[0] ? CG_BUTTON_PRIMARY : CG_BUTTON_DISABLED);
    if (entered && browser->typed[0]) {
        choose_typed(browser, space);
    }
}
