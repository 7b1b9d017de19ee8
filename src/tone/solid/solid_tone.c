#include "tone/solid/solid_tone.h"

#include "base/memory.h"
#include "base/order.h"
#include "platform/parallel.h"
#include "tone/lines.h"
#include "tone/solid/surface.h"

#include <string.h>

enum {
    BAND_ROWS = 24, /* of cells */
    RUN = CG_SOLID_RUN,
    CURVE_STEPS = 512
};

/* View heights, for a step of the nearness: kinds/flame/lens.h gives it 22 bits. */
static const float DEPTH_STEP = (float)(2 * CG_DEPTH_REACH / ((1 << 22) - 2));
static const float FOG_START = 0.25F; /* of the way from the middle to the far end */
static const float EDGE_SLOPE = 3;    /* a steeper step is likelier an edge than a surface */
/* Right, down, and towards the eye. */
static const float KEY_LIGHT[3] = {-0.56F, -0.63F, 0.54F};
static const float HEADLIGHT = 0.16F;
static const float AMBIENT = 0.13F;
static const float OCCLUSION = 1.15F;
static const float DARKEST = 0.03F;
static const float MOST_LIGHT = 1.5F;

typedef float shade __attribute__((vector_size(16), aligned(4))); /* as a cg_exact_color */

typedef struct {
    const cg_tone *tone;
    cg_solid_recipe recipe;
    cg_surface surface;
    int width, height;
    cg_layout out;
    shade background;
    float most_level;
    float curve[CURVE_STEPS + 1]; /* by the root of the light's share of the most */
} mapping;

/* Neighbouring cells, an array for each quantity so that the loops become vector code. */
typedef struct {
    int x, y;
    float nearness[RUN];
    float scale[RUN]; /* from nearness to the width of a cell there */
    float slopes[2][RUN], occlusion[RUN], light[RUN], cover[RUN];
} run;

static const float *beside(const mapping *map, const run *cells, int right, int down)
{
    return cg_plane_row(&map->surface.nearness, cells->y + down) + cells->x + right;
}

/* By least squares over five cells by three, in which those beyond an edge count for little. */
static void find_slopes(const mapping *map, run *restrict cells, int axis)
{
    float sum[RUN] = {0};
    float weights[RUN] = {0};
    for (int tap = 0; tap < 12; tap++) {
        int across = tap / 4 - 1;
        int along = tap % 4 - (tap % 4 < 2 ? 2 : 1);
        const float *from = axis ? beside(map, cells, across, 0) : beside(map, cells, 0, across);
        const float *to =
            axis ? beside(map, cells, across, along) : beside(map, cells, along, across);
        float inverse = 1 / (float)along;
        for (int i = 0; i < RUN; i++) {
            float slope = (to[i] - from[i]) * cells->scale[i] * inverse;
            float aside = (from[i] - cells->nearness[i]) * cells->scale[i];
            float edge = (slope * slope + aside * aside) * (1 / (EDGE_SLOPE * EDGE_SLOPE));
            float weight = (float)(along * along) / (1 + edge * edge);
            sum[i] += weight * slope;
            weights[i] += weight;
        }
    }
    for (int i = 0; i < RUN; i++) {
        cells->slopes[axis][i] = sum[i] / (weights[i] + 0.01F);
    }
}

/* How far the surface rises on two opposite sides together, so that no plane shades itself. */
static void find_occlusion(const mapping *map, run *restrict cells)
{
    float sum[RUN] = {0};
    for (int pair = 0; pair < CG_SOLID_PAIRS; pair++) {
        const int *tap = map->recipe.taps[pair];
        const float *ahead = beside(map, cells, tap[0], tap[1]);
        const float *behind = beside(map, cells, -tap[0], -tap[1]);
        float distance = sqrtf((float)(tap[0] * tap[0] + tap[1] * tap[1])) + 1;
        for (int i = 0; i < RUN; i++) {
            float a = (ahead[i] - cells->nearness[i]) * cells->scale[i];
            float b = (behind[i] - cells->nearness[i]) * cells->scale[i];
            float to_a = fabsf(a) + distance;
            float to_b = fabsf(b) + distance;
            sum[i] += cg_greater((a * to_b + b * to_a) / (to_a * to_b), 0);
        }
    }
    for (int i = 0; i < RUN; i++) {
        cells->occlusion[i] = sum[i] * (OCCLUSION / CG_SOLID_PAIRS);
    }
}

static void find_light(const mapping *map, run *restrict cells)
{
    for (int i = 0; i < RUN; i++) {
        float depth = cells->nearness[i] * DEPTH_STEP - (float)CG_DEPTH_REACH;
        float far = (depth * (float)(-1 / CG_DEPTH_REACH) - FOG_START) * (1 / (1 - FOG_START));
        float fog = cg_lesser(cg_greater(far, 0), 1);
        cells->cover[i] = 1 - fog * fog * (3 - 2 * fog);
        cells->scale[i] = DEPTH_STEP * map->recipe.cells_in_height /
                          cg_greater(1 - map->recipe.perspective * depth, 0.05F);
    }
    find_slopes(map, cells, 0);
    find_slopes(map, cells, 1);
    find_occlusion(map, cells);
    for (int i = 0; i < RUN; i++) {
        float right = cells->slopes[0][i];
        float down = cells->slopes[1][i];
        float facing = 1 / sqrtf(1 + right * right + down * down);
        float key = (KEY_LIGHT[2] - KEY_LIGHT[0] * right - KEY_LIGHT[1] * down) * facing;
        float open = cg_greater(1 - cells->occlusion[i], 0);
        float light = (cg_greater(key, 0) + HEADLIGHT * facing + AMBIENT) *
                      (DARKEST + (1 - DARKEST) * open * open);
        cells->light[i] = sqrtf(light * (1 / MOST_LIGHT)) * CURVE_STEPS;
    }
}

static void paint(const mapping *map, const run *cells, shade *out)
{
    const float *colors = cg_plane_row(&map->surface.color, cells->y) + cells->x;
    for (int i = 0; i < RUN; i++) {
        int step = cg_clamp_index((int)cells->light[i], CURVE_STEPS);
        float gain = map->curve[step] +
                     (map->curve[step + 1] - map->curve[step]) * (cells->light[i] - (float)step);
        int color = (int)colors[i];
        shade lit = {cg_lesser((float)(color >> 16) * gain, map->most_level),
                     cg_lesser((float)(color >> 8 & 255) * gain, map->most_level),
                     cg_lesser((float)(color & 255) * gain, map->most_level), 1};
        float cover = cells->nearness[i] > 0 ? cells->cover[i] : 0;
        out[i] = map->background + (lit - map->background) * cover;
    }
}

/* `out` has room for a whole last run. */
static void shade_row(const mapping *map, int y, shade *out)
{
    const cg_plane *nearness = &map->surface.nearness;
    for (int x = 0; x < nearness->width; x += RUN) {
        run cells;
        cells.x = x;
        cells.y = cg_clamp_index(y, nearness->height);
        memcpy(cells.nearness, beside(map, &cells, 0, 0), sizeof cells.nearness);
        int any = 0;
        for (int i = 0; i < RUN; i++) {
            any |= cells.nearness[i] > 0;
            out[x + i] = map->background;
        }
        if (any) {
            find_light(map, &cells);
            paint(map, &cells, out + x);
        }
    }
}

/* The shares of the cells before and after, for a pixel at that place in its own. */
static void find_shares(const cg_solid_recipe *recipe, int place, float shares[2])
{
    float offset = ((float)place + 0.5F) / (float)recipe->cell - 0.5F;
    shares[0] = cg_greater(-offset, 0) + recipe->softness;
    shares[1] = cg_greater(offset, 0) + recipe->softness;
}

static inline shade between(shade before, shade own, shade after, const float shares[2])
{
    return own + (before - own) * shares[0] + (after - own) * shares[1];
}

/* From a row of cells to one of pixels. It sets the cell beyond each end. */
static void spread_across(const mapping *map, shade *cells, shade *pixels)
{
    ptrdiff_t count = map->surface.nearness.width;
    cells[-1] = cells[0];
    cells[count] = cells[count - 1];
    for (int place = 0; place < map->recipe.cell; place++) {
        float shares[2];
        find_shares(&map->recipe, place, shares);
        for (ptrdiff_t x = 0, step = map->recipe.cell; x < count; x++) {
            pixels[x * step + place] = between(cells[x - 1], cells[x], cells[x + 1], shares);
        }
    }
}

static void store_row(const mapping *map, shade *const rows[3], int y)
{
    float shares[2];
    find_shares(&map->recipe, y % map->recipe.cell, shares);
    ptrdiff_t step = map->out.pixel_size;
    for (int x = 0; x < map->width; x += RUN) {
        uint8_t *out = map->out.top_row + y * map->out.stride + x * step;
        size_t count = (size_t)CG_MIN(map->width - x, RUN);
        shade shades[RUN];
        for (int i = 0; i < RUN; i++) {
            shades[i] = between(rows[0][x + i], rows[1][x + i], rows[2][x + i], shares);
        }
        if (map->out.exact) {
            memcpy(out, shades, count * sizeof *shades);
            continue;
        }
        uint32_t colors[RUN];
        const float *levels = (const float *)shades;
        for (ptrdiff_t i = 0; i < RUN; i++) {
            float dither = cg_dither(map->tone->left + x + (int)i, map->tone->top + y);
            colors[i] = 0xFF000000U;
            for (int channel = 0; channel < 3; channel++) {
                colors[i] |= (uint32_t)(int)(levels[4 * i + channel] + dither) << 8 * channel;
            }
        }
        if (step == 4 && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ && count == RUN) {
            memcpy(out, colors, sizeof colors);
            continue;
        }
        for (size_t i = 0; i < count; i++) {
            for (int channel = 0; channel < step; channel++) {
                *out++ = (uint8_t)(colors[i] >> 8 * channel);
            }
        }
    }
}

static void map_band(void *context, size_t band, int worker)
{
    (void)worker;
    const mapping *map = context;
    int cell = map->recipe.cell;
    size_t room = (size_t)map->width + RUN + cell + 2;
    shade *memory = cg_alloc(4 * room, sizeof *memory);
    shade *cells = memory + 3 * room + 1;
    shade *rows[3] = {memory, memory + room, memory + 2 * room}; /* the last three, spread across */
    int first = (int)band * BAND_ROWS;
    int end = CG_MIN(first + BAND_ROWS, map->surface.nearness.height);
    for (int row = first - 2; row < end; row++) {
        shade *oldest = rows[0];
        rows[0] = rows[1];
        rows[1] = rows[2];
        rows[2] = oldest;
        shade_row(map, row + 1, cells);
        spread_across(map, cells, rows[2]);
        for (int y = row * cell; row >= first && y < CG_MIN((row + 1) * cell, map->height); y++) {
            store_row(map, rows, y);
        }
    }
    free(memory);
}

void cg_solid_tone_map(const cg_tone *tone, const float *density, int width, int height,
                       cg_layout out)
{
    cg_color background = cg_look_background(&tone->look);
    mapping map = {.tone = tone,
                   .recipe = cg_solid_recipe_of(tone, height),
                   .width = width,
                   .height = height,
                   .out = out,
                   .background = {background.r, background.g, background.b, 0},
                   .most_level = tone->keeps_highlights && out.exact ? 1e9F : 255};
    for (int i = 0; i <= CURVE_STEPS; i++) {
        float root = (float)i / CURVE_STEPS;
        map.curve[i] = map.recipe.gain * powf(root * root * MOST_LIGHT, map.recipe.power);
    }
    map.surface = cg_surface_of(&map.recipe, density, width, height, tone->threads);
    size_t bands = (size_t)(map.surface.nearness.height + BAND_ROWS - 1) / BAND_ROWS;
    cg_parallel_for(tone->threads, bands, map_band, &map);
    cg_surface_free(&map.surface);
}
