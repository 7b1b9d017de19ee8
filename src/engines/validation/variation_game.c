#include "engines/validation/variation_game.h"

#include "base/memory.h"

enum {
    SIDE = 24,
    /* So many variations share a flame, in which the others have no odds, and so one shader. */
    GROUP = 16
};

static const double span = 5;
static const cg_sight tilted = {.is_3d = true, .is_z_up = true, .yaw = 20, .pitch = 50};

static bool needs_depth(int variation)
{
    return cg_variation_has_depth(&cg_variations[variation]) ||
           cg_variation_is_spatial(&cg_variations[variation]);
}

static cg_flame_map map_through(const cg_variation *variation, bool is_taken)
{
    cg_flame_map map = cg_flame_map_default();
    map.weight = is_taken;
    map.color = 0.8;
    map.affine = (cg_affine){.a = 1.4, .b = 0.3, .c = -0.4, .d = 1.2, .e = 0.45, .f = -0.35};
    map.post = (cg_affine){.a = 0.9, .b = -0.2, .c = 0.1, .d = 1.1, .e = 0.03, .f = 0.05};
    map.depth = (cg_depth_terms){.z_by_x = 0.5, .z_by_y = -0.7, .z_shift = 0.3};
    map.term_count = 1;
    map.terms[0] = (cg_flame_term){.variation = variation, .stage = CG_TERM_SUM, .weight = 0.8};
    /* The usual values are often 0 or 1, which would hide a part of the formula. */
    for (int i = 0; i < variation->parameter_count; i++) {
        map.terms[0].parameters[i] = variation->parameters[i].usual + 0.37 + 0.11 * (i % 4);
    }
    return map;
}

cg_plan *cg_variation_game_create(int variation, bool alone)
{
    cg_scene *scene = cg_scene_create(&cg_flame_kind);
    cg_flame *flame = cg_flame_of(scene);
    cg_error unused;
    bool is_3d = needs_depth(variation);
    flame->sight = is_3d ? tilted : flame->sight;
    for (int i = 0; i < cg_variation_count; i++) {
        bool is_fellow = is_3d ? needs_depth(i) : i / GROUP == variation / GROUP && !needs_depth(i);
        if (alone ? i == variation : is_fellow) {
            cg_flame_map map = map_through(&cg_variations[i], i == variation);
            cg_flame_add_map(flame, &map, &unused);
        }
    }
    flame->colors[0] = (cg_color){250, 20, 130};
    flame->colors[1] = (cg_color){40, 255, 90};
    flame->color_count = 2;
    flame->blends_colors = true;

    const float scale = (float)(is_3d ? SIDE : SIDE / span);
    cg_flame_view view = {.walk = cg_flame_walk_create(scene),
                          .camera = {scale, 0, 0, scale, SIDE / 2.0F, SIDE / 2.0F, 1, 0},
                          .box = {0, 0, SIDE, SIDE}};
    if (is_3d) {
        cg_view seen = {.sight = tilted};
        cg_real_from_double(&seen.span, span, 1);
        view.lens = cg_lens_of(&seen, &scene->look.flame, span);
    }
    cg_scene_destroy(scene);
    cg_plan *plan = cg_plan_create(&cg_flame_kind,
                                   &(cg_plan_request){.width = SIDE, .height = SIDE, .seed = 1});
    plan->detail = cg_copy(&view, 1, sizeof view);
    return plan;
}
