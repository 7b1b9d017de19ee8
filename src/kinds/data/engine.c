#include "kinds/data/engine.h"

#include "base/memory.h"
#include "engines/engine_impl.h"
#include "kinds/data/kmer_cells.h"
#include "kinds/data/trace.h"
#include "kinds/data/view.h"
#include "platform/memory.h"
#include "platform/parallel.h"

#include <string.h>

enum {
    MARGIN = CG_MAX_DOT_RADIUS + 1, /* a dot reaches into the picture from that far outside */
    CHUNKS_A_JOB = 16,
    PREFETCH_DISTANCE = 24,
    BAND_ROWS = 32
};

/* A pixel's word has its hits below, which cannot overflow, and their colour sum above, which can.
 */
typedef struct {
    cg_engine base;
    cg_dataset *data;
    cg_data_view view;
    size_t stride, rows; /* with the margins */
    uint64_t *words;
    uint8_t *carries;
    bool has_carries;
    uint64_t first, end; /* the points being plotted */
} data_engine;

static int dot_reach(const cg_data_view *view)
{
    return view->dot_radius > 0.5 ? (int)ceil(view->dot_radius - 0.5) : 0;
}

static size_t place_of(const data_engine *self, int x, int y)
{
    return (size_t)(y + MARGIN) * self->stride + (size_t)(x + MARGIN);
}

static void add_hit(data_engine *self, size_t place, uint64_t color_index)
{
    uint64_t addend = color_index << 32 | 1;
    if (__atomic_fetch_add(&self->words[place], addend, __ATOMIC_RELAXED) > UINT64_MAX - addend) {
        __atomic_fetch_add(&self->carries[place], 1, __ATOMIC_RELAXED);
        __atomic_store_n(&self->has_carries, true, __ATOMIC_RELAXED);
    }
}

/* Pixels are found in the whole picture, so that tiles agree to the last bit. */
static void plot_chunk(data_engine *self, const cg_data_chunk *chunk, int first, int end)
{
    const cg_data_view view = self->view;
    int reach = dot_reach(&view);
    int top = view.whole_height - 1 - view.top;
    const double bounds[4] = {view.left - reach, view.left + self->base.plan.width + reach,
                              top + 1 - self->base.plan.height - reach, top + 1 + reach};
    size_t places[CG_DATA_CHUNK];
    uint8_t color_sums[CG_DATA_CHUNK];
    int count = 0;
    for (int i = first; i < end; i++) {
        cg_vector place = cg_data_view_place(&view, chunk->x[i], chunk->y[i]);
        double x = place.x;
        double up = place.y;
        if ((x >= bounds[0]) & (x < bounds[1]) & (up >= bounds[2]) & (up < bounds[3])) {
            places[count] =
                place_of(self, (int)x - (x < (int)x) - view.left, top - (int)up + (up < (int)up));
            color_sums[count++] = (uint8_t)chunk->color_index[i];
        }
    }
    for (int i = 0; i < count; i++) {
        if (i + PREFETCH_DISTANCE < count) {
            __builtin_prefetch(&self->words[places[i + PREFETCH_DISTANCE]], 1);
        }
        add_hit(self, places[i], color_sums[i]);
    }
}

static void plot_job(void *context, size_t job, int worker)
{
    (void)worker;
    data_engine *self = context;
    cg_data_chunk chunk;
    uint64_t order = self->first / CG_DATA_CHUNK + job * CHUNKS_A_JOB;
    for (int i = 0; i < CHUNKS_A_JOB && order * CG_DATA_CHUNK < self->end; i++, order++) {
        uint64_t start = order * CG_DATA_CHUNK;
        cg_data_trace(self->data, order, &chunk);
        plot_chunk(self, &chunk, start < self->first ? (int)(self->first - start) : 0,
                   self->end - start < CG_DATA_CHUNK ? (int)(self->end - start) : CG_DATA_CHUNK);
    }
}

static void plot(cg_engine *engine, cg_stride stride)
{
    data_engine *self = (data_engine *)engine;
    self->first = engine->points;
    self->end = self->first + (uint64_t)stride.steps * (stride.end_rank - stride.first_rank);
    self->end = self->end < self->data->points ? self->end : self->data->points;
    if (!self->data->table && self->first < self->end) {
        uint64_t chunks = (self->end - 1) / CG_DATA_CHUNK - self->first / CG_DATA_CHUNK + 1;
        cg_parallel_for(self->base.threads, (chunks - 1) / CHUNKS_A_JOB + 1, plot_job, self);
    }
}

static uint64_t hits_at(const data_engine *self, size_t place)
{
    return self->words[place] & UINT32_MAX;
}

static uint64_t color_sums_at(const data_engine *self, size_t place)
{
    return self->words[place] >> 32 |
           (self->has_carries ? (uint64_t)self->carries[place] << 32 : 0);
}

static void read_rows(cg_engine *engine, int first, int count, uint64_t *hits, uint64_t *color_sums)
{
    const data_engine *self = (data_engine *)engine;
    int width = engine->plan.width;
    for (int row = first; row < first + count; row++, hits += width, color_sums += width) {
        if (self->data->table) {
            cg_cells_hits(&self->view, row, width, hits, color_sums);
            continue;
        }
        for (int x = 0; x < width; x++) {
            hits[x] = hits_at(self, place_of(self, x, row));
            color_sums[x] = color_sums_at(self, place_of(self, x, row));
        }
    }
}

typedef struct {
    const data_engine *self;
    int reach;
    float *dot; /* 2 reach + 1 pixels a side */
    float *density;
} painting;

/* A disc with a smooth edge, which holds CG_DATA_INK in all. */
static float *make_dot(double radius, int reach)
{
    int side = 2 * reach + 1;
    float *dot = cg_alloc((size_t)side * side, sizeof *dot);
    double total = 0;
    for (int i = 0; i < side * side; i++) {
        int row = i / side;
        dot[i] = (float)fmin(fmax(radius + 0.5 - hypot(i % side - reach, row - reach), 0), 1);
        total += dot[i];
    }
    for (int i = 0; i < side * side; i++) {
        dot[i] *= (float)(CG_DATA_INK / total);
    }
    return dot;
}

/* Paints the part of a pixel's dot that lies in the rows [top, bottom). */
static void paint_dot(const painting *job, int x, int y, int top, int bottom)
{
    int width = job->self->base.plan.width;
    int reach = job->reach;
    float hits = (float)hits_at(job->self, place_of(job->self, x, y));
    float color_sums = (float)color_sums_at(job->self, place_of(job->self, x, y));
    int left = x - reach > 0 ? x - reach : 0;
    int right = x + reach < width ? x + reach + 1 : width;
    for (int row = y - reach > top ? y - reach : top; row <= y + reach && row < bottom; row++) {
        const float *ink = &job->dot[(row - y + reach) * (2 * reach + 1) + left - x + reach];
        float *out = job->density + 2 * ((size_t)row * width + left);
        for (int column = left; column < right; column++, ink++) {
            *out++ += hits * *ink;
            *out++ += color_sums * *ink;
        }
    }
}

static void paint_band(void *context, size_t band, int worker)
{
    (void)worker;
    const painting *job = context;
    const data_engine *self = job->self;
    const cg_plan *plan = &self->base.plan;
    size_t row_floats = 2 * (size_t)plan->width;
    int top = (int)band * BAND_ROWS;
    int bottom = top + BAND_ROWS < plan->height ? top + BAND_ROWS : plan->height;
    if (self->data->table) {
        /* It is whole from the start, so it is scaled to the points that the tone is told of. */
        double share = fmin((double)self->base.points / fmax((double)self->data->points, 1), 1);
        for (int y = top; y < bottom; y++) {
            cg_cells_density(&self->view, y, plan->width, share * CG_DATA_INK,
                             job->density + y * row_floats);
        }
        return;
    }
    memset(job->density + top * row_floats, 0, (bottom - top) * row_floats * sizeof(float));
    for (int y = top - job->reach; y < bottom + job->reach; y++) {
        for (int x = -job->reach; x < plan->width + job->reach; x++) {
            if (self->words[place_of(self, x, y)]) {
                paint_dot(job, x, y, top, bottom);
            }
        }
    }
}

static void read_density(cg_engine *engine, float *density)
{
    const data_engine *self = (data_engine *)engine;
    painting job = {.self = self, .reach = dot_reach(&self->view)};
    job.dot = make_dot(self->view.dot_radius, job.reach);
    job.density = density;
    cg_parallel_for(self->base.threads, (size_t)(engine->plan.height - 1) / BAND_ROWS + 1,
                    paint_band, &job);
    free(job.dot);
}

static bool resize(cg_engine *engine, int width, int height, cg_error *error)
{
    data_engine *self = (data_engine *)engine;
    free(self->words);
    free(self->carries);
    self->stride = (size_t)width + MARGIN + MARGIN;
    self->rows = (size_t)height + MARGIN + MARGIN;
    self->words = cg_alloc_picture(self->stride * self->rows, sizeof *self->words);
    self->carries = calloc(self->stride * self->rows, 1);
    return (self->words && self->carries) || cg_fail_picture_memory(error, width, height);
}

static void plan_changed(cg_engine *engine)
{
    data_engine *self = (data_engine *)engine;
    cg_dataset *last = self->data;
    self->view = *(const cg_data_view *)engine->plan.detail;
    self->data = cg_dataset_retain(self->view.set);
    cg_dataset_release(last);
}

static void rewind_picture(cg_engine *engine)
{
    data_engine *self = (data_engine *)engine;
    if (!self->data->table) {
        memset(self->words, 0, self->stride * self->rows * sizeof *self->words);
    }
    if (self->has_carries) {
        memset(self->carries, 0, self->stride * self->rows);
        self->has_carries = false;
    }
}

static void destroy(cg_engine *engine)
{
    data_engine *self = (data_engine *)engine;
    cg_dataset_release(self->data);
    free(self->words);
    free(self->carries);
    free(self);
}

cg_engine *cg_data_engine_create(int threads)
{
    static const cg_engine_methods methods = {.name = "data",

                                              .resize = resize,
                                              .rewind = rewind_picture,
                                              .plan_changed = plan_changed,
                                              .plot = plot,
                                              .read_rows = read_rows,
                                              .read_density = read_density,
                                              .destroy = destroy};
    data_engine *self = cg_alloc(1, sizeof *self);
    self->base.methods = &methods;
    self->base.threads = threads ? threads : cg_parallel_processors();
    snprintf(self->base.device, sizeof self->base.device, "the processor, %d thread%s",
             self->base.threads, self->base.threads == 1 ? "" : "s");
    return &self->base;
}
