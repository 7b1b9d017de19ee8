#include "kinds/flame/morph.h"

#include "base/memory.h"
#include "geometry/view3d.h"
#include "kinds/affine/blend.h"
#include "kinds/flame/map_blend.h"
#include "kinds/flame/pairing.h"
#include "kinds/flame/spread.h"
#include "kinds/flame/walk.h"
#include "tone/oklab.h"

enum {
    PROBES = 5
};

static const double least_spread = 0.3; /* on the way, beside that of the thinner end */
static const double cautious_reach = 0.125;

typedef struct {
    const cg_scene *from, *to;
    cg_map_pair pairs[CG_FLAME_MAX_MAPS];
    int pair_count;
    double reach; /* the share of the way to its partner that a map bends */
} route;

static route direct_route(const cg_scene *from, const cg_scene *to)
{
    route way = {.from = from, .to = to, .reach = 1};
    way.pair_count = cg_flame_pair_maps(cg_flame_of(from), cg_flame_of(to), way.pairs);
    return way;
}

/* A pair that does not meet takes two maps, of which one fades out as the other fades in. */
static int maps_for(const route *way, const cg_map_pair *pair)
{
    return pair->joins && way->reach == 1 ? 1 : 2;
}

static int count_maps(const route *way)
{
    int count = 0;
    for (int i = 0; i < way->pair_count; i++) {
        count += maps_for(way, &way->pairs[i]);
    }
    return count;
}

bool cg_flame_check_morph(const cg_scene *from, const cg_scene *to, cg_error *error)
{
    const cg_sight *first = &cg_flame_of(from)->sight;
    const cg_sight *last = &cg_flame_of(to)->sight;
    if (first->is_3d != last->is_3d || first->is_z_up != last->is_z_up) {
        return cg_fail_usage(error, "a 3D flame morphs only into another, with the same axis up");
    }
    route way = direct_route(from, to);
    return count_maps(&way) <= CG_FLAME_MAX_MAPS || cg_flame_equal(from, to) ||
           cg_fail_usage(error, "a morph of these flames needs %d maps, and a flame has at most %d",
                         count_maps(&way), CG_FLAME_MAX_MAPS);
}

static bool has_lazysusan(const cg_flame *flame)
{
    const cg_variation *lazysusan = cg_variation_find("lazysusan");
    bool found = false;
    for (int i = 0; i < flame->map_count + flame->has_final; i++) {
        const cg_flame_map *map = i < flame->map_count ? &flame->maps[i] : &flame->final;
        for (int k = 0; k < map->term_count; k++) {
            found |= map->terms[k].variation == lazysusan;
        }
    }
    return found;
}

/* With the opacity that looks the same in that dialect: flam3 raises it to the power log2(10). */
static cg_flame_map map_in(const cg_flame *flame, int index, cg_flame_dialect dialect)
{
    cg_flame_map map = flame->maps[index];
    if (flame->dialect != dialect) {
        map.opacity = pow(map.opacity, dialect == CG_DIALECT_FLAM3 ? log10(2) : log2(10));
    }
    return map;
}

/* Of the factors on the maps that may follow one. Only their ratios count, so two flames' factors
 * are brought to one scale before they are mixed. */
static double mean_xaos(const cg_flame *flame, int index)
{
    double onward = 0;
    double total = 0;
    for (int next = 0; next < flame->map_count; next++) {
        onward += flame->maps[index].xaos[next] * flame->maps[next].weight;
        total += flame->maps[next].weight;
    }
    return onward / total;
}

static void mix_xaos(cg_flame *flame, const cg_flame *const ends[2],
                     const cg_map_pair *const *origins, double share)
{
    for (int i = 0; i < flame->map_count; i++) {
        const int *last = origins[i]->maps;
        double means[2] = {mean_xaos(ends[0], last[0]), mean_xaos(ends[1], last[1])};
        for (int k = 0; k < flame->map_count; k++) {
            const int *next = origins[k]->maps;
            flame->maps[i].xaos[k] = cg_mix(ends[0]->maps[last[0]].xaos[next[0]] / means[0],
                                            ends[1]->maps[last[1]].xaos[next[1]] / means[1], share);
        }
    }
}

static void mix_maps(cg_flame *flame, const route *way, double share)
{
    const cg_flame *const ends[2] = {cg_flame_of(way->from), cg_flame_of(way->to)};
    const cg_map_pair *origins[CG_FLAME_MAX_MAPS];
    flame->maps = cg_resize(flame->maps, count_maps(way), sizeof *flame->maps);
    flame->map_count = 0;
    for (const cg_map_pair *pair = way->pairs; pair < way->pairs + way->pair_count; pair++) {
        const cg_flame_map maps[2] = {map_in(ends[0], pair->maps[0], flame->dialect),
                                      map_in(ends[1], pair->maps[1], flame->dialect)};
        double odds = cg_mix(pair->odds[0], pair->odds[1], share);
        int count = maps_for(way, pair);
        for (int end = 0; end < count; end++) {
            double gone = end ? 1 - share : share;
            cg_flame_map *map = &flame->maps[flame->map_count];
            *map = cg_flame_map_mix(&maps[end], &maps[!end], gone * way->reach);
            map->weight = count == 1 ? odds : odds * (1 - gone);
            origins[flame->map_count++] = pair;
        }
    }
    mix_xaos(flame, ends, origins, share);
}

/* On its way to a map that changes nothing. If it cannot bend into that, ever fewer points go
 * through it. */
static cg_flame_map vanishing(const cg_flame_map *final, double gone)
{
    cg_flame_map idle = cg_flame_map_default();
    idle.color = final->color;
    idle.color_speed = 0;
    idle.opacity = final->opacity;
    idle.terms[idle.term_count++] = (cg_flame_term){
        .variation = cg_variation_find("linear"), .stage = CG_TERM_SUM, .weight = 1};
    cg_flame_map map = cg_flame_map_mix(final, &idle, gone);
    map.opacity *= cg_flame_maps_join(final, &idle) ? 1 : 1 - gone;
    return map;
}

/* A flame has room for one, so of two that do not join, the first goes before the second comes. */
static void mix_finals(cg_flame *flame, const cg_flame *from, const cg_flame *to, double share)
{
    flame->has_final = from->has_final || to->has_final;
    if (from->has_final != to->has_final) {
        flame->final =
            from->has_final ? vanishing(&from->final, share) : vanishing(&to->final, 1 - share);
    } else if (flame->has_final && cg_flame_maps_join(&from->final, &to->final)) {
        flame->final = cg_flame_map_mix(&from->final, &to->final, share);
    } else if (flame->has_final) {
        flame->final =
            vanishing(share < 0.5 ? &from->final : &to->final, pow(sin(M_PI * share), 2));
    }
}

/* The ramps hold what the walkers plot, whatever the palettes' sizes and modes. */
static void mix_colors(cg_scene *scene, const cg_scene *from, const cg_scene *to, double share)
{
    _Static_assert((int)CG_FLAME_RAMP <= (int)CG_FLAME_MAX_COLORS, "a palette holds a ramp");
    cg_flame *flame = cg_flame_of(scene);
    cg_flame_walk *first = cg_flame_walk_create(from);
    cg_flame_walk *last = cg_flame_walk_create(to);
    for (int i = 0; i < CG_FLAME_RAMP; i++) {
        flame->colors[i] = cg_oklab_to_color(cg_oklab_mix(
            cg_oklab_from_color(first->ramp[i]), cg_oklab_from_color(last->ramp[i]), (float)share));
    }
    flame->color_count = CG_FLAME_RAMP;
    flame->blends_colors = false;
    scene->look.palette = (cg_palette){.background = from->look.palette.background};
    cg_flame_walk_release(first);
    cg_flame_walk_release(last);
}

static void mix_sights(cg_flame *flame, const cg_flame *to, double share)
{
    flame->sight = cg_sight_between(&flame->sight, &to->sight, share);
    flame->focus = (cg_vector3){cg_mix(flame->focus.x, to->focus.x, share),
                                cg_mix(flame->focus.y, to->focus.y, share),
                                cg_mix(flame->focus.z, to->focus.z, share)};
}

/* With the palette of the first. */
static cg_scene *shape_at(const route *way, double share)
{
    const cg_flame *from = cg_flame_of(way->from);
    const cg_flame *to = cg_flame_of(way->to);
    cg_scene *scene = cg_scene_clone(way->from);
    cg_flame *flame = cg_flame_of(scene);
    /* An opacity can be put into the other dialect, and a lazysusan cannot. */
    flame->dialect = has_lazysusan(to) ? to->dialect : from->dialect;
    mix_maps(flame, way, share);
    mix_finals(flame, from, to, share);
    flame->center = (cg_vector){cg_mix(from->center.x, to->center.x, share),
                                cg_mix(from->center.y, to->center.y, share)};
    flame->span = cg_mix_by_factors(from->span, to->span, share);
    flame->rotate += share * remainder(to->rotate - from->rotate, 360);
    mix_sights(flame, to, share);
    return scene;
}

/* Sound maps may still make a flame that is only a few specks, or lies out of view. */
static bool withers(const route *way)
{
    double least = least_spread * fmin(cg_flame_spread(way->from), cg_flame_spread(way->to));
    bool is_thin = false;
    for (int i = 0; !is_thin && i < PROBES; i++) {
        cg_scene *scene = shape_at(way, (i + 0.5) / PROBES);
        is_thin = cg_flame_spread(scene) < least;
        cg_scene_destroy(scene);
    }
    return is_thin;
}

cg_scene *cg_flame_between(const cg_scene *from, const cg_scene *to, const cg_vector middles[2],
                           double share)
{
    (void)middles; /* the variations give the origin a meaning */
    route way = direct_route(from, to);
    /* A game with both flames' maps, little bent, holds the shapes of both. */
    if (!cg_flame_of(from)->sight.is_3d && 2 * way.pair_count <= CG_FLAME_MAX_MAPS &&
        withers(&way)) {
        way.reach = cautious_reach;
    }
    cg_scene *scene = shape_at(&way, share);
    mix_colors(scene, from, to, share);
    return scene;
}
