/* Morphs between two affine games, and loops of one. */
#include "kinds/affine/blend.h"

#include "base/memory.h"
#include "kinds/affine/kind.h"
#include "kinds/affine/methods.h"

#include <complex.h>
#include <math.h>

/* z -> direct z + mirrored conj(z) + shift. It mirrors if |mirrored| > |direct|, collapses if they
 * are equal, and stretches by at most their sum. */
typedef struct {
    double complex direct, mirrored, shift;
} complex_map;

static const double negligible = 1e-9;

static bool check(const cg_scene *from, const cg_scene *to, cg_error *error)
{
    int count = cg_game_map_count(from);
    if (count != cg_game_map_count(to)) {
        return cg_fail_usage(error,
                             "a morph needs the same number of maps or pins, but the first scene "
                             "has %d and the second %d",
                             count, cg_game_map_count(to));
    }
    for (int i = 0; i < 2 * count * count; i++) {
        int previous = i / 2 / count;
        int next = i / 2 % count;
        if (cg_game_allows(from, previous, i % 2, next) !=
            cg_game_allows(to, previous, i % 2, next)) {
            return cg_fail_usage(error, "a morph needs the same rule, but the two scenes forbid "
                                        "different pins");
        }
    }
    return true;
}

static double odds(const cg_scene *scene, int index)
{
    return cg_game_map_weight(scene, index) / cg_game_total_weight(scene);
}

static void read_map(const cg_scene *scene, int index, cg_real coefficients[6])
{
    mpfr_t exact[6];
    for (int k = 0; k < 6; k++) {
        mpfr_init2(exact[k], CG_REAL_BITS);
    }
    cg_game_map_exact(scene, index, exact);
    for (int k = 0; k < 6; k++) {
        cg_real_store(&coefficients[k], exact[k]);
        mpfr_clear(exact[k]);
    }
}

static bool is_still(const cg_scene *from, const cg_scene *to)
{
    bool same = true;
    for (int i = 0; same && i < cg_game_map_count(from); i++) {
        cg_real first[6];
        cg_real second[6];
        read_map(from, i, first);
        read_map(to, i, second);
        same = odds(from, i) == odds(to, i);
        for (int k = 0; k < 6; k++) {
            same &= cg_real_equal(&first[k], &second[k]);
        }
    }
    return same;
}

static complex_map as_complex(cg_affine m)
{
    return (complex_map){(m.a + m.d + I * (m.c - m.b)) / 2, (m.a - m.d + I * (m.c + m.b)) / 2,
                         m.e + I * m.f};
}

static cg_affine as_matrix(complex_map map)
{
    return (cg_affine){creal(map.direct + map.mirrored),
                       cimag(map.mirrored - map.direct),
                       cimag(map.direct + map.mirrored),
                       creal(map.direct - map.mirrored),
                       creal(map.shift),
                       cimag(map.shift)};
}

static cg_affine map_of(const cg_scene *scene, int index)
{
    cg_real exact[6];
    double at[6];
    read_map(scene, index, exact);
    for (int k = 0; k < 6; k++) {
        at[k] = cg_real_to_double(&exact[k]);
    }
    return (cg_affine){at[0], at[1], at[2], at[3], at[4], at[5]};
}

static cg_game_map game_map(cg_affine m, double weight)
{
    const double at[6] = {m.a, m.b, m.c, m.d, m.e, m.f};
    cg_game_map map = {.weight = weight};
    for (int k = 0; k < 6; k++) {
        map.coefficients[k] = cg_number_format_double(at[k]);
    }
    return map;
}

static double complex apply(complex_map map, double complex z)
{
    return map.direct * z + map.mirrored * conj(z) + map.shift;
}

/* The short way round; a half turn goes anticlockwise, whatever the rounding. */
static double angle_of(double complex turn)
{
    if (cabs(turn) == 0) {
        return 0;
    }
    return carg(turn) < negligible - M_PI ? M_PI : carg(turn);
}

/* Straight, as seen from a frame that turns by `angle` on the way. */
static double complex mix_turning(double complex from, double complex to, double angle,
                                  double share)
{
    return (from * (1 - share) + to * cexp(-I * angle) * share) * cexp(I * angle * share);
}

/* The turn of the polar decomposition. A map that changes hands must collapse on any path. */
static double turn_between(complex_map from, complex_map to)
{
    double first = cabs(from.direct) - cabs(from.mirrored);
    double second = cabs(to.direct) - cabs(to.mirrored);
    if (fmin(first, second) > -negligible) {
        return angle_of(to.direct * conj(from.direct));
    }
    return fmax(first, second) < negligible ? angle_of(to.mirrored * conj(from.mirrored)) : 0;
}

static complex_map mix_linear_parts(complex_map from, complex_map to, double share)
{
    double angle = turn_between(from, to);
    return (complex_map){mix_turning(from.direct, to.direct, angle, share),
                         mix_turning(from.mirrored, to.mirrored, angle, share), 0};
}

/* Its linear part alone, divided by its scale. */
static complex_map shape_of(const cg_affine *m)
{
    complex_map map = as_complex(*m);
    double scale = cg_affine_scale(m);
    return scale > 0 ? (complex_map){map.direct / scale, map.mirrored / scale, 0}
                     : (complex_map){0};
}

/* 1 for a map that keeps the plane's hand, -1 for one that mirrors, and 0 for a flat one. */
static int hand_of(complex_map shape)
{
    double excess = cabs(shape.direct) - cabs(shape.mirrored);
    return (excess > negligible) - (excess < -negligible);
}

bool cg_affine_same_hand(const cg_affine *first, const cg_affine *second)
{
    return hand_of(shape_of(first)) * hand_of(shape_of(second)) >= 0;
}

/* Mirrored along its longest axis. A similarity has none, and comes to lie as `model` does. */
static complex_map flipped(complex_map shape, complex_map model)
{
    double direct = cabs(shape.direct);
    double mirrored = cabs(shape.mirrored);
    return (complex_map){
        mirrored * cexp(I * carg(direct > negligible ? shape.direct : model.direct)),
        direct * cexp(I * carg(mirrored > negligible ? shape.mirrored : model.mirrored)), 0};
}

static double complex with_length(double complex z, double (*of_length)(double))
{
    return cabs(z) > 0 ? z * (of_length(cabs(z)) / cabs(z)) : 0;
}

/* Evenly near the origin, and by equal factors far from it, in step with the scales. */
static double complex mix_offsets(double complex from, double complex to, double share)
{
    return with_length(mix_turning(with_length(from, asinh), with_length(to, asinh), 0, share),
                       sinh);
}

cg_affine cg_affine_mix(const cg_affine *from, const cg_affine *to, double share)
{
    complex_map first = shape_of(from);
    complex_map second = shape_of(to);
    second = cg_affine_same_hand(from, to) ? second : flipped(second, first);
    complex_map shape = mix_linear_parts(first, second, share);
    double scales[2] = {cg_affine_scale(from), cg_affine_scale(to)};
    double scale = fmin(scales[0], scales[1]) > 0 ? cg_mix_by_factors(scales[0], scales[1], share)
                                                  : fmax(scales[0], scales[1]);
    return as_matrix(
        (complex_map){scale * shape.direct, scale * shape.mirrored,
                      mix_offsets(as_complex(*from).shift, as_complex(*to).shift, share)});
}

cg_affine cg_affine_turned(const cg_affine *map, cg_vector pivot, double share)
{
    double cosine = cos(2 * M_PI * share);
    double sine = sin(2 * M_PI * share);
    cg_affine turned = cg_affine_compose(&(cg_affine){cosine, -sine, sine, cosine, 0, 0}, map);
    turned.e = map->e + (map->a - turned.a) * pivot.x + (map->b - turned.b) * pivot.y;
    turned.f = map->f + (map->c - turned.c) * pivot.x + (map->d - turned.d) * pivot.y;
    return turned;
}

static void blend_maps(cg_scene *scene, const cg_scene *from, const cg_scene *to,
                       const cg_vector middles[2], double share)
{
    cg_game *game = cg_game_of(scene);
    double complex start = middles[0].x + I * middles[0].y;
    double complex end = middles[1].x + I * middles[1].y;
    game->map_count = cg_game_map_count(from);
    game->maps = cg_alloc(game->map_count, sizeof *game->maps);
    for (int i = 0; i < game->map_count; i++) {
        complex_map first = as_complex(map_of(from, i));
        complex_map second = as_complex(map_of(to, i));
        complex_map map = mix_linear_parts(first, second, share);
        map.shift = mix_turning(apply(first, start), apply(second, end), 0, share) -
                    apply(map, mix_turning(start, end, 0, share));
        game->maps[i] = game_map(as_matrix(map), cg_mix(odds(from, i), odds(to, i), share));
    }
}

/* Gives the centroid, and the pins as offsets from it. */
static double complex read_pins(const cg_scene *scene, double complex *pins)
{
    int count = cg_game_map_count(scene);
    double complex centroid = 0;
    for (int i = 0; i < count; i++) {
        cg_vector pin;
        cg_game_pin_position(scene, i, &pin.x, &pin.y);
        pins[i] = pin.x + I * pin.y;
        centroid += pins[i] / count;
    }
    for (int i = 0; i < count; i++) {
        pins[i] -= centroid;
    }
    return centroid;
}

/* The pins turn together, by the angle that best lays one set on the other. */
static void blend_pins(cg_scene *scene, const cg_scene *from, const cg_scene *to, double share)
{
    cg_game *game = cg_game_of(scene);
    int count = cg_game_map_count(from);
    double complex *first = cg_alloc(count, 2 * sizeof *first);
    double complex *second = first + count;
    double complex centroid = mix_turning(read_pins(from, first), read_pins(to, second), 0, share);
    double complex turn = 0;
    for (int i = 0; i < count; i++) {
        turn += second[i] * conj(first[i]);
    }
    game->pin_count = game->weight_count = count;
    game->pins = cg_alloc(count, sizeof *game->pins);
    game->weights = cg_alloc(count, sizeof *game->weights);
    for (int i = 0; i < count; i++) {
        double complex pin = centroid + mix_turning(first[i], second[i], angle_of(turn), share);
        game->pins[i] = (cg_game_pin){cg_number_format_double(creal(pin)),
                                      cg_number_format_double(cimag(pin)), NULL};
        game->weights[i] = cg_mix(odds(from, i), odds(to, i), share);
    }
    game->ratio = cg_number_format_double(cg_mix(cg_game_ratio(from), cg_game_ratio(to), share));
    free(first);
}

static cg_rule copy_rule(cg_rule rule)
{
    rule.offsets = rule.count ? cg_copy(rule.offsets, rule.count, sizeof *rule.offsets) : NULL;
    return rule;
}

static cg_scene *empty_like(const cg_scene *model)
{
    cg_scene *scene = cg_scene_create(&cg_affine_kind);
    scene->name = cg_copy_text(model->name);
    scene->look = model->look;
    return scene;
}

/* A map's image of the attractor's middle moves evenly, so the origin plays no part. */
static cg_scene *between(const cg_scene *from, const cg_scene *to, const cg_vector middles[2],
                         double share)
{
    cg_scene *scene = empty_like(from);
    if (!cg_game_has_pins(from) || !cg_game_has_pins(to)) {
        blend_maps(scene, from, to, middles, share);
    } else {
        blend_pins(scene, from, to, share);
        cg_game_of(scene)->forbid = copy_rule(cg_game_of(from)->forbid);
        cg_game_of(scene)->forbid_after_repeat = copy_rule(cg_game_of(from)->forbid_after_repeat);
    }
    return scene;
}

static bool check_loop(const cg_scene *scene, cg_error *error)
{
    return !cg_game_has_rule(scene) ||
           cg_fail_usage(error, "a loop turns the maps, and a game with a rule has only pins");
}

/* A map that only turns or mirrors the attractor would smear it into rings at any other angle. */
static bool is_symmetry(cg_affine map)
{
    const double rounding = 1e-3; /* of a sine in a file */
    complex_map parts = as_complex(map);
    return fabs(cabs(parts.direct) + cabs(parts.mirrored) - 1) < rounding &&
           fmin(cabs(parts.direct), cabs(parts.mirrored)) < rounding;
}

/* Each copy of the attractor spins about its own middle. */
static cg_scene *turned(const cg_scene *still, cg_vector middle, double share)
{
    cg_scene *scene = empty_like(still);
    cg_game *game = cg_game_of(scene);
    game->map_count = cg_game_map_count(still);
    game->maps = cg_alloc(game->map_count, sizeof *game->maps);
    for (int i = 0; i < game->map_count; i++) {
        cg_affine map = map_of(still, i);
        game->maps[i] = game_map(is_symmetry(map) ? map : cg_affine_turned(&map, middle, share),
                                 cg_game_map_weight(still, i));
    }
    return scene;
}

const cg_kind_blend cg_affine_blend = {.check = check,
                                       .is_still = is_still,
                                       .between = between,
                                       .check_loop = check_loop,
                                       .turned = turned,
                                       .may_diverge = true};
