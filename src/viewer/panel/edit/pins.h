/* The Edit section's controls for a pin game. Each looks at the scene afresh, as the one before may
 * have replaced it. */
#pragma once

#include "viewer/panel/edit/editing.h"

void cg_editing_pin_controls(cg_editing *editing, cg_workspace *space);
/* Parts of that. */
void cg_editing_jump_control(cg_editing *editing, cg_workspace *space);
void cg_editing_choice_controls(cg_editing *editing, cg_workspace *space);
