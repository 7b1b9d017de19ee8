/* The Edit tab's controls for a flame. */
#pragma once

#include "viewer/panel/edit/editing.h"

void cg_editing_flame_controls(cg_editing *editing, cg_workspace *space);
