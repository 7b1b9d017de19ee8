/* The flame kind's table. */
#include "base/memory.h"
#include "kinds/flame/blend.h"
#include "kinds/flame/engines/engines.h"
#include "kinds/flame/invent/mutate.h"
#include "kinds/flame/planner.h"
#include "kinds/flame/system.h"
#include "kinds/flame/terms.h"

enum {
    THUMBNAIL_POINTS_PER_PIXEL = 24
};

static int map_count(const cg_scene *scene)
{
    return cg_flame_of(scene)->map_count;
}

static bool require(const cg_scene *scene, cg_ability ability, const char *what, cg_error *error)
{
    what = what ? what : "this command";
    switch (ability) {
    case CG_ABILITY_WALKERS:
    case CG_ABILITY_VALIDATE:
    case CG_ABILITY_ANIMATE:
    case CG_ABILITY_STEER:
    case CG_ABILITY_EDIT:
        return true;
    case CG_ABILITY_MUTATE:
        return !cg_flame_of(scene)->sight.is_3d ||
               cg_fail_usage(error, "%s judges a flame's shape in the plane, and this one is 3D",
                             what);
    case CG_ABILITY_SAVE_AS_IFS:
        return cg_fail(
            error,
            "an .ifs file cannot hold a flame's variations; save it as .flame or .chaosgame");
    default:
        return cg_fail_usage(error, "%s needs affine maps, and a flame's are bent by variations",
                             what);
    }
}

static cg_engine *create_engine(const cg_engine_build *build)
{
    return build->is_reference ? cg_flame_reference_engine_create()
                               : cg_flame_cpu_engine_create(build->threads, build->instruction_set);
}

static cg_plan *plot_thumbnail(const cg_scene *scene, int side, float *density, uint64_t *points,
                               cg_error *error)
{
    cg_system *system = cg_system_create(scene, error);
    if (!system) {
        return NULL;
    }
    cg_plan_request request = {.view = cg_system_view(system, scene, 1),
                               .width = side,
                               .height = side,
                               .seed = CG_DEFAULT_SEED};
    cg_planner *planner = cg_planner_create(system);
    planner->threads = 1;
    cg_plan *plan = cg_planner_plan(planner, &request, NULL);
    cg_planner_destroy(planner);
    *points = (uint64_t)side * side * THUMBNAIL_POINTS_PER_PIXEL;
    plan = cg_engine_plot_once(cg_flame_cpu_engine_create(1, 0), plan, *points, density, error);
    cg_system_destroy(system);
    return plan;
}

static void describe(const cg_scene *scene, const cg_system *system, cg_text *text)
{
    (void)system;
    const cg_flame *flame = cg_flame_of(scene);
    cg_text_append(text, "\n  map    weight   color  variations\n");
    for (int i = 0; i < flame->map_count + flame->has_final; i++) {
        const cg_flame_map *map = i < flame->map_count ? &flame->maps[i] : &flame->final;
        if (i < flame->map_count) {
            cg_text_append(text, "%5d %9.4g %7.3g ", i, map->weight, map->color);
        } else {
            cg_text_append(text, "final %17.3g ", map->color);
        }
        for (int k = 0; k < map->term_count; k++) {
            char *name = cg_flame_term_name(&map->terms[k]);
            cg_text_append(text, " %s %g", name, map->terms[k].weight);
            free(name);
        }
        cg_text_append(text, "\n");
    }
}

static void write_map(cg_json *json, const char *key, const cg_flame_map *map)
{
    cg_json_begin_object(json, key);
    cg_json_number(json, "weight", map->weight);
    cg_json_number(json, "color", map->color);
    cg_json_number(json, "opacity", map->opacity);
    cg_json_begin_object(json, "variations");
    for (int k = 0; k < map->term_count; k++) {
        char *name = cg_flame_term_name(&map->terms[k]);
        cg_json_number(json, name, map->terms[k].weight);
        free(name);
    }
    cg_json_end_object(json);
    cg_json_end_object(json);
}

static void describe_json(const cg_scene *scene, cg_json *json)
{
    const cg_flame *flame = cg_flame_of(scene);
    cg_json_begin_object(json, "flame");
    cg_json_count(json, "width", (uint64_t)flame->width);
    cg_json_count(json, "height", (uint64_t)flame->height);
    cg_json_begin_array(json, "xforms");
    for (int i = 0; i < flame->map_count; i++) {
        write_map(json, NULL, &flame->maps[i]);
    }
    cg_json_end_array(json);
    if (flame->has_final) {
        write_map(json, "final", &flame->final);
    }
    cg_json_end_object(json);
}

static void own_size(const cg_scene *scene, int *width, int *height)
{
    *width = cg_flame_of(scene)->width;
    *height = cg_flame_of(scene)->height;
}

const cg_kind cg_flame_kind = {
    .name = "flame",
    .content_size = sizeof(cg_flame),
    .settings = cg_flame_settings,
    .deepen = cg_flame_deepen,
    .clear = cg_flame_clear,
    .equal = cg_flame_equal,
    .check = cg_flame_check,
    .map_count = map_count,
    .own_size = own_size,
    .require = require,
    .prepare = cg_flame_prepare,
    .destroy_system = cg_flame_destroy_system,
    .fit = cg_flame_fit,
    .plan = cg_flame_plan,
    .plan_tile = cg_flame_plan_tile,
    .destroy_cache = cg_flame_destroy_cache,
    .destroy_detail = cg_flame_destroy_detail,
    .meter = cg_flame_meter,
    .points_for_hits = cg_flame_points_for_hits,
    .create_engine = create_engine,
    .plot_thumbnail = plot_thumbnail,
    .blend = &cg_flame_blend,
    .mutate = cg_flame_mutate,
    .describe = describe,
    .describe_json = describe_json,
};
