/* From a solid's nearest points to a lit object. shaders/solid_tone.frag does the same. */
#pragma once

#include "tone/layout.h"
#include "tone/tone.h"

void cg_solid_tone_map(const cg_tone *tone, const float *density, int width, int height,
                       cg_layout out);
