#include "plan/system.h"

#include "geometry/view3d.h"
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

cg_view cg_system_fit_as(const cg_system *system, double aspect, const cg_sight *sight)
{
    const double sliver = 1e-6; /* at this aspect the width decides the span */
    cg_view view = cg_view3d_seen_as(cg_system_fit(system, aspect), sight);
    if (!sight->is_3d && sight->roll != 0 && !system->kind->own_size) {
        cg_view tall = cg_system_fit(system, sliver);
        cg_view wide = cg_system_fit(system, 1 / sliver);
        cg_vector size =
            cg_view_upright_half(&view, (cg_vector){sliver * cg_real_to_double(&tall.span),
                                                    cg_real_to_double(&wide.span)});
        cg_real_from_double(&view.span,
                            fmin(fmax(size.y, size.x / aspect), pow(10, CG_MAX_SPAN_LOG10)), 5);
    }
    return view;
}

bool cg_system_is_3d(const cg_system *system)
{
    return cg_system_fit(system, 1).sight.is_3d;
}

cg_view cg_system_view(const cg_system *system, const cg_scene *scene, double aspect)
{
    cg_view fit = cg_system_fit(system, aspect);
    if (!fit.sight.is_3d && cg_scene_rotation(scene) != 0) {
        fit = cg_system_fit_as(system, aspect, &(cg_sight){.roll = cg_scene_rotation(scene)});
    }
    return cg_scene_view(scene, fit);
}

bool cg_system_check_view(const cg_system *system, const cg_view *view, cg_error *error)
{
    return system->least_span == 0 || cg_real_to_double(&view->span) > 0.999 * system->least_span ||
           cg_fail_usage(error, "this %s can be drawn down to a span of %g, and no deeper",
                         system->kind->name, system->least_span);
}
