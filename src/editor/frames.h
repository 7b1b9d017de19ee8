/* The affine maps of a game or a flame as frames in the scene's world, for the mouse to shape. A
 * flame's final map comes after its others. */
#pragma once

#include "geometry/affine.h"
#include "plan/system.h"

typedef struct {
    cg_box box;   /* each map is shown by its image of this */
    bool is_post; /* for a flame: the maps are those after the variations */
} cg_framing;

bool cg_scene_is_flame(const cg_scene *scene);
bool cg_scene_has_pins(const cg_scene *scene);

int cg_frames_count(const cg_scene *scene); /* or of its pins */
/* `played` is the system of that scene, or of the last edit of it that could be played. */
cg_box cg_frames_box(const cg_scene *scene, const cg_system *played);
cg_affine cg_frames_get(const cg_scene *scene, int index, cg_framing framing);
/* A new scene, with the fewest decimals that keep the frame within about 10^step_log10. */
cg_scene *cg_frames_set(const cg_scene *scene, int index, cg_framing framing, const cg_affine *to,
                        double step_log10);

/* A map by the numbers that an artist thinks in. */
typedef struct {
    double turn;    /* of its x axis, in degrees anticlockwise */
    double scale;   /* as cg_affine_scale */
    cg_vector move; /* where it sends the origin */
} cg_pose;

cg_pose cg_pose_of(const cg_affine *map);
/* Turns and scales the map about its image of `pivot`, keeping its shear and mirror, and then moves
 * it by as much as the pose's `move` differs. */
cg_affine cg_pose_apply(const cg_affine *map, cg_vector pivot, cg_pose pose);
