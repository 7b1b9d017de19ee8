/* Turns FASTA, FASTQ, GenBank and EMBL records, in any order, into symbols as their bytes come. */
#pragma once

#include "kinds/data/readers/excerpts.h"
#include "kinds/data/readers/source.h"

typedef struct cg_records cg_records;

/* `wrap` is the outline's. `path` must outlive the reader. */
cg_records *cg_records_create(const char *path, size_t wrap);
void cg_records_destroy(cg_records *in); /* accepts NULL */
/* Takes up to CG_DATA_HEAD_SIZE bytes, and with `last` also what was held back of their last line.
 * The block may be empty. */
bool cg_records_feed(cg_records *in, const uint8_t *bytes, size_t size, bool last,
                     cg_data_block *block, cg_error *error);
/* Takes all of a file's sorted excerpts instead. */
bool cg_records_feed_excerpts(cg_records *in, const cg_excerpts *excerpts, cg_data_block *block,
                              cg_error *error);
/* Fills in the summary's counts. */
bool cg_records_finish(cg_records *in, cg_data_summary *summary, cg_text *notes, cg_error *error);
