/* The Files tab's list of what earlier windows left, and of edits that another scene replaced. */
#pragma once

#include "viewer/panel/section/section.h"

/* In place of the tab's other widgets. False once the user has chosen one, or gone back. */
bool cg_earlier_draw(const cg_earlier_list *list, cg_workspace *space);
/* "fern · 21 Dec, 14:05", for the caller to free. */
char *cg_earlier_label(const cg_scene *scene, time_t written);
