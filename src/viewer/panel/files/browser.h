/* The Files tab's browser, for opening and for saving under a name. */
#pragma once

#include "viewer/files/listing.h"
#include "viewer/panel/section/section.h"

/* Starts as {0}. */
typedef struct {
    bool shown, saving;
    bool asking; /* whether to replace the file that is named */
    bool focus_due, rewind_due;
    cg_listing listing;
    char typed[4096];
    /* Optional: it gets the file in place of the documents, and is true if it took it. */
    bool (*take)(void *context, cg_workspace *space, const char *path);
    void *context;
} cg_browser;

void cg_browser_show(cg_browser *browser, cg_workspace *space, bool saving);
void cg_browser_draw(cg_browser *browser, cg_workspace *space);
