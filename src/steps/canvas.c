#include "steps/canvas.h"

#include "base/memory.h"

#include <stb/stb_truetype.h>
#include <string.h>

bool cg_canvas_clear(cg_canvas *canvas, int width, int height, cg_color color, cg_error *error)
{
    if (width != canvas->width || height != canvas->height) {
        cg_canvas_free(canvas);
        canvas->rgb = cg_alloc_picture((size_t)width * height, 3);
        if (!canvas->rgb) {
            return cg_fail(error, "not enough memory for %dx%d pixels", width, height);
        }
        canvas->width = width;
        canvas->height = height;
    }
    size_t row_size = (size_t)width * 3;
    for (size_t i = 0; i < row_size; i += 3) {
        memcpy(canvas->rgb + i, &color, 3);
    }
    for (int row = 1; row < height; row++) {
        memcpy(canvas->rgb + row * row_size, canvas->rgb, row_size);
    }
    return true;
}

void cg_canvas_free(cg_canvas *canvas)
{
    free(canvas->rgb);
    *canvas = (cg_canvas){0};
}

/* `cover` is 0 to 255. */
static inline void blend(cg_canvas *canvas, int column, int row, cg_color color, int cover)
{
    uint8_t *pixel = canvas->rgb + ((size_t)row * canvas->width + column) * 3;
    pixel[0] = (uint8_t)((color.r * cover + pixel[0] * (255 - cover) + 127) / 255);
    pixel[1] = (uint8_t)((color.g * cover + pixel[1] * (255 - cover) + 127) / 255);
    pixel[2] = (uint8_t)((color.b * cover + pixel[2] * (255 - cover) + 127) / 255);
}

static bool is_near(const cg_canvas *canvas, cg_vector at, double reach)
{
    return at.x > -reach && at.x < canvas->width + reach && at.y > -reach &&
           at.y < canvas->height + reach;
}

static int clamp(double value, int limit)
{
    return value < 0 ? 0 : value < limit ? (int)value : limit;
}

void cg_canvas_disc(cg_canvas *canvas, cg_vector middle, double radius, cg_color color)
{
    /* The edge is a pixel wide. A disc too small for that grows fainter instead. */
    double reach = (radius > 0.5 ? radius : 0.5) + 0.5;
    float full = radius > 0.5 ? 255 : (float)(255 * 4 * radius * radius);
    if (!is_near(canvas, middle, reach)) {
        return;
    }
    int left = clamp(middle.x - reach + 0.5, canvas->width);
    int right = clamp(middle.x + reach + 0.5, canvas->width);
    int bottom = clamp(middle.y + reach + 0.5, canvas->height);
    for (int row = clamp(middle.y - reach + 0.5, canvas->height); row < bottom; row++) {
        float down = (float)(row + 0.5 - middle.y);
        for (int column = left; column < right; column++) {
            float across = (float)(column + 0.5 - middle.x);
            float cover = (float)reach - sqrtf(across * across + down * down);
            cover = cover < 0 ? 0 : cover;
            blend(canvas, column, row, color, (int)((cover < 1 ? cover : 1) * full));
        }
    }
}

void cg_canvas_ring(cg_canvas *canvas, cg_vector middle, double radius, double width, cg_color edge,
                    cg_color inside)
{
    cg_canvas_disc(canvas, middle, radius, edge);
    cg_canvas_disc(canvas, middle, radius - width, inside);
}

static void draw_glyph(cg_canvas *canvas, const stbtt_fontinfo *face, float scale, int character,
                       cg_vector pen, cg_color color)
{
    int width = 0;
    int height = 0;
    int left = 0;
    int top = 0;
    uint8_t *cover = stbtt_GetCodepointBitmapSubpixel(
        face, scale, scale, (float)(pen.x - floor(pen.x)), (float)(pen.y - floor(pen.y)), character,
        &width, &height, &left, &top);
    for (int i = 0; cover && i < width * height; i++) {
        int column = (int)floor(pen.x) + left + i % width;
        int row = (int)floor(pen.y) + top + i / width;
        if (column >= 0 && column < canvas->width && row >= 0 && row < canvas->height) {
            blend(canvas, column, row, color, cover[i]);
        }
    }
    stbtt_FreeBitmap(cover, NULL);
}

static double advance_of(const stbtt_fontinfo *face, float scale, int character)
{
    int advance = 0;
    stbtt_GetCodepointHMetrics(face, character, &advance, NULL);
    return advance * (double)scale;
}

void cg_canvas_number(cg_canvas *canvas, const cg_embedded_file *font, cg_vector middle,
                      double size, int number, cg_color color)
{
    stbtt_fontinfo face = {0};
    if (!is_near(canvas, middle, 4 * size) ||
        !stbtt_InitFont(&face, (const unsigned char *)font->text, 0)) {
        return;
    }
    char digits[16];
    snprintf(digits, sizeof digits, "%d", number);
    float scale = stbtt_ScaleForPixelHeight(&face, (float)size);
    int digit_top = 0;
    stbtt_GetCodepointBox(&face, '0', NULL, NULL, NULL, &digit_top);
    cg_vector pen = {middle.x, middle.y + digit_top * (double)scale / 2};
    for (const char *at = digits; *at; at++) {
        pen.x -= advance_of(&face, scale, *at) / 2;
    }
    for (const char *at = digits; *at; at++) {
        draw_glyph(canvas, &face, scale, *at, pen, color);
        pen.x += advance_of(&face, scale, *at);
    }
}
