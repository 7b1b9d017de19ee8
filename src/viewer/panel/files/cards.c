#include "viewer/panel/files/cards.h"

#include "platform/path.h"
#include "platform/process.h"

#include <math.h>
#include <stdio.h>

#define WIDTH 264.0F
#define MARGIN 12.0F
#define PADDING 12.0F
#define STATUS_HEIGHT 24.0F
#define BAR_HEIGHT 6.0F

/* Above `*bottom`, which it moves up. There is room for `more` and then a row of buttons. */
static void begin_card(const cg_workspace *space, const char *id, const char *title,
                       const char *detail, float more, float *bottom)
{
    const cg_ui *ui = space->ui;
    float wrap = WIDTH - 2 * PADDING;
    float height = 2 * (PADDING + CG_UI_GAP) + cg_ui_measure(ui, CG_FONT_BODY, title, wrap).y +
                   cg_ui_measure(ui, CG_FONT_SMALL, detail, wrap).y + more + CG_UI_ROW;
    cg_ui_box box = {fmaxf(space->size.x - MARGIN - WIDTH, 0), *bottom - height, WIDTH, height};
    *bottom = box.y - CG_UI_GAP;
    cg_ui_begin_card(ui, id, box, 0);
    cg_ui_paragraph(ui, CG_FONT_BODY, CG_UI_BRIGHT, title);
    cg_ui_paragraph(ui, CG_FONT_SMALL, CG_UI_MUTED, detail);
}

static void draw_offer(const cg_workspace *space, cg_autosave *autosave, float *bottom)
{
    const cg_ui *ui = space->ui;
    struct tm local = cg_local_time(autosave->offer_time);
    char when[32];
    strftime(when, sizeof when, "%d %b, %H:%M", &local);
    char detail[128];
    const char *name = autosave->offer->name;
    snprintf(detail, sizeof detail, "%.60s · %s", name ? name : "untitled", when);
    begin_card(space, "offer", "Go on where you left off?", detail, 0, bottom);
    cg_ui_columns(ui, 2);
    bool restore = cg_ui_button(ui, "Restore", CG_BUTTON_PRIMARY);
    if (cg_ui_button(ui, "Dismiss", 0)) {
        cg_autosave_dismiss(autosave);
    } else if (restore) {
        cg_files_restore(space->files);
    }
    cg_ui_end_card(ui);
}

static void describe(const cg_export_progress *progress, char *text, size_t size)
{
    double left = progress->seconds_left;
    double percent = floor(100 * progress->share);
    if (progress->cancelled) {
        snprintf(text, size, "Cancelling");
    } else if (progress->share >= 1) {
        snprintf(text, size, "Writing the file");
    } else if (left < 0) {
        snprintf(text, size, "%.0f%%", percent);
    } else if (left < 90) {
        snprintf(text, size, "%.0f%% · %.0f s left", percent, ceil(left));
    } else if (left < 90 * 60) {
        snprintf(text, size, "%.0f%% · %.0f min left", percent, left / 60);
    } else {
        snprintf(text, size, "%.0f%% · %.1f h left", percent, left / 3600);
    }
}

static void draw_export(const cg_workspace *space, cg_export_job *job, float *bottom)
{
    const cg_ui *ui = space->ui;
    cg_export_progress progress = cg_export_job_progress(job);
    bool quitting = space->explorer->quitting;
    char title[64];
    char detail[64];
    snprintf(title, sizeof title, "Exporting %s%s%d × %d", progress.film ? progress.film : "",
             progress.film ? ", " : "", progress.width, progress.height);
    describe(&progress, detail, sizeof detail);
    begin_card(space, "export", quitting ? "Quitting when the export is done" : title, detail,
               BAR_HEIGHT + CG_UI_GAP, bottom);
    cg_ui_box bar;
    cg_ui_area(ui, "##bar", (cg_ui_point){cg_ui_room(ui).width, BAR_HEIGHT}, &bar);
    cg_ui_rectangle(ui, bar, BAR_HEIGHT / 2, CG_UI_WELL, 0);
    bar.width = fmaxf(bar.width * (float)progress.share, BAR_HEIGHT);
    cg_ui_rectangle(ui, bar, BAR_HEIGHT / 2, CG_UI_ACCENT, 0);
    cg_ui_columns(ui, quitting ? 2 : 1);
    if (quitting && cg_ui_button(ui, "Stay", 0)) {
        space->explorer->quitting = false;
    }
    if (cg_ui_button(ui, quitting ? "Discard and quit" : "Cancel", 0)) {
        cg_export_job_cancel(job);
    }
    cg_ui_end_card(ui);
}

static void draw_film_outcome(const cg_workspace *space, cg_files *files, float *bottom)
{
    begin_card(space, "film", files->film_failed ? "The film was not made" : "The film is ready",
               files->film_outcome.text, 0, bottom);
    if (cg_ui_button(space->ui, "Dismiss", CG_BUTTON_FILL)) {
        files->film_outcome.text[0] = '\0';
    }
    cg_ui_end_card(space->ui);
}

static void draw_reload_error(const cg_workspace *space, cg_error *error, float *bottom)
{
    begin_card(space, "reload", "The edited file does not load", error->message, 0, bottom);
    if (cg_ui_button(space->ui, "Dismiss", CG_BUTTON_FILL)) {
        *error = (cg_error){0};
    }
    cg_ui_end_card(space->ui);
}

static void draw_reading(const cg_workspace *space, const cg_documents *documents, float *bottom)
{
    char title[64];
    char detail[64] = "One moment";
    snprintf(title, sizeof title, "Reading %.40s",
             cg_base_name(cg_scene_input_path(documents->reading->scene)));
    if (documents->drawn_symbols >= 1000000) {
        snprintf(detail, sizeof detail, "%.0f million so far",
                 (double)documents->drawn_symbols / 1e6);
    }
    begin_card(space, "reading", title, detail, 0, bottom);
    if (cg_ui_button(space->ui, "Cancel", CG_BUTTON_FILL)) {
        cg_worker_cancel(&documents->reading->worker);
    }
    cg_ui_end_card(space->ui);
}

void cg_cards_draw(const cg_workspace *space)
{
    cg_files *files = space->files;
    float bottom = space->size.y - MARGIN - STATUS_HEIGHT;
    if (files->job) {
        draw_export(space, files->job, &bottom);
    }
    if (files->film_outcome.text[0]) {
        draw_film_outcome(space, files, &bottom);
    }
    if (files->documents.reading) {
        draw_reading(space, &files->documents, &bottom);
    }
    if (files->documents.reload_error.message[0]) {
        draw_reload_error(space, &files->documents.reload_error, &bottom);
    }
    if (files->autosave.offer) {
        draw_offer(space, &files->autosave, &bottom);
    }
}
