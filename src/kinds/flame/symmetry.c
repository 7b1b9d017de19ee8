#include "kinds/flame/symmetry.h"

/* So that a quarter turn is exact, and every system's sine gives the same flame. */
static double rounded(double value)
{
    return round(value * 1e12) / 1e12 + 0.0;
}

cg_affine cg_flame_turn(int step, int order)
{
    double c = rounded(cos(2 * M_PI * step / order));
    double s = rounded(sin(2 * M_PI * step / order));
    return (cg_affine){.a = c, .b = 0 - s, .c = s, .d = c};
}

cg_flame_map cg_flame_isometry(cg_affine affine, double color)
{
    cg_flame_map map = cg_flame_map_default();
    map.affine = affine;
    map.color = color;
    map.color_speed = 0;
    map.is_still = true;
    map.terms[map.term_count++] =
        (cg_flame_term){cg_variation_find("linear"), CG_TERM_SUM, .weight = 1};
    return map;
}
