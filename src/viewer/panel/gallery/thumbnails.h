/* Thumbnails as textures, made on a thread of their own, of which the most recently shown are
 * kept. The OpenGL context must be current in every call. */
#pragma once

#include "formats/collection.h"
#include "viewer/explorer/notice.h"
#include "viewer/worker/worker.h"

enum {
    CG_THUMBNAILS_KEPT = 192
};

typedef struct cg_thumbnails cg_thumbnails;

/* The arguments of a kind's `mutate`. */
typedef struct {
    const cg_scene *parent;
    double strength;
    uint64_t seed;
} cg_mutation;

/* All are empty while it is being made. They last until the next frame. */
typedef struct {
    unsigned texture;       /* its first row is the top */
    const char *problem;    /* why there can be none */
    const cg_scene *mutant; /* that it shows, if it is of a mutation */
} cg_thumbnail_state;

/* The thread calls `wake` when it has something for cg_thumbnails_collect. If the thread cannot
 * start, `notice` says why, and no thumbnail is ever finished. */
cg_thumbnails *cg_thumbnails_create(cg_wake *wake, cg_notice *notice);
void cg_thumbnails_destroy(cg_thumbnails *cache); /* accepts NULL */

/* Work that is not asked for again after this is put off. */
void cg_thumbnails_begin_frame(cg_thumbnails *cache);
/* Never waits for a picture. They are made in the order in which a frame asks for them. The thread
 * does not touch the collection, but its address is the key: forget it when it is destroyed. */
cg_thumbnail_state cg_thumbnails_get(cg_thumbnails *cache, const cg_collection *collection,
                                     int index, int side);
/* The same for a mutant, which the thread makes first. Here the parent's address is the key. */
cg_thumbnail_state cg_thumbnails_get_mutant(cg_thumbnails *cache, cg_mutation mutation, int side);
/* Turns finished pictures into textures. True if there were any. */
bool cg_thumbnails_collect(cg_thumbnails *cache);
void cg_thumbnails_forget(cg_thumbnails *cache);
