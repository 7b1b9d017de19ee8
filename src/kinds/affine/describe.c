/* What `info` says of an affine game. */
#include "kinds/affine/game.h"
#include "kinds/affine/methods.h"

enum {
    COEFFICIENTS = 6,
    WORKING_BITS = 128
};

static void map_coefficients(const cg_scene *scene, int index, double out[COEFFICIENTS])
{
    mpfr_t exact[COEFFICIENTS];
    for (int i = 0; i < COEFFICIENTS; i++) {
        mpfr_init2(exact[i], WORKING_BITS);
    }
    cg_game_map_exact(scene, index, exact);
    for (int i = 0; i < COEFFICIENTS; i++) {
        out[i] = mpfr_get_d(exact[i], MPFR_RNDN) + 0.0; /* the sum is never -0 */
        mpfr_clear(exact[i]);
    }
}

static void write_rule(cg_json *json, const char *key, const cg_rule *rule)
{
    cg_json_begin_array(json, key);
    for (int i = 0; i < rule->count; i++) {
        cg_json_number(json, NULL, rule->offsets[i]);
    }
    cg_json_end_array(json);
}

void cg_game_describe_pins_json(const cg_scene *scene, cg_json *json)
{
    const cg_game *game = cg_game_of(scene);
    cg_json_begin_array(json, "pins");
    for (int i = 0; i < cg_game_map_count(scene); i++) {
        double x = 0;
        double y = 0;
        cg_game_pin_position(scene, i, &x, &y);
        cg_json_begin_array(json, NULL);
        cg_json_number(json, NULL, x);
        cg_json_number(json, NULL, y);
        if (cg_game_is_3d(scene)) {
            cg_json_number(json, NULL, cg_game_pin_position_3d(scene, i).z);
        }
        cg_json_end_array(json);
    }
    cg_json_end_array(json);
    cg_json_number(json, "ratio", cg_game_ratio(scene));
    write_rule(json, "forbid", &game->forbid);
    write_rule(json, "forbid_after_repeat", &game->forbid_after_repeat);
}

static void write_maps(cg_json *json, const cg_scene *scene)
{
    static const char *const keys[COEFFICIENTS] = {"a", "b", "c", "d", "e", "f"};
    double total = cg_game_total_weight(scene);
    cg_json_begin_array(json, "maps");
    for (int map = 0; map < cg_game_map_count(scene); map++) {
        double coefficients[COEFFICIENTS];
        map_coefficients(scene, map, coefficients);
        cg_json_begin_object(json, NULL);
        for (int i = 0; i < COEFFICIENTS; i++) {
            cg_json_number(json, keys[i], coefficients[i]);
        }
        cg_json_number(json, "p", cg_game_map_weight(scene, map) / total);
        cg_json_end_object(json);
    }
    cg_json_end_array(json);
}

void cg_game_describe_json(const cg_scene *scene, cg_json *json)
{
    if (cg_game_has_pins(scene)) {
        cg_game_describe_pins_json(scene, json);
    }
    write_maps(json, scene);
}

void cg_game_describe(const cg_scene *scene, const cg_system *system, cg_text *text)
{
    (void)system;
    cg_text_append(text, "\nx' = a x + b y + e, y' = c x + d y + f, with odds p:\n map");
    for (const char *letter = "abcdefp"; *letter; letter++) {
        cg_text_append(text, " %9c", *letter);
    }
    double total = cg_game_total_weight(scene);
    for (int map = 0; map < cg_game_map_count(scene); map++) {
        double coefficients[COEFFICIENTS];
        map_coefficients(scene, map, coefficients);
        cg_text_append(text, "\n%4d", map);
        for (int i = 0; i < COEFFICIENTS; i++) {
            cg_text_append(text, " %9.6g", coefficients[i]);
        }
        cg_text_append(text, " %9.6g", cg_game_map_weight(scene, map) / total);
    }
    cg_text_append(text, "\n");
}
