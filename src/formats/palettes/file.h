/* Files of palettes, from other programs; docs/reference/palettes.md has the rules. */
#pragma once

#include "formats/collection.h"

enum {
    CG_MOST_FILED_PALETTES = 10000
};

typedef struct {
    char *name; /* printable UTF-8 */
    cg_color *colors;
    int count; /* from 1 to CG_FLAME_MAX_COLORS */
} cg_named_colors;

/* Starts as {0}. */
typedef struct {
    cg_named_colors *at;
    int count;
    size_t capacity;
    char *warning; /* on those that were left out; or NULL */
} cg_palette_list;

/* Whether it ends in .ugr, .gradient, .map or .xml. */
bool cg_names_palette_file(const char *path);
/* As opposed to scenes or data, which the last two endings may hold too. */
bool cg_holds_only_palettes(const char *path);
/* Those four by their content, or any file of scenes. They fail, and leave the list empty, if there
 * is no palette. `path` goes into messages, and names a palette that has no name. */
bool cg_palette_list_read(cg_palette_list *list, const char *path, cg_error *error);
bool cg_palette_list_parse(cg_palette_list *list, const char *text, const char *path,
                           cg_error *error);
/* The colours of a collection's flames, and the stops of its other scenes unless `only_flames`. */
void cg_palette_list_gather(cg_palette_list *list, const cg_collection *collection,
                            bool only_flames);
void cg_palette_list_free(cg_palette_list *list);

/* For "FILE" its first palette, and for "FILE#NAME" or "FILE#3" that one. */
bool cg_scene_import_palette(cg_scene *scene, const char *source, cg_error *error);
