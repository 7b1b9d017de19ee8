/* The shader passes that tone a flame: the twins of tone/flame and tone/solid, without
 * supersampling. */
#pragma once

#include "gl/context.h"
#include "tone/tone.h"

typedef struct cg_flame_passes cg_flame_passes;

/* Begins their programs, which must be awaited before a draw. */
cg_flame_passes *cg_flame_passes_create(cg_error *error);
bool cg_flame_passes_are_compiling(const cg_flame_passes *passes);
bool cg_flame_passes_await(cg_flame_passes *passes,
                           cg_error *error);           /* after a failure, destroy them */
void cg_flame_passes_destroy(cg_flame_passes *passes); /* accepts NULL */

/* Makes room for a picture. cg_gl_memory_failures tells if there was none. */
void cg_flame_passes_resize(cg_flame_passes *passes, int width, int height);
/* Draws a GL_RGBA32F density of that size into the bound framebuffer. It needs a vertex array
 * bound and blending off, and changes the viewport, the program and textures 0 to 2. */
void cg_flame_passes_draw(cg_flame_passes *passes, const cg_tone *tone, GLuint density);
