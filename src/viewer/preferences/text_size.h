/* How large the window's text is, and with it the panel and the marks on the picture. A size counts
 * steps from the usual one, which is 0. */
#pragma once

#include "viewer/explorer/explorer.h"

int cg_text_size_percent(int size);
int cg_text_size_of_percent(long percent); /* 0 if no size has it */

/* Pixels to a point. A presentation's usual size grows with the window. A size that would leave the
 * panel too little room gives way to the largest that does not, until the window grows. */
float cg_text_scale(const cg_explorer *explorer);

/* Each changes the size that is on show, and gives notice of the result. */
void cg_text_enlarge(cg_explorer *explorer);
void cg_text_shrink(cg_explorer *explorer);
void cg_text_reset(cg_explorer *explorer);
