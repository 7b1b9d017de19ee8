#include "gl/engine_choice.h"

#include "gl/gpu_engine.h"

cg_engine *cg_engine_choose(const cg_engine_options *options, bool has_context, cg_error *error)
{
    bool has_gpu = has_context && cg_gl_has_compute();
    if (options->kind == CG_ENGINE_REFERENCE || (options->kind == CG_ENGINE_AUTO && !has_gpu)) {
        return cg_reference_engine_create();
    }
    if (options->kind == CG_ENGINE_CPU) {
        cg_fail(error, "this build has no cpu engine");
        return NULL;
    }
    if (!has_context) {
        cg_fail(error, "the gpu engine needs OpenGL 4.3, and there is no OpenGL here");
        return NULL;
    }
    return cg_gpu_engine_create(error);
}
