/* The one way in for text that users wrote, whatever editor or decade it comes from. */
#pragma once

#include "base/error.h"

#include <stdio.h>

enum {
    CG_TEXT_FILE_LIMIT = 32 << 20 /* bytes */
};

/* Gives valid UTF-8 with '\n' line ends, plain spaces and plain minus signs, up to any Ctrl-Z, for
 * the caller to free. Takes UTF-8, UTF-16 and UTF-32, with or without a byte-order mark; bytes that
 * are not UTF-8 are Windows-1252. NULL on failure, which includes binary data. */
char *cg_text_file_decode(const void *bytes, size_t size, cg_error *error);
/* The same for an open file, of which the `size` bytes at `head` have been read. */
char *cg_text_file_finish(FILE *file, const void *head, size_t size, cg_error *error);
/* That file undecoded, with a final 0. `*size` goes from the head's to the whole's. */
char *cg_text_file_bytes(FILE *file, const void *head, size_t *size, cg_error *error);
