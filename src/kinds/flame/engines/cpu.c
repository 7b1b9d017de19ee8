/* A flame's walkers in the processor's vector registers, on all its cores. */
#include "base/memory.h"
#include "base/order.h"
#include "engines/cpu/cpu_engine.h"
#include "engines/engine_impl.h"
#include "kinds/flame/engines/engines.h"
#include "kinds/flame/engines/kernel.h"
#include "kinds/flame/engines/space_rules.h"
#include "kinds/flame/engines/walker.h"
#include "platform/memory.h"
#include "platform/parallel.h"

enum {
    BLOCKS = CG_WALKERS / CG_BLOCK,
    LAYER_BUDGET = 1 << 30 /* bytes: a large picture gets fewer threads rather than more memory */
};

typedef struct {
    cg_engine base;
    void *memory; /* in which it lies aligned */
    cg_flame_kernel *kernel;
    cg_flame_job job;
    _Alignas(64) cg_block blocks[BLOCKS];
    cg_block warm[BLOCKS];         /* as they begin their first life, */
    uint64_t warm_walk, warm_seed; /* with this walk and seed */
    cg_stride stride;

    int layer_count;
    cg_color_layer layers[BLOCKS];
    cg_block_scratch *scratch; /* one a layer */
    size_t pixels;
    bool blank; /* nothing was plotted since the layers were made or cleared */
} cpu_engine;

void cg_color_layer_spill(const cg_color_layer *layer, size_t pixel)
{
    for (int channel = 0; channel < 4; channel++) {
        uint64_t total = channel ? cg_cell_channel(layer->cells[pixel], channel)
                                 : 1U << (64 - 3 * CG_CELL_COLOR_BITS);
        atomic_fetch_add_explicit(&layer->spills[pixel].totals[channel], total,
                                  memory_order_relaxed);
    }
    atomic_store_explicit(&layer->spilled_rows[pixel / (size_t)layer->width], true,
                          memory_order_relaxed);
    layer->cells[pixel] = 0;
}

static void free_layers(cpu_engine *self)
{
    cg_pages_unmap(self->layers->cells,
                   self->pixels * (size_t)self->layer_count * sizeof(uint64_t));
    cg_pages_unmap(self->layers->spills, self->pixels * sizeof(cg_color_spill));
    cg_pages_unmap(self->scratch, (size_t)self->layer_count * sizeof *self->scratch);
    free(self->layers->spilled_rows);
}

static bool resize(cg_engine *engine, int width, int height, cg_error *error)
{
    cpu_engine *self = (cpu_engine *)engine;
    free_layers(self);
    self->pixels = (size_t)width * (size_t)height;
    size_t affordable = LAYER_BUDGET / (self->pixels * sizeof(uint64_t)) + 1;
    self->layer_count = (int)CG_MIN(affordable, (size_t)CG_MIN(engine->threads, BLOCKS));
    size_t bytes = self->pixels * (size_t)self->layer_count * sizeof(uint64_t);
    self->layers[0] =
        (cg_color_layer){self->pixels <= INT32_MAX ? cg_pages_map(bytes) : NULL,
                         cg_pages_map(self->pixels * sizeof(cg_color_spill)),
                         cg_alloc((size_t)height, sizeof(atomic_bool)), width, height};
    self->scratch = cg_pages_map((size_t)self->layer_count * sizeof *self->scratch);
    if (!self->layers->cells || !self->layers->spills || !self->scratch) {
        return cg_fail_picture_memory(error, width, height);
    }
    cg_pages_prefer_huge(self->layers->cells, bytes);
    for (int i = 1; i < self->layer_count; i++) {
        self->layers[i] = self->layers[i - 1];
        self->layers[i].cells += self->pixels;
    }
    self->blank = true;
    return true;
}

/* cg_flame_walker_start for a block. */
static void start_block(cpu_engine *self, size_t index, uint64_t step, int worker)
{
    cg_block *block = &self->blocks[index];
    uint64_t seed = self->base.plan.seed;
    uint32_t key = cg_flame_fuse_key(seed, step, 0);
    for (uint32_t i = 0; i < CG_BLOCK; i++) {
        block->number[i] = (uint32_t)index * CG_BLOCK + i;
        uint32_t first = cg_flame_seed(block->number[i], key);
        vec2 place = cg_flame_random_place(first);
        block->x[i] = place.x;
        block->y[i] = place.y;
        block->color_index[i] = uniform_of(first, CG_DRAW_COLOR);
        block->state[i] = 0;
        block->z[i] = 0;
    }
    for (uint32_t number = 1; number <= self->job.view.walk->fuse_steps; number++) {
        self->kernel(&self->job, block, (cg_flame_keys){cg_flame_fuse_key(seed, step, number), 0},
                     &self->scratch[worker], NULL);
    }
}

/* A run may begin or end within a block. That is not worth vectors. */
static void step_some_walkers(cpu_engine *self, cg_block *block, cg_flame_keys keys,
                              const cg_color_layer *layer)
{
    const cg_flame_view *view = &self->job.view;
    for (int i = 0; i < CG_BLOCK; i++) {
        if (block->number[i] < self->stride.first_rank ||
            block->number[i] >= self->stride.end_rank) {
            continue;
        }
        cg_flame_walker walker = {
            {block->x[i], block->y[i], block->color_index[i], block->state[i], block->z[i]},
            block->number[i]};
        cg_flame_hit hit;
        bool hits = cg_flame_walker_plot(&walker, view, keys, &hit) && layer;
        if (hits && view->lens.is_solid) {
            cg_color_layer_keep(layer, layer->cells, hit.pixel, hit.key);
        } else if (hits) {
            cg_color_layer_add(layer, layer->cells, hit.pixel, cg_cell_of_color(hit.color));
        }
        block->z[i] = walker.point.z;
        block->x[i] = walker.point.x;
        block->y[i] = walker.point.y;
        block->color_index[i] = walker.point.color_index;
        block->state[i] = walker.point.state;
    }
}

static void plot_block(void *context, size_t index, int worker)
{
    cpu_engine *self = context;
    const cg_stride stride = self->stride;
    uint32_t first = (uint32_t)index * CG_BLOCK;
    if (first >= stride.end_rank || first + CG_BLOCK <= stride.first_rank) {
        return;
    }
    const cg_color_layer *layer = stride.is_unseen ? NULL : &self->layers[worker];
    for (uint64_t step = stride.first_step; step < stride.first_step + stride.steps; step++) {
        if (step > 0 && step % CG_FLAME_LIFE_STEPS == 0 && first >= stride.first_rank) {
            start_block(self, index, step, worker);
        }
        cg_flame_keys keys = cg_flame_keys_at(self->base.plan.seed, step);
        if (first < stride.first_rank || first + CG_BLOCK > stride.end_rank) {
            step_some_walkers(self, &self->blocks[index], keys, layer);
        } else {
            self->kernel(&self->job, &self->blocks[index], keys, &self->scratch[worker], layer);
        }
    }
}

static void plot(cg_engine *engine, cg_stride stride)
{
    cpu_engine *self = (cpu_engine *)engine;
    self->blank = false;
    self->stride = stride;
    cg_parallel_for(self->layer_count, BLOCKS, plot_block, self);
}

static void plan_changed(cg_engine *engine)
{
    cg_flame_job *job = &((cpu_engine *)engine)->job;
    cg_flame_view_assign(&job->view, engine->plan.detail);
    for (int i = 0; i < CG_FLAME_RAMP; i++) {
        job->ramp[i] = cg_cell_of_color(job->view.walk->ramp[i]);
    }
}

static void warm_block(void *context, size_t index, int worker)
{
    cpu_engine *self = context;
    start_block(self, index, 0, worker);
    self->warm[index] = self->blocks[index];
}

static void clear_row(void *context, size_t row, int worker)
{
    (void)worker;
    const cpu_engine *self = context;
    size_t width = (size_t)self->layers->width;
    for (int i = 0; i < self->layer_count; i++) {
        memset(self->layers[i].cells + row * width, 0, width * sizeof(uint64_t));
    }
    if (atomic_exchange(&self->layers->spilled_rows[row], false)) {
        memset(self->layers->spills + row * width, 0, width * sizeof(cg_color_spill));
    }
}

static void rewind_picture(cg_engine *engine)
{
    cpu_engine *self = (cpu_engine *)engine;
    if (!self->blank) {
        cg_parallel_for(engine->threads, (size_t)engine->plan.height, clear_row, self);
    }
    self->blank = true;
    if (self->warm_walk != self->job.view.walk->id || self->warm_seed != engine->plan.seed) {
        self->warm_walk = self->job.view.walk->id;
        self->warm_seed = engine->plan.seed;
        cg_parallel_for(self->layer_count, BLOCKS, warm_block, self);
    }
    memcpy(self->blocks, self->warm, sizeof self->blocks);
}

static inline void sum_pixel(const cpu_engine *self, size_t pixel, bool has_spills,
                             int64_t totals[4])
{
    for (int channel = 0; channel < 4; channel++) {
        totals[channel] =
            has_spills ? (int64_t)atomic_load_explicit(&self->layers->spills[pixel].totals[channel],
                                                       memory_order_relaxed)
                       : 0;
    }
    for (int i = 0; i < self->layer_count; i++) {
        for (int channel = 0; channel < 4; channel++) {
            totals[channel] += cg_cell_channel(self->layers[i].cells[pixel], channel);
        }
    }
}

static inline void find_nearest(const cpu_engine *self, size_t pixel, uint64_t sums[3])
{
    uint32_t key = 0;
    for (int i = 0; i < self->layer_count; i++) {
        key = CG_MAX(key, (uint32_t)self->layers[i].cells[pixel]);
    }
    cg_solid_sums(self->job.view.walk, key, sums);
}

static void read_rows(cg_engine *engine, int first, int count, uint64_t *hits, uint64_t *color_sums)
{
    const cpu_engine *self = (cpu_engine *)engine;
    size_t width = (size_t)engine->plan.width;
    for (size_t row = (size_t)first; row < (size_t)first + (size_t)count; row++) {
        bool has_spills = self->layers->spilled_rows[row];
        for (size_t pixel = row * width; pixel < (row + 1) * width; pixel++) {
            int64_t totals[4];
            sum_pixel(self, pixel, has_spills, totals);
            *hits++ = (uint64_t)totals[0];
            for (int channel = 1; channel < 4; channel++) {
                *color_sums++ = (uint64_t)totals[channel];
            }
            if (self->job.view.lens.is_solid) {
                find_nearest(self, pixel, color_sums - 3);
            }
        }
    }
}

typedef struct {
    const cpu_engine *engine;
    float *density;
} density_job;

static void read_density_row(void *context, size_t row, int worker)
{
    (void)worker;
    const density_job *job = context;
    size_t width = (size_t)job->engine->layers->width;
    bool has_spills = job->engine->layers->spilled_rows[row];
    for (size_t pixel = row * width; pixel < (row + 1) * width; pixel++) {
        int64_t totals[4];
        sum_pixel(job->engine, pixel, has_spills, totals);
        for (int channel = 0; channel < 4; channel++) {
            job->density[4 * pixel + channel] = (float)totals[channel];
        }
    }
    for (size_t x = 0; job->engine->job.view.lens.is_solid && x < width; x++) {
        uint64_t sums[3];
        find_nearest(job->engine, row * width + x, sums);
        for (int i = 0; i < 3; i++) {
            job->density[4 * (row * width + x) + 1 + i] = (float)(int32_t)sums[i];
        }
    }
}

static void read_density(cg_engine *engine, float *density)
{
    density_job job = {.engine = (cpu_engine *)engine};
    job.density = density;
    cg_parallel_for(engine->threads, (size_t)engine->plan.height, read_density_row, &job);
}

static void destroy(cg_engine *engine)
{
    cpu_engine *self = (cpu_engine *)engine;
    cg_flame_view_release(&self->job.view);
    free_layers(self);
    free(self->memory);
}

cg_engine *cg_flame_cpu_engine_create(int threads, int instruction_set)
{
    static const cg_engine_methods methods = {.name = "cpu",
                                              .sums_colors = true,
                                              .life_steps = CG_FLAME_LIFE_STEPS,
                                              .resize = resize,
                                              .plan_changed = plan_changed,
                                              .rewind = rewind_picture,
                                              .plot = plot,
                                              .read_rows = read_rows,
                                              .read_density = read_density,
                                              .destroy = destroy};
    void *memory = NULL;
    cpu_engine *self = cg_alloc_aligned(sizeof *self, _Alignof(cpu_engine), &memory);
    self->memory = memory;
    self->base.methods = &methods;
    self->kernel = CG_KERNEL_FOR(cg_flame_kernel, cg_cpu_instruction_set(instruction_set));
    cg_cpu_engine_describe(&self->base, threads, instruction_set);
    return &self->base;
}
