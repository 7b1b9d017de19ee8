/* The life of a card that asks nothing urgent: it leaves after a while in sight, or soon after the
 * user goes on with something else. */
#pragma once

#include "viewer/explorer/explorer.h"

#define CG_REMINDER_SECONDS 20.0
#define CG_LEAST_REMINDER_SECONDS 3.0 /* so that it can be read, even in the middle of a drag */

/* Starts as {0}. */
typedef struct {
    bool is_up;
    bool is_question; /* it has no time limit until the user goes on */
    bool was_seen;
    double seen_at;
    bool went_on;
    unsigned change_count; /* the explorer's when it was raised */
    cg_view view;          /* likewise */
} cg_reminder;

void cg_reminder_raise(cg_reminder *reminder, const cg_explorer *explorer);
/* Lowers it when its time has come. Returns the seconds until then, which may be infinite. */
double cg_reminder_update(cg_reminder *reminder, cg_explorer *explorer, bool in_sight, double now);
