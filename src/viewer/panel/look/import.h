/* Taking a palette from a file, or from another flame. */
#pragma once

#include "formats/palettes/file.h"
#include "viewer/panel/files/browser.h"

/* Starts as {0}. */
typedef struct {
    cg_browser browser;
    cg_palette_list list; /* to choose from; empty unless it is shown */
    int chosen;
} cg_palette_import;

void cg_palette_import_free(cg_palette_import *import);
/* Two buttons, for a row of columns. */
void cg_palette_import_buttons(cg_palette_import *import, cg_workspace *space);
/* Gives the scene the file's only palette, or shows the list of them. */
bool cg_palette_import_open(void *import, cg_workspace *space, const char *path);
/* False if it has nothing to show in place of the tab. */
bool cg_palette_import_draw(cg_palette_import *import, cg_workspace *space);
