/* Measuring a flame's zoom. */
#pragma once

#include "engines/engine.h"

/* The flame's own view, `zoom` times closer, about a typical point of the measure in that view. */
cg_view cg_flame_typical_view(const cg_system *flame, double zoom, uint64_t random);

/* Points in view a second, with all planning counted. */
typedef struct {
    double unzoomed, plain_at_1e2, at_1e2, plain_at_1e3, at_1e3, at_1e6;
} cg_bench_zoom;

/* The medians of `places` typical points, at most 9, each plotted for about `seconds`. */
bool cg_bench_flame_zoom(cg_engine *engine, const cg_system *flame, int places, double seconds,
                         cg_bench_zoom *rates, cg_error *error);
