#include "kinds/flame/flame.h"

#include "base/memory.h"

#include <float.h>
#include <string.h>

enum {
    RAMP_COLORS = 256
};

static const double largest = 1e30; /* walkers use floats */

void cg_flame_set_defaults(cg_scene *scene)
{
    cg_flame *flame = cg_flame_of(scene);
    flame->width = flame->height = 100;
    flame->span = 2;
    flame->color_count = RAMP_COLORS;
    for (int i = 0; i < RAMP_COLORS; i++) {
        flame->colors[i] = (cg_color){(uint8_t)i, (uint8_t)i, (uint8_t)i};
    }
    scene->look = (cg_look){.coloring = CG_COLOR_SUMMED,
                            .gamma = 4,
                            .flame = {.brightness = 4,
                                      .gamma_threshold = 0.01,
                                      .vibrancy = 1,
                                      .highlight_power = -1,
                                      .filter = 0.5,
                                      .estimator_radius = 9,
                                      .estimator_curve = 0.4,
                                      .quality = 1,
                                      .supersample = 1}};
}

cg_flame_map cg_flame_map_default(void)
{
    cg_flame_map map = {
        .weight = 1, .color_speed = 0.5, .opacity = 1, .affine = CG_IDENTITY, .post = CG_IDENTITY};
    for (int i = 0; i < CG_FLAME_MAX_MAPS; i++) {
        map.xaos[i] = 1;
    }
    return map;
}

bool cg_flame_add_map(cg_flame *flame, const cg_flame_map *map, cg_error *error)
{
    if (flame->map_count == CG_FLAME_MAX_MAPS) {
        return cg_fail_usage(error, "the flame has more than %d maps", CG_FLAME_MAX_MAPS);
    }
    cg_flame_map added = *map; /* it may be one of those that are about to move */
    flame->maps = cg_resize(flame->maps, flame->map_count + 1, sizeof added);
    flame->maps[flame->map_count++] = added;
    return true;
}

void cg_flame_map_played_terms(const cg_flame_map *map, cg_flame_term terms[CG_FLAME_MAX_TERMS])
{
    const cg_variation *flatten = cg_variation_find("flatten");
    int count = 0;
    for (int turn = 0; turn <= 2 * CG_TERM_POST; turn++) {
        for (const cg_flame_term *term = map->terms; term < map->terms + map->term_count; term++) {
            bool waits = term->stage == CG_TERM_SUM && term->variation == flatten;
            if (2 * (int)term->stage + waits == turn) {
                terms[count] = *term;
                terms[count++].stage = waits ? CG_TERM_POST : term->stage;
            }
        }
    }
}

void cg_flame_give_depth(cg_scene *scene)
{
    cg_flame *flame = cg_flame_of(scene);
    if (flame->sight.is_3d) {
        return;
    }
    flame->sight = (cg_sight){.is_3d = true, .is_z_up = true, .roll = flame->rotate};
    flame->focus = (cg_vector3){flame->center.x, -flame->center.y, 0};
    if (scene->has_center) { /* it was a place in the picture, and becomes a point of space */
        cg_axes axes = cg_axes_of(&flame->sight);
        cg_vector3 away = cg_axes_to_space(
            &axes, (cg_vector3){cg_real_to_double(&scene->view.x) - flame->focus.x,
                                cg_real_to_double(&scene->view.y) - flame->focus.y, 0});
        cg_real_from_double(&scene->view.x, flame->focus.x + away.x, DBL_DECIMAL_DIG);
        cg_real_from_double(&scene->view.y, flame->focus.y + away.y, DBL_DECIMAL_DIG);
    }
    flame->center = (cg_vector){0, 0};
    flame->rotate = 0;
}

void cg_flame_deepen(cg_scene *copy)
{
    cg_flame *flame = cg_flame_of(copy);
    flame->maps =
        flame->map_count > 0 ? cg_copy(flame->maps, flame->map_count, sizeof *flame->maps) : NULL;
    flame->extras = cg_copy_text(flame->extras);
}

void cg_flame_clear(cg_scene *scene)
{
    free(cg_flame_of(scene)->maps);
    free(cg_flame_of(scene)->extras);
}

static bool same_numbers(const double *a, const double *b, int count)
{
    for (int i = 0; i < count; i++) {
        if (a[i] != b[i]) {
            return false;
        }
    }
    return true;
}

static bool same_affine(const cg_affine *m, const cg_affine *n)
{
    return m->a == n->a && m->b == n->b && m->c == n->c && m->d == n->d && m->e == n->e &&
           m->f == n->f;
}

static bool same_depth(const cg_depth_terms *m, const cg_depth_terms *n)
{
    return m->x_by_z == n->x_by_z && m->y_by_z == n->y_by_z && m->z_by_x == n->z_by_x &&
           m->z_by_y == n->z_by_y && m->z_growth == n->z_growth && m->z_shift == n->z_shift;
}

bool cg_flame_map_has_depth_terms(const cg_flame_map *map)
{
    return !same_depth(&map->depth, &(cg_depth_terms){0});
}

static bool same_space(const cg_scene *first, const cg_scene *second)
{
    const cg_flame *a = cg_flame_of(first);
    const cg_flame *b = cg_flame_of(second);
    return cg_sight_equal(&a->sight, &b->sight) && a->focus.x == b->focus.x &&
           a->focus.y == b->focus.y && a->focus.z == b->focus.z &&
           cg_depth_looks_equal(&first->look.flame, &second->look.flame);
}

/* But for the odds, which a final map does not have. */
static bool same_map(const cg_flame_map *a, const cg_flame_map *b)
{
    bool same = a->color == b->color && a->color_speed == b->color_speed &&
                a->opacity == b->opacity && a->is_still == b->is_still &&
                same_affine(&a->affine, &b->affine) && same_affine(&a->post, &b->post) &&
                same_depth(&a->depth, &b->depth) && a->term_count == b->term_count;
    for (int i = 0; same && i < a->term_count; i++) {
        const cg_flame_term *s = &a->terms[i];
        const cg_flame_term *t = &b->terms[i];
        same = s->variation == t->variation && s->stage == t->stage && s->weight == t->weight &&
               same_numbers(s->parameters, t->parameters, s->variation->parameter_count);
    }
    return same;
}

static bool same_colors(const cg_color *a, int a_count, const cg_color *b, int b_count)
{
    return a_count == b_count && memcmp(a, b, a_count * sizeof *a) == 0;
}

bool cg_flame_equal(const cg_scene *first, const cg_scene *second)
{
    const cg_flame *a = cg_flame_of(first);
    const cg_flame *b = cg_flame_of(second);
    const cg_palette *p = &first->look.palette;
    const cg_palette *q = &second->look.palette;
    bool same = a->map_count == b->map_count && a->has_final == b->has_final &&
                (!a->has_final || same_map(&a->final, &b->final)) && a->dialect == b->dialect &&
                same_colors(a->colors, a->color_count, b->colors, b->color_count) &&
                same_colors(p->stops, p->stop_count, q->stops, q->stop_count) &&
                a->blends_colors == b->blends_colors && a->width == b->width &&
                a->height == b->height && a->center.x == b->center.x &&
                a->center.y == b->center.y && a->span == b->span && a->rotate == b->rotate &&
                same_space(first, second);
    for (int i = 0; same && i < a->map_count; i++) {
        same = same_map(&a->maps[i], &b->maps[i]) && a->maps[i].weight == b->maps[i].weight &&
               same_numbers(a->maps[i].xaos, b->maps[i].xaos, a->map_count);
    }
    return same;
}

static bool check_numbers(const double *numbers, int count, const char *what, cg_error *error)
{
    for (int i = 0; i < count; i++) {
        if (!(fabs(numbers[i]) <= largest)) {
            return cg_fail_usage(error, "%s is %s", what,
                                 isnan(numbers[i]) ? "not a number" : "beyond 1e30");
        }
    }
    return true;
}

static bool check_affine(const cg_affine *m, cg_error *error)
{
    return check_numbers((double[]){m->a, m->b, m->c, m->d, m->e, m->f}, 6, "a coefficient", error);
}

static bool check_map(const cg_flame_map *map, cg_error *error)
{
    const cg_depth_terms *z = &map->depth;
    bool ok = check_affine(&map->affine, error) && check_affine(&map->post, error) &&
              check_numbers(
                  (double[]){z->x_by_z, z->y_by_z, z->z_by_x, z->z_by_y, z->z_growth, z->z_shift},
                  6, "a coefficient", error) &&
              check_numbers(&map->color, 1, "its color", error) &&
              check_numbers(&map->color_speed, 1, "its color_speed", error) &&
              ((map->opacity >= 0 && map->opacity <= 1) ||
               cg_fail_usage(error, "its opacity is not between 0 and 1"));
    for (int i = 0; ok && i < map->term_count; i++) {
        const cg_flame_term *term = &map->terms[i];
        ok = (check_numbers(&term->weight, 1, "its weight", error) &&
              check_numbers(term->parameters, term->variation->parameter_count, "a parameter",
                            error)) ||
             cg_fail_within(error, "%s", term->variation->name);
    }
    return ok;
}

static bool check_odds(const cg_flame_map *map, int map_count, cg_error *error)
{
    bool ok = check_numbers(&map->weight, 1, "its weight", error) &&
              (map->weight >= 0 || cg_fail_usage(error, "its weight is negative")) &&
              check_numbers(map->xaos, map_count, "its xaos", error);
    for (int i = 0; ok && i < map_count; i++) {
        ok = map->xaos[i] >= 0 || cg_fail_usage(error, "its xaos is negative");
    }
    return ok;
}

/* A walker may start with any map that has weight, so each of those needs one to follow it. */
static bool check_walk(const cg_flame *flame, cg_error *error)
{
    bool has_weight = false;
    for (int i = 0; i < flame->map_count; i++) {
        double onward = 0;
        for (int next = 0; next < flame->map_count; next++) {
            onward += flame->maps[i].xaos[next] * flame->maps[next].weight;
        }
        if (flame->maps[i].weight > 0 && onward == 0) {
            return cg_fail_usage(error, "xform %d is a dead end: its xaos lets no map follow it",
                                 i + 1);
        }
        has_weight |= flame->maps[i].weight > 0;
    }
    return has_weight || cg_fail_usage(error, "every xform has a weight of 0");
}

static bool check_flat(const cg_flame_map *map, cg_error *error)
{
    const char *spatial = cg_flame_map_has_depth_terms(map) ? "z_coefs" : NULL;
    for (int i = 0; !spatial && i < map->term_count; i++) {
        const cg_variation *variation = map->terms[i].variation;
        spatial = cg_variation_is_spatial(variation) ? variation->name : NULL;
    }
    return !spatial ||
           cg_fail_usage(error, "%s is for a 3D flame, which has a 'camera-3d' line", spatial);
}

bool cg_flame_check(const cg_scene *scene, cg_error *error)
{
    const cg_flame *flame = cg_flame_of(scene);
    if (flame->map_count == 0) {
        return cg_fail_usage(error, "the flame has no xform");
    }
    for (int i = 0; i < flame->map_count; i++) {
        if (!check_map(&flame->maps[i], error) ||
            !(flame->sight.is_3d || check_flat(&flame->maps[i], error)) ||
            !check_odds(&flame->maps[i], flame->map_count, error)) {
            return cg_fail_within(error, "xform %d", i + 1);
        }
    }
    if (flame->has_final && !(check_map(&flame->final, error) &&
                              (flame->sight.is_3d || check_flat(&flame->final, error)))) {
        return cg_fail_within(error, "the final xform");
    }
    if (!(flame->span >= 1 / largest && flame->span <= largest)) {
        return cg_fail_usage(error, "the camera's span is not between 1e-30 and 1e30");
    }
    const cg_sight *sight = &flame->sight;
    const double camera[] = {flame->center.x, flame->center.y,    flame->rotate,  flame->focus.x,
                             flame->focus.y,  flame->focus.z,     sight->yaw,     sight->pitch,
                             sight->roll,     sight->perspective, sight->shift_x, sight->shift_y};
    return check_numbers(camera, CG_COUNT(camera), "the camera's centre or angle", error) &&
           check_walk(flame, error);
}
