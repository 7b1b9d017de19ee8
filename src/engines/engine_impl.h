/* What an engine implements. Its struct starts with a cg_engine. */
#pragma once

#include "engines/walker.h"

/* `steps` steps from `first_step` on, within one epoch, by the walkers whose rank is in
 * [first_rank, end_rank). Unless that is all of them, it is a single step. */
typedef struct {
    uint64_t first_step;
    uint32_t steps;
    uint32_t first_rank, end_rank;
    bool is_unseen; /* the walkers move, but plot nothing; only for an engine with life_steps */
} cg_stride;

typedef struct {
    const char *name;
    bool is_statistical; /* its hits are right in the long run, but not those of the reference */
    bool sums_colors;    /* three sums a pixel, in place of one of colour indices */
    uint32_t life_steps; /* optional: its walkers start afresh at every multiple of this */
    /* Optional: the engine of its own sort for a kind with no walk, or NULL for that on the
     * processor. */
    cg_engine *(*create_for_kind)(const cg_engine *engine, const cg_kind *kind);
    /* Makes room for a picture of a new size; optional. */
    bool (*resize)(cg_engine *engine, int width, int height, cg_error *error);
    /* Takes freshly seeded walkers for engine->walk, warms them up, and remembers them so.
     * NULL for an engine that has no walkers. */
    bool (*warm_up)(cg_engine *engine, const cg_walker *seeded, cg_error *error);
    /* Optional: copies what it needs of a new picture's plan, and may fail to. */
    bool (*take_plan)(cg_engine *engine, const cg_plan *plan, cg_error *error);
    /* Empties the picture, and puts the walkers back as they were after the warm-up; optional. */
    void (*rewind)(cg_engine *engine);
    void (*plan_changed)(cg_engine *engine);            /* optional */
    bool (*is_compiling)(const cg_engine *engine);      /* optional */
    void (*prepare)(cg_engine *engine, double seconds); /* optional */
    void (*plot)(cg_engine *engine, cg_stride stride);
    void (*flush)(cg_engine *engine);                  /* optional */
    void (*finish)(cg_engine *engine);                 /* optional */
    bool (*check)(cg_engine *engine, cg_error *error); /* optional */
    /* Gives `count` rows of totals, from row `first` on. */
    void (*read_rows)(cg_engine *engine, int first, int count, uint64_t *hits,
                      uint64_t *color_sums);
    void (*read_density)(cg_engine *engine, float *density); /* optional: a faster way */
    void (*fold)(cg_engine *engine, unsigned texture);       /* optional: see cg_engine_fold */
    void (*destroy)(cg_engine *engine);
} cg_engine_methods;

/* Watches over an engine that may fail. */
typedef struct cg_engine_guard {
    /* Called before each picture. It may draw pictures of its own with the engine. */
    bool (*vet)(cg_engine *engine, const cg_walk *walk, cg_error *error);
    /* False if a test that `vet` left running has failed since. */
    bool (*check)(const cg_engine *engine, cg_error *error);
    void (*destroy)(struct cg_engine_guard *guard);
    /* Makes the engine that takes over. NULL if none may. */
    cg_engine *(*substitute)(const cg_engine *engine, const cg_error *cause);
} cg_engine_guard;

/* The fields from `walk` on start as zero, and engine.c looks after them. */
struct cg_engine {
    const cg_engine_methods *methods;
    char device[160];
    int threads; /* see cg_engine_threads */
    int instruction_set;
    cg_engine_guard *guard; /* or NULL */
    cg_walk walk;
    cg_plan plan; /* without its samples; its detail is there only during plan_changed */
    cg_strata strata;
    uint64_t points;
    cg_engine *delegate; /* the engine of `delegate_kind`, which gets every call; or NULL */
    const cg_kind *delegate_kind;
    cg_engine *substitute; /* which gets every call once this one has failed; or NULL */
};

/* The error for a picture whose memory cannot be had. */
bool cg_fail_picture_memory(cg_error *error, int width, int height);
