/* A scene's data, read and ready to plot. It never changes, so threads may share it. */
#pragma once

#include "geometry/affine.h"
#include "kinds/data/sequence.h"
#include "scene/kind.h"

enum {
    CG_PYRAMID_LEVELS = 11
};

/* Roughly where the points are, for exposure. Level n cuts a square into 2^n by 2^n cells. */
typedef struct {
    double left, bottom, side;
    int finest;
    float *points[CG_PYRAMID_LEVELS]; /* in each cell, the bottom row first */
} cg_density_pyramid;

typedef struct cg_dataset {
    cg_data_summary summary; /* owns its texts and its edges */
    cg_corners corners;
    uint64_t points; /* the symbols, or the table's k-mers */

    cg_kmer_table *table; /* for a scene with `kmer`, */
    cg_sequence sequence; /* or else this */

    bool is_square; /* as cg_scene_is_data_square says */
    int pin_count;
    cg_vector pins[CG_DATA_MAX_PINS];
    cg_vector start; /* of each run: the middle of the pins */
    double ratio;
    cg_density_pyramid pyramid;

    atomic_int users;
    char *settings; /* that it was made with; NULL in a sample */
    char *reading;  /* those of them that decide the symbols */
    /* The dataset that read the file, or NULL if this one did. It owns the summary, and the
     * sequence of all but a sample. */
    struct cg_dataset *origin;
} cg_dataset;

/* Reads a checked scene's file, unless the scene or a clone of it has. NULL on failure. */
cg_dataset *cg_dataset_of(const cg_scene *scene, const cg_reading_progress *progress,
                          cg_error *error);
/* What the scene or a clone of it read last, with whatever settings; or NULL. It never waits. */
cg_dataset *cg_dataset_last_of(const cg_scene *scene);
/* Lets a checked scene that has moved the pins of `whole`, or changed its ratio, do without the
 * file. cg_dataset_last_of then gives a sample that is enough for a thumbnail, until cg_dataset_of
 * lays out the whole sequence, which the two share. `whole` has no table. */
bool cg_dataset_lend(cg_dataset *whole, cg_scene *scene, cg_error *error);
/* These accept NULL. */
cg_dataset *cg_dataset_retain(cg_dataset *data);
void cg_dataset_release(cg_dataset *data);

/* One line: "1 record, 16,568 bases", with the reader's notes. The caller frees it. */
char *cg_dataset_describe(const cg_dataset *data);
/* A pin's base, or its number from 1. */
void cg_dataset_pin_name(const cg_dataset *data, int pin, char name[4]);
