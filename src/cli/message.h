#pragma once

#include "base/error.h"

/* One line for the user on stderr, after the program's name. */
void cg_say(const char *format, ...) CG_PRINTF(1, 2);
