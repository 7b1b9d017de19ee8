/* Keeps the explorer's scene in the state folder, and offers what an earlier window left unsaved.
 * Each window has a file of its own, which it holds a lock for while it runs. */
#pragma once

#include "viewer/explorer/explorer.h"

#include <stdio.h>
#include <time.h>

typedef struct {
    cg_explorer *explorer;
    char *folder; /* or NULL */
    FILE *locks;  /* lock N stands for autosave N, and without locks the ids keep windows apart */
    long long id; /* of this window's file; 0 until it has one */

    unsigned change_count, scene_revision, kept_count; /* the explorer's, as last seen */
    cg_view view;                                      /* likewise */
    cg_scene *kept;  /* the scene as it was opened or saved; NULL for one that came unsaved */
    bool wrote_work; /* the window's file holds work that is saved nowhere else */
    bool unsaved, complained;
    double first_change, last_change; /* of those that are unsaved */

    cg_scene *offer; /* or NULL */
    long long offer_id;
    time_t offer_time;
} cg_autosave;

void cg_autosave_init(cg_autosave *autosave, cg_explorer *explorer);
/* Writes what is unsaved. Accepts {0}. */
void cg_autosave_close(cg_autosave *autosave);
/* Returns the seconds until it must be called again, which may be infinite. */
double cg_autosave_update(cg_autosave *autosave, double now);

/* Says that a file has the scene as it is now, so that none of it can be lost. */
void cg_autosave_note_kept(cg_explorer *explorer);
/* The same of its game alone, so that edits to its look still count as unsaved. */
void cg_autosave_note_game_kept(cg_autosave *autosave);

/* The offer and any older ones stay in the folder, under names that are not offered. */
void cg_autosave_dismiss(cg_autosave *autosave);
/* Ends the offer, and leaves it to the next window. */
void cg_autosave_postpone(cg_autosave *autosave);

typedef struct {
    cg_scene *scene;
    struct timespec written;
    bool unsaved; /* as opposed to a place that was only looked at */
} cg_earlier_work;

/* Starts as {0}. */
typedef struct {
    cg_earlier_work *items; /* the newest first */
    size_t count;
} cg_earlier_list;

/* All that the folder holds, but for the offer and the files of open windows. */
cg_earlier_list cg_autosave_list(const cg_autosave *autosave);
void cg_earlier_list_free(cg_earlier_list *list);
