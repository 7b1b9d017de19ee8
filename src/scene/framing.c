#include "scene/framing.h"

#include "base/memory.h"

#include <float.h>
#include <math.h>

enum {
    STEADY_DIGITS = 14 /* that a turn to the camera's axes and back does not disturb */
};

/* Of the middle's distance from the origin: a smaller span needs all of a double's digits. */
#define CLOSE_SPAN 1e-7

static bool is_whole(const cg_scene *scene)
{
    return scene->view.sight.is_3d && scene->has_center && scene->has_span;
}

double cg_scene_rotation(const cg_scene *scene)
{
    const cg_sight *sight = &scene->view.sight;
    /* To a billionth of a degree, which hides the rounding of the sum. */
    return sight->own_roll == 0 ? sight->roll : round((sight->roll - sight->own_roll) * 1e9) / 1e9;
}

static bool same_optional(cg_optional a, cg_optional b)
{
    return a.is_given == b.is_given && (!a.is_given || a.value == b.value);
}

bool cg_scene_views_equal(const cg_scene *a, const cg_scene *b)
{
    return a->has_center == b->has_center && a->has_span == b->has_span &&
           (!(a->has_center || a->has_span) || cg_view_equal(&a->view, &b->view)) &&
           cg_scene_rotation(a) == cg_scene_rotation(b) && same_optional(a->orbit.z, b->orbit.z) &&
           same_optional(a->orbit.yaw, b->orbit.yaw) &&
           same_optional(a->orbit.pitch, b->orbit.pitch) &&
           same_optional(a->orbit.perspective, b->orbit.perspective);
}

void cg_scene_copy_view(cg_scene *to, const cg_scene *from)
{
    to->has_center = from->has_center;
    to->has_span = from->has_span;
    to->view = from->view;
    to->orbit = from->orbit;
}

void cg_scene_forget_view(cg_scene *scene)
{
    cg_scene_copy_view(scene, &(cg_scene){0});
}

/* Without the rounding errors of the turn, so that a centre is written back as it was given. */
static void tidy(cg_real *out, double coordinate, double size, double span)
{
    bool is_close = span < CLOSE_SPAN * size;
    double unit = pow(10, floor(log10(fmax(size, span))) + 1 - STEADY_DIGITS);
    double units = round(coordinate / unit);
    if (is_close || !isfinite(units)) {
        cg_real_from_double(out, coordinate, DBL_DECIMAL_DIG);
    } else {
        cg_real_from_double(out, units * unit, STEADY_DIGITS);
    }
}

void cg_scene_unfold_view(cg_scene *scene)
{
    cg_view *view = &scene->view;
    if (is_whole(scene)) {
        cg_vector3 middle = cg_view_middle_in_space(view);
        double size = fmax(fmax(fabs(middle.x), fabs(middle.y)), fabs(middle.z));
        double span = cg_real_to_double(&view->span);
        cg_real z;
        tidy(&view->x, middle.x, size, span);
        tidy(&view->y, middle.y, size, span);
        tidy(&z, middle.z, size, span);
        scene->orbit = (cg_orbit_settings){.z = {true, cg_real_to_double(&z)},
                                           .yaw = {true, view->sight.yaw},
                                           .pitch = {true, view->sight.pitch},
                                           .perspective = {true, view->sight.perspective}};
    }
    view->sight = (cg_sight){.roll = cg_scene_rotation(scene)};
}

static double value_or(cg_optional optional, double otherwise)
{
    return optional.is_given ? optional.value : otherwise;
}

static void aim(cg_view *view, const cg_scene *scene)
{
    const cg_orbit_settings *orbit = &scene->orbit;
    cg_vector3 middle = cg_view_middle_in_space(view);
    if (scene->has_center) {
        middle = (cg_vector3){cg_real_to_double(&scene->view.x), cg_real_to_double(&scene->view.y),
                              value_or(orbit->z, middle.z)};
    }
    view->sight.yaw = value_or(orbit->yaw, view->sight.yaw);
    view->sight.pitch = value_or(orbit->pitch, view->sight.pitch);
    view->sight.perspective = value_or(orbit->perspective, view->sight.perspective);
    view->sight.roll += cg_scene_rotation(scene);
    if (scene->has_center || orbit->yaw.is_given || orbit->pitch.is_given ||
        cg_scene_rotation(scene) != 0) {
        cg_view_look_at(view, middle);
    }
}

cg_view cg_scene_view(const cg_scene *scene, cg_view fit)
{
    if (fit.sight.is_3d && is_whole(scene)) {
        return scene->view;
    }
    if (fit.sight.is_3d) {
        aim(&fit, scene);
    } else {
        fit.sight.roll = cg_scene_rotation(scene);
        fit.x = scene->has_center ? scene->view.x : fit.x;
        fit.y = scene->has_center ? scene->view.y : fit.y;
    }
    if (scene->has_span) {
        fit.span = scene->view.span;
    }
    return fit;
}

bool cg_scene_check_flat(const cg_scene *scene, cg_error *error)
{
    const struct {
        bool is_given;
        const char *what;
    } settings[] = {
        {scene->orbit.yaw.is_given, "a yaw"},
        {scene->orbit.pitch.is_given, "a pitch"},
        {scene->orbit.perspective.is_given, "perspective"},
        {scene->has_center && scene->orbit.z.is_given, "a center with a Z"},
        {scene->look.flame.is_solid, "the style 'solid'"},
        {scene->look.flame.depth_cue != 0, "a depth cue"},
        {scene->look.flame.depth_of_field != 0, "depth of field"},
    };
    for (size_t i = 0; i < CG_COUNT(settings); i++) {
        if (settings[i].is_given) {
            return cg_fail_usage(error, "%s needs a 3D scene, and this one is flat",
                                 settings[i].what);
        }
    }
    return true;
}
