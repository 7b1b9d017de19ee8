#include "properties.h"

#include "base/text_file.h"
#include "formats/ifs/file.h"
#include "formats/ifs/writer.h"
#include "formats/scene_file.h"
#include "kinds/affine/game.h"
#include "kinds/flame/flame.h"
#include "plan/system.h"

#include <locale.h>
#include <math.h>
#include <string.h>
#include <wchar.h>

enum {
    MOST_MAPS_STUDIED = 8, /* more would only slow the search */
    STUDY_ONE_IN = 16
};

void require(bool holds, const char *what, const char *detail)
{
    if (!holds) {
        fprintf(stderr, "does not hold: %s %s\n", what, detail);
        abort();
    }
}

/* The C library is the independent judge of UTF-8. */
void require_printable(const char *text)
{
    static locale_t utf8;
    utf8 = utf8 ? utf8 : newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    locale_t before = uselocale(utf8);
    for (size_t left = text ? strlen(text) : 0; left > 0;) {
        wchar_t code = 0;
        size_t length = mbrtowc(&code, text, left, &(mbstate_t){0});
        REQUIRE(length <= left);
        REQUIRE(code >= ' ' && (code < 0x7F || code >= 0xA0));
        REQUIRE((code < 0x2028 || code > 0x202E) && (code < 0x2066 || code > 0x2069));
        text += length;
        left -= length;
    }
    uselocale(before);
}

/* Takes `text`, and gives it back as a reader would see it in a file. */
static char *through_a_file(char *text)
{
    cg_error error = {0};
    char *read = cg_text_file_decode(text, strlen(text), &error);
    require(read != NULL, "a saved file is text:", error.message);
    free(text);
    return read;
}

static double odds(const cg_scene *scene, int index)
{
    double total = 0;
    for (int i = 0; i < cg_game_map_count(scene); i++) {
        total += cg_game_map_weight(scene, i);
    }
    return cg_game_map_weight(scene, index) / total;
}

static void require_same_maps(const cg_scene *a, const cg_scene *b, double tolerance)
{
    REQUIRE(cg_game_map_count(a) == cg_game_map_count(b));
    int count = cg_game_is_3d(a) ? CG_COEFFICIENTS_3D : 6;
    REQUIRE(a->kind == b->kind);
    mpfr_t numbers[2 * CG_COEFFICIENTS_3D];
    for (int k = 0; k < 2 * count; k++) {
        mpfr_init2(numbers[k], 128);
    }
    for (int i = 0; i < cg_game_map_count(a) && i < MOST_MAPS_STUDIED; i++) {
        REQUIRE(fabs(odds(a, i) - odds(b, i)) <= tolerance);
        (cg_game_is_3d(a) ? cg_game_map_exact_3d : cg_game_map_exact)(a, i, numbers);
        (cg_game_is_3d(a) ? cg_game_map_exact_3d : cg_game_map_exact)(b, i, numbers + count);
        for (int k = 0; k < count; k++) {
            double x = mpfr_get_d(numbers[k], MPFR_RNDN);
            double y = mpfr_get_d(numbers[count + k], MPFR_RNDN);
            REQUIRE(fabs(x - y) <= tolerance * fmax(1, fabs(x)));
        }
    }
    for (int k = 0; k < 2 * count; k++) {
        mpfr_clear(numbers[k]);
    }
}

/* Returns a hash of the saved text. */
static unsigned require_scene_file_identity(const cg_scene *scene)
{
    cg_error error = {0};
    char *saved = cg_scene_file_format(scene);
    char *text = through_a_file(cg_scene_file_format(scene));
    cg_scene *read = cg_scene_file_parse(text, "saved", &error);
    require(read != NULL, "a saved scene loads:", error.message);
    char *again = cg_scene_file_format(read);
    require(strcmp(saved, again) == 0, "a loaded scene saves the same:", again);
    REQUIRE(cg_view_equal(&scene->view, &read->view));
    if (scene->kind == &cg_flame_kind) {
        REQUIRE(cg_games_equal(scene, read) && cg_looks_equal(&scene->look, &read->look));
    } else {
        require_same_maps(scene, read, 0);
    }
    unsigned hash = 0;
    for (const char *at = saved; *at; at++) {
        hash = hash * 31 + (unsigned char)*at;
    }
    cg_scene_destroy(read);
    free(again);
    free(text);
    free(saved);
    return hash;
}

static void require_ifs_identity(const cg_scene *scene)
{
    cg_error error = {0};
    char *note = NULL;
    char *text = cg_ifs_file_format(scene, &note, &error);
    if (!text) {
        require(strstr(error.message, "choice rule") || strstr(error.message, "too large"),
                "only what .ifs cannot hold is refused:", error.message);
        return;
    }
    text = through_a_file(text);
    cg_ifs_file *file = cg_ifs_file_parse(text, "saved", false, &error);
    require(file && file->count == 1 && !file->entries->warning, "one clean entry is saved:", text);
    cg_scene *read = cg_ifs_entry_load(file->entries, &error);
    require(read != NULL, "a saved entry loads:", error.message);
    require_same_maps(scene, read, 1e-11);
    require_printable(note);
    cg_scene_destroy(read);
    cg_ifs_file_destroy(file);
    free(text);
    free(note);
}

static void require_game_or_error(const cg_scene *scene)
{
    cg_error error = {0};
    cg_system *system = cg_system_create(scene, &error);
    if (system) {
        cg_view view = cg_system_view(system, scene, 1);
        REQUIRE(cg_view_allows_span(&view.span));
    } else {
        REQUIRE(error.message[0]);
    }
    cg_system_destroy(system);
}

void require_sound_scene(const cg_scene *scene)
{
    require_printable(scene->name);
    require_printable(scene->about);
    unsigned hash = require_scene_file_identity(scene);
    if (scene->kind->map_count(scene) <= MOST_MAPS_STUDIED) {
        if (scene->kind != &cg_flame_kind) {
            require_ifs_identity(scene);
        }
        if (hash % STUDY_ONE_IN == 0) { /* it takes far longer than the parsing */
            require_game_or_error(scene);
        }
    }
}

void require_scene_or_error(const char *text)
{
    cg_error error = {0};
    cg_scene *scene = cg_scene_file_parse(text, "origin", &error);
    if (scene) {
        require_sound_scene(scene);
    } else {
        REQUIRE(strncmp(error.message, "origin:", strlen("origin:")) == 0);
        require_printable(error.message);
    }
    cg_scene_destroy(scene);
}
