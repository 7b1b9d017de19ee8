/* Oklab, a colour space in which equal steps look equal. */
#pragma once

#include "scene/look.h"

typedef struct {
    float lightness, a, b;
} cg_oklab;

/* 1 is white in both; the curve goes on above it. */
float cg_srgb_to_linear(float value);
cg_oklab cg_oklab_from_color(cg_color color);
cg_oklab cg_oklab_mix(cg_oklab from, cg_oklab to, float share);
/* sRGB in 0..1. A colour that a screen cannot show gives up saturation, and keeps its hue. */
void cg_oklab_to_srgb(cg_oklab color, float srgb[3]);
cg_color cg_oklab_to_color(cg_oklab color); /* the same, rounded to bytes */
