/* A scene as a .flame file can hold it, and as flam3 must be told it to draw the same picture. */
#pragma once

#include "formats/flame/tilt.h"

enum {
    CG_FLAM3_COLORS = 256 /* flam3 crashes on more */
};

/* A flame for the caller to destroy, in whose own camera, brightness and colours the scene's view,
 * exposure and palette are. A `width` of 0 keeps its size. What changes, and what flam3 cannot
 * draw, goes into `notes`. NULL for a scene that no flame can express. A 3D flame's camera
 * goes into `tilt`. */
cg_scene *cg_flame_adapt(const cg_scene *scene, int width, int height, cg_flame_tilt *tilt,
                         cg_text *notes, cg_error *error);

/* How many of the map's terms before this one have its variation and its stage. */
int cg_flame_term_repeats(const cg_flame_map *map, int index);
/* Whether flam3 calls it `pre_blur`. */
bool cg_flame_term_is_pre_blur(const cg_flame_term *term);
