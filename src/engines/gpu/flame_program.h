/* A flame as shaders/flame.comp takes it. Only its structure is compiled: each variation that any
 * map has gets a slot, and all walkers go through the same slots, with their own map's weights. So
 * a variation that several maps share runs once for all of them. */
#pragma once

#include "kinds/flame/view.h"

enum {
    CG_FLAME_MOST_SLOTS = 160 /* more would take drivers minutes to compile */
};

typedef struct {
    char *appendix; /* GLSL: the formulas, and the functions that call them */
    /* For the final map and then each other, a record of whole texels: the affine map and the
     * change of colour, the post transform and the visibility, in 3D two texels for z, then each
     * slot's weight and parameters, then each slot's first range. */
    float *records;
    size_t record_floats;
} cg_flame_program;

bool cg_flame_program_write(cg_flame_program *program, const cg_flame_view *view, cg_error *error);
void cg_flame_program_free(cg_flame_program *program);
