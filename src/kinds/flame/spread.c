#include "kinds/flame/spread.h"

#include "kinds/flame/engines/rules.h"
#include "kinds/flame/engines/walker.h"

enum {
    GRID = 32,
    WALKERS = 8,
    FUSE_STEPS = 32,
    STEPS = 256
};

static const double reach = 1.5; /* the grid's side, in picture heights */

double cg_flame_spread(const cg_scene *scene)
{
    const cg_flame *flame = cg_flame_of(scene);
    cg_flame_walk *walk = cg_flame_walk_create(scene);
    walk->fuse_steps = FUSE_STEPS;
    bool hit[GRID][GRID] = {0};
    int cells = 0;
    for (uint32_t number = 0; number < WALKERS; number++) {
        cg_flame_walker walker = {.number = number};
        cg_flame_walker_start(&walker, walk, CG_DEFAULT_SEED, 0);
        for (int step = 0; step < STEPS; step++) {
            uint32_t seed = cg_flame_seed(number, cg_flame_step_key(CG_DEFAULT_SEED, step));
            bool visible = cg_flame_advance(&walker.point, walk, seed) == CG_MOVE_VISIBLE;
            cg_flame_point point = cg_flame_through_final(walker.point, walk, seed);
            double x = GRID * (0.5 + (point.x - flame->center.x) / (reach * flame->span));
            double y = GRID * (0.5 + (point.y - flame->center.y) / (reach * flame->span));
            if (visible && x >= 0 && x < GRID && y >= 0 && y < GRID) {
                cells += !hit[(int)y][(int)x];
                hit[(int)y][(int)x] = true;
            }
        }
    }
    cg_flame_walk_release(walk);
    return (double)cells / (GRID * GRID);
}
