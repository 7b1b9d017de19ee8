/* The one interface to the engines. One scene, seed and point count give the same hits on each of
 * them, however the points are split into runs; on a GPU, if its driver passes validation and
 * the engine is not statistical. */
#pragma once

#include "base/error.h"
#include "plan/plan.h"

enum {
    CG_WALKERS = 1 << 15, /* runs are fastest in multiples of this */
    CG_DEFAULT_SEED = 1
};

typedef struct cg_engine cg_engine;

/* A picture's exact totals, row 0 on top. */
typedef struct {
    int width, height;
    uint64_t *hits;
    uint64_t
        *color_sums; /* of the hits' colour indices, or of their red, green and blue; each 0..255 */
    int sums;        /* a pixel: 1 or 3 */
} cg_histogram;

/* Zeroed. */
bool cg_histogram_allocate(cg_histogram *histogram, int width, int height, int sums,
                           cg_error *error);
/* The same, with as many sums as the engine's picture has. */
bool cg_histogram_init(cg_histogram *histogram, const cg_engine *engine, int width, int height,
                       cg_error *error);
void cg_histogram_copy_rows(const cg_histogram *histogram, int first, int count, uint64_t *hits,
                            uint64_t *color_sums);
void cg_histogram_free(cg_histogram *histogram);
uint64_t cg_histogram_total(const cg_histogram *histogram);

/* Which of a kind's engines on the processor is wanted. */
typedef struct cg_engine_build {
    bool is_reference;
    int threads, instruction_set; /* as for cg_cpu_engine_create */
} cg_engine_build;

cg_engine *cg_reference_engine_create(void);
void cg_engine_destroy(cg_engine *engine); /* accepts NULL */

const char *cg_engine_name(const cg_engine *engine); /* "gpu", "cpu", "reference" or "data" */
const char *cg_engine_device(const cg_engine *engine);
/* The most that work on its picture may use, toning included; 0 is one a processor. */
int cg_engine_threads(const cg_engine *engine);

/* Whether its hits are those of the reference only in the long run. */
bool cg_engine_is_statistical(const cg_engine *engine);

/* From now on it stands for the kind's own engine of its sort, if the kind has any. Starting a
 * picture does this too. */
void cg_engine_suit(cg_engine *engine, const cg_kind *kind);
/* Starts an empty picture. The engine copies what it needs of the walk and the plan. Cheap when the
 * walk, the seed and the size are those of the last picture. Fails if the picture is too large.
 * `walk` is NULL for a kind with engines of its own. */
bool cg_engine_start(cg_engine *engine, const cg_walk *walk, const cg_plan *plan, cg_error *error);
/* Goes on with the same picture through the next draw of its pieces. */
void cg_engine_redraw(cg_engine *engine, const cg_plan *plan);
/* If so, cg_engine_run would first wait for a shader, and for the walkers to settle under it. */
bool cg_engine_is_compiling(const cg_engine *engine);
/* Does about so many seconds of that, so that a window need not wait for it all. */
void cg_engine_prepare(cg_engine *engine, double seconds);
/* Plots exactly `points` more. The GPU engine only queues the work. */
void cg_engine_run(cg_engine *engine, uint64_t points);
/* Numbers the next point as if so many more had been plotted. */
void cg_engine_skip(cg_engine *engine, uint64_t points);
/* For a picture that has just been started with `walk`: brings the walkers to where they would be
 * after so many points, and plots none of those. A statistical engine only skips them. */
bool cg_engine_seek(cg_engine *engine, const cg_walk *walk, uint64_t points, cg_error *error);
/* Sets the queued work going, without waiting for it. */
void cg_engine_flush(cg_engine *engine);
/* Waits until all queued work is done. */
void cg_engine_finish(cg_engine *engine);
uint64_t cg_engine_points(const cg_engine *engine); /* since the start */
/* False, with the cause, if the picture has been lost, as a GPU's can be at any time. */
bool cg_engine_check(cg_engine *engine, cg_error *error);
bool cg_engine_is_lost(cg_engine *engine); /* the same, without the cause */
/* After such a failure. True if another engine now stands in for this one, behind the same pointer;
 * the picture must then be started again. cg_engine_start does this by itself. */
bool cg_engine_fall_back(cg_engine *engine, const cg_error *cause);

/* A whole small picture by a kind's own engine, which it destroys. Gives `plan` back, or on failure
 * destroys that too and gives NULL. */
cg_plan *cg_engine_plot_once(cg_engine *engine, cg_plan *plan, uint64_t points, float *density,
                             cg_error *error);

uint64_t cg_engine_points_in_view(cg_engine *engine); /* the sum of the hits */
typedef void cg_row_reader(void *context, int row, const uint64_t *hits, int width);
/* Gives `reader` each row's hits from the top down, in little memory. Unless `density` is NULL, it
 * also does cg_engine_read_density, so that a GPU is read back only once. */
void cg_engine_scan(cg_engine *engine, cg_row_reader *reader, void *context, float *density);
/* Fills a histogram of the picture's size. */
void cg_engine_read(cg_engine *engine, cg_histogram *histogram);
/* The same for `count` rows, from row `first` on. */
void cg_engine_read_rows(cg_engine *engine, int first, int count, uint64_t *hits,
                         uint64_t *color_sums);
/* Of the picture: 2 or 4, as cg_look_channels says. */
int cg_engine_channels(const cg_engine *engine);
/* The same totals for tone mapping: that many floats a pixel, the hits first. */
void cg_engine_read_density(cg_engine *engine, float *density);
/* Whether the totals are on the GPU. If so, the second writes them into an OpenGL texture
 * (GL_RG32F or GL_RGBA32F, the picture's size, row 0 the top of the picture) without a read-back.
 */
bool cg_engine_can_fold(const cg_engine *engine);
void cg_engine_fold(cg_engine *engine, unsigned texture);
