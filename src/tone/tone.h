/* From densities to colours: the C twin of shaders/tone.frag. */
#pragma once

#include "plan/plan.h"
#include "scene/look.h"

/* Automatic exposure from a plan's trial run. */
cg_metering cg_meter_samples(const cg_plan *plan);

static inline bool cg_look_is_solid(const cg_look *look)
{
    return look->coloring == CG_COLOR_SUMMED && look->flame.is_solid;
}

/* A solid is lit by its shape, and has no use for a metering. */
typedef struct {
    int picture_height;   /* in plotted pixels, if the density is only a tile; or 0 */
    double perspective;   /* of the view */
    int cell;             /* above 1, so many pixels a side are taken as one; not for tiles */
    bool is_supersampled; /* its colours will be averaged, so its edges need no softening */
} cg_solid_view;

/* All that decides a picture's colours, besides its density. */
typedef struct {
    cg_look look;
    cg_metering metering;
    uint64_t points; /* plotted so far, in view or not */
    int threads;     /* that may share the work, which changes no colour; 0 is one a processor */
    bool keeps_highlights; /* exact colours may then be over 255 */

    /* Only for flames. */
    int supersample; /* above 1, each side of the colours is so many times shorter; not for solids
                      */
    int left, top;   /* where a tile's density starts in the whole picture's */
    bool is_preview; /* sparse hits are smoothed, whatever the look's estimator */
    cg_solid_view solid;
} cg_tone;

/* `density` is as cg_engine_read_density gives it; `rgb` gets three bytes of sRGB a pixel. */
void cg_tone_map(const cg_tone *tone, const float *density, int width, int height, uint8_t *rgb);
/* The same colours as OpenGL takes them fastest: four bytes a pixel, the bottom row first. */
void cg_tone_map_texture(const cg_tone *tone, const float *density, int width, int height,
                         uint8_t *rgba);

typedef struct {
    float levels[3]; /* sRGB, 0..255, over the background */
    float cover;     /* how much of the background the ink hides, 0..1 */
} cg_exact_color;

/* The same colours before they are rounded to bytes. */
void cg_tone_map_exact(const cg_tone *tone, const float *density, int width, int height,
                       cg_exact_color *colors);

/* In (0, 1), so whole levels stay as they are. The steps are those of the even R2 sequence. */
static inline float cg_dither(int x, int y)
{
    uint32_t pattern = (((uint32_t)x * 49471U + (uint32_t)y * 37345U) >> 8) & 0xFF;
    return ((float)(int)pattern + 0.5F) / 256;
}
