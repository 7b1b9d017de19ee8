/* A scene as a <flame>; docs/reference/flame-export.md has the rules. */
#pragma once

#include "base/text.h"
#include "scene/scene.h"

/* The element, in ASCII and with no line end after it, for the caller to free. It is known to open
 * again. The other arguments are those of cg_flame_adapt. */
char *cg_flame_format(const cg_scene *scene, int width, int height, cg_text *notes,
                      cg_error *error);
