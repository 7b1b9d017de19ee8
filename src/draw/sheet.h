/* Antialiased discs, lines and text, drawn on the processor. Places are in pixels, y down. */
#pragma once

#include "base/error.h"
#include "geometry/affine.h"
#include "scene/look.h"

/* Starts as {0}. Three bytes a pixel, row 0 on top. */
typedef struct {
    int width, height;
    uint8_t *rgb;
} cg_sheet;

/* Gives it a size, and one colour all over. */
bool cg_sheet_clear(cg_sheet *sheet, int width, int height, cg_color color, cg_error *error);
void cg_sheet_free(cg_sheet *sheet);

/* What lies off the sheet, however far, is left out. */
void cg_sheet_disc(cg_sheet *sheet, cg_vector middle, double radius, cg_color color);
/* A disc in `edge`, with one in `inside` on it that is smaller by `width`. */
void cg_sheet_ring(cg_sheet *sheet, cg_vector middle, double radius, double width, cg_color edge,
                   cg_color inside);

typedef struct {
    cg_sheet *sheet;
    cg_color color;
    double size;  /* a line's width, or the font's height */
    bool upwards; /* text is read from the bottom up */
} cg_pen;

/* With round ends. The places are finite. */
void cg_pen_line(const cg_pen *pen, cg_vector from, cg_vector to);
/* Text is UTF-8, in any script. What follows '^' is raised, up to a space or a comma. */
double cg_pen_width(const cg_pen *pen, const char *text);
/* `at` is on the baseline, the share `align` of the way along the text. */
void cg_pen_text(const cg_pen *pen, cg_vector at, double align, const char *text);
/* Centred on `middle` to a fraction of a pixel, for a pen that does not write upwards. */
void cg_pen_number(const cg_pen *pen, cg_vector middle, int number);
