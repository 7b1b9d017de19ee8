/* What a film shows at each moment. It has up to three legs: the camera pulls out of the first
 * scene, that scene turns into the second, and the camera dives into it. A zoom is the last alone,
 * and a loop the middle one, in which the scene turns into itself. */
#pragma once

#include "plan/system.h"

typedef struct cg_storyboard cg_storyboard;

bool cg_storyboard_can_morph(const cg_scene *from, const cg_scene *to, cg_error *error);
/* A zoom down to the view of `from` if `to` is NULL, else a morph. It copies the scenes. `seconds`
 * is 0 for a length that suits the way. NULL on failure. */
cg_storyboard *cg_storyboard_create(const cg_scene *from, const cg_scene *to, double aspect,
                                    double seconds, cg_error *error);
/* The maps turn once, at a constant rate, before a camera that stands still. In 3D the camera goes
 * round instead, as if the scene stood on a turntable. */
cg_storyboard *cg_storyboard_create_loop(const cg_scene *scene, double aspect, double seconds,
                                         cg_error *error);
void cg_storyboard_destroy(cg_storyboard *storyboard); /* accepts NULL */
double cg_storyboard_seconds(const cg_storyboard *storyboard);

/* `time` runs from 0 to 1. The caller destroys the scene, which has its view. */
cg_scene *cg_storyboard_scene(cg_storyboard *storyboard, double time);
/* False if the game stands still then, or its kind has no motion blur. */
bool cg_storyboard_blurs(const cg_storyboard *storyboard, double time);
/* The game of `scene`, which is that of a `time` that blurs, over an `exposure` centred on it. */
cg_scene *cg_storyboard_blurred(const cg_storyboard *storyboard, const cg_scene *scene, double time,
                                double exposure);
/* How far the game has turned into the second, 0 to 1: equal stages have the same game. */
double cg_storyboard_stage(const cg_storyboard *storyboard, double time);
