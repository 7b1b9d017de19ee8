/* The Files tab's controls for a zoom, a morph or a loop. */
#pragma once

#include "viewer/panel/section/section.h"

typedef struct {
    int size, quality, length, format; /* places in their lists */
    cg_scene *start;                   /* of a morph; or NULL. The holder destroys it. */
} cg_film_controls;

cg_film_controls cg_film_controls_defaults(void);
cg_film_settings cg_film_controls_settings(const cg_film_controls *controls, cg_film_motion motion);
/* True if the user asks for the film. */
bool cg_film_controls_draw(cg_film_controls *controls, cg_film_motion motion, cg_workspace *space);
