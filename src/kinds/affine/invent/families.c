#include "kinds/affine/invent/families.h"

#include "base/chance.h"
#include "base/memory.h"
#include "kinds/affine/invent/recipe.h"

#include <complex.h>

enum {
    MOST_MAPS = 20
};

typedef struct {
    cg_affine maps[MOST_MAPS];
    int count;
} draft;

static const cg_affine mirror = {.a = -1, .d = 1};

static double either_sign(uint64_t *random)
{
    return cg_random_below(random, 2) ? 1 : -1;
}

static double complex polar(double length, double degrees)
{
    return length * cexp(I * (degrees * M_PI / 180));
}

/* z -> factor z + shift */
static cg_affine similarity(double complex factor, double complex shift)
{
    return (cg_affine){creal(factor), -cimag(factor), cimag(factor),
                       creal(factor), creal(shift),   cimag(shift)};
}

/* The same map, applied after x is multiplied by `width`; a negative one mirrors. */
static cg_affine narrowed(cg_affine map, double width)
{
    map.a *= width;
    map.c *= width;
    return map;
}

static void add(draft *game, cg_affine map)
{
    game->maps[game->count++] = map;
}

static void add_ring(draft *game, cg_affine map, int copies)
{
    for (int i = 0; i < copies; i++) {
        cg_affine turn = similarity(polar(1, 360.0 * i / copies), 0);
        add(game, cg_affine_compose(&turn, &map));
    }
}

/* The scale of `copies` more maps that brings the game to a similarity dimension. */
static double scale_for(const draft *game, int copies, double dimension)
{
    double left = 1;
    for (int i = 0; i < game->count; i++) {
        left -= pow(cg_map_area(&game->maps[i]), dimension / 2);
    }
    return pow(fmax(left, 0.01) / copies, 1 / dimension);
}

static void finish(cg_scene *scene, const draft *game)
{
    double dimension = cg_similarity_dimension(game->maps, game->count);
    for (int i = 0; i < game->count; i++) {
        double weight = pow(cg_map_area(&game->maps[i]), dimension / 2);
        cg_scene_add_short_map(scene, &game->maps[i], weight, 1);
    }
}

/* One map winds inwards, and a ring of buds starts its arms. */
static void add_whorl(cg_scene *scene, double complex winding, int buds, uint64_t *random)
{
    draft game = {0};
    add(&game, similarity(winding, 0));
    double scale = scale_for(&game, buds, cg_random_between(random, 1.68, 1.92));
    add_ring(&game, similarity(polar(scale, cg_random_between(random, 0, 360)), 1), buds);
    finish(scene, &game);
}

/* A turn near 1/n of a circle lays the buds along n arms. */
static void draw_spiral(cg_scene *scene, int variety, uint64_t *random)
{
    static const int arm_counts[] = {1, 1, 1, 2, 3, 4, 5};
    int arms = arm_counts[variety % CG_COUNT(arm_counts)];
    double drift = either_sign(random) * cg_random_between(random, 18, 48) / arms;
    double scale = pow(cg_random_between(random, 0.84, 0.95), pow(arms, -0.7));
    add_whorl(scene, polar(scale, 360.0 / arms + drift), 1, random);
}

static void draw_galaxy(cg_scene *scene, int variety, uint64_t *random)
{
    static const int arm_counts[] = {2, 2, 2, 3, 3, 4, 5, 6};
    double turn = either_sign(random) * cg_random_between(random, 12, 38);
    double scale = cg_random_between(random, 0.76, 0.92);
    add_whorl(scene, polar(scale, turn), arm_counts[variety % CG_COUNT(arm_counts)], random);
}

/* The height of a frond whose first joint is 1 long, and each joint `bend` times the last. */
static double frond_height(double complex bend)
{
    double complex tip = 0;
    double height = 0;
    for (int i = 0; i < 64; i++) {
        tip = bend * tip + I;
        height = fmax(height, cimag(tip));
    }
    return height;
}

static void draw_frond(cg_scene *scene, int variety, uint64_t *random)
{
    draft game = {0};
    double growth = cg_random_between(random, 0.78, 0.89);
    double curl = either_sign(random) * cg_random_between(random, 1, variety % 2 ? 12 : 5);
    double spread = cg_random_between(random, 38, 75);
    double width = cg_random_between(random, 0.7, 1);
    add(&game, (cg_affine){.d = 1 / frond_height(polar(growth, curl))});
    add(&game, similarity(polar(growth, curl), I));
    double leaflet = scale_for(&game, 2, cg_random_between(random, 1.72, 1.9)) / sqrt(width);
    double complex lower = I * cg_random_between(random, 0.35, 1);
    add(&game, narrowed(similarity(polar(leaflet, spread), I), width * either_sign(random)));
    add(&game, narrowed(similarity(polar(leaflet, -spread), lower), width * either_sign(random)));
    finish(scene, &game);
}

/* The trunk is two thin copies of the tree, one upside down, so that it has no waist. */
static void draw_tree(cg_scene *scene, int variety, uint64_t *random)
{
    draft game = {0};
    double crown = cg_random_between(random, 0.6, 0.74);
    double trunk = 1.05 * (1 - crown);
    add(&game, (cg_affine){.a = 0.03, .d = trunk});
    add(&game, (cg_affine){.a = 0.03, .d = -trunk, .f = 1.25});
    cg_affine top = similarity(polar(crown, cg_random_between(random, -16, 16)), I);
    add(&game, narrowed(top, variety % 2 ? -1 : 1));
    double bough = scale_for(&game, 2, cg_random_between(random, 1.75, 2));
    for (int side = -1; side <= 1; side += 2) {
        double scale = bough * cg_random_between(random, 0.9, 1.1);
        double complex factor = polar(scale, side * cg_random_between(random, 32, 62));
        cg_affine map = similarity(factor, I * cg_random_between(random, 0.6, 1));
        add(&game, narrowed(map, either_sign(random)));
    }
    finish(scene, &game);
}

/* Mirror symmetry: a copy on the axis, and a pair on either side. */
static void draw_emblem(cg_scene *scene, int variety, uint64_t *random)
{
    draft game = {0};
    double middle = cg_random_between(random, 0.4, 0.75);
    double complex shift = I * cg_random_between(random, 0.2, 1.2);
    add(&game, similarity(variety % 3 ? middle : -middle, shift));
    double scale = scale_for(&game, 2, cg_random_between(random, 1.65, 1.85));
    cg_affine wing = similarity(polar(scale, cg_random_between(random, -150, 150)), 1);
    add(&game, cg_affine_compose(&mirror, &wing));
    add(&game, wing);
    finish(scene, &game);
}

static void draw_snowflake(cg_scene *scene, int variety, uint64_t *random)
{
    static const int arm_counts[] = {5, 6, 6, 6, 7, 8};
    int arms = arm_counts[variety % CG_COUNT(arm_counts)];
    draft game = {0};
    double twist = cg_random_below(random, 2) * 180.0 / arms;
    add(&game, similarity(polar(cg_random_between(random, 0.4, 0.75), twist), 0));
    double width = variety / 8 % 2 ? 1 : cg_random_between(random, 0.5, 1);
    double scale = scale_for(&game, arms, cg_random_between(random, 1.7, 1.9)) / sqrt(width);
    add_ring(&game, narrowed(similarity(scale * either_sign(random), I), width), arms);
    finish(scene, &game);
}

static void draw_pinwheel(cg_scene *scene, int variety, uint64_t *random)
{
    int blades = 3 + variety % 4;
    draft game = {0};
    if (blades > 4 || cg_random_below(random, 2)) {
        double hub = cg_random_between(random, 0.3, 0.6);
        add(&game, similarity(polar(hub, cg_random_between(random, 0, 360)), 0));
    }
    double width = cg_random_between(random, 0.55, 1);
    double scale = scale_for(&game, blades, cg_random_between(random, 1.65, 1.88)) / sqrt(width);
    cg_affine blade = similarity(polar(scale, cg_random_between(random, 0, 360)), I);
    add_ring(&game, narrowed(blade, width), blades);
    finish(scene, &game);
}

/* Copies laid end to end along a path from 0 to 1 make one unbroken curve. */
static void draw_dragon(cg_scene *scene, int variety, uint64_t *random)
{
    draft game = {0};
    if (variety % 2) {
        double complex fold =
            0.5 + polar(cg_random_between(random, 0.43, 0.5), cg_random_between(random, 55, 125));
        add(&game, similarity(fold, 0));
        add(&game, similarity(fold - 1, 1));
    } else {
        double complex fold =
            0.5 + polar(cg_random_between(random, 0.2, 0.42), cg_random_between(random, 60, 135));
        add(&game, similarity(fold, 0));
        add(&game, similarity(1 - 2 * fold, fold));
        add(&game, similarity(fold, 1 - fold));
    }
    finish(scene, &game);
}

/* Number systems on a square or triangular lattice. With a digit for each remainder of the base,
 * the copies fit together like tiles. */
static void draw_tiling(cg_scene *scene, int variety, uint64_t *random)
{
    static const struct {
        int order; /* of the lattice's rotations */
        int digits, digit_step;
        double base_squared, base_degrees;
    } systems[] = {{4, 2, 1, 2, 45},
                   {6, 3, 1, 3, 30},
                   {6, 4, 2, 4, 0},
                   {4, 5, 1, 5, 26.565051},
                   {6, 7, 1, 7, 19.106605}};
    size_t pick = variety % CG_COUNT(systems);
    int order = systems[pick].order;
    double complex shrink = polar(1 / sqrt(systems[pick].base_squared), systems[pick].base_degrees);
    double complex turn = polar(1, 360.0 / order * cg_random_below(random, order));
    draft game = {0};
    for (int i = 0; i < systems[pick].digits; i++) {
        double complex digit = polar(i > 0, 360.0 / order * systems[pick].digit_step * i);
        add(&game, similarity(shrink * turn, digit));
    }
    finish(scene, &game);
}

/* Forbids each offset with its opposite, which keeps the polygon's mirror symmetry. */
static void draw_rule(cg_rule *rule, int sides, uint64_t *random)
{
    rule->offsets = cg_alloc(sides, sizeof *rule->offsets);
    int banned = 1 + cg_random_below(random, (2 << sides / 2) - 2);
    for (int offset = 0; offset < sides; offset++) {
        if (banned >> (offset < sides - offset ? offset : sides - offset) & 1) {
            rule->offsets[rule->count++] = offset;
        }
    }
}

static void draw_pins(cg_scene *scene, int variety, uint64_t *random)
{
    cg_game *game = cg_game_of(scene);
    game->polygon = 5 + variety % 4;
    bool always = cg_random_below(random, 3) > 0;
    draw_rule(always ? &game->forbid : &game->forbid_after_repeat, game->polygon, random);
    /* On average, as many copies as there are moves. */
    double moves = game->polygon - game->forbid.count - game->forbid_after_repeat.count / 4.0;
    double scale = pow(fmax(moves, 3), -1 / cg_random_between(random, 1.6, 1.95));
    game->ratio = cg_short_decimal(1 - scale, 2);
}

#define BY_MAP(palette)                                                                            \
    {                                                                                              \
        palette, CG_COLOR_BY_MAP                                                                   \
    }
#define BY_DENSITY(palette)                                                                        \
    {                                                                                              \
        palette, CG_COLOR_BY_DENSITY                                                               \
    }

// clang-format off
const cg_family cg_families[] = {
    {draw_spiral, 4, {1.58, 0.3, 0.5}, "A spiral whose every bud is the whole spiral",
     {"nautilus", "ammonite", "whorl", "eddy"},
     {BY_MAP("aurora"), BY_MAP("ember"), BY_DENSITY("glacier"), BY_MAP("orchid"), BY_DENSITY("gold")}},
    {draw_galaxy, 4, {1.58, 0.3, 0.5}, "Arms that wind inwards for ever",
     {"galaxy", "vortex", "nebula", "maelstrom"},
     {BY_DENSITY("aurora"), BY_DENSITY("ember"), BY_MAP("glacier"), BY_DENSITY("orchid"), BY_MAP("spectrum")}},
    {draw_frond, 3, {1.58, 0.42, 0.9}, "A stem, two leaflets and the rest of the frond",
     {"frond", "plume", "bracken", "feather"},
     {BY_DENSITY("fern"), BY_DENSITY("emerald"), BY_MAP("fern"), BY_DENSITY("gold"), BY_MAP("aurora")}},
    {draw_tree, 2, {1.6, 0.4, 0.9}, "A tree whose every bough is the whole tree",
     {"oak", "maple", "rowan", "alder"},
     {BY_DENSITY("autumn"), BY_DENSITY("moss"), BY_DENSITY("fern"), BY_DENSITY("orchid"), BY_DENSITY("ember")}},
    {draw_emblem, 2, {1.6, 0.3, 0.95}, "Three copies of itself, with a mirror down the middle",
     {"crest", "moth", "mask", "coral"},
     {BY_MAP("aurora"), BY_MAP("ember"), BY_MAP("emerald"), BY_MAP("orchid"), BY_MAP("gold")}},
    {draw_snowflake, 3, {1.66, 0.38, 0.7}, "A ring of copies round one at the heart",
     {"snowflake", "rosette", "crystal", "mandala"},
     {BY_MAP("glacier"), BY_DENSITY("glacier"), BY_DENSITY("gold"), BY_MAP("orchid"), BY_DENSITY("aurora")}},
    {draw_pinwheel, 2, {1.63, 0.33, 0.9}, "One twisted copy, repeated round a circle",
     {"pinwheel", "wreath", "starfish", "anemone"},
     {BY_MAP("spectrum"), BY_MAP("aurora"), BY_MAP("ember"), BY_MAP("orchid"), BY_MAP("emerald")}},
    {draw_dragon, 2, {1.62, 0.5, 0.9}, "One unbroken curve, folded again and again",
     {"dragon", "serpent", "wyvern", "seahorse"},
     {BY_MAP("spectrum"), BY_MAP("ember"), BY_MAP("aurora"), BY_MAP("autumn"), BY_MAP("orchid")}},
    {draw_tiling, 1, {1.68, 1, 0.97}, "A tile that is paved with copies of itself",
     {"mosaic", "island", "tile", "jigsaw"},
     {BY_MAP("spectrum"), BY_MAP("ember"), BY_MAP("aurora"), BY_MAP("glacier"), BY_MAP("orchid")}},
    {draw_pins, 3, {1.6, 0.3, 0.6}, "Pins on a circle, and a rule about which may come next",
     {"lace", "filigree", "medallion", "star"},
     {BY_DENSITY("gold"), BY_DENSITY("orchid"), BY_MAP("spectrum"), BY_DENSITY("ember"), BY_MAP("aurora")}},
};
// clang-format on

const int cg_family_count = (int)CG_COUNT(cg_families);
