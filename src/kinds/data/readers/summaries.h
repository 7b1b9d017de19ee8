/* Rows that sum up a table's data, and are no part of it. */
#pragma once

#include "kinds/data/readers/layout.h"

/* Whether the row's label, such as "Total", makes it one wherever it stands. */
bool cg_row_is_summary(const cg_row *row);

typedef struct {
    size_t first_line;    /* of those that end the table; SIZE_MAX if none does */
    size_t doubtful_line; /* of a late row that may be one, and is kept; or 0 */
} cg_summaries;

/* Judges the last of the data's `rows` by their labels, and by whether `column` holds a sum, mean
 * or the like of the rows above. */
cg_summaries cg_summaries_find(const cg_layout *layout, size_t rows, size_t column, char mark);
