/* The Edit section's controls for an affine system. Each looks at the scene afresh, as the one
 * before may have replaced it. */
#pragma once

#include "viewer/panel/edit/editing.h"

void cg_editing_map_controls(cg_editing *editing, cg_workspace *space);
void cg_editing_probability_control(cg_editing *editing, cg_workspace *space); /* a part of that */
