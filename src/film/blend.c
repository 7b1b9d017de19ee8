#include "film/blend.h"

#include "base/memory.h"
#include "tone/oklab.h"
#include "tone/ramp.h"

#include <complex.h>
#include <math.h>

/* z -> direct z + mirrored conj(z) + shift. It mirrors if |mirrored| > |direct|, collapses if they
 * are equal, and stretches by at most their sum. */
typedef struct {
    double complex direct, mirrored, shift;
} complex_map;

static const double negligible = 1e-9;

bool cg_blend_check(const cg_scene *from, const cg_scene *to, cg_error *error)
{
    int count = cg_scene_map_count(from);
    if (count != cg_scene_map_count(to)) {
        return cg_fail_usage(error,
                             "a morph needs the same number of maps or pins, but the first scene "
                             "has %d and the second %d",
                             count, cg_scene_map_count(to));
    }
    for (int i = 0; i < 2 * count * count; i++) {
        int previous = i / 2 / count;
        int next = i / 2 % count;
        if (cg_scene_allows(from, previous, i % 2, next) !=
            cg_scene_allows(to, previous, i % 2, next)) {
            return cg_fail_usage(error, "a morph needs the same rule, but the two scenes forbid "
                                        "different pins");
        }
    }
    return true;
}

static double total_weight(const cg_scene *scene)
{
    double total = 0;
    for (int i = 0; i < cg_scene_map_count(scene); i++) {
        total += cg_scene_map_weight(scene, i);
    }
    return total;
}

static double odds(const cg_scene *scene, int index)
{
    return cg_scene_map_weight(scene, index) / total_weight(scene);
}

static void read_map(const cg_scene *scene, int index, cg_real coefficients[6])
{
    mpfr_t exact[6];
    for (int k = 0; k < 6; k++) {
        mpfr_init2(exact[k], CG_REAL_BITS);
    }
    cg_scene_map_exact(scene, index, exact);
    for (int k = 0; k < 6; k++) {
        cg_real_store(&coefficients[k], exact[k]);
        mpfr_clear(exact[k]);
    }
}

bool cg_blend_is_still(const cg_scene *from, const cg_scene *to)
{
    bool same = true;
    for (int i = 0; same && i < cg_scene_map_count(from); i++) {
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

static complex_map map_of(const cg_scene *scene, int index)
{
    cg_real exact[6];
    double at[6];
    read_map(scene, index, exact);
    for (int k = 0; k < 6; k++) {
        at[k] = cg_real_to_double(&exact[k]);
    }
    return (complex_map){(at[0] + at[3] + I * (at[2] - at[1])) / 2,
                         (at[0] - at[3] + I * (at[2] + at[1])) / 2, at[4] + I * at[5]};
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

static void blend_maps(cg_scene *scene, const cg_scene *from, const cg_scene *to,
                       const cg_vector middles[2], double share)
{
    double complex start = middles[0].x + I * middles[0].y;
    double complex end = middles[1].x + I * middles[1].y;
    scene->map_count = cg_scene_map_count(from);
    scene->maps = cg_alloc(scene->map_count, sizeof *scene->maps);
    for (int i = 0; i < scene->map_count; i++) {
        complex_map first = map_of(from, i);
        complex_map second = map_of(to, i);
        double angle = turn_between(first, second);
        complex_map map = {mix_turning(first.direct, second.direct, angle, share),
                           mix_turning(first.mirrored, second.mirrored, angle, share), 0};
        map.shift = mix_turning(apply(first, start), apply(second, end), 0, share) -
                    apply(map, mix_turning(start, end, 0, share));
        const double at[6] = {creal(map.direct + map.mirrored),
                              cimag(map.mirrored - map.direct),
                              cimag(map.direct + map.mirrored),
                              creal(map.direct - map.mirrored),
                              creal(map.shift),
                              cimag(map.shift)};
        for (int k = 0; k < 6; k++) {
            scene->maps[i].coefficients[k] = cg_number_format_double(at[k]);
        }
        scene->maps[i].weight = cg_mix(odds(from, i), odds(to, i), share);
    }
}

/* Gives the centroid, and the pins as offsets from it. */
static double complex read_pins(const cg_scene *scene, double complex *pins)
{
    int count = cg_scene_map_count(scene);
    double complex centroid = 0;
    for (int i = 0; i < count; i++) {
        cg_vector pin;
        cg_scene_pin_position(scene, i, &pin.x, &pin.y);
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
    int count = cg_scene_map_count(from);
    double complex *first = cg_alloc(count, 2 * sizeof *first);
    double complex *second = first + count;
    double complex centroid = mix_turning(read_pins(from, first), read_pins(to, second), 0, share);
    double complex turn = 0;
    for (int i = 0; i < count; i++) {
        turn += second[i] * conj(first[i]);
    }
    scene->pin_count = scene->weight_count = count;
    scene->pins = cg_alloc(count, sizeof *scene->pins);
    scene->weights = cg_alloc(count, sizeof *scene->weights);
    for (int i = 0; i < count; i++) {
        double complex pin = centroid + mix_turning(first[i], second[i], angle_of(turn), share);
        scene->pins[i] = (cg_scene_pin){cg_number_format_double(creal(pin)),
                                        cg_number_format_double(cimag(pin))};
        scene->weights[i] = cg_mix(odds(from, i), odds(to, i), share);
    }
    scene->ratio = cg_number_format_double(cg_mix(cg_scene_ratio(from), cg_scene_ratio(to), share));
    free(first);
}

static cg_rule copy_rule(cg_rule rule)
{
    rule.offsets = rule.count ? cg_copy(rule.offsets, rule.count, sizeof *rule.offsets) : NULL;
    return rule;
}

cg_scene *cg_blend_games(const cg_scene *from, const cg_scene *to, const cg_vector middles[2],
                         double share)
{
    cg_scene *scene = cg_scene_create();
    scene->name = cg_copy_text(from->name);
    scene->look = from->look;
    if (from->map_count || to->map_count) {
        blend_maps(scene, from, to, middles, share);
    } else {
        blend_pins(scene, from, to, share);
        scene->forbid = copy_rule(from->forbid);
        scene->forbid_after_repeat = copy_rule(from->forbid_after_repeat);
    }
    return scene;
}

static cg_color rounded(const float srgb[3], float scale)
{
    return (cg_color){(uint8_t)lrintf(scale * srgb[0]), (uint8_t)lrintf(scale * srgb[1]),
                      (uint8_t)lrintf(scale * srgb[2])};
}

static cg_color mix_colors(cg_oklab from, cg_oklab to, double share)
{
    float srgb[3];
    cg_oklab_to_srgb(cg_oklab_mix(from, to, (float)share), srgb);
    return rounded(srgb, 255);
}

/* By map, a palette with too little contrast is refitted in one jump, which a blend must not cross.
 * So the stops are taken as they are shown, with a margin for rounding. */
static void shown_stops(const cg_look *look, cg_oklab *stops, int count)
{
    const float margin = 0.006F;
    float(*levels)[3] = cg_alloc(CG_RAMP_SIZE, sizeof *levels);
    cg_ramp_build_exact(levels, look);
    float away = cg_look_is_on_paper(look) ? -1 : 1;
    float least = INFINITY;
    for (int i = 0; i < count; i++) {
        stops[i] = cg_oklab_from_color(rounded(levels[i * (CG_RAMP_SIZE - 1) / (count - 1)], 1));
        least = fminf(least, away * stops[i].lightness);
    }
    for (int i = 0; i < count; i++) {
        stops[i].lightness = away * fmaxf(away * stops[i].lightness, least + margin);
    }
    free(levels);
}

static void sample_stops(const cg_look *look, cg_oklab *stops, int count)
{
    const cg_palette *palette = &look->palette;
    if (look->coloring == CG_COLOR_BY_MAP) {
        shown_stops(look, stops, count);
        return;
    }
    for (int i = 0; i < count; i++) {
        float place = (float)(i * (palette->stop_count - 1)) / (float)(count - 1);
        int below = (int)place;
        int above = below + 1 < palette->stop_count ? below + 1 : below;
        stops[i] = cg_oklab_mix(cg_oklab_from_color(palette->stops[below]),
                                cg_oklab_from_color(palette->stops[above]), place - (float)below);
    }
}

static void blend_colors(cg_look *look, const cg_look *from, double share)
{
    int count = look->palette.stop_count;
    count = count == from->palette.stop_count && count > 1 ? count : CG_MAX_STOPS;
    cg_oklab first[CG_MAX_STOPS];
    cg_oklab last[CG_MAX_STOPS];
    sample_stops(from, first, count);
    sample_stops(look, last, count);
    look->background = mix_colors(cg_oklab_from_color(cg_look_background(from)),
                                  cg_oklab_from_color(cg_look_background(look)), share);
    look->has_background = true;
    look->palette = (cg_palette){.background = look->background, .stop_count = count};
    for (int i = 0; i < count; i++) {
        look->palette.stops[i] = mix_colors(first[i], last[i], share);
    }
}

cg_look cg_blend_looks(const cg_look *from, const cg_look *to, double share)
{
    cg_look look = share <= 0 ? *from : *to;
    look.coloring = from->coloring;
    if (share > 0 && share < 1) {
        look.exposure = cg_mix(from->exposure, to->exposure, share);
        look.gamma = cg_mix(from->gamma, to->gamma, share);
        if (!cg_ramp_same(from, &look)) {
            blend_colors(&look, from, share);
        }
    }
    return look;
}
