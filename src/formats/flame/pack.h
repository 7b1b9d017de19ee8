/* Puts one flame into a .flame file, and leaves every byte of the others as it is. */
#pragma once

#include "formats/flame/file.h"

typedef struct {
    const char *element;         /* from cg_flame_format */
    const cg_flame_file *origin; /* that it was read from, as `origin_entry`; or NULL */
    int origin_entry;
    bool spares_namesake;
} cg_pack_addition;

/* The new content of the file at `path`, which need not exist, for the caller to free. The flame
 * replaces the entry that it came from, or the only one of its name and author, or else comes last;
 * `*entry` is its place, and `notes` tells of it. NULL if the file is not understood. */
char *cg_flame_pack_with(const char *path, const cg_pack_addition *addition, int *entry,
                         cg_text *notes, cg_error *error);
