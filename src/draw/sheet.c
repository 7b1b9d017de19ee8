#include "draw/sheet.h"

#include "base/memory.h"
#include "base/utf8.h"
#include "draw/glyph.h"
#include "draw/lines.h"
#include "platform/memory.h"

#include <string.h>

bool cg_sheet_clear(cg_sheet *sheet, int width, int height, cg_color color, cg_error *error)
{
    if (width != sheet->width || height != sheet->height) {
        cg_sheet_free(sheet);
        sheet->rgb = cg_alloc_picture((size_t)width * height, 3);
        if (!sheet->rgb) {
            return cg_fail(error, "not enough memory for %dx%d pixels", width, height);
        }
        sheet->width = width;
        sheet->height = height;
    }
    size_t row_size = (size_t)width * 3;
    for (size_t i = 0; i < row_size; i += 3) {
        memcpy(sheet->rgb + i, &color, 3);
    }
    for (int row = 1; row < height; row++) {
        memcpy(sheet->rgb + row * row_size, sheet->rgb, row_size);
    }
    return true;
}

void cg_sheet_free(cg_sheet *sheet)
{
    free(sheet->rgb);
    *sheet = (cg_sheet){0};
}

/* `cover` is 0 to 255. In integers, since a picture may have millions of discs. */
static inline void blend(cg_sheet *sheet, int column, int row, cg_color color, int cover)
{
    uint8_t *pixel = sheet->rgb + ((size_t)row * sheet->width + column) * 3;
    pixel[0] = (uint8_t)((color.r * cover + pixel[0] * (255 - cover) + 127) / 255);
    pixel[1] = (uint8_t)((color.g * cover + pixel[1] * (255 - cover) + 127) / 255);
    pixel[2] = (uint8_t)((color.b * cover + pixel[2] * (255 - cover) + 127) / 255);
}

static bool is_near(const cg_sheet *sheet, cg_vector at, double reach)
{
    return at.x > -reach && at.x < sheet->width + reach && at.y > -reach &&
           at.y < sheet->height + reach;
}

static int clamp(double value, int limit)
{
    return value < 0 ? 0 : value < limit ? (int)value : limit;
}

void cg_sheet_disc(cg_sheet *sheet, cg_vector middle, double radius, cg_color color)
{
    /* The edge is a pixel wide. A disc too small for that grows fainter instead. */
    double reach = (radius > 0.5 ? radius : 0.5) + 0.5;
    float full = radius > 0.5 ? 255 : (float)(255 * 4 * radius * radius);
    if (!is_near(sheet, middle, reach)) {
        return;
    }
    int left = clamp(middle.x - reach + 0.5, sheet->width);
    int right = clamp(middle.x + reach + 0.5, sheet->width);
    int bottom = clamp(middle.y + reach + 0.5, sheet->height);
    for (int row = clamp(middle.y - reach + 0.5, sheet->height); row < bottom; row++) {
        float down = (float)(row + 0.5 - middle.y);
        for (int column = left; column < right; column++) {
            float across = (float)(column + 0.5 - middle.x);
            float cover = (float)reach - sqrtf(across * across + down * down);
            cover = cover < 0 ? 0 : cover;
            blend(sheet, column, row, color, (int)((cover < 1 ? cover : 1) * full));
        }
    }
}

void cg_sheet_ring(cg_sheet *sheet, cg_vector middle, double radius, double width, cg_color edge,
                   cg_color inside)
{
    cg_sheet_disc(sheet, middle, radius, edge);
    cg_sheet_disc(sheet, middle, radius - width, inside);
}

static void paint(const cg_pen *pen, int column, int row, double cover)
{
    cg_sheet *sheet = pen->sheet;
    if (cover > 0 && column >= 0 && column < sheet->width && row >= 0 && row < sheet->height) {
        uint8_t *pixel = sheet->rgb + ((size_t)row * sheet->width + column) * 3;
        const uint8_t ink[] = {pen->color.r, pen->color.g, pen->color.b};
        for (int i = 0; i < 3; i++) {
            pixel[i] = (uint8_t)lround(cg_mix(pixel[i], ink[i], fmin(cover, 1)));
        }
    }
}

void cg_pen_line(const cg_pen *pen, cg_vector from, cg_vector to)
{
    double reach = pen->size / 2 + 0.5;
    cg_vector way = {to.x - from.x, to.y - from.y};
    double square = fmax(way.x * way.x + way.y * way.y, 1e-12);
    for (int row = (int)(fmin(from.y, to.y) - reach); row < fmax(from.y, to.y) + reach; row++) {
        for (int column = (int)(fmin(from.x, to.x) - reach); column < fmax(from.x, to.x) + reach;
             column++) {
            cg_vector at = {column + 0.5 - from.x, row + 0.5 - from.y};
            double along = fmin(fmax((at.x * way.x + at.y * way.y) / square, 0), 1);
            paint(pen, column, row, reach - hypot(at.x - along * way.x, at.y - along * way.y));
        }
    }
}

/* The glyph stands at `offset` from the pixel `origin`: along the text, and down from it. */
static void draw_glyph(const cg_pen *pen, uint32_t code, double height, cg_vector origin,
                       cg_vector offset)
{
    cg_vector whole = {floor(offset.x), floor(offset.y)};
    cg_glyph glyph =
        cg_glyph_draw(code, (cg_glyph_style){height, 1, offset.x - whole.x, offset.y - whole.y});
    cg_pen ink = *pen;
    for (int i = 0; i < glyph.width * glyph.height; i++) {
        const uint8_t *pixel = glyph.rgba + 4 * (size_t)i;
        int along = (int)whole.x + glyph.left + i % glyph.width;
        int down = (int)whole.y + glyph.top + i / glyph.width;
        if (glyph.is_colored) {
            ink.color = (cg_color){pixel[0], pixel[1], pixel[2]};
        }
        paint(&ink, (int)origin.x + (pen->upwards ? down : along),
              (int)origin.y + (pen->upwards ? -along : down), pixel[3] / 255.0);
    }
    free(glyph.rgba);
}

/* Returns the width. The text starts at `offset` from `origin`; with that NULL, nothing is drawn.
 */
static double typeset(const cg_pen *pen, const char *text, const cg_vector *origin,
                      cg_vector offset)
{
    char *line = cg_lines_arrange(text, pen->size, 0);
    double width = 0;
    bool raised = false;
    for (const char *at = line; *at;) {
        uint32_t code = cg_utf8_next(&at);
        raised = code == '^' || (raised && code != ' ' && code != ',');
        if (code == '^') {
            continue;
        }
        double height = pen->size * (raised ? 0.72 : 1);
        if (origin) {
            double rise = raised ? floor(0.32 * pen->size) : 0;
            draw_glyph(pen, code, height, *origin, (cg_vector){offset.x + width, offset.y - rise});
        }
        width += cg_glyph_advance(code, height);
    }
    free(line);
    return width;
}

double cg_pen_width(const cg_pen *pen, const char *text)
{
    return typeset(pen, text, NULL, (cg_vector){0});
}

void cg_pen_text(const cg_pen *pen, cg_vector at, double align, const char *text)
{
    double back = align * cg_pen_width(pen, text);
    cg_vector start =
        pen->upwards ? (cg_vector){at.x, at.y + back} : (cg_vector){at.x - back, at.y};
    typeset(pen, text, &start, (cg_vector){0});
}

void cg_pen_number(const cg_pen *pen, cg_vector middle, int number)
{
    if (!is_near(pen->sheet, middle, 4 * pen->size)) {
        return;
    }
    char digits[16];
    snprintf(digits, sizeof digits, "%d", number);
    double height = cg_digit_height(pen->size);
    typeset(pen, digits, &(cg_vector){0},
            (cg_vector){middle.x - cg_pen_width(pen, digits) / 2, middle.y + height / 2});
}
