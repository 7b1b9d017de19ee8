#include "kinds/space/describe.h"

#include "kinds/affine/methods.h"
#include "kinds/space/map.h"

#include <stdlib.h>

void cg_space_describe(const cg_scene *scene, const cg_system *system, cg_text *text)
{
    (void)system;
    cg_map3 *maps = cg_game_maps_3d(scene);
    double total = cg_game_total_weight(scene);
    cg_text_append(text,
                   "\nEach new coordinate is a sum of x, y, z and 1 by these factors, with "
                   "odds p:\n map    %9s %9s %9s %9s %9s\n",
                   "x", "y", "z", "1", "p");
    for (int i = 0; i < cg_game_map_count(scene); i++) {
        for (int row = 0; row < 3; row++) {
            const double *factors = maps[i].matrix[row];
            cg_text_append(text, row == 0 ? "%4d" : "    ", i);
            cg_text_append(text, "  %c' %9.6g %9.6g %9.6g %9.6g", 'x' + row, factors[0], factors[1],
                           factors[2], maps[i].shift[row]);
            cg_text_append(text, row == 0 ? " %9.6g\n" : "\n",
                           cg_game_map_weight(scene, i) / total);
        }
    }
    free(maps);
}

static void write_triple(cg_json *json, const char *key, const double numbers[3])
{
    cg_json_begin_array(json, key);
    for (int k = 0; k < 3; k++) {
        cg_json_number(json, NULL, numbers[k]);
    }
    cg_json_end_array(json);
}

void cg_space_describe_json(const cg_scene *scene, cg_json *json)
{
    if (cg_game_has_pins(scene)) {
        cg_game_describe_pins_json(scene, json);
    }
    cg_map3 *maps = cg_game_maps_3d(scene);
    double total = cg_game_total_weight(scene);
    cg_json_begin_array(json, "maps");
    for (int i = 0; i < cg_game_map_count(scene); i++) {
        cg_json_begin_object(json, NULL);
        cg_json_begin_array(json, "matrix");
        for (int row = 0; row < 3; row++) {
            write_triple(json, NULL, maps[i].matrix[row]);
        }
        cg_json_end_array(json);
        write_triple(json, "translation", maps[i].shift);
        cg_json_number(json, "p", cg_game_map_weight(scene, i) / total);
        cg_json_end_object(json);
    }
    cg_json_end_array(json);
    free(maps);
}
