#include "tone/oklab.h"

#include <math.h>

float cg_srgb_to_linear(float value)
{
    return value <= 0.04045F ? value / 12.92F : powf((value + 0.055F) / 1.055F, 2.4F);
}

static float decode(uint8_t level)
{
    return cg_srgb_to_linear((float)level / 255);
}

static float encode(float light)
{
    light = fminf(fmaxf(light, 0), 1);
    return light <= 0.0031308F ? light * 12.92F : 1.055F * powf(light, 1 / 2.4F) - 0.055F;
}

cg_oklab cg_oklab_from_color(cg_color color)
{
    float r = decode(color.r);
    float g = decode(color.g);
    float b = decode(color.b);
    float l = cbrtf(0.4122214708F * r + 0.5363325363F * g + 0.0514459929F * b);
    float m = cbrtf(0.2119034982F * r + 0.6806995451F * g + 0.1073969566F * b);
    float s = cbrtf(0.0883024619F * r + 0.2817188376F * g + 0.6299787005F * b);
    return (cg_oklab){0.2104542553F * l + 0.7936177850F * m - 0.0040720468F * s,
                      1.9779984951F * l - 2.4285922050F * m + 0.4505937099F * s,
                      0.0259040371F * l + 0.7827717662F * m - 0.8086757660F * s};
}

cg_oklab cg_oklab_mix(cg_oklab from, cg_oklab to, float share)
{
    return (cg_oklab){from.lightness + (to.lightness - from.lightness) * share,
                      from.a + (to.a - from.a) * share, from.b + (to.b - from.b) * share};
}

static float cube(float value)
{
    return value * value * value;
}

/* Whether a screen can show the result. */
static bool to_light(cg_oklab color, float saturation, float light[3])
{
    const float slack = 0.002F;
    float a = color.a * saturation;
    float b = color.b * saturation;
    float l = cube(color.lightness + 0.3963377774F * a + 0.2158037573F * b);
    float m = cube(color.lightness - 0.1055613458F * a - 0.0638541728F * b);
    float s = cube(color.lightness - 0.0894841775F * a - 1.2914855480F * b);
    light[0] = 4.0767416621F * l - 3.3077115913F * m + 0.2309699292F * s;
    light[1] = -1.2684380046F * l + 2.6097574011F * m - 0.3413193965F * s;
    light[2] = -0.0041960863F * l - 0.7034186147F * m + 1.7076147010F * s;
    return fminf(fminf(light[0], light[1]), light[2]) >= -slack &&
           fmaxf(fmaxf(light[0], light[1]), light[2]) <= 1 + slack;
}

void cg_oklab_to_srgb(cg_oklab color, float srgb[3])
{
    float light[3];
    if (!to_light(color, 1, light)) {
        float saturation = 0;
        for (int bit = 1; bit <= 10; bit++) {
            float more = saturation + 1 / (float)(1 << bit);
            saturation = to_light(color, more, light) ? more : saturation;
        }
        to_light(color, saturation, light);
    }
    for (int i = 0; i < 3; i++) {
        srgb[i] = encode(light[i]);
    }
}

cg_color cg_oklab_to_color(cg_oklab color)
{
    float srgb[3];
    cg_oklab_to_srgb(color, srgb);
    return (cg_color){(uint8_t)lrintf(255 * srgb[0]), (uint8_t)lrintf(255 * srgb[1]),
                      (uint8_t)lrintf(255 * srgb[2])};
}
