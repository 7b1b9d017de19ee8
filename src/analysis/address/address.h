/* Addresses of pieces, outermost digit first: from a place to its address and back, at any zoom.
 * The digits are the scene's own pins or maps. */
#pragma once

#include "geometry/affine.h"
#include "scene/scene.h"

#include <stdatomic.h>

enum {
    CG_MAX_ADDRESS = 100000, /* digits */
    CG_SHAPE_CORNERS = 64,
    CG_MAX_OUTLINES = 40
};

/* Starts as {0}; the owner frees `digits`. With no digits it names the whole attractor. */
typedef struct {
    uint16_t *digits;
    size_t length;
} cg_address;

/* Letters run together, and so do the digits of up to ten maps; with more, dots part them. The
 * caller frees the text. */
char *cg_address_format(const uint16_t *digits, size_t length, int map_count, bool lettered);
/* The same, but with "..." for the middle if it would be over `most` characters long. */
char *cg_address_abridge(const cg_address *address, int map_count, bool lettered, size_t most);

/* A convex polygon, anticlockwise. It may be a line or a point. */
typedef struct {
    cg_vector corners[CG_SHAPE_CORNERS];
    int count;
} cg_shape;

/* A game's pieces. It remembers those that it has looked at, so it serves one thread. */
typedef struct cg_atlas cg_atlas;

/* Keeps its own copy of the game. NULL, with the cause, if that cannot be played. */
cg_atlas *cg_atlas_create(const cg_scene *scene, cg_error *error);
void cg_atlas_destroy(cg_atlas *atlas); /* accepts NULL */

/* Spaces, dots and commas may part the digits, which if `lettered` may also be letters in either
 * case. Fails on one that the game does not have, and on an address that it never visits. Free the
 * digits either way. */
bool cg_atlas_parse(const cg_atlas *atlas, const char *text, bool lettered, cg_address *address,
                    cg_error *error);
/* The view that frames a legal address's piece, at `aspect` = width / height, as far as the limit
 * on the span allows. Unless it is NULL, `outline` gets the piece, as offsets of that view. */
cg_view cg_atlas_view(cg_atlas *atlas, const cg_address *address, double aspect, cg_shape *outline);

/* Lengths are in view heights. */
typedef struct {
    cg_view view;
    cg_vector at;  /* an offset of the view */
    double reach;  /* a piece this near counts as under it */
    double finest; /* the address ends with the first piece that is smaller */
} cg_probe;

typedef enum {
    CG_SPOT_PIECE,
    CG_SPOT_GAP, /* the address is that of the smallest piece around the gap */
    CG_SPOT_OUTSIDE,
    CG_SPOT_UNKNOWN /* the search was cancelled, or gave up among too many pieces */
} cg_spot_kind;

typedef struct {
    cg_spot_kind kind;
    cg_address address; /* the owner frees its digits */
    bool shared;        /* another address leads here too */
    /* Nested pieces of visible size, largest first, as offsets of the view. One that is barely
     * smaller than the last is left out. */
    struct {
        cg_shape shape;
        size_t length; /* of its address */
    } outlines[CG_MAX_OUTLINES];
    int outline_count;
    size_t worked_out; /* pieces that took high precision, as they were not remembered */
} cg_spot;

/* `cancel` may be NULL. */
void cg_atlas_find(cg_atlas *atlas, const cg_probe *probe, const atomic_bool *cancel,
                   cg_spot *spot);
