/* The Gallery's ways back to a view: the buttons for back and forward, and the grid of bookmarks.
 */
#pragma once

#include "viewer/panel/section/workspace.h"

/* Starts as {0}. */
typedef struct {
    cg_workspace *space;
    unsigned revision; /* of the bookmarks that the textures are for */
    struct cg_bookmark_texture *textures;
    size_t count;
    float side;          /* of a thumbnail, in points */
    int opened, removed; /* in this frame; or -1 */
} cg_bookmark_grid;

void cg_view_buttons_draw(const cg_workspace *space);
void cg_bookmark_grid_draw(cg_bookmark_grid *grid, cg_workspace *space);
void cg_bookmark_grid_free(cg_bookmark_grid *grid);
