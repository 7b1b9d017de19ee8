#pragma once

#include "gl/display.h"
#include "viewer/notice.h"

/* Saves the display's picture, which is `width` by `height`, as a new chaosgame-<time>.png in the
 * current folder, and gives notice of the name or of the failure. */
void cg_screenshot_save(cg_display *display, const cg_tone *tone, int width, int height,
                        cg_notice *notice);
