#include "engines/cpu/cpu_engine.h"

#include "base/memory.h"
#include "base/order.h"
#include "engines/cpu/kernel.h"
#include "plan/choice.h"
#include "platform/memory.h"
#include "platform/parallel.h"
#include "platform/process.h"

#include <stdio.h>
#include <string.h>

enum {
    JOB_WALKERS = 256,
    JOB_ROWS = 32,
    LAYER_BUDGET = 1 << 30, /* bytes: a large picture gets fewer threads rather than more memory */
    COLOR_MASK = (1 << CG_COLOR_BITS) - 1
};

typedef struct {
    cg_swarm swarm, warm;
    cg_kernel_job job;
} aligned_state;

typedef struct {
    cg_engine base;
    cg_kernel *kernel;
    void *state_block; /* holds `state`, which needs more alignment than malloc gives */
    aligned_state *state;
    uint32_t *map_slots;

    int layer_count;
    cg_layer layers[CG_MAX_THREADS];
    size_t cell_count; /* of a layer */
    bool blank;        /* nothing was plotted since the layers were made or cleared */
} cpu_engine;

const char *cg_cpu_instruction_set(int index)
{
    const char *sets[4] = {0};
    int count = 0;
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f")) {
        sets[count++] = "AVX-512";
    }
    if (__builtin_cpu_supports("avx2")) {
        sets[count++] = "AVX2";
    }
#endif
    sets[count++] = "portable";
    return sets[index < count ? index : count];
}

static void free_layers(cpu_engine *self)
{
    cg_layer *first = &self->layers[0];
    cg_pages_unmap(first->cells, self->cell_count * (size_t)self->layer_count * sizeof(uint32_t));
    cg_pages_unmap(first->spills, self->cell_count * sizeof(cg_spill));
    free(first->spilled_rows);
    *first = (cg_layer){0};
}

static bool resize(cg_engine *engine, int width, int height, cg_error *error)
{
    cpu_engine *self = (cpu_engine *)engine;
    free_layers(self);
    /* An odd number of cache lines, so that a column's cells spread over all of the cache. */
    uint32_t pitch = (((uint32_t)width + 15) / 16 | 1) * 16;
    self->cell_count = (size_t)pitch * (size_t)height;
    size_t affordable = LAYER_BUDGET / (self->cell_count * sizeof(uint32_t));
    self->layer_count =
        affordable < (size_t)self->base.threads ? (int)affordable + 1 : self->base.threads;
    size_t bytes = self->cell_count * (size_t)self->layer_count * sizeof(uint32_t);
    cg_layer layer = {.cells = self->cell_count <= INT32_MAX ? cg_pages_map(bytes) : NULL,
                      .spills = cg_pages_map(self->cell_count * sizeof(cg_spill)),
                      .spilled_rows = cg_alloc((size_t)height, sizeof(atomic_bool)),
                      .pitch = pitch};
    self->layers[0] = layer;
    if (!layer.cells || !layer.spills) {
        return cg_fail_picture_memory(error, width, height);
    }
    cg_pages_prefer_huge(layer.cells, bytes);
    for (int i = 1; i < self->layer_count; i++) {
        layer.cells += self->cell_count;
        self->layers[i] = layer;
    }
    self->blank = true;
    return true;
}

static void put_walker(cg_swarm *swarm, uint32_t index, const cg_walker *walker)
{
    swarm->x[index] = walker->point.x;
    swarm->y[index] = walker->point.y;
    swarm->color_index[index] = walker->point.color_index;
    swarm->state[index] = walker->point.state;
    swarm->random0[index] = walker->random[0];
    swarm->random1[index] = walker->random[1];
}

static cg_walker get_walker(const cg_swarm *swarm, uint32_t i)
{
    return (cg_walker){{swarm->x[i], swarm->y[i], swarm->color_index[i], swarm->state[i]},
                       {swarm->random0[i], swarm->random1[i]}};
}

static void run_job(void *context, size_t index, int worker)
{
    cpu_engine *self = context;
    const cg_kernel_job *job = &self->state->job;
    const cg_layer *layer = job->swarm == &self->state->warm ? NULL : &self->layers[worker];
    uint32_t first = (uint32_t)index * JOB_WALKERS;
    self->kernel(job, first, first + JOB_WALKERS, layer);
}

static void run_kernel(cpu_engine *self, cg_swarm *swarm, uint64_t first_step, uint32_t steps)
{
    self->state->job.swarm = swarm;
    self->state->job.first_step = first_step;
    self->state->job.steps = steps;
    cg_parallel_for(self->layer_count, CG_WALKERS / JOB_WALKERS, run_job, self);
}

static bool warm_up(cg_engine *engine, const cg_walker *seeded, cg_error *error)
{
    (void)error;
    cpu_engine *self = (cpu_engine *)engine;
    const cg_walk *walk = &engine->walk;
    size_t slots = cg_choice_size(&walk->choice);
    free(self->map_slots);
    self->map_slots = cg_alloc(slots + CG_SLOT_PADDING, sizeof *self->map_slots);
    memcpy(self->map_slots, walk->choice.slots, slots * sizeof *self->map_slots);
    cg_kernel_job *job = &self->state->job;
    *job = (cg_kernel_job){.map_slots = self->map_slots, .engine = engine};
    for (uint32_t map = 0; map < CG_COLUMN_LENGTH && map < 1U << walk->choice.bits; map++) {
        float fields[8];
        memcpy(fields, &walk->maps[map], sizeof fields);
        for (int k = 0; k < 8; k++) {
            job->map_columns[k][map] = fields[k];
        }
    }
    for (uint32_t index = 0; index < CG_WALKERS; index++) {
        put_walker(&self->state->warm, index, &seeded[index]);
    }
    run_kernel(self, &self->state->warm, 0, walk->warm_up);
    return true;
}

/* A run may begin or end with a step that only some walkers take. It is not worth vectors. */
static void plot_some_walkers(cpu_engine *self, cg_stride stride)
{
    const cg_engine *engine = &self->base;
    cg_swarm *swarm = &self->state->swarm;
    const cg_layer *layer = &self->layers[0];
    uint32_t round = (uint32_t)(stride.first_step / CG_ROUND_STEPS);
    for (uint32_t rank = stride.first_rank; rank < stride.end_rank; rank++) {
        uint32_t i = cg_walker_rank(rank); /* reversing bits is its own inverse */
        cg_walker walker = get_walker(swarm, i);
        cg_walker_step(&walker, &engine->walk);
        put_walker(swarm, i, &walker);
        uint32_t quantile = cg_quantile(engine->strata, i, round);
        cg_point pixel = cg_transform_apply(
            cg_piece_for(&engine->plan, walker.point.state, quantile), walker.point);
        if (cg_plan_shows(&engine->plan, pixel)) {
            cg_layer_add(layer, layer->cells, (uint32_t)pixel.y * layer->pitch + (uint32_t)pixel.x,
                         1U << CG_COLOR_BITS | (uint32_t)pixel.color_index);
        }
    }
}

static void plot(cg_engine *engine, cg_stride stride)
{
    cpu_engine *self = (cpu_engine *)engine;
    self->blank = false;
    if (stride.end_rank - stride.first_rank < CG_WALKERS) {
        plot_some_walkers(self, stride);
    } else {
        run_kernel(self, &self->state->swarm, stride.first_step, stride.steps);
    }
}

/* Work on the picture, a row at a time, shared among the threads. */
typedef struct row_work {
    const cpu_engine *engine;
    int first, count;
    void (*on_row)(const struct row_work *work, int row);
    uint64_t *hits, *color_sums;
    float *density;
} row_work;

static void work_on_band(void *context, size_t band, int worker)
{
    (void)worker;
    const row_work *work = context;
    for (int i = (int)band * JOB_ROWS; i < (int)(band + 1) * JOB_ROWS && i < work->count; i++) {
        work->on_row(work, work->first + i);
    }
}

static void work_on_rows(row_work work)
{
    size_t bands = ((size_t)work.count + JOB_ROWS - 1) / JOB_ROWS;
    cg_parallel_for(work.engine->base.threads, bands, work_on_band, &work);
}

static void clear_row(const row_work *work, int row)
{
    const cg_layer *layers = work->engine->layers;
    size_t start = (size_t)row * layers->pitch;
    for (int i = 0; i < work->engine->layer_count; i++) {
        memset(layers[i].cells + start, 0, layers->pitch * sizeof(uint32_t));
    }
    if (atomic_exchange(&layers->spilled_rows[row], false)) {
        memset(layers->spills + start, 0, layers->pitch * sizeof(cg_spill));
    }
}

static void rewind_picture(cg_engine *engine)
{
    cpu_engine *self = (cpu_engine *)engine;
    if (!self->blank) {
        work_on_rows((row_work){.engine = self, .count = engine->plan.height, .on_row = clear_row});
    }
    self->blank = true;
    self->state->swarm = self->state->warm;
}

enum {
    RUN = 256 /* pixels */
};

/* Sums a run of cells over the layers. 256 layers of 20 bits cannot overflow. Returns the run's
 * spills, or NULL if its row has none. */
static const cg_spill *sum_layers(const cpu_engine *self, int row, size_t column, size_t count,
                                  int32_t *restrict hits, int32_t *restrict color_sums)
{
    size_t start = (size_t)row * self->layers->pitch + column;
    memset(hits, 0, count * sizeof *hits);
    memset(color_sums, 0, count * sizeof *color_sums);
    for (int layer = 0; layer < self->layer_count; layer++) {
        const uint32_t *cells = self->layers[layer].cells + start;
        for (size_t i = 0; i < count; i++) {
            hits[i] += (int32_t)(cells[i] >> CG_COLOR_BITS);
            color_sums[i] += (int32_t)(cells[i] & COLOR_MASK);
        }
    }
    return self->layers->spilled_rows[row] ? self->layers->spills + start : NULL;
}

static void read_row(const row_work *work, int row)
{
    size_t width = (size_t)work->engine->base.plan.width;
    for (size_t column = 0; column < width; column += RUN) {
        int32_t hits[RUN];
        int32_t color_sums[RUN];
        size_t count = width - column < RUN ? width - column : RUN;
        const cg_spill *spills = sum_layers(work->engine, row, column, count, hits, color_sums);
        size_t at = (size_t)(row - work->first) * width + column;
        for (size_t i = 0; work->hits && i < count; i++) {
            work->hits[at + i] = (uint64_t)hits[i] + (spills ? spills[i].hits : 0);
            work->color_sums[at + i] =
                (uint64_t)color_sums[i] + (spills ? spills[i].color_sums : 0);
        }
        float *density = work->density ? work->density + 2 * at : NULL;
        for (size_t i = 0; density && i < count; i++) {
            density[2 * i] = (float)hits[i];
            density[2 * i + 1] = (float)color_sums[i];
        }
        for (size_t i = 0; density && spills && i < count; i++) {
            if (spills[i].hits) {
                density[2 * i] = (float)((uint64_t)hits[i] + spills[i].hits);
                density[2 * i + 1] = (float)((uint64_t)color_sums[i] + spills[i].color_sums);
            }
        }
    }
}

static void read_rows(cg_engine *engine, int first, int count, uint64_t *hits, uint64_t *color_sums)
{
    row_work work = {(cpu_engine *)engine, first, count, read_row, NULL, NULL, NULL};
    work.hits = hits;
    work.color_sums = color_sums;
    work_on_rows(work);
}

static void read_density(cg_engine *engine, float *density)
{
    row_work work = {(cpu_engine *)engine, 0, engine->plan.height, read_row, NULL, NULL, NULL};
    work.density = density;
    work_on_rows(work);
}

static void destroy(cg_engine *engine)
{
    cpu_engine *self = (cpu_engine *)engine;
    free_layers(self);
    free(self->map_slots);
    free(self->state_block);
    free(self);
}

void cg_cpu_engine_describe(cg_engine *engine, int threads, int instruction_set)
{
    engine->threads = CG_MIN(threads > 0 ? threads : cg_parallel_processors(), CG_MAX_THREADS);
    engine->instruction_set = instruction_set;
    char name[96];
    cg_processor_name(name, sizeof name);
    snprintf(engine->device, sizeof engine->device, "%s, %s, %d thread%s", name,
             cg_cpu_instruction_set(instruction_set), engine->threads,
             engine->threads == 1 ? "" : "s");
}

cg_engine *cg_cpu_engine_create(int threads, int instruction_set)
{
    static const cg_engine_methods methods = {.name = "cpu",
                                              .resize = resize,
                                              .warm_up = warm_up,
                                              .rewind = rewind_picture,
                                              .plot = plot,
                                              .read_rows = read_rows,
                                              .read_density = read_density,
                                              .destroy = destroy};
    cpu_engine *self = cg_alloc(1, sizeof *self);
    self->base.methods = &methods;
    self->kernel = CG_KERNEL_FOR(cg_kernel, cg_cpu_instruction_set(instruction_set));
    cg_cpu_engine_describe(&self->base, threads, instruction_set);
    self->state =
        cg_alloc_aligned(sizeof(aligned_state), _Alignof(aligned_state), &self->state_block);
    return &self->base;
}

cg_engine *cg_cpu_engine_for(const cg_system *system, int threads)
{
    cg_engine *engine = cg_cpu_engine_create(threads, 0);
    cg_engine_suit(engine, system->kind);
    return engine;
}

void cg_cpu_walk(cg_walker *walkers, const cg_walk *walk, uint64_t steps, int threads)
{
    cpu_engine *self = (cpu_engine *)cg_cpu_engine_create(threads, 0);
    self->layer_count = self->base.threads;
    self->base.walk = *walk;
    self->base.walk.warm_up = 0;
    warm_up(&self->base, walkers, NULL);
    for (uint64_t left = steps; left > 0; left -= CG_MIN(left, UINT32_MAX)) {
        run_kernel(self, &self->state->warm, 0, (uint32_t)CG_MIN(left, UINT32_MAX));
    }
    for (uint32_t index = 0; index < CG_WALKERS; index++) {
        walkers[index] = get_walker(&self->state->warm, index);
    }
    destroy(&self->base);
}
