/* Messages about files, reworded for the window, where a long path would bury the cause. */
#pragma once

#include "base/error.h"

/* Turns "/far/a.ifs:3: entry 'x': CAUSE" into "CAUSE (a.ifs:3, entry 'x')", and likewise "cannot
 * read '/far/a.ifs': CAUSE". A message that does not begin with the file at `path` stays as it is.
 * The entry is left out if it is `known_entry`. Either may be NULL. */
cg_error cg_reason_first(const char *message, const char *path, const char *known_entry);
