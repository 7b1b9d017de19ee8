/* What the first lines of a text show about the sequences in it. */
#pragma once

#include "kinds/data/readers/sequence_table.h"

/* A format that is known by name, other than the four that come record by record. */
typedef struct {
    const char *name;         /* "a Clustal alignment" */
    cg_excerpts_reader *read; /* NULL if it is refused */
} cg_sequence_format;

/* The one that starts with this line, as far as the line alone shows; or NULL. */
const cg_sequence_format *cg_sequence_format_of_line(const char *line);

typedef struct {
    const char *start; /* the first line after any title and comments */
    size_t line;
    bool titled;                      /* words stand above `start` */
    bool headed;                      /* `start` opens a FASTA, FASTQ, GenBank or EMBL record */
    bool certain;                     /* nothing but a sequence file starts so */
    const cg_sequence_format *format; /* or NULL */
    cg_sequence_table table;
    size_t wrap; /* with no header, a line of fewer letters than this is the last of a record */
} cg_outline;

/* `whole` says that the text is all of the file. */
cg_outline cg_outline_find(const char *text, bool whole);
/* Whether FASTA records are k-mers under their counts, as jellyfish dumps them. */
bool cg_outline_has_counts(const cg_outline *outline);
