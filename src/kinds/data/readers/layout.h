/* How a table is laid out, judged from its first rows: delimiter, header, and where data starts. */
#pragma once

#include "base/error.h"
#include "kinds/data/readers/cells.h"

enum {
    CG_HEADER_ROWS = 4
};

typedef struct {
    const char *start;
    size_t line;
    char delimiter; /* if not the table's, as for names with spaces in them; or 0 */
} cg_row_place;

typedef struct {
    char delimiter;
    cg_marked_labels marked;
    size_t width;
    bool *numeric; /* for each column */
    size_t numeric_count;
    size_t sampled, regular; /* rows with digits, and those with a number and the usual width */
    cg_row_place top;        /* the first row of all */
    cg_row_place data;       /* `start` is NULL if there is none */
    bool passed_over;        /* rows above the header could be data */
    bool numeric_header;     /* the header could pass for data */
    bool data_may_name;      /* the first row of data could be a header of numbers */

    cg_row_place headers[CG_HEADER_ROWS]; /* the names first, then other rows that may name */
    size_t header_count;
    size_t unnamed; /* 1 where the header leaves out a first column of row names */

    cg_row_place doubt; /* a row whose commas may be decimal marks or delimiters; or NULL */
} cg_layout;

/* `text` must outlive the layout. */
cg_layout cg_layout_find(const char *text);
void cg_layout_free(cg_layout *layout);
/* A reader whose next row is the one at `place`. */
cg_row cg_layout_rows(const cg_layout *layout, cg_row_place place);
/* A reader at the first row of data that has a number: a title such as "Rain,," passes for data. */
cg_row cg_layout_first_numbers(const cg_layout *layout);
/* Takes that row as the header. */
void cg_layout_raise_header(cg_layout *layout);
/* A column's name, for the caller to free; or NULL. */
char *cg_layout_name(const cg_layout *layout, size_t column);
/* Whether exactly one column has this name. */
bool cg_layout_find_name(const cg_layout *layout, const char *name, size_t *column);
/* The column that `wanted` names or numbers, or for NULL the only numeric one. */
bool cg_layout_choose(const cg_layout *layout, const char *wanted, size_t *column, cg_error *error);
