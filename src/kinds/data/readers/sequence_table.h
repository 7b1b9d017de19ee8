/* Tables with sequences in their cells. */
#pragma once

#include "kinds/data/readers/excerpts.h"

enum {
    CG_SEQUENCE_COLUMNS = 64 /* the first so many are looked at */
};

typedef struct {
    char delimiter;      /* 0 if the text is no such table */
    uint64_t columns;    /* a bit for each column of sequences */
    size_t count_column; /* from 1, if it is a list of k-mers and their counts; or 0 */
    bool has_numbers;    /* in a column that does not just count the rows */
    bool unclear;        /* blanks part the cells, and may as well lie within them */
} cg_sequence_table;

/* Judges by the first rows. */
cg_sequence_table cg_sequence_table_find(const char *text);
/* Each cell of a column of sequences is a record. */
cg_excerpts_reader cg_sequence_table_read;
