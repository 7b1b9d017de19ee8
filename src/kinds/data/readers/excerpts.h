/* The records of a file that must be seen whole, such as an interleaved alignment, as the excerpts
 * of its text that hold them. */
#pragma once

#include "base/error.h"
#include "base/text.h"

typedef struct {
    const char *text;
    size_t length;
    size_t record, line;
} cg_excerpt;

/* Starts with the members above the gap set; the owner frees `items`. */
typedef struct {
    const char *path;
    const char *format; /* for messages: "a Clustal alignment" */
    char *start;        /* of the format, in decoded text that outlives the excerpts */
    size_t line;        /* of `start` */
    cg_text *notes;

    cg_excerpt *items;
    size_t count, capacity;
    size_t records;
} cg_excerpts;

/* Finds the excerpts. It may change the text. */
typedef bool cg_excerpts_reader(cg_excerpts *excerpts, cg_error *error);

/* Returns the excerpt's letters and gaps. */
size_t cg_excerpts_add(cg_excerpts *excerpts, cg_excerpt excerpt);
/* Brings each record's excerpts together, from item `first` on. */
void cg_excerpts_sort(cg_excerpts *excerpts, size_t first);
/* Whether the sorted records from item `first` on have `sites` letters and gaps each, or for 0 as
 * many as the first. */
bool cg_excerpts_check_lengths(const cg_excerpts *excerpts, size_t first, size_t sites,
                               cg_error *error);
/* In records that passed that check, `mark` becomes the first record's letter at the same site. */
void cg_excerpts_copy_matches(cg_excerpts *excerpts, size_t first, char mark);
/* "PATH:LINE: this is FORMAT, but CAUSE". */
bool cg_excerpts_fail(const cg_excerpts *excerpts, size_t line, const char *cause, cg_error *error);
