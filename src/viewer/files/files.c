#include "viewer/files/files.h"

#include <math.h>

#define OPENING_FRAME_SECONDS 0.08 /* of its card, which must leave the processor to the work */

static void tell_autosave(cg_files *files)
{
    if (files->documents.game_was_kept) {
        files->documents.game_was_kept = false;
        cg_autosave_note_game_kept(&files->autosave);
    }
}

void cg_files_free(cg_files *files)
{
    cg_bookmarks_free(&files->bookmarks);
    if (files->job) {
        cg_export_job_cancel(files->job);
        cg_export_job_finish(files->job, &files->documents.explorer->notice);
    }
    tell_autosave(files);
    cg_autosave_close(&files->autosave);
    cg_documents_free(&files->documents);
}

static void follow_export(cg_files *files)
{
    cg_explorer *explorer = files->documents.explorer;
    cg_export_progress progress = cg_export_job_progress(files->job);
    explorer->needs_drawing |= progress.ended || progress.share != files->drawn_share;
    files->drawn_share = progress.share;
    if (progress.ended) {
        bool as_wished = cg_export_job_finish(files->job, &explorer->notice);
        if (!progress.cancelled) {
            files->export_outcome = explorer->notice;
            files->export_failed = !as_wished;
        }
        if (progress.film && !progress.cancelled) {
            cg_reminder_raise(&files->film_card, explorer);
        } else if (as_wished && !progress.cancelled &&
                   files->exported_change == explorer->change_count) {
            cg_autosave_note_kept(explorer); /* the picture carries its scene */
        }
        /* If the export failed, a window that was about to close stays open to say so. */
        explorer->quitting &= as_wished;
        files->job = NULL;
    }
}

void cg_files_restore(cg_files *files)
{
    cg_documents_restore(&files->documents, files->autosave.offer, true);
    cg_autosave_dismiss(&files->autosave);
}

static double follow_offer(cg_files *files, double now)
{
    cg_reminder *card = &files->offer_card;
    cg_autosave *autosave = &files->autosave;
    if (!autosave->offer) {
        return INFINITY;
    }
    if (!card->is_up) {
        cg_reminder_raise(card, autosave->explorer);
    }
    double rest = cg_reminder_update(card, autosave->explorer, files->cards_in_sight, now);
    if (!card->is_up) {
        (card->was_seen ? cg_autosave_dismiss : cg_autosave_postpone)(autosave);
    }
    return rest;
}

static double animate_opening(cg_files *files, double now)
{
    if (!files->documents.opening) {
        return INFINITY;
    }
    if (now >= files->opening_frame_due) {
        files->opening_frame_due = now + OPENING_FRAME_SECONDS;
        files->documents.explorer->needs_drawing = true;
    }
    return files->opening_frame_due - now;
}

double cg_files_update(cg_files *files, double now)
{
    cg_documents *documents = &files->documents;
    cg_explorer *explorer = documents->explorer;
    if (explorer->save_due && cg_documents_save(documents) == CG_SAVE_NEEDS_NAME) {
        explorer->section_due = "Files";
        explorer->browser_due = explorer->needs_drawing = files->naming_due = true;
    }
    explorer->save_due = false;
    cg_documents_update(documents);
    tell_autosave(files);
    if (files->job) {
        follow_export(files);
    }
    bool in_sight = files->cards_in_sight;
    double rest = fmin(cg_reminder_update(&files->film_card, explorer, in_sight, now),
                       cg_reminder_update(&documents->reload_card, explorer, in_sight, now));
    rest = fmin(rest, cg_reminder_update(&documents->column_card, explorer, in_sight, now));
    rest = fmin(rest, fmin(follow_offer(files, now), animate_opening(files, now)));
    return fmin(rest, cg_autosave_update(&files->autosave, now));
}

static void announce_export(cg_files *files, const char *path, const cg_error *error)
{
    cg_explorer *explorer = files->documents.explorer;
    if (files->job) {
        files->export_outcome.text[0] = '\0';
        files->film_card.is_up = false;
        files->exported_change = explorer->change_count;
        cg_documents_use_folder_of(&files->documents, path);
        cg_export_progress job = cg_export_job_progress(files->job);
        cg_notify(&explorer->notice, "exporting %dx%d", job.width, job.height);
    } else {
        cg_notify(&explorer->notice, "not exported: %s", error->message);
    }
}

void cg_files_export(cg_files *files, const cg_export_settings *settings,
                     cg_destination destination)
{
    if (!files->job) {
        cg_error error;
        files->job =
            cg_export_job_start(files->documents.explorer, settings, destination, &files->plotting,
                                files->threads, files->documents.wake, &error);
        announce_export(files, destination.path, &error);
    }
}

void cg_files_export_film(cg_files *files, const cg_film_settings *settings,
                          cg_destination destination)
{
    if (!files->job) {
        cg_error error;
        files->job = cg_export_job_start_film(files->documents.explorer, settings, destination,
                                              &files->plotting, files->threads,
                                              files->documents.wake, &error);
        announce_export(files, destination.path, &error);
    }
}
