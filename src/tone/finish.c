#include "tone/finish.h"

#include "tone/ramp.h"

#include <math.h>

/* Light is averaged, not its sRGB code. As in the tone, a square stands in for the curve; the cover
 * goes through the same curve, so that an edge's ink comes back out unchanged. */
static cg_exact_color average(const cg_exact_color *colors, size_t pitch, int side, float paper)
{
    cg_exact_color sum = {{0, 0, 0}, 0};
    bool covered = false;
    for (int i = 0; i < side * side; i++) {
        const cg_exact_color *color = &colors[(size_t)(i / side) * pitch + (size_t)(i % side)];
        for (int channel = 0; channel < 3; channel++) {
            sum.levels[channel] += color->levels[channel] * color->levels[channel];
        }
        sum.cover += (color->cover - paper) * (color->cover - paper);
        covered |= color->cover > 0;
    }
    if (!covered) {
        return *colors;
    }
    for (int channel = 0; channel < 3; channel++) {
        sum.levels[channel] = sqrtf(sum.levels[channel] / (float)(side * side));
    }
    sum.cover = fabsf(paper - sqrtf(sum.cover / (float)(side * side)));
    return sum;
}

/* Raises the cover as far as the ink needs to be a real colour, and to a whole step of `top`. */
static cg_exact_color lift_off(cg_exact_color color, const float behind[3], float top)
{
    for (int channel = 0; channel < 3; channel++) {
        float change = color.levels[channel] - behind[channel];
        float room = change > 0 ? 255 - behind[channel] : behind[channel];
        color.cover = room > 0 ? fmaxf(color.cover, fabsf(change) / room) : color.cover;
    }
    color.cover = fminf(ceilf(color.cover * top) / top, 1);
    for (int channel = 0; channel < 3 && color.cover > 0; channel++) {
        color.levels[channel] =
            behind[channel] + (color.levels[channel] - behind[channel]) / color.cover;
    }
    return color;
}

static uint8_t *put(uint8_t *out, float value, float top)
{
    uint32_t whole = (uint32_t)(value < 0 ? 0 : (value < top ? value : top));
    if (top > 255) {
        *out++ = (uint8_t)(whole >> 8);
    }
    *out++ = (uint8_t)whole;
    return out;
}

void cg_finish_row(const cg_finish *finish, const cg_look *look, const cg_exact_color *colors,
                   size_t pitch, int width, int y, uint8_t *pixels)
{
    cg_color background = cg_look_background(look);
    const float behind[3] = {background.r, background.g, background.b};
    float paper = cg_look_is_on_paper(look);
    float top = finish->bits == 16 ? 65535 : 255;
    for (int x = 0; x < width; x++, colors += finish->supersample) {
        cg_exact_color color =
            finish->supersample > 1 ? average(colors, pitch, finish->supersample, paper) : *colors;
        color = finish->transparent ? lift_off(color, behind, top) : color;
        float rounding = finish->bits == 16 ? 0.5F : cg_dither(x, y);
        for (int channel = 0; channel < 3; channel++) {
            pixels = put(pixels, color.levels[channel] * (top / 255) + rounding, top);
        }
        if (finish->transparent) {
            pixels = put(pixels, color.cover * top + 0.5F, top);
        }
    }
}
