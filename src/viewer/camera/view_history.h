/* The views at which the camera has rested, to go back and forward through as in a browser. */
#pragma once

#include "geometry/view.h"

enum {
    CG_MOST_PAST_VIEWS = 100
};

/* Starts as {0}. */
typedef struct {
    cg_view *views; /* oldest first */
    int count, current;
    bool has_last;
    cg_view last;    /* as cg_view_history_watch last saw it */
    double moved_at; /* in its seconds */
} cg_view_history;

void cg_view_history_clear(cg_view_history *history);
/* Adds the view after the current one, in place of any that lay ahead; unless it is that one. */
void cg_view_history_record(cg_view_history *history, const cg_view *view);
/* For every frame: records a view as the camera leaves it, if it was the first or a rest. */
void cg_view_history_watch(cg_view_history *history, const cg_view *view, double now);
/* Whether there is a view before (-1) or after (1) the present one. */
bool cg_view_history_has(const cg_view_history *history, const cg_view *present, int direction);
/* Gives that view, or NULL. The move there is then no departure to record. */
const cg_view *cg_view_history_step(cg_view_history *history, const cg_view *present,
                                    int direction);
