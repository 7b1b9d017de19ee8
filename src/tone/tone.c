/* Tone mapping in C. shaders/tone.frag does the same, so a change to one needs the same change to
 * the other. */

#include "tone/tone.h"

#include "base/memory.h"
#include "base/order.h"
#include "platform/parallel.h"
#include "tone/curve.h"
#include "tone/flame/flame_tone.h"
#include "tone/lines.h"
#include "tone/ramp.h"
#include "tone/solid/solid_tone.h"

#include <math.h>
#include <string.h>

enum {
    BAND_ROWS = 16,
    RUN = 32, /* pixels that are worked on, or skipped, together */
    TABLE_OCTAVES = 96,
    TABLE_STEP_BITS = 5,
    TABLE_SHIFT = 23 - TABLE_STEP_BITS,
    TABLE_SIZE = TABLE_OCTAVES << TABLE_STEP_BITS
};

static const float TABLE_LEAST = 0x1p-30F;
static const float TABLE_MOST = 0x1p65F;
/* Hit counts are Poisson, with a variance equal to their mean. So noise alone seldom makes the
 * range of five pixels wider than sqrt(NOISE_RANGE * mean). */
static const float NOISE_RANGE = 16;
/* When colouring by map, a tone of about 1 / STRENGTH gives the palette's full colour. Tones above
 * GLOW_START go up to the share GLOW of the way to white, or to black on paper. */
static const float STRENGTH = 1.5F;
static const float GLOW_START = 0.68F;
static const float GLOW = 0.6F;
static const float TINY = 1e-20F;

typedef struct {
    cg_density density;
    cg_layout out;
    bool by_map, on_paper, smooths_lines, keeps_highlights;
    cg_curve curve;
    float background[3];
    uint8_t *empty_row;
    cg_ramp ramp;
    float exact_ramp[CG_RAMP_SIZE][3];
    float lights[TABLE_SIZE]; /* by the top bits of the hits as a float */
} mapping;

static inline float mix(float from, float to, float share)
{
    return from + (to - from) * share;
}

static inline float saturate(float value)
{
    return cg_lesser(cg_greater(value, 0), 1);
}

static inline uint32_t bits_of(float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* The light that a tone adds to a dark background, or takes from paper, as a share of the most. */
static inline float light_of(const mapping *map, float hits)
{
    uint32_t place =
        bits_of(cg_lesser(cg_greater(hits, TABLE_LEAST), TABLE_MOST)) - bits_of(TABLE_LEAST);
    int step = (int)(place >> TABLE_SHIFT);
    return mix(map->lights[step], map->lights[step + 1],
               (float)(int)(place & ((1U << TABLE_SHIFT) - 1)) / (1 << TABLE_SHIFT));
}

static inline uint8_t *pixel_at(const mapping *map, int x, int y)
{
    return map->out.top_row + y * map->out.stride + x * map->out.pixel_size;
}

/* Neighbouring pixels of a row, an array for each quantity so that the loops become vector code.
 * Low, high and mean are over a pixel and its four neighbours. */
typedef struct {
    int x, y, count;
    float hits[RUN], color_sums[RUN], mean_hits[RUN], mean_color_sums[RUN], low[RUN], high[RUN];
    float tone[RUN], color_index[RUN];
} run;

/* `row` has one more pixel at each end than the run. */
static void gather(run *restrict pixels, const cg_texel *up, const cg_texel *row,
                   const cg_texel *down)
{
    for (int i = 0; i < RUN; i++) {
        float here = row[i + 1].hits;
        float left = row[i].hits;
        float right = row[i + 2].hits;
        pixels->hits[i] = here;
        pixels->color_sums[i] = row[i + 1].color_sums;
        pixels->mean_hits[i] = (2 * here + up[i].hits + down[i].hits + left + right) / 6;
        pixels->mean_color_sums[i] =
            (2 * row[i + 1].color_sums + up[i].color_sums + down[i].color_sums + row[i].color_sums +
             row[i + 2].color_sums) /
            6;
        pixels->low[i] =
            cg_lesser(cg_lesser(cg_lesser(up[i].hits, down[i].hits), cg_lesser(left, right)), here);
        pixels->high[i] = cg_greater(
            cg_greater(cg_greater(up[i].hits, down[i].hits), cg_greater(left, right)), here);
    }
}

static void smooth_lines(const mapping *map, run *pixels, const cg_texel *before,
                         const cg_texel *here, const cg_texel *after, bool steep)
{
    int near[RUN];
    int any = 0;
    for (int i = 0; i < RUN; i++) {
        near[i] = cg_line_is_near(before[i].hits, here[i].hits, after[i].hits);
        any |= near[i];
    }
    for (int i = 0; any && i < pixels->count; i++) {
        if (near[i]) {
            cg_texel moved = cg_line_transfer(&map->density, pixels->x + i, pixels->y, steep);
            pixels->hits[i] += moved.hits;
            pixels->color_sums[i] += moved.color_sums;
        }
    }
}

/* How far to draw a pixel towards the mean: fully while it is only noise, not at all for detail. */
static inline float blur_of(float mean, float range)
{
    float detail = cg_lesser(range / cg_greater(NOISE_RANGE * mean, TINY) * range, 2) / 2;
    return (1 - detail * detail) * (1 - detail * detail);
}

/* Antialiasing. On a logarithmic scale, a pixel that an edge only grazes would be nearly as bright
 * as a covered one. So its hits are read as a mix of its fullest and its emptiest neighbour, and it
 * gets the same mix of their light. Light is taken as tone squared, which is close to sRGB. */
static void find_tones(const mapping *restrict map, run *restrict pixels)
{
    float paper = map->on_paper;
    for (int i = 0; i < RUN; i++) {
        float mean = pixels->mean_hits[i];
        float range = cg_greater(pixels->high[i] - pixels->low[i], TINY);
        float blur = blur_of(mean, range);
        float lit = saturate(mix(light_of(map, mix(pixels->low[i], mean, blur)),
                                 light_of(map, mix(pixels->high[i], mean, blur)),
                                 saturate((pixels->hits[i] - pixels->low[i]) / range)));
        /* The root of lit, or on paper 1 - the root of (1 - lit). */
        pixels->tone[i] = fabsf(paper - sqrtf(fabsf(paper - lit)));
        pixels->color_index[i] =
            saturate(mix(pixels->color_sums[i], pixels->mean_color_sums[i], blur) /
                     cg_greater(255 * mix(pixels->hits[i], mean, blur), TINY));
    }
}

static inline float strength_of(float tone)
{
    float strength = cg_lesser(tone * STRENGTH, 1.2F);
    float over = cg_greater(strength - 0.8F, 0); /* rounds the corner at full strength */
    return strength - over * over * 1.25F;
}

static inline float level_of(const mapping *map, int channel, float ink, float tone)
{
    float by_map = map->by_map;
    float extreme = map->on_paper ? 0 : 255;
    float glow = cg_greater(tone - GLOW_START, 0) * (by_map / (1 - GLOW_START));
    return mix(map->background[channel], mix(ink, extreme, GLOW * glow * glow),
               cg_greater(strength_of(tone), 1 - by_map));
}

static void paint_exactly(const mapping *map, const run *pixels)
{
    for (int i = 0; i < pixels->count; i++) {
        float place = (map->by_map ? pixels->color_index : pixels->tone)[i] * (CG_RAMP_SIZE - 1);
        int entry = cg_clamp_index((int)place, CG_RAMP_SIZE - 1);
        cg_exact_color color = {.cover = strength_of(pixels->tone[i])};
        float excess = map->keeps_highlights ? cg_curve_excess(&map->curve, pixels->hits[i]) : 1;
        for (int channel = 0; channel < 3; channel++) {
            float ink = mix(map->exact_ramp[entry][channel], map->exact_ramp[entry + 1][channel],
                            place - (float)entry);
            color.levels[channel] = level_of(map, channel, ink, pixels->tone[i]) * excess;
        }
        if (pixels->high[i] > 0 && color.cover > 0) {
            memcpy(pixel_at(map, pixels->x + i, pixels->y), &color, sizeof color);
        }
    }
}

static void paint(const mapping *restrict map, const run *restrict pixels)
{
    const float *places = map->by_map ? pixels->color_index : pixels->tone;
    uint32_t colors[RUN];
    for (int i = 0; i < RUN; i++) {
        uint32_t entry = map->ramp.entries[(int)(places[i] * (CG_RAMP_SIZE - 1) + 0.5F)];
        colors[i] = 0;
        for (int channel = 0; channel < 3; channel++) {
            float ink = (float)(int)cg_ramp_channel(entry, channel) / 4;
            float level = level_of(map, channel, ink, pixels->tone[i]);
            colors[i] |= (uint32_t)(int)(level + cg_dither(pixels->x + i, pixels->y))
                         << (8 * channel);
        }
    }
    ptrdiff_t step = map->out.pixel_size;
    uint8_t *out = pixel_at(map, pixels->x, pixels->y);
    for (int i = 0; i < pixels->count; i++, out += step) {
        if (pixels->high[i] > 0) {
            out[0] = (uint8_t)colors[i];
            out[1] = (uint8_t)(colors[i] >> 8);
            out[2] = (uint8_t)(colors[i] >> 16);
        }
    }
}

static bool is_empty(const cg_texel *texels, int count)
{
    uint32_t any = 0;
    for (int i = 0; i < count; i++) {
        any |= bits_of(texels[i].hits) | bits_of(texels[i].color_sums);
    }
    return any == 0;
}

/* A run of texels with one more at each end. Past the picture's sides, the last ones repeat. */
static const cg_texel *padded_run(const cg_density *density, int x, int y, cg_texel spare[RUN + 2])
{
    const cg_texel *row =
        density->texels + (size_t)cg_clamp_index(y, density->height) * density->width;
    if (x > 0 && x + RUN < density->width) {
        return row + x - 1;
    }
    for (int i = 0; i < RUN + 2; i++) {
        spare[i] = row[cg_clamp_index(x + i - 1, density->width)];
    }
    return spare;
}

static void map_row(const mapping *map, int y)
{
    int width = map->density.width;
    memcpy(pixel_at(map, 0, y), map->empty_row, (size_t)width * map->out.pixel_size);
    for (int x = 0; x < width; x += RUN) {
        cg_texel spare[3][RUN + 2];
        const cg_texel *up = padded_run(&map->density, x, y - 1, spare[0]) + 1;
        const cg_texel *row = padded_run(&map->density, x, y, spare[1]);
        const cg_texel *down = padded_run(&map->density, x, y + 1, spare[2]) + 1;
        if (is_empty(row, RUN + 2) && is_empty(up, RUN) && is_empty(down, RUN)) {
            continue;
        }
        run pixels;
        pixels.x = x;
        pixels.y = y;
        pixels.count = width - x < RUN ? width - x : RUN;
        gather(&pixels, up, row, down);
        if (map->smooths_lines) {
            smooth_lines(map, &pixels, row, row + 1, row + 2, true);
            smooth_lines(map, &pixels, up, row + 1, down, false);
        }
        find_tones(map, &pixels);
        (map->out.exact ? paint_exactly : paint)(map, &pixels);
    }
}

static void map_band(void *context, size_t band, int worker)
{
    (void)worker;
    const mapping *map = context;
    int first = (int)band * BAND_ROWS;
    for (int y = first; y < first + BAND_ROWS && y < map->density.height; y++) {
        map_row(map, y);
    }
}

static void fill_tables(mapping *map, const cg_tone *tone)
{
    cg_color background = cg_look_background(&tone->look);
    const uint8_t behind[3] = {background.r, background.g, background.b};
    cg_ramp_build(&map->ramp, &tone->look);
    for (int channel = 0; channel < 3; channel++) {
        map->background[channel] = behind[channel];
        for (int x = 0; x < map->density.width; x++) {
            map->empty_row[x * map->out.pixel_size + channel] = behind[channel];
        }
    }
    if (map->out.exact) {
        cg_ramp_build_exact(map->exact_ramp, &tone->look);
        cg_exact_color empty = {{background.r, background.g, background.b}, 0};
        for (int x = 0; x < map->density.width; x++) {
            memcpy(map->empty_row + x * sizeof empty, &empty, sizeof empty);
        }
    }
    map->curve = cg_curve_of(tone);
    for (uint32_t i = 0; i < TABLE_SIZE; i++) {
        uint32_t bits = bits_of(TABLE_LEAST) + (i << TABLE_SHIFT);
        float hits;
        memcpy(&hits, &bits, sizeof hits);
        float level = i > 0 ? cg_curve_at(&map->curve, hits) : 0;
        map->lights[i] = level * (map->on_paper ? 2 - level : level);
    }
}

static void map_picture(const cg_tone *tone, cg_density density, cg_layout out)
{
    mapping *map = cg_alloc(1, sizeof *map);
    map->density = density;
    map->out = out;
    map->by_map = tone->look.coloring == CG_COLOR_BY_MAP;
    map->on_paper = cg_look_is_on_paper(&tone->look);
    map->keeps_highlights = tone->keeps_highlights && !map->on_paper;
    map->smooths_lines = cg_lines_are_due(tone->points, density.width, density.height);
    map->empty_row = cg_alloc(density.width, out.pixel_size);
    memset(map->empty_row, UINT8_MAX, density.width * out.pixel_size);
    fill_tables(map, tone);
    cg_parallel_for(tone->threads, (size_t)(density.height + BAND_ROWS - 1) / BAND_ROWS, map_band,
                    map);
    free(map->empty_row);
    free(map);
}

static void map_any(const cg_tone *tone, const float *density, int width, int height, cg_layout out)
{
    if (cg_look_is_solid(&tone->look)) {
        cg_solid_tone_map(tone, density, width, height, out);
    } else if (tone->look.coloring == CG_COLOR_SUMMED) {
        cg_flame_tone_map(tone, density, width, height, out);
    } else {
        map_picture(tone, (cg_density){(const cg_texel *)density, width, height}, out);
    }
}

static ptrdiff_t finished_length(const cg_tone *tone, int plotted)
{
    return tone->supersample > 1 ? plotted / tone->supersample : plotted;
}

void cg_tone_map(const cg_tone *tone, const float *density, int width, int height, uint8_t *rgb)
{
    map_any(tone, density, width, height,
            (cg_layout){rgb, finished_length(tone, width) * 3, 3, false});
}

void cg_tone_map_texture(const cg_tone *tone, const float *density, int width, int height,
                         uint8_t *rgba)
{
    ptrdiff_t stride = finished_length(tone, width) * 4;
    map_any(tone, density, width, height,
            (cg_layout){rgba + stride * (finished_length(tone, height) - 1), -stride, 4, false});
}

void cg_tone_map_exact(const cg_tone *tone, const float *density, int width, int height,
                       cg_exact_color *colors)
{
    ptrdiff_t size = sizeof *colors;
    map_any(tone, density, width, height,
            (cg_layout){(uint8_t *)colors, finished_length(tone, width) * size, size, true});
}
