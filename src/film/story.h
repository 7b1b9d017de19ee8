/* What a film shows at each moment. It has up to three legs: the camera pulls out of the first
 * scene, that scene turns into the second, and the camera dives into it. A zoom is the last alone.
 */
#pragma once

#include "plan/system.h"

typedef struct cg_story cg_story;

/* A zoom down to the view of `from` if `to` is NULL, else a morph. It copies the scenes. `seconds`
 * is 0 for a length that suits the way. NULL on failure. */
cg_story *cg_story_create(const cg_scene *from, const cg_scene *to, double aspect, double seconds,
                          cg_error *error);
void cg_story_destroy(cg_story *story); /* accepts NULL */
double cg_story_seconds(const cg_story *story);

/* `time` runs from 0 to 1. The caller destroys the scene, which has its view. */
cg_scene *cg_story_scene(cg_story *story, double time);
/* How far the game has turned into the second, 0 to 1: equal stages have the same game. */
double cg_story_stage(const cg_story *story, double time);
