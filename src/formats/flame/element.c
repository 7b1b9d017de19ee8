#include "formats/flame/element.h"

#include "base/memory.h"
#include "formats/flame/header.h"
#include "formats/flame/palette.h"
#include "kinds/flame/map_text.h"
#include "kinds/flame/symmetry.h"

#include <string.h>
#include <strings.h>

static bool read_number(double *out, const char *const *attributes, const char *name,
                        cg_error *error)
{
    const char *value = cg_attribute_find(attributes, name);
    return !value || cg_flame_numbers(out, 1, 1, value, error) || cg_fail_within(error, "%s", name);
}

static bool read_numbered(cg_flame_element *element, const char *number, double hue,
                          cg_error *error)
{
    cg_flam3_palettes *palettes = element->palettes;
    if (!palettes->was_sought) {
        *palettes = (cg_flam3_palettes){true, cg_flam3_palettes_read()};
    }
    if (!palettes->text) { /* the flame may have colours of its own as well */
        free(element->lacking_palette);
        element->lacking_palette =
            cg_format("palette %.*s is in flam3-palettes.xml, which cannot be read",
                      cg_attribute_shown(number), number);
        return true;
    }
    element->has_colors = element->is_numbered = true;
    return cg_flame_read_numbered(cg_flame_of(element->scene), palettes->text, number, hue, error);
}

bool cg_flame_element_begin(cg_flame_element *element, const char *const *attributes,
                            cg_error *error)
{
    element->scene = cg_scene_create(&cg_flame_kind);
    cg_flame_set_defaults(element->scene);
    element->solo = -1;
    cg_extras_begin(&element->extras, attributes);
    const char *number = cg_attribute_find(attributes, "palette");
    double hue = 0;
    return cg_flame_read_header(element->scene, attributes, &element->notes, error) &&
           cg_flame_tilt_read(&element->tilt, attributes, error) &&
           read_number(&element->solo, attributes, "soloxform", error) &&
           read_number(&hue, attributes, "hue", error) &&
           (!number || cg_attribute_is(number, "-1") || read_numbered(element, number, hue, error));
}

/* In flam3 a map has no weight unless it says so, and colours alternate. */
static cg_flame_map next_map(const cg_flame *flame)
{
    cg_flame_map map = cg_flame_map_default();
    map.weight = 0;
    map.color = flame->map_count % 2;
    return map;
}

static bool read_xform(cg_flame_element *element, const char *const *attributes, cg_error *error)
{
    cg_flame *flame = cg_flame_of(element->scene);
    cg_flame_map map = next_map(flame);
    if (!cg_flame_map_read(&map, attributes, &element->notes, error)) {
        return cg_fail_within(error, "xform %d", flame->map_count + 1);
    }
    cg_flame_tilt_survey(&element->tilt, flame->map_count, attributes);
    if (element->solo >= 0 && element->solo != flame->map_count) {
        map.opacity = 0;
    }
    return cg_flame_add_map(flame, &map, error);
}

static bool read_final(cg_flame_element *element, const char *const *attributes, cg_error *error)
{
    cg_flame *flame = cg_flame_of(element->scene);
    const char *enabled = cg_attribute_find(attributes, "enabled");
    if (enabled && cg_attribute_is(enabled, "0")) {
        return true;
    }
    if (flame->has_final) {
        return cg_fail(error, "it has more than one final xform");
    }
    flame->has_final = true;
    flame->final = next_map(flame);
    cg_flame_tilt_survey(&element->tilt, CG_FLAME_MAX_MAPS, attributes);
    return cg_flame_map_read(&flame->final, attributes, &element->notes, error) ||
           cg_fail_within(error, "the final xform");
}

static bool add_isometry(cg_flame *flame, cg_affine affine, double color, cg_error *error)
{
    cg_flame_map map = cg_flame_isometry(affine, color);
    return cg_flame_add_map(flame, &map, error);
}

/* Kind n stands for the n - 1 turns by multiples of 1/n, and -n for a mirror as well. */
static bool read_symmetry(cg_flame_element *element, const char *const *attributes, cg_error *error)
{
    cg_flame *flame = cg_flame_of(element->scene);
    double kind = 0;
    if (!read_number(&kind, attributes, "kind", error)) {
        return cg_fail_within(error, "symmetry");
    }
    if (kind == 0) {
        cg_flame_note(&element->notes, "a symmetry of kind 0, which is random, is ignored");
    }
    int order = (int)fmin(fabs(kind), CG_FLAME_MAX_MAPS + 2);
    bool ok = kind >= 0 || add_isometry(flame, (cg_affine){.a = -1, .d = 1}, 1, error);
    for (int k = 1; ok && k < order; k++) {
        ok = add_isometry(flame, cg_flame_turn(k, order), order > 2 ? (k - 1.0) / (order - 2) : 0,
                          error);
    }
    return ok;
}

static bool read_color(cg_flame_element *element, const char *const *attributes, cg_error *error)
{
    cg_flame *flame = cg_flame_of(element->scene);
    if (!element->has_colors) {
        flame->color_count = 0;
    }
    element->has_colors = true;
    return cg_flame_read_color(flame, attributes, &element->notes, error) ||
           cg_fail_within(error, "color");
}

static bool read_colors(cg_flame_element *element, const char *const *attributes, cg_error *error)
{
    const char *data = cg_attribute_find(attributes, "data");
    element->has_colors = true;
    return cg_flame_read_hex(cg_flame_of(element->scene), data ? data : "", 8,
                             cg_attribute_find(attributes, "count"), &element->notes, error) ||
           cg_fail_within(error, "colors");
}

/* A frame of an old animation, between two numbered palettes. */
static bool read_blend(cg_flame_element *element, const char *const *attributes, cg_error *error)
{
    double blend = 0;
    double hue = 0;
    if (!read_number(&blend, attributes, "blend", error)) {
        return false;
    }
    if (blend != 0 && blend != 1) {
        cg_flame_note(&element->notes, "of two blended palettes, only the nearer is used");
    }
    const char *number = cg_attribute_find(attributes, blend > 0.5 ? "index1" : "index0");
    return read_number(&hue, attributes, blend > 0.5 ? "hue1" : "hue0", error) &&
           read_numbered(element, number ? number : "0", hue, error);
}

static bool read_palette(cg_flame_element *element, const char *const *attributes, cg_error *error)
{
    if (cg_attribute_find(attributes, "index0")) {
        return read_blend(element, attributes, error);
    }
    const char *format = cg_attribute_find(attributes, "format");
    element->digits_a_color = format && strcasecmp(format, "RGBA") == 0 ? 8 : 6;
    element->digits.length = 0;
    cg_text_append(&element->digits, "%s", "");
    free(element->stated_count);
    element->stated_count = cg_copy_text(cg_attribute_find(attributes, "count"));
    return true;
}

static bool read_layer(cg_flame_element *element, const char *const *attributes, cg_error *error)
{
    (void)attributes;
    return ++element->layers == 1 || cg_fail(error, "chaosgame lacks layers");
}

static const struct {
    const char *name;
    bool (*read)(cg_flame_element *element, const char *const *attributes, cg_error *error);
    bool gives_colors;
} parts[] = {
    {"xform", read_xform, false},       {"finalxform", read_final, false},
    {"symmetry", read_symmetry, false}, {"layer", read_layer, false},
    {"color", read_color, true},        {"colors", read_colors, true},
    {"palette", read_palette, true},
};

static bool close_palette(cg_flame_element *element, cg_error *error)
{
    int width = element->digits_a_color;
    if (width == 0) {
        return true;
    }
    element->digits_a_color = 0;
    element->has_colors = true;
    return cg_flame_read_hex(cg_flame_of(element->scene), element->digits.chars, width,
                             element->stated_count, &element->notes, error) ||
           cg_fail_within(error, "palette");
}

static bool read_part(cg_flame_element *element, const char *name, const char *const *attributes,
                      cg_flame_part *part, cg_error *error)
{
    for (size_t i = 0; i < CG_COUNT(parts); i++) {
        if (strcasecmp(name, parts[i].name) == 0) {
            *part = parts[i].read == read_xform ? CG_PART_MAP : CG_PART_USED;
            return (parts[i].gives_colors && element->is_numbered) ||
                   parts[i].read(element, attributes, error);
        }
    }
    if (strcasecmp(name, "edit") != 0) {
        cg_flame_note(&element->notes, "<%.*s> is ignored", cg_attribute_shown(name), name);
    }
    return true;
}

bool cg_flame_element_open(cg_flame_element *element, const char *name,
                           const char *const *attributes, cg_error *error)
{
    const cg_flame *flame = cg_flame_of(element->scene);
    bool had_final = flame->has_final;
    cg_flame_part part = CG_PART_UNUSED;
    if (!close_palette(element, error) || /* one that was left open */
        !read_part(element, name, attributes, &part, error)) {
        return false;
    }
    cg_extras_open(&element->extras, flame, flame->has_final && !had_final ? CG_PART_FINAL : part,
                   name, attributes, &element->notes);
    return true;
}

void cg_flame_element_text(cg_flame_element *element, const char *text, int length)
{
    if (element->digits_a_color > 0) {
        cg_text_append(&element->digits, "%.*s", length, text);
    }
    cg_extras_text(&element->extras, text, length);
}

bool cg_flame_element_close(cg_flame_element *element, const char *name, cg_error *error)
{
    cg_extras_close(&element->extras, cg_flame_of(element->scene), name, &element->notes);
    return close_palette(element, error);
}

bool cg_flame_element_end(cg_flame_element *element, cg_error *error)
{
    if (element->lacking_palette && !element->has_colors) {
        return cg_fail(error, "%s: install flam3's palettes, or name that file in $flam3_palettes",
                       element->lacking_palette);
    }
    if (element->lacking_palette) {
        cg_flame_note(&element->notes, "%s, so the flame's own colours are used",
                      element->lacking_palette);
    } else if (!element->has_colors) {
        cg_flame_note(&element->notes, "it has no palette, so it is grey");
    }
    cg_extras_end(&element->extras, cg_flame_of(element->scene), &element->notes);
    return cg_flame_tilt_apply(&element->tilt, element->scene, &element->notes, error) &&
           cg_flame_check(element->scene, error);
}

void cg_flame_element_clear(cg_flame_element *element)
{
    cg_scene_destroy(element->scene);
    free(element->notes.chars);
    free(element->lacking_palette);
    free(element->stated_count);
    free(element->digits.chars);
    cg_extras_clear(&element->extras);
    *element = (cg_flame_element){.palettes = element->palettes};
}
