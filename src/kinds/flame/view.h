/* What the engines need to plot a flame in one view: a flame plan's detail. */
#pragma once

#include "base/order.h"
#include "kinds/flame/lens.h"
#include "kinds/flame/walk.h"
#include "plan/plan.h"

enum {
    CG_PIECE_ORDER = 6, /* terms of a piece's polynomial, in each of x and y */
    CG_QUADRATIC_TERMS = 10,
    CG_PIECE_GROUP = 256 /* walkers that plot through the same piece at one step */
};

/* A chain of maps that takes the whole attractor to about the view. A point goes through its inner
 * steps one by one. By then it lies in a box so small that a polynomial, which was fitted in
 * doubles, stands for all the outer steps and the camera. */
typedef struct {
    uint32_t first_step, step_count;
    uint32_t first_smear, smear_count;
    uint32_t first_admission;
    float color_scale, color_offset; /* of the whole chain */
    float middle[2], scale[2];       /* of the box */
    union {
        /* To pixels: by powers of y and then of x, the highest first. */
        float polynomial[CG_PIECE_ORDER][CG_PIECE_ORDER][2];
        struct {
            float middle_z, scale_z, unused[2];
            /* To what the lens takes, and a 0: by 1, x, y, z, xx, yy, zz, xy, xz and yz. */
            float quadratic[CG_QUADRATIC_TERMS][4];
        } in_3d;
    };
} cg_flame_piece;

typedef struct {
    uint32_t map, first_range;
} cg_piece_step;

/* What is left of a blur in the outer steps: a random move along this vector, in pixels. */
typedef struct {
    float x, y, z; /* in 3D, in the units of the quadratic */
} cg_smear;

/* It never changes, so threads may share it. */
typedef struct {
    atomic_int users;
    cg_choice choice;
    cg_flame_piece *at;
    cg_piece_step *steps; /* the innermost first */
    cg_range *ranges;     /* with CG_DRAWS_A_TERM to spare */
    cg_smear *smears;
    /* For xaos: by a walker's last map, the chance that it may enter a piece. */
    float *admissions;
    size_t count, step_count, range_count, smear_count, admission_count;
} cg_flame_pieces;

typedef struct {
    cg_flame_walk *walk;
    cg_flame_pieces *pieces; /* NULL in the plain game */
    /* To the pixels of the whole picture, so that tiles agree to the last bit. Pieces end in
     * pixels already, and it only shifts them. */
    cg_transform camera;
    cg_lens lens;     /* in 3D: it comes before the camera; after pieces its rows only scale */
    cg_pixel_box box; /* of this tile in the picture */
    cg_metering metering;
} cg_flame_view;

/* What all walkers share at one step. */
typedef struct {
    uint32_t walkers;        /* the key to their random numbers */
    uint32_t first_quantile; /* picks the first group's piece */
} cg_flame_keys;

/* As a float that is well inside their range. */
static inline float cg_tame(double value)
{
    return (float)cg_within(value, -1e20, 1e20);
}

/* Makes `view`, which may be zeros, a copy that holds the walk and the pieces until released. */
void cg_flame_view_assign(cg_flame_view *view, const cg_flame_view *other);
void cg_flame_view_release(cg_flame_view *view);
/* Both accept NULL. */
cg_flame_pieces *cg_flame_pieces_retain(cg_flame_pieces *pieces);
void cg_flame_pieces_release(cg_flame_pieces *pieces);
