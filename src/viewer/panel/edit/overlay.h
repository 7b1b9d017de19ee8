/* The pins, frames and handles that the Edit section draws over the picture. */
#pragma once

#include "viewer/panel/edit/editing.h"

void cg_editing_overlay(const cg_editing *editing, const cg_workspace *space);
/* Of a 3D game: numbers the copy that the chosen pin or map makes. */
void cg_editing_mark_in_space(const cg_editing *editing, const cg_workspace *space);
