/* The twin of shaders/tone.frag: a change to one needs the same change to the other. */
#include "tone/tone.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "tone/curve.h"
#include "tone/lines.h"
#include "tone/ramp.h"

#include <math.h>
#include <string.h>

enum {
    BAND_ROWS = 16,
    RUN = 16, /* pixels that are skipped together when they are empty */
    TABLE_OCTAVES = 96,
    TABLE_STEP_BITS = 5,
    TABLE_SHIFT = 23 - TABLE_STEP_BITS,
    TABLE_SIZE = TABLE_OCTAVES << TABLE_STEP_BITS
};

static const float TABLE_LEAST = 0x1p-30F;
static const float TABLE_MOST = 0x1p65F;
/* Chance alone seldom spreads five pixels wider than the root of this times their mean. */
static const float NOISE_RANGE = 16;
/* By map, a typical tone is the palette's colour at full strength. The highest tones glow: they go
 * some way towards white, or towards black on paper. */
static const float STRENGTH = 1.5F;
static const float GLOW_START = 0.68F;
static const float GLOW = 0.6F;
static const float TINY = 1e-20F;

typedef struct {
    uint8_t *top_row;
    ptrdiff_t stride, pixel_size;
} layout;

typedef struct {
    cg_density density;
    layout out;
    bool by_map, on_paper, smooths_lines;
    float background[4]; /* colours are padded to a vector's length */
    uint8_t *empty_row;
    float colors[CG_RAMP_SIZE][4];
    float lights[TABLE_SIZE]; /* by the top bits of the hits as a float */
} mapping;

/* Unlike fminf and fmaxf, these are single instructions. */
static inline float lesser(float a, float b)
{
    return a < b ? a : b;
}

static inline float greater(float a, float b)
{
    return a > b ? a : b;
}

static inline float mix(float from, float to, float share)
{
    return from + (to - from) * share;
}

static inline float saturate(float value)
{
    return lesser(greater(value, 0), 1);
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
    uint32_t place = bits_of(lesser(greater(hits, TABLE_LEAST), TABLE_MOST)) - bits_of(TABLE_LEAST);
    const float *step = &map->lights[place >> TABLE_SHIFT];
    return mix(step[0], step[1], (float)(place & ((1U << TABLE_SHIFT) - 1)) / (1 << TABLE_SHIFT));
}

/* In (0, 1), so whole levels stay as they are. The steps are those of the even R2 sequence. */
static inline float dither(int x, int y)
{
    uint32_t pattern = (((uint32_t)x * 49471U + (uint32_t)y * 37345U) >> 8) & 0xFF;
    return ((float)pattern + 0.5F) / 256;
}

static inline uint8_t *pixel_at(const mapping *map, int x, int y)
{
    return map->out.top_row + y * map->out.stride + x * map->out.pixel_size;
}

static inline void paint(const mapping *map, float tone, float shade, float noise, uint8_t *rgb)
{
    const float *ink = map->colors[(int)((map->by_map ? shade : tone) * (CG_RAMP_SIZE - 1) + 0.5F)];
    float levels[4];
    memcpy(levels, ink, sizeof levels);
    if (map->by_map) {
        float glow = greater(tone - GLOW_START, 0) * (1 / (1 - GLOW_START));
        float strength = lesser(tone * STRENGTH, 1.2F);
        float over = greater(strength - 0.8F, 0); /* rounds the corner at full strength */
        strength -= over * over * 1.25F;
        for (int i = 0; i < 4; i++) {
            float glowing = mix(ink[i], map->on_paper ? 0 : 255, GLOW * glow * glow);
            levels[i] = mix(map->background[i], glowing, strength);
        }
    }
    for (int i = 0; i < 3; i++) {
        rgb[i] = (uint8_t)(levels[i] + noise);
    }
}

/* A pixel with its four neighbours. */
typedef struct {
    cg_texel here, mean;
    float low, high;
} patch;

static inline cg_texel add(cg_texel a, cg_texel b)
{
    return (cg_texel){a.hits + b.hits, a.shades + b.shades};
}

static inline patch gather(const mapping *map, const cg_texel *const rows[3], int x, int y)
{
    cg_texel here = rows[1][x];
    cg_texel up = rows[0][x];
    cg_texel down = rows[2][x];
    cg_texel left = rows[1][x - (x > 0)];
    cg_texel right = rows[1][x + (x + 1 < map->density.width)];
    cg_texel sum = add(add(add(add(add(here, here), up), down), left), right);
    patch found = {
        .here = here,
        .mean = {sum.hits * (1.0F / 6), sum.shades * (1.0F / 6)},
        .low = lesser(lesser(lesser(up.hits, down.hits), lesser(left.hits, right.hits)), here.hits),
        .high = greater(greater(greater(up.hits, down.hits), greater(left.hits, right.hits)),
                        here.hits)};
    if (map->smooths_lines && cg_line_is_near(left.hits, here.hits, right.hits)) {
        found.here = add(found.here, cg_line_transfer(&map->density, x, y, true));
    }
    if (map->smooths_lines && cg_line_is_near(up.hits, here.hits, down.hits)) {
        found.here = add(found.here, cg_line_transfer(&map->density, x, y, false));
    }
    return found;
}

/* How far to draw a patch towards its mean: fully while it is only noise, not at all for detail. */
static inline float blur_of(const patch *around, float range)
{
    float detail = lesser(range / greater(NOISE_RANGE * around->mean.hits, TINY) * range, 2) / 2;
    return (1 - detail * detail) * (1 - detail * detail);
}

/* A logarithm would make a pixel that an edge only grazes nearly as bright as a covered one. So a
 * pixel counts as part covered by its densest neighbour and part by its thinnest, and their light
 * is mixed. A square stands in for the sRGB curve. */
static void map_run(const mapping *map, const cg_texel *const rows[3], int first, int count, int y)
{
    float tones[RUN];
    float shades[RUN];
    bool is_lit[RUN];
    for (int i = 0; i < count; i++) {
        patch around = gather(map, rows, first + i, y);
        float range = greater(around.high - around.low, TINY);
        float blur = blur_of(&around, range);
        float lit = mix(light_of(map, mix(around.low, around.mean.hits, blur)),
                        light_of(map, mix(around.high, around.mean.hits, blur)),
                        saturate((around.here.hits - around.low) / range));
        tones[i] = map->on_paper ? 1 - sqrtf(1 - saturate(lit)) : sqrtf(saturate(lit));
        shades[i] = saturate(mix(around.here.shades, around.mean.shades, blur) /
                             greater(255 * mix(around.here.hits, around.mean.hits, blur), TINY));
        is_lit[i] = around.high > 0;
    }
    for (int i = 0; i < count; i++) {
        if (is_lit[i]) {
            paint(map, tones[i], shades[i], dither(first + i, y), pixel_at(map, first + i, y));
        }
    }
}

static bool is_empty(const cg_texel *texels, int count)
{
    uint32_t any = 0;
    for (int i = 0; i < count; i++) {
        any |= bits_of(texels[i].hits) | bits_of(texels[i].shades);
    }
    return any == 0;
}

static void map_row(const mapping *map, int y)
{
    const cg_texel *row = map->density.texels + (size_t)y * map->density.width;
    const cg_texel *const rows[3] = {y > 0 ? row - map->density.width : row, row,
                                     y + 1 < map->density.height ? row + map->density.width : row};
    int width = map->density.width;
    memcpy(pixel_at(map, 0, y), map->empty_row, (size_t)width * map->out.pixel_size);
    for (int x = 0; x < width; x += RUN) {
        if (x + RUN >= width) {
            map_run(map, rows, x, width - x, y);
        } else if (!is_empty(row + x - (x > 0), RUN + 1) || row[x + RUN].hits > 0 ||
                   !is_empty(rows[0] + x, RUN) || !is_empty(rows[2] + x, RUN)) {
            map_run(map, rows, x, RUN, y);
        }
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
    cg_ramp ramp;
    cg_ramp_build(&ramp, &tone->look);
    for (int channel = 0; channel < 3; channel++) {
        map->background[channel] = behind[channel];
        for (int x = 0; x < map->density.width; x++) {
            map->empty_row[x * map->out.pixel_size + channel] = behind[channel];
        }
        for (int i = 0; i < CG_RAMP_SIZE; i++) {
            map->colors[i][channel] = (float)cg_ramp_channel(ramp.entries[i], channel) / 4;
        }
    }
    cg_curve curve = cg_curve_of(tone);
    for (uint32_t i = 0; i < TABLE_SIZE; i++) {
        uint32_t bits = bits_of(TABLE_LEAST) + (i << TABLE_SHIFT);
        float hits;
        memcpy(&hits, &bits, sizeof hits);
        float level = i > 0 ? cg_curve_at(&curve, hits) : 0;
        map->lights[i] = level * (map->on_paper ? 2 - level : level);
    }
}

static void map_picture(const cg_tone *tone, cg_density density, layout out)
{
    mapping *map = cg_alloc(1, sizeof *map);
    map->density = density;
    map->out = out;
    map->by_map = tone->look.coloring == CG_COLOR_BY_MAP;
    map->on_paper = cg_look_is_on_paper(&tone->look);
    map->smooths_lines = cg_lines_are_due(tone->points, density.width, density.height);
    map->empty_row = cg_alloc(density.width, out.pixel_size);
    memset(map->empty_row, UINT8_MAX, density.width * out.pixel_size);
    fill_tables(map, tone);
    cg_parallel_for(0, (size_t)(density.height + BAND_ROWS - 1) / BAND_ROWS, map_band, map);
    free(map->empty_row);
    free(map);
}

void cg_tone_map(const cg_tone *tone, const float *density, int width, int height, uint8_t *rgb)
{
    map_picture(tone, (cg_density){(const cg_texel *)density, width, height},
                (layout){rgb, (ptrdiff_t)width * 3, 3});
}

void cg_tone_map_texture(const cg_tone *tone, const float *density, int width, int height,
                         uint8_t *rgba)
{
    ptrdiff_t stride = (ptrdiff_t)width * 4;
    map_picture(tone, (cg_density){(const cg_texel *)density, width, height},
                (layout){rgba + stride * (height - 1), -stride, 4});
}
