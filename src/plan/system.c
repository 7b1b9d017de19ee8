#include "plan/system.h"

#include "scene/framing.h"

cg_system *cg_system_create(const cg_scene *scene, cg_error *error)
{
    return cg_system_create_with_progress(scene, NULL, error);
}

cg_system *cg_system_create_with_progress(const cg_scene *scene,
                                          const cg_reading_progress *progress, cg_error *error)
{
    cg_system *system =
        cg_scene_check(scene, error) ? scene->kind->prepare(scene, progress, error) : NULL;
    if (system && !system->kind) {
        system->kind = scene->kind;
    }
    cg_error if_flat;
    if (system && !cg_scene_check_flat(scene, &if_flat) && !cg_system_is_3d(system)) {
        *error = if_flat;
        cg_system_destroy(system);
        return NULL;
    }
    return system;
}

void cg_system_destroy(cg_system *system)
{
    if (system) {
        system->kind->destroy_system(system);
    }
}

cg_view cg_system_fit(const cg_system *system, double aspect)
{
    return system->kind->fit(system, aspect);
}

bool cg_system_is_3d(const cg_system *system)
{
    return cg_system_fit(system, 1).sight.is_3d;
}

cg_view cg_system_view(const cg_system *system, const cg_scene *scene, double aspect)
{
    return cg_scene_view(scene, cg_system_fit(system, aspect));
}

bool cg_system_check_view(const cg_system *system, const cg_view *view, cg_error *error)
{
    return system->least_span == 0 || cg_real_to_double(&view->span) > 0.999 * system->least_span ||
           cg_fail_usage(error, "this %s can be drawn down to a span of %g, and no deeper",
                         system->kind->name, system->least_span);
}
