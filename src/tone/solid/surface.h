/* From a solid's nearest points to a surface with no pits. shaders/solid_tone.frag does the same.
 */
#pragma once

#include "tone/solid/recipe.h"

enum {
    CG_SOLID_RUN = 16 /* cells that are worked on, or skipped, together */
};

/* A number for each cell. Beyond its sides, the last ones repeat for `margin` and a run more. */
typedef struct {
    float *values;
    int width, height, margin;
} cg_plane;

typedef struct {
    cg_plane nearness; /* as in the density: 0 where there is nothing */
    cg_plane color;    /* red << 16 | green << 8 | blue */
} cg_surface;

cg_surface cg_surface_of(const cg_solid_recipe *recipe, const float *density, int width, int height,
                         int threads);
void cg_surface_free(cg_surface *surface);

/* Above and below the plane, the last rows repeat. */
static inline float *cg_plane_row(const cg_plane *plane, int y)
{
    size_t row = (size_t)(y < 0 ? 0 : y < plane->height ? y : plane->height - 1);
    return plane->values + row * (size_t)(plane->width + 2 * plane->margin + CG_SOLID_RUN) +
           plane->margin;
}
