/* What a 3D flame's walkers add to rules.h. They start, and are put back, at z = 0. */
#pragma once

#include "kinds/flame/engines/rules.h"

typedef struct {
    real x, y, z;
} vec3;

/* The map's first affine part. */
FORMULA vec3 cg_flame_move_3d(const cg_walk_map *map, real x, real y, real z)
{
    vec2 flat = cg_flame_move(&map->affine, x, y);
    return (vec3){flat.x + map->x_row_z * z, flat.y + map->y_row_z * z,
                  map->z_row[0] * x + map->z_row[1] * y + map->z_row[2] * z + map->z_row[3]};
}

FORMULA bool cg_flame_is_near_3d(real x, real y, real z)
{
    return cg_flame_is_near(v2(x, y)) & (r_abs(z) < CG_FLAME_ESCAPE);
}

FORMULA real cg_lens_row(const float *row, real x, real y, real z)
{
    return row[0] * x + row[1] * y + row[2] * z + row[3];
}

/* To view heights from the middle. */
FORMULA vec3 cg_lens_place(const cg_lens *lens, real x, real y, real z)
{
    return (vec3){cg_lens_row(lens->rows[0], x, y, z), cg_lens_row(lens->rows[1], x, y, z),
                  cg_lens_row(lens->rows[2], x, y, z)};
}

/* The depth of field's move, which is left out where the lens has no blur. */
FORMULA vec2 cg_lens_scatter(const cg_lens *lens, real depth, uint32_t seed)
{
    real radius = uniform_of(seed, CG_DRAW_BLUR_RADIUS) * lens->blur * depth;
    real angle = uniform_of(seed, CG_DRAW_BLUR_ANGLE) * 6.2831853F;
    return v2(radius * r_cos(angle), radius * r_sin(angle));
}

FORMULA bool cg_lens_shows(const cg_lens *lens, real depth)
{
    return (r_abs(depth) <= lens->reach) & (1 - lens->perspective * depth >= CG_LEAST_DIVISOR);
}

FORMULA vec2 cg_lens_project(const cg_lens *lens, real x, real y, real depth)
{
    real nearness = lens->perspective * depth;
    real size = 1 / (1 - nearness);
    return v2((x + lens->shift_x * nearness) * size, (y + lens->shift_y * nearness) * size);
}

/* 1 from half a view height before the middle, and 0 at the far end of the reach. */
FORMULA real cg_lens_closeness(const cg_lens *lens, real depth)
{
    const real reach = (real)CG_DEPTH_REACH;
    return r_min(r_max((depth * lens->cue_scale + reach) * (1 / (reach + 0.5F)), 0), 1);
}

/* Of a glow: the share of a hit's colour that is added, in CG_FULL_LIGHT. */
FORMULA uint32_t cg_lens_light(const cg_lens *lens, real closeness)
{
    return (uint32_t)(int32_t)((1 - lens->cue * (1 - closeness * closeness)) * CG_FULL_LIGHT +
                               0.5F);
}

/* Of a solid: a pixel keeps the greatest. It is never 0. */
FORMULA uint32_t cg_solid_key(real depth, int32_t ramp_index)
{
    const real reach = (real)CG_DEPTH_REACH;
    real share = r_min(r_max((depth + reach) * (0.5F / reach), 0), 1);
    uint32_t nearness = 1 + (uint32_t)(int32_t)(share * ((1 << CG_NEARNESS_BITS) - 2));
    return nearness << CG_RAMP_BITS | (uint32_t)ramp_index;
}

/* A solid's pixel, as a histogram has it: the nearness, the colour in one number, and its index. */
static inline void cg_solid_sums(const cg_flame_walk *walk, uint32_t key, uint64_t sums[3])
{
    cg_color color = walk->ramp[key % CG_FLAME_RAMP];
    sums[0] = key >> CG_RAMP_BITS;
    sums[1] = key ? (uint64_t)color.r << 16 | (uint64_t)color.g << 8 | color.b : 0;
    sums[2] = key % CG_FLAME_RAMP;
}

/* A 3D piece's box has its sides at +-1. */
FORMULA vec3 cg_flame_piece_place_3d(const cg_flame_piece *piece, real x, real y, real z)
{
    vec2 flat = cg_flame_piece_place(piece, x, y);
    return (vec3){flat.x, flat.y, (z - piece->in_3d.middle_z) * piece->in_3d.scale_z};
}

FORMULA bool cg_flame_is_in_box_3d(vec3 place)
{
    return cg_flame_is_in_box(v2(place.x, place.y)) & (r_abs(place.z) <= 1);
}

FORMULA real cg_flame_quadratic(const cg_flame_piece *piece, int axis, vec3 p)
{
    const float(*q)[4] = piece->in_3d.quadratic;
    return q[0][axis] +
           p.x * (q[1][axis] + q[4][axis] * p.x + q[7][axis] * p.y + q[8][axis] * p.z) +
           p.y * (q[2][axis] + q[5][axis] * p.y + q[9][axis] * p.z) +
           p.z * (q[3][axis] + q[6][axis] * p.z);
}
