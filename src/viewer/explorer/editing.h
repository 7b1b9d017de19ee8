/* Every change to the explorer's scene, and its undoing. A change frees what `scene`, `system` and
 * `draft` pointed to. */
#pragma once

#include "viewer/explorer/explorer.h"

/* What an edit starts from, and what controls show: the draft, or else the scene. It may not pass
 * cg_scene_check. */
const cg_scene *cg_explorer_edited(const cg_explorer *explorer);
/* Takes over a changed clone of that, keeping the camera. If it cannot be played it becomes the
 * draft, the last good picture stays, the window says why, and the result is false. With `merge`,
 * edits up to the next press of a button or key are one step to undo: pass it for any drag. */
bool cg_explorer_edit(cg_explorer *explorer, cg_scene *scene, bool merge);
/* The same with `merge`, but it goes to the home view, and undo brings the camera back too. */
void cg_explorer_edit_and_fit(cg_explorer *explorer, cg_scene *scene);
void cg_explorer_edit_look(cg_explorer *explorer, const cg_look *look, bool merge);
/* Shows only the points of a flame's map `solo` - 1, or with 0 all. The scene does not change. */
void cg_explorer_set_solo(cg_explorer *explorer, int solo);
/* Takes over another scene and goes to its home view, as one step to undo. `entry` is its place in
 * the collection, or -1. If it cannot be played, nothing changes. */
bool cg_explorer_replace(cg_explorer *explorer, cg_scene *scene, int entry, cg_error *error);
/* The same for a scene of no collection, giving notice of a failure. If `scene` is NULL, `error` is
 * the failure to make it. */
bool cg_explorer_open_scene(cg_explorer *explorer, cg_scene *scene, cg_error *error);
/* The same for an entry of the collection, giving notice of a failure. */
bool cg_explorer_open_entry(cg_explorer *explorer, int index);
void cg_explorer_undo(cg_explorer *explorer);
void cg_explorer_redo(cg_explorer *explorer);
/* Hands an edited system to the picture once that has shown the last one, so that a drag which is
 * faster than the planning still gets pictures. */
void cg_explorer_follow_edits(cg_explorer *explorer, double seconds);

/* To the next (1) or previous (-1) entry that loads, giving notice of those that do not. */
void cg_explorer_step_entry(cg_explorer *explorer, int direction);
void cg_explorer_next_palette(cg_explorer *explorer);
