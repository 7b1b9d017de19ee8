#include "editor/affine/maps.h"

#include "base/memory.h"
#include "editor/affine/decimals.h"
#include "kinds/affine/system.h"
#include "scene/values.h"

#include <string.h>

#define THINNEST_FRAME 0.2 /* of its longer side */
#define AREA_FLOOR 0.01    /* of all the maps' area */
#define NEW_MAP_SCALE 0.4
#define DUPLICATE_SHIFT 0.06 /* of the frame */
#define PLACING_LOG10 (-2.5) /* how finely a new map is placed, in frames */

enum {
    MAX_MAGNITUDE_LOG10 = 30
};

cg_affine cg_maps_get(const cg_scene *scene, int map)
{
    double at[6];
    for (int k = 0; k < 6; k++) {
        at[k] = cg_decimal_value(cg_game_of(scene)->maps[map].coefficients[k]);
    }
    return (cg_affine){at[0], at[1], at[2], at[3], at[4], at[5]};
}

double cg_maps_probability(const cg_scene *scene, int map)
{
    double total = cg_game_total_weight(scene);
    return total > 0 ? cg_game_map_weight(scene, map) / total : 0;
}

cg_box cg_maps_frame(const cg_system *played)
{
    const cg_affine_system *system = cg_affine_system_of(played);
    cg_box box = system->frame;
    double least = THINNEST_FRAME * cg_box_size(box);
    double half_width = system->unit * fmax(box.right - box.left, least) / 2;
    double half_height = system->unit * fmax(box.top - box.bottom, least) / 2;
    double x = system->origin.x + system->unit * cg_box_middle(box).x;
    double y = system->origin.y + system->unit * cg_box_middle(box).y;
    return (cg_box){x - half_width, y - half_height, x + half_width, y + half_height};
}

/* Returns the value that the text then has. */
static double write_coefficient(char **text, double value, int places)
{
    if (fabs(value - cg_decimal_value(*text)) > pow(10, -places) / 2) {
        cg_replace_text(text, cg_decimal_of_double(value, places));
    }
    return cg_decimal_value(*text);
}

static void write_map(cg_game_map *map, const cg_affine *to, cg_box frame, double step_log10)
{
    char **texts = map->coefficients;
    int places = cg_decimal_places(step_log10 - log10(cg_box_size(frame)));
    cg_affine linear = {.a = write_coefficient(&texts[0], to->a, places),
                        .b = write_coefficient(&texts[1], to->b, places),
                        .c = write_coefficient(&texts[2], to->c, places),
                        .d = write_coefficient(&texts[3], to->d, places)};
    /* The shift makes up for that rounding, which grows with the frame's distance from 0. */
    cg_vector wanted = cg_affine_apply(to, cg_box_middle(frame));
    cg_vector unshifted = cg_affine_apply(&linear, cg_box_middle(frame));
    write_coefficient(&texts[4], wanted.x - unshifted.x, cg_decimal_places(step_log10));
    write_coefficient(&texts[5], wanted.y - unshifted.y, cg_decimal_places(step_log10));
}

cg_scene *cg_maps_set(const cg_scene *scene, int map, const cg_affine *to, cg_box frame,
                      double step_log10)
{
    cg_scene *edited = cg_scene_clone(scene);
    write_map(&cg_game_of(edited)->maps[map], to, frame, step_log10);
    return edited;
}

cg_scene *cg_maps_set_coefficient(const cg_scene *scene, int map, int index, const char *text,
                                  cg_error *error)
{
    cg_real unused;
    if (!cg_value_real(&unused, text, MAX_MAGNITUDE_LOG10, error)) {
        return NULL;
    }
    cg_scene *edited = cg_scene_clone(scene);
    cg_replace_text(&cg_game_of(edited)->maps[map].coefficients[index], cg_copy_trimmed(text));
    return edited;
}

cg_scene *cg_maps_set_probability(const cg_scene *scene, int map, double probability)
{
    const cg_game *game = cg_game_of(scene);
    cg_scene *edited = cg_scene_clone(scene);
    cg_game_of(edited)->maps[map].weight = 0;
    double others = cg_game_total_weight(edited);
    for (int i = 0; i < game->map_count; i++) {
        double share = others > 0 ? game->maps[i].weight / others : 1.0 / (game->map_count - 1);
        cg_game_of(edited)->maps[i].weight =
            cg_short_weight(i == map ? probability : (1 - probability) * share);
    }
    return edited;
}

cg_scene *cg_maps_weigh_by_area(const cg_scene *scene)
{
    const cg_game *game = cg_game_of(scene);
    cg_scene *edited = cg_scene_clone(scene);
    for (int i = 0; i < game->map_count; i++) {
        cg_affine map = cg_maps_get(scene, i);
        cg_game_of(edited)->maps[i].weight = fabs(map.a * map.d - map.b * map.c);
    }
    double area = cg_game_total_weight(edited);
    double least = area > 0 ? area * fmin(AREA_FLOOR, 0.1 / game->map_count) : 1;
    for (int i = 0; i < game->map_count; i++) {
        cg_game_of(edited)->maps[i].weight = fmax(cg_game_of(edited)->maps[i].weight, least);
    }
    double total = cg_game_total_weight(edited);
    for (int i = 0; i < game->map_count; i++) {
        cg_game_of(edited)->maps[i].weight =
            cg_short_weight(cg_game_of(edited)->maps[i].weight / total);
    }
    return edited;
}

static cg_scene *with_new_map(const cg_scene *scene, const cg_game_map *like, const cg_affine *to,
                              cg_box frame, cg_error *error)
{
    cg_scene *edited = cg_scene_clone(scene);
    if (!cg_game_add_map(edited, (const char *const *)like->coefficients, like->weight, error)) {
        cg_scene_destroy(edited);
        return NULL;
    }
    write_map(&cg_game_of(edited)->maps[cg_game_of(scene)->map_count], to, frame,
              log10(cg_box_size(frame)) + PLACING_LOG10);
    return edited;
}

cg_scene *cg_maps_add(const cg_scene *scene, cg_box frame, cg_error *error)
{
    double scale = NEW_MAP_SCALE;
    cg_vector middle = cg_box_middle(frame);
    cg_affine map = {scale, 0, 0, scale, (1 - scale) * middle.x, (1 - scale) * middle.y};
    char zero[] = "0";
    cg_game_map blank = {{zero, zero, zero, zero, zero, zero},
                         cg_short_weight(cg_game_total_weight(scene) * scale * scale)};
    return with_new_map(scene, &blank, &map, frame, error);
}

cg_scene *cg_maps_duplicate(const cg_scene *scene, int map, cg_box frame, cg_error *error)
{
    cg_affine copy = cg_maps_get(scene, map);
    copy.e += DUPLICATE_SHIFT * cg_box_size(frame);
    return with_new_map(scene, &cg_game_of(scene)->maps[map], &copy, frame, error);
}

cg_scene *cg_maps_duplicate_3d(const cg_scene *scene, int map, cg_error *error)
{
    const cg_game_map *original = &cg_game_of(scene)->maps[map];
    const char *numbers[CG_COEFFICIENTS_3D];
    for (int k = 0; k < CG_COEFFICIENTS_3D; k++) {
        numbers[k] = original->coefficients[cg_places_3d[k]];
    }
    cg_scene *edited = cg_scene_clone(scene);
    if (!cg_game_add_map_3d(edited, numbers, original->weight, error)) {
        cg_scene_destroy(edited);
        return NULL;
    }
    return edited;
}

cg_scene *cg_maps_remove(const cg_scene *scene, int map, cg_error *error)
{
    if (cg_game_of(scene)->map_count == 1) {
        cg_fail_usage(error, "a system needs at least one map");
        return NULL;
    }
    cg_scene *edited = cg_scene_clone(scene);
    for (int k = 0; k < CG_COEFFICIENTS_3D; k++) {
        free(cg_game_of(edited)->maps[map].coefficients[k]);
    }
    size_t later = (size_t)(--cg_game_of(edited)->map_count - map);
    memmove(&cg_game_of(edited)->maps[map], &cg_game_of(edited)->maps[map + 1],
            later * sizeof *cg_game_of(edited)->maps);
    return edited;
}
