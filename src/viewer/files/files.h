/* All that the window does with files, whichever tab is open. */
#pragma once

#include "viewer/files/autosave.h"
#include "viewer/files/bookmarks.h"
#include "viewer/files/documents.h"
#include "viewer/files/export_job.h"

/* Starts as {0}; then its documents and its autosave are initialised. */
typedef struct {
    cg_documents documents;
    cg_autosave autosave;
    cg_bookmarks bookmarks;
    cg_plan_request plotting; /* its sampling and seed are the window's */
    int threads;              /* of an export; 0 is one a processor */
    cg_export_job *job;       /* or NULL */
    double drawn_share;       /* of the job */
    unsigned exported_change; /* the explorer's change_count when the job began */
    bool naming_due;          /* the browser that is due is to ask for the scene's name */

    cg_notice export_outcome; /* how the last export ended, or no text */
    bool export_failed;
    cg_reminder film_card, offer_card;
    bool cards_in_sight; /* as last drawn */
    double opening_frame_due;
} cg_files;

/* Cancels an export, and writes the autosave. */
void cg_files_free(cg_files *files);
/* Returns the seconds until it must be called again, unless it is woken; they may be infinite. */
double cg_files_update(cg_files *files, double now);
/* Takes up the autosave's offer. */
void cg_files_restore(cg_files *files);
void cg_files_export(cg_files *files, const cg_export_settings *settings,
                     cg_destination destination);
void cg_files_export_film(cg_files *files, const cg_film_settings *settings,
                          cg_destination destination);
