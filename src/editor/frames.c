#include "editor/frames.h"

#include "editor/affine/decimals.h"
#include "editor/affine/maps.h"
#include "editor/flame/maps.h"

#include <string.h>

#define PICTURE_REACH 0.4 /* of a flame's span */
#define ORIGIN_REACH 0.2

bool cg_scene_is_flame(const cg_scene *scene)
{
    return scene->kind == &cg_flame_kind;
}

bool cg_scene_has_pins(const cg_scene *scene)
{
    return !cg_scene_is_flame(scene) && cg_game_has_pins(scene);
}

int cg_frames_count(const cg_scene *scene)
{
    return scene->kind->map_count(scene) +
           (cg_scene_is_flame(scene) && cg_flame_of(scene)->has_final);
}

/* From the flame's plane to the scene's world, as flame.h has it. */
static cg_affine to_world(const cg_flame *flame)
{
    double c = cos(flame->rotate * M_PI / 180);
    double s = sin(flame->rotate * M_PI / 180);
    cg_affine map = {c, -s, -s, -c, 0, 0};
    cg_vector turned = cg_affine_apply(&map, flame->center);
    map.e = flame->center.x - turned.x;
    map.f = -flame->center.y - turned.y;
    return map;
}

/* A mirror's matrix is its own inverse. */
static cg_affine from_world(const cg_flame *flame)
{
    cg_affine map = to_world(flame);
    return (cg_affine){
        map.a, map.b, map.c, map.d, -map.a * map.e - map.b * map.f, -map.c * map.e - map.d * map.f};
}

static cg_affine conjugate(cg_affine outer, const cg_affine *map, cg_affine inner)
{
    cg_affine first = cg_affine_compose(map, &inner);
    return cg_affine_compose(&outer, &first);
}

static bool is_all_linear_in_part(const cg_flame *flame)
{
    for (const cg_flame_map *map = flame->maps; map < flame->maps + flame->map_count; map++) {
        bool linear = false;
        for (int i = 0; i < map->term_count; i++) {
            linear |= strcmp(map->terms[i].variation->name, "linear") == 0;
        }
        if (!linear) {
            return false;
        }
    }
    return true;
}

/* Variations bend the plane about its origin, so a map must turn about that. But where the maps are
 * nearly affine, each makes a copy of the whole picture. */
cg_box cg_frames_box(const cg_scene *scene, const cg_system *played)
{
    if (!cg_scene_is_flame(scene)) {
        return cg_maps_frame(played);
    }
    const cg_flame *flame = cg_flame_of(scene);
    bool copies = is_all_linear_in_part(flame);
    cg_affine camera = to_world(flame);
    cg_vector middle = cg_affine_apply(&camera, copies ? flame->center : (cg_vector){0, 0});
    double half = flame->span * (copies ? PICTURE_REACH : ORIGIN_REACH);
    return (cg_box){middle.x - half, middle.y - half, middle.x + half, middle.y + half};
}

static cg_affine *affine_in(const cg_scene *scene, int index, cg_framing framing)
{
    cg_flame_map *map = cg_flame_map_at(scene, index);
    return framing.is_post ? &map->post : &map->affine;
}

cg_affine cg_frames_get(const cg_scene *scene, int index, cg_framing framing)
{
    if (!cg_scene_is_flame(scene)) {
        return cg_maps_get(scene, index);
    }
    const cg_flame *flame = cg_flame_of(scene);
    return conjugate(to_world(flame), affine_in(scene, index, framing), from_world(flame));
}

/* Leaves a number that has not visibly changed as it was written. */
static double settled(double old, double value, double step_log10)
{
    double units = pow(10, cg_decimal_places(step_log10));
    return fabs(value - old) * units > 0.5 ? round(value * units) / units + 0.0 : old;
}

cg_scene *cg_frames_set(const cg_scene *scene, int index, cg_framing framing, const cg_affine *to,
                        double step_log10)
{
    if (!cg_scene_is_flame(scene)) {
        return cg_maps_set(scene, index, to, framing.box, step_log10);
    }
    cg_scene *edited = cg_scene_clone(scene);
    const cg_flame *flame = cg_flame_of(scene);
    cg_affine *old = affine_in(edited, index, framing);
    cg_affine map = conjugate(from_world(flame), to, to_world(flame));
    double fine = step_log10 - log10(flame->span + hypot(flame->center.x, flame->center.y));
    *old = (cg_affine){settled(old->a, map.a, fine),       settled(old->b, map.b, fine),
                       settled(old->c, map.c, fine),       settled(old->d, map.d, fine),
                       settled(old->e, map.e, step_log10), settled(old->f, map.f, step_log10)};
    return edited;
}

cg_pose cg_pose_of(const cg_affine *map)
{
    /* Where the x axis has no image, as in a fern's stem, the y axis tells. */
    bool by_x = map->a != 0 || map->c != 0;
    double angle = by_x ? atan2(map->c, map->a) : atan2(0 - map->b, map->d);
    return (cg_pose){angle * 180 / M_PI + 0.0, cg_affine_scale(map), {map->e, map->f}};
}

cg_affine cg_pose_apply(const cg_affine *map, cg_vector pivot, cg_pose pose)
{
    cg_pose old = cg_pose_of(map);
    double angle = (pose.turn - old.turn) * M_PI / 180;
    double factor = fabs(pose.scale) / (old.scale > 0 ? old.scale : 1);
    cg_affine change = {
        factor * cos(angle), -factor * sin(angle), factor * sin(angle), factor * cos(angle), 0, 0};
    cg_affine posed = old.scale > 0 ? cg_affine_compose(&change, map) : change;
    posed.e = posed.f = 0;
    cg_vector held = cg_affine_apply(map, pivot);
    cg_vector unmoved = cg_affine_apply(&posed, pivot);
    posed.e = held.x - unmoved.x + (pose.move.x - old.move.x);
    posed.f = held.y - unmoved.y + (pose.move.y - old.move.y);
    return posed;
}
