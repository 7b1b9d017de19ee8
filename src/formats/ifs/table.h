/* Maps as books and spreadsheets set them out: under column heads, and beside labels. */
#pragma once

#include "base/error.h"

#include <stddef.h>

typedef struct {
    char *text; /* not blank, and with no comment or brace */
    int number;
} cg_ifs_line;

/* Whether a line is six or more column heads. */
bool cg_ifs_is_heads(const char *text);
/* Whether it has six or more numbers in a run, however the columns are ruled. */
bool cg_ifs_is_table_row(const char *text);

typedef struct {
    int fault_line;
    int label_line; /* the first whose label was cut off; or 0 */
    int words_line; /* the first that was emptied, below the rows; or 0 */
} cg_ifs_trimming;

/* Cuts an entry's lines down to their numbers, in place, if they are such a table. Fails if its
 * heads or rows are not those of maps. */
bool cg_ifs_table_trim(cg_ifs_line *lines, size_t count, bool is_3d, cg_ifs_trimming *trimming,
                       cg_error *error);
