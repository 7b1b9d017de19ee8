/* A solid's tone as numbers, which the C code and shaders/solid_tone.frag share.
 *
 * Pixels are gathered into square cells, each with its nearest point. Pits that only lack points
 * are filled, the surface is lit by its slope and darkened in its hollows, and the cells are spread
 * over the pixels again. Lengths are in cells. */
#pragma once

#include "tone/tone.h"

enum {
    CG_SOLID_PAIRS = 24, /* of opposite taps, for the occlusion */
    CG_SOLID_MAX_CELL = 6
};

typedef struct {
    int cell;              /* pixels a side */
    float cells_in_height; /* of the view */
    float perspective;
    int taps[CG_SOLID_PAIRS][2];
    int reach;         /* of the farthest tap */
    float gain, power; /* a colour is multiplied by gain * light ^ power */
    float softness;    /* the share of a pixel that comes from the cell on each side */
} cg_solid_recipe;

/* For a density of `height` rows. */
cg_solid_recipe cg_solid_recipe_of(const cg_tone *tone, int height);
/* How many pixels away a hit can change a picture of that height, in cells of one pixel. */
int cg_solid_reach(int picture_height);
/* The cell that holds enough points to show a surface, where a covered pixel has so many. */
int cg_solid_cell_for(double hits);
