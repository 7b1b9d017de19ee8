/* The explorer's files: opening, saving, and following what other programs write to them. Each
 * function gives notice of what it did, or of why not. */
#pragma once

#include "viewer/explorer/explorer.h"
#include "viewer/files/input_reading.h"
#include "viewer/files/watch.h"

typedef struct {
    char *path; /* or NULL */
    char *text; /* as last read or written; NULL for a picture, data or a pipe: none is followed */
    cg_watch *watch;
} cg_document;

typedef struct {
    cg_explorer *explorer;
    cg_wake *wake;
    bool normalize;        /* as in cg_collection_options */
    cg_document listed;    /* the collection's file */
    cg_document saved;     /* the file that was saved last, if it is another */
    unsigned saved_scene;  /* the explorer's scene_revision when that was saved */
    unsigned packed_scene; /* likewise, when it was last saved into the collection's .flame file */
    cg_error reload_error; /* empty unless the last edit from outside was refused */

    cg_input_reading *reading; /* or NULL */
    cg_collection *incoming;   /* opens when the reading has ended; or NULL */
    uint64_t drawn_symbols;
} cg_documents;

/* `wake` is called, from any thread, when cg_documents_update has work. */
void cg_documents_init(cg_documents *documents, cg_explorer *explorer, bool normalize,
                       cg_wake *wake);
void cg_documents_free(cg_documents *documents); /* accepts {0} */
void cg_documents_update(cg_documents *documents);

/* One step to undo. A failure changes nothing. Long data is only begun, and opens in a later
 * update. */
bool cg_documents_open(cg_documents *documents, const char *path);
/* Only reads a scene's data, until `reading` is NULL again. */
void cg_documents_read_ahead(cg_documents *documents, const cg_scene *scene);
/* Opens the first of them that opens. */
void cg_documents_drop(cg_documents *documents, int count, const char *const *paths);

/* The scene's own .chaosgame file, or the .flame file that it was saved into; or NULL. */
const char *cg_documents_own_path(const cg_documents *documents);
/* To that file. If there is none, or it holds text that was never loaded, to a new one. */
bool cg_documents_save(cg_documents *documents);

typedef enum {
    CG_SAVE_FAILED,
    CG_SAVE_DONE,
    CG_SAVE_NAME_TAKEN /* and nothing was written or said */
} cg_save_result;

/* A path that names no format gets .chaosgame. With `replace`, a pack of flames still keeps its
 * other entries. */
cg_save_result cg_documents_save_as(cg_documents *documents, const char *path, bool replace);
