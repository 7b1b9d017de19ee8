/* Totals that were plotted earlier, behind the engines' interface for reading a picture. */
#pragma once

#include "engines/engine.h"

/* It shows whatever the histogram holds, which must outlive it, and cannot be started. */
cg_engine *cg_counts_engine_create(const cg_histogram *histogram, int threads);
