#include "viewer/files/files.h"

void cg_files_free(cg_files *files)
{
    if (files->job) {
        cg_export_job_cancel(files->job);
        cg_export_job_finish(files->job, &files->documents.explorer->notice);
    }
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
        if (progress.film && !progress.cancelled) {
            files->film_outcome = explorer->notice;
            files->film_failed = !as_wished;
        }
        /* If the export failed, a window that was about to close stays open to say so. */
        explorer->quitting &= as_wished;
        files->job = NULL;
    }
}

void cg_files_restore(cg_files *files)
{
    files->restore_due = files->autosave.offer->kind->input != NULL;
    if (files->restore_due) {
        cg_documents_read_ahead(&files->documents, files->autosave.offer);
    } else {
        cg_autosave_restore(&files->autosave);
    }
}

static void restore_if_read(cg_files *files)
{
    const cg_scene *offer = files->autosave.offer;
    files->restore_due = false;
    if (offer && offer->kind->input && offer->kind->input->is_read(offer)) {
        cg_autosave_restore(&files->autosave);
    }
}

double cg_files_update(cg_files *files, double now)
{
    cg_explorer *explorer = files->documents.explorer;
    if (explorer->save_due) {
        explorer->save_due = false;
        cg_documents_save(&files->documents);
    }
    cg_documents_update(&files->documents);
    if (files->restore_due && !files->documents.reading) {
        restore_if_read(files);
    }
    if (files->job) {
        follow_export(files);
    }
    return cg_autosave_update(&files->autosave, now);
}

static void announce_export(cg_files *files, const cg_error *error)
{
    cg_notice *notice = &files->documents.explorer->notice;
    if (files->job) {
        files->film_outcome.text[0] = '\0';
        cg_export_progress job = cg_export_job_progress(files->job);
        cg_notify(notice, "exporting %dx%d", job.width, job.height);
    } else {
        cg_notify(notice, "not exported: %s", error->message);
    }
}

void cg_files_export(cg_files *files, const cg_export_settings *settings)
{
    if (!files->job) {
        cg_error error;
        files->job = cg_export_job_start(files->documents.explorer, settings, &files->plotting,
                                         files->threads, files->documents.wake, &error);
        announce_export(files, &error);
    }
}

void cg_files_export_film(cg_files *files, const cg_film_settings *settings)
{
    if (!files->job) {
        cg_error error;
        files->job = cg_export_job_start_film(files->documents.explorer, settings, &files->plotting,
                                              files->threads, files->documents.wake, &error);
        announce_export(files, &error);
    }
}
