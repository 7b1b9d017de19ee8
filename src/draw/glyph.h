/* The picture of any character: from the font that is compiled in, or else from the first of the
 * system's fonts that has it, or else a box. The system's are not touched until one is needed.
 * Any thread may call these. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    double height;           /* of a line, in pixels */
    int stretch;             /* columns of the picture to a pixel; 1 or more */
    double shift_x, shift_y; /* of the pen, to the right and down; less than a pixel */
} cg_glyph_style;

typedef struct {
    int left, top; /* from the pen's place on the baseline; y is down */
    int width, height;
    bool is_colored; /* otherwise it is white, to be tinted */
    uint8_t *rgba;   /* not premultiplied; NULL if there is no ink. The caller frees it. */
} cg_glyph;

/* How far the pen moves. `code` is as cg_utf8_next gives it. */
double cg_glyph_advance(uint32_t code, double height);
cg_glyph cg_glyph_draw(uint32_t code, cg_glyph_style style);
double cg_digit_height(double height); /* above the baseline, in a line of that height */

/* For those who draw glyphs: white, and wholly clear. */
cg_glyph cg_glyph_blank(int left, int top, int width, int height);
