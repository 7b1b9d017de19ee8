/* The 3D camera of Apophysis and Fractorium, and whether a file's flame needs three dimensions. One
 * that stays in the plane z = 0 is seen as a tilted plane, which a final map can mostly show. */
#pragma once

#include "kinds/flame/attributes.h"

/* Starts as {0}. */
typedef struct {
    double pitch, yaw; /* radians */
    double perspective, height, depth_of_field;
    bool passes_z; /* every variation does, as since Apophysis 7X.15C */
    /* Of each map, and at the end the final one: whether it has a variation that always did. */
    bool keeps_z[CG_FLAME_MAX_MAPS + 1];
    const char *lacking; /* a parameter for z that the flame has and we lack; or NULL */
} cg_flame_tilt;

/* From the attributes of a <flame>. */
bool cg_flame_tilt_read(cg_flame_tilt *tilt, const char *const *attributes, cg_error *error);
/* For the attributes of each map. The final one's index is CG_FLAME_MAX_MAPS. */
void cg_flame_tilt_survey(cg_flame_tilt *tilt, int index, const char *const *attributes);
/* Makes the flame 3D, with this camera; or else flat, with the camera in its final map. */
bool cg_flame_tilt_apply(const cg_flame_tilt *tilt, cg_scene *scene, cg_text *notes,
                         cg_error *error);

/* The way back, for a 3D flame: gives it the `center`, `rotate` and `span` that show `view` through
 * this camera. That can only look at the z axis, so a final map may have to move the flame. */
bool cg_flame_tilt_for_view(cg_flame_tilt *tilt, cg_scene *scene, const cg_view *view,
                            cg_error *error);
