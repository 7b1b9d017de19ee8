/* Plots a picture tile by tile. Every tile's pieces are cut from the same plans of the whole view,
 * and its points go by its share of their measure, so the tiles meet without a seam. */
#pragma once

#include "render/render.h"
#include "render/tiling.h"

typedef struct cg_poster cg_poster;

/* `options` is for the whole supersampled picture. Fills in the report, but for the points and the
 * seconds, which grow with each tile. NULL on failure. */
cg_poster *cg_poster_create(cg_engine *engine, const cg_system *system,
                            const cg_render_options *options, const cg_tiling *tiling,
                            cg_render_report *report, cg_error *error);
void cg_poster_destroy(cg_poster *poster); /* accepts NULL */

/* The points that a plot of the whole would need for the same density, as cg_tone wants them. */
uint64_t cg_poster_equivalent_points(const cg_poster *poster);
/* Leaves the tile's picture in the engine. Like cg_render, it stops early if the progress says so.
 */
bool cg_poster_plot(cg_poster *poster, int tile, cg_error *error);
