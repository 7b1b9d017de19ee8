extern "C" {
#include "viewer/ui/input.h"
}

#include "viewer/ui/stand_ins.h"
#include "viewer/ui/ui_impl.h"

#include <GLFW/glfw3.h>
#include <algorithm>
#include <imgui_internal.h>

namespace
{

const struct {
    int code;
    ImGuiKey name;
} editing_keys[] = {{GLFW_KEY_TAB, ImGuiKey_Tab},
                    {GLFW_KEY_LEFT, ImGuiKey_LeftArrow},
                    {GLFW_KEY_RIGHT, ImGuiKey_RightArrow},
                    {GLFW_KEY_UP, ImGuiKey_UpArrow},
                    {GLFW_KEY_DOWN, ImGuiKey_DownArrow},
                    {GLFW_KEY_HOME, ImGuiKey_Home},
                    {GLFW_KEY_END, ImGuiKey_End},
                    {GLFW_KEY_DELETE, ImGuiKey_Delete},
                    {GLFW_KEY_BACKSPACE, ImGuiKey_Backspace},
                    {GLFW_KEY_SPACE, ImGuiKey_Space},
                    {GLFW_KEY_ENTER, ImGuiKey_Enter},
                    {GLFW_KEY_KP_ENTER, ImGuiKey_Enter},
                    {GLFW_KEY_ESCAPE, ImGuiKey_Escape},
                    {GLFW_KEY_A, ImGuiKey_A},
                    {GLFW_KEY_C, ImGuiKey_C},
                    {GLFW_KEY_V, ImGuiKey_V},
                    {GLFW_KEY_X, ImGuiKey_X},
                    {GLFW_KEY_Y, ImGuiKey_Y},
                    {GLFW_KEY_Z, ImGuiKey_Z}};

/* 1.86 reads the keys from arrays, and later releases from a queue of events. In both, a key that
 * is forgotten counts as pressed anew even in the very next frame. */
#if IMGUI_VERSION_NUM < 18700
void connect_keys()
{
    for (const auto &key : editing_keys) {
        ImGui::GetIO().KeyMap[key.name] = key.name;
    }
}

void set_modifiers(bool control, bool shift)
{
    ImGui::GetIO().KeyCtrl = control;
    ImGui::GetIO().KeyShift = shift;
}

void press(ImGuiKey key)
{
    ImGui::GetIO().KeysDown[key] = true;
}

void forget(ImGuiKey key)
{
    ImGui::GetIO().KeysDown[key] = false;
    ImGui::GetIO().KeysDownDuration[key] = -1;
}
#else
void connect_keys()
{
    ImGui::GetIO().ConfigInputTrickleEventQueue = false; /* the viewer spaces out the events */
}

void set_modifiers(bool control, bool shift)
{
    ImGui::GetIO().AddKeyEvent(ImGuiMod_Ctrl, control);
    ImGui::GetIO().AddKeyEvent(ImGuiMod_Shift, shift);
}

void press(ImGuiKey key)
{
    ImGui::GetIO().AddKeyEvent(key, true);
}

void forget(ImGuiKey key)
{
    ImGui::GetKeyData(key)->Down = false;
    ImGui::GetKeyData(key)->DownDuration = -1;
}
#endif

void connect_clipboard()
{
    auto get = [](auto * /*context*/) {
        static std::string pasted; /* it must outlast the call */
        const char *text = glfwGetClipboardString(nullptr);
        pasted = with_stand_ins(text ? text : "");
        return pasted.c_str();
    };
    auto set = [](auto * /*context*/, const char *text) {
        glfwSetClipboardString(nullptr, without_stand_ins(text).c_str());
    };
#if IMGUI_VERSION_NUM < 19110
    ImGui::GetIO().GetClipboardTextFn = get;
    ImGui::GetIO().SetClipboardTextFn = set;
#else
    ImGui::GetPlatformIO().Platform_GetClipboardTextFn = get;
    ImGui::GetPlatformIO().Platform_SetClipboardTextFn = set;
#endif
}

} // namespace

void cg_ui_connect_input()
{
    connect_keys();
    connect_clipboard();
    ImGuiIO &io = ImGui::GetIO();
    io.ConfigDragClickToInputText = true;
    io.ConfigInputTextCursorBlink = false; /* it would keep an idle window awake */
    io.KeyRepeatDelay = FLT_MAX;           /* repeats come as events */
}

void cg_ui_feed_pointer(const cg_ui *ui, const cg_ui_point *at)
{
    ImGui::GetIO().MousePos = at ? pixels(ui, *at) : ImVec2(-FLT_MAX, -FLT_MAX);
}

void cg_ui_feed_button(bool down)
{
    ImGui::GetIO().MouseDown[0] = down;
}

void cg_ui_feed_wheel(float notches)
{
    ImGui::GetIO().MouseWheel += notches;
}

void cg_ui_feed_modifiers(int modifiers)
{
    set_modifiers(modifiers & GLFW_MOD_CONTROL, modifiers & GLFW_MOD_SHIFT);
}

void cg_ui_feed_key(int code)
{
    for (const auto &key : editing_keys) {
        if (key.code == code) {
            press(key.name);
        }
    }
}

void cg_ui_release_keys()
{
    for (const auto &key : editing_keys) {
        forget(key.name);
    }
}

bool cg_ui_enter_pressed()
{
    return ImGui::IsKeyPressed(ImGuiKey_Enter, false);
}

void cg_ui_feed_character(unsigned character)
{
    ImGui::GetIO().AddInputCharacter(stand_in_for(character));
}

bool cg_ui_has_popup(void)
{
    return !ImGui::GetCurrentContext()->OpenPopupStack.empty();
}

bool cg_ui_covers(const cg_ui *ui, cg_ui_point at)
{
    const ImVector<ImGuiWindow *> &windows = ImGui::GetCurrentContext()->Windows;
    return cg_ui_has_popup() || std::any_of(windows.begin(), windows.end(), [&](ImGuiWindow *card) {
               return card->Active && !card->Hidden &&
                      !(card->Flags & (ImGuiWindowFlags_Tooltip | ImGuiWindowFlags_ChildWindow)) &&
                      card->Rect().Contains(pixels(ui, at));
           });
}

bool cg_ui_is_typing(void)
{
    const ImGuiContext *context = ImGui::GetCurrentContext();
    return context->ActiveId != 0 && context->InputTextState.ID == context->ActiveId &&
           context->WantTextInputNextFrame == 1;
}

void cg_ui_dismiss(void)
{
    ImGui::ClearActiveID();
    if (cg_ui_has_popup()) {
        ImGui::ClosePopupToLevel(0, false);
    }
}
