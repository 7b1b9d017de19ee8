/* From one level to the next: finds witnesses in the smaller region, and makes paths of some. */
#pragma once

#include "kinds/flame/zoom/path.h"

typedef struct {
    cg_region region;
    cg_region target;    /* within it, where its paths are chosen to lead */
    cg_vector pixels;    /* the size of the view that the region is; or zeros */
    size_t paths;        /* about the most that are wanted */
    bool may_stop_short; /* paths may be left unfinished, for cg_level_continue */
} cg_level_goal;

static inline bool cg_goal_is_view(const cg_level_goal *goal)
{
    return goal->pixels.y > 0;
}

/* `above` holds the region, or is NULL for the top level. Worthless if the descent is cancelled. */
cg_level cg_level_below(const cg_descent *descent, const cg_level *above,
                        const cg_level_goal *goal);
/* Takes the unfinished paths a stage further, in the same region. */
void cg_level_continue(const cg_descent *descent, cg_level *level, const cg_level_goal *goal);
