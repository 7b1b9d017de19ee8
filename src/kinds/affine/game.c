#include "kinds/affine/game.h"

#include "base/memory.h"
#include "base/text.h"
#include "scene/effort.h"

#include <math.h>
#include <string.h>

const int cg_places_3d[CG_COEFFICIENTS_3D] = {0, 1, 6, 2, 3, 7, 8, 9, 10, 4, 5, 11};

static void *copy_array(const void *array, int count, size_t size)
{
    return array ? cg_copy(array, count, size) : NULL;
}

void cg_game_deepen(cg_scene *scene)
{
    cg_game *game = cg_game_of(scene);
    game->ratio = cg_copy_text(game->ratio);
    game->weights = copy_array(game->weights, game->weight_count, sizeof(double));
    game->forbid.offsets = copy_array(game->forbid.offsets, game->forbid.count, sizeof(int));
    game->forbid_after_repeat.offsets =
        copy_array(game->forbid_after_repeat.offsets, game->forbid_after_repeat.count, sizeof(int));
    game->pins = copy_array(game->pins, game->pin_count, sizeof *game->pins);
    for (int i = 0; game->pins && i < game->pin_count; i++) {
        game->pins[i].x = cg_copy_text(game->pins[i].x);
        game->pins[i].y = cg_copy_text(game->pins[i].y);
        game->pins[i].z = cg_copy_text(game->pins[i].z);
    }
    game->maps = copy_array(game->maps, game->map_count, sizeof *game->maps);
    for (int i = 0; game->maps && i < game->map_count; i++) {
        for (int k = 0; k < CG_COEFFICIENTS_3D; k++) {
            game->maps[i].coefficients[k] = cg_copy_text(game->maps[i].coefficients[k]);
        }
    }
}

void cg_game_clear_pins(cg_game *game)
{
    for (int i = 0; i < game->pin_count; i++) {
        free(game->pins[i].x);
        free(game->pins[i].y);
        free(game->pins[i].z);
    }
    free(game->pins);
    game->pins = NULL;
    game->pin_count = 0;
    game->polygon = 0;
}

void cg_game_clear(cg_scene *scene)
{
    cg_game *game = cg_game_of(scene);
    cg_game_clear_pins(game);
    for (int i = 0; i < game->map_count; i++) {
        for (int k = 0; k < CG_COEFFICIENTS_3D; k++) {
            free(game->maps[i].coefficients[k]);
        }
    }
    free(game->maps);
    free(game->ratio);
    free(game->weights);
    free(game->forbid.offsets);
    free(game->forbid_after_repeat.offsets);
}

bool cg_game_add_map(cg_scene *scene, const char *const coefficients[6], double weight,
                     cg_error *error)
{
    cg_game *game = cg_game_of(scene);
    if (game->map_count >= CG_MAX_MAPS) {
        return cg_fail_usage(error, "a scene can have at most %d maps", CG_MAX_MAPS);
    }
    game->maps = cg_resize(game->maps, game->map_count + 1, sizeof *game->maps);
    cg_game_map *map = &game->maps[game->map_count++];
    *map = (cg_game_map){.weight = weight};
    for (int k = 0; k < 6; k++) {
        map->coefficients[k] = cg_copy_text(coefficients[k]);
    }
    return true;
}

bool cg_game_add_map_3d(cg_scene *scene, const char *const numbers[CG_COEFFICIENTS_3D],
                        double weight, cg_error *error)
{
    if (!cg_game_add_map(scene, (const char *[6]){0}, weight, error)) {
        return false;
    }
    cg_game *game = cg_game_of(scene);
    for (int k = 0; k < CG_COEFFICIENTS_3D; k++) {
        game->maps[game->map_count - 1].coefficients[cg_places_3d[k]] = cg_copy_text(numbers[k]);
    }
    return true;
}

bool cg_game_is_3d(const cg_scene *scene)
{
    const cg_game *game = cg_game_of(scene);
    return (game->pin_count > 0 && game->pins[0].z) ||
           (game->map_count > 0 && game->maps[0].coefficients[CG_COEFFICIENTS_3D - 1]);
}

bool cg_game_has_pins(const cg_scene *scene)
{
    const cg_game *game = cg_game_of(scene);
    return game->polygon > 0 || game->pin_count > 0;
}

bool cg_game_has_rule(const cg_scene *scene)
{
    const cg_game *game = cg_game_of(scene);
    return game->forbid.count > 0 || game->forbid_after_repeat.count > 0;
}

bool cg_game_has_pin_settings(const cg_scene *scene)
{
    const cg_game *game = cg_game_of(scene);
    return cg_game_has_pins(scene) || game->ratio || game->weights || cg_game_has_rule(scene);
}

bool cg_game_has_optimal_ratio(const cg_scene *scene)
{
    const cg_game *game = cg_game_of(scene);
    return game->ratio && strcmp(game->ratio, "optimal") == 0;
}

static cg_effort effort_of_game(const cg_scene *scene)
{
    const cg_game *game = cg_game_of(scene);
    cg_effort effort = {0};
    if (game->ratio) {
        cg_effort_add(&effort, game->ratio, cg_game_map_count(scene));
    }
    for (int i = 0; i < game->pin_count; i++) {
        cg_effort_add(&effort, game->pins[i].x, 1);
        cg_effort_add(&effort, game->pins[i].y, 1);
        if (game->pins[i].z) {
            cg_effort_add(&effort, game->pins[i].z, 1);
        }
    }
    for (int i = 0; i < game->map_count; i++) {
        for (int k = 0; k < CG_COEFFICIENTS_3D && game->maps[i].coefficients[k]; k++) {
            cg_effort_add(&effort, game->maps[i].coefficients[k], 1);
        }
    }
    return effort;
}

static bool check_weights(const cg_scene *scene, cg_error *error)
{
    const cg_game *game = cg_game_of(scene);
    int count = cg_game_map_count(scene);
    if (game->weights && game->weight_count != count) {
        return cg_fail_usage(error, "weights needs one number for each of the %d pins, not %d",
                             count, game->weight_count);
    }
    double total = 0;
    for (int i = 0; i < count; i++) {
        double weight = cg_game_map_weight(scene, i);
        total += weight;
        if (weight < 0 || !isfinite(total)) {
            return cg_fail_usage(error, "weight %d is negative or too large", i + 1);
        }
    }
    return total > 0 || cg_fail_usage(error, "every weight is 0, so no move can be chosen");
}

bool cg_game_check_shape(const cg_scene *scene, cg_error *error)
{
    const cg_game *game = cg_game_of(scene);
    int count = cg_game_map_count(scene);
    if (count <= 0) {
        return cg_fail_usage(error, "there is no game: give a polygon, pins or maps");
    }
    if (game->map_count > 0 && cg_game_has_pin_settings(scene)) {
        return cg_fail_usage(error, "a scene cannot have both maps and a pin game's settings");
    }
    if (game->polygon > 0 && game->pin_count > 0) {
        return cg_fail_usage(error, "a scene cannot have both a polygon and pins");
    }
    if (count > CG_MAX_MAPS) {
        return cg_fail_usage(error, "a scene can have at most %d maps or pins", CG_MAX_MAPS);
    }
    if (cg_game_has_rule(scene) && count > CG_MAX_RULE_PINS) {
        return cg_fail_usage(error, "a game with a choice rule can have at most %d pins, not %d",
                             CG_MAX_RULE_PINS, count);
    }
    if (cg_game_has_optimal_ratio(scene) && game->polygon == 0) {
        return cg_fail_usage(error, "the ratio 'optimal' needs a polygon; give pins a number");
    }
    cg_effort effort = effort_of_game(scene);
    return cg_effort_check(&effort, error);
}

bool cg_game_check(const cg_scene *scene, cg_error *error)
{
    return cg_game_check_shape(scene, error) && check_weights(scene, error);
}

int cg_game_map_count(const cg_scene *scene)
{
    const cg_game *game = cg_game_of(scene);
    return game->polygon + game->pin_count + game->map_count;
}

double cg_game_map_weight(const cg_scene *scene, int index)
{
    const cg_game *game = cg_game_of(scene);
    if (!cg_game_has_pins(scene)) {
        return game->maps[index].weight;
    }
    return game->weights ? game->weights[index] : 1;
}

double cg_game_total_weight(const cg_scene *scene)
{
    double total = 0;
    for (int i = 0; i < cg_game_map_count(scene); i++) {
        total += cg_game_map_weight(scene, i);
    }
    return total;
}

static bool forbids(const cg_rule *rule, int offset, int pin_count)
{
    for (int i = 0; i < rule->count; i++) {
        if ((rule->offsets[i] - offset) % pin_count == 0) {
            return true;
        }
    }
    return false;
}

bool cg_game_allows(const cg_scene *scene, int previous, bool repeated, int next)
{
    const cg_game *game = cg_game_of(scene);
    int count = cg_game_map_count(scene);
    return !forbids(&game->forbid, next - previous, count) &&
           !(repeated && forbids(&game->forbid_after_repeat, next - previous, count));
}

static bool same_rule(const cg_rule *a, const cg_rule *b)
{
    return a->count == b->count &&
           (a->count == 0 || memcmp(a->offsets, b->offsets, a->count * sizeof(int)) == 0);
}

static bool same_map(const cg_game_map *a, const cg_game_map *b)
{
    bool same = a->weight == b->weight;
    for (int k = 0; same && k < CG_COEFFICIENTS_3D; k++) {
        same = cg_same_text(a->coefficients[k], b->coefficients[k]);
    }
    return same;
}

bool cg_game_equal(const cg_scene *first, const cg_scene *second)
{
    const cg_game *a = cg_game_of(first);
    const cg_game *b = cg_game_of(second);
    bool same = a->polygon == b->polygon && a->pin_count == b->pin_count &&
                a->map_count == b->map_count && a->weight_count == b->weight_count &&
                cg_same_text(a->ratio, b->ratio) && same_rule(&a->forbid, &b->forbid) &&
                same_rule(&a->forbid_after_repeat, &b->forbid_after_repeat);
    for (int i = 0; same && i < a->pin_count; i++) {
        same = cg_same_text(a->pins[i].x, b->pins[i].x) &&
               cg_same_text(a->pins[i].y, b->pins[i].y) && cg_same_text(a->pins[i].z, b->pins[i].z);
    }
    for (int i = 0; same && i < a->weight_count; i++) {
        same = a->weights[i] == b->weights[i];
    }
    for (int i = 0; same && i < a->map_count; i++) {
        same = same_map(&a->maps[i], &b->maps[i]);
    }
    return same;
}

void cg_rule_toggle(cg_rule *rule, int offset, int pins)
{
    int kept = 0;
    for (int i = 0; i < rule->count; i++) {
        if ((rule->offsets[i] - offset) % pins != 0) {
            rule->offsets[kept++] = rule->offsets[i];
        }
    }
    if (kept == rule->count) {
        rule->offsets = cg_resize(rule->offsets, kept + 1, sizeof *rule->offsets);
        rule->offsets[kept++] = offset;
    }
    rule->count = kept;
}
