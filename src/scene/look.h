/* How densities become colours. Nothing here affects the hits. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    CG_MAX_STOPS = 16
};

#define CG_MIN_GAMMA 0.01
#define CG_MAX_FLAME_GAMMA 1e6 /* artists flatten a flame with thousands */

typedef struct {
    uint8_t r, g, b; /* sRGB */
} cg_color;

/* Evenly spaced stops, blended in Oklab. */
typedef struct {
    const char *name; /* static; NULL for a user's own stops */
    cg_color background;
    int stop_count; /* 0 for a flame's own colours */
    cg_color stops[CG_MAX_STOPS];
} cg_palette;

typedef enum {
    CG_COLOR_BY_DENSITY,
    CG_COLOR_BY_MAP,
    CG_COLOR_SUMMED /* of flames, whose pixels add up red, green and blue */
} cg_coloring;

/* For CG_COLOR_SUMMED, with flam3's names and meanings. */
typedef struct {
    double brightness, gamma_threshold, vibrancy, highlight_power;
    double filter; /* the radius of the Gaussian spatial filter, in finished pixels */
    double estimator_radius, estimator_minimum, estimator_curve;
    double quality; /* points a finished pixel, for a render that is not told */
    int supersample;
    /* For 3D, where the walkers apply them; so unlike the rest they change what is plotted. */
    bool is_solid;         /* a pixel keeps its nearest point, which is lit; otherwise it glows */
    double depth_cue;      /* from 0 to 1: how far a glow fades with distance */
    double depth_of_field; /* as Apophysis's cam_dof */
} cg_flame_tone;

typedef struct {
    cg_palette palette;
    cg_coloring coloring;
    double exposure; /* in doublings of the density; 0 is automatic exposure as metered */
    double gamma;    /* 1 is neutral; more lifts the faint parts */
    bool has_background;
    cg_color background; /* in place of the palette's */
    cg_flame_tone flame;
} cg_look;

extern const cg_palette cg_palettes[];
extern const int cg_palette_count;

/* In any letter case; NULL if there is none. */
const cg_palette *cg_palette_find(const char *name);
cg_look cg_look_defaults(void);
/* The floats in a pixel of the density: its hits, and then its sum of colour indices, or its sums
 * of red, green and blue, each 0..255 a hit. */
static inline int cg_look_channels(const cg_look *look)
{
    return look->coloring == CG_COLOR_SUMMED ? 4 : 2;
}

cg_color cg_look_background(const cg_look *look);
bool cg_depth_looks_equal(const cg_flame_tone *a, const cg_flame_tone *b); /* the last three */
bool cg_looks_equal(const cg_look *a, const cg_look *b);
