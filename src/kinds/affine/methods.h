/* The affine kind's members of cg_kind, besides those in game.h and system.h. */
#pragma once

#include "plan/plan.h"

extern const cg_setting cg_affine_settings[];
bool cg_game_set_pins(cg_scene *scene, const char *value, cg_error *error);

/* The planner's cache is a cg_descent. A plan's detail is its cg_cover, from which tiles are cut.
 */
cg_plan *cg_affine_plan(cg_planner *planner, const cg_plan_request *request,
                        const atomic_bool *cancel);
cg_plan *cg_affine_plan_tile(const cg_system *base, const cg_plan *whole, const cg_pixel_box *box,
                             uint64_t seed, uint32_t draw);
void cg_affine_destroy_cache(void *cache);
void cg_affine_destroy_detail(void *detail);
cg_plan *cg_affine_plot_thumbnail(const cg_scene *scene, int side, float *density, uint64_t *points,
                                  cg_error *error);

/* A morph needs the same number of maps or pins, and the same rule. */
extern const cg_kind_blend cg_affine_blend;
/* A pin game stays one. It fails for a scene that has no shape to vary. */
cg_scene *cg_mutate(const cg_scene *parent, double strength, uint64_t seed, cg_error *error);

void cg_game_describe(const cg_scene *scene, const cg_system *system, cg_text *text);
void cg_game_describe_json(const cg_scene *scene, cg_json *json);
void cg_game_describe_pins_json(const cg_scene *scene, cg_json *json); /* a part of that */
