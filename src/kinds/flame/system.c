#include "kinds/flame/system.h"

#include "base/memory.h"
#include "base/order.h"
#include "engines/engine.h"

enum {
    /* Powers of ten. Doubles then have a few digits left below a pixel, for the maps to use up. */
    DEEPEST_ZOOM = 11
};

/* With the fewest digits that give the same double, which are those of the file. */
static cg_real as_written(double value)
{
    cg_real number = {0};
    for (int digits = 1; digits <= 17 && cg_real_to_double(&number) != value; digits++) {
        cg_real_from_double(&number, value, digits);
    }
    return number;
}

cg_system *cg_flame_prepare(const cg_scene *scene, const cg_reading_progress *progress,
                            cg_error *error)
{
    (void)progress, (void)error;
    const cg_flame *flame = cg_flame_of(scene);
    cg_flame_system *system = cg_alloc(1, sizeof *system);
    system->base.replays_for_tiles = true;
    system->base.has_sampled_zoom = true;
    system->walk = cg_flame_walk_create(scene);
    system->walk->fuse_steps = cg_flame_settling_steps(system->walk, flame->span / 100);
    cg_precise_flame_init(&system->precise, flame, system->walk);
    cg_cloud_init(&system->cloud, system->walk, &system->precise, CG_DEFAULT_SEED, 1);
    system->own_view = (cg_view){as_written(flame->center.x), as_written(-flame->center.y),
                                 .span = as_written(flame->span)};
    system->look = scene->look.flame;
    if (flame->sight.is_3d) {
        system->own_view.sight = flame->sight;
        system->own_view.sight.own_roll = flame->sight.roll;
        cg_view_look_at(&system->own_view, flame->focus);
    }
    cg_vector3 middle = cg_view_middle_in_space(&system->own_view);
    double size =
        fmax(flame->span, fmax(fmax(fabs(middle.x), fabs(middle.y)), fabs(middle.z)) / 10);
    system->base.least_span = pow(10, floor(log10(size)) - DEEPEST_ZOOM);
    if (system->cloud.visible_count == 0) {
        system->base.warning = "nearly all of this flame's points are invisible, or fly off";
    }
    return &system->base;
}

void cg_flame_destroy_system(cg_system *system)
{
    cg_flame_system *self = (cg_flame_system *)system;
    cg_flame_walk_release(self->walk);
    cg_precise_flame_free(&self->precise);
    cg_cloud_free(&self->cloud);
    free(self);
}

/* The flame's own picture; another shape keeps its height. */
cg_view cg_flame_fit(const cg_system *system, double aspect)
{
    (void)aspect;
    return ((const cg_flame_system *)system)->own_view;
}
