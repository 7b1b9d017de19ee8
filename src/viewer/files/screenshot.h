#pragma once

#include "gl/display.h"
#include "viewer/explorer/explorer.h"
#include "viewer/files/bookmarks.h"

/* Saves the display's picture, which is of the window's size, as a new chaosgame-<time>.png in the
 * explorer's folder, and gives notice of the name or of the failure. */
void cg_screenshot_save(cg_display *display, const cg_frame *frame, cg_explorer *explorer);
/* Keeps the same as a bookmark. */
void cg_screenshot_bookmark(cg_display *display, const cg_frame *frame, cg_explorer *explorer,
                            cg_bookmarks *bookmarks);
