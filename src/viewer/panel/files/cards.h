/* The small cards at the bottom right, whichever tab is open: work to restore, an opening or an
 * export under way, a table's columns, a finished film and a file that could not be reloaded. */
#pragma once

#include "viewer/panel/section/section.h"

/* Between cg_ui_begin and cg_ui_end. */
void cg_cards_draw(const cg_workspace *space);
