/* The choices of the window that last from one run to the next. No scene holds them. */
#pragma once

#include "base/error.h"

/* Starts as {0}, which is the defaults. */
typedef struct {
    /* In steps from the usual size, up or down; see text_size.h. */
    int text_size, presentation_text_size;
    bool letters; /* pins go by A, B, C rather than 0, 1, 2 */
} cg_preferences;

/* From the file "preferences" in the state folder. What is missing or unreadable is the default. */
cg_preferences cg_preferences_load(void);
/* Writes what differs from `known`, which then catches up even on failure. The rest stays as it is
 * in the file, where another window may have changed it. */
bool cg_preferences_save(const cg_preferences *chosen, cg_preferences *known, cg_error *error);
