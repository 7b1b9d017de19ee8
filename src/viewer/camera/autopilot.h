/* An endless dive that stays on the attractor. It zooms about a target, a point of the attractor,
 * and picks a finer one from the latest plan at each doubling. */
#pragma once

#include "viewer/live/landmarks.h"

enum {
    CG_DEAD_ENDS = 6
};

/* Starts as {.on = true}. */
typedef struct {
    bool on;
    double least_span; /* as in cg_system */
    double home_span;  /* of the whole picture; 0 if unknown */
    double speed;      /* doublings a second; negative while climbing */

    bool has_target;
    cg_real x, y;
    double z;                                /* in 3D; all three are along the camera's axes */
    double picked_span_log10, picked_aim[2]; /* what the target was picked for */
    double isotropy;                         /* of the landmark that was picked */
    double slack[2]; /* from the target to the zoom's centre; it decays, to smooth a retarget */

    cg_real dead_ends[CG_DEAD_ENDS][2]; /* the last featureless places, not to be tried again */
    int dead_end_count;
    double dead_end_log10, retreat_powers; /* the span of the last, and the climb from it */

    bool climbing;
    double ceiling_log10; /* the span at which the climb ends */
} cg_autopilot;

/* Moves the view on, bringing the target to the offset `aim`. The landmarks may be of an earlier
 * view: the dive slows as they age. False if it has no target yet and they offer none. */
bool cg_autopilot_advance(cg_autopilot *pilot, cg_view *view, const cg_landmarks *landmarks,
                          const double aim[2], double seconds);
/* Backs out by some powers of ten, and then dives again. */
void cg_autopilot_climb(cg_autopilot *pilot, const cg_view *view, double powers);
