/* The names of files, in UTF-8. A `char *` that is returned is the caller's to free. */
#pragma once

#include <stdbool.h>

enum {
    CG_LONGEST_TITLE = 255 * 3 /* bytes, as each unit of a name may take three */
};

/* What follows the last folder: a part of `path`, which is all of it if it names no folder. */
const char *cg_base_name(const char *path);
/* The base name without its extension, as printable UTF-8; "piped" for a descriptor. */
char *cg_path_title(const char *path);
bool cg_path_has_folder(const char *path);
bool cg_path_is_absolute(const char *path);
/* "-" or "/dev/stdin". */
bool cg_path_names_standard_input(const char *path);
/* Those, or a name such as "/dev/fd/63", which means something only to this run of the program. */
bool cg_path_names_descriptor(const char *path);
/* `name` in `folder`, with one separator between them. */
char *cg_path_join(const char *folder, const char *name);
/* What a user means by `typed` in `folder`. It may be absolute, or start with "~". */
char *cg_path_in(const char *folder, const char *typed);
/* Absolute, with its links kept; as it is, if the working folder is gone. */
char *cg_path_full(const char *path);
/* Absolute, with no links or "..". NULL on failure, with the cause in errno. */
char *cg_path_resolve(const char *path);
/* The name that a file written to `path` gets: past any links, even one that leads nowhere yet. On
 * Windows, where writing replaces a link, it is `path`. */
char *cg_path_written(const char *path);
/* The folders that have no parent, from 0: "/", or each drive's. NULL after the last. */
char *cg_root_folder(int index);
/* Where chaosgame keeps things between runs; NULL if the user has no home. */
char *cg_state_folder(void);
extern const char cg_no_state_folder[]; /* the cause of that NULL, for the user */
