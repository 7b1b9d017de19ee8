#include "viewer/panel/gallery/views.h"

#include "base/memory.h"
#include "formats/png_picture.h"
#include "viewer/explorer/motion.h"
#include "viewer/panel/gallery/cell.h"

#include <glad/gl.h>
#include <math.h>

enum {
    COLUMNS = 3,
    LONGEST_SIDE = 4096 /* of a picture that the user has put among them */
};

#define CROSS_RADIUS 9.0F

struct cg_bookmark_texture {
    bool was_read;
    unsigned name; /* 0 if that failed */
};

void cg_view_buttons_draw(const cg_workspace *space)
{
    const cg_ui *ui = space->ui;
    cg_explorer *explorer = space->explorer;
    cg_ui_columns(ui, 3);
    if (cg_ui_button(ui, "Back", cg_explorer_has_view(explorer, -1) ? 0 : CG_BUTTON_DISABLED)) {
        cg_explorer_go_back(explorer);
    }
    cg_ui_tooltip(ui, "Return to the last view (Backspace, or <)");
    if (cg_ui_button(ui, "Forward", cg_explorer_has_view(explorer, 1) ? 0 : CG_BUTTON_DISABLED)) {
        cg_explorer_go_forward(explorer);
    }
    cg_ui_tooltip(ui, "Go to the next view again (>)");
    explorer->bookmark_due |= cg_ui_button(ui, "Bookmark", 0);
    cg_ui_tooltip(ui, "Keep this view and its scene for another day (B)");
}

void cg_bookmark_grid_free(cg_bookmark_grid *grid)
{
    for (size_t i = 0; i < grid->count; i++) {
        glDeleteTextures(1, &grid->textures[i].name);
    }
    free(grid->textures);
    *grid = (cg_bookmark_grid){0};
}

static unsigned texture_of(const cg_bookmark_grid *grid, int index)
{
    struct cg_bookmark_texture *texture = &grid->textures[index];
    if (!texture->was_read) {
        int width = 0;
        int height = 0;
        uint8_t *rgb = cg_png_read_picture(grid->space->files->bookmarks.at[index].path,
                                           LONGEST_SIDE, &width, &height);
        if (rgb) {
            cg_ui_upload(&texture->name, width, height, rgb, true);
        }
        free(rgb);
        texture->was_read = true;
    }
    return texture->name;
}

static void draw_cross(const cg_ui *ui, cg_ui_point at, bool lit)
{
    const float arm = CROSS_RADIUS / 3;
    cg_ui_circle(ui, at, CROSS_RADIUS, CG_UI_PLATE);
    for (int side = -1; side <= 1; side += 2) {
        cg_ui_line(ui, (cg_ui_point){at.x - arm, at.y - (float)side * arm},
                   (cg_ui_point){at.x + arm, at.y + (float)side * arm}, 1.5F,
                   lit ? CG_UI_CAUTION : CG_UI_MUTED);
    }
}

static void draw_cell(cg_bookmark_grid *grid, int index)
{
    const cg_workspace *space = grid->space;
    const cg_ui *ui = space->ui;
    const char *caption = space->files->bookmarks.at[index].caption;
    float outer = grid->side + 2 * CG_CELL_RING;
    cg_ui_box cell;
    cg_ui_push_id(ui, index);
    bool clicked =
        cg_ui_area(ui, caption, (cg_ui_point){outer, outer + CG_CELL_CAPTION - CG_UI_GAP}, &cell);
    bool hovered = cg_ui_hovered(ui);
    cg_ui_point cross = {cell.x + outer - CROSS_RADIUS - 4, cell.y + CROSS_RADIUS + 4};
    bool on_cross = hypotf(space->pointer.x - cross.x, space->pointer.y - cross.y) <= CROSS_RADIUS;
    cg_ui_tooltip(ui, on_cross ? "Remove this bookmark" : caption);
    cg_ui_pop_id(ui);
    if (clicked) {
        *(on_cross ? &grid->removed : &grid->opened) = index;
    }
    cg_ui_box ring =
        cg_cell_draw(ui, cell, grid->side, (cg_thumbnail_state){.texture = texture_of(grid, index)},
                     hovered ? CG_UI_DIM : 0);
    cg_cell_draw_caption(ui, ring, CG_UI_MUTED, caption);
    if (hovered) {
        draw_cross(ui, cross, on_cross);
    }
}

static void draw_row(void *state, int row)
{
    cg_bookmark_grid *grid = state;
    for (int i = row * COLUMNS; i < (row + 1) * COLUMNS && i < (int)grid->count; i++) {
        if (i % COLUMNS > 0) {
            cg_ui_same_line(grid->space->ui);
        }
        draw_cell(grid, i);
    }
}

void cg_bookmark_grid_draw(cg_bookmark_grid *grid, cg_workspace *space)
{
    const cg_ui *ui = space->ui;
    cg_bookmarks *bookmarks = &space->files->bookmarks;
    if (!grid->textures || grid->revision != bookmarks->revision) {
        cg_bookmark_grid_free(grid);
        *grid = (cg_bookmark_grid){space, bookmarks->revision,
                                   cg_alloc(bookmarks->count + 1, sizeof *grid->textures),
                                   .count = bookmarks->count};
    }
    grid->opened = grid->removed = -1;
    cg_ui_begin_list(ui, "bookmarks", 0);
    grid->side = cg_cell_side(ui, COLUMNS);
    cg_ui_rows(ui, ((int)grid->count + COLUMNS - 1) / COLUMNS,
               ceilf(grid->side + 2 * CG_CELL_RING + CG_CELL_CAPTION), draw_row, grid);
    cg_ui_end_scroll(ui);
    if (grid->opened >= 0) {
        cg_bookmark_open(&bookmarks->at[grid->opened], &space->files->documents);
    } else if (grid->removed >= 0) {
        cg_bookmarks_remove(bookmarks, (size_t)grid->removed, &space->explorer->notice);
        space->explorer->needs_drawing = true;
    }
}
