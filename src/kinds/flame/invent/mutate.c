#include "kinds/flame/invent/mutate.h"

#include "base/random.h"

cg_scene *cg_flame_mutate(const cg_scene *parent, double strength, uint64_t seed, cg_error *error)
{
    (void)error;
    cg_scene *child = cg_scene_clone(parent);
    child->has_center = child->has_span = false;
    cg_flame *flame = cg_flame_of(child);
    uint64_t random = cg_random_stream(seed, 1);
    for (int i = 0; i < flame->map_count; i++) {
        flame->maps[i].affine.e += (0.02 + 0.2 * strength) * (cg_random_unit(&random) - 0.5);
        flame->maps[i].affine.f += (0.02 + 0.2 * strength) * (cg_random_unit(&random) - 0.5);
    }
    return child;
}
