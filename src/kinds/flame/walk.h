/* A flame as every engine plays it, in floats. It never changes, so threads may share it. */
#pragma once

#include "kinds/flame/flame.h"
#include "plan/walk.h"

#include <stdatomic.h>

enum {
    CG_FLAME_RAMP = 1024 /* colours, evenly spaced over the colour index */
};

typedef struct {
    int variation; /* in cg_variations */
    cg_term_stage stage;
    float weight, values[CG_MAX_PARAMETERS];
    int first_range; /* of its random numbers, among those that its map uses */
} cg_walk_term;

typedef struct {
    cg_transform affine; /* with the change of the colour index */
    cg_transform post;
    float x_row_z, y_row_z, z_row[4]; /* in 3D: the rest of `affine`, by x, y, z and 1 */
    /* The chance that a point which it made is plotted. For the final map, that it is applied. */
    float visibility;
    bool is_fractorium;
    int term_count;
    cg_walk_term terms[CG_FLAME_MAX_TERMS]; /* stage by stage */
} cg_walk_map;

typedef struct {
    atomic_int users;
    uint64_t id;      /* differs between any two of one process */
    cg_choice choice; /* the next map. With xaos, row 0 is for a new walker, and row n + 1 follows
                         map n. */
    uint32_t fuse_steps; /* that a new walker takes unseen, to reach the attractor */
    int map_count;
    cg_walk_map *maps; /* and after them the final one */
    bool has_final, is_3d;
    cg_color ramp[CG_FLAME_RAMP];
} cg_flame_walk;

static inline const cg_walk_map *cg_flame_final(const cg_flame_walk *walk)
{
    return &walk->maps[walk->map_count];
}

/* Of a checked scene. It has no fuse yet, and no term has its first range. */
cg_flame_walk *cg_flame_walk_create(const cg_scene *scene);
cg_flame_walk *cg_flame_walk_retain(cg_flame_walk *walk);
void cg_flame_walk_release(cg_flame_walk *walk); /* accepts NULL */
