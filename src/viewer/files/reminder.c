#include "viewer/files/reminder.h"

#include <math.h>

void cg_reminder_raise(cg_reminder *reminder, const cg_explorer *explorer)
{
    *reminder = (cg_reminder){
        .is_up = true, .change_count = explorer->change_count, .view = explorer->navigation.view};
}

double cg_reminder_update(cg_reminder *reminder, cg_explorer *explorer, bool in_sight, double now)
{
    if (!reminder->is_up) {
        return INFINITY;
    }
    if (in_sight && !reminder->was_seen) {
        reminder->was_seen = true;
        reminder->seen_at = now;
    }
    /* The home view follows the window's size, with no act of the user's. */
    const cg_navigation *navigation = &explorer->navigation;
    reminder->went_on |=
        explorer->change_count != reminder->change_count ||
        (!navigation->at_home && !cg_view_equal(&navigation->view, &reminder->view));
    double left = reminder->went_on ? 0 : INFINITY;
    if (reminder->was_seen && (reminder->went_on || !reminder->is_question)) {
        left = reminder->seen_at - now +
               (reminder->went_on ? CG_LEAST_REMINDER_SECONDS : CG_REMINDER_SECONDS);
    }
    reminder->is_up = left > 0;
    explorer->needs_drawing |= !reminder->is_up;
    return reminder->is_up ? left : INFINITY;
}
