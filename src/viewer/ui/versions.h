/* The calls that differ between the releases of Dear ImGui that systems ship. The differences in
 * input are in input.cpp, and those in adding glyphs in atlas.cpp. */
#pragma once

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <cstdint>
#include <imgui.h>
#include <imgui_impl_opengl3.h>
#include <imgui_internal.h>

#if IMGUI_VERSION_NUM < 18600 || (IMGUI_VERSION_NUM >= 18700 && IMGUI_VERSION_NUM < 18900)
#error "Dear ImGui must be 1.86, or 1.89 or later"
#endif

#if IMGUI_VERSION_NUM >= 19200
extern "C" int imgl3wInit2(GLFWglproc (*find)(const char *name)); /* the back end's own loader */
#endif

inline bool start_back_end()
{
#if IMGUI_VERSION_NUM >= 19200
    /* Left to itself, 1.92.2 unloads OpenGL when it shuts down, and calls into the unloaded library
     * when it starts again in a new window. */
    imgl3wInit2(glfwGetProcAddress);
#endif
    return ImGui_ImplOpenGL3_Init("#version 330 core");
}

/* From 1.92 a font has any size, and the back end keeps its texture up to date. */
#if IMGUI_VERSION_NUM >= 19200
inline float size_of(const ImFont *font)
{
    return font->LegacySize;
}

inline ImFontBaked *baked(ImFont *font)
{
    return font->GetFontBaked(size_of(font), 1);
}

inline float ascent_of(ImFont *font)
{
    return baked(font)->Ascent;
}

inline void push_font(ImFont *font)
{
    ImGui::PushFont(font, size_of(font));
}

/* Glyphs would enter the texture as they are first used, and a glyph's place there can change its
 * pixels by a level. */
inline void bake_glyphs(ImFont *font, const ImWchar *ranges)
{
    for (; ranges[0] != 0; ranges += 2) {
        for (ImWchar glyph = ranges[0]; glyph <= ranges[1]; glyph++) {
            baked(font)->FindGlyph(glyph);
        }
    }
}

inline void renew_font_texture()
{
}
#else
inline float size_of(const ImFont *font)
{
    return font->FontSize;
}

inline float ascent_of(ImFont *font)
{
    return font->Ascent;
}

inline void push_font(ImFont *font)
{
    ImGui::PushFont(font);
}

inline void bake_glyphs(ImFont * /*font*/, const ImWchar * /*ranges*/)
{
}

inline void renew_font_texture()
{
    ImGui_ImplOpenGL3_DestroyFontsTexture();
    ImGui_ImplOpenGL3_CreateFontsTexture();
}
#endif

/* Makes the window reach the cursor. 1.86 does so whenever the cursor is moved, and 1.92 aborts if
 * a window ends with the cursor beyond its last item. */
inline void extend_to_cursor()
{
    ImGuiWindowTempData &layout = ImGui::GetCurrentWindow()->DC;
    layout.CursorMaxPos = ImMax(layout.CursorMaxPos, layout.CursorPos);
}

inline void focus_next()
{
#if IMGUI_VERSION_NUM == 19010
    /* 1.90.1 ignores the request if the focus was last in another window. */
    ImGui::GetCurrentContext()->NavFocusScopeId = ImGui::GetCurrentContext()->CurrentFocusScopeId;
#endif
    ImGui::SetKeyboardFocusHere();
}

inline ImTextureID texture_id(unsigned texture)
{
    // NOLINTNEXTLINE(*-int-to-ptr,*-casting): a pointer in some releases, an integer in others
    return (ImTextureID) static_cast<uintptr_t>(texture);
}

inline unsigned texture_name(ImTextureID texture)
{
    return static_cast<unsigned>((uintptr_t)texture); // NOLINT(*-casting): as above
}
