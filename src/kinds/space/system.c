#include "kinds/space/system.h"

#include "base/order.h"
#include "kinds/affine/survey.h"
#include "kinds/flame/attributes.h"
#include "kinds/flame/from_affine.h"
#include "kinds/flame/planner.h"
#include "kinds/flame/system.h"
#include "kinds/flame/view.h"
#include "kinds/space/survey.h"

#include <float.h>

static const cg_sight three_quarters = {.is_3d = true, .yaw = 32, .pitch = 20, .perspective = 0.35};
static const double ball_share = 0.94; /* of the view's height */
static const double least_radius = 1e-20;
static const double toned_span = 4; /* every attractor is as bright as one whose view has this */
/* In doublings. A close view keeps the mean density of the whole one, which is mostly empty. */
static const double close_gain = 2.4;
/* A palette's first stops are nearly its background, which would hide a map. */
static const double first_color = 0.12;

/* A flame's y runs down, so each map is mirrored before and after. */
static cg_depth_terms depth_of(const cg_map3 *map)
{
    return (cg_depth_terms){.x_by_z = map->matrix[0][2],
                            .y_by_z = 0 - map->matrix[1][2],
                            .z_by_x = map->matrix[2][0],
                            .z_by_y = 0 - map->matrix[2][1],
                            .z_growth = map->matrix[2][2] - 1,
                            .z_shift = map->shift[2]};
}

static bool add_maps(cg_flame *flame, const cg_scene *game, const cg_map3 *maps, cg_error *error)
{
    if (!cg_flame_add_game(flame, game, error)) {
        return cg_fail_within(error, "a 3D game is played as a flame");
    }
    int count = cg_game_map_count(game);
    for (int i = 0; i < flame->map_count; i++) {
        const cg_map3 *map = &maps[i % count];
        flame->maps[i].depth = depth_of(map);
        flame->maps[i].color = cg_mix(first_color, 1, (i % count) / fmax(count - 1, 1));
        flame->maps[i].color_speed = 1 - fmin(cg_map3_stretch(map).most, 0.98);
    }
    return true;
}

static double rounded_to(double value, double quantum)
{
    return cg_to_digits(round(value / quantum) * quantum + 0.0, 15);
}

static double distance_from_origin(const cg_space_survey *survey)
{
    return fabs(survey->middle.x) + fabs(survey->middle.y) + fabs(survey->middle.z);
}

static bool aim(cg_flame *flame, const cg_space_survey *survey, cg_error *error)
{
    cg_vector3 middle = survey->middle;
    double distance = distance_from_origin(survey);
    if (distance + survey->radius > CG_FLAME_ESCAPE) {
        return cg_fail(error, "a 3D game's points must stay within 1e10, and this one's do not");
    }
    /* An attractor that is a single point has no size to go by. */
    bool is_point = survey->radius < fmax(1e-7 * distance, least_radius);
    flame->span = cg_to_digits(2 * (is_point ? fmax(1, distance) : survey->radius) / ball_share, 3);
    double quantum = pow(10, floor(log10(flame->span)) - 1);
    flame->focus =
        (cg_vector3){rounded_to(middle.x, quantum / 2), rounded_to(middle.y, quantum / 2),
                     rounded_to(middle.z, quantum / 2)};
    flame->sight = three_quarters;
    return true;
}

/* The walkers start near the origin, have a limited time to settle, and hold floats. */
static const char *warning_for(const cg_space_survey *survey, const cg_flame_system *system)
{
    double distance = distance_from_origin(survey);
    double pixel = cg_real_to_double(&system->own_view.span) / 1000;
    double forgetting = pow(CG_FORGOTTEN, 2.0 * system->walk->fuse_steps / survey->warm_up);
    if ((1 + distance) * forgetting > 10 * pixel &&
        survey->warm_up > 2 * system->walk->fuse_steps) {
        return "these maps contract too slowly for a 3D game's walkers to settle, so some points "
               "are off the attractor";
    }
    return survey->radius > least_radius && FLT_EPSILON * distance > pixel / 2 &&
                   survey->radius > 1e-12 * distance
               ? "this attractor is too small, beside its distance from the origin, for a 3D "
                 "game's floats to draw it truly; move it nearer"
               : system->base.warning;
}

cg_system *cg_space_prepare(const cg_scene *scene, const cg_reading_progress *progress,
                            cg_error *error)
{
    cg_scene *played = cg_scene_create(&cg_flame_kind);
    cg_flame_set_defaults(played);
    played->look = scene->look;
    cg_flame *flame = cg_flame_of(played);
    cg_space_survey survey;
    bool is_sound = cg_space_survey_init(&survey, scene, error) &&
                    add_maps(flame, scene, survey.maps, error) && aim(flame, &survey, error) &&
                    cg_flame_check(played, error);
    cg_system *system = is_sound ? cg_flame_prepare(played, progress, error) : NULL;
    if (system) {
        system->warning = warning_for(&survey, (const cg_flame_system *)system);
    }
    cg_space_survey_free(&survey);
    cg_scene_destroy(played);
    return system;
}

cg_view cg_space_fit(const cg_system *system, double aspect)
{
    cg_view view = cg_flame_fit(system, aspect);
    if (aspect < 1) {
        cg_real_from_double(&view.span, cg_real_to_double(&view.span) / aspect, 3);
    }
    return view;
}

/* A flame's tone goes by the density in its own units, which a game's size must not decide. */
cg_plan *cg_space_plan(cg_planner *planner, const cg_plan_request *request,
                       const atomic_bool *cancel)
{
    cg_plan *plan = cg_flame_plan(planner, request, cancel);
    if (plan) {
        cg_view whole = cg_flame_fit(planner->system, 1);
        double log2_area = 2 * log2(cg_real_to_double(&whole.span) / toned_span) +
                           close_gain * (1 - plan->absolute_share);
        cg_metering *metering = &((cg_flame_view *)plan->detail)->metering;
        metering->log2_low -= log2_area;
        metering->log2_high -= log2_area;
    }
    return plan;
}
