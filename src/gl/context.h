/* OpenGL contexts. Everything else in this folder needs one to be current. */
#pragma once

#include "base/error.h"

#include <glad/gl.h>

typedef struct cg_headless cg_headless;

/* Makes a core context current with no display, on real hardware if there is any: 4.3 where the
 * driver has it, otherwise 3.3. NULL on failure. */
cg_headless *cg_headless_create(cg_error *error);
void cg_headless_destroy(cg_headless *headless); /* accepts NULL */

/* Loads the functions for a context that a window made. */
bool cg_gl_load(GLADloadfunc loader, cg_error *error);
bool cg_gl_has_compute(void);
bool cg_gl_is_software(void);
const char *cg_gl_device(void);

/* False if all that cg_headless_create could find is a software rasteriser. Far quicker than it. */
bool cg_headless_may_be_hardware(void);
