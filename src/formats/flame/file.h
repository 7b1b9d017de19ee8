/* .flame and .flam3 files; docs/reference/flames.md has the rules. */
#pragma once

#include "formats/flame/element.h"

enum {
    CG_FLAME_MAX_ENTRIES = 10000
};

typedef struct {
    char *name;                      /* others may share it */
    char *about, *problem, *warning; /* or NULL */
    bool is_named;                   /* by its author, and not after its file or as "untitled" */
    bool lacks_palette;
    int map_count;
    size_t start, end; /* of its <flame> in the file's `xml` */
} cg_flame_entry;

/* It keeps text and not scenes, which are far larger. */
typedef struct cg_flame_file {
    cg_flame_entry *entries;
    int count;
    char *xml;
    cg_flam3_palettes palettes;
} cg_flame_file;

/* Reads UTF-8 text with '\n' line ends. `path` goes into messages, and names flames that have no
 * name. Fails if there is no flame, or past a limit on the whole file. */
cg_flame_file *cg_flame_file_parse(const char *text, const char *path, cg_error *error);
void cg_flame_file_destroy(cg_flame_file *file); /* accepts NULL */

/* A checked scene for the caller to destroy, or NULL with the entry's problem. Thread-safe. */
cg_scene *cg_flame_file_load(const cg_flame_file *file, int index, cg_error *error);
