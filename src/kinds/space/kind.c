#include "kinds/space/kind.h"

#include "kinds/flame/planner.h"
#include "kinds/flame/system.h"
#include "kinds/space/describe.h"
#include "kinds/space/system.h"

#include <string.h>

static const double usual_gamma = 2.2;
static const cg_flame_tone usual_tone = {.brightness = 2.5,
                                         .gamma_threshold = 0.01,
                                         .vibrancy = 1,
                                         .highlight_power = 1,
                                         .filter = 0.3,
                                         .estimator_curve = 0.4,
                                         .quality = 60,
                                         .supersample = 1,
                                         .depth_cue = 0.5};

void cg_scene_match_dimensions(cg_scene *scene)
{
    bool is_3d = cg_game_is_3d(scene);
    if (is_3d == (scene->kind == &cg_space_kind)) {
        return;
    }
    cg_look flat = cg_look_defaults();
    scene->kind = is_3d ? &cg_space_kind : &cg_affine_kind;
    scene->look.coloring = is_3d ? CG_COLOR_SUMMED : flat.coloring;
    scene->look.gamma = is_3d ? usual_gamma : flat.gamma;
    scene->look.flame = is_3d ? usual_tone : flat.flame;
    scene->has_center = scene->has_span = false;
    scene->view = (cg_view){0};
}

/* The walkers add up colours and apply the depth look, so those are part of the game. */
static bool equal(const cg_scene *a, const cg_scene *b)
{
    const cg_palette *p = &a->look.palette;
    const cg_palette *q = &b->look.palette;
    return cg_game_equal(a, b) && cg_depth_looks_equal(&a->look.flame, &b->look.flame) &&
           p->stop_count == q->stop_count &&
           memcmp(p->stops, q->stops, p->stop_count * sizeof *p->stops) == 0;
}

static bool require(const cg_scene *scene, cg_ability ability, const char *what, cg_error *error)
{
    switch (ability) {
    case CG_ABILITY_WALKERS:
    case CG_ABILITY_VALIDATE:
    case CG_ABILITY_STEER:
    case CG_ABILITY_ANIMATE:
    case CG_ABILITY_EDIT:
    case CG_ABILITY_ANALYZE:
    case CG_ABILITY_SAVE_AS_IFS:
        return cg_affine_kind.require(scene, ability, what, error);
    default:
        return cg_fail_usage(error, "%s is for games in the plane, and this one is in 3D",
                             what ? what : "this command");
    }
}

static bool check_morph(const cg_scene *from, const cg_scene *to, cg_error *error)
{
    return equal(from, to) ||
           cg_fail_usage(error, "a 3D game cannot morph: both ends need the same game, palette and "
                                "depth look, and then the camera flies between their views");
}

static cg_scene *between(const cg_scene *from, const cg_scene *to, const cg_vector middles[2],
                         double share)
{
    (void)to, (void)middles, (void)share;
    return cg_scene_clone(from);
}

/* Its loop is a turntable, which moves only the camera. */
static bool check_loop(const cg_scene *scene, cg_error *error)
{
    (void)scene, (void)error;
    return true;
}

static cg_scene *turned(const cg_scene *scene, cg_vector middle, double share)
{
    (void)middle, (void)share;
    return cg_scene_clone(scene);
}

static cg_plan *plot_thumbnail(const cg_scene *scene, int side, float *density, uint64_t *points,
                               cg_error *error)
{
    return cg_flame_kind.plot_thumbnail(scene, side, density, points, error);
}

const cg_kind cg_space_kind = {
    .name = "3D game",
    .base = &cg_affine_kind,
    .player = &cg_flame_kind,
    .format = CG_FORMAT_3D,
    .list_comment = "A 3x3 matrix by rows, a translation, and the odds",
    .content_size = sizeof(cg_game),
    .settings = (const cg_setting[]){{0}},
    .deepen = cg_game_deepen,
    .clear = cg_game_clear,
    .equal = equal,
    .check = cg_game_check,
    .map_count = cg_game_map_count,
    .require = require,
    .prepare = cg_space_prepare,
    .destroy_system = cg_flame_destroy_system,
    .fit = cg_space_fit,
    .plan = cg_space_plan,
    .plan_tile = cg_flame_plan_tile,
    .destroy_cache = cg_flame_destroy_cache,
    .destroy_detail = cg_flame_destroy_detail,
    .meter = cg_flame_meter,
    .points_for_hits = cg_flame_points_for_hits,
    .plot_thumbnail = plot_thumbnail,
    .blend = &(const cg_kind_blend){check_morph, equal, between, .check_loop = check_loop,
                                    .turned = turned},
    .describe = cg_space_describe,
    .describe_json = cg_space_describe_json,
};
