/* Views that last from run to run. Each is a small PNG in the state folder, which carries its scene
 * like any other, and whose file's name is its caption. */
#pragma once

#include "viewer/files/documents.h"

#include <time.h>

enum {
    CG_BOOKMARK_SIDE = 192 /* pixels */
};

typedef struct {
    char *path, *caption;
    struct timespec written;
} cg_bookmark;

/* Starts as {0}. */
typedef struct {
    cg_bookmark *at; /* newest first */
    size_t count, capacity;
    unsigned revision; /* goes up with each reading */
} cg_bookmarks;

void cg_bookmarks_free(cg_bookmarks *bookmarks);
/* Lists them anew, with those of other windows. */
void cg_bookmarks_read(cg_bookmarks *bookmarks);

/* These give notice of what happened. */
/* `rgb` is the window's picture, which shows `view`. */
void cg_bookmarks_add(cg_bookmarks *bookmarks, cg_explorer *explorer, const cg_view *view,
                      const uint8_t *rgb);
/* Flies there if it is of the open game, and otherwise opens its scene, as a step to undo. */
void cg_bookmark_open(const cg_bookmark *bookmark, cg_documents *documents);
/* Moves its file to a folder of removed ones. */
void cg_bookmarks_remove(cg_bookmarks *bookmarks, size_t index, cg_notice *notice);
