#include "kinds/flame/invent/mutate.h"

#include "base/memory.h"
#include "base/order.h"
#include "base/random.h"
#include "kinds/flame/invent/changes.h"
#include "kinds/flame/invent/recipe.h"
#include "kinds/flame/invent/traits.h"

enum {
    MOST_CANDIDATES = 6
};

static const double good_enough = 0.75;

typedef struct {
    const cg_scene *scene;
    cg_flame_frame found; /* by its survey */
    cg_flame_frame own;   /* its camera; or `found`, if that sees too little to judge by */
    cg_flame_traits traits;
} ancestor;

static bool study(ancestor *parent)
{
    const cg_flame *flame = cg_flame_of(parent->scene);
    cg_flame_survey survey;
    if (!cg_flame_survey_run(&survey, parent->scene)) {
        return false;
    }
    parent->found = cg_flame_survey_frame(&survey, flame->rotate);
    parent->own = (cg_flame_frame){flame->center, flame->span, flame->rotate};
    bool shows = cg_flame_traits_measure(&parent->traits, &survey, parent->own);
    if (!shows) {
        parent->own = parent->found;
        shows = cg_flame_traits_measure(&parent->traits, &survey, parent->own);
    }
    cg_flame_survey_free(&survey);
    return shows && parent->found.span > 0;
}

/* The artist's framing, moved and scaled as the shape was. */
static cg_flame_frame inherited_frame(const ancestor *parent, cg_flame_frame found)
{
    double growth = found.span / parent->found.span;
    cg_vector center = {found.center.x + growth * (parent->own.center.x - parent->found.center.x),
                        found.center.y + growth * (parent->own.center.y - parent->found.center.y)};
    return (cg_flame_frame){center, growth * parent->own.span, found.rotate};
}

/* The artist's exposure. What suits a few bright lines would glare on a shape that fills the frame.
 */
static double inherited_brightness(const ancestor *parent, const cg_flame_traits *traits)
{
    double same_key = parent->scene->look.flame.brightness * parent->traits.key / traits->key;
    double dimmed = same_key * fmin(parent->traits.coverage / traits->coverage, 1);
    double least = fmin(same_key, cg_flame_traits_brightness(traits));
    return cg_round_to_digits(fmin(fmax(dimmed, least), 1e12), 3);
}

static double fitness(const cg_flame_traits *traits, const ancestor *parent, double strength)
{
    double quality = cg_flame_traits_score(traits) / cg_flame_traits_score(&parent->traits);
    double wanted = 0.92 - 0.72 * strength;
    double miss =
        (cg_flame_resemblance(traits, &parent->traits) - wanted) / (0.1 + 0.15 * strength);
    double sharpness = traits->detail / fmax(0.75 * parent->traits.detail, 1e-9);
    return fmin(quality, 1) * cg_within(sharpness * sharpness, 0.01, 1) / (1 + miss * miss);
}

/* Frames and exposes it too. 0 for a flame with nothing to show. */
static double judge(cg_scene *child, const ancestor *parent, double strength)
{
    cg_error unused;
    cg_flame_survey survey;
    if (!cg_scene_check(child, &unused) || !cg_flame_survey_run(&survey, child)) {
        return 0;
    }
    cg_flame_frame found = cg_flame_survey_frame(&survey, parent->own.rotate);
    /* The parent's camera may still suit best, and a new shape may need one of its own. */
    const cg_flame_frame frames[] = {parent->own, inherited_frame(parent, found), found};
    double best = 0;
    for (int i = 0; i < 3 && found.span > 0; i++) {
        cg_flame_traits traits;
        double score = cg_flame_traits_measure(&traits, &survey, frames[i])
                           ? fitness(&traits, parent, strength)
                           : 0;
        score *= fmin(traits.in_view / fmin(parent->traits.in_view, 0.9), 1);
        if (score > 1.25 * best) {
            best = score;
            cg_flame_set_frame(cg_flame_of(child), frames[i]);
            child->look.flame.brightness = inherited_brightness(parent, &traits);
        }
    }
    cg_flame_survey_free(&survey);
    return cg_scene_check(child, &unused) ? best : 0;
}

cg_scene *cg_flame_mutate(const cg_scene *parent, double strength, uint64_t seed, cg_error *error)
{
    ancestor studied = {.scene = parent};
    if (!study(&studied)) {
        cg_fail(error, "this flame has no shape to mutate");
        return NULL;
    }
    uint64_t random = cg_random_stream(seed, 1);
    cg_scene *best = NULL;
    double best_score = 0;
    for (int i = 0; i < MOST_CANDIDATES && best_score < good_enough; i++) {
        cg_scene *child = cg_scene_clone(parent);
        cg_flame_change_shape(cg_flame_of(child), strength, &random);
        double score = judge(child, &studied, strength);
        if (score > best_score) {
            cg_scene_destroy(best);
            best = child;
            best_score = score;
        } else {
            cg_scene_destroy(child);
        }
    }
    if (!best) {
        cg_fail(error, "every mutation that was tried flies off or fades away");
        return NULL;
    }
    cg_flame_change_colors(best, strength, &random);
    free(best->about); /* it described the parent */
    best->about = NULL;
    best->has_center = best->has_span = false;
    return best;
}
