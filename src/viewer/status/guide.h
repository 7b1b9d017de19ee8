/* What teaches the window: the hint of the first run, and the list of keys. */
#pragma once

#include "viewer/panel/section/section.h"

/* Whether the hint was never put away. The mark is a file in $XDG_STATE_HOME/chaosgame. */
bool cg_hint_is_due(void);
/* If the mark cannot be written, the hint merely comes again. */
void cg_hint_remember(void);
enum {
    CG_HINT_ROWS = 5
};

/* Only what is true of the scene, which must be one that can be steered. */
void cg_hint_rows(const cg_explorer *explorer, cg_key_help rows[CG_HINT_ROWS]);
void cg_hint_draw(const cg_workspace *space);

/* Lists the section's keys too, unless it is NULL. */
void cg_key_list_draw(const cg_workspace *space, const cg_section *section);
