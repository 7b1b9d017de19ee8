#include "editor/flame/maps.h"

#include "editor/affine/decimals.h"
#include "kinds/flame/colors.h"
#include "kinds/flame/symmetry.h"

#include <string.h>

#define SAME_COEFFICIENT 1e-5 /* files keep about six digits */
#define NEW_MAP_SCALE 0.4

static cg_flame_map linear_map(cg_affine affine, double color)
{
    cg_flame_map map = cg_flame_map_default();
    map.affine = affine;
    map.color = color;
    map.terms[map.term_count++] =
        (cg_flame_term){cg_variation_find("linear"), CG_TERM_SUM, .weight = 1};
    return map;
}

cg_scene *cg_flame_start(void)
{
    static const cg_vector shifts[] = {{-0.45, 0.4}, {0, -0.4}, {0.45, 0.4}};
    cg_scene *scene = cg_scene_create(&cg_flame_kind);
    cg_flame_set_defaults(scene);
    cg_flame *flame = cg_flame_of(scene);
    for (int i = 0; i < 3; i++) {
        cg_error unused;
        cg_flame_map map =
            linear_map((cg_affine){0.5, 0, 0, 0.5, shifts[i].x, shifts[i].y}, i / 2.0);
        cg_flame_add_map(flame, &map, &unused);
    }
    flame->width = 1280;
    flame->height = 720;
    flame->span = 2.4;
    scene->look.palette = *cg_palette_find("aurora");
    cg_flame_adopt_palette(scene);
    scene->look.gamma = 3;
    scene->look.flame.quality = 200;
    return scene;
}

cg_flame_map *cg_flame_map_at(const cg_scene *scene, int index)
{
    cg_flame *flame = cg_flame_of(scene);
    return index < flame->map_count ? &flame->maps[index] : &flame->final;
}

static bool is_near(const cg_affine *m, cg_affine n)
{
    return fabs(m->a - n.a) + fabs(m->b - n.b) + fabs(m->c - n.c) + fabs(m->d - n.d) +
               fabs(m->e - n.e) + fabs(m->f - n.f) <
           SAME_COEFFICIENT;
}

static bool is_isometry(const cg_flame_map *map, cg_affine affine)
{
    return map->color_speed == 0 && map->term_count == 1 && map->terms[0].weight == 1 &&
           map->terms[0].stage == CG_TERM_SUM &&
           strcmp(map->terms[0].variation->name, "linear") == 0 &&
           is_near(&map->post, CG_IDENTITY) && is_near(&map->affine, affine);
}

static const cg_affine mirror = {.a = -1, .d = 1};

cg_symmetry cg_flame_symmetry(const cg_scene *scene)
{
    const cg_flame *flame = cg_flame_of(scene);
    int order = flame->map_count;
    for (; order > 1; order--) {
        const cg_flame_map *turns = flame->maps + flame->map_count - order;
        int k = 1;
        while (k < order && is_isometry(&turns[k], cg_flame_turn(k, order))) {
            k++;
        }
        if (k == order) {
            break;
        }
    }
    int before = flame->map_count - order;
    return (cg_symmetry){order, before > 0 && is_isometry(&flame->maps[before], mirror)};
}

static int count_before_symmetry(const cg_scene *scene)
{
    cg_symmetry symmetry = cg_flame_symmetry(scene);
    return cg_flame_of(scene)->map_count - (symmetry.order - 1) - symmetry.has_mirror;
}

static double weight_of(const cg_flame *flame, int count)
{
    double sum = 0;
    for (int i = 0; i < count; i++) {
        sum += flame->maps[i].weight;
    }
    return sum;
}

int cg_flame_insert_map(cg_scene *scene, int like, cg_error *error)
{
    cg_flame *flame = cg_flame_of(scene);
    int place = count_before_symmetry(scene);
    const double scale = NEW_MAP_SCALE;
    cg_flame_map map =
        linear_map((cg_affine){scale, 0, 0, scale, 0, 0}, cg_short_weight(fmod(0.618 * place, 1)));
    map.weight = cg_short_weight(weight_of(flame, place) / fmax(place, 1));
    map = like >= 0 ? *cg_flame_map_at(scene, like) : map;
    if (!cg_flame_add_map(flame, &map, error)) {
        return -1;
    }
    size_t later = (size_t)(flame->map_count - 1 - place);
    memmove(&flame->maps[place + 1], &flame->maps[place], later * sizeof map);
    flame->maps[place] = map;
    for (cg_flame_map *at = flame->maps; at < flame->maps + flame->map_count; at++) {
        double factor = like >= 0 && like < flame->map_count - 1 ? at->xaos[like] : 1;
        memmove(&at->xaos[place + 1], &at->xaos[place], later * sizeof factor);
        at->xaos[place] = factor;
    }
    return place;
}

bool cg_flame_remove_map(cg_scene *scene, int index, cg_error *error)
{
    cg_flame *flame = cg_flame_of(scene);
    if (index == flame->map_count) {
        flame->has_final = false;
        return true;
    }
    if (flame->map_count == 1) {
        return cg_fail_usage(error, "a flame needs at least one map");
    }
    size_t later = (size_t)(--flame->map_count - index);
    memmove(&flame->maps[index], &flame->maps[index + 1], later * sizeof *flame->maps);
    for (cg_flame_map *at = flame->maps; at < flame->maps + flame->map_count; at++) {
        memmove(&at->xaos[index], &at->xaos[index + 1], later * sizeof *at->xaos);
        at->xaos[flame->map_count] = 1;
    }
    return true;
}

void cg_flame_set_final(cg_scene *scene, bool has_final)
{
    cg_flame *flame = cg_flame_of(scene);
    if (has_final && flame->final.term_count == 0) {
        flame->final = linear_map(CG_IDENTITY, 0);
        flame->final.color_speed = 0;
    }
    flame->has_final = has_final;
}

void cg_flame_solo(cg_scene *scene, int index)
{
    cg_flame *flame = cg_flame_of(scene);
    for (int i = 0; index < flame->map_count && i < flame->map_count; i++) {
        flame->maps[i].opacity = i == index;
    }
}

bool cg_flame_add_term(cg_flame_map *map, const cg_variation *variation, cg_term_stage stage,
                       double weight, cg_error *error)
{
    cg_flame_term term = {variation, stage, .weight = weight};
    for (int i = 0; i < map->term_count; i++) {
        if (map->terms[i].variation == variation && map->terms[i].stage == stage) {
            return cg_fail_usage(error, "the map has %s already", variation->name);
        }
    }
    if (map->term_count == CG_FLAME_MAX_TERMS) {
        return cg_fail_usage(error, "a map has at most %d variations", CG_FLAME_MAX_TERMS);
    }
    for (int i = 0; i < variation->parameter_count; i++) {
        /* A root of power 1, which files default to, is only `linear`. */
        bool is_root = strncmp(variation->name, "julia", strlen("julia")) == 0 &&
                       strcmp(variation->parameters[i].name, "power") == 0;
        term.parameters[i] = is_root ? 3 : variation->parameters[i].usual;
    }
    map->terms[map->term_count++] = term;
    return true;
}

void cg_flame_remove_term(cg_flame_map *map, int index)
{
    memmove(&map->terms[index], &map->terms[index + 1],
            (size_t)(--map->term_count - index) * sizeof *map->terms);
}

/* Turns keep the weight that they have. At first each copy gets as many points as the flame's own
 * maps do, which makes them about equally bright. */
bool cg_flame_set_symmetry(cg_scene *scene, cg_symmetry symmetry, cg_error *error)
{
    cg_flame *flame = cg_flame_of(scene);
    int own = count_before_symmetry(scene);
    if (own + symmetry.order - 1 + symmetry.has_mirror > CG_FLAME_MAX_MAPS) {
        return cg_fail_usage(error, "the flame would have more than %d maps", CG_FLAME_MAX_MAPS);
    }
    bool had_turns = cg_flame_symmetry(scene).order > 1;
    double weight = had_turns ? flame->maps[flame->map_count - 1].weight : weight_of(flame, own);
    while (flame->map_count > own) {
        cg_flame_remove_map(scene, flame->map_count - 1, error);
    }
    for (int k = !symmetry.has_mirror; k < symmetry.order; k++) {
        cg_flame_map map = cg_flame_isometry(k ? cg_flame_turn(k, symmetry.order) : mirror, 0);
        map.weight = cg_short_weight(k ? weight : weight * symmetry.order);
        cg_flame_add_map(flame, &map, error);
    }
    return true;
}
