/* The attributes and elements of a flame that we do not use, on their way from one file to another.
 * In between they are the `extras` of a cg_flame or a cg_flame_map. */
#pragma once

#include "formats/flame/repair.h"
#include "kinds/flame/attributes.h"

/* Appends ` name="value"` in printable ASCII, which suits a file in any 8-bit encoding. */
void cg_xml_append_attribute(cg_text *text, const char *name, const char *value);

/* Of a <flame> or an <xform>. */
typedef struct {
    cg_text attributes, children;
} cg_extras;

/* Gathers them as an XML parser meets a flame's parts. Starts as {0}. */
typedef struct {
    cg_extras of_flame, of_map;
    cg_text words; /* since the last tag */
    int depth;     /* 0 directly within the <flame> */
    bool is_kept[CG_XML_MAX_DEPTH + 1];
    bool is_empty; /* the last tag opened a kept element */
    int map_depth; /* 0 outside a map */
    int map;       /* -1 for the final one */
} cg_extras_reader;

typedef enum {
    CG_PART_UNUSED,
    CG_PART_USED,
    CG_PART_MAP, /* the flame's last, which has just been read */
    CG_PART_FINAL
} cg_flame_part;

/* What is past a limit goes into `notes`. */
void cg_extras_begin(cg_extras_reader *reader, const char *const *attributes);
void cg_extras_open(cg_extras_reader *reader, const cg_flame *flame, cg_flame_part part,
                    const char *name, const char *const *attributes, cg_text *notes);
void cg_extras_text(cg_extras_reader *reader, const char *text, int length);
void cg_extras_close(cg_extras_reader *reader, cg_flame *flame, const char *name, cg_text *notes);
void cg_extras_end(cg_extras_reader *reader, cg_flame *flame, cg_text *notes);
void cg_extras_clear(cg_extras_reader *reader);

/* An `extras` text, taken apart. */
typedef struct {
    char **attributes; /* a list of them */
    char *children;
} cg_extras_parts;

/* Accepts NULL and "". False, with no parts, if it is not XML. Free them either way. */
bool cg_extras_split(cg_extras_parts *parts, const char *extras);
void cg_extras_parts_free(cg_extras_parts *parts);
