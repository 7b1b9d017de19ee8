#include "engines/engine_impl.h"

#include "base/memory.h"
#include "base/order.h"
#include "engines/seek.h"
#include "plan/choice.h"

#include <string.h>

#define SOUND(engine) ((engine)->substitute ? (engine)->substitute : (engine))
#define ACTING(engine) (SOUND(engine)->delegate ? SOUND(engine)->delegate : SOUND(engine))

bool cg_fail_picture_memory(cg_error *error, int width, int height)
{
    return cg_fail(error, "not enough memory for a %dx%d picture", width, height);
}

bool cg_histogram_init(cg_histogram *histogram, const cg_engine *engine, int width, int height,
                       cg_error *error)
{
    return cg_histogram_allocate(histogram, width, height, cg_engine_channels(engine) - 1, error);
}

bool cg_histogram_allocate(cg_histogram *histogram, int width, int height, int sums,
                           cg_error *error)
{
    size_t pixels = (size_t)width * (size_t)height;
    *histogram = (cg_histogram){width, height, calloc(pixels, sizeof(uint64_t)),
                                calloc(pixels, sums * sizeof(uint64_t)), sums};
    if (!histogram->hits || !histogram->color_sums) {
        cg_histogram_free(histogram);
        return cg_fail_picture_memory(error, width, height);
    }
    return true;
}

void cg_histogram_copy_rows(const cg_histogram *histogram, int first, int count, uint64_t *hits,
                            uint64_t *color_sums)
{
    size_t start = (size_t)first * (size_t)histogram->width;
    size_t bytes = (size_t)count * (size_t)histogram->width * sizeof(uint64_t);
    memcpy(hits, histogram->hits + start, bytes);
    memcpy(color_sums, histogram->color_sums + start * histogram->sums, bytes * histogram->sums);
}

void cg_histogram_free(cg_histogram *histogram)
{
    free(histogram->hits);
    free(histogram->color_sums);
    *histogram = (cg_histogram){0};
}

uint64_t cg_histogram_total(const cg_histogram *histogram)
{
    uint64_t total = 0;
    for (size_t i = 0; i < (size_t)histogram->width * (size_t)histogram->height; i++) {
        total += histogram->hits[i];
    }
    return total;
}

static void forget_walk(cg_engine *engine)
{
    cg_choice_free(&engine->walk.choice);
    free(engine->walk.maps);
    engine->walk = (cg_walk){0};
}

static void forget_plan(cg_engine *engine)
{
    cg_choice_free(&engine->plan.choice);
    free(engine->plan.pieces);
    engine->plan = (cg_plan){0};
}

void cg_engine_destroy(cg_engine *engine)
{
    if (engine) {
        forget_walk(engine);
        forget_plan(engine);
        cg_engine_destroy(engine->substitute);
        cg_engine_destroy(engine->delegate);
        if (engine->guard) {
            engine->guard->destroy(engine->guard);
        }
        engine->methods->destroy(engine);
    }
}

const char *cg_engine_name(const cg_engine *engine)
{
    return ACTING(engine)->methods->name;
}

const char *cg_engine_device(const cg_engine *engine)
{
    return ACTING(engine)->device;
}

int cg_engine_threads(const cg_engine *engine)
{
    return ACTING(engine)->threads;
}

int cg_engine_channels(const cg_engine *engine)
{
    return ACTING(engine)->methods->sums_colors ? 4 : 2;
}

bool cg_engine_is_statistical(const cg_engine *engine)
{
    return ACTING(engine)->methods->is_statistical;
}

uint64_t cg_engine_points(const cg_engine *engine)
{
    return ACTING(engine)->points;
}

static bool take_walk(cg_engine *engine, const cg_walk *walk, uint64_t seed, cg_error *error)
{
    forget_walk(engine);
    engine->walk = *walk;
    engine->walk.first = (cg_choice){0};
    engine->walk.choice = cg_choice_clone(&walk->choice);
    engine->walk.maps = cg_copy(walk->maps, (size_t)1 << walk->choice.bits, sizeof *walk->maps);
    cg_walker *seeded = cg_alloc(CG_WALKERS, sizeof *seeded);
    cg_walkers_seed(seeded, walk, seed);
    bool ok = engine->methods->warm_up(engine, seeded, error);
    free(seeded);
    return ok;
}

static bool start(cg_engine *engine, const cg_walk *walk, const cg_plan *plan, cg_error *error)
{
    if (!walk != !engine->methods->warm_up) {
        return cg_fail(error, "the %s engine cannot play this kind of scene",
                       engine->methods->name);
    }
    bool same_size = plan->width == engine->plan.width && plan->height == engine->plan.height;
    bool same_walkers = !walk || (walk->id == engine->walk.id && plan->seed == engine->plan.seed);
    engine->points = 0;
    if ((!same_size && engine->methods->resize &&
         !engine->methods->resize(engine, plan->width, plan->height, error)) ||
        (engine->methods->take_plan && !engine->methods->take_plan(engine, plan, error)) ||
        (!same_walkers && !take_walk(engine, walk, plan->seed, error))) {
        forget_walk(engine);
        forget_plan(engine);
        return false;
    }
    cg_engine_redraw(engine, plan);
    if (engine->methods->rewind) {
        engine->methods->rewind(engine);
    }
    return true;
}

void cg_engine_suit(cg_engine *engine, const cg_kind *kind)
{
    engine = SOUND(engine);
    kind = kind && kind->player ? kind->player : kind;
    /* A kind's own engine, which has no walk, plays that kind itself. */
    kind = kind && kind->create_engine && engine->methods->warm_up ? kind : NULL;
    if (kind == engine->delegate_kind) {
        return;
    }
    cg_engine_destroy(engine->delegate);
    engine->delegate_kind = kind;
    engine->delegate = kind && engine->methods->create_for_kind
                           ? engine->methods->create_for_kind(engine, kind)
                           : NULL;
    if (kind && !engine->delegate) {
        bool is_reference = strcmp(engine->methods->name, "reference") == 0;
        engine->delegate = kind->create_engine(
            &(cg_engine_build){is_reference, engine->threads, engine->instruction_set});
    }
    if (kind && !engine->delegate->threads) {
        engine->delegate->threads = engine->threads;
    }
}

static bool suit_and_start(cg_engine *engine, const cg_walk *walk, const cg_plan *plan,
                           cg_error *error)
{
    cg_engine_suit(engine, plan->kind);
    return start(ACTING(engine), walk, plan, error);
}

bool cg_engine_start(cg_engine *engine, const cg_walk *walk, const cg_plan *plan, cg_error *error)
{
    cg_engine_suit(engine, plan->kind);
    bool sound =
        !engine->guard || !cg_engine_can_fold(engine) || engine->guard->vet(engine, walk, error);
    return (sound && suit_and_start(engine, walk, plan, error)) ||
           (cg_engine_fall_back(engine, error) && suit_and_start(engine, walk, plan, error));
}

bool cg_engine_check(cg_engine *engine, cg_error *error)
{
    if (engine->guard && !engine->substitute && !engine->guard->check(engine, error)) {
        return false;
    }
    engine = ACTING(engine);
    return !engine->methods->check || engine->methods->check(engine, error);
}

bool cg_engine_is_lost(cg_engine *engine)
{
    cg_error unused;
    return !cg_engine_check(engine, &unused);
}

bool cg_engine_fall_back(cg_engine *engine, const cg_error *cause)
{
    if (engine->substitute || !engine->guard || !engine->guard->substitute) {
        return false;
    }
    cg_error unused;
    const cg_kind *kind = engine->delegate_kind;
    cg_engine_suit(engine, NULL); /* both give their memory back */
    engine->methods->resize(engine, 1, 1, &unused);
    engine->substitute = engine->guard->substitute(engine, cause);
    cg_engine_suit(engine, kind);
    return true;
}

void cg_engine_redraw(cg_engine *engine, const cg_plan *plan)
{
    engine = ACTING(engine);
    forget_plan(engine);
    engine->plan = *plan;
    engine->plan.samples = NULL;
    engine->plan.pieces = NULL;
    if (plan->choice.slots) {
        engine->plan.choice = cg_choice_clone(&plan->choice);
        engine->plan.pieces =
            cg_copy(plan->pieces, cg_choice_size(&plan->choice), sizeof *plan->pieces);
    }
    engine->strata = cg_strata_for(plan);
    if (engine->methods->plan_changed) {
        engine->methods->plan_changed(engine);
    }
    engine->plan.detail = NULL;
}

/* The longest stride that starts at point `first` and plots at most `points`. */
static cg_stride next_stride(uint64_t first, uint64_t points)
{
    const uint64_t epoch_steps = (uint64_t)CG_EPOCH_ROUNDS * CG_ROUND_STEPS;
    cg_stride stride = {first / CG_WALKERS, 1, (uint32_t)(first % CG_WALKERS), CG_WALKERS, false};
    if (points < CG_WALKERS - stride.first_rank) {
        stride.end_rank = stride.first_rank + (uint32_t)points;
    } else if (stride.first_rank == 0) {
        uint64_t left_in_epoch = epoch_steps - stride.first_step % epoch_steps;
        uint64_t steps = points / CG_WALKERS;
        stride.steps = (uint32_t)CG_MIN(steps, left_in_epoch);
    }
    return stride;
}

bool cg_engine_is_compiling(const cg_engine *engine)
{
    engine = ACTING(engine);
    return engine->methods->is_compiling && engine->methods->is_compiling(engine);
}

void cg_engine_prepare(cg_engine *engine, double seconds)
{
    engine = ACTING(engine);
    if (engine->methods->prepare && engine->plan.width > 0) {
        engine->methods->prepare(engine, seconds);
    }
}

static void run(cg_engine *engine, uint64_t points, bool is_unseen)
{
    while (points > 0 && engine->plan.width > 0) {
        cg_stride stride = next_stride(engine->points, points);
        stride.is_unseen = is_unseen;
        uint64_t plotted = (uint64_t)stride.steps * (stride.end_rank - stride.first_rank);
        engine->methods->plot(engine, stride);
        engine->points += plotted;
        points -= plotted;
    }
}

void cg_engine_run(cg_engine *engine, uint64_t points)
{
    run(ACTING(engine), points, false);
}

/* A walker's steps are all alike, so those of the warm-up may as well come last. */
static bool seek_along_walk(cg_engine *engine, const cg_walk *walk, uint64_t points,
                            cg_error *error)
{
    cg_walker *walkers = cg_alloc(CG_WALKERS, sizeof *walkers);
    cg_walkers_seed(walkers, walk, engine->plan.seed);
    cg_walkers_advance(walkers, walk, points / CG_WALKERS, engine->threads);
    for (uint32_t rank = 0; rank < points % CG_WALKERS; rank++) {
        cg_walker_step(&walkers[cg_walker_rank(rank)], walk);
    }
    engine->walk.id = 0; /* the next picture cannot start from these walkers */
    bool ok = engine->methods->warm_up(engine, walkers, error);
    if (ok) {
        engine->methods->rewind(engine);
    }
    free(walkers);
    return ok;
}

bool cg_engine_seek(cg_engine *engine, const cg_walk *walk, uint64_t points, cg_error *error)
{
    engine = ACTING(engine);
    uint64_t life = (uint64_t)engine->methods->life_steps * CG_WALKERS;
    uint64_t lived = life ? points % life : 0;
    engine->points = points - lived;
    run(engine, lived, true);
    return !walk || points == 0 || seek_along_walk(engine, walk, points, error);
}

void cg_engine_skip(cg_engine *engine, uint64_t points)
{
    ACTING(engine)->points += points;
}

void cg_engine_flush(cg_engine *engine)
{
    engine = ACTING(engine);
    if (engine->methods->flush) {
        engine->methods->flush(engine);
    }
}

void cg_engine_finish(cg_engine *engine)
{
    engine = ACTING(engine);
    if (engine->methods->finish) {
        engine->methods->finish(engine);
    }
}

void cg_engine_read_rows(cg_engine *engine, int first, int count, uint64_t *hits,
                         uint64_t *color_sums)
{
    engine = ACTING(engine);
    engine->methods->read_rows(engine, first, count, hits, color_sums);
}

void cg_engine_read(cg_engine *engine, cg_histogram *histogram)
{
    cg_engine_read_rows(engine, 0, histogram->height, histogram->hits, histogram->color_sums);
}

/* False if a count is too large for a float to have kept it. */
static bool hits_from_density(const float *density, size_t pixels, uint64_t *hits)
{
    bool is_exact = true;
    for (size_t i = 0; i < pixels; i++) {
        float count = density[4 * i];
        is_exact &= count < 0x1p24F;
        hits[i] = (uint64_t)(int32_t)cg_lesser(count, 0x1p24F);
    }
    return is_exact;
}

void cg_engine_scan(cg_engine *engine, cg_row_reader *reader, void *context, float *density)
{
    enum {
        BAND_ROWS = 64
    };
    engine = ACTING(engine);
    const float *known = NULL; /* a flame's hits, which are slow to add up again */
    if (density && engine->methods->read_density) {
        engine->methods->read_density(engine, density);
        known = engine->methods->sums_colors ? density : NULL;
        density = NULL;
    }
    if (!reader && !density) {
        return;
    }
    size_t width = (size_t)engine->plan.width;
    size_t sums = (size_t)cg_engine_channels(engine) - 1;
    uint64_t *hits = cg_alloc(width * BAND_ROWS, sizeof *hits);
    uint64_t *color_sums = cg_alloc(width * BAND_ROWS * sums, sizeof *color_sums);
    for (int first = 0; first < engine->plan.height; first += BAND_ROWS) {
        int rows = CG_MIN(engine->plan.height - first, BAND_ROWS);
        if (!known ||
            !hits_from_density(known + 4 * width * (size_t)first, (size_t)rows * width, hits)) {
            engine->methods->read_rows(engine, first, rows, hits, color_sums);
        }
        for (int row = 0; reader && row < rows; row++) {
            reader(context, first + row, hits + (size_t)row * width, (int)width);
        }
        for (size_t i = 0; density && i < width * (size_t)rows; i++) {
            *density++ = (float)hits[i];
            for (size_t sum = 0; sum < sums; sum++) {
                *density++ = (float)color_sums[i * sums + sum];
            }
        }
    }
    free(hits);
    free(color_sums);
}

static void add_up_row(void *total, int row, const uint64_t *hits, int width)
{
    (void)row;
    for (int x = 0; x < width; x++) {
        *(uint64_t *)total += hits[x];
    }
}

uint64_t cg_engine_points_in_view(cg_engine *engine)
{
    uint64_t total = 0;
    cg_engine_scan(engine, add_up_row, &total, NULL);
    return total;
}

void cg_engine_read_density(cg_engine *engine, float *density)
{
    cg_engine_scan(engine, NULL, NULL, density);
}

cg_plan *cg_engine_plot_once(cg_engine *engine, cg_plan *plan, uint64_t points, float *density,
                             cg_error *error)
{
    if (cg_engine_start(engine, NULL, plan, error)) {
        cg_engine_run(engine, points);
        cg_engine_read_density(engine, density);
    } else {
        cg_plan_destroy(plan);
        plan = NULL;
    }
    cg_engine_destroy(engine);
    return plan;
}

bool cg_engine_can_fold(const cg_engine *engine)
{
    return ACTING(engine)->methods->fold != NULL;
}

void cg_engine_fold(cg_engine *engine, unsigned texture)
{
    engine = ACTING(engine);
    engine->methods->fold(engine, texture);
}
