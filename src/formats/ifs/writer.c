#include "formats/ifs/writer.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/ifs/rows.h"
#include "kinds/kinds.h"
#include "kinds/space/kind.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum {
    /* Fractint's own limits. */
    LONGEST_NAME = 18,
    LONGEST_LINE = 190, /* it reads 200 bytes at a time */
    MOST_MAPS = 63,

    MOST_EXACT_DIGITS = 170, /* so that one number fits on a line */
    ROUNDED_DIGITS = 21,
    AGREEING_BITS = CG_REAL_BITS - 96 /* a pin's map is worked out, and so has rounding noise */
};

typedef struct {
    cg_text text, note;
    size_t line_start;
    bool rounded, too_large;
} writer;

static void begin_remark(writer *out)
{
    cg_text_append(&out->note, "%s", out->note.length > 0 ? "; " : "");
}

/* Fractint ends a name at a space or a bracket, and skips any entry named "comment". */
static void write_name(writer *out, const char *given, bool is_3d)
{
    char name[LONGEST_NAME + 1] = {0};
    size_t length = 0;
    for (const char *at = given ? given : "unnamed"; *at && length < LONGEST_NAME; at++) {
        unsigned char byte = (unsigned char)*at;
        if (byte > ' ' && byte < 0x7F && !strchr("(){}[];=/\\", byte)) {
            name[length++] = *at;
        } else if ((byte & 0xC0) != 0x80) {
            name[length++] = '_';
        }
    }
    if (length == 0 || strcasecmp(name, "comment") == 0) {
        name[length] = '_';
    }
    cg_text_append(&out->text, "%s %s{", name, is_3d ? "(3D) " : "");
    if (given && strcmp(name, given) != 0) {
        begin_remark(out);
        cg_text_append(&out->note, "the entry is named '%s', to suit Fractint", name);
    }
}

static void write_about(writer *out, const char *about)
{
    size_t start = out->text.length;
    size_t length = strnlen(about, LONGEST_LINE - start - strlen(" ; "));
    while (length > 0 && (about[length] & 0xC0) == 0x80) {
        length--;
    }
    cg_text_append(&out->text, " ; %.*s", (int)length, about);
    if (about[length]) {
        begin_remark(out);
        cg_text_append(&out->note, "the description is cut to one line");
    }
}

static void begin_line(writer *out)
{
    cg_text_append(&out->text, "\n");
    out->line_start = out->text.length;
    cg_text_append(&out->text, " ");
}

/* Takes `number`. */
static void write_number(writer *out, char *number)
{
    if (out->text.length - out->line_start + 1 + strlen(number) > LONGEST_LINE) {
        begin_line(out);
    }
    cg_text_append(&out->text, " %s", number);
    free(number);
}

static bool spells(const char *decimal, const mpfr_t value)
{
    MPFR_DECL_INIT(gap, CG_REAL_BITS);
    cg_error unused;
    if (!cg_number_parse(gap, decimal, &unused)) {
        return false;
    }
    mpfr_sub(gap, gap, value, MPFR_RNDN);
    mpfr_mul_2ui(gap, gap, AGREEING_BITS, MPFR_RNDN);
    return mpfr_cmpabs(gap, value) <= 0;
}

/* Fractint reads decimals only: no fractions and no formulas. */
static void write_coefficient(writer *out, const mpfr_t value)
{
    cg_real real = {0};
    if (!mpfr_zero_p(value) && (double)mpfr_get_exp(value) * log10(2) > 1 - CG_IFS_MAX_EXPONENT) {
        cg_real_store(&real, value);
    }
    out->too_large |= !cg_ifs_holds(mpfr_get_d(value, MPFR_RNDA));
    char *decimal = cg_real_format(&real, MOST_EXACT_DIGITS);
    if (!spells(decimal, value)) {
        free(decimal);
        decimal = cg_real_format(&real, ROUNDED_DIGITS);
        out->rounded = true;
    }
    write_number(out, decimal);
}

/* Fractint's running sum needs p to sum to 1. Odds that already do keep their digits. */
static double weight_divisor(const cg_scene *scene)
{
    double total = cg_game_total_weight(scene);
    return fabs(total - 1) <= 1e-13 ? 1 : total;
}

static void write_maps(writer *out, const cg_scene *scene)
{
    bool is_3d = cg_game_is_3d(scene);
    int count = is_3d ? CG_COEFFICIENTS_3D : CG_IFS_COEFFICIENTS;
    mpfr_t map[CG_COEFFICIENTS_3D];
    for (int k = 0; k < count; k++) {
        mpfr_init2(map[k], CG_REAL_BITS);
    }
    double divisor = weight_divisor(scene);
    for (int i = 0; i < cg_game_map_count(scene); i++) {
        (is_3d ? cg_game_map_exact_3d : cg_game_map_exact)(scene, i, map);
        begin_line(out);
        for (int k = 0; k < count; k++) {
            write_coefficient(out, map[k]);
        }
        write_number(out, cg_number_format_double(cg_game_map_weight(scene, i) / divisor));
    }
    for (int k = 0; k < count; k++) {
        mpfr_clear(map[k]);
    }
}

/* Whether any setting of a section is not as in a new scene. */
static bool sets_any(const cg_scene *scene, const char *section)
{
    cg_scene *fresh = cg_scene_create(&cg_affine_kind);
    if (cg_game_is_3d(scene)) {
        cg_scene_set(fresh, "pins", "0,0,0", &(cg_error){0});
    }
    bool differs = false;
    for (int i = 0; cg_setting_at(i); i++) {
        const cg_setting *at = cg_setting_at(i);
        cg_text ours = {0};
        cg_text usual = {0};
        if (strcmp(at->section->name, section) == 0 && cg_setting_get(at, scene, 0, &ours)) {
            differs |=
                !cg_setting_get(at, fresh, 0, &usual) || strcmp(ours.chars, usual.chars) != 0;
        }
        free(ours.chars);
        free(usual.chars);
    }
    cg_scene_destroy(fresh);
    return differs;
}

static void remark_on_losses(writer *out, const cg_scene *scene)
{
    bool view = sets_any(scene, "view");
    bool look = sets_any(scene, "look");
    if (view || look) {
        begin_remark(out);
        cg_text_append(&out->note, "an .ifs file does not keep %s%s%s", view ? "the view" : "",
                       view && look ? " or " : "", look ? "the look" : "");
    }
    if (cg_game_has_pins(scene)) {
        begin_remark(out);
        cg_text_append(&out->note, "the pins are written as maps");
    }
    if (out->rounded) {
        begin_remark(out);
        cg_text_append(&out->note, "formulas and long numbers are rounded to %d digits",
                       ROUNDED_DIGITS);
    }
    if (cg_game_map_count(scene) > MOST_MAPS) {
        begin_remark(out);
        cg_text_append(&out->note, "Fractint itself takes at most %d maps", MOST_MAPS);
    }
}

char *cg_ifs_file_format(const cg_scene *scene, char **note, cg_error *error)
{
    *note = NULL;
    if (!cg_scene_require(scene, CG_ABILITY_SAVE_AS_IFS, NULL, error)) {
        return NULL;
    }
    writer out = {0};
    write_name(&out, scene->name, cg_game_is_3d(scene));
    if (scene->about) {
        write_about(&out, scene->about);
    }
    write_maps(&out, scene);
    if (out.too_large) {
        cg_fail(error, "a coefficient is too large for an .ifs file");
        free(out.text.chars);
        free(out.note.chars);
        return NULL;
    }
    cg_text_append(&out.text, "\n}\n");
    remark_on_losses(&out, scene);
    *note = out.note.chars;
    return out.text.chars;
}
