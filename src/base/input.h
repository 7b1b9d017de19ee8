#pragma once

#include "base/error.h"

#include <stdio.h>

/* Like fopen for reading, but it gives up on a named pipe that nothing writes to. NULL on failure,
 * with the bare cause. */
FILE *cg_input_open(const char *path, cg_error *error);
