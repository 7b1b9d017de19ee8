/* What the files of the bridge share. */
#pragma once

extern "C" {
#include "viewer/ui/ui.h"
}
#include "viewer/ui/atlas.h"
#include "viewer/ui/versions.h"

#include <cmath>
#include <imgui.h>

const cg_ui_color hovered_well = 0x30343FFF;
const cg_ui_color pressed_well = 0x3A3F4CFF;
const cg_ui_color tinted_well = 0x2F4560FF;
const cg_ui_color pale_accent = 0xB0D9FFFF;

struct cg_ui {
    float scale; /* that the fonts and the style were made for */
    bool baked;
    double begun_at;
    bool hushed; /* tooltips wait for the pointer to leave `hushed_at` */
    ImVec2 hushed_at;
    ImFont *fonts[CG_FONT_COUNT];
    mutable glyph_room room;
    mutable bool in_card;
    mutable int columns, column;
    mutable float column_width, next_width; /* in pixels */
};

inline ImVec2 pixels(const cg_ui *ui, cg_ui_point point)
{
    return {point.x * ui->scale, point.y * ui->scale};
}

inline ImVec2 whole_pixels(const cg_ui *ui, cg_ui_point point)
{
    return {std::round(point.x * ui->scale), std::round(point.y * ui->scale)};
}

inline cg_ui_box box_of(const cg_ui *ui, ImVec2 corner, ImVec2 size)
{
    return {corner.x / ui->scale, corner.y / ui->scale, size.x / ui->scale, size.y / ui->scale};
}

inline ImU32 packed(cg_ui_color color)
{
    return IM_COL32(color >> 24, color >> 16 & 0xFF, color >> 8 & 0xFF, color & 0xFF);
}

void cg_ui_log_widget(const char *label); /* the one that was added last */
void cg_ui_connect_input();
void cg_ui_release_keys(); /* after each frame: a key is down for one frame only */
bool cg_ui_enter_pressed();
