/* Turns a file of sequences, in any format that is read, into symbols, a chunk at a time. */
#pragma once

#include "base/text.h"
#include "kinds/data/readers/bytes.h"

typedef struct cg_fasta cg_fasta;

/* Whether decoded text starts as a sequence file does, of bases or of protein. Bases beside
 * numbers, and records below a title, count only if `bare` is set, since a table may hold such
 * things too. */
bool cg_fasta_recognize(const char *text, bool bare);
/* The first record's header, printable, for the caller to free; or NULL. */
char *cg_fasta_title(const char *text);

/* `first` is the first chunk, and `text` the same decoded. `path` must outlive the reader. */
cg_fasta *cg_fasta_create(const char *path, cg_chunk first, const char *text);
void cg_fasta_destroy(cg_fasta *fasta); /* accepts NULL */
/* May overwrite the chunk. One shorter than CG_DATA_HEAD_SIZE, even an empty one, is the last. The
 * block may be empty. */
bool cg_fasta_feed(cg_fasta *fasta, cg_chunk chunk, cg_data_block *block, cg_error *error);
/* Fills in the summary's counts. */
bool cg_fasta_finish(cg_fasta *fasta, cg_data_summary *summary, cg_text *notes, cg_error *error);
