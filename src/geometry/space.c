#include "geometry/space.h"

#include <math.h>

/* Exact at quarter turns, so that a view along an axis is. */
static double sine_of(double degrees)
{
    double turn = remainder(degrees, 360);
    turn = fabs(turn) > 90 ? copysign(180, turn) - turn : turn;
    return sin(turn * M_PI / 180);
}

static cg_vector3 combined(double a, cg_vector3 u, double b, cg_vector3 v)
{
    return (cg_vector3){a * u.x + b * v.x, a * u.y + b * v.y, a * u.z + b * v.z};
}

/* Turns `u` towards `v` in their plane. */
static void turn(cg_vector3 *u, cg_vector3 *v, double degrees)
{
    double sine = sine_of(degrees);
    double cosine = sine_of(degrees + 90);
    cg_vector3 turned = combined(cosine, *u, sine, *v);
    *v = combined(-sine, *u, cosine, *v);
    *u = turned;
}

cg_axes cg_axes_of(const cg_sight *sight)
{
    cg_axes axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    if (sight->is_z_up) {
        turn(&axes.up, &axes.right, sight->yaw);
        turn(&axes.up, &axes.near, sight->pitch);
    } else {
        turn(&axes.right, &axes.near, sight->yaw);
        turn(&axes.near, &axes.up, sight->pitch);
    }
    turn(&axes.right, &axes.up, sight->roll);
    return axes;
}

static double dot(cg_vector3 u, cg_vector3 v)
{
    return u.x * v.x + u.y * v.y + u.z * v.z;
}

cg_vector3 cg_axes_from_space(const cg_axes *axes, cg_vector3 point)
{
    return (cg_vector3){dot(axes->right, point), dot(axes->up, point), dot(axes->near, point)};
}

cg_vector3 cg_axes_to_space(const cg_axes *axes, cg_vector3 along)
{
    return combined(1, combined(along.x, axes->right, along.y, axes->up), along.z, axes->near);
}

cg_vector3 cg_sight_project(const cg_sight *sight, cg_vector3 place)
{
    double nearness = sight->perspective * place.z;
    return (cg_vector3){(place.x + sight->shift_x * nearness) / (1 - nearness),
                        (place.y + sight->shift_y * nearness) / (1 - nearness), place.z};
}

cg_vector3 cg_sight_unproject(const cg_sight *sight, cg_vector3 offset)
{
    double nearness = sight->perspective * offset.z;
    return (cg_vector3){offset.x * (1 - nearness) - sight->shift_x * nearness,
                        offset.y * (1 - nearness) - sight->shift_y * nearness, offset.z};
}

bool cg_sight_equal(const cg_sight *a, const cg_sight *b)
{
    return a->is_3d == b->is_3d && a->is_z_up == b->is_z_up && a->yaw == b->yaw &&
           a->pitch == b->pitch && a->roll == b->roll && a->z == b->z &&
           a->perspective == b->perspective && a->shift_x == b->shift_x && a->shift_y == b->shift_y;
}
