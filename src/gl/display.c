#include "gl/display.h"

#include "base/memory.h"
#include "gl/canvas.h"
#include "gl/flame_passes.h"
#include "gl/program.h"
#include "gl/thread.h"
#include "tone/curve.h"
#include "tone/lines.h"
#include "tone/ramp.h"
#include "tone/warp.h"

#include <math.h>

typedef enum {
    TONED_BY_NOTHING,
    TONED_BY_SHADER,
    TONED_BY_TWIN
} toner;

struct cg_display {
    GLuint tone_program, line_program, warp_program, vertex_array;
    bool is_software;
    int width, height; /* 0 until there is a picture */
    int channels;
    cg_flame_passes *flame; /* made for the first flame, unless the twin tones them all */
    bool needs_twin;        /* the picture is a flame's, and those passes are not there for it */
    cg_look last_looks[2];  /* that were drawn with 2 channels, and with 4 */

    GLuint density;
    float *staging; /* the totals of an engine that is not on the GPU, or NULL */
    bool needs_upload;
    int threads; /* that engine's */

    GLuint ramp;
    cg_look ramp_look;

    /* The toned picture. Warps scale it and not the density, so they look like the picture did. */
    GLuint picture, framebuffer;
    uint32_t *twin_pixels;
    cg_canvas canvas; /* for those, on a software rasteriser */
    cg_tone picture_tone;
    toner picture_toner;
    bool has_mipmaps;
};

static GLuint create_texture(GLint filter)
{
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, filter);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, filter);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    return texture;
}

static void bind_texture(int unit, GLuint texture)
{
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_2D, texture);
}

/* Returns the framebuffer that was bound before. */
static GLuint swap_framebuffer(GLenum target, GLuint framebuffer)
{
    GLint before = 0;
    glGetIntegerv(target == GL_DRAW_FRAMEBUFFER ? GL_DRAW_FRAMEBUFFER_BINDING
                                                : GL_READ_FRAMEBUFFER_BINDING,
                  &before);
    glBindFramebuffer(target, framebuffer);
    return before;
}

static void drop_staging(cg_display *display)
{
    free(display->staging);
    free(display->twin_pixels);
    display->staging = NULL;
    display->twin_pixels = NULL;
    display->needs_upload = false;
}

static bool create_staging(cg_display *display, size_t pixels)
{
    display->staging = calloc(pixels, display->channels * sizeof(float));
    if (display->staging && (display->is_software || display->needs_twin)) {
        display->twin_pixels = calloc(pixels, sizeof(uint32_t)); /* or the shader does the work */
    }
    return display->staging && (display->twin_pixels || !display->needs_twin);
}

cg_display *cg_display_create(cg_error *error)
{
    cg_display *display = cg_alloc(1, sizeof *display);
    display->tone_program = cg_program_create_screen("tone.frag", NULL, error);
    if (display->tone_program) {
        display->line_program =
            cg_program_create_screen("tone.frag", "#define SMOOTH_LINES", error);
    }
    if (display->line_program) {
        display->warp_program = cg_program_create_screen("warp.frag", NULL, error);
    }
    if (!display->warp_program) {
        cg_display_destroy(display);
        return NULL;
    }
    display->last_looks[0] = display->last_looks[1] = cg_look_defaults();
    display->last_looks[1].coloring = CG_COLOR_SUMMED;
    display->is_software = cg_gl_is_software();
    glGenVertexArrays(1, &display->vertex_array);
    glGenFramebuffers(1, &display->framebuffer);
    display->density = create_texture(GL_NEAREST);
    display->ramp = create_texture(GL_NEAREST);
    display->picture = create_texture(GL_LINEAR);
    return display;
}

void cg_display_destroy(cg_display *display)
{
    if (!display) {
        return;
    }
    const GLuint textures[] = {display->density, display->ramp, display->picture};
    glDeleteTextures(CG_COUNT(textures), textures);
    glDeleteFramebuffers(1, &display->framebuffer);
    glDeleteVertexArrays(1, &display->vertex_array);
    glDeleteProgram(display->tone_program);
    glDeleteProgram(display->line_program);
    glDeleteProgram(display->warp_program);
    cg_flame_passes_destroy(display->flame);
    cg_canvas_free(&display->canvas);
    drop_staging(display);
    free(display);
}

static bool fail_for_memory(int width, int height, cg_error *error)
{
    return cg_fail(error, "there is not enough memory to show %dx%d pixels", width, height);
}

static bool holds_flame(const cg_display *display)
{
    return display->channels == 4;
}

static bool resize(cg_display *display, int width, int height, int channels, cg_error *error)
{
    GLint limit = 0;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &limit);
    if (width > limit || height > limit) {
        return cg_fail(error, "%s shows at most %d pixels a side, not %dx%d", cg_gl_device(), limit,
                       width, height);
    }
    /* A software rasteriser would compile each pass at its first draw, while the window waits. */
    if (channels == 4 && !display->flame && !(display->is_software && cg_gl_thread_is_offered())) {
        display->flame = cg_flame_passes_create(error);
        if (!display->flame) {
            return false;
        }
    }
    drop_staging(display);
    display->channels = channels;
    unsigned failures = cg_gl_memory_failures();
    bind_texture(0, display->density);
    glTexImage2D(GL_TEXTURE_2D, 0, holds_flame(display) ? GL_RGBA32F : GL_RG32F, width, height, 0,
                 GL_RG, GL_FLOAT, NULL);
    if (holds_flame(display) && display->flame) {
        cg_flame_passes_resize(display->flame, width, height);
    }
    bind_texture(0, display->picture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    if (cg_gl_memory_failures() != failures) {
        display->width = display->height = 0;
        return fail_for_memory(width, height, error);
    }
    GLuint target = swap_framebuffer(GL_DRAW_FRAMEBUFFER, display->framebuffer);
    glFramebufferTexture2D(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D,
                           display->picture, 0);
    swap_framebuffer(GL_DRAW_FRAMEBUFFER, target);
    display->width = width;
    display->height = height;
    return true;
}

/* The twin stands in for a flame's passes while they compile. */
static bool choose_flame_toner(cg_display *display, cg_error *error)
{
    bool needs_twin =
        holds_flame(display) && (!display->flame || cg_flame_passes_are_compiling(display->flame));
    if (needs_twin != display->needs_twin) {
        drop_staging(display);
    }
    display->needs_twin = needs_twin;
    if (needs_twin || !holds_flame(display) || cg_flame_passes_await(display->flame, error)) {
        return true;
    }
    cg_flame_passes_destroy(display->flame);
    display->flame = NULL;
    display->width = display->height = 0;
    return false;
}

bool cg_display_update(cg_display *display, cg_engine *engine, int width, int height,
                       cg_error *error)
{
    if (width < 1 || height < 1) {
        return cg_fail(error, "a picture of %dx%d has no pixels to show", width, height);
    }
    int channels = cg_engine_channels(engine);
    if ((width != display->width || height != display->height || channels != display->channels) &&
        !resize(display, width, height, channels, error)) {
        return false;
    }
    if (!choose_flame_toner(display, error)) {
        return false;
    }
    display->picture_toner = TONED_BY_NOTHING;
    if (cg_engine_can_fold(engine) && !display->needs_twin) {
        cg_engine_fold(engine, display->density);
        drop_staging(display);
        return true;
    }
    if (!display->staging && !create_staging(display, (size_t)width * height)) {
        display->width = display->height = 0;
        return fail_for_memory(width, height, error);
    }
    cg_engine_read_density(engine, display->staging);
    display->needs_upload = true;
    display->threads = cg_engine_threads(engine);
    return true;
}

static void load_ramp(cg_display *display, const cg_look *look)
{
    if (cg_ramp_same(look, &display->ramp_look)) {
        return;
    }
    cg_ramp ramp;
    cg_ramp_build(&ramp, look);
    bind_texture(0, display->ramp);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R32UI, CG_RAMP_SIZE, 1, 0, GL_RED_INTEGER, GL_UNSIGNED_INT,
                 ramp.entries);
    display->ramp_look = *look;
}

static void set_background(GLuint program, const cg_look *look, float scale)
{
    cg_color color = cg_look_background(look);
    glUniform3f(glGetUniformLocation(program, "background"), scale * (float)color.r,
                scale * (float)color.g, scale * (float)color.b);
}

static void fill(const cg_display *display, int width, int height)
{
    glViewport(0, 0, width, height);
    glDisable(GL_BLEND);
    glBindVertexArray(display->vertex_array);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

static void draw_tone(cg_display *display, const cg_tone *tone)
{
    if (display->needs_upload) {
        bind_texture(0, display->density);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, display->width, display->height,
                        holds_flame(display) ? GL_RGBA : GL_RG, GL_FLOAT, display->staging);
        display->needs_upload = false;
    }
    if (holds_flame(display)) {
        glDisable(GL_BLEND);
        glBindVertexArray(display->vertex_array);
        cg_flame_passes_draw(display->flame, tone, display->density);
        return;
    }
    GLuint program = cg_lines_are_due(tone->points, display->width, display->height)
                         ? display->line_program
                         : display->tone_program;
    cg_curve curve = cg_curve_of(tone);
    load_ramp(display, &tone->look);
    glUseProgram(program);
    glUniform1i(glGetUniformLocation(program, "ramp"), 1);
    glUniform2i(glGetUniformLocation(program, "last_pixel"), display->width - 1,
                display->height - 1);
    glUniform3f(glGetUniformLocation(program, "curve"), curve.gain, curve.slope, curve.power);
    glUniform1i(glGetUniformLocation(program, "by_map"), tone->look.coloring == CG_COLOR_BY_MAP);
    glUniform1i(glGetUniformLocation(program, "on_paper"), cg_look_is_on_paper(&tone->look));
    set_background(program, &tone->look, 1);
    bind_texture(1, display->ramp);
    bind_texture(0, display->density);
    fill(display, display->width, display->height);
}

/* A software rasteriser runs all of the shader on every pixel. The twin skips empty areas, and is
 * several times faster on totals that are in main memory anyway. */
static toner fastest_toner(const cg_display *display)
{
    return display->twin_pixels ? TONED_BY_TWIN : TONED_BY_SHADER;
}

static bool is_same_tone(const cg_tone *a, const cg_tone *b)
{
    return a->points == b->points && a->metering.log2_low == b->metering.log2_low &&
           a->metering.log2_high == b->metering.log2_high && a->is_preview == b->is_preview &&
           a->solid.cell == b->solid.cell && a->solid.perspective == b->solid.perspective &&
           cg_looks_equal(&a->look, &b->look);
}

/* After a change of scene, the look may be of another kind than the picture that is still shown. */
static cg_tone fitted_to_picture(cg_display *display, const cg_tone *tone)
{
    display->last_looks[cg_look_channels(&tone->look) == 4] = tone->look;
    cg_tone fitted = *tone;
    fitted.look = display->width > 0 ? display->last_looks[holds_flame(display)] : tone->look;
    return fitted;
}

/* Leaves the picture bound as texture 0. */
static void refresh_picture(cg_display *display, const cg_tone *tone, toner wanted)
{
    bind_texture(0, display->picture);
    if (display->picture_toner == wanted && is_same_tone(tone, &display->picture_tone)) {
        return;
    }
    if (wanted == TONED_BY_TWIN) {
        cg_tone limited = *tone;
        limited.threads = display->threads;
        cg_tone_map_texture(&limited, display->staging, display->width, display->height,
                            (uint8_t *)display->twin_pixels);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, display->width, display->height, GL_RGBA,
                        GL_UNSIGNED_BYTE, display->twin_pixels);
    } else {
        GLuint target = swap_framebuffer(GL_DRAW_FRAMEBUFFER, display->framebuffer);
        draw_tone(display, tone);
        swap_framebuffer(GL_DRAW_FRAMEBUFFER, target);
        bind_texture(0, display->picture);
    }
    display->picture_tone = *tone;
    display->picture_toner = wanted;
    display->has_mipmaps = false;
}

static void draw_unwarped(cg_display *display, const cg_tone *tone)
{
    /* A flame takes many passes, so its picture is kept. */
    if (fastest_toner(display) == TONED_BY_SHADER && !holds_flame(display)) {
        draw_tone(display, tone);
        return;
    }
    refresh_picture(display, tone, fastest_toner(display));
    GLuint source = swap_framebuffer(GL_READ_FRAMEBUFFER, display->framebuffer);
    glBlitFramebuffer(0, 0, display->width, display->height, 0, 0, display->width, display->height,
                      GL_COLOR_BUFFER_BIT, GL_NEAREST);
    swap_framebuffer(GL_READ_FRAMEBUFFER, source);
}

/* From the screen's pixels to the picture's 0..1. False if none of the picture is left to see. */
static bool place_picture(const cg_display *display, cg_view_warp warp, int width, int height,
                          float placement[4])
{
    double aspect = (double)display->width / display->height;
    const double wanted[4] = {1 / (warp.scale * height * aspect), 1 / (warp.scale * height),
                              0.5 - (0.5 * width / height + warp.x) / (warp.scale * aspect),
                              0.5 - (0.5 + warp.y) / warp.scale};
    for (int i = 0; i < 4; i++) {
        if (!(fabs(wanted[i]) < 1e9)) {
            return false;
        }
        placement[i] = (float)wanted[i];
    }
    return true;
}

/* At under half size, plain interpolation would skip pixels and sparkle. */
static bool needs_mipmaps(const cg_display *display, const float placement[4])
{
    return placement[1] * (float)display->height > 2;
}

/* False if this is work for the shaders. */
static bool draw_by_twin(cg_display *display, const cg_tone *tone, cg_view_warp warp, int width,
                         int height)
{
    float placement[4];
    if (!display->is_software || display->width == 0 || fastest_toner(display) != TONED_BY_TWIN ||
        !place_picture(display, warp, width, height, placement) ||
        needs_mipmaps(display, placement)) {
        return false;
    }
    refresh_picture(display, tone, TONED_BY_TWIN);
    if (!cg_canvas_resize(&display->canvas, width, height)) {
        return false;
    }
    cg_warp_picture((cg_toned_picture){display->twin_pixels, display->width, display->height},
                    placement, cg_look_background(&tone->look), display->threads,
                    display->canvas.pixels, width, height);
    cg_canvas_draw(&display->canvas);
    return true;
}

static void draw_warped(cg_display *display, const cg_tone *tone, cg_view_warp warp, int width,
                        int height)
{
    float placement[4];
    if (display->width > 0 && place_picture(display, warp, width, height, placement)) {
        refresh_picture(display, tone, fastest_toner(display));
    } else {
        placement[0] = placement[1] = 0;
        placement[2] = placement[3] = -1;
        bind_texture(0, display->picture);
    }
    bool is_small = needs_mipmaps(display, placement);
    if (is_small && !display->has_mipmaps) {
        glGenerateMipmap(GL_TEXTURE_2D);
        display->has_mipmaps = true;
    }
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
                    is_small ? GL_LINEAR_MIPMAP_NEAREST : GL_LINEAR);
    glUseProgram(display->warp_program);
    glUniform4fv(glGetUniformLocation(display->warp_program, "placement"), 1, placement);
    set_background(display->warp_program, &tone->look, 1.0F / 255);
    fill(display, width, height);
}

void cg_display_draw(cg_display *display, const cg_tone *tone, cg_view_warp warp, int width,
                     int height)
{
    if (width < 1 || height < 1) {
        return;
    }
    cg_tone fitted = fitted_to_picture(display, tone);
    if (draw_by_twin(display, &fitted, warp, width, height)) {
        return;
    }
    if (warp.scale == 1 && warp.x == 0 && warp.y == 0 && width == display->width &&
        height == display->height) {
        draw_unwarped(display, &fitted);
    } else {
        draw_warped(display, &fitted, warp, width, height);
    }
}

void cg_display_read(cg_display *display, const cg_tone *tone, uint8_t *rgb)
{
    if (display->width == 0) {
        return;
    }
    cg_tone fitted = fitted_to_picture(display, tone);
    refresh_picture(display, &fitted, display->needs_twin ? TONED_BY_TWIN : TONED_BY_SHADER);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGB, GL_UNSIGNED_BYTE, rgb);
    /* OpenGL's first row is the bottom one. */
    size_t stride = (size_t)display->width * 3;
    for (int y = 0; y < display->height / 2; y++) {
        uint8_t *upper = rgb + stride * y;
        uint8_t *lower = rgb + stride * (display->height - 1 - y);
        for (size_t i = 0; i < stride; i++) {
            uint8_t kept = upper[i];
            upper[i] = lower[i];
            lower[i] = kept;
        }
    }
}
