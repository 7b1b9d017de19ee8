/* Where a 3D flame's maps are affine and contract, the copies of the attractor that reach into a
 * view can be listed. That is exact, and far quicker than sampling them. */
#pragma once

#include "kinds/flame/lens.h"
#include "kinds/flame/zoom/pieces.h"

typedef struct {
    const cg_region *region;
    const cg_lens *lens; /* for pieces of that region */
    cg_vector half;      /* of the view, in view heights */
    double pixels;       /* in the region's half height */
    bool favours_front;  /* as in a plan's request; only for a solid */
} cg_cover_goal;

/* False if the flame is not such, or the copies are too many. If none is in view it is true, with
 * no pieces. `descent` needs only its walk, flame and cloud. */
bool cg_cover_3d(const cg_descent *descent, const cg_cover_goal *goal, cg_packed_pieces *packed);
