/* Requests from outside that the program end: Ctrl+C, a terminal that closes, or SIGTERM. */
#pragma once

#include <stdbool.h>

/* While they are put off, they are only noted, however many come. */
void cg_stop_put_off(bool puts_off);
bool cg_stop_was_requested(void);
/* If one was noted, the program ends as it would have, so that its parent sees why. */
void cg_stop_obey(void);
