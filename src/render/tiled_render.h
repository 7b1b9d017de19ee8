/* Plots a picture tile by tile. Every tile's pieces are cut from the same plans of the whole view,
 * and its points go by its share of their measure, so the tiles meet without a seam. */
#pragma once

#include "render/render.h"
#include "render/tiling.h"

typedef struct cg_tiled_render cg_tiled_render;

typedef struct {
    uint64_t first, end;
} cg_point_range;

/* `options` is for the whole supersampled picture, and needs a planner, which only this call uses.
 * Fills in the report, but for the points and the seconds, which grow with each tile. NULL on
 * failure. */
cg_tiled_render *cg_tiled_render_create(cg_engine *engine, const cg_system *system,
                                        const cg_render_options *options, const cg_tiling *tiling,
                                        cg_render_report *report, cg_error *error);
void cg_tiled_render_destroy(cg_tiled_render *tiled); /* accepts NULL */

/* The points that a plot of the whole would need for the same density, as cg_tone wants them. */
uint64_t cg_tiled_render_equivalent_points(const cg_tiled_render *tiled);
/* The tiles' points are numbered in one sequence, tile after tile. These are one tile's. */
cg_point_range cg_tiled_render_range(const cg_tiled_render *tiled, int tile);
/* Leaves in the engine the picture of `range`, which lies within the tile's own. Its walkers go on
 * from `earlier_points` that another render has plotted there. Like cg_render, it stops early if
 * the progress says so. */
bool cg_tiled_render_plot(cg_tiled_render *tiled, int tile, cg_point_range range,
                          uint64_t earlier_points, cg_error *error);
