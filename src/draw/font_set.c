#include "draw/font_set.h"

#include "base/memory.h"
#include "base/order.h"
#include "platform/file.h"

#include <ft2build.h>
#include <math.h>
#include FT_FREETYPE_H
#include FT_OUTLINE_H

enum {
    BLOCK = 128, /* characters */
    KEPT_ADVANCES = 4096,
    BLOCKS = 0x110000 / BLOCK,
    OUTLINE_EM = 1024, /* pixels; outlines are loaded at this size, and then scaled */
    MOST_EMS = 12      /* that a glyph reaches from the pen; more is a sign of damage */
};

typedef struct {
    bool is_surveyed;
    /* A bit for each block in which it has a character. So a font that is of no use need not stay
     * open, nor be opened again for every character. */
    uint8_t blocks[BLOCKS / 8];
    FT_Face face;
    FT_StreamRec stream;
} font;

typedef struct {
    uint32_t code;
    bool is_known, is_found;
    double ems;
} advance;

struct cg_font_set {
    FT_Library library;
    cg_font_list files;
    font *fonts;
    advance advances[KEPT_ADVANCES]; /* by code; text is measured again in every frame */
};

cg_font_set *cg_font_set_create(cg_font_list files)
{
    cg_font_set *set = cg_alloc(1, sizeof *set);
    if (FT_Init_FreeType(&set->library) != 0) {
        set->library = NULL;
        cg_font_list_free(&files);
    }
    set->files = files;
    set->fonts = cg_alloc(files.count + 1, sizeof *set->fonts);
    return set;
}

void cg_font_set_destroy(cg_font_set *set)
{
    if (set) {
        FT_Done_FreeType(set->library); /* and its faces */
        cg_font_list_free(&set->files);
        free(set->fonts);
        free(set);
    }
}

/* FreeType's own reading takes no UTF-8 name on Windows, and elsewhere maps the file, which is
 * fatal if that is then cut short. With a count of 0, this only seeks, and 0 is success. */
static unsigned long read_stream(FT_Stream stream, unsigned long offset, unsigned char *bytes,
                                 unsigned long count)
{
    FILE *file = stream->descriptor.pointer;
    bool placed = offset <= stream->size && cg_file_seek(file, offset);
    if (count == 0) {
        return !placed;
    }
    return placed ? (unsigned long)fread(bytes, 1, count, file) : 0;
}

static void close_stream(FT_Stream stream)
{
    fclose(stream->descriptor.pointer);
}

static void close_font(font *self)
{
    FT_Done_Face(self->face);
    self->face = NULL;
}

/* Colour emoji come as pictures of a few sizes, the largest last. */
static bool choose_size(FT_Face face)
{
    if (FT_IS_SCALABLE(face)) {
        return FT_Set_Pixel_Sizes(face, 0, OUTLINE_EM) == 0;
    }
    return FT_HAS_COLOR(face) && FT_Select_Size(face, face->num_fixed_sizes - 1) == 0 &&
           face->size->metrics.y_ppem > 0;
}

static bool open_font(FT_Library library, const cg_font_file *source, font *self)
{
    cg_file_facts facts = cg_file_at(source->path);
    FILE *file = facts.is_regular ? cg_file_open(source->path, 'r') : NULL;
    if (!file) {
        return false;
    }
    self->stream = (FT_StreamRec){.size = (unsigned long)facts.size,
                                  .descriptor.pointer = file,
                                  .read = read_stream,
                                  .close = close_stream};
    FT_Open_Args arguments = {.flags = FT_OPEN_STREAM, .stream = &self->stream};
    if (FT_Open_Face(library, &arguments, source->index, &self->face) != 0) {
        self->face = NULL; /* FreeType has closed the stream */
    } else if (FT_Select_Charmap(self->face, FT_ENCODING_UNICODE) != 0 ||
               !choose_size(self->face)) {
        close_font(self);
    }
    return self->face != NULL;
}

static void survey(font *self)
{
    FT_UInt index = 0;
    FT_ULong code = FT_Get_First_Char(self->face, &index);
    for (FT_ULong least = 0; index && code >= least && code / BLOCK < BLOCKS;) {
        FT_ULong block = code / BLOCK;
        self->blocks[block / 8] |= (uint8_t)(1U << block % 8);
        least = (block + 1) * BLOCK;
        code = FT_Get_Next_Char(self->face, least - 1, &index);
    }
}

static bool may_have(const font *self, uint32_t code)
{
    uint32_t block = code / BLOCK;
    return block < BLOCKS && (self->blocks[block / 8] >> block % 8 & 1);
}

static bool is_space(uint32_t code)
{
    return code == ' ' || code == 0xA0 || (code >= 0x2000 && code <= 0x205F) || code == 0x2800 ||
           code == 0x3000;
}

/* In the pixels of a loaded glyph. */
static double em_of(FT_GlyphSlot slot)
{
    return slot->face->size->metrics.y_ppem;
}

static bool load(FT_Face face, uint32_t code)
{
    FT_UInt index = FT_Get_Char_Index(face, code);
    FT_Int32 flags = FT_IS_SCALABLE(face) ? FT_LOAD_NO_HINTING | FT_LOAD_NO_BITMAP : FT_LOAD_COLOR;
    if (!index || FT_Load_Glyph(face, index, flags) != 0) {
        return false;
    }
    FT_GlyphSlot slot = face->glyph;
    const FT_Glyph_Metrics *box = &slot->metrics;
    const FT_Pos lengths[] = {box->width, box->height, box->horiBearingX, box->horiBearingY,
                              box->horiAdvance};
    for (size_t i = 0; i < CG_COUNT(lengths); i++) {
        if (fabs((double)lengths[i]) > MOST_EMS * 64 * em_of(slot)) {
            return false;
        }
    }
    /* A font whose colours are layers or SVG has empty outlines in their place. */
    return slot->format == FT_GLYPH_FORMAT_OUTLINE
               ? slot->outline.n_points > 0 || is_space(code)
               : slot->format == FT_GLYPH_FORMAT_BITMAP &&
                     slot->bitmap.pixel_mode == FT_PIXEL_MODE_BGRA;
}

/* The loaded glyph, until the next call; NULL if no font has it. */
static FT_GlyphSlot find(cg_font_set *set, uint32_t code)
{
    for (size_t i = 0; i < set->files.count; i++) {
        font *self = &set->fonts[i];
        if (!self->is_surveyed && open_font(set->library, &set->files.at[i], self)) {
            survey(self);
            if (!may_have(self, code)) {
                close_font(self);
            }
        }
        self->is_surveyed = true;
        if (may_have(self, code) &&
            (self->face || open_font(set->library, &set->files.at[i], self)) &&
            load(self->face, code)) {
            return self->face->glyph;
        }
    }
    return NULL;
}

bool cg_font_set_advance(cg_font_set *set, uint32_t code, double *ems)
{
    advance *kept = &set->advances[code % KEPT_ADVANCES];
    if (!kept->is_known || kept->code != code) {
        FT_GlyphSlot slot = find(set, code);
        *kept = (advance){code, true, slot != NULL,
                          slot ? fmax((double)slot->metrics.horiAdvance / 64 / em_of(slot), 0) : 0};
    }
    *ems = kept->ems;
    return kept->is_found;
}

static bool draw_outline(FT_GlyphSlot slot, double scale, cg_glyph_style style, cg_glyph *glyph)
{
    FT_Matrix matrix = {.xx = lround(65536 * scale * style.stretch), .yy = lround(65536 * scale)};
    FT_Outline_Transform(&slot->outline, &matrix);
    FT_Outline_Translate(&slot->outline, lround(64 * style.shift_x * style.stretch),
                         lround(-64 * style.shift_y));
    if (FT_Render_Glyph(slot, FT_RENDER_MODE_NORMAL) != 0) {
        return false;
    }
    const FT_Bitmap *cover = &slot->bitmap;
    *glyph =
        cg_glyph_blank(slot->bitmap_left, -slot->bitmap_top, (int)cover->width, (int)cover->rows);
    for (int i = 0; i < glyph->width * glyph->height; i++) {
        glyph->rgba[4 * i + 3] = cover->buffer[i / glyph->width * cover->pitch + i % glyph->width];
    }
    return true;
}

/* The mean of the part of a premultiplied BGRA picture that falls in one pixel of the glyph. */
static void resample_pixel(const FT_Bitmap *picture, cg_glyph *glyph, int x, int y)
{
    int left = x * (int)picture->width / glyph->width;
    int right = CG_MAX((x + 1) * (int)picture->width / glyph->width, left + 1);
    int top = y * (int)picture->rows / glyph->height;
    int bottom = CG_MAX((y + 1) * (int)picture->rows / glyph->height, top + 1);
    double sum[4] = {0};
    for (ptrdiff_t row = top; row < bottom; row++) {
        for (int i = 4 * left; i < 4 * right; i++) {
            sum[i % 4] += picture->buffer[row * picture->pitch + i];
        }
    }
    uint8_t *pixel = glyph->rgba + 4 * ((size_t)y * glyph->width + x);
    for (int i = 0; i < 3 && sum[3] > 0; i++) {
        pixel[i] = (uint8_t)fmin(round(255 * sum[2 - i] / sum[3]), 255);
    }
    pixel[3] = (uint8_t)round(sum[3] / (right - left) / (bottom - top));
}

static cg_glyph draw_picture(FT_GlyphSlot slot, double scale, int stretch)
{
    double across = scale * stretch;
    cg_glyph glyph = cg_glyph_blank(
        (int)round(slot->bitmap_left * across), (int)round(-slot->bitmap_top * scale),
        (int)round(slot->bitmap.width * across), (int)round(slot->bitmap.rows * scale));
    glyph.is_colored = true;
    for (int i = 0; i < glyph.width * glyph.height; i++) {
        resample_pixel(&slot->bitmap, &glyph, i % glyph.width, i / glyph.width);
    }
    return glyph;
}

bool cg_font_set_draw(cg_font_set *set, uint32_t code, double em, cg_glyph_style style,
                      cg_glyph *glyph)
{
    FT_GlyphSlot slot = find(set, code);
    if (!slot) {
        return false;
    }
    if (slot->format == FT_GLYPH_FORMAT_OUTLINE) {
        return draw_outline(slot, em / em_of(slot), style, glyph);
    }
    *glyph = draw_picture(slot, em / em_of(slot), style.stretch);
    return true;
}
