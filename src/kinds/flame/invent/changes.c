#include "kinds/flame/invent/changes.h"

#include "base/chance.h"
#include "base/memory.h"
#include "base/order.h"
#include "base/text.h"
#include "kinds/flame/invent/families.h"
#include "kinds/flame/invent/gradient.h"
#include "kinds/flame/invent/recipe.h"
#include "kinds/flame/parameter_role.h"
#include "tone/oklab.h"

enum {
    DIGITS = 4,
    MOST_ADDED_TERMS = 4 /* so that generations do not grow slow and muddy */
};

/* These are falloff2's, for depth and colour. */
static const char *const kept_parameters[] = {"mul_z", "mul_c", "z0"};

/* Variations that bend a map without blurring it, and need no parameters. */
static const char *const bends[] = {"linear",   "spherical", "sinusoidal", "swirl", "bubble",
                                    "eyefish",  "polar",     "disc",       "julia", "elliptic",
                                    "cylinder", "loonie",    "hemisphere", "curl",  "foci"};

static bool by_chance(uint64_t *random, double chance)
{
    return cg_random_unit(random) < chance;
}

static double rescaled(double value, double reach, uint64_t *random)
{
    return cg_round_to_digits(value * exp(cg_random_jitter(random, reach)), DIGITS);
}

static bool is_symmetry(const cg_flame_map *map)
{
    const cg_affine *m = &map->affine;
    return map->color_speed == 0 && map->term_count == 1 && map->terms[0].weight == 1 &&
           map->terms[0].variation == cg_variation_find("linear") && m->e == 0 && m->f == 0 &&
           fabs(cg_affine_scale(m) - 1) < 1e-3 && fabs(cg_affine_width(m, 1) - 1) < 1e-3;
}

/* By a similarity, so that a map which keeps angles goes on keeping them. */
static void move(cg_flame_map *map, double reach, uint64_t *random)
{
    double degrees = cg_random_jitter(random, 60 * reach);
    double scale = exp(cg_random_jitter(random, 0.3 * reach));
    cg_vector shift = {0};
    if (map->affine.e != 0 || map->affine.f != 0 || by_chance(random, 0.4)) {
        shift.x = cg_random_jitter(random, 0.4 * reach);
        shift.y = cg_random_jitter(random, 0.4 * reach);
    }
    map->affine = cg_affine_adjusted(&map->affine, degrees, scale, shift);
}

/* A count keeps its sign, and does not fall to 1, at which most variations do nothing. */
static double recounted(double count, uint64_t *random)
{
    double step = ceil(fabs(count) / 6);
    bool falls = fabs(count) - step >= 2 && by_chance(random, 0.5);
    return copysign(fabs(count) + (falls ? -step : step), count);
}

/* A parameter at 0 is most often switched off, and stays so. */
static void retune(cg_flame_term *term, double reach, uint64_t *random)
{
    for (int i = 0; i < term->variation->parameter_count; i++) {
        const char *name = term->variation->parameters[i].name;
        cg_parameter_role role = cg_parameter_role_of(term->variation, i);
        double *value = &term->parameters[i];
        if (*value == 0 || role == CG_PARAMETER_SWITCH ||
            cg_is_among(name, kept_parameters, CG_COUNT(kept_parameters))) {
            continue;
        }
        if (*value == round(*value) && role == CG_PARAMETER_COUNT) {
            *value = by_chance(random, 1.5 * reach) ? recounted(*value, random) : *value;
        } else if (by_chance(random, 0.6)) {
            *value = rescaled(*value, 0.5 * reach, random);
        }
    }
}

/* Mixes in a little of another variation, or now and then puts it in the place of one. */
static void bend(cg_flame_map *map, double reach, uint64_t *random)
{
    cg_flame_term added = {.variation =
                               cg_variation_find(bends[cg_random_below(random, CG_COUNT(bends))]),
                           .stage = CG_TERM_SUM};
    cg_flame_term *heaviest = NULL;
    for (cg_flame_term *term = map->terms; term < map->terms + map->term_count; term++) {
        if (term->variation == added.variation) {
            return;
        }
        if (term->stage == CG_TERM_SUM &&
            (!heaviest || fabs(term->weight) > fabs(heaviest->weight))) {
            heaviest = term;
        }
    }
    for (int i = 0; i < added.variation->parameter_count; i++) {
        added.parameters[i] = added.variation->parameters[i].usual;
    }
    if (heaviest && by_chance(random, reach - 0.3)) {
        added.weight = heaviest->weight;
        *heaviest = added;
    } else if (heaviest && map->term_count < MOST_ADDED_TERMS) {
        added.weight = rescaled(0.25 * reach * heaviest->weight, 0.7, random);
        map->terms[map->term_count] = added;
        map->term_count += added.weight != 0;
    }
}

static void change_map(cg_flame_map *map, double reach, double strength, uint64_t *random)
{
    if (by_chance(random, 0.6)) {
        move(map, reach, random);
    }
    for (cg_flame_term *term = map->terms; term < map->terms + map->term_count; term++) {
        if (by_chance(random, 0.5)) {
            retune(term, reach, random);
        }
        if (by_chance(random, 0.3) && fabs(term->weight) > 1e-9) {
            term->weight = rescaled(term->weight, 0.3 * reach, random);
        }
    }
    if (by_chance(random, 0.3 * strength)) {
        bend(map, reach, random);
    }
}

static void change_final(cg_flame *flame, double reach, double strength, uint64_t *random)
{
    if (by_chance(random, 0.6 * (strength - 0.25))) {
        flame->has_final = cg_flame_map_invent(&flame->final, cg_flame_lenses, random);
    } else if (flame->has_final && by_chance(random, 0.5)) {
        change_map(&flame->final, reach, 0, random);
    }
}

void cg_flame_change_shape(cg_flame *flame, double strength, uint64_t *random)
{
    double reach = 0.06 + 0.85 * pow(strength, 0.7);
    double total = 0;
    int shaping[CG_FLAME_MAX_MAPS];
    int count = 0;
    for (int i = 0; i < flame->map_count; i++) {
        if (!is_symmetry(&flame->maps[i]) && flame->maps[i].weight > 0) {
            total += flame->maps[i].weight;
            shaping[count++] = i;
        }
    }
    int surely = count > 0 ? cg_random_below(random, count) : 0;
    for (int i = 0; i < count; i++) {
        cg_flame_map *map = &flame->maps[shaping[i]];
        if (i != surely && !by_chance(random, 0.3 + 0.6 * strength)) {
            continue;
        }
        /* A map with most of the odds is applied many times over, and so is any change to it. */
        double own_reach = reach * cg_within(2 * (1 - map->weight / total), 0.08, 1);
        if (i == surely) {
            move(map, own_reach / 2, random);
        }
        change_map(map, own_reach, strength, random);
        map->weight = map->weight > 1e-9 ? rescaled(map->weight, 0.6 * reach, random) : map->weight;
    }
    change_final(flame, reach, strength, random);
}

void cg_flame_change_colors(cg_scene *scene, double strength, uint64_t *random)
{
    cg_flame *flame = cg_flame_of(scene);
    for (cg_flame_map *map = flame->maps; map < flame->maps + flame->map_count; map++) {
        if (map->color_speed != 0 && by_chance(random, 0.5 * strength)) {
            map->color =
                round(100 * cg_within(map->color + cg_random_jitter(random, 0.3 * strength), 0, 1));
            map->color /= 100;
        }
    }
    if (!by_chance(random, strength)) {
        return;
    }
    cg_look *look = &scene->look;
    bool has_stops = look->palette.stop_count > 1;
    if (has_stops) {
        /* It will be a named palette no longer, and only those have a background. */
        look->background = cg_look_background(look);
        look->has_background = true;
        look->palette.name = NULL;
    }
    cg_color *colors = has_stops ? look->palette.stops : flame->colors;
    int count = has_stops ? look->palette.stop_count : flame->color_count;
    bool is_on_dark = cg_oklab_from_color(cg_look_background(look)).lightness < 0.4F;
    bool is_new = is_on_dark && by_chance(random, 1.4 * strength - 0.2);
    cg_gradient gradient = cg_gradient_invent(random);
    double degrees = cg_random_jitter(random, 10 + 40 * strength);
    for (int i = 0; i < count; i++) {
        colors[i] = is_new ? cg_gradient_color(&gradient, i / fmax(count - 1, 1))
                           : cg_color_turn_hue(colors[i], degrees);
    }
}
