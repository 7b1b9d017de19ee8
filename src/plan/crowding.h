/* A blurred map of where the measure is, to guess which pieces will matter in a small window. */
#pragma once

#include "plan/survey.h"

enum {
    CG_CROWDING_SIDE = 32
};

typedef struct {
    float cells[CG_CROWDING_SIDE * CG_CROWDING_SIDE];
} cg_crowding;

/* The cloud is in the walkers' frame. */
void cg_crowding_measure(cg_crowding *crowding, const cg_cloud_point *cloud);
/* About 1 at a typical point of the measure, and never 0. */
double cg_crowding_at(const cg_crowding *crowding, cg_vector at);
