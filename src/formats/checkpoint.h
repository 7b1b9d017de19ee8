/* A render's exact counts in a file. docs/reference/checkpoints.md has the format. Both reading and
 * writing go tile by tile, in little memory. */
#pragma once

#include "engines/engine.h"
#include "platform/spool.h"

#define CG_CHECKPOINT_MAGIC "chaosgame checkpoint\n"

enum {
    CG_CHECKPOINT_FORMAT = 1,
    CG_SOLID_CHECKPOINT_FORMAT = 2, /* the same, but that its sums are a nearest point */
    CG_MAX_PARTS = 1 << 16
};

/* Which render it is, and which share of that. */
typedef struct {
    uint64_t width, height, supersample, seed, sampling;
    uint64_t tiles, tile_width, tile_height; /* in plotted pixels, with the apron */
    uint64_t sums;                           /* as in a histogram */
    uint64_t part, parts;                    /* from 1 */
    bool is_solid;
    char *scene; /* a scene file's text, with the whole view */
} cg_checkpoint_header;

/* What has been plotted into a tile. The tallies of a render's parts add up to the whole one's. */
typedef struct {
    uint64_t points;
    uint64_t earlier_points;               /* those of them that count for the earlier goal */
    uint64_t draw_shares, weighted_shares; /* as in a render's report */
} cg_tile_tally;

/* How far the render is to go, and what its plan tells. */
typedef struct {
    uint64_t goal;         /* the whole render's points, as --points counts them */
    uint64_t earlier_goal; /* which was reached before the rest was shared out; or 0 */
    uint64_t due_points;   /* in this file's tiles, when it is finished */
    uint64_t tone_points;  /* of a finished picture in tiles, as cg_tone wants them */
    uint64_t draws;        /* among which a tile's points are shared out */
    uint64_t accuracy, is_statistical;
    cg_metering metering;
    double log2_mass, absolute_share;
} cg_checkpoint_summary;

typedef struct {
    cg_tile_tally tally;
    /* Where its pixels lie, and the file's running checksum at both ends of them. */
    uint64_t start, end;
    uint32_t checksum_before, checksum_after;
} cg_checkpoint_tile;

/* It keeps no file open, but for the copy of a pipe. */
typedef struct {
    char *path;
    cg_spool *spool; /* or NULL */
    cg_checkpoint_header header;
    cg_checkpoint_tile *tiles;
    cg_checkpoint_summary summary;
    uint64_t points; /* of all the tiles */
} cg_checkpoint;

/* Reads and checks the whole file. NULL on failure, with the path and the cause. */
cg_checkpoint *cg_checkpoint_open(const char *path, cg_error *error);
/* The same for one that will not be replaced, which may be a pipe. */
cg_checkpoint *cg_checkpoint_open_input(const char *path, cg_error *error);
void cg_checkpoint_destroy(cg_checkpoint *checkpoint); /* accepts NULL */
/* Takes a pixel's further sums into `into`: added, or for a solid, the nearer point of the two. */
void cg_checkpoint_combine(const cg_checkpoint_header *header, uint64_t *into,
                           const uint64_t *sums);
/* Adds a tile's counts into a histogram of its size. Fails if the file has changed. */
bool cg_checkpoint_add_tile(const cg_checkpoint *checkpoint, size_t tile, cg_histogram *histogram,
                            cg_error *error);

/* Takes the header's tiles in order, and then the summary. The file is replaced at the commit, in
 * one step, and a failure to write is reported then. */
typedef struct cg_checkpoint_writer cg_checkpoint_writer;

cg_checkpoint_writer *cg_checkpoint_begin(const char *path, const cg_checkpoint_header *header,
                                          cg_error *error);
/* Begins a tile. If it has any points, all of its pixels must follow. */
void cg_checkpoint_put_tally(cg_checkpoint_writer *writer, const cg_tile_tally *tally);
void cg_checkpoint_put_pixels(cg_checkpoint_writer *writer, const uint64_t *hits,
                              const uint64_t *color_sums, size_t count);
bool cg_checkpoint_copy_pixels(cg_checkpoint_writer *writer, const cg_checkpoint *from, size_t tile,
                               cg_error *error);
bool cg_checkpoint_commit(cg_checkpoint_writer *writer, const cg_checkpoint_summary *summary,
                          cg_error *error);
void cg_checkpoint_writer_destroy(cg_checkpoint_writer *writer); /* accepts NULL */
