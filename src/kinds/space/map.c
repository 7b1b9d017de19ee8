#include "kinds/space/map.h"

#include "base/memory.h"
#include "base/order.h"

enum {
    WORKING_BITS = 128,
    JACOBI_SWEEPS = 6
};

cg_map3 *cg_game_maps_3d(const cg_scene *scene)
{
    int count = cg_game_map_count(scene);
    cg_map3 *maps = cg_alloc((size_t)count, sizeof *maps);
    mpfr_t exact[CG_COEFFICIENTS_3D];
    for (int k = 0; k < CG_COEFFICIENTS_3D; k++) {
        mpfr_init2(exact[k], WORKING_BITS);
    }
    for (int i = 0; i < count; i++) {
        cg_game_map_exact_3d(scene, i, exact);
        for (int k = 0; k < CG_COEFFICIENTS_3D; k++) {
            double *number = k < 9 ? &maps[i].matrix[k / 3][k % 3] : &maps[i].shift[k - 9];
            *number = mpfr_get_d(exact[k], MPFR_RNDN) + 0.0; /* the sum is never -0 */
        }
    }
    for (int k = 0; k < CG_COEFFICIENTS_3D; k++) {
        mpfr_clear(exact[k]);
    }
    return maps;
}

static double dot(const double u[3], const double v[3])
{
    return u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
}

cg_vector3 cg_map3_apply(const cg_map3 *map, cg_vector3 point)
{
    const double at[] = {point.x, point.y, point.z};
    return (cg_vector3){dot(map->matrix[0], at) + map->shift[0],
                        dot(map->matrix[1], at) + map->shift[1],
                        dot(map->matrix[2], at) + map->shift[2]};
}

/* Turns two rows in their plane until they are at right angles. */
static void square_up(double u[3], double v[3])
{
    double angle = atan2(2 * dot(u, v), dot(u, u) - dot(v, v)) / 2;
    for (int k = 0; k < 3; k++) {
        double turned = cos(angle) * u[k] + sin(angle) * v[k];
        v[k] = cos(angle) * v[k] - sin(angle) * u[k];
        u[k] = turned;
    }
}

/* Jacobi's method: once the rows are at right angles, their lengths are the singular values. */
cg_stretch3 cg_map3_stretch(const cg_map3 *map)
{
    cg_map3 turned = *map;
    for (int i = 0; i < 3 * JACOBI_SWEEPS; i++) {
        square_up(turned.matrix[i % 3 / 2], turned.matrix[i % 3 == 0 ? 1 : 2]);
    }
    cg_stretch3 stretch = {INFINITY, 0};
    for (int row = 0; row < 3; row++) {
        double length = sqrt(dot(turned.matrix[row], turned.matrix[row]));
        stretch = (cg_stretch3){fmin(stretch.least, length), fmax(stretch.most, length)};
    }
    return stretch;
}
