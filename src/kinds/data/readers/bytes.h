/* A file's bytes, unpacked if they are gzip. Failures give the bare cause. */
#pragma once

#include "kinds/data/readers/source.h"

typedef struct cg_bytes cg_bytes;

/* Gives `head`, which is at most CG_DATA_HEAD_SIZE bytes, then the rest of `file`. With no file,
 * the head is a sample, and may stop anywhere. NULL on failure. */
cg_bytes *cg_bytes_open(FILE *file, const void *head, size_t size, cg_error *error);
void cg_bytes_close(cg_bytes *bytes); /* accepts NULL */

/* The next CG_DATA_HEAD_SIZE bytes, or fewer at the end. They last until the next call. */
typedef struct {
    uint8_t *bytes;
    size_t size;
} cg_chunk;

bool cg_bytes_next(cg_bytes *bytes, cg_chunk *chunk, cg_error *error);

/* For a file that starts with `head` and did not read as text: if it is packed or an archive, what
 * it is and what to do with it. Otherwise NULL. */
const char *cg_bytes_packing(const void *head, size_t size);
