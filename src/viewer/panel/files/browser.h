/* The Files tab's browser, for opening, and for saving or exporting under a name. */
#pragma once

#include "viewer/files/listing.h"
#include "viewer/files/save_formats.h"
#include "viewer/panel/section/section.h"

typedef struct {
    const char *ending; /* empty for a folder */
    /* True if the export has begun. */
    bool (*begin)(void *context, cg_workspace *space, cg_destination destination);
    void *context;
} cg_browser_export;

/* Starts as {0}. */
typedef struct {
    bool shown, saving;
    bool asking; /* whether to replace the file that is named */
    bool focus_due, rewind_due;
    int showings; /* the text field is a new one each time, or it would keep its cursor */
    cg_listing listing;
    char typed[4096];
    const char *endings[CG_SAVE_FORMATS]; /* that the scene can be saved with */
    int ending_count;
    unsigned game_revision;   /* the explorer's, that those and the export are for */
    cg_browser_export export; /* {0} unless it is naming one */
    /* Optional: it gets the file in place of the documents, and is true if it took it. */
    bool (*take)(void *context, cg_workspace *space, const char *path);
    void *context;
} cg_browser;

void cg_browser_show(cg_browser *browser, cg_workspace *space, bool saving);
/* It suggests a free name that begins with `stem`. */
void cg_browser_show_export(cg_browser *browser, cg_workspace *space, const char *stem,
                            cg_browser_export export);
void cg_browser_draw(cg_browser *browser, cg_workspace *space);
/* A note of a few words and then the folder, of which a long one shows its end. */
void cg_folder_note(const cg_ui *ui, const char *lead, const char *folder);
