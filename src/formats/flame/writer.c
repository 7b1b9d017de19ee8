#include "formats/flame/writer.h"

#include "base/memory.h"
#include "formats/flame/adapt.h"
#include "formats/flame/file.h"
#include "formats/flame/header.h"
#include "kinds/flame/map_text.h"
#include "kinds/flame/terms.h"
#include "scene/values.h"

#include <float.h>
#include <string.h>
#include <strings.h>

enum {
    COLORS_A_LINE = 8,
    SHORT_DIGITS = 6 /* of a number that need not be exact */
};

/* Extras can spoil a flame that was edited, so they are given up step by step. */
typedef enum {
    KEEP_ALL,
    KEEP_ALL_BUT_FOCUS, /* cam_dof can make a flat flame 3D */
    KEEP_NONE
} keeping;

typedef struct {
    cg_text text;
    cg_text *notes;
    keeping keeps;
    const cg_flame_tilt *tilt; /* NULL for a flat flame */
} writer;

/* Extras of a <flame> that flam3 reads, and for which it refuses the file unless they are numbers.
 */
static const struct {
    const char *name;
    bool is_count;
} flam3_numbers[] = {{"temporal_samples", true},
                     {"passes", true},
                     {"time", false},
                     {"temporal_filter_width", false},
                     {"temporal_filter_exp", false},
                     {"hsv_rgb_palette_blend", false}};

/* Of an <xform>: flam3 refuses the first two, and the others would replace its variations. */
static const char *const misread_by_flam3[] = {"motion_frequency", "motion_function", "var",
                                               "var1"};

static void write_numbers(writer *out, const char *name, const double *numbers, int count)
{
    for (int i = 0; i < count; i++) {
        if (i == 0) {
            cg_text_append(&out->text, " %s=\"", name);
        }
        cg_append_double(&out->text, numbers[i]);
        cg_text_append(&out->text, i + 1 < count ? " " : "\"");
    }
}

static void write_number(writer *out, const char *name, double number)
{
    write_numbers(out, name, &number, 1);
}

static void split_extras(const writer *out, cg_extras_parts *parts, const char *extras)
{
    if (!cg_extras_split(parts, out->keeps == KEEP_NONE ? NULL : extras)) {
        cg_flame_note(out->notes, "extras that are not XML are left out");
    }
}

static void note_left_out(const writer *out, const char *name)
{
    cg_flame_note(out->notes, "%.*s is left out, as flam3 cannot take it", cg_attribute_shown(name),
                  name);
}

/* XML takes a name only once, and we read any letter case. So a repeat has capitals, by the bits of
 * its number. */
static char *name_of(const cg_flame_term *term, int repeats)
{
    char *name =
        cg_flame_term_is_pre_blur(term) ? cg_copy_text("pre_blur") : cg_flame_term_name(term);
    char *mark = strstr(name, "3d");
    if (mark) { /* other programs mind the case */
        mark[1] = 'D';
        char *inversion = strstr(name, "spherical");
        if (inversion) {
            *inversion = 'S';
        }
    }
    for (char *at = name; *at && repeats > 0; at++) {
        if (*at >= 'a' && *at <= 'z') {
            *at = (char)(*at + repeats % 2 * ('A' - 'a'));
            repeats /= 2;
        }
    }
    return name;
}

static void write_term(writer *out, const cg_flame_term *term, int repeats)
{
    char *name = name_of(term, repeats);
    write_number(out, name, term->weight);
    for (int i = 0; i < term->variation->parameter_count; i++) {
        const char *own = term->variation->parameters[i].name;
        /* Apophysis knows only Re_A for mobius_re_a, and flam3 knows both. */
        char *parameter = strcmp(name, "mobius") == 0
                              ? cg_format("%s_%c", *own == 'r' ? "Re" : "Im", own[3] + 'A' - 'a')
                              : cg_format("%s_%s", name, own);
        write_number(out, parameter, term->parameters[i]);
        free(parameter);
    }
    free(name);
}

static void write_affine(writer *out, const char *name, const cg_affine *m)
{
    write_numbers(out, name, (double[]){m->a, m->c, m->b, m->d, m->e, m->f}, 6);
}

static void write_map_extra(writer *out, const cg_flame_map *map, const char *name,
                            const char *value)
{
    for (size_t i = 0; i < CG_COUNT(misread_by_flam3); i++) {
        if (strcmp(name, misread_by_flam3[i]) == 0) {
            note_left_out(out, name);
            return;
        }
    }
    if (cg_flame_map_has_extra(map, name) && !(out->tilt && cg_flame_moves_only_z(name))) {
        cg_xml_append_attribute(&out->text, name, value);
    }
}

/* `map_count` is 0 for a final map. */
static void write_map(writer *out, const cg_flame_map *map, int map_count)
{
    const char *tag = map_count > 0 ? "xform" : "finalxform";
    const cg_affine *post = &map->post;
    cg_text_append(&out->text, "   <%s", tag);
    write_numbers(out, "weight", &map->weight, map_count > 0);
    write_number(out, "color", map->color);
    /* Apophysis knows only `symmetry`. Elsewhere the two attributes after it overrule it. */
    write_number(out, "symmetry", cg_to_digits(1 - 2 * map->color_speed, DBL_DIG - 1));
    write_number(out, "color_speed", map->color_speed);
    write_number(out, "animate", !map->is_still);
    for (int i = 0; i < map->term_count; i++) {
        write_term(out, &map->terms[i], cg_flame_term_repeats(map, i));
    }
    write_affine(out, "coefs", &map->affine);
    if (post->a != 1 || post->b != 0 || post->c != 0 || post->d != 1 || post->e != 0 ||
        post->f != 0) {
        write_affine(out, "post", post);
    }
    while (map_count > 0 && map->xaos[map_count - 1] == 1) {
        map_count--;
    }
    write_numbers(out, "chaos", map->xaos, map_count);
    write_number(out, "opacity", map->opacity);

    cg_extras_parts extras;
    split_extras(out, &extras, map->extras);
    for (char **at = extras.attributes; *at; at += 2) {
        write_map_extra(out, map, at[0], at[1]);
    }
    if (*extras.children) {
        cg_text_append(&out->text, ">%s</%s>\n", extras.children, tag);
    } else {
        cg_text_append(&out->text, "/>\n");
    }
    cg_extras_parts_free(&extras);
}

/* The shortest from which a reader works out the same span; or else the nearest. */
static double scale_of(const cg_flame *flame)
{
    double nearest = flame->height / flame->span;
    for (int digits = 1; digits <= DBL_DECIMAL_DIG; digits++) {
        double scale = cg_to_digits(nearest, digits);
        if (flame->height / scale == flame->span) {
            return scale;
        }
    }
    const double neighbours[] = {nextafter(nearest, 0), nextafter(nearest, INFINITY)};
    for (size_t i = 0; i < CG_COUNT(neighbours); i++) {
        if (flame->height / neighbours[i] == flame->span) {
            return neighbours[i];
        }
    }
    return nearest;
}

static void write_tilt(writer *out)
{
    write_number(out, "cam_pitch", out->tilt->pitch);
    write_number(out, "cam_yaw", out->tilt->yaw);
    write_number(out, "cam_perspective", out->tilt->perspective);
    write_number(out, "cam_zpos", out->tilt->height);
    write_number(out, "cam_dof", out->tilt->depth_of_field);
    write_number(out, "new_linear", 1);
}

static void write_camera_and_tone(writer *out, const cg_scene *scene)
{
    const cg_flame *flame = cg_flame_of(scene);
    cg_flame_tone tone = scene->look.flame;
    write_numbers(out, "size", (double[]){flame->width, flame->height}, 2);
    write_numbers(out, "center", (double[]){flame->center.x, flame->center.y}, 2);
    write_number(out, "scale", scale_of(flame));
    write_number(out, "rotate", flame->rotate);
    if (out->tilt) {
        write_tilt(out);
    }
    write_number(out, "oversample", tone.supersample); /* Apophysis's word */
    write_number(out, "supersample", tone.supersample);
    if (scene->look.has_background) {
        cg_color color = scene->look.background;
        double rgb[] = {color.r, color.g, color.b};
        for (size_t i = 0; i < CG_COUNT(rgb); i++) {
            rgb[i] = cg_to_digits(rgb[i] / 255, SHORT_DIGITS);
        }
        write_numbers(out, "background", rgb, 3);
    }
    write_number(out, "gamma", scene->look.gamma);
    for (const cg_tone_number *number = cg_tone_numbers; number->attribute; number++) {
        write_number(out, number->attribute, *cg_tone_number_in(&tone, number));
    }
    cg_xml_append_attribute(&out->text, "palette_mode", flame->blends_colors ? "linear" : "step");
}

static void write_flame_extra(writer *out, const char *name, const char *value)
{
    for (size_t i = 0; i < CG_COUNT(flam3_numbers); i++) {
        double number = 0;
        cg_error unused;
        if (strcmp(name, flam3_numbers[i].name) != 0) {
            continue;
        }
        if (!cg_flame_numbers(&number, 1, 1, value, &unused) ||
            (flam3_numbers[i].is_count && (number < 1 || number > INT32_MAX))) {
            note_left_out(out, name);
        } else if (flam3_numbers[i].is_count) {
            cg_text_append(&out->text, " %s=\"%d\"", name, (int)number);
        } else {
            write_number(out, name, number);
        }
        return;
    }
    if (out->tilt && (strcasecmp(name, "cam_dof") == 0 || strcasecmp(name, "new_linear") == 0)) {
        return;
    }
    if (!cg_flame_header_uses(name) && strcasecmp(name, "version") != 0 &&
        (out->keeps == KEEP_ALL || strcasecmp(name, "cam_dof") != 0)) {
        cg_xml_append_attribute(&out->text, name, value);
    }
}

static void write_header(writer *out, const cg_scene *scene, const char *const *extras)
{
    cg_flame_dialect dialect = cg_flame_of(scene)->dialect;
    const char *version = cg_attribute_find(extras, "version");
    if (!version || cg_flame_dialect_of(version) != dialect) {
        version = dialect == CG_DIALECT_FRACTORIUM ? "EMBER-chaosgame" : "chaosgame";
    }
    cg_text_append(&out->text, "<flame");
    cg_xml_append_attribute(&out->text, "name", scene->name ? scene->name : "untitled");
    cg_xml_append_attribute(&out->text, "version", version);
    write_camera_and_tone(out, scene);
    /* With a nick, the description was made from that. */
    if (scene->about && !cg_attribute_find(extras, "nick") && !cg_attribute_find(extras, "notes")) {
        cg_xml_append_attribute(&out->text, "notes", scene->about);
    }
    for (; *extras; extras += 2) {
        write_flame_extra(out, extras[0], extras[1]);
    }
    cg_text_append(&out->text, ">\n");
}

static void write_palette(writer *out, const cg_flame *flame)
{
    cg_text_append(&out->text, "   <palette count=\"%d\" format=\"RGB\">", CG_FLAM3_COLORS);
    for (int i = 0; i < CG_FLAM3_COLORS; i++) {
        cg_color color = flame->colors[i];
        cg_text_append(&out->text, "%s%02X%02X%02X", i % COLORS_A_LINE ? "" : "\n      ", color.r,
                       color.g, color.b);
    }
    cg_text_append(&out->text, "\n   </palette>\n");
}

static void write_flame(writer *out, const cg_scene *scene)
{
    const cg_flame *flame = cg_flame_of(scene);
    cg_extras_parts extras;
    split_extras(out, &extras, flame->extras);
    write_header(out, scene, (const char *const *)extras.attributes);
    for (int i = 0; i < flame->map_count; i++) {
        write_map(out, &flame->maps[i], flame->map_count);
    }
    if (flame->has_final) {
        write_map(out, &flame->final, 0);
    }
    write_palette(out, flame);
    if (*extras.children) {
        cg_text_append(&out->text, "   %s\n", extras.children);
    }
    cg_text_append(&out->text, "</flame>");
    cg_extras_parts_free(&extras);
}

static bool opens_again(const char *text, const cg_flame *flame, cg_error *error)
{
    cg_flame_file *file = cg_flame_file_parse(text, "the written flame", error);
    bool opens = file &&
                 (!file->entries->problem || cg_fail(error, "%s", file->entries->problem)) &&
                 ((strcmp(file->xml, text) == 0 && file->entries->map_count == flame->map_count) ||
                  cg_fail(error, "a map has one variation more often than XML can say"));
    cg_flame_file_destroy(file);
    return opens;
}

/* Of a text that opens. */
static bool is_out_of_focus(const char *text)
{
    cg_error unused;
    cg_flame_file *file = cg_find_any_case(text, "cam_dof")
                              ? cg_flame_file_parse(text, "the written flame", &unused)
                              : NULL;
    cg_scene *scene = file ? cg_flame_file_load(file, 0, &unused) : NULL;
    bool blurs = scene && scene->look.flame.depth_of_field != 0;
    cg_scene_destroy(scene);
    cg_flame_file_destroy(file);
    return blurs;
}

char *cg_flame_format(const cg_scene *scene, int width, int height, cg_text *notes, cg_error *error)
{
    cg_flame_tilt tilt = {0};
    cg_scene *adapted = cg_flame_adapt(scene, width, height, &tilt, notes, error);
    writer out = {.notes = notes,
                  .tilt = adapted && cg_flame_of(adapted)->sight.is_3d ? &tilt : NULL};
    bool opens = false;
    for (keeping keeps = KEEP_ALL; adapted && !opens && keeps <= KEEP_NONE; keeps++) {
        out.text.length = 0;
        out.keeps = keeps;
        write_flame(&out, adapted);
        cg_error cause = {0};
        opens = (opens_again(out.text.chars, cg_flame_of(adapted), &cause) &&
                 (out.tilt || !is_out_of_focus(out.text.chars))) ||
                (keeps == KEEP_NONE && cg_fail(error, "%s", cause.message));
    }
    cg_scene_destroy(adapted);
    if (!opens) {
        free(out.text.chars);
        return NULL;
    }
    if (out.keeps != KEEP_ALL) {
        cg_flame_note(notes, "%s left out, so that the flame opens again",
                      out.keeps == KEEP_NONE ? "its extras are" : "cam_dof is");
    }
    return out.text.chars;
}
