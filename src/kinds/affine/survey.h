/* Trial games in doubles, which tell whether there is an attractor and where it lies. */
#pragma once

#include "geometry/affine.h"
#include "kinds/affine/chain.h"
#include "kinds/affine/orbit.h"

/* A trial multiplies random maps until their product scales by this, or for so many steps. */
#define CG_FORGOTTEN 0x1p-26
#define CG_LONGEST_TRIAL 40000

/* Fails, with the cause, unless a trial that ended at this scale shows an attractor. */
bool cg_survey_judge(double scale, cg_error *error);

enum {
    CG_CLOUD_BITS = 16,
    CG_CLOUD_SIZE = 1 << CG_CLOUD_BITS
};

/* The steps after which a walker's start no longer shows in a float. Fails if the maps do not
 * contract on average. */
bool cg_survey_warm_up(const cg_chain *chain, const cg_affine *maps, uint32_t *steps,
                       cg_error *error);
/* CG_CLOUD_SIZE points of the invariant measure; neighbours come from different walkers. It uses
 * the walk's choices, warm-up and colour indices, but `maps` for the positions. NULL if the points
 * outgrow a double; otherwise the caller frees it. */
cg_orbit_point *cg_survey_cloud(const cg_walk *walk, const cg_affine *maps);
/* The box around the cloud, less any thin tails that would shrink the rest to a speck. */
cg_box cg_survey_box(const cg_orbit_point *cloud);
