extern "C" {
#include "viewer/ui/widgets.h"

#include "base/utf8.h"
}

#include "viewer/ui/fonts.h"
#include "viewer/ui/stand_ins.h"
#include "viewer/ui/ui_impl.h"

#include <algorithm>
#include <cstring>
#include <imgui_internal.h>

namespace
{

const float label_width = 88;
const float tooltip_width = 311; /* of its text */

/* Colours that last to the end of a block. */
class tint
{
    int count = 0;

  public:
    tint() = default;
    tint(const tint &) = delete;
    tint &operator=(const tint &) = delete;
    ~tint()
    {
        ImGui::PopStyleColor(count);
    }
    void set(std::initializer_list<ImGuiCol> parts, cg_ui_color color)
    {
        for (ImGuiCol part : parts) {
            ImGui::PushStyleColor(part, packed(color));
            count++;
        }
    }
};

/* As it must be drawn here: faded while disabled. */
ImU32 ink(cg_ui_color color)
{
    return ImGui::GetColorU32(packed(color));
}

float label_length(const cg_ui *ui, const char *label)
{
    return ImGui::CalcTextSize(show_label(ui, label).c_str(), nullptr, true).x;
}

void draw_label(const cg_ui *ui, ImVec2 at, cg_ui_color color, const char *label)
{
    std::string shown = show_label(ui, label);
    ImGui::GetWindowDrawList()->AddText(at, ink(color), shown.c_str(),
                                        ImGui::FindRenderedTextEnd(shown.c_str()));
}

/* `wrap` is in pixels. */
void add_text(const cg_ui *ui, cg_font font, const char *text, float wrap)
{
    shown_text shown = show_text(ui, font, text, std::max(wrap, 1.0F));
    push_font(ui->fonts[font]);
    ImGui::PushTextWrapPos(shown.wrap > 0 ? ImGui::GetCursorPosX() + shown.wrap : -1);
    ImGui::TextUnformatted(shown.text.c_str());
    ImGui::PopTextWrapPos();
    ImGui::PopFont();
}

/* A character that is typed or pasted is drawn in that very frame. */
int load_typed_glyph(ImGuiInputTextCallbackData *event)
{
    load_glyph(static_cast<const cg_ui *>(event->UserData), CG_FONT_BODY, event->EventChar);
    return 0;
}

/* Moves to the next widget's place. Returns its width, or 0 if none was asked for. */
float take_place(const cg_ui *ui)
{
    float width = ui->next_width;
    ui->next_width = 0;
    if (ui->column < ui->columns) {
        if (ui->column++ > 0) {
            ImGui::SameLine();
        }
        return ui->column_width;
    }
    return width;
}

/* Writes the label on the left and gives the control the rest. Returns that width. */
float begin_control(const cg_ui *ui, const char *label)
{
    float given = take_place(ui);
    float width = given > 0 ? given : ImGui::GetContentRegionAvail().x;
    float text = label_length(ui, label);
    ImGui::PushID(label);
    ImGui::BeginGroup();
    if (text > 0) {
        float taken =
            std::max(text + CG_UI_GAP * ui->scale, given > 0 ? 0 : label_width * ui->scale);
        ImVec2 at = ImGui::GetCursorScreenPos();
        draw_label(ui, {at.x, at.y + ImGui::GetStyle().FramePadding.y}, CG_UI_MUTED, label);
        ImGui::SetCursorScreenPos({at.x + taken, at.y});
        width -= taken;
    }
    ImGui::SetNextItemWidth(width);
    return width;
}

bool end_control(bool changed)
{
    ImGui::EndGroup();
    ImGui::PopID();
    return changed;
}

void draw_well(const cg_ui *ui, float width, double filled)
{
    ImDrawList *list = ImGui::GetWindowDrawList();
    ImVec2 first = ImGui::GetCursorScreenPos();
    ImVec2 last(first.x + width, first.y + ImGui::GetFrameHeight());
    list->AddRectFilled(first, last, ink(CG_UI_WELL), CG_UI_RADIUS * ui->scale);
    if (filled > 0) {
        float end = first.x + std::round(width * static_cast<float>(std::min(filled, 1.0)));
        list->PushClipRect(first, {end, last.y}, true);
        list->AddRectFilled(first, last, ink(tinted_well), CG_UI_RADIUS * ui->scale);
        list->PopClipRect();
    }
}

bool keep_if_finite(bool changed, double candidate, double *value)
{
    if (!changed || !std::isfinite(candidate)) {
        return false;
    }
    *value = candidate;
    return true;
}

bool slider(const cg_ui *ui, const char *label, double *value, double least, double most,
            const char *format, bool logarithmic)
{
    double filled = logarithmic ? std::log(*value / least) / std::log(most / least)
                                : (*value - least) / (most - least);
    draw_well(ui, begin_control(ui, label), filled);
    tint colors;
    colors.set({ImGuiCol_FrameBg, ImGuiCol_SliderGrab, ImGuiCol_SliderGrabActive}, 0);
    colors.set({ImGuiCol_FrameBgHovered, ImGuiCol_FrameBgActive}, 0x8CC8FF18);
    double candidate = *value;
    bool changed = ImGui::SliderScalar("##value", ImGuiDataType_Double, &candidate, &least, &most,
                                       editable_text(ui, format).c_str(),
                                       ImGuiSliderFlags_AlwaysClamp |
                                           (logarithmic ? ImGuiSliderFlags_Logarithmic : 0));
    cg_ui_log_widget(label);
    return end_control(keep_if_finite(changed, candidate, value));
}

bool button(const cg_ui *ui, const char *label, int flags, float width)
{
    tint colors;
    if (flags & CG_BUTTON_PRIMARY) {
        colors.set({ImGuiCol_Button, ImGuiCol_ButtonActive}, CG_UI_ACCENT);
        colors.set({ImGuiCol_ButtonHovered}, pale_accent);
        colors.set({ImGuiCol_Text}, 0x0C1826FF);
    } else if (flags & CG_BUTTON_SELECTED) {
        colors.set({ImGuiCol_Button, ImGuiCol_ButtonHovered, ImGuiCol_ButtonActive}, tinted_well);
    } else if (flags & CG_BUTTON_QUIET) {
        colors.set({ImGuiCol_Button}, 0);
        colors.set({ImGuiCol_Text}, CG_UI_MUTED);
    }
    ImGui::BeginDisabled(flags & CG_BUTTON_DISABLED);
    /* A narrow button centres its label in all of its width. */
    ImVec2 padding = ImGui::GetStyle().FramePadding;
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {width > 0 ? 0 : padding.x, padding.y});
    bool clicked = ImGui::Button(show_label(ui, label).c_str(), {width, 0});
    cg_ui_log_widget(label);
    ImGui::PopStyleVar();
    ImGui::EndDisabled();
    return clicked;
}

} // namespace

void cg_ui_note(const cg_ui *ui, const char *format, ...)
{
    char text[1204]; /* with room to see the whole of the last character */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    text[cg_utf8_prefix(text, sizeof text - 4)] = '\0';
    cg_ui_paragraph(ui, CG_FONT_SMALL, CG_UI_DIM, text);
}

void cg_ui_paragraph(const cg_ui *ui, cg_font font, cg_ui_color color, const char *text)
{
    tint colors;
    colors.set({ImGuiCol_Text}, color);
    add_text(ui, font, text, ImGui::GetContentRegionAvail().x);
}

void cg_ui_heading(const cg_ui *ui, const char *text)
{
    cg_ui_space(ui, CG_UI_GAP);
    cg_ui_paragraph(ui, CG_FONT_SMALL, CG_UI_DIM, text);
}

bool cg_ui_collapsing(const cg_ui *ui, const char *label, bool open_at_first)
{
    ImGuiID id = ImGui::GetID(label);
    bool open = ImGui::GetStateStorage()->GetBool(id, open_at_first);
    cg_ui_box box;
    if (cg_ui_area(ui, label, {cg_ui_room(ui).width, CG_UI_ROW}, &box)) {
        ImGui::GetStateStorage()->SetBool(id, open = !open);
    }
    cg_ui_color color = ImGui::IsItemHovered() ? CG_UI_BRIGHT : CG_UI_MUTED;
    cg_ui_point at = {box.x + 5, box.y + CG_UI_ROW / 2};
    const cg_ui_point down[] = {{at.x - 4, at.y - 2}, {at.x + 4, at.y - 2}, {at.x, at.y + 3}};
    const cg_ui_point right[] = {{at.x - 2, at.y - 4}, {at.x + 3, at.y}, {at.x - 2, at.y + 4}};
    cg_ui_polygon(ui, open ? down : right, 3, color);
    draw_label(ui, whole_pixels(ui, {box.x + 16, box.y + 5}), color, label);
    return open;
}

bool cg_ui_button(const cg_ui *ui, const char *label, int flags)
{
    float width = take_place(ui);
    bool fills = width == 0 && flags & CG_BUTTON_FILL;
    return button(ui, label, flags, fills ? ImGui::GetContentRegionAvail().x : width);
}

bool cg_ui_toggle(const cg_ui *ui, const char *label, bool *on)
{
    float given = take_place(ui);
    cg_ui_box box;
    float width = given > 0 ? given / ui->scale : cg_ui_room(ui).width;
    bool clicked = cg_ui_area(ui, label, {width, 22}, &box);
    *on ^= clicked;
    ImDrawList *list = ImGui::GetWindowDrawList();
    bool hovered = ImGui::IsItemHovered();
    float left = box.x + box.width - 30;
    draw_label(ui, whole_pixels(ui, {box.x, box.y + 3}), hovered ? CG_UI_BRIGHT : CG_UI_MUTED,
               label);
    list->AddRectFilled(pixels(ui, {left, box.y + 2}), pixels(ui, {left + 30, box.y + 20}),
                        ink(*on ? CG_UI_ACCENT : pressed_well), 9 * ui->scale);
    list->AddCircleFilled(pixels(ui, {left + (*on ? 21.0F : 9.0F), box.y + 11}), 6 * ui->scale,
                          ink(*on ? CG_UI_PLATE : CG_UI_MUTED), 24);
    return clicked;
}

bool cg_ui_segments(const cg_ui *ui, const char *label, int *chosen, const char *const *names,
                    int count)
{
    float width = begin_control(ui, label);
    draw_well(ui, width, 0);
    int before = *chosen;
    auto length = [=](int at) { return label_length(ui, names[at]); };
    float total = 0;
    float longest = 0;
    for (int i = 0; i < count; i++) {
        total += length(i);
        longest = std::max(longest, length(i));
    }
    /* The parts are equal if the names allow; otherwise the room about each name is. */
    float part = width / static_cast<float>(count);
    bool equal = longest + CG_UI_GAP * ui->scale <= part;
    float edge = 0;
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {0, ImGui::GetStyle().FramePadding.y});
    for (int i = 0; i < count; i++) {
        float next = edge + part + (equal ? 0 : length(i) - total / static_cast<float>(count));
        if (i > 0) {
            ImGui::SameLine(0, 0);
        }
        if (button(ui, names[i], i == before ? CG_BUTTON_SELECTED : CG_BUTTON_QUIET,
                   std::round(next) - std::round(edge))) {
            *chosen = i;
        }
        edge = next;
    }
    ImGui::PopStyleVar();
    return end_control(*chosen != before);
}

bool cg_ui_combo(const cg_ui *ui, const char *label, int *chosen, const char *const *names,
                 int count)
{
    float width = begin_control(ui, label);
    cg_ui_box room = cg_ui_room(ui);
    int before = *chosen;
    std::string current = show_label(ui, before >= 0 && before < count ? names[before] : "");
    if (ImGui::BeginCombo("##value", current.c_str(),
                          ImGuiComboFlags_NoArrowButton | ImGuiComboFlags_HeightLarge)) {
        for (int i = 0; i < count; i++) {
            ImGui::PushID(i);
            *chosen =
                ImGui::Selectable(show_label(ui, names[i]).c_str(), i == before) ? i : *chosen;
            ImGui::PopID();
        }
        ImGui::EndCombo();
    }
    cg_ui_point at = {room.x + width / ui->scale - 13, room.y + CG_UI_ROW / 2};
    const cg_ui_point arrow[] = {{at.x - 4, at.y - 2}, {at.x + 4, at.y - 2}, {at.x, at.y + 3}};
    cg_ui_polygon(ui, arrow, 3, CG_UI_DIM);
    return end_control(*chosen != before);
}

bool cg_ui_slider(const cg_ui *ui, const char *label, double *value, double least, double most,
                  const char *format)
{
    return slider(ui, label, value, least, most, format, false);
}

bool cg_ui_log_slider(const cg_ui *ui, const char *label, double *value, double least, double most,
                      const char *format)
{
    return slider(ui, label, value, least, most, format, true);
}

bool cg_ui_int_slider(const cg_ui *ui, const char *label, int *value, int least, int most)
{
    double number = *value;
    int before = *value;
    slider(ui, label, &number, least, most, "%.0f", false);
    *value = static_cast<int>(std::lround(number));
    return *value != before;
}

bool cg_ui_number(const cg_ui *ui, const char *label, double *value, double speed,
                  const char *format)
{
    begin_control(ui, label);
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding,
                        {4 * ui->scale, ImGui::GetStyle().FramePadding.y});
    double candidate = *value;
    bool changed = ImGui::DragScalar("##value", ImGuiDataType_Double, &candidate,
                                     static_cast<float>(speed) / ui->scale, nullptr, nullptr,
                                     editable_text(ui, format).c_str());
    ImGui::PopStyleVar();
    return end_control(keep_if_finite(changed, candidate, value));
}

bool cg_ui_text_input(const cg_ui *ui, const char *label, const char *hint, char *text, size_t size)
{
    begin_control(ui, label);
    std::string edited = editable_text(ui, text);
    edited.resize(std::max(size, edited.size() + 1));
    bool changed = ImGui::InputTextWithHint(
        "##value", show_label(ui, hint ? hint : "").c_str(), edited.data(), edited.size(),
        ImGuiInputTextFlags_CallbackCharFilter, load_typed_glyph, const_cast<cg_ui *>(ui));
    cg_ui_log_widget(label);
    if (changed) {
        std::string meant = without_stand_ins(edited.c_str());
        meant.resize(cg_utf8_prefix(meant.c_str(), size - 1));
        changed = meant != text;
        std::memcpy(text, meant.c_str(), meant.size() + 1);
    }
    return end_control(changed);
}

void cg_ui_focus_next(const cg_ui * /*ui*/)
{
    focus_next();
}

bool cg_ui_color_edit(const cg_ui *ui, const char *label, cg_ui_color *color)
{
    float width = begin_control(ui, label);
    ImVec4 value = ImGui::ColorConvertU32ToFloat4(packed(*color | 0xFF));
    if (ImGui::ColorButton("##value", value,
                           ImGuiColorEditFlags_NoTooltip | ImGuiColorEditFlags_NoDragDrop |
                               ImGuiColorEditFlags_NoBorder,
                           {width, 0})) {
        ImGui::OpenPopup("picker");
    }
    ImGui::GetWindowDrawList()->AddRect(ImGui::GetItemRectMin(), ImGui::GetItemRectMax(),
                                        ink(ImGui::IsItemHovered() ? CG_UI_BRIGHT : CG_UI_RIM),
                                        CG_UI_RADIUS * ui->scale, 0, std::floor(ui->scale));
    cg_ui_color before = *color;
    if (ImGui::BeginPopup("picker", ImGuiWindowFlags_NoMove)) {
        ImGui::SetNextItemWidth(200 * ui->scale);
        if (ImGui::ColorPicker3("##picker", &value.x,
                                ImGuiColorEditFlags_NoSidePreview | ImGuiColorEditFlags_NoOptions |
                                    ImGuiColorEditFlags_NoSmallPreview |
                                    ImGuiColorEditFlags_DisplayHex)) {
            /* `packed` reverses the bytes, so it is its own inverse. */
            *color = packed(ImGui::ColorConvertFloat4ToU32(value));
        }
        ImGui::EndPopup();
    }
    return end_control(*color != before);
}

bool cg_ui_area(const cg_ui *ui, const char *id, cg_ui_point size, cg_ui_box *box)
{
    ImVec2 extent = whole_pixels(ui, size);
    extent = {std::max(extent.x, 1.0F), std::max(extent.y, 1.0F)};
    *box = box_of(ui, ImGui::GetCursorScreenPos(), extent);
    bool clicked = ImGui::InvisibleButton(id, extent);
    cg_ui_log_widget(id);
    return clicked;
}

void cg_ui_tooltip(const cg_ui *ui, const char *text)
{
    if (ui->hushed || !ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled) ||
        ImGui::IsAnyItemActive()) {
        return;
    }
    /* Beside the card, where it hides no control; in a narrow window, by the pointer. */
    ImVec2 screen = ImGui::GetIO().DisplaySize;
    float wrap = std::min(tooltip_width, screen.x / ui->scale - 4 * CG_UI_GAP);
    float left = ImGui::GetCurrentWindow()->RootWindow->Rect().Max.x + CG_UI_GAP * ui->scale;
    float beside = (screen.x - left) / ui->scale - 4 * CG_UI_GAP;
    if (beside >= tooltip_width / 2) {
        wrap = std::min(wrap, beside);
        float height = cg_ui_measure(ui, CG_FONT_SMALL, text, wrap).y + 4 * CG_UI_GAP;
        float lowest = screen.y - std::max(height, 3 * CG_UI_ROW) * ui->scale;
        ImGui::SetNextWindowPos(
            {left, std::max(std::min(ImGui::GetItemRectMin().y, lowest), 0.0F)});
    }
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, whole_pixels(ui, {9, 6}));
    ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, CG_UI_RADIUS * ui->scale);
    ImGui::PushStyleVar(ImGuiStyleVar_Alpha, 1);
    ImGui::BeginTooltip();
    add_text(ui, CG_FONT_SMALL, text, wrap * ui->scale);
    ImGui::EndTooltip();
    ImGui::PopStyleVar(3);
}

bool cg_ui_hovered(const cg_ui * /*ui*/)
{
    return ImGui::IsItemHovered();
}

bool cg_ui_active(const cg_ui * /*ui*/)
{
    return ImGui::IsItemActive();
}

bool cg_ui_entered(const cg_ui * /*ui*/)
{
    return ImGui::IsItemDeactivated() && cg_ui_enter_pressed();
}
