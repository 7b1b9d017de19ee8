#include "formats/flame/header.h"

#include "base/memory.h"

#include <string.h>
#include <strings.h>

enum {
    MOST_CURVE_NUMBERS = 256
};

/* What other programs do and we do not, and the value at which each does nothing. */
static const struct {
    const char *attribute, *neutral;
} effects[] = {
    {"filter_shape", "gaussian"},
    {"filter_kernel", "gaussian"},
    {"blur_curve", "0"},
    {"logscale_k2", "0"},
    {"contrast", "1"},
    {"saturation", "1"},
    {"fg_opacity", "1"},
    {"balancing_red", "1"},
    {"balancing_green", "1"},
    {"balancing_blue", "1"},
    {"cam_zoom", "1"},
    {"cam_roll", "0"},
    {"cam_pos_x", "0"},
    {"cam_pos_y", "0"},
    {"post_blur_radius", "0"},
    {"post_symmetry_type", "none"},
    {"mixer_mode", "off"},
    {"background_type", "single_color"},
    {"background_image", ""},
    {"gradient_map", ""},
    {"sld_render_enabled", "0"},
};

/* Each point is x and y, and in `curves` a weight too. */
static const struct {
    const char *attribute;
    int stride;
} curves[] = {
    {"curves", 3}, {"overall_curve", 2}, {"red_curve", 2}, {"green_curve", 2}, {"blue_curve", 2}};

/* Beside cg_tone_numbers. `angle` is Apophysis's second word for `rotate`. */
static const char *const used[] = {"name",       "size",         "center",          "scale",
                                   "zoom",       "rotate",       "angle",           "gamma",
                                   "oversample", "supersample",  "background",      "palette",
                                   "hue",        "palette_mode", "soloxform",       "cam_pitch",
                                   "cam_yaw",    "cam_persp",    "cam_perspective", "cam_zpos"};

typedef struct {
    const char *const *attributes;
    cg_text *notes;
    cg_error *error;
} reader;

/* Leaves `out` alone if the attribute is not there. */
static bool read_numbers(const reader *r, const char *name, double *out, int count)
{
    const char *value = cg_attribute_find(r->attributes, name);
    return !value || cg_flame_numbers(out, count, count, value, r->error) ||
           cg_fail_within(r->error, "%s", name);
}

static bool read_bounded(const reader *r, const char *name, double *out, double low, double high)
{
    if (!read_numbers(r, name, out, 1)) {
        return false;
    }
    double kept = fmin(fmax(*out, low), high);
    if (kept != *out) {
        cg_flame_note(r->notes, "a %s of %g is taken as %g", name, *out, kept);
    }
    *out = kept;
    return true;
}

static bool read_camera(const reader *r, cg_flame *flame, double *zoom)
{
    double size[2] = {flame->width, flame->height};
    double center[2] = {0};
    double scale = flame->height / flame->span;
    if (!read_numbers(r, "size", size, 2) || !read_numbers(r, "center", center, 2) ||
        !read_numbers(r, "scale", &scale, 1) || !read_numbers(r, "zoom", zoom, 1) ||
        !read_numbers(r, "rotate", &flame->rotate, 1)) {
        return false;
    }
    if (fmin(size[0], size[1]) < 1 || fmax(size[0], size[1]) > CG_FLAME_MAX_SIDE) {
        return cg_fail(r->error, "size: each side must be from 1 to %d", CG_FLAME_MAX_SIDE);
    }
    if (scale <= 0) {
        return cg_fail(r->error, "scale: it must be above 0");
    }
    flame->width = (int)size[0];
    flame->height = (int)size[1];
    flame->center = (cg_vector){center[0], center[1]};
    flame->span = flame->height / (scale * exp2(*zoom));
    return true;
}

static bool read_background(const reader *r, cg_look *look)
{
    double rgb[3] = {0};
    uint8_t levels[3];
    if (!read_numbers(r, "background", rgb, 3)) {
        return false;
    }
    for (int i = 0; i < 3; i++) {
        if (rgb[i] < 0 || rgb[i] > 1) {
            cg_flame_note(r->notes, "the background is kept between 0 and 1");
        }
        levels[i] = (uint8_t)lround(255 * fmin(fmax(rgb[i], 0), 1));
    }
    look->background = (cg_color){levels[0], levels[1], levels[2]};
    look->has_background = cg_attribute_find(r->attributes, "background") != NULL;
    return true;
}

static bool read_tone(const reader *r, cg_look *look, double zoom)
{
    cg_flame_tone *tone = &look->flame;
    for (const cg_tone_number *number = cg_tone_numbers; number->attribute; number++) {
        double *value = cg_tone_number_in(tone, number);
        if (!read_bounded(r, number->attribute, value, number->low, number->high)) {
            return false;
        }
        if (value == &tone->quality) { /* flam3 plots more as it zooms in */
            *value = fmin(fmax(*value * exp2(2 * zoom), number->low), number->high);
        }
    }
    double side = 1;
    bool ok = read_bounded(r, "gamma", &look->gamma, CG_MIN_GAMMA, CG_MAX_FLAME_GAMMA) &&
              read_bounded(r, "oversample", &side, 1, CG_FLAME_MAX_SUPERSAMPLE) &&
              read_bounded(r, "supersample", &side, 1, CG_FLAME_MAX_SUPERSAMPLE) &&
              read_background(r, look);
    tone->supersample = ok ? (int)side : 1;
    return ok;
}

static bool is_straight(const char *curve, int stride)
{
    double numbers[MOST_CURVE_NUMBERS] = {0};
    cg_error unused;
    bool straight = cg_flame_numbers(numbers, 0, MOST_CURVE_NUMBERS, curve, &unused);
    for (int i = 0; straight && i + 1 < MOST_CURVE_NUMBERS; i += stride) {
        straight = fabs(numbers[i] - numbers[i + 1]) < 1e-3;
    }
    return straight;
}

static void note_effects(const reader *r)
{
    for (size_t i = 0; i < CG_COUNT(effects); i++) {
        const char *value = cg_attribute_find(r->attributes, effects[i].attribute);
        if (value && !cg_attribute_is(value, effects[i].neutral)) {
            cg_flame_note(r->notes, "%s=\"%.*s\" is ignored", effects[i].attribute,
                          cg_attribute_shown(value), value);
        }
    }
    for (size_t i = 0; i < CG_COUNT(curves); i++) {
        const char *curve = cg_attribute_find(r->attributes, curves[i].attribute);
        if (curve && !is_straight(curve, curves[i].stride)) {
            cg_flame_note(r->notes, "its colour curves are ignored");
        }
    }
}

bool cg_flame_read_header(cg_scene *scene, const char *const *attributes, cg_text *notes,
                          cg_error *error)
{
    const reader r = {attributes, notes, error};
    cg_flame *flame = cg_flame_of(scene);
    const char *version = cg_attribute_find(attributes, "version");
    const char *mode = cg_attribute_find(attributes, "palette_mode");
    flame->dialect = cg_flame_dialect_of(version ? version : "");
    if (version && cg_find_any_case(version, "JWildfire")) {
        cg_flame_note(notes, "JWildfire's own tone is replaced by flam3's");
    }
    flame->blends_colors = mode && strcasecmp(mode, "linear") == 0;
    note_effects(&r);
    double zoom = 0;
    return read_camera(&r, flame, &zoom) && read_tone(&r, &scene->look, zoom);
}

bool cg_flame_header_uses(const char *name)
{
    for (const cg_tone_number *number = cg_tone_numbers; number->attribute; number++) {
        if (strcasecmp(name, number->attribute) == 0) {
            return true;
        }
    }
    return cg_attribute_is_among(name, used, CG_COUNT(used));
}

cg_flame_dialect cg_flame_dialect_of(const char *version)
{
    return strncasecmp(version, "EMBER", strlen("EMBER")) == 0 ? CG_DIALECT_FRACTORIUM
                                                               : CG_DIALECT_FLAM3;
}
