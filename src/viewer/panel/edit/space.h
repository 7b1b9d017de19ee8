/* The Edit tab's controls for a 3D game, which has numbers and no handles. */
#pragma once

#include "viewer/panel/edit/editing.h"

void cg_editing_space_controls(cg_editing *editing, cg_workspace *space);
