/* The part of the Steps tab that shows why the game works: the address and the second point. */
#pragma once

#include "steps/lesson.h"
#include "viewer/panel/section/section.h"

void cg_steps_why_draw(const cg_workspace *space, cg_lesson *lesson);
/* Its parts that a presentation shows. The second needs the second point. */
void cg_steps_address_draw(const cg_workspace *space, const cg_lesson *lesson);
void cg_steps_gap_draw(const cg_ui *ui, const cg_lesson *lesson);
/* Puts the second point in the corner of the window that is farthest from the walker. */
void cg_steps_toggle_twin(const cg_workspace *space, cg_lesson *lesson);
