#include "kinds/affine/invent/surprise.h"

#include "base/chance.h"
#include "base/memory.h"
#include "base/text.h"
#include "kinds/affine/invent/families.h"
#include "kinds/affine/invent/recipe.h"
#include "kinds/affine/kind.h"

enum {
    MOST_CANDIDATES = 40
};

/* Taking the first that is this good gives more variety than holding out for the best. */
static const double good_enough = 0.95;

/* Steps of the golden ratio give each family its share, and land far from the last step. */
static const cg_family *choose_family(uint64_t seed)
{
    uint64_t total = 0;
    for (int i = 0; i < cg_family_count; i++) {
        total += cg_families[i].share;
    }
    int quantile = (int)((seed * 0x9E3779B97F4A7C15U >> 32) * total >> 32);
    const cg_family *family = cg_families;
    for (; quantile >= family->share; family++) {
        quantile -= family->share;
    }
    return family;
}

static cg_scene *best_member(const cg_family *family, uint64_t *random)
{
    int variety = cg_random_below(random, 1 << 20);
    cg_scene *best = NULL;
    double best_score = 0;
    for (int i = 0; !best || (i < MOST_CANDIDATES && best_score < good_enough); i++) {
        cg_scene *candidate = cg_scene_create(&cg_affine_kind);
        /* A variety that has had half of the turns may have no good member. */
        family->draw(candidate, variety + 2 * i / MOST_CANDIDATES, random);
        cg_traits traits;
        double score =
            cg_traits_measure(&traits, candidate) ? cg_traits_score(&traits, family->taste) : 0;
        if (score > best_score) {
            cg_scene_destroy(best);
            best = candidate;
            best_score = score;
        } else {
            cg_scene_destroy(candidate);
        }
    }
    return best;
}

cg_scene *cg_surprise(uint64_t seed)
{
    uint64_t random = cg_random_stream(seed, 0);
    const cg_family *family = choose_family(seed);
    cg_family_look look = family->looks[cg_random_below(&random, CG_FAMILY_LOOKS)];
    const char *noun = family->nouns[cg_random_below(&random, CG_FAMILY_NOUNS)];
    cg_scene *scene = best_member(family, &random);
    scene->look.palette = *cg_palette_find(look.palette);
    scene->look.coloring = look.coloring;
    scene->name = cg_format("%s-%s", look.palette, noun);
    scene->about = cg_copy_text(family->about);
    return scene;
}
