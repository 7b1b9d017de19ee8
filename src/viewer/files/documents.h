/* The explorer's files: opening, saving, and following what other programs write to them. Each
 * function gives notice of what it did, or of why not. */
#pragma once

#include "viewer/explorer/explorer.h"
#include "viewer/files/folder.h"
#include "viewer/files/opening.h"
#include "viewer/files/reminder.h"
#include "viewer/files/table.h"
#include "viewer/files/watch.h"

typedef struct {
    char *path; /* or NULL */
    char *text; /* as last read or written; NULL for a picture, data or a pipe: none is followed */
    cg_watch *watch;
} cg_document;

typedef struct cg_documents cg_documents;

struct cg_documents {
    cg_explorer *explorer;
    cg_wake *wake;
    bool normalize;        /* as in cg_collection_options */
    cg_document listed;    /* the collection's file */
    cg_document saved;     /* the file that was saved last, if it is another */
    unsigned saved_scene;  /* the explorer's scene_revision when that was saved */
    unsigned packed_scene; /* likewise, when it was last saved into the collection's .flame file */
    cg_error reload_error; /* empty unless the last edit from outside was refused */
    cg_reminder reload_card;
    cg_work_folder folder;
    bool game_was_kept; /* until cg_autosave_note_game_kept has been told */

    cg_opening *opening; /* or NULL; and what is done with its scene: */
    void (*take_opened)(cg_documents *documents, cg_opening *opening);
    int opening_entry;
    unsigned opening_revision; /* the explorer's, of what the result belongs to */
    bool opening_unsaved;

    cg_table table;          /* the scene's */
    cg_reminder column_card; /* asks about a column that was guessed */
    bool column_reveal_due;  /* that card's list is to scroll to it */
};

/* `wake` is called, from any thread, when cg_documents_update has work. If the explorer's scene is
 * not of its collection, though that is a file, the file is yet to be opened; or if the scene plays
 * that file, its column is a guess. */
void cg_documents_init(cg_documents *documents, cg_explorer *explorer, bool normalize,
                       cg_wake *wake);
void cg_documents_free(cg_documents *documents); /* accepts {0} */
void cg_documents_update(cg_documents *documents);

/* Each of these is one step to undo, and a failure changes nothing. Slow work is only begun, and
 * ends in a later update, when `opening` is NULL again. */

/* False if it has failed already. */
bool cg_documents_open(cg_documents *documents, const char *path);
/* Opens the first of them that opens. */
void cg_documents_drop(cg_documents *documents, int count, const char *const *paths);
void cg_documents_open_entry(cg_documents *documents, int index);
/* Shows a clone of a scene from an autosave. */
void cg_documents_restore(cg_documents *documents, const cg_scene *scene, bool unsaved);
/* By its place in `table`. */
void cg_documents_choose_column(cg_documents *documents, int index);

/* Makes the folder of a file that the user has chosen the one for all files. */
void cg_documents_use_folder_of(cg_documents *documents, const char *path);

/* The scene's own .chaosgame file, or the .flame file that it was saved into; or NULL. */
const char *cg_documents_own_path(const cg_documents *documents);
typedef enum {
    CG_SAVE_FAILED,
    CG_SAVE_DONE,
    CG_SAVE_NEEDS_NAME /* and nothing was written */
} cg_save_result;

/* To its own file. With none, or if that holds text that was never loaded, it needs a name. */
cg_save_result cg_documents_save(cg_documents *documents);
/* A path that names no format gets .chaosgame. One that is taken needs `replace`, and even then a
 * pack of flames keeps its other entries. */
cg_save_result cg_documents_save_as(cg_documents *documents, const char *path, bool replace);
