#include "plan/descent.h"

#include "base/memory.h"
#include "base/random.h"

enum {
    STAGE_BITS = 12,
    GUARD_BITS = 128,
    STAGE_LIMIT = 1024, /* pieces */
    MOST_STAGES = CG_REAL_BITS / STAGE_BITS,
    CACHE_BYTES = 48 << 20,
    SLOWEST_REDRAW = 4 /* the outermost stages are drawn afresh every 2^this draws */
};

/* A stage's pieces stay larger than its window, so that few of them touch it. */
static const double stage_scale = 8;
/* The share of a view's height at which pieces begin to take their own colours. */
static const double shade_window = 0.6;

typedef struct {
    cg_exact_affine map;
    double weight;
    float last_shade;
    uint32_t state;
} exact_piece;

typedef struct stage {
    uint64_t key; /* a hash of all that it depends on */
    exact_piece *pieces;
    size_t count, bytes;
    double log2_mass;
    uint64_t work; /* with that of the stages above */
    bool thinned, first_draw;
    uint64_t last_used;
    struct stage *next;
} stage;

struct cg_descent {
    const cg_system *system;
    mpfr_prec_t bits;
    cg_exact_affine *maps;
    stage *top; /* the whole attractor */
    stage *cache;
    uint64_t clock;
};

/* The stages that lead to a view, which is given in the walkers' frame. */
typedef struct {
    mpfr_t x, y, span;
    mpz_t cell_x, cell_y; /* of the last stage; the others' are their leading bits */
    int depth;
    uint64_t keys[MOST_STAGES + 1];
    uint32_t draws[MOST_STAGES + 1];
} route;

static void stage_destroy(stage *done)
{
    for (size_t i = 0; done && i < done->count; i++) {
        cg_exact_affine_clear(&done->pieces[i].map);
    }
    free(done ? done->pieces : NULL);
    free(done);
}

static stage *stage_of_whole(const cg_chain *chain, mpfr_prec_t bits)
{
    stage *whole = cg_alloc(1, sizeof *whole);
    whole->pieces = cg_alloc(chain->choice.rows, sizeof *whole->pieces);
    for (uint32_t state = 0; state < chain->choice.rows; state++) {
        if (chain->stationary[state] > 0) {
            exact_piece *piece = &whole->pieces[whole->count++];
            *piece = (exact_piece){.weight = chain->stationary[state], .state = state};
            cg_exact_affine_init(&piece->map, bits);
        }
    }
    return whole;
}

static stage *stage_of_cover(const cg_cover *cover, mpfr_prec_t bits)
{
    stage *made = cg_alloc(1, sizeof *made);
    *made =
        (stage){.pieces = cg_alloc(cover->count, sizeof(exact_piece)),
                .count = cover->count,
                .bytes = 4096 + cover->count * (sizeof(exact_piece) + 6 * ((size_t)bits / 8 + 24)),
                .log2_mass = cover->log2_mass,
                .work = cover->work,
                .thinned = cover->thinned};
    for (size_t i = 0; i < cover->count; i++) {
        const cg_piece *piece = &cover->pieces[i];
        const cg_exact_affine *map = cg_lineage_exact(cover->lineage, piece->ancestry);
        made->pieces[i] = (exact_piece){
            .weight = piece->weight, .last_shade = piece->last_shade, .state = piece->state};
        cg_exact_affine_init(&made->pieces[i].map, bits);
        for (int k = 0; k < 6; k++) {
            mpfr_set(made->pieces[i].map.at[k], map->at[k], MPFR_RNDN);
        }
    }
    return made;
}

/* Starts a cover, whose window has its middle at (x, y) and is measured in `unit`s. */
static void enter(cg_cover *cover, const stage *from, const mpfr_t x, const mpfr_t y,
                  const mpfr_t unit)
{
    cover->log2_mass = from->log2_mass;
    cover->thinned = from->thinned;
    for (size_t i = 0; i < from->count; i++) {
        const exact_piece *piece = &from->pieces[i];
        cg_cover_add(cover, (cg_piece){.map = cg_exact_affine_seen_from(&piece->map, x, y, unit),
                                       .weight = piece->weight,
                                       .shade_scale = 1,
                                       .last_shade = piece->last_shade,
                                       .state = piece->state,
                                       .ancestry = cover->lineage ? cg_lineage_root(cover->lineage,
                                                                                    &piece->map)
                                                                  : 0});
    }
}

static void cell_middle(mpfr_t out, const mpz_t last_cell, int level, int depth)
{
    mpz_t cell;
    mpz_init(cell);
    mpz_fdiv_q_2exp(cell, last_cell, (mp_bitcnt_t)(depth - level) * STAGE_BITS);
    mpfr_set_z(out, cell, MPFR_RNDN);
    mpfr_add_d(out, out, 0.5, MPFR_RNDN);
    mpfr_div_2si(out, out, (long)level * STAGE_BITS, MPFR_RNDN);
    mpz_clear(cell);
}

/* A stage's window is its grid cell with half a cell around it, which holds any view that is
 * centred in the cell and no larger than it. */
static stage *descend(const cg_descent *descent, const stage *above, const route *way, int level,
                      const atomic_bool *cancel)
{
    mpfr_t x;
    mpfr_t y;
    mpfr_t unit;
    mpfr_inits2(descent->bits, x, y, unit, (mpfr_ptr)NULL);
    cell_middle(x, way->cell_x, level, way->depth);
    cell_middle(y, way->cell_y, level, way->depth);
    mpfr_set_ui_2exp(unit, 1, -(mpfr_exp_t)level * STAGE_BITS, MPFR_RNDN);
    cg_cover cover = {.system = descent->system,
                      .half = {1, 1},
                      .limit = STAGE_LIMIT,
                      .lineage = cg_lineage_create(descent->maps),
                      .cancel = cancel,
                      .random = way->keys[level]};
    enter(&cover, above, x, y, unit);
    stage *made = NULL;
    if (cg_cover_shrink(&cover, stage_scale)) {
        made = stage_of_cover(&cover, descent->bits);
        made->key = way->keys[level];
        made->first_draw = way->draws[level] == 0;
        made->work += above->work;
    }
    cg_lineage_destroy(cover.lineage);
    cg_cover_free(&cover);
    mpfr_clears(x, y, unit, (mpfr_ptr)NULL);
    return made;
}

/* Precision comes in a few sizes, since a change of it makes every stage anew. */
static void set_precision(cg_descent *descent, int depth)
{
    mpfr_prec_t bits = 256;
    while (bits < depth * STAGE_BITS + GUARD_BITS) {
        bits *= 2;
    }
    if (bits != descent->bits) {
        cg_system_free_exact_maps(descent->system, descent->maps);
        stage_destroy(descent->top);
        descent->bits = bits;
        descent->maps = NULL;
        descent->top = stage_of_whole(&descent->system->chain, bits);
    }
    if (depth > 0 && !descent->maps) {
        descent->maps = cg_system_exact_maps(descent->system, bits);
    }
}

static void route_init(route *way, const cg_system *system, const cg_view *view, cg_vector half)
{
    mpfr_inits2(CG_REAL_BITS, way->x, way->y, way->span, (mpfr_ptr)NULL);
    mpz_inits(way->cell_x, way->cell_y, NULL);
    cg_real_load(way->x, &view->x);
    cg_real_load(way->y, &view->y);
    cg_real_load(way->span, &view->span);
    mpfr_sub_d(way->x, way->x, system->origin.x, MPFR_RNDN);
    mpfr_sub_d(way->y, way->y, system->origin.y, MPFR_RNDN);
    mpfr_div_d(way->x, way->x, system->unit, MPFR_RNDN);
    mpfr_div_d(way->y, way->y, system->unit, MPFR_RNDN);
    mpfr_div_d(way->span, way->span, system->unit, MPFR_RNDN);

    MPFR_DECL_INIT(scaled, CG_REAL_BITS);
    mpfr_mul_d(scaled, way->span, 2 * fmax(half.x, half.y), MPFR_RNDU);
    long depth = -mpfr_get_exp(scaled) / STAGE_BITS;
    way->depth = depth < 0 ? 0 : (int)(depth < MOST_STAGES ? depth : MOST_STAGES);
    mpfr_mul_2si(scaled, way->x, (long)way->depth * STAGE_BITS, MPFR_RNDN);
    mpfr_get_z(way->cell_x, scaled, MPFR_RNDD);
    mpfr_mul_2si(scaled, way->y, (long)way->depth * STAGE_BITS, MPFR_RNDN);
    mpfr_get_z(way->cell_y, scaled, MPFR_RNDD);
}

static uint64_t hash_cell(uint64_t key, const mpz_t last_cell, int stages_below, mpz_t scratch)
{
    mpz_fdiv_q_2exp(scratch, last_cell, (mp_bitcnt_t)stages_below * STAGE_BITS);
    key = cg_random_stream(key, mpz_sizeinbase(scratch, 2) * 2 + (mpz_sgn(scratch) < 0));
    return cg_random_stream(key, mpz_getlimbn(scratch, 0));
}

/* The last stages shape the picture most, so they are drawn afresh most often. */
static void name_stages(route *way, uint64_t seed, uint32_t draw, mpfr_prec_t bits)
{
    mpz_t scratch;
    mpz_init(scratch);
    way->keys[0] = cg_random_stream(seed, (uint64_t)bits);
    for (int level = 1; level <= way->depth; level++) {
        int below = way->depth - level;
        way->draws[level] = draw >> (2 * below < SLOWEST_REDRAW ? 2 * below : SLOWEST_REDRAW);
        uint64_t key = cg_random_stream(way->keys[level - 1], way->draws[level]);
        key = hash_cell(key, way->cell_x, below, scratch);
        way->keys[level] = hash_cell(key, way->cell_y, below, scratch);
    }
    mpz_clear(scratch);
}

/* Marks the route's remembered stages as used, the deepest last, and gives that one. */
static const stage *recall(cg_descent *descent, const route *way, int *deepest)
{
    const stage *found = descent->top;
    *deepest = 0;
    for (stage *known = descent->cache; known; known = known->next) {
        for (int level = 1; level <= way->depth; level++) {
            if (known->key == way->keys[level]) {
                known->last_used = descent->clock + (uint64_t)level;
                found = level > *deepest ? known : found;
                *deepest = level > *deepest ? level : *deepest;
            }
        }
    }
    return found;
}

/* Stages of later draws go first: the next move of the mouse needs those of the first. The newest
 * stage is in use, and stays. */
static void forget_excess(cg_descent *descent)
{
    for (;;) {
        size_t bytes = 0;
        stage **victim = NULL;
        uint64_t lowest = UINT64_MAX;
        for (stage **link = &descent->cache->next; *link; link = &(*link)->next) {
            const stage *known = *link;
            bool wanted = known->first_draw || known->last_used > descent->clock;
            uint64_t worth = wanted ? known->last_used : 0;
            bytes += known->bytes;
            victim = worth < lowest ? link : victim;
            lowest = worth < lowest ? worth : lowest;
        }
        if (!victim || (bytes <= CACHE_BYTES && lowest > 0)) {
            return;
        }
        stage *dropped = *victim;
        *victim = dropped->next;
        stage_destroy(dropped);
    }
}

bool cg_descent_reach(cg_descent *descent, const cg_view *view, uint64_t seed, uint32_t draw,
                      cg_cover *cover)
{
    route way;
    route_init(&way, descent->system, view, cover->half);
    set_precision(descent, way.depth);
    name_stages(&way, seed, draw, descent->bits);
    int level = 0;
    const stage *last = recall(descent, &way, &level);
    while (last && last->count > 0 && level < way.depth) {
        stage *made = descend(descent, last, &way, ++level, cover->cancel);
        if (made) {
            made->last_used = descent->clock + (uint64_t)level;
            made->next = descent->cache;
            descent->cache = made;
            forget_excess(descent);
        }
        last = made;
    }
    descent->clock += MOST_STAGES + 1;
    if (last) {
        /* Zoomed out, the colours are those of the whole attractor. */
        cover->shade_window = fmin(shade_window, 1 / mpfr_get_d(way.span, MPFR_RNDN));
        cover->work_above = last->work;
        enter(cover, last, way.x, way.y, way.span);
    }
    mpfr_clears(way.x, way.y, way.span, (mpfr_ptr)NULL);
    mpz_clears(way.cell_x, way.cell_y, NULL);
    return last != NULL;
}

cg_descent *cg_descent_create(const cg_system *system)
{
    cg_descent *descent = cg_alloc(1, sizeof *descent);
    descent->system = system;
    return descent;
}

void cg_descent_destroy(cg_descent *descent)
{
    while (descent->cache) {
        stage *dropped = descent->cache;
        descent->cache = dropped->next;
        stage_destroy(dropped);
    }
    stage_destroy(descent->top);
    cg_system_free_exact_maps(descent->system, descent->maps);
    free(descent);
}
