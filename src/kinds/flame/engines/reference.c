/* A flame's game in plain scalar C, written to be read. A walker's step is in walker.c. */
#include "base/memory.h"
#include "engines/engine_impl.h"
#include "kinds/flame/engines/engines.h"
#include "kinds/flame/engines/space_rules.h"
#include "kinds/flame/engines/walker.h"

#include <stdio.h>

typedef struct {
    cg_engine base;
    cg_flame_view view;
    cg_flame_walker walkers[CG_WALKERS];
    cg_histogram histogram;
} reference_engine;

static void record(reference_engine *self, cg_flame_hit hit)
{
    uint64_t *sums = &self->histogram.color_sums[3 * hit.pixel];
    self->histogram.hits[hit.pixel] += 1;
    if (!self->view.lens.is_solid) {
        sums[0] += hit.color.r;
        sums[1] += hit.color.g;
        sums[2] += hit.color.b;
    } else if (hit.key > (sums[0] << CG_RAMP_BITS | sums[2])) {
        cg_solid_sums(self->view.walk, hit.key, sums);
    }
}

static void plot(cg_engine *engine, cg_stride stride)
{
    reference_engine *self = (reference_engine *)engine;
    const cg_plan *plan = &engine->plan;
    for (uint64_t step = stride.first_step; step < stride.first_step + stride.steps; step++) {
        cg_flame_keys keys = cg_flame_keys_at(plan->seed, step);
        for (uint32_t number = stride.first_rank; number < stride.end_rank; number++) {
            cg_flame_walker *walker = &self->walkers[number];
            if (step % CG_FLAME_LIFE_STEPS == 0) {
                walker->number = number;
                cg_flame_walker_start(walker, self->view.walk, plan->seed, step);
            }
            cg_flame_hit hit;
            if (cg_flame_walker_plot(walker, &self->view, keys, &hit) && !stride.is_unseen) {
                record(self, hit);
            }
        }
    }
}

static bool take_plan(cg_engine *engine, const cg_plan *plan, cg_error *error)
{
    reference_engine *self = (reference_engine *)engine;
    cg_histogram_free(&self->histogram);
    return cg_histogram_init(&self->histogram, engine, plan->width, plan->height, error);
}

static void plan_changed(cg_engine *engine)
{
    cg_flame_view_assign(&((reference_engine *)engine)->view, engine->plan.detail);
}

static void read_rows(cg_engine *engine, int first, int count, uint64_t *hits, uint64_t *color_sums)
{
    cg_histogram_copy_rows(&((reference_engine *)engine)->histogram, first, count, hits,
                           color_sums);
}

static void destroy(cg_engine *engine)
{
    cg_flame_view_release(&((reference_engine *)engine)->view);
    cg_histogram_free(&((reference_engine *)engine)->histogram);
    free(engine);
}

cg_engine *cg_flame_reference_engine_create(void)
{
    static const cg_engine_methods methods = {.name = "reference",
                                              .sums_colors = true,
                                              .life_steps = CG_FLAME_LIFE_STEPS,
                                              .take_plan = take_plan,
                                              .plan_changed = plan_changed,
                                              .plot = plot,
                                              .read_rows = read_rows,
                                              .destroy = destroy};
    reference_engine *self = cg_alloc(1, sizeof *self);
    self->base.methods = &methods;
    snprintf(self->base.device, sizeof self->base.device, "scalar C, 1 thread");
    return &self->base;
}
