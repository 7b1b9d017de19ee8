extern "C" {
#include "base/utf8.h"
#include "draw/glyph.h"
#include "draw/lines.h"
#include "gl/context.h"
}
#include "base/embedded.h"
#include "viewer/ui/atlas.h"
#include "viewer/ui/fonts.h"
#include "viewer/ui/stand_ins.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>

extern "C" const cg_embedded_file cg_font_files[];

namespace
{

const float line_heights[CG_FONT_COUNT] = {14, 16, 22, 35};
const ImWchar ascii[] = {' ', '~', 0};

bool is_baked(uint32_t code)
{
    return (code >= ascii[0] && code <= ascii[1]) || code == '\n';
}

/* Letters stand between pixels, so small ones are stored twice as wide as they are drawn. */
int stretch_at(float height)
{
    return height < 32 ? 2 : 1;
}

/* As Dear ImGui does with its own stretched glyphs: each column is averaged with the last. */
void soften(cg_glyph *glyph)
{
    cg_glyph soft = cg_glyph_blank(glyph->left, glyph->top, glyph->width + 1, glyph->height);
    for (int i = 0; i < glyph->width * glyph->height; i++) {
        uint8_t *pixel = soft.rgba + 4 * static_cast<size_t>(i + i / glyph->width);
        int cover = glyph->rgba[4 * i + 3];
        pixel[3] = static_cast<uint8_t>(pixel[3] + (cover + 1) / 2);
        pixel[7] = static_cast<uint8_t>(cover / 2);
    }
    std::free(glyph->rgba);
    *glyph = soft;
}

std::string with_glyphs(const cg_ui *ui, cg_font font, const char *text)
{
    std::string result = with_stand_ins(text);
    for (const char *at = result.c_str(); *at;) {
        load_glyph(ui, font, cg_utf8_next(&at));
    }
    return result;
}

} // namespace

void bake_fonts(cg_ui *ui)
{
    ImFontAtlas *atlas = ImGui::GetIO().Fonts;
    atlas->Clear();
    ImFontConfig config;
    config.FontDataOwnedByAtlas = false;
    for (int font = 0; font < CG_FONT_COUNT; font++) {
        float height = std::round(line_heights[font] * ui->scale);
        config.OversampleH = static_cast<decltype(config.OversampleH)>(stretch_at(height));
        ui->fonts[font] = atlas->AddFontFromMemoryTTF(const_cast<char *>(cg_font_files[0].text),
                                                      static_cast<int>(cg_font_files[0].size),
                                                      height, &config, ascii);
        bake_glyphs(ui->fonts[font], ascii);
    }
    ImGui::GetIO().FontDefault = ui->fonts[CG_FONT_BODY];
    reserve_room(&ui->room, ui->scale);
    if (ui->baked) { /* the back end makes the first texture itself */
        renew_font_texture();
    }
    ui->baked = true;
}

void tidy_fonts(cg_ui *ui)
{
    if (needs_new_room(&ui->room)) {
        bake_fonts(ui);
    }
}

void load_glyph(const cg_ui *ui, cg_font font, uint32_t stand_in)
{
    ImFont *face = ui->fonts[font];
    auto code = static_cast<ImWchar>(stand_in);
    if (is_baked(stand_in) || has_glyph(face, code)) {
        return;
    }
    float height = size_of(face);
    int stretch = stretch_at(height);
    cg_glyph picture = cg_glyph_draw(meant_by(stand_in), {height, stretch, 0, 0});
    auto columns = static_cast<float>(stretch);
    float left = static_cast<float>(picture.left) / columns;
    if (stretch > 1 && picture.rgba && !picture.is_colored) {
        soften(&picture);
        left -= 0.5F / columns;
    }
    ImFontGlyph glyph = {};
    glyph.Codepoint = code;
    glyph.Colored = picture.is_colored;
    glyph.AdvanceX = static_cast<float>(cg_glyph_advance(meant_by(stand_in), height));
    glyph.X0 = left;
    glyph.X1 = left + static_cast<float>(picture.width) / columns;
    glyph.Y0 = std::round(ascent_of(face)) + static_cast<float>(picture.top);
    glyph.Y1 = glyph.Y0 + static_cast<float>(picture.height);
    add_glyph(&ui->room, face, glyph, picture);
    std::free(picture.rgba);
}

std::string editable_text(const cg_ui *ui, const char *text)
{
    return with_glyphs(ui, CG_FONT_BODY, text);
}

shown_text show_text(const cg_ui *ui, cg_font font, const char *text, float wrap)
{
    if (std::all_of(text, text + std::strlen(text), is_baked)) {
        return {text, wrap};
    }
    char *lines = cg_lines_arrange(text, size_of(ui->fonts[font]), wrap);
    shown_text shown = {with_glyphs(ui, font, lines), 0};
    std::free(lines);
    return shown;
}

std::string show_label(const cg_ui *ui, const char *label)
{
    const char *hidden = ImGui::FindRenderedTextEnd(label);
    return show_text(ui, CG_FONT_BODY, std::string(label, hidden).c_str(), 0).text + hidden;
}
