#include "draw/glyph.h"

#include "base/embedded.h"
#include "base/memory.h"
#include "base/utf8.h"
#include "draw/font_set.h"

#include <math.h>
#include <pthread.h>
#include <stb_truetype.h>
#include <string.h>

extern const cg_embedded_file cg_font_files[];

static const double box_advance = 0.6; /* of the line's height */

/* stb_truetype trusts its file, so it reads only this one. */
static stbtt_fontinfo own_font;
static bool has_own_font;
static double em_to_height = 1;
static pthread_once_t own_font_opened = PTHREAD_ONCE_INIT;

static cg_font_set *system_fonts; /* kept to the end of the program */
static pthread_mutex_t system_fonts_lock = PTHREAD_MUTEX_INITIALIZER;

static void open_own_font(void)
{
    has_own_font = stbtt_InitFont(&own_font, (const unsigned char *)cg_font_files->text, 0);
    if (has_own_font) {
        em_to_height = stbtt_ScaleForPixelHeight(&own_font, 1) /
                       (double)stbtt_ScaleForMappingEmToPixels(&own_font, 1);
    }
}

/* 0 if it has none. */
static int own_glyph(uint32_t code)
{
    pthread_once(&own_font_opened, open_own_font);
    return has_own_font ? stbtt_FindGlyphIndex(&own_font, (int)code) : 0;
}

static cg_font_set *lock_system_fonts(void)
{
    pthread_mutex_lock(&system_fonts_lock);
    if (!system_fonts) {
        system_fonts = cg_font_set_create(cg_system_fonts());
    }
    return system_fonts;
}

/* Joiners, marks of direction, variation selectors and their like. */
static bool is_invisible(uint32_t code)
{
    return code == 0xAD || code == 0xFEFF || (code >= 0x200B && code <= 0x200F) ||
           (code >= 0x202A && code <= 0x202E) || (code >= 0x2060 && code <= 0x206F) ||
           (code >= 0xFE00 && code <= 0xFE0F) || (code >= 0xE0000 && code <= 0xE0FFF);
}

static uint32_t drawn_for(uint32_t code)
{
    bool is_control = code < 0x20 || (code >= 0x7F && code < 0xA0);
    return is_control || code >= CG_STRAY_BYTE ? CG_REPLACEMENT_MARK : code;
}

cg_glyph cg_glyph_blank(int left, int top, int width, int height)
{
    if (width <= 0 || height <= 0) {
        return (cg_glyph){0};
    }
    size_t count = (size_t)width * height;
    cg_glyph glyph = {left, top, width, height, false, cg_alloc(count, 4)};
    for (size_t i = 0; i < count; i++) {
        memset(glyph.rgba + 4 * i, 255, 3);
    }
    return glyph;
}

static cg_glyph draw_own(int index, cg_glyph_style style)
{
    float scale = stbtt_ScaleForPixelHeight(&own_font, (float)style.height);
    int size[2] = {0};
    int corner[2] = {0};
    uint8_t *cover = stbtt_GetGlyphBitmapSubpixel(
        &own_font, scale * (float)style.stretch, scale, (float)(style.shift_x * style.stretch),
        (float)style.shift_y, index, &size[0], &size[1], &corner[0], &corner[1]);
    cg_glyph glyph = cg_glyph_blank(corner[0], corner[1], size[0], size[1]);
    for (int i = 0; cover && i < glyph.width * glyph.height; i++) {
        glyph.rgba[4 * i + 3] = cover[i];
    }
    stbtt_FreeBitmap(cover, NULL);
    return glyph;
}

static cg_glyph draw_box(cg_glyph_style style)
{
    int line = (int)fmax(round(style.height / 16), 1);
    int side = line * style.stretch;
    int height = (int)round(0.62 * style.height);
    cg_glyph box = cg_glyph_blank((int)round(0.08 * style.height) * style.stretch, -height,
                                  (int)round(0.44 * style.height) * style.stretch, height);
    for (int i = 0; i < box.width * box.height; i++) {
        int x = i % box.width;
        int y = i / box.width;
        bool inside = x >= side && x < box.width - side && y >= line && y < box.height - line;
        box.rgba[4 * i + 3] = inside ? 0 : 255;
    }
    return box;
}

double cg_glyph_advance(uint32_t code, double height)
{
    if (is_invisible(code)) {
        return 0;
    }
    int index = own_glyph(drawn_for(code));
    if (index) {
        int advance = 0;
        stbtt_GetGlyphHMetrics(&own_font, index, &advance, NULL);
        return advance * (double)stbtt_ScaleForPixelHeight(&own_font, (float)height);
    }
    double ems = 0;
    bool found = cg_font_set_advance(lock_system_fonts(), drawn_for(code), &ems);
    pthread_mutex_unlock(&system_fonts_lock);
    return height * (found ? ems * em_to_height : box_advance);
}

cg_glyph cg_glyph_draw(uint32_t code, cg_glyph_style style)
{
    cg_glyph glyph = {0};
    if (is_invisible(code)) {
        return glyph;
    }
    int index = own_glyph(drawn_for(code));
    if (index) {
        return draw_own(index, style);
    }
    /* Fonts differ in the room that they leave between lines, so it is the ems that match. */
    bool found = cg_font_set_draw(lock_system_fonts(), drawn_for(code), style.height * em_to_height,
                                  style, &glyph);
    pthread_mutex_unlock(&system_fonts_lock);
    return found ? glyph : draw_box(style);
}

double cg_digit_height(double height)
{
    int index = own_glyph('0');
    int top = 0;
    if (!index || !stbtt_GetGlyphBox(&own_font, index, NULL, NULL, NULL, &top)) {
        return 0;
    }
    return top * (double)stbtt_ScaleForPixelHeight(&own_font, (float)height);
}
