#include "scene/setting.h"

#include "base/memory.h"
#include "scene/framing.h"
#include "scene/kind.h"
#include "scene/values.h"

#include <string.h>
#include <strings.h>

enum {
    LONGEST_LABEL = 4096 /* bytes */
};

static const double max_exposure = 30;
static const double max_gamma = 100;
static const double max_angle = 1e6;
static const double max_perspective = 1e6;
static const double max_depth_of_field = 1000;
static const char *const colorings[] = {
    [CG_COLOR_BY_DENSITY] = "density", [CG_COLOR_BY_MAP] = "map"};

static bool set_label(char **label, const char *value, cg_error *error)
{
    if (strlen(value) > LONGEST_LABEL) {
        return cg_fail_value(error, value, "is longer than %d bytes", LONGEST_LABEL);
    }
    char *text = cg_copy_trimmed(value);
    cg_make_printable(text);
    free(*label);
    *label = cg_copy_text(*text ? text : NULL);
    free(text);
    return true;
}

bool cg_setting_get_text(const char *text, int index, cg_text *value)
{
    if (index > 0 || !text) {
        return false;
    }
    cg_text_append(value, "%s", text);
    return true;
}

static bool set_name(cg_scene *scene, const char *value, cg_error *error)
{
    return set_label(&scene->name, value, error);
}

static bool get_name(const cg_scene *scene, int index, cg_text *value)
{
    return cg_setting_get_text(scene->name, index, value);
}

static bool set_about(cg_scene *scene, const char *value, cg_error *error)
{
    return set_label(&scene->about, value, error);
}

static bool get_about(const cg_scene *scene, int index, cg_text *value)
{
    return cg_setting_get_text(scene->about, index, value);
}

/* Keeps only the digits that are written back, so that a saved view is the same view. */
static bool read_length(cg_real *out, const char *text, int limit_log10, cg_error *error)
{
    if (!cg_value_real(out, text, limit_log10, error)) {
        return false;
    }
    cg_real_round(out, CG_REAL_DIGITS);
    return true;
}

static bool get_double(double number, int index, cg_text *value)
{
    if (index == 0) {
        cg_append_double(value, number);
    }
    return index == 0;
}

/* A shallow copy, with its view as the user would write it. */
static cg_scene unfolded(const cg_scene *scene)
{
    cg_scene copy = *scene;
    cg_scene_unfold_view(&copy);
    return copy;
}

static bool set_center(cg_scene *scene, const char *value, cg_error *error)
{
    cg_fields fields = cg_fields_at_commas(value);
    cg_real point[3];
    bool ok = fields.count == 2 || fields.count == 3 ||
              cg_fail_value(error, value, "is not a point: write X,Y, or X,Y,Z in 3D");
    for (int i = 0; ok && i < fields.count; i++) {
        ok = read_length(&point[i], fields.items[i], CG_MAX_CENTER_LOG10, error);
    }
    if (ok) {
        cg_scene_unfold_view(scene);
        scene->view.x = point[0];
        scene->view.y = point[1];
        if (fields.count == 3) {
            scene->orbit.z = (cg_optional){true, cg_real_to_double(&point[2])};
        }
        scene->orbit.z.is_given &= fields.count == 3 || scene->has_center;
        scene->has_center = true;
    }
    cg_fields_free(&fields);
    return ok;
}

static bool get_center(const cg_scene *scene, int index, cg_text *value)
{
    if (index > 0 || !scene->has_center) {
        return false;
    }
    cg_scene written = unfolded(scene);
    cg_append_real(value, &written.view.x);
    cg_text_append(value, ",");
    cg_append_real(value, &written.view.y);
    if (written.orbit.z.is_given) {
        cg_text_append(value, ",");
        cg_append_double(value, written.orbit.z.value);
    }
    return true;
}

/* `part` is of the scene's orbit. */
static bool set_orbit(cg_scene *scene, cg_optional *part, const char *value, double limit,
                      cg_error *error)
{
    double number = 0;
    if (!cg_value_between(&number, value, -limit, limit, error)) {
        return false;
    }
    cg_scene_unfold_view(scene);
    *part = (cg_optional){true, number};
    return true;
}

static bool get_optional(cg_optional optional, int index, cg_text *value)
{
    return optional.is_given && get_double(optional.value, index, value);
}

static bool set_yaw(cg_scene *scene, const char *value, cg_error *error)
{
    return set_orbit(scene, &scene->orbit.yaw, value, max_angle, error);
}

static bool get_yaw(const cg_scene *scene, int index, cg_text *value)
{
    return get_optional(unfolded(scene).orbit.yaw, index, value);
}

static bool set_pitch(cg_scene *scene, const char *value, cg_error *error)
{
    return set_orbit(scene, &scene->orbit.pitch, value, max_angle, error);
}

static bool get_pitch(const cg_scene *scene, int index, cg_text *value)
{
    return get_optional(unfolded(scene).orbit.pitch, index, value);
}

static bool set_perspective(cg_scene *scene, const char *value, cg_error *error)
{
    return set_orbit(scene, &scene->orbit.perspective, value, max_perspective, error);
}

static bool get_perspective(const cg_scene *scene, int index, cg_text *value)
{
    return get_optional(unfolded(scene).orbit.perspective, index, value);
}

static bool set_rotation(cg_scene *scene, const char *value, cg_error *error)
{
    double degrees = 0;
    if (!cg_value_between(&degrees, value, -max_angle, max_angle, error)) {
        return false;
    }
    cg_scene_unfold_view(scene);
    scene->view.sight.roll = degrees;
    return true;
}

static bool get_rotation(const cg_scene *scene, int index, cg_text *value)
{
    return cg_scene_rotation(scene) != 0 && get_double(cg_scene_rotation(scene), index, value);
}

static bool set_span(cg_scene *scene, const char *value, cg_error *error)
{
    cg_real span;
    if (!read_length(&span, value, CG_MAX_SPAN_LOG10, error)) {
        return false;
    }
    if (!cg_view_allows_span(&span)) {
        return cg_fail_value(error, value, "is not between 1e%d and 1e%d", CG_MIN_SPAN_LOG10,
                             CG_MAX_SPAN_LOG10);
    }
    cg_scene_unfold_view(scene);
    scene->view.span = span;
    scene->has_span = true;
    return true;
}

static bool get_span(const cg_scene *scene, int index, cg_text *value)
{
    if (index > 0 || !scene->has_span) {
        return false;
    }
    cg_append_real(value, &scene->view.span);
    return true;
}

static int rough_lightness(cg_color color)
{
    return 2 * color.r + 7 * color.g + color.b;
}

static bool set_stops(cg_scene *scene, const char *value, cg_error *error)
{
    cg_fields fields = cg_fields_at_commas(value);
    if (fields.count == 1) {
        cg_fields_free(&fields);
        fields = cg_fields_at_spaces(value);
    }
    cg_palette palette = {.stop_count = fields.count};
    bool ok = (fields.count >= 2 && fields.count <= CG_MAX_STOPS) ||
              cg_fail_value(error, value, "is not a list of 2 to %d colours", CG_MAX_STOPS);
    for (int i = 0; ok && i < fields.count; i++) {
        ok = cg_value_color(&palette.stops[i], fields.items[i], error);
    }
    if (ok) {
        /* Stops that darken are ink, which needs paper. */
        if (rough_lightness(palette.stops[fields.count - 1]) < rough_lightness(palette.stops[0])) {
            palette.background = (cg_color){255, 255, 255};
        }
        scene->look.palette = palette;
    }
    cg_fields_free(&fields);
    return ok;
}

static bool reject_palette(const char *name, cg_error *error)
{
    cg_suggestion suggestion = {.typed = name};
    cg_text names = {0};
    for (int i = 0; i < cg_palette_count; i++) {
        cg_suggestion_offer(&suggestion, cg_palettes[i].name);
        cg_text_append(&names, "%s, ", cg_palettes[i].name);
    }
    if (suggestion.best) {
        cg_fail_value(error, name, "is not a palette; did you mean '%s'?", suggestion.best);
    } else {
        cg_fail_value(error, name, "is not a palette: use %sor #rrggbb,#rrggbb,...", names.chars);
    }
    free(names.chars);
    return false;
}

static bool set_palette(cg_scene *scene, const char *value, cg_error *error)
{
    if (strpbrk(value, "#,")) {
        return set_stops(scene, value, error);
    }
    const cg_palette *palette = cg_palette_find(value);
    if (!palette) {
        return reject_palette(value, error);
    }
    scene->look.palette = *palette;
    return true;
}

static bool get_palette(const cg_scene *scene, int index, cg_text *value)
{
    const cg_palette *palette = &scene->look.palette;
    if (index > 0 || palette->stop_count == 0) {
        return false;
    }
    if (palette->name) {
        cg_text_append(value, "%s", palette->name);
        return true;
    }
    for (int i = 0; i < palette->stop_count; i++) {
        cg_text_append(value, "%s", i > 0 ? "," : "");
        cg_append_color(value, palette->stops[i]);
    }
    return true;
}

static bool set_coloring(cg_scene *scene, const char *value, cg_error *error)
{
    if (scene->look.coloring == CG_COLOR_SUMMED) {
        return cg_fail_value(error, value,
                             "cannot apply to a flame or a 3D game, whose pixels add up colours");
    }
    for (size_t i = 0; i < CG_COUNT(colorings); i++) {
        if (strcasecmp(value, colorings[i]) == 0) {
            scene->look.coloring = (cg_coloring)i;
            return true;
        }
    }
    return cg_fail_value(error, value, "is neither 'density' nor 'map'");
}

static bool get_coloring(const cg_scene *scene, int index, cg_text *value)
{
    cg_coloring coloring = scene->look.coloring;
    return coloring != CG_COLOR_SUMMED && cg_setting_get_text(colorings[coloring], index, value);
}

static bool set_exposure(cg_scene *scene, const char *value, cg_error *error)
{
    return cg_value_between(&scene->look.exposure, value, -max_exposure, max_exposure, error);
}

static bool get_exposure(const cg_scene *scene, int index, cg_text *value)
{
    return get_double(scene->look.exposure, index, value);
}

static bool set_gamma(cg_scene *scene, const char *value, cg_error *error)
{
    double most = scene->look.coloring == CG_COLOR_SUMMED ? CG_MAX_FLAME_GAMMA : max_gamma;
    return cg_value_between(&scene->look.gamma, value, CG_MIN_GAMMA, most, error);
}

static bool get_gamma(const cg_scene *scene, int index, cg_text *value)
{
    return get_double(scene->look.gamma, index, value);
}

static bool set_background(cg_scene *scene, const char *value, cg_error *error)
{
    if (!cg_value_color(&scene->look.background, value, error)) {
        return false;
    }
    scene->look.has_background = true;
    return true;
}

static bool get_background(const cg_scene *scene, int index, cg_text *value)
{
    if (index > 0 || !scene->look.has_background) {
        return false;
    }
    cg_append_color(value, scene->look.background);
    return true;
}

static bool set_style(cg_scene *scene, const char *value, cg_error *error)
{
    bool is_solid = strcasecmp(value, "solid") == 0;
    if (!is_solid && strcasecmp(value, "glow") != 0) {
        return cg_fail_value(error, value, "is neither 'glow' nor 'solid'");
    }
    scene->look.flame.is_solid = is_solid;
    return true;
}

/* Such a kind has defaults of its own, so a file must say even what is 0 or off. */
static bool is_always_3d(const cg_scene *scene)
{
    return scene->kind->format >= CG_FORMAT_3D;
}

static bool get_style(const cg_scene *scene, int index, cg_text *value)
{
    bool is_solid = scene->look.flame.is_solid;
    return (is_solid || is_always_3d(scene)) &&
           cg_setting_get_text(is_solid ? "solid" : "glow", index, value);
}

static bool set_depth_cue(cg_scene *scene, const char *value, cg_error *error)
{
    return cg_value_between(&scene->look.flame.depth_cue, value, 0, 1, error);
}

static bool get_depth_cue(const cg_scene *scene, int index, cg_text *value)
{
    double cue = scene->look.flame.depth_cue;
    return (cue != 0 || is_always_3d(scene)) && get_double(cue, index, value);
}

static bool set_depth_of_field(cg_scene *scene, const char *value, cg_error *error)
{
    return cg_value_between(&scene->look.flame.depth_of_field, value, 0, max_depth_of_field, error);
}

static bool get_depth_of_field(const cg_scene *scene, int index, cg_text *value)
{
    double blur = scene->look.flame.depth_of_field;
    return blur != 0 && get_double(blur, index, value);
}

static const cg_setting_section label_section = {
    .name = "game", .comment = "Numbers may be formulas: 2/3, sqrt(3)/2, cos(pi/7)."};
static const cg_setting_section view_section = {
    .name = "view",
    .comment = "The span is the height in world units. What is left out is fitted."};
static const cg_setting_section look_section = {
    .name = "look",
    .comment = "A palette is a name or a list of #rrggbb; coloring is density or map."};

const cg_setting cg_label_settings[] = {
    {&label_section, "name", "TEXT", .set = set_name, .get = get_name},
    {&label_section, "about", "TEXT", .set = set_about, .get = get_about},
    {0},
};

const cg_setting cg_picture_settings[] = {
    {&view_section, "center", "X,Y[,Z]",
     "middle of the view, y up; in 3D, the point that the camera orbits (default: fitted)",
     .set = set_center, .get = get_center},
    {&view_section, "span", "S", "height of the view in world units (default: fitted)",
     .set = set_span, .get = get_span},
    {&view_section, "rotate", "DEG", "turns the view about its middle; the picture goes clockwise",
     .set = set_rotation, .get = get_rotation, .format = CG_FORMAT_3D},
    {&view_section, "yaw", "DEG", "in 3D, turns the camera about the scene; 90 puts z to the right",
     .set = set_yaw, .get = get_yaw, .format = CG_FORMAT_3D},
    {&view_section, "pitch", "DEG", "in 3D, lifts the camera; 90 looks from above",
     .set = set_pitch, .get = get_pitch, .format = CG_FORMAT_3D},
    {&view_section, "perspective", "P",
     "in 3D, the view's height over the eye's distance; 0 is a parallel projection",
     .set = set_perspective, .get = get_perspective, .format = CG_FORMAT_3D},
    {&look_section, "palette", "NAME",
     "a palette; your own stops: #rrggbb,#rrggbb,...; or a file of palettes or flames, as FILE or "
     "FILE#NAME",
     .set = set_palette, .get = get_palette},
    {&look_section, "coloring", "density|map", "what chooses a pixel's colour", .set = set_coloring,
     .get = get_coloring},
    {&look_section, "exposure", "E", "brighter or darker, in doublings; 0 is as metered",
     .set = set_exposure, .get = get_exposure},
    {&look_section, "gamma", "G", "above 1 lifts the faint parts", .set = set_gamma,
     .get = get_gamma},
    {&look_section, "background", "COLOR", "#rrggbb, black or white (default: the palette's)",
     .set = set_background, .get = get_background},
    {&look_section, "style", "glow|solid",
     "in 3D, points add up as light, or the nearest are lit as a surface", .set = set_style,
     .get = get_style, .format = CG_FORMAT_3D},
    {&look_section, "depth-cue", "C", "how far a 3D glow fades with distance, from 0 to 1",
     .set = set_depth_cue, .get = get_depth_cue, .format = CG_FORMAT_3D},
    {&look_section, "depth-of-field", "D", "how far a 3D glow blurs before and behind its middle",
     .set = set_depth_of_field, .get = get_depth_of_field, .format = CG_FORMAT_3D},
    {0},
};

bool cg_setting_applies(const cg_setting *setting, const cg_scene *scene)
{
    const cg_kind *owner = setting->section->kind;
    return !owner || owner == scene->kind || owner == scene->kind->base;
}

static bool is_blank(const cg_scene *scene)
{
    cg_scene *blank = cg_scene_create(scene->kind);
    bool same = cg_games_equal(scene, blank) && cg_looks_equal(&scene->look, &blank->look);
    cg_scene_destroy(blank);
    return same;
}

void cg_setting_claim(const cg_setting *setting, cg_scene *scene)
{
    const cg_setting_section *section = setting->section;
    if (section->start && section->kind != scene->kind && is_blank(scene)) {
        scene->kind->clear(scene);
        free(scene->content);
        scene->kind = section->kind;
        scene->content = cg_alloc(1, section->kind->content_size);
        section->start(scene);
    }
}

bool cg_setting_set(const cg_setting *setting, cg_scene *scene, const char *value, cg_error *error)
{
    cg_setting_claim(setting, scene);
    /* A setting may extend a scene of its kind's base. */
    if (!cg_setting_applies(setting, scene) && setting->section->kind->base != scene->kind) {
        return cg_fail_value(error, value, "is for %s scenes, not for %s ones",
                             setting->section->kind->name, scene->kind->name);
    }
    return setting->set(scene, value, error);
}

bool cg_setting_get(const cg_setting *setting, const cg_scene *scene, int index, cg_text *value)
{
    return cg_setting_applies(setting, scene) && setting->get(scene, index, value);
}
