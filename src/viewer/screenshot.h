#pragma once

#include "formats/png_file.h"
#include "gl/display.h"
#include "viewer/notice.h"

/* Saves the display's picture, which the header describes, as a new chaosgame-<time>.png in the
 * current folder, and gives notice of the name or of the failure. */
void cg_screenshot_save(cg_display *display, const cg_tone *tone, const cg_png_header *header,
                        cg_notice *notice);
