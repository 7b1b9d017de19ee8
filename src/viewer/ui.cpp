#include "viewer/ui.h"

#include "base/embedded.h"

#include <backends/imgui_impl_opengl3.h>
#include <cmath>
#include <imgui.h>

extern "C" const cg_embedded_file cg_font_files[];

struct cg_ui {
    float scale; /* that the fonts were baked for */
    ImFont *fonts[CG_FONT_COUNT];
};

namespace
{

const float line_heights[CG_FONT_COUNT] = {13, 17, 22};
const ImWchar latin_1[] = {0x20, 0x7E, 0xA0, 0xFF, 0};

void bake_fonts(cg_ui *ui, float scale)
{
    ImFontAtlas *atlas = ImGui::GetIO().Fonts;
    atlas->Clear();
    ImFontConfig config;
    config.FontDataOwnedByAtlas = false;
    config.OversampleH = 2;
    for (int font = 0; font < CG_FONT_COUNT; font++) {
        ui->fonts[font] = atlas->AddFontFromMemoryTTF(
            const_cast<char *>(cg_font_files[0].text), static_cast<int>(cg_font_files[0].size),
            std::round(line_heights[font] * scale), &config, latin_1);
    }
    if (ui->scale > 0) { /* the back end makes the first texture itself */
        ImGui_ImplOpenGL3_DestroyFontsTexture();
        ImGui_ImplOpenGL3_CreateFontsTexture();
    }
    ui->scale = scale;
}

ImVec2 pixels(const cg_ui *ui, cg_ui_point point)
{
    return {point.x * ui->scale, point.y * ui->scale};
}

ImVec2 whole_pixels(const cg_ui *ui, cg_ui_point point)
{
    return {std::round(point.x * ui->scale), std::round(point.y * ui->scale)};
}

ImU32 packed(cg_ui_color color)
{
    return IM_COL32(color >> 24, color >> 16 & 0xFF, color >> 8 & 0xFF, color & 0xFF);
}

ImDrawList *canvas()
{
    return ImGui::GetBackgroundDrawList();
}

} // namespace

cg_ui *cg_ui_create(cg_error *error)
{
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    ImGui::GetIO().LogFilename = nullptr;
    if (!ImGui_ImplOpenGL3_Init("#version 330 core")) {
        ImGui::DestroyContext();
        cg_fail(error, "cannot load OpenGL for the window's text");
        return nullptr;
    }
    return new cg_ui{};
}

void cg_ui_destroy(cg_ui *ui)
{
    if (ui) {
        ImGui_ImplOpenGL3_Shutdown();
        ImGui::DestroyContext();
        delete ui;
    }
}

cg_ui_point cg_ui_begin(cg_ui *ui, int width, int height, float scale)
{
    if (scale != ui->scale) {
        bake_fonts(ui, scale);
    }
    ImVec2 size(static_cast<float>(width), static_cast<float>(height));
    ImGui::GetIO().DisplaySize = size;
    ImGui_ImplOpenGL3_NewFrame();
    ImGui::NewFrame();
    return {size.x / scale, size.y / scale};
}

void cg_ui_end(void)
{
    ImGui::Render();
    ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
}

cg_ui_point cg_ui_measure(const cg_ui *ui, cg_font font, const char *text, float wrap)
{
    const ImFont *face = ui->fonts[font];
    ImVec2 size = face->CalcTextSizeA(face->FontSize, FLT_MAX, wrap * ui->scale, text);
    return {size.x / ui->scale, size.y / ui->scale};
}

void cg_ui_text(const cg_ui *ui, cg_font font, cg_ui_point top_left, cg_ui_color color,
                const char *text, float wrap)
{
    const ImFont *face = ui->fonts[font];
    canvas()->AddText(face, face->FontSize, whole_pixels(ui, top_left), packed(color), text,
                      nullptr, wrap * ui->scale);
}

void cg_ui_rectangle(const cg_ui *ui, cg_ui_box box, float radius, cg_ui_color fill,
                     cg_ui_color border)
{
    ImVec2 first = whole_pixels(ui, {box.x, box.y});
    ImVec2 last = whole_pixels(ui, {box.x + box.width, box.y + box.height});
    canvas()->AddRectFilled(first, last, packed(fill), radius * ui->scale);
    canvas()->AddRect(first, last, packed(border), radius * ui->scale, 0, std::round(ui->scale));
}

void cg_ui_line(const cg_ui *ui, cg_ui_point from, cg_ui_point to, float width, cg_ui_color color)
{
    const ImVec2 ends[] = {pixels(ui, from), pixels(ui, to)};
    canvas()->AddPolyline(ends, 2, packed(color), 0, width * ui->scale);
}

void cg_ui_circle(const cg_ui *ui, cg_ui_point middle, float radius, cg_ui_color fill)
{
    canvas()->AddCircleFilled(pixels(ui, middle), radius * ui->scale, packed(fill));
}

void cg_ui_polygon(const cg_ui *ui, const cg_ui_point *corners, int count, cg_ui_color fill)
{
    for (int i = 0; i < count; i++) {
        canvas()->PathLineTo(pixels(ui, corners[i]));
    }
    canvas()->PathFillConvex(packed(fill));
}
