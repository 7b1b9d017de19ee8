/* A small picture of a scene in its own view and look. It needs no engine, so any thread can make
 * one in a few milliseconds. */
#pragma once

#include "scene/scene.h"

/* `side` by `side` pixels as cg_tone_map gives them, for the caller to free. NULL, with the
 * cause, for a scene that cannot be drawn. */
uint8_t *cg_thumbnail(const cg_scene *scene, int side, cg_error *error);
