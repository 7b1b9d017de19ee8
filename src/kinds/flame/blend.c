#include "kinds/flame/blend.h"

#include "kinds/flame/flame.h"

static bool check_blend(const cg_scene *from, const cg_scene *to, cg_error *error)
{
    return cg_flame_equal(from, to) ||
           cg_fail_usage(error, "a film can fly between two views of one flame, but cannot morph "
                                "one flame into another");
}

const cg_kind_blend cg_flame_blend = {.check = check_blend, .is_still = cg_flame_equal};
