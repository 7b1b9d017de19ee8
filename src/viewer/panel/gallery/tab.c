/* The presets or the open file's entries as a grid of thumbnails, under "Surprise me". While the
 * scene is being mutated, its mutants take their place. */
#include "base/memory.h"
#include "base/text.h"
#include "base/utf8.h"
#include "viewer/explorer/editing.h"
#include "viewer/explorer/invent.h"
#include "viewer/explorer/reason.h"
#include "viewer/panel/gallery/cell.h"
#include "viewer/panel/gallery/views.h"
#include "viewer/panel/mutants/grid.h"
#include "viewer/panel/section/section.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <math.h>

enum {
    COLUMNS = 3,
    LONG_LIST = 24 /* more entries than this get a filter */
};

typedef struct {
    cg_workspace *space;
    cg_thumbnails *thumbnails;
    cg_mutant_grid *mutants; /* NULL until they are asked for */
    bool shows_mutants;
    unsigned collection_revision; /* the explorer's, as last seen */
    int entry;                    /* likewise */
    unsigned data_revision;       /* the last game_revision that had data */
    bool reveal_due;              /* the current entry is to be scrolled into view */

    cg_collection *presets; /* for use beside a file; NULL until they are asked for */
    bool shows_presets;
    int opened_preset; /* it is current as long as the game is at this revision: */
    unsigned preset_revision;

    cg_bookmark_grid bookmarks;
    bool shows_bookmarks;

    char filter[64];
    int *matches; /* the entries that pass the filter */
    int match_count;

    float side; /* of a thumbnail, in points */
    int clicked;
} gallery;

static const cg_collection *listed(const gallery *self)
{
    return self->shows_presets ? self->presets : self->space->explorer->collection;
}

static int current_entry(const gallery *self)
{
    const cg_explorer *explorer = self->space->explorer;
    if (!self->shows_presets) {
        return explorer->entry;
    }
    return explorer->game_revision == self->preset_revision ? self->opened_preset : -1;
}

static void find_matches(gallery *self)
{
    int count = cg_collection_count(listed(self));
    self->matches = cg_resize(self->matches, count, sizeof *self->matches);
    self->match_count = 0;
    for (int i = 0; i < count; i++) {
        if (cg_find_any_case(cg_collection_entry(listed(self), i)->name, self->filter)) {
            self->matches[self->match_count++] = i;
        }
    }
    self->reveal_due = true;
}

static void list(gallery *self, bool presets)
{
    if (presets && !self->presets) {
        cg_error error;
        self->presets = cg_collection_open(NULL, NULL, &error);
    }
    self->shows_presets = presets && self->presets;
    self->shows_bookmarks = false;
    self->filter[0] = '\0';
    find_matches(self);
}

/* Follows a change of file, of data or of entry. */
static void follow_explorer(gallery *self)
{
    const cg_explorer *explorer = self->space->explorer;
    if (explorer->collection_revision != self->collection_revision) {
        self->collection_revision = explorer->collection_revision;
        cg_thumbnails_forget(self->thumbnails);
        list(self, false);
    }
    /* A data file's thumbnail is of what was read last, such as another column. */
    if (explorer->scene->kind->input && explorer->game_revision != self->data_revision) {
        self->data_revision = explorer->game_revision;
        cg_thumbnails_forget(self->thumbnails);
    }
    if (explorer->entry != self->entry && explorer->entry >= 0) {
        if (self->shows_presets) {
            list(self, false);
        }
        self->reveal_due = true;
    }
    self->entry = explorer->entry;
}

static void open_entry(gallery *self, int index)
{
    cg_explorer *explorer = self->space->explorer;
    if (!self->shows_presets) {
        cg_documents_open_entry(&self->space->files->documents, index);
        return;
    }
    cg_error error;
    if (cg_explorer_open_scene(explorer, cg_collection_load(self->presets, index, &error),
                               &error)) {
        self->opened_preset = index;
        self->preset_revision = explorer->game_revision;
    }
}

static void explain(const gallery *self, const cg_entry *entry, const char *problem)
{
    const char *path = cg_collection_path(listed(self));
    cg_error reason = problem ? cg_reason_first(problem, path, entry->name) : (cg_error){0};
    const char *first = problem ? reason.message : entry->name;
    const char *second = problem ? entry->name : entry->about ? entry->about : "";
    char *text = cg_format("%.*s%s%.*s", cg_utf8_prefix(first, 400), first, *second ? "\n" : "",
                           cg_utf8_prefix(second, 400), second);
    cg_ui_tooltip(self->space->ui, text);
    free(text);
}

static cg_thumbnail_state thumbnail_of(gallery *self, int index)
{
    bool awaits_data = self->space->files->documents.opening && self->space->explorer->entry < 0 &&
                       cg_collection_count(listed(self)) == 1;
    /* The first picture has the processor to itself. */
    if (!self->space->explorer->has_shown_picture || awaits_data) {
        return (cg_thumbnail_state){0};
    }
    int pixels = (int)lroundf(self->side * cg_ui_scale(self->space->ui));
    return cg_thumbnails_get(self->thumbnails, listed(self), index, pixels);
}

static void draw_cell(gallery *self, int index)
{
    const cg_ui *ui = self->space->ui;
    const cg_entry *entry = cg_collection_entry(listed(self), index);
    cg_thumbnail_state thumbnail = thumbnail_of(self, index);
    float outer = self->side + 2 * CG_CELL_RING;
    cg_ui_box cell;
    cg_ui_push_id(ui, index);
    if (cg_ui_area(ui, entry->name, (cg_ui_point){outer, outer + CG_CELL_CAPTION - CG_UI_GAP},
                   &cell)) {
        self->clicked = index;
    }
    bool hovered = cg_ui_hovered(ui);
    if (hovered) {
        explain(self, entry, thumbnail.problem);
    }
    cg_ui_pop_id(ui);

    bool current = index == current_entry(self);
    cg_ui_color mark = hovered ? CG_UI_DIM : 0;
    cg_ui_box ring = cg_cell_draw(ui, cell, self->side, thumbnail, current ? CG_UI_ACCENT : mark);
    cg_ui_color color = thumbnail.problem ? CG_UI_DIM : CG_UI_MUTED;
    cg_cell_draw_caption(ui, ring, current ? CG_UI_ACCENT : color, entry->name);
}

static void draw_row(void *state, int row)
{
    gallery *self = state;
    for (int i = row * COLUMNS; i < (row + 1) * COLUMNS && i < self->match_count; i++) {
        if (i % COLUMNS > 0) {
            cg_ui_same_line(self->space->ui);
        }
        draw_cell(self, self->matches[i]);
    }
}

/* Scrolls no further than it must. `window` is the part in sight, from the top of the grid. */
static void reveal_current(gallery *self, float pitch, float window_top, float window_height)
{
    int row = 0;
    for (int i = 0; i < self->match_count; i++) {
        row = self->matches[i] == current_entry(self) ? i / COLUMNS : row;
    }
    float top = (float)row * pitch;
    float wanted = fminf(top, fmaxf(window_top, top + pitch - window_height));
    cg_ui_scroll_to(self->space->ui, wanted);
}

static void draw_grid(gallery *self)
{
    const cg_ui *ui = self->space->ui;
    cg_ui_box window = cg_ui_room(ui);
    cg_ui_begin_list(ui, "entries", 0);
    cg_ui_box grid = cg_ui_room(ui);
    float side = cg_cell_side(ui, COLUMNS);
    self->reveal_due |=
        side != self->side; /* the scroll bar comes a frame late, and moves the rows */
    self->side = side;
    float pitch = ceilf(self->side + 2 * CG_CELL_RING + CG_CELL_CAPTION);
    if (self->reveal_due) {
        reveal_current(self, pitch, window.y - grid.y, window.height);
        self->reveal_due = false;
        self->space->explorer->needs_drawing = true;
    }
    cg_ui_rows(ui, (self->match_count + COLUMNS - 1) / COLUMNS, pitch, draw_row, self);
    if (self->match_count == 0) {
        cg_ui_note(ui, "No name contains \"%s\".", self->filter);
    }
    cg_ui_end_scroll(ui);
}

static void draw_buttons(gallery *self)
{
    const cg_ui *ui = self->space->ui;
    cg_explorer *explorer = self->space->explorer;
    cg_ui_columns(ui, 2);
    if (cg_ui_button(ui, "Surprise me", CG_BUTTON_PRIMARY)) {
        cg_explorer_surprise(explorer);
    }
    cg_ui_tooltip(ui, "Invent a new fractal (R)");
    if (self->shows_mutants) {
        self->shows_mutants = !cg_ui_button(ui, "Back to gallery", 0);
        explorer->needs_drawing |= !self->shows_mutants;
        cg_ui_tooltip(ui, "Keep this scene, and stop mutating (Esc)");
        return;
    }
    if (cg_ui_button(ui, "Mutate", 0)) {
        cg_explorer_mutate(explorer);
    }
    cg_ui_tooltip(ui, "Choose among relatives of this one (M)");
}

static void draw_list_controls(gallery *self)
{
    const cg_ui *ui = self->space->ui;
    cg_bookmarks *bookmarks = &self->space->files->bookmarks;
    static const char *const names[] = {"This file", "Presets", "Bookmarks"};
    int first = !cg_collection_path(self->space->explorer->collection);
    int lists = 2 - first + (bookmarks->count > 0);
    self->shows_bookmarks &= bookmarks->count > 0;
    int chosen = self->shows_bookmarks ? lists - 1 : self->shows_presets;
    if (lists > 1 && cg_ui_segments(ui, "##list", &chosen, names + first, lists)) {
        list(self, !first && chosen == 1);
        self->shows_bookmarks = first + chosen == 2;
        cg_bookmarks_read(bookmarks);
    }
    int count = cg_collection_count(listed(self));
    if (count > LONG_LIST && !self->shows_bookmarks) {
        char hint[48];
        snprintf(hint, sizeof hint, "Filter %d entries", count);
        if (cg_ui_text_input(ui, "##filter", hint, self->filter, sizeof self->filter)) {
            find_matches(self);
        }
    }
}

static void draw(void *state, cg_workspace *space)
{
    gallery *self = state;
    follow_explorer(self);
    draw_buttons(self);
    cg_thumbnails_begin_frame(self->thumbnails);
    if (self->shows_mutants) {
        cg_mutant_grid_draw(self->mutants);
        return;
    }
    cg_view_buttons_draw(space);
    draw_list_controls(self);
    if (self->shows_bookmarks) {
        cg_bookmark_grid_draw(&self->bookmarks, space);
        return;
    }
    self->clicked = -1;
    draw_grid(self);
    if (self->clicked >= 0) {
        open_entry(self, self->clicked);
    }
}

static bool update(void *state, cg_workspace *space)
{
    gallery *self = state;
    follow_explorer(self);
    bool asked = space->explorer->mutants_due;
    space->explorer->mutants_due = false;
    if (asked) {
        self->mutants = self->mutants ? self->mutants : cg_mutant_grid_create(space);
        self->shows_mutants = true;
        cg_mutant_grid_refill(self->mutants);
    }
    bool has_mutants = self->mutants && cg_mutant_grid_update(self->mutants);
    return cg_thumbnails_collect(self->thumbnails) || has_mutants || asked;
}

static bool key(void *state, cg_workspace *space, const cg_key_event *event)
{
    (void)space;
    gallery *self = state;
    bool leaves = self->shows_mutants && event->code == GLFW_KEY_ESCAPE;
    self->shows_mutants &= !leaves;
    return leaves;
}

static void *create(cg_workspace *space)
{
    gallery *self = cg_alloc(1, sizeof *self);
    *self = (gallery){.space = space,
                      .thumbnails = cg_thumbnails_create(space->wake, &space->explorer->notice),
                      .collection_revision = space->explorer->collection_revision,
                      .opened_preset = -1};
    list(self, false);
    cg_bookmarks_read(&space->files->bookmarks);
    return self;
}

static void destroy(void *state)
{
    gallery *self = state;
    cg_mutant_grid_destroy(self->mutants);
    cg_bookmark_grid_free(&self->bookmarks);
    cg_thumbnails_destroy(self->thumbnails);
    cg_collection_destroy(self->presets);
    free(self->matches);
    free(self);
}

const cg_section cg_gallery_section = {.title = "Gallery",
                                       .create = create,
                                       .destroy = destroy,
                                       .update = update,
                                       .draw = draw,
                                       .key = key,
                                       .fills_height = true};
