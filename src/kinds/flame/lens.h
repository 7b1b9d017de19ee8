/* The 3D camera as the engines have it: from a plotted point to its place on screen, in view
 * heights from the middle with y down, and to how it shows there. shaders/flame.comp restates it.
 */
#pragma once

#include "geometry/view.h"
#include "scene/look.h"

#include <stdint.h>

enum {
    CG_NEARNESS_BITS = 22,
    CG_RAMP_BITS = 10,
    CG_FULL_LIGHT = 256
};

#define CG_LEAST_DIVISOR 0.05F /* of the perspective: what is nearer to the eye is not drawn */

/* Five texels. */
typedef struct {
    float rows[3][4]; /* to view heights from the middle: right, down, and towards the eye */
    float perspective, shift_x, shift_y;
    float reach; /* points that are nearer or farther than the middle by more are not drawn */
    float blur;  /* the radius of the depth of field, over the distance from the middle's plane */
    float cue, cue_scale; /* how much the far side fades; a factor on the depth for that */
    uint32_t is_solid;
} cg_lens;

/* For points of the flame, whose y is down. `own_span` is that of its whole picture. */
cg_lens cg_lens_of(const cg_view *view, const cg_flame_tone *tone, double own_span);
