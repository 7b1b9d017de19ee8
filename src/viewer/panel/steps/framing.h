/* Keeps step mode's pins and their labels in the window, and out from under the explanation. */
#pragma once

#include "steps/board.h"
#include "viewer/panel/section/workspace.h"

/* A fitted view frames the attractor, which need not reach the pins, so it is widened. Any other
 * view stays, unless a presentation would cover a pin: at the scene's own view, or as it `begins`.
 */
void cg_steps_frame_pins(const cg_workspace *space, const cg_board *board, bool begins);
