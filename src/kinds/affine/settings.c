/* The [game] settings of an affine scene. */
#include "base/memory.h"
#include "kinds/affine/kind.h"
#include "kinds/affine/methods.h"
#include "kinds/space/kind.h"
#include "scene/values.h"

#include <string.h>
#include <strings.h>

enum {
    MAP_FIELDS = 7,
    MAP_FIELDS_3D = 13
};

static bool need_pin_game(const cg_scene *scene, const char *value, cg_error *error)
{
    return !cg_game_of(scene)->maps ||
           cg_fail_value(error, value, "is for a pin game, but this scene is made of affine maps");
}

static bool check_numbers(char *const *texts, int count, cg_error *error)
{
    cg_real unused;
    for (int i = 0; i < count; i++) {
        if (!cg_value_real(&unused, texts[i], CG_MAX_MAGNITUDE_LOG10, error)) {
            return false;
        }
    }
    return true;
}

static bool set_polygon(cg_scene *scene, const char *value, cg_error *error)
{
    int sides = 0;
    if (!need_pin_game(scene, value, error) ||
        !cg_value_integer(&sides, value, 3, CG_MAX_MAPS, error)) {
        return false;
    }
    cg_game_clear_pins(cg_game_of(scene));
    cg_game_of(scene)->polygon = sides;
    cg_scene_match_dimensions(scene);
    return true;
}

static bool get_polygon(const cg_scene *scene, int index, cg_text *value)
{
    const cg_game *game = cg_game_of(scene);
    if (index > 0 || game->polygon == 0) {
        return false;
    }
    cg_text_append(value, "%d", game->polygon);
    return true;
}

static bool add_pin(cg_game *game, const char *text, cg_error *error)
{
    cg_fields point = cg_fields_at_commas(text);
    bool is_3d = point.count == 3;
    bool ok = point.count == 2 || is_3d
                  ? check_numbers(point.items, point.count, error)
                  : cg_fail_value(error, text,
                                  "is not a pin: write x,y or x,y,z with spaces between pins");
    if (ok && game->pin_count > 0 && is_3d != (game->pins[0].z != NULL)) {
        ok = cg_fail_value(error, text, "is not a pin like the first, which has %d coordinates",
                           is_3d ? 2 : 3);
    }
    if (ok) {
        game->pins = cg_resize(game->pins, game->pin_count + 1, sizeof *game->pins);
        game->pins[game->pin_count++] =
            (cg_game_pin){cg_copy_text(point.items[0]), cg_copy_text(point.items[1]),
                          is_3d ? cg_copy_text(point.items[2]) : NULL};
    }
    cg_fields_free(&point);
    return ok;
}

bool cg_game_set_pins(cg_scene *scene, const char *value, cg_error *error)
{
    cg_game *game = cg_game_of(scene);
    cg_fields words = cg_fields_at_spaces(value);
    bool ok = need_pin_game(scene, value, error);
    if (ok && (words.count < 1 || words.count > CG_MAX_MAPS)) {
        ok = cg_fail_value(error, value, "is not a list of 1 to %d pins", CG_MAX_MAPS);
    }
    cg_game draft = {0};
    for (int i = 0; ok && i < words.count; i++) {
        ok = add_pin(&draft, words.items[i], error);
    }
    if (ok && draft.pin_count > 0 && draft.pins[0].z && scene->kind->input) {
        ok = cg_fail_value(error, value, "is in 3D, but data plays pins in the plane");
    }
    cg_game_clear_pins(ok ? cg_game_of(scene) : &draft);
    if (ok) {
        game->pins = draft.pins;
        game->pin_count = draft.pin_count;
        cg_scene_match_dimensions(scene);
    }
    cg_fields_free(&words);
    return ok;
}

static bool get_pins(const cg_scene *scene, int index, cg_text *value)
{
    const cg_game *game = cg_game_of(scene);
    if (index > 0 || game->pin_count == 0) {
        return false;
    }
    for (int i = 0; i < game->pin_count; i++) {
        cg_text_append(value, "%s", i > 0 ? " " : "");
        cg_append_formula(value, game->pins[i].x);
        cg_text_append(value, ",");
        cg_append_formula(value, game->pins[i].y);
        if (game->pins[i].z) {
            cg_text_append(value, ",");
            cg_append_formula(value, game->pins[i].z);
        }
    }
    return true;
}

static bool check_ratio(const char *text, cg_error *error)
{
    MPFR_DECL_INIT(ratio, CG_REAL_BITS);
    if (!cg_number_parse(ratio, text, error)) {
        return false;
    }
    if (mpfr_sgn(ratio) > 0 && mpfr_cmp_ui(ratio, 2) < 0) {
        return true;
    }
    return cg_fail_value(error, text, "must be above 0 and below 2, or the game %s",
                         mpfr_zero_p(ratio) ? "stands still" : "diverges");
}

static bool set_ratio(cg_scene *scene, const char *value, cg_error *error)
{
    cg_game *game = cg_game_of(scene);
    bool optimal = strcasecmp(value, "optimal") == 0;
    if (!need_pin_game(scene, value, error) || !(optimal || check_ratio(value, error))) {
        return false;
    }
    char *ratio = cg_copy_trimmed(optimal ? "optimal" : value);
    free(game->ratio);
    game->ratio = ratio;
    return true;
}

static bool get_ratio(const cg_scene *scene, int index, cg_text *value)
{
    return cg_setting_get_text(cg_game_of(scene)->ratio, index, value);
}

static bool read_weight(double *out, const char *text, cg_error *error)
{
    cg_real weight;
    if (!cg_value_real(&weight, text, CG_MAX_MAGNITUDE_LOG10, error)) {
        return false;
    }
    if (weight.sign < 0) {
        return cg_fail_value(error, text, "is negative, but a weight is 0 or more");
    }
    *out = cg_real_to_double(&weight);
    return *out > 0 || weight.sign == 0 || cg_fail_value(error, text, "is too small for a weight");
}

/* `weights` has room for CG_MAX_MAPS. */
static bool read_weights(double *weights, int *count, const char *value, cg_error *error)
{
    cg_fields fields = cg_fields_at_commas(value);
    *count = fields.count;
    bool ok = fields.count <= CG_MAX_MAPS ||
              cg_fail_value(error, value, "has more than %d weights", CG_MAX_MAPS);
    bool any = false;
    for (int i = 0; ok && i < fields.count; i++) {
        ok = read_weight(&weights[i], fields.items[i], error);
        any = any || weights[i] > 0;
    }
    cg_fields_free(&fields);
    return ok && (any || cg_fail_value(error, value, "is all zeros, so no move can be chosen"));
}

static bool set_weights(cg_scene *scene, const char *value, cg_error *error)
{
    cg_game *game = cg_game_of(scene);
    double weights[CG_MAX_MAPS] = {0};
    int count = 0;
    if (!read_weights(weights, &count, value, error)) {
        return false;
    }
    if (!game->maps) { /* the pins may come later */
        free(game->weights);
        game->weights = cg_copy(weights, count, sizeof *weights);
        game->weight_count = count;
        return true;
    }
    if (count != game->map_count) {
        return cg_fail_value(error, value, "needs one number for each of the %d maps, not %d",
                             game->map_count, count);
    }
    for (int i = 0; i < count; i++) {
        game->maps[i].weight = weights[i];
    }
    return true;
}

static bool get_weights(const cg_scene *scene, int index, cg_text *value)
{
    const cg_game *game = cg_game_of(scene);
    if (index > 0 || !game->weights) {
        return false;
    }
    for (int i = 0; i < game->weight_count; i++) {
        cg_text_append(value, "%s", i > 0 ? "," : "");
        cg_append_double(value, game->weights[i]);
    }
    return true;
}

static bool set_rule(cg_rule *rule, const char *value, cg_error *error)
{
    cg_fields fields = cg_fields_at_commas(value);
    int count = strcasecmp(value, "none") == 0 ? 0 : fields.count;
    int offsets[CG_MAX_MAPS];
    bool ok = count <= CG_MAX_MAPS ||
              cg_fail_value(error, value, "has more than %d offsets", CG_MAX_MAPS);
    for (int i = 0; ok && i < count; i++) {
        ok = cg_value_integer(&offsets[i], fields.items[i], -CG_MAX_MAPS, CG_MAX_MAPS, error);
    }
    if (ok) {
        free(rule->offsets);
        *rule = (cg_rule){count > 0 ? cg_copy(offsets, count, sizeof *offsets) : NULL, count};
    }
    cg_fields_free(&fields);
    return ok;
}

static bool get_rule(const cg_rule *rule, int index, cg_text *value)
{
    if (index > 0 || rule->count == 0) {
        return false;
    }
    for (int i = 0; i < rule->count; i++) {
        cg_text_append(value, "%s%d", i > 0 ? "," : "", rule->offsets[i]);
    }
    return true;
}

static bool set_forbid(cg_scene *scene, const char *value, cg_error *error)
{
    return need_pin_game(scene, value, error) && set_rule(&cg_game_of(scene)->forbid, value, error);
}

static bool get_forbid(const cg_scene *scene, int index, cg_text *value)
{
    return get_rule(&cg_game_of(scene)->forbid, index, value);
}

static bool set_forbid_after_repeat(cg_scene *scene, const char *value, cg_error *error)
{
    return need_pin_game(scene, value, error) &&
           set_rule(&cg_game_of(scene)->forbid_after_repeat, value, error);
}

static bool get_forbid_after_repeat(const cg_scene *scene, int index, cg_text *value)
{
    return get_rule(&cg_game_of(scene)->forbid_after_repeat, index, value);
}

/* Commas may separate a map's numbers only if they separate them all: "0,5" is never two. */
static cg_fields map_fields(const char *value)
{
    cg_fields fields = cg_fields_at_commas(value);
    bool by_commas = fields.count == MAP_FIELDS || fields.count == MAP_FIELDS_3D;
    for (int i = 0; by_commas && i < fields.count; i++) {
        cg_fields words = cg_fields_at_spaces(fields.items[i]);
        by_commas = words.count == 1;
        cg_fields_free(&words);
    }
    if (by_commas) {
        return fields;
    }
    cg_fields_free(&fields);
    return cg_fields_at_spaces(value);
}

static bool add_map_3d(cg_scene *scene, const cg_fields *words, const char *value, cg_error *error)
{
    double weight = 0;
    if (words->count != MAP_FIELDS_3D) {
        return cg_fail_value(error, value,
                             "is not 13 numbers like the first map: a 3x3 matrix by rows, a "
                             "translation and p");
    }
    if (!check_numbers(words->items, CG_COEFFICIENTS_3D, error) ||
        !read_weight(&weight, words->items[CG_COEFFICIENTS_3D], error) ||
        !cg_game_add_map_3d(scene, (const char *const *)words->items, weight, error)) {
        return false;
    }
    cg_scene_match_dimensions(scene);
    return true;
}

static bool add_flat_map(cg_scene *scene, const cg_fields *words, const char *value,
                         cg_error *error)
{
    double weight = 0;
    if (words->count != MAP_FIELDS) {
        return cg_fail_value(error, value, "is not 7 numbers, a b c d e f p, between spaces%s",
                             strchr(value, ',')        ? "; write decimals with a point"
                             : cg_game_of(scene)->maps ? ""
                                                       : ", nor the 13 of a 3D map");
    }
    return check_numbers(words->items, 6, error) && read_weight(&weight, words->items[6], error) &&
           cg_game_add_map(scene, (const char *const *)words->items, weight, error);
}

static bool set_map(cg_scene *scene, const char *value, cg_error *error)
{
    if (cg_game_has_pin_settings(scene)) {
        return cg_fail_value(error, value, "is an affine map, but this scene is a pin game");
    }
    cg_fields words = map_fields(value);
    bool is_3d = cg_game_of(scene)->maps ? cg_game_is_3d(scene)
                                         : words.count == MAP_FIELDS_3D && !scene->kind->input;
    bool ok = (is_3d ? add_map_3d : add_flat_map)(scene, &words, value, error);
    cg_fields_free(&words);
    return ok;
}

static bool get_map(const cg_scene *scene, int index, cg_text *value)
{
    const cg_game *game = cg_game_of(scene);
    if (index >= game->map_count) {
        return false;
    }
    bool is_3d = cg_game_is_3d(scene);
    for (int k = 0; k < (is_3d ? CG_COEFFICIENTS_3D : 6); k++) {
        cg_append_formula(value, game->maps[index].coefficients[is_3d ? cg_places_3d[k] : k]);
        cg_text_append(value, " ");
    }
    cg_append_double(value, game->maps[index].weight);
    return true;
}

static const cg_setting_section section = {.name = "game", .kind = &cg_affine_kind};

const cg_setting cg_affine_settings[] = {
    {&section, "polygon", "N", "pins at the corners of a regular polygon", .set = set_polygon,
     .get = get_polygon, .rival = "pins"},
    {&section, "pins", "\"X,Y X,Y ...\"", "pins at these points; X,Y,Z makes a 3D game",
     .set = cg_game_set_pins, .get = get_pins},
    {&section, "ratio", "R", "share of the way jumped: 0.5 (default), 2/3, optimal",
     .set = set_ratio, .get = get_ratio},
    {&section, "weights", "A,B,...", "relative odds of the pins or maps", .set = set_weights,
     .get = get_weights},
    {&section, "forbid", "K,...", "never pick the pin K places on from the last", .set = set_forbid,
     .get = get_forbid},
    {&section, "forbid-after-repeat", "K,...", "like forbid, but only after a pin is picked twice",
     .set = set_forbid_after_repeat, .get = get_forbid_after_repeat},
    {&section, "map", "A B C D E F P", .set = set_map, .get = get_map,
     .list_comment = "a b c d e f p: x' = ax + by + e, y' = cx + dy + f, odds p",
     .rival = "weights"},
    {0},
};
