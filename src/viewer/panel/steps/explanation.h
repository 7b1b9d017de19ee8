/* Step mode's count, and its words on the last roll, this jump and the next. */
#pragma once

#include "steps/lesson.h"
#include "viewer/panel/section/section.h"

/* It is larger in a presentation. Its height does not depend on what it says, so that the buttons
 * under it stay where they are. `instead`, unless NULL, replaces the words on this jump. */
void cg_steps_explanation_draw(const cg_workspace *space, const cg_lesson *lesson, bool with_die,
                               const char *instead);
