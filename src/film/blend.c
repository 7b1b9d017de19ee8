#include "film/blend.h"

#include "base/memory.h"
#include "kinds/affine/blend.h"
#include "tone/oklab.h"
#include "tone/ramp.h"

#include <math.h>
#include <string.h>

static cg_color rounded(const float levels[3])
{
    return (cg_color){(uint8_t)lrintf(levels[0]), (uint8_t)lrintf(levels[1]),
                      (uint8_t)lrintf(levels[2])};
}

static cg_color mix_colors(cg_oklab from, cg_oklab to, double share)
{
    return cg_oklab_to_color(cg_oklab_mix(from, to, (float)share));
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
        stops[i] = cg_oklab_from_color(rounded(levels[i * (CG_RAMP_SIZE - 1) / (count - 1)]));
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

static void blend_flame_tones(cg_flame_tone *tone, const cg_flame_tone *from, double share)
{
    tone->brightness = cg_mix_by_factors(from->brightness, tone->brightness, share);
    tone->gamma_threshold = cg_mix(from->gamma_threshold, tone->gamma_threshold, share);
    tone->vibrancy = cg_mix(from->vibrancy, tone->vibrancy, share);
    tone->highlight_power = cg_mix(from->highlight_power, tone->highlight_power, share);
    tone->filter = cg_mix(from->filter, tone->filter, share);
    tone->estimator_radius = cg_mix(from->estimator_radius, tone->estimator_radius, share);
    tone->estimator_minimum = cg_mix(from->estimator_minimum, tone->estimator_minimum, share);
    tone->estimator_curve = cg_mix(from->estimator_curve, tone->estimator_curve, share);
    tone->depth_cue = cg_mix(from->depth_cue, tone->depth_cue, share);
    tone->depth_of_field = cg_mix(from->depth_of_field, tone->depth_of_field, share);
}

static void blend_flame(cg_look *look, const cg_look *from, double share)
{
    cg_color first = cg_look_background(from);
    cg_color last = cg_look_background(look);
    if (memcmp(&first, &last, sizeof first) != 0) {
        last = mix_colors(cg_oklab_from_color(first), cg_oklab_from_color(last), share);
    }
    look->background = last;
    look->has_background = true;
    look->gamma = cg_mix_by_factors(from->gamma, look->gamma, share);
    blend_flame_tones(&look->flame, &from->flame, share);
}

cg_look cg_blend_looks(const cg_look *from, const cg_look *to, double share)
{
    if (cg_look_channels(from) != cg_look_channels(to)) {
        return *from;
    }
    cg_look look = share <= 0 ? *from : *to;
    look.coloring = from->coloring;
    if (share <= 0 || share >= 1) {
        return look;
    }
    look.exposure = cg_mix(from->exposure, to->exposure, share);
    if (look.coloring == CG_COLOR_SUMMED) {
        blend_flame(&look, from, share);
        return look;
    }
    look.gamma = cg_mix(from->gamma, to->gamma, share);
    if (!cg_ramp_same(from, &look)) {
        blend_colors(&look, from, share);
    }
    return look;
}
