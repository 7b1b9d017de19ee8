#include "editor/affine/pins.h"

#include "base/memory.h"
#include "editor/affine/decimals.h"
#include "kinds/affine/kind.h"
#include "kinds/kinds.h"
#include "scene/values.h"

#include <string.h>

#define REACH 14.0F /* points */

enum {
    RATIO_PLACES = 4
};

/* The formulas are those of kinds/affine/game_numbers.c. */
static cg_game_pin corner_of_polygon(int pin, int sides)
{
    return (cg_game_pin){cg_format("sin(%d*pi/%d)", 2 * pin + 1, sides),
                         cg_format("-cos(%d*pi/%d)", 2 * pin + 1, sides), NULL};
}

static char *optimal_ratio(int sides)
{
    return cg_decimal_or_formula(sides % 2 == 1 ? cg_format("1/(1+2*sin(pi/%d))", 2 * sides)
                                 : sides % 4 == 2
                                     ? cg_format("1/(1+sin(pi/%d))", sides)
                                     : cg_format("1/(1+sin(pi/%d)/cos(pi/%d))", sides, sides));
}

static cg_scene *clone_as_list(const cg_scene *scene)
{
    cg_scene *list = cg_scene_clone(scene);
    int sides = cg_game_of(scene)->polygon;
    if (sides == 0) {
        return list;
    }
    cg_game_of(list)->polygon = 0;
    cg_game_of(list)->pin_count = sides;
    cg_game_of(list)->pins = cg_alloc(sides, sizeof *cg_game_of(list)->pins);
    for (int i = 0; i < sides; i++) {
        cg_game_of(list)->pins[i] = corner_of_polygon(i, sides);
    }
    if (cg_game_has_optimal_ratio(scene)) {
        cg_replace_text(&cg_game_of(list)->ratio, optimal_ratio(sides));
    }
    return list;
}

static void put_pin(cg_game_pin *pin, const cg_canvas *canvas, vec2s place)
{
    cg_real x;
    cg_real y;
    cg_canvas_real_at(canvas, place, &x, &y);
    int places = cg_decimal_places(cg_canvas_step_log10(canvas));
    cg_replace_text(&pin->x, cg_decimal_of_real(&x, places));
    cg_replace_text(&pin->y, cg_decimal_of_real(&y, places));
}

static void append_pin(cg_scene *scene, const cg_canvas *canvas, vec2s place)
{
    cg_game *game = cg_game_of(scene);
    game->pins = cg_resize(game->pins, game->pin_count + 1, sizeof *game->pins);
    game->pins[game->pin_count] = (cg_game_pin){0};
    put_pin(&game->pins[game->pin_count++], canvas, place);
}

int cg_pins_shortest_offset(int offset, int count)
{
    int forward = (offset % count + count) % count;
    return 2 * forward > count ? forward - count : forward;
}

static void carry_rule(cg_rule *rule, int old_count, int count)
{
    int kept = 0;
    for (int i = 0; i < rule->count; i++) {
        int offset = cg_pins_shortest_offset(rule->offsets[i], old_count);
        /* Of two pins, the other is the next one rather than the opposite one. */
        if (offset > 1 && 2 * offset == old_count && count % 2 == 0) {
            offset = count / 2;
        }
        if (2 * abs(offset) <= count) {
            rule->offsets[kept++] = offset;
        }
    }
    rule->count = kept;
}

/* Brings the weights and the rules up to date with the number of pins. */
static void recount(cg_scene *scene, int old_count)
{
    cg_game *game = cg_game_of(scene);
    int count = cg_game_map_count(scene);
    carry_rule(&game->forbid, old_count, count);
    carry_rule(&game->forbid_after_repeat, old_count, count);
    if (!game->weights) {
        return;
    }
    double total = 0;
    for (int i = 0; i < old_count; i++) {
        total += game->weights[i];
    }
    game->weights = cg_resize(game->weights, count, sizeof *game->weights);
    game->weight_count = count;
    for (int i = old_count; i < count; i++) {
        game->weights[i] = cg_short_weight(total / old_count);
    }
}

cg_scene *cg_pins_start(const cg_look *look, const cg_canvas *canvas, vec2s place)
{
    cg_scene *scene = cg_scene_create(&cg_affine_kind);
    scene->name = cg_copy_text("untitled");
    scene->look = *look;
    scene->view = canvas->view;
    scene->has_center = scene->has_span = true;
    append_pin(scene, canvas, place);
    return scene;
}

cg_scene *cg_pins_add(const cg_scene *scene, const cg_canvas *canvas, vec2s place, cg_error *error)
{
    int count = cg_game_map_count(scene);
    if (count >= CG_MAX_MAPS) {
        cg_fail_usage(error, "a game can have at most %d pins", CG_MAX_MAPS);
        return NULL;
    }
    cg_scene *edited = clone_as_list(scene);
    append_pin(edited, canvas, place);
    recount(edited, count);
    return edited;
}

cg_scene *cg_pins_move(const cg_scene *scene, int pin, const cg_canvas *canvas, vec2s place)
{
    cg_scene *edited = clone_as_list(scene);
    put_pin(&cg_game_of(edited)->pins[pin], canvas, place);
    return edited;
}

char **cg_pin_coordinate(cg_game_pin *pin, int axis)
{
    return axis == 0 ? &pin->x : axis == 1 ? &pin->y : &pin->z;
}

cg_scene *cg_pins_set_coordinate(const cg_scene *scene, int pin, int axis, const char *text,
                                 cg_error *error)
{
    cg_real unused;
    if (!cg_value_real(&unused, text, CG_MAX_MAGNITUDE_LOG10, error)) {
        return NULL;
    }
    cg_scene *edited = cg_scene_clone(scene);
    cg_replace_text(cg_pin_coordinate(&cg_game_of(edited)->pins[pin], axis), cg_copy_trimmed(text));
    return edited;
}

cg_scene *cg_pins_duplicate(const cg_scene *scene, int pin, cg_error *error)
{
    int count = cg_game_map_count(scene);
    if (count >= CG_MAX_MAPS) {
        cg_fail_usage(error, "a game can have at most %d pins", CG_MAX_MAPS);
        return NULL;
    }
    cg_scene *edited = cg_scene_clone(scene);
    cg_game *game = cg_game_of(edited);
    cg_game_pin original = game->pins[pin];
    game->pins = cg_resize(game->pins, ++game->pin_count, sizeof *game->pins);
    game->pins[count] =
        (cg_game_pin){cg_copy_text(original.x), cg_copy_text(original.y), cg_copy_text(original.z)};
    recount(edited, count);
    return edited;
}

cg_scene *cg_pins_remove(const cg_scene *scene, int pin, cg_error *error)
{
    int count = cg_game_map_count(scene);
    if (count == 1) {
        cg_fail_usage(error, "a game needs at least one pin");
        return NULL;
    }
    cg_scene *edited = clone_as_list(scene);
    size_t later = (size_t)(--cg_game_of(edited)->pin_count - pin);
    free(cg_game_of(edited)->pins[pin].x);
    free(cg_game_of(edited)->pins[pin].y);
    free(cg_game_of(edited)->pins[pin].z);
    memmove(&cg_game_of(edited)->pins[pin], &cg_game_of(edited)->pins[pin + 1],
            later * sizeof *cg_game_of(edited)->pins);
    if (cg_game_of(edited)->weights) {
        memmove(&cg_game_of(edited)->weights[pin], &cg_game_of(edited)->weights[pin + 1],
                later * sizeof(double));
    }
    recount(edited, count);
    return edited;
}

cg_scene *cg_pins_set_sides(const cg_scene *scene, int sides)
{
    cg_scene *edited = cg_scene_clone(scene);
    cg_game_clear_pins(cg_game_of(edited));
    cg_game_of(edited)->polygon = sides;
    recount(edited, cg_game_map_count(scene));
    return edited;
}

/* Takes over the text. */
static cg_scene *with_ratio(const cg_scene *scene, char *text, cg_error *error)
{
    cg_scene *edited = cg_scene_clone(scene);
    if (!cg_scene_set(edited, "ratio", text, error)) {
        cg_scene_destroy(edited);
        edited = NULL;
    }
    free(text);
    return edited;
}

cg_scene *cg_pins_set_ratio(const cg_scene *scene, double ratio, cg_error *error)
{
    return with_ratio(scene, cg_decimal_of_double(ratio, RATIO_PLACES), error);
}

cg_scene *cg_pins_set_optimal_ratio(const cg_scene *scene, cg_error *error)
{
    const cg_game *game = cg_game_of(scene);
    if (cg_game_map_count(scene) < 3) {
        cg_fail_usage(error, "the optimal ratio needs at least three pins");
        return NULL;
    }
    char *text = game->polygon > 0 ? cg_copy_text("optimal") : optimal_ratio(game->pin_count);
    return with_ratio(scene, text, error);
}

cg_scene *cg_pins_set_weight(const cg_scene *scene, int pin, double weight)
{
    cg_scene *edited = cg_scene_clone(scene);
    cg_game_of(edited)->weight_count = cg_game_map_count(scene);
    cg_game_of(edited)->weights =
        cg_resize(cg_game_of(edited)->weights, cg_game_of(edited)->weight_count, sizeof(double));
    for (int i = 0; i < cg_game_of(edited)->weight_count; i++) {
        cg_game_of(edited)->weights[i] =
            i == pin ? cg_short_weight(weight) : cg_game_map_weight(scene, i);
    }
    return edited;
}

bool cg_pins_rule_has(const cg_scene *scene, bool after_repeat, int offset)
{
    const cg_game *game = cg_game_of(scene);
    const cg_rule *rule = after_repeat ? &game->forbid_after_repeat : &game->forbid;
    for (int i = 0; i < rule->count; i++) {
        if ((rule->offsets[i] - offset) % cg_game_map_count(scene) == 0) {
            return true;
        }
    }
    return false;
}

cg_scene *cg_pins_toggle_rule(const cg_scene *scene, bool after_repeat, int offset)
{
    cg_scene *edited = cg_scene_clone(scene);
    cg_rule *rule =
        after_repeat ? &cg_game_of(edited)->forbid_after_repeat : &cg_game_of(edited)->forbid;
    cg_rule_toggle(rule, offset, cg_game_map_count(scene));
    return edited;
}

/* p + r (v - p) = (1 - r) p + r v */
static bool add_map_of_pin(cg_scene *maps, const cg_scene *list, int pin, cg_error *error)
{
    const char *ratio = cg_game_of(list)->ratio ? cg_game_of(list)->ratio : "0.5";
    char *scale = cg_decimal_or_formula(cg_format("1-(%s)", ratio));
    char *x = cg_decimal_or_formula(cg_format("(%s)*(%s)", ratio, cg_game_of(list)->pins[pin].x));
    char *y = cg_decimal_or_formula(cg_format("(%s)*(%s)", ratio, cg_game_of(list)->pins[pin].y));
    double unused;
    bool ok = cg_number_parse_double(&unused, scale, error) &&
              cg_number_parse_double(&unused, x, error) &&
              cg_number_parse_double(&unused, y, error) &&
              cg_game_add_map(maps, (const char *[]){scale, "0", "0", scale, x, y},
                              cg_game_map_weight(list, pin), error);
    free(scale);
    free(x);
    free(y);
    return ok;
}

cg_scene *cg_pins_to_maps(const cg_scene *scene, cg_error *error)
{
    cg_scene *list = clone_as_list(scene);
    cg_scene *maps = cg_scene_clone(&(cg_scene){.kind = scene->kind,
                                                .content = &(cg_game){0},
                                                .name = scene->name,
                                                .has_center = scene->has_center,
                                                .has_span = scene->has_span,
                                                .view = scene->view,
                                                .look = scene->look});
    for (int i = 0; maps && i < cg_game_of(list)->pin_count; i++) {
        if (!add_map_of_pin(maps, list, i, error)) {
            cg_scene_destroy(maps);
            maps = NULL;
        }
    }
    cg_scene_destroy(list);
    return maps;
}

static void read_coordinate(cg_real *out, const char *text, const cg_canvas *canvas)
{
    /* Only the bits that the view can show: a sine to full precision is too slow for each frame. */
    double bits = 256 - fmin(cg_canvas_step_log10(canvas), 0) * log2(10);
    mpfr_t value;
    mpfr_init2(value, (mpfr_prec_t)fmin(bits, CG_REAL_BITS));
    cg_error unused;
    if (!cg_number_parse(value, text, &unused)) {
        mpfr_set_zero(value, 1);
    }
    cg_real_store(out, value);
    mpfr_clear(value);
}

vec2s cg_pins_place(const cg_scene *scene, int pin, const cg_canvas *canvas)
{
    const cg_game *game = cg_game_of(scene);
    cg_game_pin corner = {0};
    if (game->polygon > 0) {
        corner = corner_of_polygon(pin, game->polygon);
    }
    const cg_game_pin *texts = game->polygon > 0 ? &corner : &game->pins[pin];
    cg_real x;
    cg_real y;
    read_coordinate(&x, texts->x, canvas);
    read_coordinate(&y, texts->y, canvas);
    free(corner.x);
    free(corner.y);
    return cg_canvas_place_of_real(canvas, &x, &y);
}

int cg_pins_hit(const cg_scene *scene, const cg_canvas *canvas, vec2s place)
{
    int nearest = -1;
    float least = REACH;
    for (int pin = 0; pin < cg_game_map_count(scene); pin++) {
        float distance = glms_vec2_distance(cg_pins_place(scene, pin, canvas), place);
        if (distance <= least) {
            least = distance;
            nearest = pin;
        }
    }
    return nearest;
}
