#include "viewer/camera/view_history.h"

#include "base/memory.h"

#include <string.h>

#define REST_SECONDS 0.8

void cg_view_history_clear(cg_view_history *history)
{
    free(history->views);
    *history = (cg_view_history){0};
}

static bool is_current(const cg_view_history *history, const cg_view *view)
{
    return history->count > 0 && cg_view_equal(&history->views[history->current], view);
}

void cg_view_history_record(cg_view_history *history, const cg_view *view)
{
    if (is_current(history, view)) {
        return;
    }
    if (!history->views) {
        history->views = cg_alloc(CG_MOST_PAST_VIEWS, sizeof *view);
    }
    history->current += history->count > 0;
    if (history->current == CG_MOST_PAST_VIEWS) {
        history->current--;
        memmove(history->views, history->views + 1, (size_t)history->current * sizeof *view);
    }
    history->views[history->current] = *view;
    history->count = history->current + 1;
}

void cg_view_history_watch(cg_view_history *history, const cg_view *view, double now)
{
    if (history->has_last && cg_view_equal(&history->last, view)) {
        return;
    }
    if (history->has_last && (history->count == 0 || now - history->moved_at >= REST_SECONDS)) {
        cg_view_history_record(history, &history->last);
    }
    history->last = *view;
    history->has_last = true;
    history->moved_at = now;
}

bool cg_view_history_has(const cg_view_history *history, const cg_view *present, int direction)
{
    if (!is_current(history, present)) {
        return direction < 0 && history->count > 0;
    }
    return history->current + direction >= 0 && history->current + direction < history->count;
}

const cg_view *cg_view_history_step(cg_view_history *history, const cg_view *present, int direction)
{
    if (!cg_view_history_has(history, present, direction)) {
        return NULL;
    }
    cg_view_history_record(history, present);
    history->current += direction;
    history->has_last = false;
    return &history->views[history->current];
}
