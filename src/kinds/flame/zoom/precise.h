/* A flame as the planner plays it: in doubles, and knowing what each random number does. */
#pragma once

#include "kinds/flame/walk.h"
#include "kinds/flame/zoom/kernel.h"

typedef struct {
    cg_precise_kernel *kernel;
    int map_count;
    cg_precise_map *maps; /* and after them the final one */
    double *chances;      /* of map n coming after map m, at m * map_count + n */
    /* The picture's plane is the flame's, less `pivot` and turned by this unit vector. */
    cg_vector pivot, turn;
    /* Or in 3D these are the camera's axes, which each view sets: see kinds/flame/frustum.h. */
    bool is_3d;
    cg_vector3 right, down, near;
} cg_precise_flame;

/* Also gives the walk's terms their first ranges. */
void cg_precise_flame_init(cg_precise_flame *precise, const cg_flame *flame, cg_flame_walk *walk);
void cg_precise_flame_free(cg_precise_flame *precise);

/* A rectangle of the picture's plane, with y down. */
typedef struct {
    cg_vector middle, half;
    double depth, half_depth; /* in 3D it may be a box; with a half depth of 0 it has no ends */
} cg_region;

static inline cg_vector cg_in_picture_plane(const cg_precise_flame *flame, double x, double y,
                                            double z)
{
    if (flame->is_3d) {
        return (cg_vector){flame->right.x * x + flame->right.y * y + flame->right.z * z,
                           flame->down.x * x + flame->down.y * y + flame->down.z * z};
    }
    x -= flame->pivot.x;
    y -= flame->pivot.y;
    return (cg_vector){flame->turn.x * x - flame->turn.y * y,
                       flame->turn.y * x + flame->turn.x * y};
}

static inline double cg_depth_of(const cg_precise_flame *flame, double x, double y, double z)
{
    return flame->near.x * x + flame->near.y * y + flame->near.z * z;
}

/* Where a point of the flame lies in a region, whose sides are at +-1. */
static inline cg_vector cg_region_place(const cg_region *region, const cg_precise_flame *flame,
                                        double x, double y, double z)
{
    if (region->half_depth > 0 &&
        !(fabs(cg_depth_of(flame, x, y, z) - region->depth) < region->half_depth)) {
        return (cg_vector){INFINITY, 0};
    }
    cg_vector point = cg_in_picture_plane(flame, x, y, z);
    return (cg_vector){(point.x - region->middle.x) * (1 / region->half.x),
                       (point.y - region->middle.y) * (1 / region->half.y)};
}

static inline bool cg_is_inside(cg_vector place)
{
    return (fabs(place.x) < 1) & (fabs(place.y) < 1);
}
