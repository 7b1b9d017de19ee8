/* One walker of a flame, in scalar C: the definition that the other engines are held to. */
#pragma once

#include "kinds/flame/view.h"

typedef struct {
    float x, y, color_index;
    uint32_t state;
    float z; /* 0 in a flat flame */
} cg_flame_point;

typedef struct {
    size_t pixel; /* of the view's box */
    cg_color color;
    uint32_t key; /* in a solid, as cg_solid_key */
} cg_flame_hit;

typedef struct {
    cg_flame_point point; /* its state is the row of the choice of maps */
    uint32_t number;
} cg_flame_walker;

/* The steps after which walkers have forgotten where they began: by then, two that make the same
 * choices are within `tolerance` of each other. */
uint32_t cg_flame_settling_steps(const cg_flame_walk *walk, double tolerance);

/* Places it at random and burns its fuse, for the life that begins at `step`. */
void cg_flame_walker_start(cg_flame_walker *walker, const cg_flame_walk *walk, uint64_t seed,
                           uint64_t step);
/* Moves it. True if there is a hit. */
bool cg_flame_walker_plot(cg_flame_walker *walker, const cg_flame_view *view, cg_flame_keys keys,
                          cg_flame_hit *hit);

/* The parts of that. */
typedef enum {
    CG_MOVE_VISIBLE,
    CG_MOVE_HIDDEN,
    CG_MOVE_ESCAPED /* and was put back at random */
} cg_flame_move_result;

cg_flame_move_result cg_flame_advance(cg_flame_point *point, const cg_flame_walk *walk,
                                      uint32_t seed);
cg_flame_point cg_flame_through_final(cg_flame_point point, const cg_flame_walk *walk,
                                      uint32_t seed);
/* Takes a 3D point to its place on screen, with its depth as z. False if it does not show. */
bool cg_flame_through_lens(cg_flame_point *point, const cg_lens *lens, uint32_t seed);
/* Takes a walker's point to pixels, or in 3D to what the lens takes. False if the piece has no use
 * for it. */
bool cg_flame_through_piece(cg_flame_point *point, const cg_flame_view *view,
                            const cg_flame_piece *piece, uint32_t seed);
