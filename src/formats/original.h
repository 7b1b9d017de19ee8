/* A text file as the user has it, so that saving can keep their words. */
#pragma once

#include "base/error.h"

#include <stdio.h>

typedef struct {
    char *text;  /* as cg_text_file_decode gives it */
    char *bytes; /* as they were; NULL unless they are 8-bit text with the same lines */
} cg_original;

/* Reads an open file, of which the `size` bytes at `head` have been read. A failure gives the bare
 * cause, and leaves nothing to free. */
bool cg_original_read(cg_original *original, FILE *file, const void *head, size_t size,
                      cg_error *error);
void cg_original_free(cg_original *original);
