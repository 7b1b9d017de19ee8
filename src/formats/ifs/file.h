/* Fractint's .ifs format; docs/reference/ifs.md has the rules. */
#pragma once

#include "scene/scene.h"

typedef struct {
    char *name;                      /* unique in its file */
    char *about, *problem, *warning; /* or NULL */
    bool is_3d;
    int map_count;
    const char **coefficients; /* six a map, or twelve in 3D; NULL if there is a problem */
    double *weights;
} cg_ifs_entry;

typedef struct {
    cg_ifs_entry *entries;
    int count;
    char *text; /* holds the coefficients */
} cg_ifs_file;

/* Reads UTF-8 text with '\n' line ends. `path` goes into messages, and names rows that have no
 * name. Fails only if there is no entry, or an absurd number of them. */
cg_ifs_file *cg_ifs_file_parse(const char *text, const char *path, bool normalize, cg_error *error);
void cg_ifs_file_destroy(cg_ifs_file *file); /* accepts NULL */

/* A checked scene for the caller to destroy, or NULL with the entry's problem. */
cg_scene *cg_ifs_entry_load(const cg_ifs_entry *entry, cg_error *error);
