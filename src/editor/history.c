#include "editor/history.h"

#include "base/memory.h"

#include <string.h>

static void forget_from(cg_history *history, int first)
{
    while (history->count > first) {
        cg_scene_destroy(history->steps[--history->count].scene);
    }
}

void cg_history_free(cg_history *history)
{
    forget_from(history, 0);
    free(history->steps);
    *history = (cg_history){0};
}

void cg_history_record(cg_history *history, const cg_snapshot *before, bool merge)
{
    if (merge && history->open) {
        cg_scene_destroy(before->scene);
        return;
    }
    if (!history->steps) {
        history->steps = cg_alloc(CG_HISTORY_STEPS, sizeof *history->steps);
    }
    forget_from(history, history->undoable);
    if (history->count == CG_HISTORY_STEPS) {
        cg_scene_destroy(history->steps[0].scene);
        memmove(history->steps, history->steps + 1, --history->count * sizeof *history->steps);
    }
    history->steps[history->count++] = *before;
    history->undoable = history->count;
    history->open = merge;
}

void cg_history_end_step(cg_history *history)
{
    history->open = false;
}

bool cg_history_can_undo(const cg_history *history)
{
    return history->undoable > 0;
}

bool cg_history_can_redo(const cg_history *history)
{
    return history->undoable < history->count;
}

static void exchange(cg_history *history, int index, cg_snapshot *present)
{
    cg_snapshot other = history->steps[index];
    present->replaced = other.replaced;
    present->refitted = other.refitted;
    history->steps[index] = *present;
    *present = other;
    history->open = false;
}

bool cg_history_undo(cg_history *history, cg_snapshot *present)
{
    if (!cg_history_can_undo(history)) {
        return false;
    }
    exchange(history, --history->undoable, present);
    return true;
}

bool cg_history_redo(cg_history *history, cg_snapshot *present)
{
    if (!cg_history_can_redo(history)) {
        return false;
    }
    exchange(history, history->undoable++, present);
    return true;
}
