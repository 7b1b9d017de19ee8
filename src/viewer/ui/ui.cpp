extern "C" {
#include "viewer/ui/ui.h"

#include "base/clock.h"
#include "gl/context.h"
#include "platform/file.h"
}
#include "viewer/ui/fonts.h"
#include "viewer/ui/ui_impl.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <imgui.h>
#include <imgui_impl_opengl3.h>

namespace
{

/* Tests find widgets by label in this file. Each frame rewrites it: a line for each widget in
 * sight, "x y width height hovered active label", and then an empty line. */
const char *const widget_log_path = std::getenv("CHAOSGAME_LOG_WIDGETS");
ImGuiTextBuffer widget_log;

void set_colors(ImGuiStyle &style)
{
    auto set = [&style](std::initializer_list<ImGuiCol> parts, cg_ui_color color) {
        for (ImGuiCol part : parts) {
            style.Colors[part] = ImGui::ColorConvertU32ToFloat4(packed(color));
        }
    };
    set({ImGuiCol_Text}, CG_UI_BRIGHT);
    set({ImGuiCol_TextDisabled}, CG_UI_DIM);
    set({ImGuiCol_WindowBg}, CG_UI_PLATE);
    set({ImGuiCol_PopupBg}, 0x1C1F27FF);
    set({ImGuiCol_Border, ImGuiCol_Separator}, CG_UI_RIM);
    set({ImGuiCol_ScrollbarBg, ImGuiCol_ChildBg}, 0);
    set({ImGuiCol_FrameBg, ImGuiCol_Button}, CG_UI_WELL);
    set({ImGuiCol_FrameBgHovered, ImGuiCol_ButtonHovered, ImGuiCol_HeaderHovered}, hovered_well);
    set({ImGuiCol_FrameBgActive, ImGuiCol_ButtonActive, ImGuiCol_HeaderActive,
         ImGuiCol_ScrollbarGrab},
        pressed_well);
    set({ImGuiCol_ScrollbarGrabHovered, ImGuiCol_ScrollbarGrabActive}, CG_UI_DIM);
    set({ImGuiCol_Header}, tinted_well);
    set({ImGuiCol_TextSelectedBg}, 0x8CC8FF55);
}

void set_style(float scale)
{
    ImGuiStyle &style = ImGui::GetStyle() = ImGuiStyle();
    style.WindowPadding = {12, 12};
    style.WindowRounding = 12;
    style.WindowMinSize = {8, 8};
    style.PopupRounding = 8;
    style.FramePadding = {10, 5};
    style.FrameRounding = style.ScrollbarRounding = CG_UI_RADIUS;
    style.ItemSpacing = {CG_UI_GAP, CG_UI_GAP};
    style.ScrollbarSize = 10;
    style.GrabMinSize = 2;
    style.DisabledAlpha = 0.38F;
    style.ScaleAllSizes(scale);
    style.WindowBorderSize = style.PopupBorderSize = std::floor(scale);
    set_colors(style);
}

ImDrawList *canvas(const cg_ui *ui)
{
    return ui->in_card ? ImGui::GetWindowDrawList() : ImGui::GetBackgroundDrawList();
}

void trace(const cg_ui *ui, const cg_ui_point *corners, int count)
{
    for (int i = 0; i < count; i++) {
        canvas(ui)->PathLineTo(pixels(ui, corners[i]));
    }
}

} // namespace

cg_ui *cg_ui_create(cg_error *error)
{
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    ImGui::GetIO().LogFilename = nullptr;
    if (!start_back_end()) {
        ImGui::DestroyContext();
        cg_fail(error, "cannot load OpenGL for the window's text");
        return nullptr;
    }
    cg_ui_connect_input();
    auto *ui = new cg_ui{};
    ui->scale = 1;
    return ui;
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
    if (scale != ui->scale || !ui->baked) {
        ui->scale = scale;
        bake_fonts(ui);
        set_style(scale);
    } else {
        tidy_fonts(ui);
    }
    ImVec2 size(static_cast<float>(width), static_cast<float>(height));
    ImGui::GetIO().DisplaySize = size;
    double now = cg_clock_seconds();
    ImGui::GetIO().DeltaTime = static_cast<float>(std::clamp(now - ui->begun_at, 1e-4, 1.0));
    ui->begun_at = now;
    ImGui_ImplOpenGL3_NewFrame();
    ImGui::NewFrame();
    ImVec2 pointer = ImGui::GetIO().MousePos;
    ui->hushed &= std::hypot(pointer.x - ui->hushed_at.x, pointer.y - ui->hushed_at.y) < 1;
    return {size.x / scale, size.y / scale};
}

void cg_ui_end(void)
{
    ImGui::Render();
    cg_ui_release_keys();
    ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
    if (widget_log_path) {
        if (FILE *file = cg_file_open(widget_log_path, 'w')) {
            fprintf(file, "%s\n", widget_log.c_str());
            fclose(file);
        }
        widget_log.clear();
    }
}

void cg_ui_hush_tooltips(cg_ui *ui)
{
    ui->hushed = true;
    ui->hushed_at = ImGui::GetIO().MousePos;
}

void cg_ui_log_widget(const char *label)
{
    if (widget_log_path && ImGui::IsItemVisible()) {
        ImVec2 corner = ImGui::GetItemRectMin();
        ImVec2 size = ImGui::GetItemRectSize();
        widget_log.appendf("%.0f %.0f %.0f %.0f %d %d %s\n", corner.x, corner.y, size.x, size.y,
                           ImGui::IsItemHovered(), ImGui::IsItemActive(), label);
    }
}

cg_ui_point cg_ui_measure(const cg_ui *ui, cg_font font, const char *text, float wrap)
{
    ImFont *face = ui->fonts[font];
    shown_text shown = show_text(ui, font, text, wrap * ui->scale);
    ImVec2 size = face->CalcTextSizeA(size_of(face), FLT_MAX, shown.wrap, shown.text.c_str());
    return {size.x / ui->scale, size.y / ui->scale};
}

void cg_ui_text(const cg_ui *ui, cg_font font, cg_ui_point top_left, cg_ui_color color,
                const char *text, float wrap)
{
    ImFont *face = ui->fonts[font];
    shown_text shown = show_text(ui, font, text, wrap * ui->scale);
    canvas(ui)->AddText(face, size_of(face), whole_pixels(ui, top_left), packed(color),
                        shown.text.c_str(), nullptr, shown.wrap);
}

void cg_ui_centred_text(const cg_ui *ui, cg_font font, cg_ui_point middle, cg_ui_color color,
                        const char *text)
{
    cg_ui_point size = cg_ui_measure(ui, font, text, 0);
    cg_ui_text(ui, font, {middle.x - size.x / 2, middle.y - size.y / 2}, color, text, 0);
}

void cg_ui_rectangle(const cg_ui *ui, cg_ui_box box, float radius, cg_ui_color fill,
                     cg_ui_color border)
{
    ImVec2 first = whole_pixels(ui, {box.x, box.y});
    ImVec2 last = whole_pixels(ui, {box.x + box.width, box.y + box.height});
    canvas(ui)->AddRectFilled(first, last, packed(fill), radius * ui->scale);
    canvas(ui)->AddRect(first, last, packed(border), radius * ui->scale, 0, std::round(ui->scale));
}

void cg_ui_line(const cg_ui *ui, cg_ui_point from, cg_ui_point to, float width, cg_ui_color color)
{
    const ImVec2 ends[] = {pixels(ui, from), pixels(ui, to)};
    canvas(ui)->AddPolyline(ends, 2, packed(color), 0, width * ui->scale);
}

void cg_ui_circle(const cg_ui *ui, cg_ui_point middle, float radius, cg_ui_color fill)
{
    canvas(ui)->AddCircleFilled(pixels(ui, middle), radius * ui->scale, packed(fill));
}

void cg_ui_polygon(const cg_ui *ui, const cg_ui_point *corners, int count, cg_ui_color fill)
{
    trace(ui, corners, count);
    canvas(ui)->PathFillConvex(packed(fill));
}

void cg_ui_outline(const cg_ui *ui, const cg_ui_point *corners, int count, float width,
                   cg_ui_color color)
{
    trace(ui, corners, count);
    canvas(ui)->PathStroke(packed(color), ImDrawFlags_Closed, width * ui->scale);
}

void cg_ui_dashed_line(const cg_ui *ui, cg_ui_point from, cg_ui_point to, float width, float dash,
                       cg_ui_color color)
{
    const float most_dashes = 2000;
    float length = std::hypot(to.x - from.x, to.y - from.y);
    float dashes = std::fmin(std::ceil(length / (2 * dash)), most_dashes);
    auto along = [&](float done) {
        float share = done / (dashes - 0.5F);
        return cg_ui_point{from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share};
    };
    for (int i = 0; i < static_cast<int>(dashes); i++) {
        auto done = static_cast<float>(i);
        cg_ui_line(ui, along(done), along(done + 0.5F), width, color);
    }
}

void cg_ui_ring(const cg_ui *ui, cg_ui_point middle, float radius, float width, cg_ui_color color)
{
    canvas(ui)->AddCircle(pixels(ui, middle), radius * ui->scale, packed(color), 0,
                          width * ui->scale);
}

void cg_ui_gradient(const cg_ui *ui, cg_ui_box box, float radius, const cg_ui_color *colors,
                    int count)
{
    /* The rounded ends are of one colour each. */
    cg_ui_rectangle(ui, {box.x, box.y, 3 * radius, box.height}, radius, colors[0], 0);
    cg_ui_rectangle(ui, {box.x + box.width - 3 * radius, box.y, 3 * radius, box.height}, radius,
                    colors[count - 1], 0);
    int parts = std::max(count - 1, 1);
    auto edge = [&](int at) {
        return box.x + radius +
               (box.width - 2 * radius) * static_cast<float>(at) / static_cast<float>(parts);
    };
    for (int i = 0; i < parts; i++) {
        ImU32 left = packed(colors[i]);
        ImU32 right = packed(colors[std::min(i + 1, count - 1)]);
        canvas(ui)->AddRectFilledMultiColor(whole_pixels(ui, {edge(i), box.y}),
                                            whole_pixels(ui, {edge(i + 1), box.y + box.height}),
                                            left, right, right, left);
    }
}

void cg_ui_upload(unsigned *texture, int width, int height, const uint8_t *rgb, bool smooth)
{
    if (*texture == 0) {
        glGenTextures(1, texture);
    }
    GLint bound = 0;
    glGetIntegerv(GL_TEXTURE_BINDING_2D, &bound);
    glBindTexture(GL_TEXTURE_2D, *texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, smooth ? GL_LINEAR : GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, smooth ? GL_LINEAR : GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, width, height, 0, GL_RGB, GL_UNSIGNED_BYTE, rgb);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 4);
    glBindTexture(GL_TEXTURE_2D, bound);
}

void cg_ui_texture(const cg_ui *ui, unsigned texture, cg_ui_box box, float radius)
{
    canvas(ui)->AddImageRounded(texture_id(texture), whole_pixels(ui, {box.x, box.y}),
                                whole_pixels(ui, {box.x + box.width, box.y + box.height}), {0, 0},
                                {1, 1}, IM_COL32_WHITE, radius * ui->scale);
}

float cg_ui_scale(const cg_ui *ui)
{
    return ui->scale;
}
