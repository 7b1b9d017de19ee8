/* Cutting a table's text into rows and cells, and telling what a cell holds. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Without its quotes and the spaces around it. */
typedef struct {
    const char *text;
    int length;
} cg_cell;

/* Delimiters that stand for some runs of blanks. Decoded text never holds these characters. */
enum {
    CG_WIDE_GAPS = '\v',     /* a tab, or two blanks or more */
    CG_GAPS_BUT_UNITS = '\f' /* any that is not before a bracket, as in "rate (Hz)" */
};

static inline bool cg_parts_by_blanks(char delimiter)
{
    return delimiter == ' ' || delimiter == CG_WIDE_GAPS || delimiter == CG_GAPS_BUT_UNITS;
}

/* Which rows that begin with '#' or '%' are data all the same, under a label such as "#1". */
typedef struct {
    const char *from; /* none before this; NULL for none at all */
    size_t width;     /* that they must have; 0 if there are no other rows to go by */
    cg_cell label;    /* of another row: one like it, but for the mark, was commented out */
} cg_marked_labels;

/* Starts as {.next = text, .next_line = 1, .delimiter = ...}; the owner frees `cells`. */
typedef struct {
    const char *next;
    size_t next_line;
    char delimiter; /* ' ' is any run of blanks, and '\n' leaves lines whole */
    cg_marked_labels marked;

    const char *start;
    size_t line;
    bool comment; /* its mark is left out of the cells */
    cg_cell *cells;
    size_t count, capacity;
    size_t filled; /* the cells up to the last that is not empty */
} cg_row;

enum {
    CG_MAX_COLUMNS = 1 << 16 /* the last takes the rest of its line */
};

/* Moves to the next row, if there is one. */
bool cg_row_next(cg_row *row);
/* Empty beyond the row's end. */
cg_cell cg_row_cell(const cg_row *row, size_t column);

bool cg_cell_is(cg_cell cell, const char *word); /* in any case */
bool cg_cell_is_among(cg_cell cell, const char *const *words, size_t count);
/* Whether two labels follow one pattern: single letters, or the same but for their numbers. */
bool cg_cells_are_alike(cg_cell one, cg_cell other);
/* Printable and of a length for messages, for the caller to free. */
char *cg_cell_show(cg_cell cell);

typedef enum {
    CG_CELL_MISSING, /* empty, NA and the like */
    CG_CELL_NUMBER,  /* with one decimal mark or the other */
    CG_CELL_WORDS,
    CG_CELL_GARBLED /* it has digits, and does not start with a letter */
} cg_cell_kind;

cg_cell_kind cg_cell_classify(cg_cell cell);
/* Whether it is a number when `mark`, '.' or ',', is the decimal mark. The other mark, spaces or
 * apostrophes may group thousands. `value` may be NULL. */
bool cg_cell_number(cg_cell cell, char mark, double *value);
