/* The content of an affine scene: a pin game, or a list of maps. Geometry stays text, so that it
 * can be worked out to whatever precision a view needs. */
#pragma once

#include "plan/walk.h"
#include "scene/scene.h"

enum {
    CG_MAX_MAPS = 1024, /* maps or pins */
    CG_COEFFICIENTS_3D = 12
};

typedef struct {
    /* a b c d e f: x' = a x + b y + e, y' = c x + d y + f. The rest are NULL in the plane. */
    char *coefficients[CG_COEFFICIENTS_3D];
    double weight; /* relative odds, 0 or more */
} cg_game_map;

/* Where those hold a 3D map as it is written: a 3x3 matrix by rows, and then a translation. */
extern const int cg_places_3d[CG_COEFFICIENTS_3D];

typedef struct {
    char *x, *y;
    char *z; /* NULL in the plane */
} cg_game_pin;

/* Forbidden offsets (next - previous) mod the number of pins; they may be negative. */
typedef struct {
    int *offsets;
    int count;
} cg_rule;

/* Once checked, exactly one of polygon, pin_count and map_count is above 0. */
typedef struct {
    int polygon;
    cg_game_pin *pins;
    int pin_count;
    char *ratio;     /* a number or "optimal"; NULL is 1/2 */
    double *weights; /* one a pin; NULL is equal odds */
    int weight_count;
    cg_rule forbid, forbid_after_repeat;

    cg_game_map *maps;
    int map_count;
} cg_game;

/* Here and below, the scene is affine, or of a kind whose base is. */
static inline cg_game *cg_game_of(const cg_scene *scene)
{
    return scene->content;
}

/* As in cg_kind. */
void cg_game_deepen(cg_scene *scene);
void cg_game_clear(cg_scene *scene);
bool cg_game_equal(const cg_scene *first, const cg_scene *second);
bool cg_game_check(const cg_scene *scene, cg_error *error);
/* The part of that check which leaves the weights alone. */
bool cg_game_check_shape(const cg_scene *scene, cg_error *error);

/* Copies the texts, which the caller has checked. Fails past CG_MAX_MAPS. */
bool cg_game_add_map(cg_scene *scene, const char *const coefficients[6], double weight,
                     cg_error *error);

/* The same for a 3D map, as it is written. */
bool cg_game_add_map_3d(cg_scene *scene, const char *const numbers[CG_COEFFICIENTS_3D],
                        double weight, cg_error *error);

/* Forbids an offset among so many pins, or allows it if it was forbidden. */
void cg_rule_toggle(cg_rule *rule, int offset, int pins);
/* Removes the polygon or the pins. */
void cg_game_clear_pins(cg_game *game);
/* Whether it has a polygon or a list of pins. */
bool cg_game_has_pins(const cg_scene *scene);
bool cg_game_is_3d(const cg_scene *scene);
bool cg_game_has_rule(const cg_scene *scene);
/* Whether anything is set that only a pin game can have. */
bool cg_game_has_pin_settings(const cg_scene *scene);
bool cg_game_has_optimal_ratio(const cg_scene *scene);

/* Pin games and affine systems as one model: a pin is a map. These need a checked scene. */
int cg_game_map_count(const cg_scene *scene);
double cg_game_map_weight(const cg_scene *scene, int index);
double cg_game_total_weight(const cg_scene *scene);
/* a b c d e f of a map, to the precision of out[0]. */
void cg_game_map_exact(const cg_scene *scene, int index, mpfr_t out[6]);
/* The same of a 3D game, as a map is written. */
void cg_game_map_exact_3d(const cg_scene *scene, int index, mpfr_t out[CG_COEFFICIENTS_3D]);
cg_vector3 cg_game_pin_position_3d(const cg_scene *scene, int index);
void cg_game_pin_position(const cg_scene *scene, int index, double *x, double *y);
double cg_game_ratio(const cg_scene *scene);
/* Whether the rules let `next` follow `previous`; `repeated` if the last two picks were equal. */
bool cg_game_allows(const cg_scene *scene, int previous, bool repeated, int next);
