/* A flame's xaos: factors on the odds of each map, by the map before it. */
#pragma once

#include "kinds/flame/flame.h"
#include "viewer/ui/widgets.h"

/* The whole table if it fits; otherwise the chosen map's row and column. */
void cg_editing_xaos_table(const cg_ui *ui, cg_flame *flame, int chosen);
