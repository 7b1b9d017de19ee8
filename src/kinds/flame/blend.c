#include "kinds/flame/blend.h"

#include "base/memory.h"
#include "base/order.h"
#include "kinds/affine/blend.h"
#include "kinds/flame/morph.h"

#include <string.h>

enum {
    MOST_MOMENTS = 8
};

static bool check_loop(const cg_scene *scene, cg_error *error)
{
    const cg_flame *flame = cg_flame_of(scene);
    bool moves = false;
    for (int i = 0; i < flame->map_count; i++) {
        moves |= !flame->maps[i].is_still && flame->maps[i].weight > 0;
    }
    return moves ||
           cg_fail_usage(error, "a loop turns the maps, but all of this flame's are marked "
                                "as still, by animate=\"0\" or a symmetry above 0");
}

/* As in flam3, each map's triangle spins about its own origin. */
static cg_scene *turned(const cg_scene *still, cg_vector middle, double share)
{
    (void)middle;
    cg_scene *scene = cg_scene_clone(still);
    cg_flame *flame = cg_flame_of(scene);
    for (cg_flame_map *map = flame->maps; map < flame->maps + flame->map_count; map++) {
        if (!map->is_still) {
            map->affine = cg_affine_turned(&map->affine, (cg_vector){0, 0}, share);
        }
    }
    return scene;
}

/* The moments' maps side by side, with a xaos that keeps each walker within the moment where it
 * began. So every engine plots them all at once, and into one picture. The moments of one film have
 * the same number of maps, and the same total weight. The final map and the palette, of which a
 * flame has one, are the instant's. */
static cg_scene *blurred(const cg_scene *instant, cg_moment_maker *make_moment, void *context)
{
    cg_scene *scene = cg_scene_clone(instant);
    cg_flame *flame = cg_flame_of(scene);
    int each = flame->map_count;
    int moments = CG_MIN(CG_FLAME_MAX_MAPS / each, MOST_MOMENTS);
    flame->map_count = moments * each;
    flame->maps = cg_resize(flame->maps, flame->map_count, sizeof *flame->maps);
    for (int first = 0; first < flame->map_count; first += each) {
        cg_scene *moment = make_moment(context, (first + each / 2.0) / flame->map_count - 0.5);
        for (int i = 0; i < each; i++) {
            const cg_flame_map *own = &cg_flame_of(moment)->maps[i];
            cg_flame_map *map = &flame->maps[first + i];
            *map = *own;
            memset(map->xaos, 0, sizeof map->xaos);
            memcpy(map->xaos + first, own->xaos, each * sizeof *own->xaos);
        }
        cg_scene_destroy(moment);
    }
    return scene;
}

const cg_kind_blend cg_flame_blend = {.check = cg_flame_check_morph,
                                      .is_still = cg_flame_equal,
                                      .between = cg_flame_between,
                                      .check_loop = check_loop,
                                      .turned = turned,
                                      .blurred = blurred};
