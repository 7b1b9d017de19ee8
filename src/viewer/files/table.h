/* The columns of numbers that a data scene's table offers, judged from its first rows. */
#pragma once

#include "scene/kind.h"

enum {
    CG_MOST_TABLE_COLUMNS = 1000
};

typedef struct {
    char *label;   /* its name, or "Column 3" */
    char *setting; /* the value of `column` that chooses it */
    char *sample;  /* its first cells */
} cg_table_column;

/* Starts as {0}. It has no columns unless there are several to choose from. */
typedef struct {
    char *path, *setting; /* the scene's when it was read; or NULL */
    cg_table_column *columns;
    int count;
    int chosen; /* or -1 */
} cg_table;

/* Makes it the scene's table, reading only if the file or the column is another. */
void cg_table_follow(cg_table *table, const cg_scene *scene);
void cg_table_free(cg_table *table);

/* For a scene that failed with `error`. If that was for want of a column, it gets the last one that
 * plays, since times and row numbers tend to come first, and its system is returned. Otherwise
 * NULL, and `error` is the reason. `progress` may be NULL. */
struct cg_system *cg_table_guess_column(cg_scene *scene, const cg_reading_progress *progress,
                                        cg_error *error);
