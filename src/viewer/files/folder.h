/* The one folder in which the window opens, saves and exports. It lasts between runs. */
#pragma once

/* Both are absolute. */
typedef struct {
    char *path;      /* where new files go */
    char *read_only; /* where the last file was opened, if nothing can be written there; or NULL */
} cg_work_folder;

/* The first of these that can be written to: the folder of `file`, which may be NULL; the current
 * folder, if the user seems to have gone there on purpose; the one remembered; the current folder;
 * home. */
void cg_work_folder_init(cg_work_folder *folder, const char *file);
void cg_work_folder_free(cg_work_folder *folder); /* accepts {0} */
/* Moves to the folder of a file that the user has chosen, and remembers it. */
void cg_work_folder_follow(cg_work_folder *folder, const char *file);
