/* The attributes of a <flame> itself: its camera and its tone. */
#pragma once

#include "kinds/flame/attributes.h"

/* Changes a scene that has flam3's defaults. What is ignored and would show goes into `notes`. */
bool cg_flame_read_header(cg_scene *scene, const char *const *attributes, cg_text *notes,
                          cg_error *error);
/* Whether a flame says all that this attribute did, so that it is not one of the extras. */
bool cg_flame_header_uses(const char *name);
cg_flame_dialect cg_flame_dialect_of(const char *version);
