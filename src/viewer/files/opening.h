/* The slow part of opening, off the frame loop: reading a file, finding an entry that can be drawn,
 * and reading its data, which the scene and its clones then keep. */
#pragma once

#include "formats/collection.h"
#include "viewer/worker/worker.h"

typedef struct {
    cg_worker worker;         /* to wait for it, or cancel it */
    char *name;               /* of what is being opened, for the user */
    _Atomic uint64_t symbols; /* of data, so far */

    /* The rest is the thread's until it has ended. */
    char **paths;
    int path_count;
    bool normalize;

    const char *path;          /* the one of `paths` that was tried last; or NULL */
    bool holds_palettes;       /* that file has nothing else, and was left unread */
    cg_collection *collection; /* that file's; or NULL */
    int entry;
    cg_scene *scene; /* which can be drawn; or NULL */
    bool guessed_column;
    cg_error error; /* with the reason first: why there is no scene, or why not the first entry's */
} cg_opening;

/* Finds the first scene that can be drawn in one or more files. `wake` is called, from any thread,
 * when it has ended. */
cg_opening *cg_opening_of_files(int count, const char *const *paths, bool normalize, cg_wake *wake);
/* Takes over a scene, and tries it. */
cg_opening *cg_opening_of_scene(cg_scene *scene, cg_wake *wake);
/* Cancels it, and waits. Frees the scene and the collection, unless they were taken. Accepts NULL.
 */
void cg_opening_destroy(cg_opening *opening);

/* A file, even if it is named like a preset. */
cg_collection *cg_collection_of_file(const char *path, bool normalize, cg_error *error);
