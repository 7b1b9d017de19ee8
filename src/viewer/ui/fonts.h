/* Dear ImGui's fonts. They start with ASCII alone, and gain each other glyph when it is first
 * shown, so all text must pass through here on its way to Dear ImGui. */
#pragma once

#include "viewer/ui/ui_impl.h"

#include <string>

/* Between frames. The first is for a new scale; the second makes room for more glyphs if need be.
 */
void bake_fonts(cg_ui *ui);
void tidy_fonts(cg_ui *ui);

void load_glyph(const cg_ui *ui, cg_font font, uint32_t stand_in);
/* With stand-ins and nothing else changed, so that it can be edited. */
std::string editable_text(const cg_ui *ui, const char *text);

struct shown_text {
    std::string text;
    float wrap; /* what is left for Dear ImGui to do: 0 if the lines are already broken */
};

shown_text show_text(const cg_ui *ui, cg_font font, const char *text, float wrap); /* in pixels */
/* In the body's font. It keeps what follows "##". */
std::string show_label(const cg_ui *ui, const char *label);
