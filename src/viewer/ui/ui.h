/* Text and shapes over the picture: this folder is the bridge to Dear ImGui, and the only C++.
 * Lengths are in points, which are pixels times the screen's content scale; y is down. */
#pragma once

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

#define CG_UI_PLATE 0x15171DFFU
#define CG_UI_WELL 0x242730FFU /* under a control */
#define CG_UI_RIM 0xFFFFFF20U
#define CG_UI_BRIGHT 0xF0F2F7FFU
#define CG_UI_MUTED 0xB4BBC8FFU
#define CG_UI_DIM 0x858D9DFFU
#define CG_UI_ACCENT 0x8CC8FFFFU
#define CG_UI_CAUTION 0xF5C978FFU

#define CG_UI_GAP 6.0F  /* between widgets, both ways */
#define CG_UI_ROW 26.0F /* a control's height */
#define CG_UI_RADIUS 6.0F

typedef enum {
    CG_FONT_SMALL,
    CG_FONT_BODY,
    CG_FONT_HEADING,
    CG_FONT_LARGE, /* to be read across a room */
    CG_FONT_COUNT
} cg_font;

/* The OpenGL context must be current from here until it is destroyed. NULL on failure. */
cg_ui *cg_ui_create(cg_error *error);
void cg_ui_destroy(cg_ui *ui); /* accepts NULL */

/* Takes the framebuffer's size and the pixels to a point, which may differ from frame to frame.
 * Returns the size in points. */
cg_ui_point cg_ui_begin(cg_ui *ui, int width, int height, float scale);
/* Draws all that was added since cg_ui_begin into the bound framebuffer. */
void cg_ui_end(void);
/* Hides tooltips until the pointer next moves. */
void cg_ui_hush_tooltips(cg_ui *ui);

/* Text and shapes go into the card that is being laid out, or else under all cards.
 * Text is UTF-8, in any script that the system has a font for. It is broken into lines
 * of `wrap`, unless that is 0. */
cg_ui_point cg_ui_measure(const cg_ui *ui, cg_font font, const char *text, float wrap);
void cg_ui_text(const cg_ui *ui, cg_font font, cg_ui_point top_left, cg_ui_color color,
                const char *text, float wrap);
void cg_ui_centred_text(const cg_ui *ui, cg_font font, cg_ui_point middle, cg_ui_color color,
                        const char *text);
void cg_ui_rectangle(const cg_ui *ui, cg_ui_box box, float radius, cg_ui_color fill,
                     cg_ui_color border);
void cg_ui_line(const cg_ui *ui, cg_ui_point from, cg_ui_point to, float width, cg_ui_color color);
void cg_ui_circle(const cg_ui *ui, cg_ui_point middle, float radius, cg_ui_color fill);
/* Convex, with its corners clockwise. */
void cg_ui_polygon(const cg_ui *ui, const cg_ui_point *corners, int count, cg_ui_color fill);
void cg_ui_outline(const cg_ui *ui, const cg_ui_point *corners, int count, float width,
                   cg_ui_color color); /* closed */
void cg_ui_dashed_line(const cg_ui *ui, cg_ui_point from, cg_ui_point to, float width, float dash,
                       cg_ui_color color);
void cg_ui_ring(const cg_ui *ui, cg_ui_point middle, float radius, float width, cg_ui_color color);
/* Evenly spaced colours from left to right. */
void cg_ui_gradient(const cg_ui *ui, cg_ui_box box, float radius, const cg_ui_color *colors,
                    int count);
/* Fills a texture, which it makes first if `*texture` is 0. */
void cg_ui_upload(unsigned *texture, int width, int height, const uint8_t *rgb, bool smooth);
/* `texture` is an OpenGL name; its first row is drawn on top. */
void cg_ui_texture(const cg_ui *ui, unsigned texture, cg_ui_box box, float radius);
float cg_ui_scale(const cg_ui *ui); /* pixels to a point */
