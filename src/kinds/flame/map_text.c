#include "kinds/flame/map_text.h"

#include "base/memory.h"
#include "kinds/flame/terms.h"
#include "scene/values.h"

#include <string.h>
#include <strings.h>

/* Attributes that are no variation and do not change a still, flat picture. var_color acts only
 * through variations that set the colour, and none of ours does. A '*' stands for any text. */
static const char *const bookkeeping[] = {"name",      "animate*",  "enabled",
                                          "var_color", "var_order", "motion_*",
                                          "material*", "wfield_*",  "mirror_pre_post_translations"};

/* JWildfire's, with the value at which each changes nothing. */
static const struct {
    const char *pattern, *neutral;
} effects[] = {
    {"color_type", "DIFFUSION"}, {"wfield_type", "NONE"},     {"mod_*", "0"},
    {"pre_*_fx_priority", "-1"}, {"post_*_fx_priority", "1"}, {"*_fx_priority", "0"},
};

static bool matches(const char *name, const char *pattern)
{
    size_t head = strcspn(pattern, "*");
    if (!pattern[head]) {
        return strcasecmp(name, pattern) == 0;
    }
    return strncasecmp(name, pattern, head) == 0 &&
           (!pattern[head + 1] || cg_path_ends_with(name + head, pattern + head + 1));
}

static bool is_ignored(const char *name, const char *value, cg_text *notes)
{
    for (size_t i = 0; i < CG_COUNT(effects); i++) {
        if (matches(name, effects[i].pattern)) {
            if (!cg_attribute_is(value, effects[i].neutral)) {
                cg_flame_note(notes, "%.*s is ignored", cg_attribute_shown(name), name);
            }
            return true;
        }
    }
    for (size_t i = 0; i < CG_COUNT(bookkeeping); i++) {
        if (matches(name, bookkeeping[i])) {
            return true;
        }
    }
    return false;
}

/* flam3 lists a matrix column by column. */
static bool read_affine(cg_affine *m, const char *value, cg_error *error)
{
    double n[6] = {0};
    bool ok = cg_flame_numbers(n, 6, 6, value, error);
    *m = (cg_affine){.a = n[0], .c = n[1], .b = n[2], .d = n[3], .e = n[4], .f = n[5]};
    return ok;
}

/* In the order of its members. */
static bool read_depth(cg_depth_terms *depth, const char *value, cg_error *error)
{
    double n[6] = {0};
    bool ok = cg_flame_numbers(n, 6, 6, value, error);
    *depth = (cg_depth_terms){n[0], n[1], n[2], n[3], n[4], n[5]};
    return ok;
}

/* Sets `*known` if the attribute is one that every map has. */
static bool read_own(cg_flame_map *map, const char *name, const char *value, bool *known,
                     cg_error *error)
{
    double pair[2] = {0};
    bool ok = true;
    *known = true;
    if (strcasecmp(name, "weight") == 0) {
        ok = cg_flame_numbers(&map->weight, 1, 1, value, error);
    } else if (strcasecmp(name, "color") == 0) {
        ok = cg_flame_numbers(pair, 1, 2, value, error); /* old files have a second, unused */
        map->color = pair[0];
    } else if (strcasecmp(name, "color_speed") == 0) {
        ok = cg_flame_numbers(&map->color_speed, 1, 1, value, error);
    } else if (strcasecmp(name, "symmetry") == 0) {
        ok = cg_flame_numbers(pair, 1, 1, value, error);
        map->color_speed = (1 - pair[0]) / 2;
        map->is_still = pair[0] > 0;
    } else if (strcasecmp(name, "animate") == 0) {
        map->is_still = cg_attribute_is(value, "0");
    } else if (strcasecmp(name, "opacity") == 0) {
        ok = cg_flame_numbers(&map->opacity, 1, 1, value, error);
    } else if (strcasecmp(name, "plotmode") == 0) {
        map->opacity = strcasecmp(value, "off") == 0 ? 0 : map->opacity;
    } else if (strcasecmp(name, "coefs") == 0) {
        ok = read_affine(&map->affine, value, error);
    } else if (strcasecmp(name, "z_coefs") == 0) {
        ok = read_depth(&map->depth, value, error);
    } else if (strcasecmp(name, "post") == 0) {
        ok = read_affine(&map->post, value, error);
    } else if (strcasecmp(name, "chaos") == 0) {
        ok = cg_flame_numbers(map->xaos, 0, CG_FLAME_MAX_MAPS, value, error);
    } else {
        *known = false;
    }
    return ok || cg_fail_within(error, "%s", name);
}

bool cg_flame_map_read(cg_flame_map *map, const char *const *attributes, cg_text *notes,
                       cg_error *error)
{
    const char *others[2 * CG_FLAME_MAX_ATTRIBUTES + 1] = {0};
    size_t used = 0;
    for (const char *const *at = attributes; *at; at += 2) {
        bool known = false;
        if ((at - attributes) / 2 == CG_FLAME_MAX_ATTRIBUTES) {
            return cg_fail_usage(error, "it has more than %d attributes", CG_FLAME_MAX_ATTRIBUTES);
        }
        if (!read_own(map, at[0], at[1], &known, error)) {
            return false;
        }
        if (!known && !is_ignored(at[0], at[1], notes)) {
            others[used++] = at[0];
            others[used++] = at[1];
        }
    }
    if (map->opacity < 0 || map->opacity > 1) {
        cg_flame_note(notes, "an opacity is kept between 0 and 1");
        map->opacity = map->opacity > 1;
    }
    return cg_flame_terms_read(map, others, cg_attribute_find(attributes, "var_order"), notes,
                               error);
}

bool cg_flame_map_has_extra(const cg_flame_map *map, const char *name)
{
    static const char *const used[] = {"weight",  "color",     "color_speed", "symmetry", "animate",
                                       "opacity", "plotmode",  "coefs",       "post",     "chaos",
                                       "enabled", "var_order", "z_coefs"};
    if (cg_attribute_is_among(name, used, CG_COUNT(used))) {
        return false;
    }
    cg_text unused = {0};
    bool is_extra = is_ignored(name, "0", &unused) || cg_flame_terms_have_extra(map, name);
    free(unused.chars);
    return is_extra;
}

static void write_numbers(cg_text *text, const char *name, const double *numbers, int count)
{
    for (int i = 0; i < count; i++) {
        if (i == 0) {
            cg_text_append(text, "%s%s=", text->length > 0 ? " " : "", name);
        } else {
            cg_text_append(text, ",");
        }
        cg_append_double(text, numbers[i]);
    }
}

static void write_affine(cg_text *text, const char *name, const cg_affine *m)
{
    write_numbers(text, name, (double[]){m->a, m->c, m->b, m->d, m->e, m->f}, 6);
}

static void write_term(cg_text *text, const cg_flame_term *term)
{
    char *name = cg_flame_term_name(term);
    write_numbers(text, name, &term->weight, 1);
    for (int i = 0; i < term->variation->parameter_count; i++) {
        char *parameter = cg_format("%s_%s", name, term->variation->parameters[i].name);
        write_numbers(text, parameter, &term->parameters[i], 1);
        free(parameter);
    }
    free(name);
}

void cg_flame_map_write(cg_text *text, const cg_flame_map *map, int map_count)
{
    const cg_affine *post = &map->post;
    write_numbers(text, "weight", &map->weight, map_count > 0);
    write_numbers(text, "color", &map->color, 1);
    write_numbers(text, "color_speed", &map->color_speed, map->color_speed != 0.5);
    write_numbers(text, "opacity", &map->opacity, map->opacity != 1);
    write_numbers(text, "animate", &(double){0}, map->is_still);
    write_affine(text, "coefs", &map->affine);
    const cg_depth_terms *z = &map->depth;
    write_numbers(text, "z_coefs",
                  (double[]){z->x_by_z, z->y_by_z, z->z_by_x, z->z_by_y, z->z_growth, z->z_shift},
                  cg_flame_map_has_depth_terms(map) ? 6 : 0);
    for (int i = 0; i < map->term_count; i++) {
        write_term(text, &map->terms[i]);
    }
    if (post->a != 1 || post->b != 0 || post->c != 0 || post->d != 1 || post->e != 0 ||
        post->f != 0) {
        write_affine(text, "post", post);
    }
    while (map_count > 0 && map->xaos[map_count - 1] == 1) {
        map_count--;
    }
    write_numbers(text, "chaos", map->xaos, map_count);
}
