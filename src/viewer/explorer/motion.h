/* Who moves the explorer's view: the user, a flight or the autopilot. */
#pragma once

#include "viewer/explorer/explorer.h"

/* Moves the view as the user, a flight or the autopilot wants. */
void cg_explorer_advance(cg_explorer *explorer, double seconds);
/* Whether cg_explorer_advance has anything to do. */
bool cg_explorer_is_moving(const cg_explorer *explorer);
void cg_explorer_toggle_autopilot(cg_explorer *explorer);
void cg_explorer_fly_to_nearest(cg_explorer *explorer);

void cg_explorer_fly_to(cg_explorer *explorer, const cg_view *destination);
/* Through the views of this scene at which the camera has rested. */
bool cg_explorer_has_view(const cg_explorer *explorer, int direction);
void cg_explorer_go_back(cg_explorer *explorer);
void cg_explorer_go_forward(cg_explorer *explorer);
