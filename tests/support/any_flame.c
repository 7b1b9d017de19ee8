#include "support/any_flame.h"

#include "kinds/flame/attributes.h"
#include "support/check.h"

static uint64_t state = 1;

static int below(int count)
{
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (int)((state >> 33) % (uint64_t)count);
}

/* Above 0 and at most 1, with all its digits. */
static double share(void)
{
    return (1 + below(1000002)) / 1000003.0;
}

static double any_number(void)
{
    return ldexp(below(2) ? share() : -share(), below(80) - 40);
}

static cg_affine any_affine(void)
{
    cg_affine m = CG_IDENTITY;
    double *parts[] = {&m.a, &m.b, &m.c, &m.d, &m.e, &m.f};
    for (int changes = below(7); changes > 0; changes--) {
        int part = below(6);
        *parts[part] = any_number();
    }
    return m;
}

static cg_flame_map any_map(void)
{
    cg_flame_map map = cg_flame_map_default();
    map.weight = share();
    map.color = share();
    map.color_speed = below(2) ? any_number() : 0.5;
    map.opacity = below(2) ? share() : 1;
    map.affine = any_affine();
    map.post = any_affine();
    map.xaos[below(4)] = 0.1;
    map.term_count = below(CG_FLAME_MAX_TERMS + 1);
    for (int i = 0; i < map.term_count; i++) {
        cg_flame_term *term = &map.terms[i];
        do { /* the flame is flat */
            term->variation = &cg_variations[below(cg_variation_count)];
        } while (cg_variation_is_spatial(term->variation));
        term->stage = (cg_term_stage)below(3);
        term->weight = any_number();
        for (int k = 0; k < term->variation->parameter_count; k++) {
            const char *name = term->variation->parameters[k].name;
            if (strcmp(name, "type") != 0 && strcmp(name, "mul_c") != 0) { /* only 0 is drawn */
                term->parameters[k] = below(4) ? below(9) / 4.0 : any_number();
            }
        }
    }
    return map;
}

cg_scene *any_flame(void)
{
    cg_scene *scene = cg_scene_create(&cg_flame_kind);
    cg_flame_set_defaults(scene);
    cg_flame *flame = cg_flame_of(scene);
    cg_error error = {0};
    for (int count = 1 + below(4); count > 0; count--) {
        cg_flame_map map = any_map();
        assert_true(cg_flame_add_map(flame, &map, &error));
    }
    flame->has_final = below(2);
    flame->final = any_map();
    flame->dialect = (cg_flame_dialect)below(2);
    flame->blends_colors = below(2);
    flame->color_count = 1 + below(CG_FLAME_MAX_COLORS);
    for (int i = 0; i < flame->color_count; i++) {
        flame->colors[i].g = (uint8_t)below(256);
    }
    flame->width = 1 + below(5000);
    flame->center.x = any_number();
    flame->center.y = any_number();
    flame->span = share();
    flame->rotate = any_number();
    for (const cg_tone_number *number = cg_tone_numbers; number->attribute; number++) {
        *cg_tone_number_in(&scene->look.flame, number) = cg_mix(number->low, number->high, share());
    }
    scene->look.flame.supersample = 1 + below(CG_FLAME_MAX_SUPERSAMPLE);
    scene->look.gamma = 1 + 10000 * share();
    if (below(2)) {
        scene->look.palette = cg_palettes[below(cg_palette_count)];
    }
    return scene;
}
