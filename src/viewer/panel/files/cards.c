#include "viewer/panel/files/cards.h"

#include "base/clock.h"
#include "base/utf8.h"
#include "viewer/panel/data/columns.h"
#include "viewer/panel/files/earlier.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define WIDTH 264.0F
#define MARGIN 12.0F
#define PADDING 12.0F
#define STATUS_HEIGHT 24.0F
#define BAR_HEIGHT 6.0F
#define TALLEST_COLUMNS 270.0F
#define HEIGHT_AROUND_COLUMNS 130.0F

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
    char *detail = cg_earlier_label(autosave->offer, autosave->offer_time);
    begin_card(space, "offer", "Go on where you left off?", detail, 0, bottom);
    free(detail);
    cg_ui_columns(ui, 2);
    bool restore = cg_ui_button(ui, "Restore", CG_BUTTON_PRIMARY);
    bool dismiss = cg_ui_button(ui, "Not now", 0);
    cg_ui_tooltip(ui, "It stays in the Files tab, under Earlier work.");
    if (dismiss) {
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

/* The lit part's start and length are shares of the whole. */
static void draw_bar(const cg_ui *ui, float start, float length)
{
    cg_ui_box bar;
    cg_ui_area(ui, "##bar", (cg_ui_point){cg_ui_room(ui).width, BAR_HEIGHT}, &bar);
    cg_ui_rectangle(ui, bar, BAR_HEIGHT / 2, CG_UI_WELL, 0);
    bar.x += bar.width * start;
    bar.width = fmaxf(bar.width * length, BAR_HEIGHT);
    cg_ui_rectangle(ui, bar, BAR_HEIGHT / 2, CG_UI_ACCENT, 0);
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
    draw_bar(ui, 0, (float)progress.share);
    cg_ui_columns(ui, quitting ? 2 : 1);
    if (quitting && cg_ui_button(ui, "Stay", 0)) {
        space->explorer->quitting = false;
    }
    if (cg_ui_button(ui, quitting ? "Discard and quit" : "Cancel", 0)) {
        cg_export_job_cancel(job);
    }
    cg_ui_end_card(ui);
}

static void draw_reminder(const cg_workspace *space, const char *title, const char *detail,
                          cg_reminder *reminder, float *bottom)
{
    begin_card(space, title, title, detail, 0, bottom);
    reminder->is_up = !cg_ui_button(space->ui, "Dismiss", CG_BUTTON_FILL);
    cg_ui_end_card(space->ui);
}

static void draw_opening(const cg_workspace *space, const cg_documents *documents, float *bottom)
{
    char title[128];
    char detail[64] = "One moment";
    snprintf(title, sizeof title, "Opening %.*s", cg_utf8_prefix(documents->opening->name, 100),
             documents->opening->name);
    if (documents->opening->worker.cancel) {
        snprintf(detail, sizeof detail, "Cancelling");
    } else if (documents->opening->symbols >= 1000000) {
        snprintf(detail, sizeof detail, "%.0f million read so far",
                 (double)documents->opening->symbols / 1e6);
    }
    begin_card(space, "opening", title, detail, BAR_HEIGHT + CG_UI_GAP, bottom);
    /* How much is left is not known, so a part of the bar goes to and fro. */
    float place = (float)(1 - cos(3 * cg_clock_seconds())) / 2;
    draw_bar(space->ui, 0.7F * place, 0.3F);
    if (cg_ui_button(space->ui, "Cancel", CG_BUTTON_FILL)) {
        cg_worker_cancel(&documents->opening->worker);
    }
    cg_ui_end_card(space->ui);
}

static void draw_columns(const cg_workspace *space, cg_documents *documents, float *bottom)
{
    float height = cg_column_list_height(&documents->table,
                                         fminf(*bottom - HEIGHT_AROUND_COLUMNS, TALLEST_COLUMNS));
    begin_card(space, "columns", "Which column plays the game?",
               "You can change it later in the Files tab.", height + CG_UI_GAP, bottom);
    cg_column_list_draw(space, height);
    if (cg_ui_button(space->ui, "Done", CG_BUTTON_FILL | CG_BUTTON_PRIMARY)) {
        documents->column_card.is_up = false;
    }
    cg_ui_end_card(space->ui);
}

/* The user has cleared the screen, as opposed to having a window too small for the panel. */
static bool wants_only_picture(const cg_workspace *space)
{
    return space->uncovered.x == 0 &&
           (space->explorer->fullscreen || space->explorer->panel_toggled);
}

void cg_cards_draw(const cg_workspace *space)
{
    cg_files *files = space->files;
    cg_documents *documents = &files->documents;
    float bottom = space->size.y - MARGIN - STATUS_HEIGHT;
    bool in_sight = files->cards_in_sight = !wants_only_picture(space);
    if (files->job && (in_sight || space->explorer->quitting)) {
        draw_export(space, files->job, &bottom);
    }
    if (in_sight && documents->column_card.is_up) {
        draw_columns(space, documents, &bottom);
    }
    if (documents->opening) { /* or the window would seem to ignore a drop */
        draw_opening(space, documents, &bottom);
    }
    if (in_sight && files->film_card.is_up) {
        draw_reminder(space, files->export_failed ? "The film was not made" : "The film is ready",
                      files->export_outcome.text, &files->film_card, &bottom);
    }
    if (in_sight && documents->reload_card.is_up && documents->reload_error.message[0]) {
        draw_reminder(space, "The edited file does not load", documents->reload_error.message,
                      &documents->reload_card, &bottom);
    }
    if (in_sight && files->autosave.offer) {
        draw_offer(space, &files->autosave, &bottom);
    }
}
