/* The values of options. A failure is a usage error that quotes the text. */
#pragma once

#include "base/error.h"

#include <stdint.h>

/* A whole number, exactly: "1000", "1e9", "2.5e8". */
bool cg_parse_count(const char *text, uint64_t least, uint64_t most, uint64_t *count,
                    cg_error *error);
/* "WxH". */
bool cg_parse_size(const char *text, int *width, int *height, cg_error *error);
/* The place of `text`, in any letter case, in `names`, which ends with NULL. */
bool cg_parse_choice(const char *text, const char *const *names, int *index, cg_error *error);
