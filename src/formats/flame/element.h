/* Builds a scene from one <flame>, as an XML parser meets its parts. */
#pragma once

#include "formats/flame/extras.h"
#include "formats/flame/tilt.h"

/* flam3-palettes.xml, read when a flame first names a palette by number. */
typedef struct {
    bool was_sought;
    char *text; /* the owner frees it */
} cg_flam3_palettes;

/* Starts as {.palettes = ...}. After a failure, only cg_flame_element_clear may follow. */
typedef struct {
    cg_flam3_palettes *palettes;
    cg_scene *scene;
    cg_text notes; /* what is ignored and would show */
    bool has_colors;
    bool is_numbered;      /* its palette is, which overrules any other */
    char *lacking_palette; /* why the numbered one cannot be had, or NULL */
    cg_flame_tilt tilt;
    double solo; /* the one map that shows, or negative */
    int layers;
    cg_extras_reader extras;
    /* Within a <palette> that holds digits: */
    int digits_a_color;
    char *stated_count;
    cg_text digits;
} cg_flame_element;

bool cg_flame_element_begin(cg_flame_element *element, const char *const *attributes,
                            cg_error *error);
/* For the elements within it, at any depth. */
bool cg_flame_element_open(cg_flame_element *element, const char *name,
                           const char *const *attributes, cg_error *error);
void cg_flame_element_text(cg_flame_element *element, const char *text, int length);
bool cg_flame_element_close(cg_flame_element *element, const char *name, cg_error *error);
/* Leaves `scene` checked. */
bool cg_flame_element_end(cg_flame_element *element, cg_error *error);
void cg_flame_element_clear(cg_flame_element *element); /* and so starts it afresh */
