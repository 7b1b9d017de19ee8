/* The scene that a picture carries in a text chunk. Pixels are stepped over, never decoded. */
#pragma once

#include "base/error.h"

#include <stdio.h>

/* The first bytes of a PNG, which even a transfer in text mode leaves alone. */
#define CG_PNG_MAGIC "\x89PNG"
enum {
    CG_PNG_MAGIC_SIZE = sizeof CG_PNG_MAGIC - 1
};

/* `file` has been read just past CG_PNG_MAGIC, and may be a pipe. Gives the first tEXt, zTXt or
 * iTXt chunk with the keyword "chaosgame", as cg_text_file_decode would, for the caller to free.
 * NULL on failure. */
char *cg_png_scene_read(FILE *file, cg_error *error);
/* Whether the file lacks a PNG's last chunk. False for a pipe, whose end cannot be looked at. */
bool cg_png_is_cut_short(FILE *file);
