/* Each step here has one of the same name in shaders/tone.frag. */
#include "tone/tone.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "tone/curve.h"
#include "tone/ramp.h"

#include <math.h>
#include <string.h>

void cg_tone_map(const cg_tone *tone, const float *density, int width, int height, uint8_t *rgb)
{
    cg_curve curve = cg_curve_of(tone);
    cg_ramp ramp;
    cg_ramp_build(&ramp, &tone->look);
    cg_color background = cg_look_background(&tone->look);
    const uint8_t behind[3] = {background.r, background.g, background.b};
    bool by_map = tone->look.coloring == CG_COLOR_BY_MAP;
    for (size_t i = 0; i < (size_t)width * height; i++) {
        float hits = density[2 * i];
        if (!(hits > 0)) {
            memcpy(rgb + 3 * i, behind, 3);
            continue;
        }
        float level = cg_curve_at(&curve, hits);
        float place = by_map ? fminf(density[2 * i + 1] / hits / 255, 1) : level;
        uint32_t entry = ramp.entries[(int)(place * (CG_RAMP_SIZE - 1) + 0.5F)];
        for (int c = 0; c < 3; c++) {
            float color = (float)cg_ramp_channel(entry, c) / 4 - (float)behind[c];
            rgb[3 * i + c] = (uint8_t)((float)behind[c] + color * (by_map ? level : 1) + 0.5F);
        }
    }
}
