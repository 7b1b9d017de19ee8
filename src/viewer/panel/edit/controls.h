/* Controls that affine maps and a flame's have in common. */
#pragma once

#include "viewer/panel/edit/editing.h"

/* Picks the map that the other controls are of. */
void cg_editing_chooser(cg_editing *editing, const cg_workspace *space);
/* Turn, scale and move by number, as cg_pose_apply. `size` is a typical length. */
bool cg_editing_pose_controls(const cg_ui *ui, cg_affine *map, cg_vector pivot, double size);
/* A dragged number's change for each point, given a typical size. */
double cg_editing_speed(double size);
/* Chooses among `count`, too many for chips, by number or by letter. Returns the one on show. */
int cg_editing_index_control(cg_editing *editing, const cg_workspace *space, const char *label,
                             int count);
