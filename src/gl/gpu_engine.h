/* Walkers in a compute shader. */
#pragma once

#include "engines/engine.h"
#include "gl/context.h"

/* NULL without OpenGL 4.3. The context must outlive the engine. */
cg_engine *cg_gpu_engine_create(cg_error *error);

/* Writes the totals so far into `texture` (GL_RG32F, the picture's size, row 0 the top of the
 * picture) without a read-back. False, having done nothing, for another kind of engine. */
bool cg_gpu_engine_fold(cg_engine *engine, GLuint texture);
