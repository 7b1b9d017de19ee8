/* A data file's name as text in a scene file. Reading any text tidies its spaces, dashes and
 * encoding (base/text_file.h), which some names do not survive. The caller frees the results. */
#pragma once

#include "base/error.h"

/* Whether a line of a scene file gives the name back as it is. */
bool cg_name_is_plain(const char *name);
/* As in a URL: '%' and two hex digits for each byte that is not plain ASCII. */
char *cg_name_encode(const char *name);
char *cg_name_decode(const char *text, cg_error *error); /* NULL on failure */

/* `path` if it exists. Otherwise the only file whose name, written plainly, would be read as that;
 * or NULL. */
char *cg_name_find(const char *path);
