extern "C" {
#include "gl/context.h"
}
#include "viewer/ui/atlas.h"
#include "viewer/ui/versions.h"

#include <algorithm>

#if IMGUI_VERSION_NUM >= 19200
void reserve_room(glyph_room * /*room*/, float /*scale*/)
{
}

bool needs_new_room(glyph_room * /*room*/)
{
    return false;
}

bool has_glyph(ImFont *font, ImWchar code)
{
    return baked(font)->IsGlyphLoaded(code);
}

void add_glyph(glyph_room * /*room*/, ImFont *font, ImFontGlyph glyph, const cg_glyph &picture)
{
    ImFontAtlas *atlas = ImGui::GetIO().Fonts;
    if (picture.rgba) {
        glyph.PackId = ImFontAtlasPackAddRect(atlas, picture.width, picture.height);
    }
    glyph.Visible = glyph.PackId != ImFontAtlasRectId_Invalid;
    ImFontGlyph *added = ImFontAtlasBakedAddFontGlyph(atlas, baked(font), nullptr, &glyph);
    if (glyph.Visible) {
        ImFontAtlasBakedSetFontGlyphBitmap(atlas, baked(font), font->Sources[0], added,
                                           ImFontAtlasPackGetRect(atlas, glyph.PackId),
                                           picture.rgba, ImTextureFormat_RGBA32, 4 * picture.width);
    }
}
#else
namespace
{

const int most_doublings = 3;
const int padding = 1;

/* False if it is full. */
bool take_place(glyph_room *room, const cg_glyph &picture, int *x, int *y)
{
    int width = picture.width + padding;
    if (room->x + width > room->width) {
        room->x = 0;
        room->y += room->row_height;
        room->row_height = 0;
    }
    room->row_height = std::max(room->row_height, picture.height + padding);
    if (width > room->width || room->y + room->row_height > room->height) {
        return false;
    }
    const ImFontAtlasCustomRect *area = ImGui::GetIO().Fonts->GetCustomRectByIndex(room->rectangle);
    *x = area->X + room->x + padding;
    *y = area->Y + room->y + padding;
    room->x += width;
    return true;
}

void upload(const cg_glyph &picture, int x, int y)
{
    GLint bound = 0;
    glGetIntegerv(GL_TEXTURE_BINDING_2D, &bound);
    glBindTexture(GL_TEXTURE_2D, texture_name(ImGui::GetIO().Fonts->TexID));
    glTexSubImage2D(GL_TEXTURE_2D, 0, x, y, picture.width, picture.height, GL_RGBA,
                    GL_UNSIGNED_BYTE, picture.rgba);
    glBindTexture(GL_TEXTURE_2D, bound);
}

} // namespace

void reserve_room(glyph_room *room, float scale)
{
    ImFontAtlas *atlas = ImGui::GetIO().Fonts;
    atlas->Flags |= ImFontAtlasFlags_NoPowerOfTwoHeight;
    atlas->TexDesiredWidth = scale > 1.5F ? 2048 : 1024;
    int width = atlas->TexDesiredWidth - 8;
    int height = 768 << room->doublings;
    int rectangle = atlas->AddCustomRectRegular(width + padding, height + padding);
    *room = {rectangle, width, height, 0, 0, 0, room->doublings, true};
}

/* Half is kept free for the next frame. If the glyphs in sight alone take more, it must grow. */
bool needs_new_room(glyph_room *room)
{
    bool is_new = room->is_new;
    room->is_new = false;
    if (is_new) {
        ImGui::GetIO().Fonts->ClearTexData(); /* the texture has been made from it */
    }
    if (room->y + room->row_height <= room->height / 2) {
        return false;
    }
    room->doublings += is_new && room->doublings < most_doublings;
    return true;
}

bool has_glyph(ImFont *font, ImWchar code)
{
    return font->FindGlyphNoFallback(code) != nullptr;
}

void add_glyph(glyph_room *room, ImFont *font, ImFontGlyph glyph, const cg_glyph &picture)
{
    int x = 0;
    int y = 0;
    if (picture.rgba && take_place(room, picture, &x, &y)) {
        upload(picture, x, y);
    } else {
        glyph.X1 = glyph.X0; /* which makes it invisible */
    }
    ImVec2 texel = ImGui::GetIO().Fonts->TexUvScale;
    auto u = [&](int column) { return static_cast<float>(column) * texel.x; };
    auto v = [&](int row) { return static_cast<float>(row) * texel.y; };
    if (font->Glyphs.back().Codepoint == '\t') {
        font->Glyphs.pop_back(); /* BuildLookupTable appends it again */
    }
    font->AddGlyph(nullptr, static_cast<ImWchar>(glyph.Codepoint), glyph.X0, glyph.Y0, glyph.X1,
                   glyph.Y1, u(x), v(y), u(x + picture.width), v(y + picture.height),
                   glyph.AdvanceX);
    font->Glyphs.back().Colored = glyph.Colored;
    font->BuildLookupTable();
}
#endif
