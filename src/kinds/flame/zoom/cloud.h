/* A sample of the plain game, in which each point remembers the steps that led to it. */
#pragma once

#include "kinds/flame/engines/walker.h"
#include "kinds/flame/zoom/precise.h"

enum {
    CG_CLOUD_WALKERS = 256,
    CG_CLOUD_STEPS = 256,
    CG_CLOUD_POINTS = CG_CLOUD_WALKERS * CG_CLOUD_STEPS
};

/* A walker's step. The one before it in the cloud is its last, unless this one is a restart. */
typedef struct {
    cg_flame_point point; /* after it; the state tells the map */
    uint32_t seed;
    bool is_restart; /* the point is a random one, not the image of the last */
} cg_cloud_step;

/* A point that the plain game plots. */
typedef struct {
    float x, y, z;
    uint32_t step;
} cg_cloud_point;

typedef struct {
    cg_cloud_step *steps;
    cg_cloud_point *visible; /* of CG_CLOUD_POINTS */
    uint32_t visible_count;
    /* The settled steps, by their maps: those of map n begin at firsts[n]. */
    uint32_t *settled, *firsts;
    double shares[CG_FLAME_MAX_MAPS]; /* of the steps that each map takes in the long run */
    cg_choice last_map; /* for xaos: by the map that comes next. Otherwise it has no rows. */
} cg_cloud;

void cg_cloud_init(cg_cloud *cloud, const cg_flame_walk *walk, const cg_precise_flame *precise,
                   uint64_t seed, int threads);
void cg_cloud_free(cg_cloud *cloud);

/* A random step of those that `next_map` may follow, with the odds that it does. */
static inline uint32_t cg_cloud_draw(const cg_cloud *cloud, uint32_t next_map, uint64_t random)
{
    uint64_t first = 0;
    uint64_t end = CG_CLOUD_POINTS;
    if (cloud->last_map.rows) {
        uint32_t last = cg_choice_draw(&cloud->last_map, next_map, (uint32_t)random);
        first = cloud->firsts[last];
        end = cloud->firsts[last + 1];
    }
    return cloud->settled[first + ((random >> 32) * (end - first) >> 32)];
}

uint32_t cg_cloud_count_in(const cg_cloud *cloud, const cg_precise_flame *precise,
                           const cg_region *region);
