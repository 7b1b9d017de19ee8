/* The way down to a deep view, in stages. Each stage covers a square window 4,096 times smaller
 * than the last, on a fixed grid, so that nearby views share all their stages and only the last
 * step to the view is new. Within a stage doubles suffice; between stages the pieces are exact. */
#pragma once

#include "plan/cover.h"

typedef struct cg_descent cg_descent;

cg_descent *cg_descent_create(const cg_system *system);
void cg_descent_destroy(cg_descent *descent);

/* Fills an empty cover whose window is the view, measured in view heights. False if it gave up or
 * was cancelled. */
bool cg_descent_reach(cg_descent *descent, const cg_view *view, uint64_t seed, uint32_t draw,
                      cg_cover *cover);
