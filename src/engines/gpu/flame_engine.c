#include "engines/gpu/flame_engine.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/order.h"
#include "engines/gpu/flame_pieces.h"
#include "engines/gpu/flame_program.h"
#include "engines/gpu/gpu_base.h"
#include "kinds/flame/engines/space_rules.h"
#include "plan/choice.h"

enum {
    DISPATCH_STEPS = 32, /* a million points: far below a watchdog, even with many variations */
    DISPATCH_MAPS = 256, /* that a walker may go through in one, pieces included */
    FIELD_BITS = 16,
    WARMING_STEPS = 4 /* at a time: a software driver takes seconds for them all */
};

/* Nine texels, as read_settings in flame.comp takes them. */
typedef struct {
    cg_transform camera;
    cg_pixel_box box;
    uint32_t map_bits, map_row_mask, piece_bits, final_map;
    cg_lens lens;
} shader_settings;

typedef struct {
    cg_gpu_base gpu;
    GLuint program;
    char *appendix; /* of the program */
    /* The one before, since a zoom goes back and forth between the plain game and pieces. */
    GLuint spare_program;
    char *spare_appendix;
    bool has_pieces, is_solid;
    cg_flame_walk colors;    /* only its ramp, for reading a solid */
    uint32_t dispatch_steps; /* that plot */
    uint64_t walk_id, warm_seed;
    uint32_t fuse_steps;
    uint32_t warmed_steps;
    bool is_warm; /* until then the picture's start is put off */
    bool is_compiling;
    cg_error failure; /* of the compile, if there is no program */
} flame_engine;

/* Takes the appendix. A flame of the same structure needs no compile. */
static bool use_program(flame_engine *self, char **appendix, cg_error *error)
{
    if (self->program && strcmp(self->appendix, *appendix) == 0) {
        return true;
    }
    bool is_spare = self->spare_program && strcmp(self->spare_appendix, *appendix) == 0;
    GLuint program =
        is_spare ? self->spare_program
                 : cg_program_begin_compute("flame.comp", *appendix, cg_gpu_rehearse, error);
    cg_program_delete(is_spare ? 0 : self->spare_program);
    free(self->spare_appendix);
    self->spare_program = self->program;
    self->spare_appendix = self->appendix;
    self->program = program;
    self->appendix = *appendix;
    *appendix = NULL;
    self->is_compiling = self->program != 0;
    return self->program || cg_gpu_fail(&self->gpu.base, error);
}

static bool take_walk(flame_engine *self, const cg_flame_view *view, cg_error *error)
{
    const cg_flame_walk *walk = view->walk;
    cg_flame_program program = {0};
    bool ok = cg_flame_program_write(&program, view, error) &&
              use_program(self, &program.appendix, error);
    if (ok) {
        cg_gpu_fill(&self->gpu, CG_BUFFER_MAP_SLOTS, walk->choice.slots,
                    cg_choice_size(&walk->choice) * sizeof(uint32_t));
        cg_gpu_fill(&self->gpu, CG_BUFFER_MAPS, program.records,
                    program.record_floats * sizeof(float));
    }
    cg_flame_program_free(&program);
    self->walk_id = ok ? walk->id : 0;
    self->has_pieces = view->pieces != NULL;
    self->is_solid = view->lens.is_solid;
    memcpy(self->colors.ramp, walk->ramp, sizeof walk->ramp);
    self->fuse_steps = walk->fuse_steps;
    self->is_warm = false;
    self->warmed_steps = 0;
    return ok;
}

static bool take_plan(cg_engine *engine, const cg_plan *plan, cg_error *error)
{
    flame_engine *self = (flame_engine *)engine;
    const cg_flame_view *view = plan->detail;
    return (self->program && view->walk->id == self->walk_id &&
            self->has_pieces == (view->pieces != NULL) && self->is_solid == view->lens.is_solid) ||
           take_walk(self, view, error);
}

static void fill_ramp(flame_engine *self, const cg_flame_view *view)
{
    size_t slots = view->pieces ? cg_choice_size(&view->pieces->choice) : 0;
    uint32_t *words = cg_alloc(CG_FLAME_RAMP + slots, sizeof *words);
    for (int i = 0; i < CG_FLAME_RAMP; i++) {
        cg_color color = view->walk->ramp[i];
        words[i] = (uint32_t)color.g << FIELD_BITS | (uint32_t)color.r << 8 | color.b;
    }
    for (size_t i = 0; i < slots; i++) {
        words[CG_FLAME_RAMP + i] = view->pieces->choice.slots[i];
    }
    cg_gpu_fill(&self->gpu, CG_BUFFER_RAMP, words, (CG_FLAME_RAMP + slots) * sizeof *words);
    free(words);
}

static void fill_pieces(flame_engine *self, const cg_flame_pieces *pieces)
{
    size_t count = 0;
    cg_texel *table = cg_flame_pieces_flatten(pieces, &count);
    cg_gpu_fill(&self->gpu, CG_BUFFER_PIECES, table, count * sizeof *table);
    free(table);
    for (size_t i = 0; i < pieces->count; i++) {
        uint32_t affordable = DISPATCH_MAPS / (pieces->at[i].step_count + 1);
        self->dispatch_steps = CG_MAX(CG_MIN(self->dispatch_steps, affordable), 1);
    }
}

static void plan_changed(cg_engine *engine)
{
    flame_engine *self = (flame_engine *)engine;
    const cg_flame_view *view = engine->plan.detail;
    if (self->has_pieces && !view->pieces) {
        return; /* a later draw that found nothing, and gets a single point */
    }
    const cg_flame_walk *walk = view->walk;
    shader_settings settings = {view->camera,
                                view->box,
                                walk->choice.bits,
                                walk->choice.rows - 1,
                                view->pieces ? view->pieces->choice.bits : 0,
                                (uint32_t)walk->map_count,
                                view->lens};
    cg_gpu_fill(&self->gpu, CG_BUFFER_SETTINGS, &settings, sizeof settings);
    fill_ramp(self, view);
    self->dispatch_steps = DISPATCH_STEPS;
    if (view->pieces) {
        fill_pieces(self, view->pieces);
    }
}

typedef enum {
    TASK_PLOT,
    TASK_FUSE,
    TASK_PLACE_AND_FUSE
} task;

/* The keys go in one array, and the shader takes as many steps. */
static void dispatch(task what, const uint32_t *keys, uint32_t steps, uint32_t place_key)
{
    glUniform3ui(0, steps, what, place_key);
    glUniform1uiv(3, (GLsizei)steps, keys);
    cg_gpu_dispatch();
}

/* cg_flame_walker_start for the walkers that take part, from fuse step `first` to `end`. */
static void fuse(const flame_engine *self, uint64_t step, uint32_t first, uint32_t end)
{
    uint64_t seed = self->gpu.base.plan.seed;
    for (uint32_t done = first; done == 0 || done < end; done += DISPATCH_STEPS) {
        uint32_t keys[DISPATCH_STEPS];
        uint32_t steps = CG_MIN(end - done, (uint32_t)DISPATCH_STEPS);
        for (uint32_t i = 0; i < steps; i++) {
            keys[i] = cg_flame_fuse_key(seed, step, done + i + 1);
        }
        dispatch(done ? TASK_FUSE : TASK_PLACE_AND_FUSE, keys, steps,
                 cg_flame_fuse_key(seed, step, 0));
    }
}

static void warm_walkers(const cg_gpu_base *gpu, const void *end)
{
    const flame_engine *self = (const flame_engine *)gpu;
    glUniform2ui(1, 0, CG_WALKERS);
    fuse(self, 0, self->warmed_steps, *(const uint32_t *)end);
}

static void rewind_picture(cg_engine *engine)
{
    flame_engine *self = (flame_engine *)engine;
    if (self->warm_seed != engine->plan.seed) {
        self->warm_seed = engine->plan.seed;
        self->is_warm = false;
        self->warmed_steps = 0;
    }
    cg_gpu_rewind(engine);
}

static bool is_compiling(const cg_engine *engine)
{
    const flame_engine *self = (const flame_engine *)engine;
    return self->program && (self->is_compiling || !self->is_warm);
}

static bool check(cg_engine *engine, cg_error *error)
{
    const flame_engine *self = (flame_engine *)engine;
    return cg_gpu_check(engine, error) && (self->program || !*self->failure.message ||
                                           cg_fail(error, "%s", self->failure.message));
}

static void prepare(cg_engine *engine, double seconds)
{
    flame_engine *self = (flame_engine *)engine;
    double deadline = cg_clock_seconds() + seconds;
    if (isfinite(seconds) && cg_program_is_compiling(self->program)) {
        return;
    }
    if (self->is_compiling) {
        self->is_compiling = false;
        self->program = cg_program_await(self->program, "flame.comp", &self->failure);
    }
    while (self->program && !self->is_warm && cg_clock_seconds() < deadline) {
        uint32_t end = CG_MIN(self->warmed_steps + WARMING_STEPS, self->fuse_steps);
        cg_gpu_call(&self->gpu, self->program, CG_BUFFER_WARM_WALKERS, warm_walkers, &end);
        self->warmed_steps = end;
        self->is_warm = end == self->fuse_steps;
        if (self->is_warm) {
            cg_gpu_rewind(engine);
        }
    }
}

static void finish(cg_engine *engine)
{
    prepare(engine, INFINITY);
    cg_gpu_finish(engine);
}

static void plot_stride(const cg_gpu_base *gpu, const void *argument)
{
    const flame_engine *self = (const flame_engine *)gpu;
    const cg_engine *engine = &gpu->base;
    const cg_stride stride = *(const cg_stride *)argument;
    glUniform2ui(1, stride.first_rank, stride.end_rank);
    if (stride.first_step > 0 && stride.first_step % CG_FLAME_LIFE_STEPS == 0) {
        fuse(self, stride.first_step, 0, self->fuse_steps);
    }
    for (uint32_t done = 0; done < stride.steps; done += self->dispatch_steps) {
        uint32_t keys[DISPATCH_STEPS];
        uint32_t steps = CG_MIN(stride.steps - done, self->dispatch_steps);
        for (uint32_t i = 0; i < steps; i++) {
            keys[i] = cg_flame_step_key(engine->plan.seed, stride.first_step + done + i);
        }
        if (self->has_pieces) {
            glUniform1ui(
                2, cg_flame_keys_at(engine->plan.seed, stride.first_step + done).first_quantile);
        }
        dispatch(TASK_PLOT, keys, steps, 0);
    }
}

static void plot(cg_engine *engine, cg_stride stride)
{
    flame_engine *self = (flame_engine *)engine;
    prepare(engine, INFINITY);
    if (self->program) {
        cg_gpu_call(&self->gpu, self->program, CG_BUFFER_WALKERS, plot_stride, &stride);
    }
}

/* See `spills` in shaders/flame.comp. */
static void total_pixel(const uint32_t *cell, const uint32_t *spills, size_t index, uint64_t *hits,
                        uint64_t *color_sums)
{
    uint64_t totals[4];
    for (size_t word = 0; word < 2; word++) {
        uint64_t wraps = spills[2 * word];
        uint64_t carries = spills[2 * word + 1];
        totals[2 * word] = (wraps << FIELD_BITS) + (cell[word] >> FIELD_BITS) - carries;
        totals[2 * word + 1] = (carries << FIELD_BITS) + (cell[word] & UINT16_MAX);
    }
    hits[index] = totals[0];
    memcpy(color_sums + 3 * index, totals + 1, 3 * sizeof *totals);
}

static void read_rows(cg_engine *engine, int first, int count, uint64_t *hits, uint64_t *color_sums)
{
    cg_gpu_read_rows((cg_gpu_base *)engine, first, count, total_pixel, hits, color_sums);
    const flame_engine *self = (flame_engine *)engine;
    size_t pixels = self->is_solid ? (size_t)count * (size_t)engine->plan.width : 0;
    for (uint64_t *sums = color_sums; sums < color_sums + 3 * pixels; sums += 3) {
        cg_solid_sums(&self->colors, (uint32_t)(sums[1] << FIELD_BITS | sums[2]), sums);
    }
}

static void fold(cg_engine *engine, unsigned texture)
{
    const flame_engine *self = (flame_engine *)engine;
    glProgramUniform1i(self->gpu.fold_program, 1, self->is_solid);
    glActiveTexture(GL_TEXTURE0 + CG_BUFFER_RAMP);
    glBindTexture(GL_TEXTURE_BUFFER, self->gpu.textures[CG_BUFFER_RAMP]);
    cg_gpu_fold(engine, texture);
}

static void destroy(cg_engine *engine)
{
    flame_engine *self = (flame_engine *)engine;
    cg_program_delete(self->program);
    free(self->appendix);
    cg_program_delete(self->spare_program);
    free(self->spare_appendix);
    cg_gpu_base_free(&self->gpu);
}

cg_engine *cg_flame_gpu_engine_create(void)
{
    _Static_assert(CG_FLAME_LIFE_STEPS % (CG_EPOCH_ROUNDS * CG_ROUND_STEPS) == 0,
                   "only a stride's first step may begin a life");
    static const cg_engine_methods methods = {.name = "gpu",
                                              .is_statistical = true,
                                              .sums_colors = true,
                                              .resize = cg_gpu_resize,
                                              .take_plan = take_plan,
                                              .plan_changed = plan_changed,
                                              .rewind = rewind_picture,
                                              .plot = plot,
                                              .flush = cg_gpu_flush,
                                              .finish = finish,
                                              .is_compiling = is_compiling,
                                              .prepare = prepare,
                                              .check = check,
                                              .read_rows = read_rows,
                                              .fold = fold,
                                              .destroy = destroy};
    static const cg_gpu_layout layout = {2, 4, 8, "#define SUMMED_COLORS\n"};
    flame_engine *self = cg_alloc(1, sizeof *self);
    cg_error unused;
    if (!cg_gpu_base_init(&self->gpu, &methods, layout, &unused)) {
        destroy(&self->gpu.base);
        return NULL;
    }
    return &self->gpu.base;
}
