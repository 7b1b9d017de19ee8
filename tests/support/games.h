/* Scenes and pictures for tests. Everything here fails the test rather than return an error. */
#pragma once

#include "kinds/affine/game.h"
#include "kinds/flame/walk.h"
#include "render/render.h"
#include "support/check.h"

/* A preset's name, or "key = value" settings with ';' between them, or a name and then settings.
 * Settings with an xform make a flame. */
cg_scene *scene_of(const char *description);
cg_system *system_of(const char *description);
bool is_flame_preset(int index); /* or a 3D game, which a flame plays */

cg_view view_of(const char *x, const char *y, const char *span);
cg_plan_request request_of(cg_view view, int width, int height);
/* The view that the description gives, or else the fitted one. */
cg_plan_request request_for(const char *description, const cg_system *system, int width,
                            int height);

cg_plan *plan_of(const cg_system *system, const cg_plan_request *request); /* by a new planner */

cg_flame_walk *flame_walk_of(const cg_system *flame); /* the system's own */
/* Before any engine has played it. Most of a short picture's time would go on the fuse. */
void shorten_fuse(const cg_system *flame, uint32_t steps);

/* Free it with cg_histogram_free. `report` may be NULL. */
cg_histogram play(cg_engine *engine, const cg_system *system, const cg_plan_request *request,
                  uint64_t points, cg_render_report *report);
/* The description's own view. */
cg_histogram play_scene(cg_engine *engine, const char *description, int width, int height,
                        uint64_t points);

static inline uint64_t hits_at(const cg_histogram *histogram, int column, int row)
{
    return histogram->hits[(size_t)row * (size_t)histogram->width + (size_t)column];
}

void assert_same_histogram(const cg_histogram *first, const cg_histogram *second);
/* That `count` is within five standard deviations of a Poisson mean. */
#define assert_count(count, mean) assert_near(count, mean, 5 * sqrt((double)(mean)))
