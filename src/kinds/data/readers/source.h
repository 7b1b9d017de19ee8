/* A data file as a stream of pin numbers: the bases of a sequence, or a column of numbers binned by
 * quantile. docs/reference/data.md has the rules. */
#pragma once

#include "base/error.h"
#include "platform/spool.h"
#include "scene/kind.h"

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

typedef enum {
    CG_DATA_NONE,
    CG_DATA_FASTA, /* FASTQ and GenBank too */
    CG_DATA_TABLE
} cg_data_format;

enum {
    CG_DATA_BREAK = 0xFF, /* a symbol: what is before it and what is after are not neighbours */
    CG_DATA_MAX_PINS = 255,
    CG_DATA_TABLE_LIMIT = 512 << 20,       /* bytes: quantiles need every value at once */
    CG_DATA_HEAD_SIZE = CG_SPOOL_HEAD_SIZE /* bytes that tell a file's kind */
};

/* What a file clearly is, by its name and its first CG_DATA_HEAD_SIZE bytes (or all, if fewer).
 * Scene files, .ifs files and pictures are CG_DATA_NONE. Protein counts as FASTA, and a table of
 * several columns as a table: reading them says what is wrong. With --column, do not ask: open. */
cg_data_format cg_data_format_of(const char *path, const void *head, size_t size);
/* The same, reading the head itself. A pipe is left unread and judged by its name. */
cg_data_format cg_data_format_of_file(const char *path);

typedef struct {
    const char *path;
    const char *column; /* a name in any case, or a number from 1; NULL for the only numeric one */
    int pins;           /* for a table, 2 to CG_DATA_MAX_PINS; 0 means 4. A sequence has 4. */
    const cg_reading_progress *progress; /* is told of a table's rows, and may cancel; or NULL */
} cg_data_options;

typedef struct {
    cg_data_format kind;
    int pins;
    const char *title;   /* the first record's header or the column's name; or NULL */
    uint64_t records;    /* sequences, or a table's rows of data */
    uint64_t symbols;    /* delivered, not counting breaks */
    uint64_t skipped;    /* letters other than A C G T U, or cells without a number */
    const double *edges; /* a table's `pins - 1` limits: pin i takes values up to edges[i] */
    const char *notes;   /* one line for the user on what was skipped and why, and ties; or NULL */
} cg_data_summary;

typedef struct cg_data_source cg_data_source;

/* Finds the file's kind itself. NULL on failure; every message names the file. */
cg_data_source *cg_data_open(const cg_data_options *options, cg_error *error);
cg_data_source *cg_data_open_spool(const cg_data_options *options, cg_spool *spool,
                                   cg_error *error);
/* The same for an open file, such as a pipe, of which the `size` bytes at `head` have been read
 * (at most CG_DATA_HEAD_SIZE). The caller closes `file`, after the source. */
cg_data_source *cg_data_open_stream(const cg_data_options *options, FILE *file, const void *head,
                                    size_t size, cg_error *error);
void cg_data_close(cg_data_source *source); /* accepts NULL */

/* Pin numbers, with A C G T as 0 1 2 3, and CG_DATA_BREAK, never first or twice running. */
typedef struct {
    const uint8_t *symbols; /* valid until the next read */
    size_t count;           /* 0 at the end */
} cg_data_block;

/* A file without a single symbol fails, here or on opening. */
bool cg_data_read(cg_data_source *source, cg_data_block *block, cg_error *error);
/* `kind` and `pins` hold from the start, the rest at the end. It lives as long as the source, and
 * its texts are printable UTF-8. */
const cg_data_summary *cg_data_summarize(const cg_data_source *source);
