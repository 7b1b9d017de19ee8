/* Variations on a game. */
#include "base/chance.h"
#include "base/memory.h"
#include "kinds/affine/invent/recipe.h"
#include "kinds/affine/invent/traits.h"
#include "kinds/affine/kind.h"
#include "kinds/affine/methods.h"
#include "plan/system.h"

enum {
    MOST_CANDIDATES = 24,
    MAP_BUDGET = 512 /* maps over all candidates, so that a large game is as quick as a small */
};

typedef struct {
    const cg_scene *scene;
    cg_affine *maps;
    cg_traits traits;
    double strength;
} ancestor;

/* The factor on the size of every change: 1 at half strength. */
static double boldness(const ancestor *parent)
{
    return 0.2 + 1.6 * parent->strength;
}

/* A child has about this much of its outline in common with its parent. */
static double wanted_resemblance(const ancestor *parent)
{
    return 0.89 - 0.5 * parent->strength;
}

static cg_affine turn_about(cg_vector pivot, double scale, double angle)
{
    cg_affine turn = {.a = scale * cos(angle),
                      .b = -scale * sin(angle),
                      .c = scale * sin(angle),
                      .d = scale * cos(angle)};
    cg_vector moved = cg_affine_apply(&turn, pivot);
    turn.e = pivot.x - moved.x;
    turn.f = pivot.y - moved.y;
    return turn;
}

static bool is_stem(const cg_affine *map)
{
    double scale = cg_affine_scale(map);
    return scale < 0.5 && cg_affine_width(map, scale) < 0.25 * scale;
}

/* A plant's parts stay joined if they turn about its foot: the outermost of its stems' fixed
 * points. Anything else turns about its centroid. */
static cg_vector choose_pivot(const ancestor *parent)
{
    cg_vector centroid = parent->traits.centroid;
    cg_vector pivot = centroid;
    double farthest = 0;
    for (int i = 0; i < cg_game_of(parent->scene)->map_count; i++) {
        cg_vector fixed = centroid;
        for (int step = 0; step < 32 && is_stem(&parent->maps[i]); step++) {
            fixed = cg_affine_apply(&parent->maps[i], fixed);
        }
        double distance = hypot(fixed.x - centroid.x, fixed.y - centroid.y);
        if (distance > farthest) {
            farthest = distance;
            pivot = fixed;
        }
    }
    return pivot;
}

/* Maps of one size get one change, which keeps a ring of them symmetrical. */
static uint64_t stream_of_size(const ancestor *parent, int index, uint64_t seed)
{
    double scale = cg_affine_scale(&parent->maps[index]);
    int first = 0;
    while (fabs(cg_affine_scale(&parent->maps[first]) - scale) > 0.004) {
        first++;
    }
    return cg_random_stream(seed, first);
}

static void vary_maps(cg_scene *child, const ancestor *parent, uint64_t *random)
{
    bool only_stems = true;
    for (int i = 0; i < cg_game_of(parent->scene)->map_count; i++) {
        only_stems &= is_stem(&parent->maps[i]);
    }
    cg_vector pivot = choose_pivot(parent);
    double strength = boldness(parent) * cg_random_between(random, 0.3, 1.3);
    /* A slight turn swings the ends of a long shape, such as a word, far out of it. */
    double freedom = fmin(1, 0.03 + 2.5 * parent->traits.plumpness);
    bool one_by_one = cg_game_of(parent->scene)->map_count == 2; /* two maps are no ring */
    uint64_t seed = cg_random_next(random);
    for (int i = 0; i < cg_game_of(parent->scene)->map_count; i++) {
        const cg_affine *old = &parent->maps[i];
        uint64_t stream = one_by_one ? cg_random_stream(seed, i) : stream_of_size(parent, i, seed);
        double scale = cg_affine_scale(old);
        /* A map that hardly shrinks is applied many times over, and so is any change to it. */
        double reach = strength * fmax(0.08, 1 - scale);
        double growth = exp(cg_random_jitter(&stream, 0.15 * reach));
        double angle = cg_random_jitter(&stream, 0.7 * reach * freedom);
        cg_affine change =
            is_stem(old) && !only_stems ? CG_IDENTITY : turn_about(pivot, growth, angle);
        cg_affine map = cg_affine_compose(old, &change);
        double weight = cg_game_of(parent->scene)->maps[i].weight *
                        pow(cg_map_area(&map) / cg_map_area(old), 0.9);
        cg_scene_add_short_map(child, &map, weight, parent->traits.size);
    }
}

/* Pins at one distance from their middle get one turn about it, which keeps their symmetry. */
static void move_pins(cg_scene *child, const ancestor *parent, uint64_t *random)
{
    double size = parent->traits.size;
    double reach = 0.2 * boldness(parent);
    int count = cg_game_of(child)->pin_count;
    cg_vector *pins = cg_alloc(count, sizeof *pins);
    cg_vector middle = {0};
    for (int i = 0; i < count; i++) {
        cg_game_pin_position(child, i, &pins[i].x, &pins[i].y);
        middle = (cg_vector){middle.x + pins[i].x / count, middle.y + pins[i].y / count};
    }
    uint64_t seed = cg_random_next(random);
    for (int i = 0; i < count; i++) {
        double distance = hypot(pins[i].x - middle.x, pins[i].y - middle.y) / size;
        uint64_t stream = cg_random_stream(seed, (uint64_t)fmin(distance * 50 + 0.37, 1e9));
        double growth = exp(cg_random_jitter(&stream, reach));
        cg_affine turn = turn_about(middle, growth, cg_random_jitter(&stream, reach));
        cg_vector moved = cg_affine_apply(&turn, pins[i]);
        free(cg_game_of(child)->pins[i].x);
        free(cg_game_of(child)->pins[i].y);
        cg_game_of(child)->pins[i].x = cg_short_decimal(moved.x, cg_places_for_size(size));
        cg_game_of(child)->pins[i].y = cg_short_decimal(moved.y, cg_places_for_size(size));
    }
    free(pins);
}

static void vary_pins(cg_scene *child, const ancestor *parent, uint64_t *random)
{
    double ratio = cg_game_ratio(child);
    if (cg_game_of(child)->polygon && !cg_game_of(child)->weights &&
        cg_random_unit(random) < parent->strength / 2) {
        cg_game_of(child)->polygon +=
            cg_game_of(child)->polygon > 3 && cg_random_below(random, 2) ? -1 : 1;
        /* Keeps the copies' total area. */
        ratio = 1 - (1 - ratio) * sqrt((double)cg_game_of(parent->scene)->polygon /
                                       cg_game_of(child)->polygon);
    }
    int pins = cg_game_map_count(child);
    /* Offsets mean little among many pins in no particular order. */
    bool suits_rules = cg_game_of(child)->polygon ? pins <= CG_MAX_RULE_PINS : pins <= 4;
    if (suits_rules && cg_random_unit(random) < fmin(0.8, parent->strength * 4 / 3)) {
        cg_rule *rule = cg_random_below(random, 2) ? &cg_game_of(child)->forbid
                                                   : &cg_game_of(child)->forbid_after_repeat;
        int offset = cg_random_below(random, pins);
        cg_rule_toggle(rule, offset, pins);
        if (2 * offset % pins != 0 && cg_random_below(random, 2)) {
            cg_rule_toggle(rule, pins - offset, pins);
        }
    }
    if (cg_game_of(child)->pin_count > 0) {
        move_pins(child, parent, random);
    }
    ratio += boldness(parent) * cg_random_between(random, 0.005, 0.09) *
             (cg_random_below(random, 2) ? 1 : -1);
    free(cg_game_of(child)->ratio);
    cg_game_of(child)->ratio = cg_short_decimal(fmin(fmax(ratio, 0.02), 1.98), 3);
}

static cg_scene *breed(const ancestor *parent, uint64_t *random)
{
    cg_scene *child = NULL;
    if (!cg_game_has_pins(parent->scene)) {
        child = cg_scene_create(&cg_affine_kind);
        child->name = cg_copy_text(parent->scene->name);
        child->look = parent->scene->look;
        vary_maps(child, parent, random);
    } else {
        child = cg_scene_clone(parent->scene);
        free(child->about); /* it described the parent */
        child->about = NULL;
        child->has_center = child->has_span = false;
        vary_pins(child, parent, random);
    }
    return child;
}

static double fitness(const cg_scene *child, const ancestor *studied)
{
    const cg_traits *parent = &studied->traits;
    cg_traits traits;
    if (!cg_traits_measure(&traits, child)) {
        return 0;
    }
    /* Halfway from the parent to a fine lace, so that generations do not drift to dust or blobs. */
    cg_taste taste = {.dimension = (parent->dimension + 1.66) / 2,
                      .solidity = fmin((parent->solidity + 0.3) / 2, 0.42),
                      .cohesion = (parent->cohesion + 0.9) / 2};
    double miss = (cg_resemblance(&traits, parent) - wanted_resemblance(studied)) / 0.12;
    /* A near twin is a lesser fault than a stranger. */
    double kinship = fmax(1 / (1 + miss * miss * miss * miss), miss > 0 ? 0.2 : 0);
    return cg_traits_score(&traits, taste) * kinship;
}

static bool can_be_drawn(const cg_scene *scene)
{
    cg_error unused;
    cg_system *system = cg_system_create(scene, &unused);
    bool made = system != NULL;
    cg_system_destroy(system);
    return made;
}

/* The fittest of a litter that can be drawn, or NULL. */
static cg_scene *best_child(const ancestor *parent, uint64_t *random)
{
    int count =
        (int)fmin(MOST_CANDIDATES, 2.0 + (double)MAP_BUDGET / cg_game_map_count(parent->scene));
    cg_scene *litter[MOST_CANDIDATES];
    double scores[MOST_CANDIDATES] = {0};
    for (int i = 0; i < count; i++) {
        litter[i] = breed(parent, random);
        scores[i] = fitness(litter[i], parent);
    }
    cg_scene *chosen = NULL;
    for (int round = 0; round < count && !chosen; round++) {
        int best = 0;
        for (int i = 1; i < count; i++) {
            best = scores[i] > scores[best] ? i : best;
        }
        if (scores[best] > 0 && can_be_drawn(litter[best])) {
            chosen = cg_scene_clone(litter[best]);
        }
        scores[best] = 0;
    }
    for (int i = 0; i < count; i++) {
        cg_scene_destroy(litter[i]);
    }
    return chosen;
}

cg_scene *cg_mutate(const cg_scene *parent, double strength, uint64_t seed, cg_error *error)
{
    ancestor studied = {.scene = parent, .strength = strength};
    if (!cg_traits_measure(&studied.traits, parent)) {
        cg_fail(error, "this game has no shape to mutate");
        return NULL;
    }
    studied.maps = cg_scene_affines(parent);
    uint64_t random = cg_random_stream(seed, 1);
    cg_scene *child = best_child(&studied, &random);
    free(studied.maps);
    if (!child) {
        cg_fail(error, "every mutation that was tried diverges");
    }
    return child;
}
