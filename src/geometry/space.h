/* Three dimensions. A scene's space has x to the right, y up and z towards the unturned camera. */
#pragma once

#include <stdbool.h>

typedef struct {
    double x, y, z;
} cg_vector3;

/* How a view sees space. The view's own x and y, and this z, are its middle along the camera's
 * axes: right, up, and towards the eye. So panning and zooming work as in the plane. */
typedef struct {
    bool is_3d; /* otherwise all of this is 0, but the roll */
    /* As in Apophysis, the yaw turns about z, and the pitch tips z from the eye up the picture.
     * Otherwise the yaw turns about y, and the pitch lifts the eye. */
    bool is_z_up;
    double yaw, pitch, roll; /* degrees; the roll turns the picture clockwise */
    double own_roll;         /* the part of it that a 3D flame gives itself */
    double z;
    /* A point that is d view heights nearer than the middle looks 1 / (1 - perspective * d) times
     * as large, about a place that is `shift` view heights left of and below the middle. */
    double perspective, shift_x, shift_y;
} cg_sight;

/* In view heights, before and behind the middle: all that a solid or a close view shows. */
#define CG_DEPTH_REACH 2.0

/* Right, up, and towards the eye, as unit vectors of space. */
typedef struct {
    cg_vector3 right, up, near;
} cg_axes;

cg_axes cg_axes_of(const cg_sight *sight);
cg_vector3 cg_axes_from_space(const cg_axes *axes, cg_vector3 point);
cg_vector3 cg_axes_to_space(const cg_axes *axes, cg_vector3 along);

/* Between a place in view heights from the middle, along the camera's axes, and its offset on
 * screen. Both keep z. */
cg_vector3 cg_sight_project(const cg_sight *sight, cg_vector3 place);
cg_vector3 cg_sight_unproject(const cg_sight *sight, cg_vector3 offset);
bool cg_sight_equal(const cg_sight *a, const cg_sight *b);
