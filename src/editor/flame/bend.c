#include "editor/flame/bend.h"

#include "editor/flame/maps.h"
#include "kinds/flame/from_affine.h"
#include "scene/kind.h"

#define SLIGHT_WEIGHT 0.001
#define USUAL_WEIGHT 0.5

static int likeliest_map(const cg_flame *flame)
{
    int best = 0;
    for (int i = 1; i < flame->map_count; i++) {
        best = flame->maps[i].weight > flame->maps[best].weight ? i : best;
    }
    return best;
}

cg_scene *cg_bend(const cg_scene *scene, int *map, const cg_variation *variation,
                  cg_term_stage stage, char **losses, cg_error *error)
{
    bool is_flame = scene->kind == &cg_flame_kind;
    cg_scene *bent = is_flame ? cg_scene_clone(scene) : cg_flame_from_affine(scene, losses, error);
    if (!bent) {
        return NULL;
    }
    *map = *map < 0 ? likeliest_map(cg_flame_of(bent)) : *map;
    cg_flame_map *own = cg_flame_map_at(bent, *map);
    /* Such a term replaces the point, so a small weight would only shrink it. */
    bool replaces = own->term_count == 0 || (stage != CG_TERM_SUM && !variation->is_source);
    double weight = replaces ? 1 : is_flame ? USUAL_WEIGHT : SLIGHT_WEIGHT;
    if (!cg_flame_add_term(own, variation, stage, weight, error)) {
        cg_scene_destroy(bent);
        return NULL;
    }
    /* Under a rule, a game's map may have become several. */
    for (int i = scene->kind->map_count(scene); i < cg_flame_of(bent)->map_count; i++) {
        cg_flame_map *twin = cg_flame_map_at(bent, i);
        if (twin->affine.e == own->affine.e && twin->affine.f == own->affine.f) {
            cg_flame_add_term(twin, variation, stage, weight, error);
        }
    }
    if (cg_variation_is_spatial(variation)) {
        cg_flame_give_depth(bent);
    }
    return bent;
}
