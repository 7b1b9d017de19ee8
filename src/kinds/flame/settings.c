/* The [flame] section of a scene file. */
#include "base/memory.h"
#include "kinds/flame/map_text.h"
#include "scene/values.h"

#include <string.h>
#include <strings.h>

enum {
    COLORS_A_LINE = 8
};

/* NAME=VALUE words, as a list of attributes. */
typedef struct {
    cg_fields words;
    const char **list;
} attributes;

static bool split_attributes(attributes *out, const char *value, cg_error *error)
{
    out->words = cg_fields_at_spaces(value);
    out->list = cg_alloc(2 * (size_t)out->words.count + 1, sizeof *out->list);
    const char **at = out->list;
    for (int i = 0; i < out->words.count; i++, at += 2) {
        at[0] = out->words.items[i];
        at[1] = cg_cut_at(out->words.items[i], '=');
        if (!at[1]) {
            return cg_fail_value(error, at[0], "is not NAME=VALUE");
        }
    }
    return true;
}

static void free_attributes(attributes *split)
{
    cg_fields_free(&split->words);
    free((void *)split->list);
}

/* Whether it is XML is found out by the writer of .flame files, which alone looks inside. */
static bool check_extras(const char *extras, size_t most, cg_error *error)
{
    size_t length = strlen(extras);
    if (length > most) {
        return cg_fail_usage(error, "the extras are longer than %zu bytes", most);
    }
    for (const char *at = extras; *at; at++) {
        if (*at < ' ' || *at > '~') {
            return cg_fail_usage(error, "extras are printable ASCII: write others as &#NUMBER;");
        }
    }
    return (extras[0] == '<' && extras[length - 1] == '>') ||
           cg_fail_value(error, extras, "is not an XML element");
}

static bool set_extras(cg_scene *scene, const char *value, cg_error *error)
{
    if (!check_extras(value, CG_FLAME_MAX_EXTRAS, error)) {
        return false;
    }
    free(cg_flame_of(scene)->extras);
    cg_flame_of(scene)->extras = cg_copy_text(value);
    return true;
}

static bool get_extras(const cg_scene *scene, int index, cg_text *value)
{
    return cg_setting_get_text(cg_flame_of(scene)->extras, index, value);
}

/* Its extras end the line. What a .flame file would be warned of is a mistake here. */
static bool read_map(cg_flame_map *map, const char *value, cg_error *error)
{
    attributes split;
    cg_text notes = {0};
    const char *extras = value + strcspn(value, "<");
    char *words = cg_format("%.*s", (int)(extras - value), value);
    *map = cg_flame_map_default();
    snprintf(map->extras, sizeof map->extras, "%s", extras);
    bool ok = split_attributes(&split, words, error) &&
              (!*extras || check_extras(extras, CG_FLAME_MAX_MAP_EXTRAS, error)) &&
              cg_flame_map_read(map, split.list, &notes, error) &&
              (!notes.chars || cg_fail_usage(error, "cannot be drawn as written: %s", notes.chars));
    free(notes.chars);
    free_attributes(&split);
    free(words);
    return ok;
}

static void write_map(cg_text *value, const cg_flame_map *map, int map_count)
{
    cg_flame_map_write(value, map, map_count);
    cg_text_append(value, "%s%s", *map->extras ? " " : "", map->extras);
}

static bool set_xform(cg_scene *scene, const char *value, cg_error *error)
{
    cg_flame_map map;
    return read_map(&map, value, error) && cg_flame_add_map(cg_flame_of(scene), &map, error);
}

static bool get_xform(const cg_scene *scene, int index, cg_text *value)
{
    const cg_flame *flame = cg_flame_of(scene);
    if (index < flame->map_count) {
        write_map(value, &flame->maps[index], flame->map_count);
    }
    return index < flame->map_count;
}

static bool set_final(cg_scene *scene, const char *value, cg_error *error)
{
    cg_flame_map map;
    if (!read_map(&map, value, error)) {
        return false;
    }
    cg_flame_of(scene)->final = map;
    cg_flame_of(scene)->has_final = true;
    return true;
}

static bool get_final(const cg_scene *scene, int index, cg_text *value)
{
    if (index > 0 || !cg_flame_of(scene)->has_final) {
        return false;
    }
    write_map(value, &cg_flame_of(scene)->final, 0);
    return true;
}

static bool read_either(bool *is_second, const char *value, const char *first, const char *second,
                        cg_error *error)
{
    if (strcasecmp(value, first) != 0 && strcasecmp(value, second) != 0) {
        return cg_fail_value(error, value, "is neither '%s' nor '%s'", first, second);
    }
    *is_second = strcasecmp(value, second) == 0;
    return true;
}

static bool set_dialect(cg_scene *scene, const char *value, cg_error *error)
{
    bool fractorium = false;
    if (!read_either(&fractorium, value, "flam3", "fractorium", error)) {
        return false;
    }
    cg_flame_of(scene)->dialect = fractorium ? CG_DIALECT_FRACTORIUM : CG_DIALECT_FLAM3;
    return true;
}

static bool get_dialect(const cg_scene *scene, int index, cg_text *value)
{
    bool fractorium = cg_flame_of(scene)->dialect == CG_DIALECT_FRACTORIUM;
    return cg_setting_get_text(fractorium ? "fractorium" : "flam3", index, value);
}

static bool set_palette_mode(cg_scene *scene, const char *value, cg_error *error)
{
    return read_either(&cg_flame_of(scene)->blends_colors, value, "step", "linear", error);
}

static bool get_palette_mode(const cg_scene *scene, int index, cg_text *value)
{
    return cg_setting_get_text(cg_flame_of(scene)->blends_colors ? "linear" : "step", index, value);
}

static bool set_size(cg_scene *scene, const char *value, cg_error *error)
{
    char *first = cg_copy_text(value);
    const char *second = cg_cut_at(first, 'x');
    double sides[2] = {0};
    bool ok = second && cg_flame_numbers(&sides[0], 1, 1, first, error) &&
              cg_flame_numbers(&sides[1], 1, 1, second, error);
    free(first);
    for (int i = 0; i < 2; i++) {
        ok = ok && sides[i] >= 1 && sides[i] <= CG_FLAME_MAX_SIDE && sides[i] == floor(sides[i]);
    }
    if (!ok) {
        return cg_fail_value(error, value, "is not WIDTHxHEIGHT, each from 1 to %d",
                             CG_FLAME_MAX_SIDE);
    }
    cg_flame_of(scene)->width = (int)sides[0];
    cg_flame_of(scene)->height = (int)sides[1];
    return true;
}

static bool get_size(const cg_scene *scene, int index, cg_text *value)
{
    if (index == 0) {
        cg_text_append(value, "%dx%d", cg_flame_of(scene)->width, cg_flame_of(scene)->height);
    }
    return index == 0;
}

static bool set_camera(cg_scene *scene, const char *value, cg_error *error)
{
    cg_flame *flame = cg_flame_of(scene);
    double center[2] = {flame->center.x, flame->center.y};
    double span = flame->span;
    double rotate = flame->rotate;
    attributes split;
    bool ok = split_attributes(&split, value, error);
    for (const char **at = split.list; ok && *at; at += 2) {
        if (strcasecmp(*at, "center") == 0) {
            ok = cg_flame_numbers(center, 2, 2, at[1], error);
        } else if (strcasecmp(*at, "span") == 0) {
            ok = cg_flame_numbers(&span, 1, 1, at[1], error);
        } else if (strcasecmp(*at, "rotate") == 0) {
            ok = cg_flame_numbers(&rotate, 1, 1, at[1], error);
        } else {
            ok = cg_fail_value(error, *at, "is not center, span or rotate");
        }
    }
    if (ok) {
        flame->center = (cg_vector){center[0], center[1]};
        flame->span = span;
        flame->rotate = rotate;
    }
    free_attributes(&split);
    return ok;
}

static bool get_camera(const cg_scene *scene, int index, cg_text *value)
{
    const cg_flame *flame = cg_flame_of(scene);
    const char *const labels[] = {"center=", ",", " span=", " rotate="};
    const double numbers[] = {flame->center.x, flame->center.y, flame->span, flame->rotate};
    for (size_t i = 0; index == 0 && i < CG_COUNT(labels); i++) {
        cg_text_append(value, "%s", labels[i]);
        cg_append_double(value, numbers[i]);
    }
    return index == 0;
}

static bool set_camera_3d(cg_scene *scene, const char *value, cg_error *error)
{
    cg_sight sight = {.is_3d = true, .is_z_up = true};
    double focus[3] = {0};
    double shift[2] = {0};
    const struct {
        const char *name;
        double *numbers;
        int count;
    } parts[] = {{"center", focus, 3},
                 {"yaw", &sight.yaw, 1},
                 {"pitch", &sight.pitch, 1},
                 {"roll", &sight.roll, 1},
                 {"perspective", &sight.perspective, 1},
                 {"shift", shift, 2}};
    attributes split;
    bool ok = split_attributes(&split, value, error);
    for (const char **at = split.list; ok && *at; at += 2) {
        size_t i = 0;
        while (i < CG_COUNT(parts) && strcasecmp(*at, parts[i].name) != 0) {
            i++;
        }
        if (i < CG_COUNT(parts)) {
            ok = cg_flame_numbers(parts[i].numbers, parts[i].count, parts[i].count, at[1], error);
        } else if (strcasecmp(*at, "up") == 0) {
            ok = read_either(&sight.is_z_up, at[1], "y", "z", error);
        } else {
            ok = cg_fail_value(error, *at,
                               "is not center, yaw, pitch, roll, perspective, shift or up");
        }
    }
    if (ok) {
        sight.shift_x = shift[0];
        sight.shift_y = shift[1];
        cg_flame_of(scene)->sight = sight;
        cg_flame_of(scene)->focus = (cg_vector3){focus[0], focus[1], focus[2]};
    }
    free_attributes(&split);
    return ok;
}

static bool get_camera_3d(const cg_scene *scene, int index, cg_text *value)
{
    const cg_sight *sight = &cg_flame_of(scene)->sight;
    cg_vector3 focus = cg_flame_of(scene)->focus;
    if (index > 0 || !sight->is_3d) {
        return false;
    }
    const char *const labels[] = {
        "center=", ",", ",", " yaw=", " pitch=", " roll=", " perspective=", " shift=", ","};
    const double numbers[] = {focus.x,
                              focus.y,
                              focus.z,
                              sight->yaw,
                              sight->pitch,
                              sight->roll,
                              sight->perspective,
                              sight->shift_x,
                              sight->shift_y};
    for (size_t i = 0; i < CG_COUNT(labels); i++) {
        cg_text_append(value, "%s", labels[i]);
        cg_append_double(value, numbers[i]);
    }
    cg_text_append(value, " up=%s", sight->is_z_up ? "z" : "y");
    return true;
}

/* A line starts with the index of its first colour: 0 begins the list, and others go on with it. */
static bool set_colors(cg_scene *scene, const char *value, cg_error *error)
{
    cg_flame *flame = cg_flame_of(scene);
    cg_color colors[CG_FLAME_MAX_COLORS];
    cg_fields words = cg_fields_at_spaces(value);
    int count = words.count - 1;
    double first = 0;
    bool ok = (count > 0 && cg_flame_numbers(&first, 1, 1, words.items[0], error)) ||
              cg_fail_value(error, value, "is not an index and then colours: 0 #rrggbb #rrggbb");
    ok = ok && (first == 0 || first == flame->color_count ||
                cg_fail_value(error, words.items[0], "is not the next index, which is %d",
                              flame->color_count));
    ok = ok && (first + count <= CG_FLAME_MAX_COLORS ||
                cg_fail_usage(error, "the flame has more than %d colours", CG_FLAME_MAX_COLORS));
    for (int i = 0; ok && i < count; i++) {
        ok = cg_value_color(&colors[i], words.items[i + 1], error);
    }
    if (ok) {
        memcpy(&flame->colors[(int)first], colors, count * sizeof *colors);
        flame->color_count = (int)first + count;
    }
    cg_fields_free(&words);
    return ok;
}

static bool get_colors(const cg_scene *scene, int index, cg_text *value)
{
    const cg_flame *flame = cg_flame_of(scene);
    int first = index * COLORS_A_LINE;
    if (first >= flame->color_count) {
        return false;
    }
    cg_text_append(value, "%d", first);
    for (int i = first; i < first + COLORS_A_LINE && i < flame->color_count; i++) {
        cg_text_append(value, " ");
        cg_append_color(value, flame->colors[i]);
    }
    return true;
}

static const cg_tone_number *tone_number(const char *attribute)
{
    const cg_tone_number *number = cg_tone_numbers;
    while (strcmp(number->attribute, attribute) != 0) {
        number++;
    }
    return number;
}

static bool set_tone(cg_scene *scene, const char *attribute, const char *value, cg_error *error)
{
    const cg_tone_number *number = tone_number(attribute);
    return cg_value_between(cg_tone_number_in(&scene->look.flame, number), value, number->low,
                            number->high, error);
}

static bool get_number(double number, int index, cg_text *value)
{
    if (index == 0) {
        cg_append_double(value, number);
    }
    return index == 0;
}

#define TONE_ACCESSORS(member)                                                                     \
    static bool set_##member(cg_scene *scene, const char *value, cg_error *error)                  \
    {                                                                                              \
        return set_tone(scene, #member, value, error);                                             \
    }                                                                                              \
    static bool get_##member(const cg_scene *scene, int index, cg_text *value)                     \
    {                                                                                              \
        return get_number(scene->look.flame.member, index, value);                                 \
    }

TONE_ACCESSORS(brightness)
TONE_ACCESSORS(gamma_threshold)
TONE_ACCESSORS(vibrancy)
TONE_ACCESSORS(highlight_power)
TONE_ACCESSORS(filter)
TONE_ACCESSORS(estimator_radius)
TONE_ACCESSORS(estimator_minimum)
TONE_ACCESSORS(estimator_curve)
TONE_ACCESSORS(quality)

static bool set_oversample(cg_scene *scene, const char *value, cg_error *error)
{
    return cg_value_integer(&scene->look.flame.supersample, value, 1, CG_FLAME_MAX_SUPERSAMPLE,
                            error);
}

static bool get_oversample(const cg_scene *scene, int index, cg_text *value)
{
    return get_number(scene->look.flame.supersample, index, value);
}

static const cg_setting_section section = {.name = "flame",
                                           .comment =
                                               "A fractal flame, in flam3's terms and with y down.",
                                           .kind = &cg_flame_kind,
                                           .start = cg_flame_set_defaults,
                                           .format = 2};

const cg_setting cg_flame_settings[] = {
    {&section, "dialect", "flam3|fractorium", .set = set_dialect, .get = get_dialect},
    {&section, "picture-size", "WxH", .set = set_size, .get = get_size},
    {&section, "camera", "center=X,Y span=S rotate=DEG", .set = set_camera, .get = get_camera},
    {&section, "camera-3d", "center=X,Y,Z yaw=DEG pitch=DEG ...", .set = set_camera_3d,
     .get = get_camera_3d, .is_decimal = true, .format = CG_FORMAT_3D},
    {&section, "brightness", "B", .set = set_brightness, .get = get_brightness},
    {&section, "gamma-threshold", "T", .set = set_gamma_threshold, .get = get_gamma_threshold},
    {&section, "vibrancy", "V", .set = set_vibrancy, .get = get_vibrancy},
    {&section, "highlight-power", "P", .set = set_highlight_power, .get = get_highlight_power},
    {&section, "filter", "R", .set = set_filter, .get = get_filter},
    {&section, "estimator-radius", "R", .set = set_estimator_radius, .get = get_estimator_radius},
    {&section, "estimator-minimum", "R", .set = set_estimator_minimum,
     .get = get_estimator_minimum},
    {&section, "estimator-curve", "C", .set = set_estimator_curve, .get = get_estimator_curve},
    {&section, "quality", "Q", .set = set_quality, .get = get_quality},
    {&section, "oversample", "N", .set = set_oversample, .get = get_oversample},
    {&section, "palette-mode", "step|linear", .set = set_palette_mode, .get = get_palette_mode},
    {&section, "xform", "NAME=VALUE ...", .set = set_xform, .get = get_xform, .is_decimal = true,
     .list_comment = "coefs=a,d,b,e,c,f is x' = a x + b y + c, y' = d x + e y + f"},
    {&section, "final", "NAME=VALUE ...", .set = set_final, .get = get_final, .is_decimal = true},
    {&section, "colors", "INDEX #rrggbb ...", .set = set_colors, .get = get_colors,
     .is_decimal = true, .list_comment = "The index of a line's first colour, and its colours"},
    {&section, "extras", "<flame ...>", .set = set_extras, .get = get_extras, .is_decimal = true},
    {0},
};
