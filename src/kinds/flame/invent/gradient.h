/* Colours for flames, invented in Oklab. */
#pragma once

#include "scene/look.h"

enum {
    CG_GRADIENT_STOPS = 7
};

/* Evenly spaced stops, for a dark background. */
typedef struct {
    struct {
        double lightness, chroma, hue; /* the hue in degrees */
    } stops[CG_GRADIENT_STOPS];
} cg_gradient;

cg_gradient cg_gradient_invent(uint64_t *random);
cg_color cg_gradient_color(const cg_gradient *gradient, double place); /* from 0 to 1 */
/* A static word for the colour at a place. */
const char *cg_gradient_word(const cg_gradient *gradient, double place);
/* The same lightness, and as much of the chroma as a screen can show. */
cg_color cg_color_turn_hue(cg_color color, double degrees);
