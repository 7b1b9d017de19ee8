/* A 3D scene as a coloured point cloud, in Stanford's polygon file format. */
#pragma once

#include "plan/system.h"

enum {
    CG_USUAL_CLOUD_POINTS = 1000000,
    CG_MOST_CLOUD_POINTS = 2000000000 /* readers count in 32 bits */
};

/* Replaces `path`, whole or not at all, with so many points of the whole attractor, in the scene's
 * own coordinates. The view plays no part. Fails for a flat scene. */
bool cg_ply_save(const cg_system *system, uint64_t points, uint64_t seed, const char *path,
                 cg_error *error);
