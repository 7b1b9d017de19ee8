#include "kinds/flame/engines/walker.h"

#include "base/order.h"
#include "kinds/flame/engines/space_rules.h"
#include "kinds/flame/variations/all.h"

#define DEFINE(name, is_source, count, described, arguments)                                       \
    static vec2 call_##name(const term *p, const float *values)                                    \
    {                                                                                              \
        (void)values;                                                                              \
        return v_##name(*p CG_UNWRAP arguments);                                                   \
    }
#define NAME(name, ...) call_##name,

CG_EACH_VARIATION(DEFINE)
static vec2 (*const formulas[])(const term *, const float *) = {CG_EACH_VARIATION(NAME)};

#define DEFINE_Z(name, arguments)                                                                  \
    static real call_z_##name(const term *p, const float *values)                                  \
    {                                                                                              \
        (void)values;                                                                              \
        return z_##name(*p CG_UNWRAP arguments);                                                   \
    }
#define NAME_Z(name, arguments) [CG_VARIATION_##name] = call_z_##name,

CG_EACH_DEPTH(DEFINE_Z)
static real (*const z_formulas[CG_VARIATION_COUNT])(const term *,
                                                    const float *) = {CG_EACH_DEPTH(NAME_Z)};

/* The random numbers of one application of a map. */
typedef struct {
    uint32_t seed;
    int first_draw;
    const cg_range *ranges; /* or NULL */
} dice;

/* `total` plus the weighted variation of `at`. */
static vec3 add_term(const cg_walk_map *map, int index, vec3 at, vec3 total, dice random,
                     bool is_3d)
{
    const cg_walk_term *variation = &map->terms[index];
    term shared = cg_flame_term_of(map, variation, cg_flame_ranges_of(variation, random.ranges));
    term p = cg_flame_term_at(shared, at.x, at.y, at.z, random.seed,
                              random.first_draw + index * CG_DRAWS_A_TERM);
    vec2 image = scaled(formulas[variation->variation](&p, variation->values), p.w);
    real z = is_3d && z_formulas[variation->variation]
                 ? z_formulas[variation->variation](&p, variation->values)
                 : at.z;
    return (vec3){total.x + image.x, total.y + image.y, total.z + z * p.w};
}

static cg_flame_point apply_map(const cg_flame_walk *walk, int index, cg_flame_point point,
                                dice random)
{
    const cg_walk_map *map = &walk->maps[index];
    const vec3 zero = {0, 0, 0};
    vec2 flat = cg_flame_move(&map->affine, point.x, point.y);
    vec3 at =
        walk->is_3d ? cg_flame_move_3d(map, point.x, point.y, point.z) : (vec3){flat.x, flat.y, 0};
    int i = 0;
    for (cg_term_stage stage = CG_TERM_PRE; stage <= CG_TERM_POST; stage++) {
        vec3 sum = zero;
        for (; i < map->term_count && map->terms[i].stage == stage; i++) {
            if (stage == CG_TERM_SUM) {
                sum = add_term(map, i, at, sum, random, walk->is_3d);
            } else {
                bool adds = cg_variations[map->terms[i].variation].is_source;
                at = add_term(map, i, at, adds ? at : zero, random, walk->is_3d);
            }
        }
        at = stage == CG_TERM_SUM ? sum : at;
    }
    flat = cg_flame_move(&map->post, at.x, at.y);
    return (cg_flame_point){flat.x, flat.y,
                            map->affine.color_scale * point.color_index + map->affine.color_offset,
                            point.state, walk->is_3d ? at.z : 0};
}

cg_flame_move_result cg_flame_advance(cg_flame_point *point, const cg_flame_walk *walk,
                                      uint32_t seed)
{
    uint32_t map = cg_choice_draw(&walk->choice, point->state, seed);
    *point = apply_map(walk, (int)map, *point, (dice){seed, CG_DRAW_TERMS, NULL});
    point->state = map + 1;
    if (!cg_flame_is_near_3d(point->x, point->y, point->z)) {
        vec2 place = cg_flame_random_place(seed);
        point->x = place.x;
        point->y = place.y;
        point->z = 0;
        return CG_MOVE_ESCAPED;
    }
    return uniform_of(seed, CG_DRAW_VISIBLE) < walk->maps[map].visibility ? CG_MOVE_VISIBLE
                                                                          : CG_MOVE_HIDDEN;
}

cg_flame_point cg_flame_through_final(cg_flame_point point, const cg_flame_walk *walk,
                                      uint32_t seed)
{
    return cg_flame_takes_final(walk, seed)
               ? apply_map(walk, walk->map_count, point, (dice){seed, CG_DRAW_FINAL_TERMS, NULL})
               : point;
}

bool cg_flame_through_piece(cg_flame_point *point, const cg_flame_view *view,
                            const cg_flame_piece *piece, uint32_t seed)
{
    const cg_flame_pieces *pieces = view->pieces;
    bool lives = cg_flame_piece_admits(pieces, piece, point->state, seed);
    cg_flame_point moved = *point;
    for (uint32_t i = 0; lives && i < piece->step_count; i++) {
        cg_piece_step step = pieces->steps[piece->first_step + i];
        moved = apply_map(view->walk, (int)step.map, moved,
                          (dice){seed, (int)(CG_DRAW_PIECE + i * CG_DRAWS_A_STEP),
                                 pieces->ranges + step.first_range});
        lives = cg_flame_is_near_3d(moved.x, moved.y, moved.z);
    }
    vec3 end = {0};
    if (view->walk->is_3d) {
        vec3 place = cg_flame_piece_place_3d(piece, moved.x, moved.y, moved.z);
        end = (vec3){cg_flame_quadratic(piece, 0, place), cg_flame_quadratic(piece, 1, place),
                     cg_flame_quadratic(piece, 2, place)};
        lives &= cg_flame_is_in_box_3d(place);
    } else {
        vec2 place = cg_flame_piece_place(piece, moved.x, moved.y);
        vec2 pixel = cg_flame_piece_pixel(piece, place);
        end = (vec3){pixel.x, pixel.y, 0};
        lives &= cg_flame_is_in_box(place);
    }
    for (uint32_t i = 0; i < piece->smear_count; i++) {
        const cg_smear *smear = &pieces->smears[piece->first_smear + i];
        real share = cg_flame_smear_share(piece, i, seed);
        end = (vec3){end.x + smear->x * share, end.y + smear->y * share, end.z + smear->z * share};
    }
    *point = (cg_flame_point){
        end.x, end.y, piece->color_scale * point->color_index + piece->color_offset, 0, end.z};
    return lives;
}

bool cg_flame_through_lens(cg_flame_point *point, const cg_lens *lens, uint32_t seed)
{
    vec3 place = cg_lens_place(lens, point->x, point->y, point->z);
    if (lens->blur != 0) {
        vec2 move = cg_lens_scatter(lens, place.z, seed);
        place = (vec3){place.x + move.x, place.y + move.y, place.z};
    }
    vec2 seen = cg_lens_project(lens, place.x, place.y, place.z);
    point->x = seen.x;
    point->y = seen.y;
    point->z = place.z;
    return cg_lens_shows(lens, place.z);
}

uint32_t cg_flame_settling_steps(const cg_flame_walk *walk, double tolerance)
{
    enum {
        PAIRS = 64,
        FEWEST = 16,
        MOST = 768
    };
    uint32_t longest = 0;
    for (uint32_t pair = 0; pair < PAIRS; pair++) {
        vec2 places[2] = {cg_flame_random_place(2 * pair), cg_flame_random_place(2 * pair + 1)};
        cg_flame_walker first = {{places[0].x, places[0].y, 0, 0, 0}, pair};
        cg_flame_walker second = {{places[1].x, places[1].y, 0, 0, walk->is_3d}, pair};
        uint32_t steps = 0;
        while (steps < MOST && r_abs(first.point.x - second.point.x) +
                                       r_abs(first.point.y - second.point.y) +
                                       r_abs(first.point.z - second.point.z) >
                                   tolerance) {
            uint32_t seed = cg_flame_seed(pair, cg_flame_step_key(0, steps++));
            cg_flame_advance(&first.point, walk, seed);
            cg_flame_advance(&second.point, walk, seed);
        }
        longest = CG_MAX(longest, steps);
    }
    /* That leaves one walker in 64 astray, and three times as long one in 64^3. A logarithm would
     * show more as a haze. */
    return CG_MIN(FEWEST + 3 * longest, (uint32_t)MOST);
}

void cg_flame_walker_start(cg_flame_walker *walker, const cg_flame_walk *walk, uint64_t seed,
                           uint64_t step)
{
    uint32_t first = cg_flame_seed(walker->number, cg_flame_fuse_key(seed, step, 0));
    vec2 place = cg_flame_random_place(first);
    walker->point = (cg_flame_point){place.x, place.y, uniform_of(first, CG_DRAW_COLOR), 0, 0};
    for (uint32_t number = 1; number <= walk->fuse_steps; number++) {
        cg_flame_advance(&walker->point, walk,
                         cg_flame_seed(walker->number, cg_flame_fuse_key(seed, step, number)));
    }
}

bool cg_flame_walker_plot(cg_flame_walker *walker, const cg_flame_view *view, cg_flame_keys keys,
                          cg_flame_hit *hit)
{
    uint32_t seed = cg_flame_seed(walker->number, keys.walkers);
    bool visible = cg_flame_advance(&walker->point, view->walk, seed) == CG_MOVE_VISIBLE;
    cg_flame_point point = walker->point;
    if (view->pieces) {
        visible = cg_flame_through_piece(
            &point, view, cg_flame_piece_for(view->pieces, keys.first_quantile, walker->number),
            seed);
    } else if (visible) {
        point = cg_flame_through_final(point, view->walk, seed);
    }
    visible = visible && (!view->walk->is_3d || cg_flame_through_lens(&point, &view->lens, seed));
    vec2 at = cg_flame_move(&view->camera, point.x, point.y);
    cg_pixel_box box = view->box;
    if (!(visible && at.x >= (float)box.x && at.x < (float)(box.x + box.width) &&
          at.y >= (float)box.y && at.y < (float)(box.y + box.height))) {
        return false;
    }
    hit->pixel = (size_t)((int)at.y - box.y) * (size_t)box.width + (size_t)((int)at.x - box.x);
    int32_t index = cg_flame_ramp_index(point.color_index);
    cg_color color = view->walk->ramp[index];
    uint32_t light = view->walk->is_3d
                         ? cg_lens_light(&view->lens, cg_lens_closeness(&view->lens, point.z))
                         : CG_FULL_LIGHT;
    hit->color = (cg_color){(uint8_t)(color.r * light / CG_FULL_LIGHT),
                            (uint8_t)(color.g * light / CG_FULL_LIGHT),
                            (uint8_t)(color.b * light / CG_FULL_LIGHT)};
    hit->key = cg_solid_key(point.z, index);
    return true;
}
