/* Undo and redo, as whole scenes. */
#pragma once

#include "scene/scene.h"

enum {
    CG_HISTORY_STEPS = 200 /* older ones are forgotten */
};

/* One side of a step. */
typedef struct {
    cg_scene *scene;
    int entry;
    bool replaced;  /* the step put another scene in its place, and moved the camera */
    bool refitted;  /* the step edited the scene, and moved the camera */
    bool is_edited; /* as in cg_explorer */
    bool at_home;
    cg_view view;
} cg_snapshot;

/* Starts as {0}. */
typedef struct {
    cg_snapshot *steps; /* those to undo, oldest first, and then those to redo */
    int undoable, count;
    bool open; /* the last step may still grow */
} cg_history;

void cg_history_free(cg_history *history);
/* Takes over what was there before a change. Changes with `merge` make one step until it ends. */
void cg_history_record(cg_history *history, const cg_snapshot *before, bool merge);
void cg_history_end_step(cg_history *history);
bool cg_history_can_undo(const cg_history *history);
bool cg_history_can_redo(const cg_history *history);
/* Exchange `present` for the other side of the step. False, with no exchange, if there is none. */
bool cg_history_undo(cg_history *history, cg_snapshot *present);
bool cg_history_redo(cg_history *history, cg_snapshot *present);
