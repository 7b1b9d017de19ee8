/* A map's variations, and the list from which one is added to a flame or to an affine game. */
#pragma once

#include "kinds/flame/flame.h"
#include "viewer/panel/edit/editing.h"

/* Their weights and parameters. */
void cg_editing_term_controls(const cg_ui *ui, cg_flame_map *map);
void cg_editing_picker_button(cg_editing *editing, const cg_ui *ui, const char *label);
/* It stands in for the tab's other controls. */
void cg_editing_variation_picker(cg_editing *editing, cg_workspace *space);
