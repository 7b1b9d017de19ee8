/* Whatever a SCENE argument names, as a list of scenes: the presets, or a file's entries. */
#pragma once

#include "formats/original.h"
#include "scene/scene.h"

typedef struct cg_collection cg_collection;

typedef struct {
    const char
        *entry;     /* the entry to start at, in any letter case or as "#3"; NULL for the first */
    bool normalize; /* scale a Fractint entry's p to sum to 1, in place of Fractint's rule */
    bool expects_data;    /* a file of no clear kind is data */
    bool reads_data_once; /* piped data then needs no copy on the disk */
} cg_collection_options;

/* `source` is a preset's name or the path of a scene file, an .ifs or .flame file, a data file or a
 * PNG that carries a scene, any of which may be a pipe or "-"; NULL is the default preset. A preset
 * opens all presets, starting at that one. NULL on failure; an unknown name is a usage error that
 * suggests the nearest. One bad entry does not fail the file. */
cg_collection *cg_collection_open(const char *source, const cg_collection_options *options,
                                  cg_error *error);
void cg_collection_destroy(cg_collection *collection); /* accepts NULL */

/* Texts are printable UTF-8 and live as long as the collection. */
typedef struct {
    const char *name;
    const char *about;   /* or NULL */
    const char *problem; /* why it cannot be loaded, with file and line; or NULL */
    const char *warning; /* to show when it is loaded; or NULL */
    int map_count;
    bool lacks_palette; /* of its own, so its scene has a default one */
} cg_entry;

const char *cg_collection_path(const cg_collection *collection); /* NULL for the presets */
int cg_collection_count(const cg_collection *collection);        /* at least 1 */
/* Whether it is a pack of flames, where names often repeat or are missing. */
bool cg_collection_goes_by_number(const cg_collection *collection);
const struct cg_flame_file *cg_collection_flames(const cg_collection *collection); /* or NULL */
/* NULL unless it is a scene file. */
const cg_original *cg_collection_original(const cg_collection *collection);
/* Whether its file has words of the user's that its scenes do not hold. */
bool cg_collection_has_comments(const cg_collection *collection);
int cg_collection_start(const cg_collection *collection);
/* The first entry from `index` on that has no problem; -1 if there is none. */
int cg_collection_next_sound(const cg_collection *collection, int index);
const cg_entry *cg_collection_entry(const cg_collection *collection, int index);
/* A checked scene for the caller to destroy, or NULL with the entry's problem. Thread-safe. */
cg_scene *cg_collection_load(const cg_collection *collection, int index, cg_error *error);
