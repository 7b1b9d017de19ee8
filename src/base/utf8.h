/* The characters of text that is meant to be UTF-8, but may not be, as a file's name. */
#pragma once

#include "base/text.h"

enum {
    CG_REPLACEMENT_MARK = 0xFFFD,
    CG_STRAY_BYTE = 0x110000 /* plus a byte that is part of no character; this is beyond Unicode */
};

/* Returns the character at `*text`, which is not its end, and steps over it. */
uint32_t cg_utf8_next(const char **text);
/* Undoes cg_utf8_next, for stray bytes too. */
void cg_utf8_append(cg_text *text, uint32_t code);
/* The length of the longest start of `text` that has at most `most` bytes and cuts no character in
 * half. It is an int for the sake of "%.*s". */
int cg_utf8_prefix(const char *text, size_t most);
/* The small letter of a Latin, Greek or Cyrillic capital; any other character as it is. */
uint32_t cg_fold_case(uint32_t code);
