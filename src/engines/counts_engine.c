#include "engines/counts_engine.h"

#include "base/memory.h"
#include "engines/engine_impl.h"

typedef struct {
    cg_engine base;
    const cg_histogram *histogram;
} counts_engine;

static void read_rows(cg_engine *engine, int first, int count, uint64_t *hits, uint64_t *color_sums)
{
    cg_histogram_copy_rows(((counts_engine *)engine)->histogram, first, count, hits, color_sums);
}

static void destroy(cg_engine *engine)
{
    free(engine);
}

cg_engine *cg_counts_engine_create(const cg_histogram *histogram, int threads)
{
    static const cg_engine_methods methods[] = {
        {.name = "counts", .read_rows = read_rows, .destroy = destroy},
        {.name = "counts", .sums_colors = true, .read_rows = read_rows, .destroy = destroy}};
    counts_engine *self = cg_alloc(1, sizeof *self);
    self->base.methods = &methods[histogram->sums > 1];
    self->base.threads = threads;
    self->base.plan.width = histogram->width;
    self->base.plan.height = histogram->height;
    self->histogram = histogram;
    return &self->base;
}
