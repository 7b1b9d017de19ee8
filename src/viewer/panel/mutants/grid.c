#include "viewer/panel/mutants/grid.h"

#include "base/memory.h"
#include "base/order.h"
#include "base/random.h"
#include "viewer/explorer/editing.h"
#include "viewer/explorer/invent.h"
#include "viewer/panel/gallery/cell.h"

#include <stdio.h>

enum {
    COLUMNS = 2,
    MOST_ROWS = 8
};

static const float more_width = 56;

struct cg_mutant_grid {
    cg_workspace *space;
    cg_thumbnails *thumbnails;
    unsigned change_count; /* the explorer's, as last seen */
    uint64_t refills;
    double percent;  /* on the slider */
    double strength; /* follows that once it is let go */

    /* A mutant that was taken, whose file is being read; or NULL. It is dropped if the scene
     * changes meanwhile. */
    cg_opening *reading;
};

cg_mutant_grid *cg_mutant_grid_create(cg_workspace *space)
{
    cg_mutant_grid *grid = cg_alloc(1, sizeof *grid);
    *grid =
        (cg_mutant_grid){.space = space,
                         .thumbnails = cg_thumbnails_create(space->wake, &space->explorer->notice),
                         .percent = 50,
                         .strength = 0.5};
    return grid;
}

static void abandon_reading(cg_mutant_grid *grid)
{
    cg_opening_destroy(grid->reading);
    grid->reading = NULL;
}

void cg_mutant_grid_destroy(cg_mutant_grid *grid)
{
    if (grid) {
        abandon_reading(grid);
        cg_thumbnails_destroy(grid->thumbnails);
        free(grid);
    }
}

void cg_mutant_grid_refill(cg_mutant_grid *grid)
{
    grid->refills++;
    grid->space->explorer->needs_drawing = true;
}

static void follow_scene(cg_mutant_grid *grid)
{
    if (grid->change_count != grid->space->explorer->change_count) {
        grid->change_count = grid->space->explorer->change_count;
        cg_thumbnails_forget(grid->thumbnails);
        abandon_reading(grid);
    }
}

/* A mutant cannot be made again, so it counts as an edit of its parent. */
static void show(cg_explorer *explorer, cg_scene *mutant, cg_error *error)
{
    if (cg_explorer_open_scene(explorer, mutant, error)) {
        cg_scene_destroy(explorer->displaced);
        explorer->displaced = NULL;
        explorer->is_edited = true;
    }
}

static void take(cg_mutant_grid *grid, const cg_scene *mutant)
{
    cg_explorer *explorer = grid->space->explorer;
    cg_error error;
    abandon_reading(grid);
    if (!mutant->kind->input) {
        show(explorer, cg_scene_clone(mutant), &error);
        return;
    }
    grid->reading = cg_opening_of_scene(cg_scene_clone(mutant), grid->space->wake);
}

bool cg_mutant_grid_update(cg_mutant_grid *grid)
{
    follow_scene(grid);
    if (grid->reading && !grid->reading->worker.busy) {
        show(grid->space->explorer, grid->reading->scene, &grid->reading->error);
        grid->reading->scene = NULL;
        abandon_reading(grid);
        return true;
    }
    return cg_thumbnails_collect(grid->thumbnails);
}

/* It goes by the place in the history, so that undo brings back the mutants that were passed over.
 */
static uint64_t seed_of(const cg_mutant_grid *grid, int index)
{
    uint64_t litter = cg_random_stream(cg_first_seed_of_run() + grid->refills,
                                       (uint64_t)grid->space->explorer->history.undoable);
    return litter + (uint64_t)index;
}

static void draw_controls(cg_mutant_grid *grid)
{
    const cg_ui *ui = grid->space->ui;
    cg_ui_next_width(ui, cg_ui_room(ui).width - more_width - CG_UI_GAP);
    cg_ui_slider(ui, "##strength", &grid->percent, 0, 100, "Strength %.0f%%");
    if (!cg_ui_active(ui)) {
        grid->strength = cg_within(grid->percent / 100, 0, 1);
    }
    cg_ui_tooltip(ui, "From near twins to distant cousins");
    cg_ui_same_line(ui);
    cg_ui_next_width(ui, more_width);
    if (cg_ui_button(ui, "More", 0)) {
        cg_mutant_grid_refill(grid);
    }
    cg_ui_tooltip(ui, "Show other mutants (M)");
}

/* The mutant, if it was clicked. */
static const cg_scene *draw_cell(cg_mutant_grid *grid, int index, cg_ui_point size)
{
    const cg_ui *ui = grid->space->ui;
    float side = cg_on_pixel(ui, fmaxf(size.y - 2 * CG_CELL_RING, 16));
    cg_mutation mutation = {grid->space->explorer->scene, grid->strength, seed_of(grid, index)};
    cg_thumbnail_state thumbnail =
        cg_thumbnails_get_mutant(grid->thumbnails, mutation, (int)lroundf(side * cg_ui_scale(ui)));
    char label[24];
    snprintf(label, sizeof label, "##mutant %d", index + 1);
    cg_ui_box cell;
    bool clicked = cg_ui_area(ui, label, size, &cell);
    bool hovered = cg_ui_hovered(ui);
    if (thumbnail.problem) {
        cg_ui_tooltip(ui, thumbnail.problem);
    }
    cell.x += (size.x - size.y) / 2;
    cg_cell_draw(ui, cell, side, thumbnail, hovered && thumbnail.mutant ? CG_UI_ACCENT : 0);
    return clicked ? thumbnail.mutant : NULL;
}

void cg_mutant_grid_draw(cg_mutant_grid *grid)
{
    const cg_ui *ui = grid->space->ui;
    follow_scene(grid);
    cg_thumbnails_begin_frame(grid->thumbnails);
    cg_error reason;
    if (!cg_scene_require(grid->space->explorer->scene, CG_ABILITY_MUTATE, "mutation", &reason)) {
        cg_ui_note(ui, "No mutants: %s.", reason.message);
        return;
    }
    draw_controls(grid);
    if (grid->reading) {
        cg_ui_note(ui, "Playing the data with these pins...");
        return;
    }
    /* As many rows as nearly fit, made a little smaller if need be, so that nothing scrolls. */
    cg_ui_box room = cg_ui_room(ui);
    float width = floorf((room.width - (COLUMNS - 1) * CG_UI_GAP) / COLUMNS);
    int rows = (int)cg_within(room.height / (width + CG_UI_GAP) + 0.5, 1, MOST_ROWS);
    float height = fminf(width, floorf((room.height + CG_UI_GAP - 1) / (float)rows) - CG_UI_GAP);
    const cg_scene *taken = NULL;
    for (int i = 0; i < rows * COLUMNS; i++) {
        if (i % COLUMNS > 0) {
            cg_ui_same_line(ui);
        }
        const cg_scene *clicked = draw_cell(grid, i, (cg_ui_point){width, fmaxf(height, 20)});
        taken = clicked ? clicked : taken;
    }
    if (taken) {
        take(grid, taken);
    }
}
