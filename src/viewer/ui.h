/* Text and shapes over the picture: the bridge to Dear ImGui, and the only C++. Lengths are in
 * points, which are pixels times the screen's content scale; y is down. */
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

#include "base/error.h"

#include <stdint.h>

typedef struct cg_ui cg_ui;

typedef struct {
    float x, y;
} cg_ui_point;

typedef struct {
    float x, y, width, height;
} cg_ui_box;

typedef uint32_t cg_ui_color; /* 0xRRGGBBAA */

typedef enum {
    CG_FONT_SMALL,
    CG_FONT_BODY,
    CG_FONT_HEADING,
    CG_FONT_COUNT
} cg_font;

/* The OpenGL context must be current from here until it is destroyed. NULL on failure. */
cg_ui *cg_ui_create(cg_error *error);
void cg_ui_destroy(cg_ui *ui); /* accepts NULL */

/* Takes the framebuffer's size and the pixels to a point. Returns the size in points. */
cg_ui_point cg_ui_begin(cg_ui *ui, int width, int height, float scale);
/* Draws all that was added since cg_ui_begin into the bound framebuffer. */
void cg_ui_end(void);

/* Text is UTF-8, of which Latin-1 has glyphs. It is broken into lines of `wrap`, unless that is 0.
 */
cg_ui_point cg_ui_measure(const cg_ui *ui, cg_font font, const char *text, float wrap);
void cg_ui_text(const cg_ui *ui, cg_font font, cg_ui_point top_left, cg_ui_color color,
                const char *text, float wrap);
void cg_ui_rectangle(const cg_ui *ui, cg_ui_box box, float radius, cg_ui_color fill,
                     cg_ui_color border);
void cg_ui_line(const cg_ui *ui, cg_ui_point from, cg_ui_point to, float width, cg_ui_color color);
void cg_ui_circle(const cg_ui *ui, cg_ui_point middle, float radius, cg_ui_color fill);
/* Convex, with its corners clockwise. */
void cg_ui_polygon(const cg_ui *ui, const cg_ui_point *corners, int count, cg_ui_color fill);

#ifdef __cplusplus
}
#endif
