#include "tone/solid/recipe.h"

#include "base/order.h"

enum {
    FILTER_REACH = 3 /* of the filling and the softening */
};

static const double OCCLUSION_RADIUS = 0.06; /* view heights */
static const double WIDEST_OCCLUSION = 384;  /* pixels, so that a tile's apron stays small */
static const double NARROWEST_OCCLUSION = 3;
static const double GOLDEN_ANGLE = 2.39996322972865332;
static const double USUAL_GAMMA = 2.2; /* at which light goes by the square of a level */
static const double HITS_IN_CELL = 24;

static int occlusion_radius(double cells_in_height)
{
    return (int)cg_within(OCCLUSION_RADIUS * cells_in_height, NARROWEST_OCCLUSION,
                          WIDEST_OCCLUSION);
}

cg_solid_recipe cg_solid_recipe_of(const cg_tone *tone, int height)
{
    int cell = CG_MAX(tone->solid.cell, 1);
    double cells =
        (double)(tone->solid.picture_height ? tone->solid.picture_height : height) / cell;
    cg_solid_recipe recipe = {
        .cell = cell,
        .cells_in_height = (float)cells,
        .perspective = (float)cg_within(tone->solid.perspective, -1e3, 1e3),
        .reach = occlusion_radius(cells),
        .gain = (float)exp2(cg_within(tone->look.exposure, -60, 60) / 2.2),
        .power = (float)(pow(USUAL_GAMMA / cg_within(tone->look.gamma, 0.25, 64), 0.25) / 2),
        .softness = cell > 1 || tone->solid.is_supersampled ? 0 : 0.125F};
    /* A spiral that is denser in the middle, so that small hollows count as much as large ones. */
    for (int i = 0; i < CG_SOLID_PAIRS; i++) {
        double radius = 1 + (recipe.reach - 1) * pow((i + 1.0) / CG_SOLID_PAIRS, 1.5);
        recipe.taps[i][0] = (int)lround(radius * cos(i * GOLDEN_ANGLE / 2));
        recipe.taps[i][1] = (int)lround(radius * sin(i * GOLDEN_ANGLE / 2));
    }
    return recipe;
}

int cg_solid_reach(int picture_height)
{
    return occlusion_radius(picture_height) + FILTER_REACH;
}

int cg_solid_cell_for(double hits)
{
    return (int)cg_within(ceil(sqrt(HITS_IN_CELL / hits)), 1, CG_SOLID_MAX_CELL);
}
