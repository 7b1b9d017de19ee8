/* Adding a glyph to a font of Dear ImGui's in the middle of a frame. */
#pragma once

extern "C" {
#include "draw/glyph.h"
}

#include <imgui.h>

/* Before 1.92 the fonts' texture cannot grow, so a part of it is kept free, and filled in rows. */
struct glyph_room {
    int rectangle;     /* among the atlas's */
    int width, height; /* in texels */
    int x, y, row_height;
    int doublings; /* of its height */
    bool is_new;   /* it has served one frame at most */
};

void reserve_room(glyph_room *room, float scale); /* after the fonts are added to a clear atlas */
bool needs_new_room(glyph_room *room);            /* once before each frame */

bool has_glyph(ImFont *font, ImWchar code);
/* `glyph` lacks only its place in the texture. */
void add_glyph(glyph_room *room, ImFont *font, ImFontGlyph glyph, const cg_glyph &picture);
