/* Edits of a pin game. Each leaves its scene alone and returns a new one, for the caller to
 * destroy; those with an error may return NULL. Whether the game can be played is for
 * cg_system_create to say.
 *
 * A polygon becomes a list of pins when one of them changes, the others staying exactly where they
 * were. A rule keeps its meaning in steps forward or back as pins come and go, "opposite" stays
 * opposite where a pin is, and a step longer than half the ring is dropped. */
#pragma once

#include "editor/canvas.h"
#include "kinds/affine/game.h"

/* A game of one pin, with the canvas's view. */
cg_scene *cg_pins_start(const cg_look *look, const cg_canvas *canvas, vec2s place);
/* The new pin is the last, and has the mean weight. */
cg_scene *cg_pins_add(const cg_scene *scene, const cg_canvas *canvas, vec2s place, cg_error *error);
cg_scene *cg_pins_move(const cg_scene *scene, int pin, const cg_canvas *canvas, vec2s place);
/* For a list of pins in 3D. The axes count from 0, and a duplicate lies on its original. */
char **cg_pin_coordinate(cg_game_pin *pin, int axis);
cg_scene *cg_pins_set_coordinate(const cg_scene *scene, int pin, int axis, const char *text,
                                 cg_error *error);
cg_scene *cg_pins_duplicate(const cg_scene *scene, int pin, cg_error *error);
cg_scene *cg_pins_remove(const cg_scene *scene, int pin, cg_error *error);
/* A regular polygon, of 3 to CG_MAX_MAPS sides. */
cg_scene *cg_pins_set_sides(const cg_scene *scene, int sides);
cg_scene *cg_pins_set_ratio(const cg_scene *scene, double ratio, cg_error *error);
/* For a list of pins, the ratio that is optimal for a polygon of as many. */
cg_scene *cg_pins_set_optimal_ratio(const cg_scene *scene, cg_error *error);
cg_scene *cg_pins_set_weight(const cg_scene *scene, int pin, double weight);
cg_scene *cg_pins_toggle_rule(const cg_scene *scene, bool after_repeat, int offset);
/* The same maps, exactly. Maps have no choice rule, so any is left out. */
cg_scene *cg_pins_to_maps(const cg_scene *scene, cg_error *error);

bool cg_pins_rule_has(const cg_scene *scene, bool after_repeat, int offset);
/* An offset as the shorter way round: above -count / 2, and at most count / 2. */
int cg_pins_shortest_offset(int offset, int count);

vec2s cg_pins_place(const cg_scene *scene, int pin, const cg_canvas *canvas);
/* The nearest pin within reach, or -1. */
int cg_pins_hit(const cg_scene *scene, const cg_canvas *canvas, vec2s place);
