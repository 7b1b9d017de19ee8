/* Which addresses a game has, and the shapes of their pieces. */
#include "analysis/address/address_impl.h"

#include "base/memory.h"
#include "kinds/affine/system.h"

#include <string.h>

enum {
    BITS_STEP = 512,
    SEED_POINTS = 2048,
    LEAST_PASSES = 4,
    MOST_PASSES = 600,
    MOST_WORK = 1 << 20 /* corners mapped */
};

static const double invisible = 1e-4; /* in radii of the attractor */
static const double framing_margin = 1.5;

/* The states that the rule may have been in before the pick of an address's last digit. */
typedef struct {
    bool has[2 * CG_MAX_RULE_PINS];
} state_set;

typedef struct {
    state_set *sets;
    size_t count, capacity;
} form_list;

static int form_of(form_list *forms, const state_set *set)
{
    if (!memchr(set->has, true, sizeof set->has)) {
        return CG_ILLEGAL;
    }
    size_t form = 0;
    while (form < forms->count && memcmp(&forms->sets[form], set, sizeof *set) != 0) {
        form++;
    }
    if (form == forms->count) {
        forms->sets = cg_reserve(forms->sets, &forms->capacity, ++forms->count, sizeof *set);
        forms->sets[form] = *set;
    }
    return (int)form;
}

/* An address reads the picks backwards in time, so it follows the chain's arrivals. */
static state_set *find_forms(cg_atlas *atlas, const cg_chain *chain)
{
    form_list forms = {0};
    state_set recurring = {0};
    for (uint32_t state = 0; state < chain->choice.rows; state++) {
        recurring.has[state] = chain->stationary[state] > 0;
    }
    form_of(&forms, &recurring);
    for (size_t form = 0; form < forms.count; form++) {
        state_set *before = cg_alloc(atlas->map_count, sizeof *before);
        for (uint32_t state = 0; state < chain->choice.rows; state++) {
            for (uint32_t i = chain->first_arrival[state];
                 forms.sets[form].has[state] && i < chain->first_arrival[state + 1]; i++) {
                before[chain->arrivals[i].map].has[chain->arrivals[i].from] = true;
            }
        }
        atlas->next_form = cg_resize(atlas->next_form, (form + 1) * atlas->map_count, sizeof(int));
        for (int digit = 0; digit < atlas->map_count; digit++) {
            atlas->next_form[form * atlas->map_count + digit] = form_of(&forms, &before[digit]);
        }
        free(before);
    }
    atlas->form_count = (int)forms.count;
    return forms.sets;
}

static void seed_shapes(cg_atlas *atlas, const cg_affine_system *system, const state_set *sets)
{
    size_t looked_at = system->bounded ? SEED_POINTS : CG_CLOUD_SIZE;
    cg_vector *points = cg_alloc(looked_at, sizeof *points);
    for (int form = 0; form < atlas->form_count; form++) {
        size_t count = 0;
        for (size_t i = 0; i < looked_at; i++) {
            if (sets[form].has[system->cloud[i].state & (system->chain.choice.rows - 1)]) {
                points[count++] = system->cloud[i].at;
            }
        }
        atlas->shapes[form] = cg_shape_around(points, count, 0);
    }
    free(points);
}

/* Widens a form's shape to hold its pieces. Returns the number of corners that took. */
static size_t grow_shape(cg_atlas *atlas, int form, cg_vector *points)
{
    size_t count = atlas->shapes[form].count;
    memcpy(points, atlas->shapes[form].corners, count * sizeof *points);
    for (int digit = 0; digit < atlas->map_count; digit++) {
        int next = cg_atlas_next_form(atlas, form, digit);
        for (int i = 0; next != CG_ILLEGAL && i < atlas->shapes[next].count; i++) {
            points[count++] = cg_affine_apply(&atlas->maps[digit], atlas->shapes[next].corners[i]);
        }
    }
    atlas->shapes[form] = cg_shape_around(points, count, invisible * invisible);
    return count;
}

/* Trial points miss the tips that the game seldom visits. This takes the shapes out to them. */
static void grow_shapes(cg_atlas *atlas)
{
    cg_vector *points = cg_alloc((size_t)(atlas->map_count + 1) * CG_SHAPE_CORNERS, sizeof *points);
    size_t work = 0;
    bool grew = true;
    for (int pass = 0; grew && pass < MOST_PASSES && (pass < LEAST_PASSES || work < MOST_WORK);
         pass++) {
        grew = false;
        for (int form = 0; form < atlas->form_count; form++) {
            cg_shape before = atlas->shapes[form];
            work += grow_shape(atlas, form, points);
            const cg_shape *now = &atlas->shapes[form];
            grew |= before.count != now->count;
            for (int i = 0; i < now->count && !grew; i++) {
                grew = hypot(now->corners[i].x - before.corners[i].x,
                             now->corners[i].y - before.corners[i].y) > invisible * invisible;
            }
        }
    }
    free(points);
}

static void find_shapes(cg_atlas *atlas, const cg_affine_system *system, const state_set *sets)
{
    atlas->shapes = cg_alloc(atlas->form_count, sizeof *atlas->shapes);
    seed_shapes(atlas, system, sets);
    if (system->bounded) {
        grow_shapes(atlas);
    }
    for (cg_shape *shape = atlas->shapes; shape < atlas->shapes + atlas->form_count; shape++) {
        *shape = cg_shape_around(shape->corners, shape->count, invisible);
        shape->count += shape->count == 0; /* a form too rare to be found gets a point */
        for (int i = 0; i < shape->count; i++) {
            atlas->radius = fmax(atlas->radius, hypot(shape->corners[i].x, shape->corners[i].y));
        }
    }
}

/* As much of a system as its exact maps are made from, but with the maps that the user wrote. */
static cg_affine_system as_written(const cg_atlas *atlas)
{
    return (cg_affine_system){.scene = atlas->scene,
                              .chain.map_count = atlas->map_count,
                              .origin = atlas->origin,
                              .unit = atlas->unit};
}

void cg_atlas_forget(cg_atlas *atlas)
{
    for (size_t i = 0; i < atlas->piece_count; i++) {
        if (atlas->pieces[i].exact) {
            cg_exact_affine_clear(atlas->pieces[i].exact);
            free(atlas->pieces[i].exact);
        }
    }
    atlas->piece_count = 0;
}

void cg_atlas_sharpen(cg_atlas *atlas, mpfr_prec_t bits)
{
    bits = (bits / BITS_STEP + 1) * BITS_STEP;
    if (bits > atlas->bits || bits < atlas->bits / 2) {
        cg_affine_system written = as_written(atlas);
        cg_atlas_forget(atlas);
        cg_affine_system_free_maps(&written, atlas->exact_maps);
        atlas->exact_maps = cg_affine_system_maps(&written, bits);
        atlas->bits = bits;
    }
}

static void read_maps(cg_atlas *atlas)
{
    cg_atlas_sharpen(atlas, 0);
    MPFR_DECL_INIT(zero, 2);
    MPFR_DECL_INIT(one, 2);
    mpfr_set_zero(zero, 1);
    mpfr_set_ui(one, 1, MPFR_RNDN);
    atlas->maps = cg_alloc(atlas->map_count, sizeof *atlas->maps);
    for (int i = 0; i < atlas->map_count; i++) {
        atlas->maps[i] = cg_exact_affine_seen_from(&atlas->exact_maps[i], zero, zero, one);
    }
}

cg_atlas *cg_atlas_create(const cg_scene *scene, cg_error *error)
{
    cg_atlas *atlas = NULL;
    cg_chain chain = {0};
    cg_system *played = cg_system_create(scene, error);
    const cg_affine_system *system = cg_affine_system_of(played);
    if (system && cg_chain_init(&chain, scene, error)) {
        atlas = cg_alloc(1, sizeof *atlas);
        *atlas = (cg_atlas){.scene = cg_scene_clone(scene),
                            .map_count = cg_game_map_count(scene),
                            .origin = system->origin,
                            .unit = system->unit};
        read_maps(atlas);
        state_set *sets = find_forms(atlas, &chain);
        find_shapes(atlas, system, sets);
        free(sets);
    }
    cg_chain_free(&chain);
    cg_system_destroy(played);
    return atlas;
}

void cg_atlas_destroy(cg_atlas *atlas)
{
    if (!atlas) {
        return;
    }
    cg_affine_system written = as_written(atlas);
    cg_affine_system_free_maps(&written, atlas->exact_maps);
    cg_atlas_forget(atlas);
    cg_scene_destroy(atlas->scene);
    free(atlas->maps);
    free(atlas->next_form);
    free(atlas->shapes);
    free(atlas->pieces);
    free(atlas);
}

void cg_atlas_root(const cg_atlas *atlas, cg_exact_affine *map)
{
    const double at[6] = {atlas->unit, 0, 0, atlas->unit, atlas->origin.x, atlas->origin.y};
    for (int i = 0; i < 6; i++) {
        mpfr_set_d(map->at[i], at[i], MPFR_RNDN);
    }
}

void cg_atlas_descend(const cg_atlas *atlas, cg_exact_affine *map, cg_exact_affine *spare,
                      int digit)
{
    cg_exact_affine_compose(spare, map, &atlas->exact_maps[digit]);
    for (int i = 0; i < 6; i++) {
        mpfr_set(map->at[i], spare->at[i], MPFR_RNDN);
    }
}

cg_shape cg_atlas_outline(const cg_atlas *atlas, const cg_exact_affine *map, int form,
                          const cg_view *view)
{
    MPFR_DECL_INIT(x, CG_REAL_BITS);
    MPFR_DECL_INIT(y, CG_REAL_BITS);
    MPFR_DECL_INIT(span, 64);
    cg_real_load(x, &view->x);
    cg_real_load(y, &view->y);
    cg_real_load(span, &view->span);
    cg_affine upright = cg_exact_affine_seen_from(map, x, y, span);
    cg_affine turn = cg_view_turn(view);
    cg_affine seen = cg_affine_compose(&turn, &upright);
    return cg_shape_mapped(&atlas->shapes[form], &seen);
}

/* Keeps only the digits that tell places in the view apart. */
static void store_coordinate(cg_real *real, const mpfr_t shift, const mpfr_t unit, double offset,
                             const cg_real *span)
{
    MPFR_DECL_INIT(value, CG_REAL_BITS);
    mpfr_mul_d(value, unit, offset, MPFR_RNDN);
    mpfr_add(value, value, shift, MPFR_RNDN);
    cg_real_store(real, value);
    double digits = (double)(real->exponent - span->exponent) * log10(2) + 6;
    cg_real_round(real, (int)fmax(1, fmin(digits, CG_REAL_DIGITS)));
}

/* A piece that is a single point is shown at the scale 2^exponent. */
static cg_view frame(const cg_exact_affine *map, const cg_shape *shape, long exponent,
                     double aspect)
{
    MPFR_DECL_INIT(unit, 64);
    MPFR_DECL_INIT(span, 64);
    mpfr_set_ui_2exp(unit, 1, exponent, MPFR_RNDN);
    cg_affine seen = cg_exact_affine_seen_from(map, map->at[4], map->at[5], unit);
    cg_shape image = cg_shape_mapped(shape, &seen);
    cg_box box = cg_shape_box(&image);
    double height = fmax(box.top - box.bottom, (box.right - box.left) / aspect);
    mpfr_mul_d(span, unit, height > 1e-9 ? framing_margin * height : 1, MPFR_RNDN);
    cg_view view = {0};
    cg_real_store(&view.span, span);
    cg_real_round(&view.span, 4);
    if (!cg_view_allows_span(&view.span)) {
        MPFR_DECL_INIT(limit, CG_REAL_BITS);
        mpfr_set_si(limit, view.span.exponent < 0 ? CG_MIN_SPAN_LOG10 : CG_MAX_SPAN_LOG10,
                    MPFR_RNDN);
        mpfr_exp10(limit, limit, MPFR_RNDN);
        cg_real_store(&view.span, limit);
    }
    store_coordinate(&view.x, map->at[4], unit, (box.left + box.right) / 2, &view.span);
    store_coordinate(&view.y, map->at[5], unit, (box.bottom + box.top) / 2, &view.span);
    return view;
}

cg_view cg_atlas_view(cg_atlas *atlas, const cg_address *address, double aspect, cg_shape *outline)
{
    cg_atlas_sharpen(atlas, CG_REAL_BITS - 1);
    cg_exact_affine map;
    cg_exact_affine spare;
    cg_exact_affine_init(&map, atlas->bits);
    cg_exact_affine_init(&spare, atlas->bits);
    cg_atlas_root(atlas, &map);
    int form = 0;
    long exponent = cg_exact_affine_exponent(&map);
    for (size_t i = 0; i < address->length; i++) {
        cg_atlas_descend(atlas, &map, &spare, address->digits[i]);
        form = cg_atlas_next_form(atlas, form, address->digits[i]);
        if (cg_exact_affine_exponent(&map) < -CG_REAL_BITS) {
            break; /* a point, for all that a view can tell */
        }
        exponent = cg_exact_affine_exponent(&map);
    }
    cg_view view = frame(&map, &atlas->shapes[form], exponent, aspect);
    if (outline) {
        *outline = cg_atlas_outline(atlas, &map, form, &view);
    }
    cg_exact_affine_clear(&map);
    cg_exact_affine_clear(&spare);
    return view;
}
