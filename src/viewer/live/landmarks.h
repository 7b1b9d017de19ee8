/* Points of the attractor that a plan found in its view, to steer by. */
#pragma once

#include "plan/plan.h"

enum {
    CG_MOST_FLAT_LANDMARKS = 2048,
    CG_MOST_LANDMARKS = 8192 /* in 3D, where most are hidden */
};

typedef struct {
    float x, y; /* an offset in the view, good to about a millionth */
    /* Of its piece: 1 if that is an undistorted copy of the attractor, 0 if it is a line. */
    float isotropy;
    float coarse_density; /* how much of its surroundings is filled: 0 to 1 */
    float depth;          /* as in cg_sample */
    float surface_cost;   /* see cg_surface_cost */
} cg_landmark;

typedef struct {
    cg_view view;
    int count;           /* 0 if the view is empty */
    bool is_featureless; /* as in cg_plan */
    cg_landmark at[CG_MOST_LANDMARKS];
} cg_landmarks;

void cg_landmarks_take(cg_landmarks *landmarks, const cg_plan *plan, const cg_view *view);
