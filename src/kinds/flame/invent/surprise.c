#include "kinds/flame/invent/surprise.h"

#include "base/chance.h"
#include "base/memory.h"
#include "base/text.h"
#include "kinds/flame/invent/families.h"
#include "kinds/flame/invent/gradient.h"
#include "kinds/flame/invent/recipe.h"
#include "kinds/flame/invent/traits.h"

enum {
    MOST_CANDIDATES = 12
};

/* Taking the first that is this good gives more variety than holding out for the best. */
static const double good_enough = 0.9;

/* Maps that only turn or mirror the flame, each with the weight of all the others together. */
static void add_symmetry(cg_flame *flame, uint64_t *random)
{
    cg_flame_map map = cg_flame_map_default();
    map.weight = map.color_speed = 0;
    map.is_still = true;
    map.terms[map.term_count++] = (cg_flame_term){cg_variation_find("linear"), CG_TERM_SUM, 1, {0}};
    for (int i = 0; i < flame->map_count; i++) {
        map.weight = cg_round_to_digits(map.weight + flame->maps[i].weight, 4);
    }
    cg_error unused;
    int order = 3 + cg_random_below(random, 4);
    for (int i = 1; i < order; i++) {
        map.affine = cg_affine_adjusted(&CG_IDENTITY, 360.0 * i / order, 1, (cg_vector){0});
        cg_flame_add_map(flame, &map, &unused);
    }
    if (cg_random_below(random, 3) > 0) {
        map.affine = (cg_affine){.a = -1, .d = 1};
        map.weight = cg_round_to_digits(map.weight * order, 4);
        cg_flame_add_map(flame, &map, &unused);
    }
}

static cg_scene *draw_member(const cg_flame_family *family, uint64_t *random)
{
    cg_scene *scene = cg_scene_create(&cg_flame_kind);
    cg_flame_set_defaults(scene);
    cg_flame *flame = cg_flame_of(scene);
    for (int i = 0; i < CG_FLAME_FAMILY_MAPS && family->maps[i]; i++) {
        cg_flame_map map;
        cg_error unused;
        if (cg_flame_map_invent(&map, family->maps[i], random)) {
            cg_flame_add_map(flame, &map, &unused);
        }
    }
    if (family->is_symmetrical) {
        add_symmetry(flame, random);
    }
    flame->has_final = family->final && cg_flame_map_invent(&flame->final, family->final, random);
    return scene;
}

/* Points the camera too. 0 for a flame with nothing to show. */
static double judge(cg_scene *scene, cg_flame_traits *traits)
{
    cg_flame_survey survey;
    if (!cg_flame_survey_run(&survey, scene)) {
        return 0;
    }
    cg_flame_frame frame = cg_flame_survey_frame(&survey, cg_flame_survey_angle(&survey));
    cg_flame_set_frame(cg_flame_of(scene), frame);
    bool shows = cg_flame_traits_measure(traits, &survey, frame);
    cg_flame_survey_free(&survey);
    return shows ? cg_flame_traits_score(traits) : 0;
}

/* Stretches the gradient so that each part of it gets about as much of the light. */
static void spread_colors(cg_flame *flame, const cg_gradient *gradient,
                          const cg_flame_traits *traits)
{
    double below = 0;
    flame->color_count = CG_TRAITS_COLORS;
    for (int i = 0; i < CG_TRAITS_COLORS; i++) {
        double share = cg_mix(1.0 / CG_TRAITS_COLORS, traits->color_light[i], 0.85);
        flame->colors[i] = cg_gradient_color(gradient, below + share / 2);
        below += share;
    }
}

static void expose(cg_scene *scene, const cg_flame_traits *traits)
{
    cg_flame_of(scene)->width = 1920;
    cg_flame_of(scene)->height = 1080;
    scene->look.gamma = CG_TRAITS_GAMMA;
    cg_flame_tone *tone = &scene->look.flame;
    tone->brightness = cg_round_to_digits(cg_flame_traits_brightness(traits), 3);
    tone->gamma_threshold = 0.02;
    tone->highlight_power = 1;
    tone->estimator_radius = 5;
    tone->quality = 200;
}

cg_scene *cg_flame_surprise(uint64_t seed)
{
    uint64_t random = cg_random_stream(seed, 0);
    const cg_flame_family *family = &cg_flame_families[seed % (uint64_t)cg_flame_family_count];
    cg_gradient gradient = cg_gradient_invent(&random);
    const char *noun = family->nouns[cg_random_below(&random, CG_FLAME_FAMILY_NOUNS)];
    cg_scene *best = NULL;
    double best_score = 0;
    for (int i = 0; !best || (i < MOST_CANDIDATES && best_score < good_enough); i++) {
        cg_scene *candidate = draw_member(family, &random);
        cg_flame_traits traits = {0};
        double score = judge(candidate, &traits);
        if (score > best_score) {
            spread_colors(cg_flame_of(candidate), &gradient, &traits);
            expose(candidate, &traits);
            cg_scene_destroy(best);
            best = candidate;
            best_score = score;
        } else {
            cg_scene_destroy(candidate);
        }
    }
    best->name = cg_format("%s-%s", cg_gradient_word(&gradient, 0.3), noun);
    best->about = cg_copy_text(family->about);
    return best;
}
