#include "gl/flame_passes.h"

#include "base/memory.h"
#include "gl/program.h"
#include "tone/flame/recipe.h"
#include "tone/solid/recipe.h"

typedef enum {
    FIRST_REDUCE,
    REDUCE,
    EXPAND,
    COMPOSE,
    FILTER_ACROSS,
    FINISH,
    SOLID_GATHER,
    SOLID_FILL,
    SOLID_SHADE,
    SOLID_SPREAD,
    PASS_COUNT
} pass;

typedef struct {
    int width, height;
    /* The light that has come down, the variance that it is to have, and the sum of this level and
     * those below. The full size has no variances, and its light is that sum filtered across. */
    GLuint light, variances, sum;
} level;

struct cg_flame_passes {
    GLuint programs[PASS_COUNT];
    int awaited;
    GLuint framebuffer, kernels;
    level levels[CG_FLAME_MAX_LEVELS + 1];
    cg_flame_recipe recipe;
};

static const char *file_of(int which)
{
    return which <= COMPOSE  ? "flame_estimate.frag"
           : which <= FINISH ? "flame_tone.frag"
                             : "solid_tone.frag";
}

cg_flame_passes *cg_flame_passes_create(cg_error *error)
{
    static const char *const defines[PASS_COUNT] = {"#define FIRST_REDUCE", "#define REDUCE",
                                                    "#define EXPAND",       "#define COMPOSE",
                                                    "#define ACROSS",       NULL,
                                                    "#define GATHER",       "#define FILL",
                                                    "#define SHADE",        NULL};
    cg_flame_passes *passes = cg_alloc(1, sizeof *passes);
    for (int i = 0; i < PASS_COUNT; i++) {
        passes->programs[i] = cg_program_begin_screen(file_of(i), defines[i], error);
        if (!passes->programs[i]) {
            cg_flame_passes_destroy(passes);
            return NULL;
        }
    }
    glGenFramebuffers(1, &passes->framebuffer);
    return passes;
}

bool cg_flame_passes_are_compiling(const cg_flame_passes *passes)
{
    return cg_program_is_compiling(passes->programs[PASS_COUNT - 1]); /* they go in order */
}

bool cg_flame_passes_await(cg_flame_passes *passes, cg_error *error)
{
    for (; passes->awaited < PASS_COUNT; passes->awaited++) {
        GLuint *program = &passes->programs[passes->awaited];
        *program = cg_program_await(*program, file_of(passes->awaited), error);
        if (!*program) {
            return false;
        }
    }
    return true;
}

void cg_flame_passes_destroy(cg_flame_passes *passes)
{
    if (!passes) {
        return;
    }
    for (int i = 0; i < PASS_COUNT; i++) {
        cg_program_delete(passes->programs[i]);
    }
    for (size_t i = 0; i < CG_COUNT(passes->levels); i++) {
        const level *each = &passes->levels[i];
        glDeleteTextures(3, (const GLuint[]){each->light, each->variances, each->sum});
    }
    glDeleteTextures(1, &passes->kernels);
    glDeleteFramebuffers(1, &passes->framebuffer);
    free(passes);
}

static void define_texture(GLuint *texture, GLint format, int width, int height, const void *pixels)
{
    if (!*texture) {
        glGenTextures(1, texture);
    }
    glBindTexture(GL_TEXTURE_2D, *texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, format, width, height, 0, GL_RGBA, GL_FLOAT, pixels);
}

void cg_flame_passes_resize(cg_flame_passes *passes, int width, int height)
{
    for (size_t i = 0; i < CG_COUNT(passes->levels); i++) {
        level *each = &passes->levels[i];
        each->width = width;
        each->height = height;
        define_texture(&each->light, GL_RGBA32F, width, height, NULL);
        define_texture(&each->sum, GL_RGBA32F, width, height, NULL);
        if (i > 0) {
            define_texture(&each->variances, GL_R32F, width, height, NULL);
        }
        width = (width + 1) / 2;
        height = (height + 1) / 2;
    }
}

static void give_texture(GLuint program, const char *name, int unit, GLuint texture)
{
    glUniform1i(glGetUniformLocation(program, name), unit);
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_2D, texture);
}

/* `second` may be 0. */
static void draw_into(const level *size, GLuint first, GLuint second)
{
    glFramebufferTexture2D(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, first, 0);
    glFramebufferTexture2D(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, GL_TEXTURE_2D, second, 0);
    glDrawBuffers(second ? 2 : 1, (const GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
    glViewport(0, 0, size->width, size->height);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

/* Sets up a pass that reads level `index`. */
static void use_estimate(const cg_flame_passes *passes, pass which, int index, GLuint density)
{
    const cg_flame_recipe *recipe = &passes->recipe;
    const level *from = &passes->levels[index];
    GLuint program = passes->programs[which];
    bool has_coarser = which >= EXPAND && index < recipe->levels;
    glUseProgram(program);
    glUniform2f(glGetUniformLocation(program, "exposure"), recipe->brightness,
                recipe->density_per_hit);
    glUniform2f(glGetUniformLocation(program, "level_variances"), cg_flame_level_variance(index),
                cg_flame_level_variance(index + 1));
    glUniform1i(glGetUniformLocation(program, "has_coarser"), has_coarser);
    GLuint coarser = density; /* any texture that is not being drawn into */
    if (has_coarser) {
        coarser = index + 1 == recipe->levels ? from[1].light : from[1].sum;
    }
    give_texture(program, "coarser", 2, coarser);
    give_texture(program, "variances", 1, index > 0 ? from->variances : passes->kernels);
    give_texture(program, "source", 0, index > 0 ? from->light : density);
}

static void use_filter(const cg_flame_passes *passes, pass which, const cg_look *look,
                       GLuint source)
{
    const cg_flame_recipe *recipe = &passes->recipe;
    GLuint program = passes->programs[which];
    cg_color background = cg_look_background(look);
    glUseProgram(program);
    glUniform1i(glGetUniformLocation(program, "tap_count"), recipe->tap_count);
    glUniform4fv(glGetUniformLocation(program, "taps"), CG_FLAME_MAX_TAPS / 4, recipe->taps);
    glUniform1f(glGetUniformLocation(program, "power"), recipe->power);
    glUniform1f(glGetUniformLocation(program, "threshold"), recipe->threshold);
    glUniform1f(glGetUniformLocation(program, "vibrancy"), recipe->vibrancy);
    glUniform1f(glGetUniformLocation(program, "highlight_power"), recipe->highlight_power);
    glUniform3f(glGetUniformLocation(program, "background"), background.r, background.g,
                background.b);
    give_texture(program, "source", 0, source);
}

static void draw_glow(cg_flame_passes *passes, const cg_tone *tone, GLuint density)
{
    const level *levels = passes->levels;
    cg_flame_recipe *recipe = &passes->recipe;
    cg_flame_recipe_init(recipe, tone, (double)levels->width * levels->height);
    glActiveTexture(GL_TEXTURE1);
    define_texture(&passes->kernels, GL_RGBA32F, CG_FLAME_KERNELS, 1, recipe->kernels);
    GLint target = 0;
    glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &target);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, passes->framebuffer);
    for (int i = 0; i < recipe->levels; i++) {
        use_estimate(passes, i == 0 ? FIRST_REDUCE : REDUCE, i, density);
        draw_into(&levels[i + 1], levels[i + 1].light, levels[i + 1].variances);
    }
    for (int i = recipe->levels; i > 1; i--) {
        use_estimate(passes, EXPAND, i - 1, density);
        draw_into(&levels[i - 1], levels[i - 1].sum, 0);
    }
    use_estimate(passes, COMPOSE, 0, density);
    draw_into(levels, levels->sum, 0);
    use_filter(passes, FILTER_ACROSS, &tone->look, levels->sum);
    draw_into(levels, levels->light, 0);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, (GLuint)target);
    use_filter(passes, FINISH, &tone->look, levels->light);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

static void use_solid(GLuint program, const cg_solid_recipe *recipe, const level *cells,
                      cg_color background, GLuint source)
{
    glUseProgram(program);
    glUniform2i(glGetUniformLocation(program, "last_cell"), cells->width - 1, cells->height - 1);
    glUniform1i(glGetUniformLocation(program, "cell"), recipe->cell);
    glUniform2iv(glGetUniformLocation(program, "taps"), CG_SOLID_PAIRS, *recipe->taps);
    glUniform1f(glGetUniformLocation(program, "cells_in_height"), recipe->cells_in_height);
    glUniform1f(glGetUniformLocation(program, "perspective"), recipe->perspective);
    glUniform1f(glGetUniformLocation(program, "gain"), recipe->gain);
    glUniform1f(glGetUniformLocation(program, "power"), recipe->power);
    glUniform1f(glGetUniformLocation(program, "softness"), recipe->softness);
    glUniform3f(glGetUniformLocation(program, "background"), background.r, background.g,
                background.b);
    give_texture(program, "source", 0, source);
}

/* The cells go to and fro between the corners of the two textures of full size. */
static void draw_solid(cg_flame_passes *passes, const cg_tone *tone, GLuint source)
{
    const level *full = passes->levels;
    cg_solid_recipe recipe = cg_solid_recipe_of(tone, full->height);
    cg_color background = cg_look_background(&tone->look);
    level cells = {.width = (full->width + recipe.cell - 1) / recipe.cell,
                   .height = (full->height + recipe.cell - 1) / recipe.cell};
    GLint target = 0;
    glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &target);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, passes->framebuffer);
    for (int which = SOLID_GATHER; which < SOLID_SPREAD; which++) {
        use_solid(passes->programs[which], &recipe, &cells, background, source);
        source = source == full->light ? full->sum : full->light;
        draw_into(&cells, source, 0);
    }
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, (GLuint)target);
    use_solid(passes->programs[SOLID_SPREAD], &recipe, &cells, background, source);
    glViewport(0, 0, full->width, full->height);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

void cg_flame_passes_draw(cg_flame_passes *passes, const cg_tone *tone, GLuint density)
{
    (cg_look_is_solid(&tone->look) ? draw_solid : draw_glow)(passes, tone, density);
}
