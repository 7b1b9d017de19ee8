/* The copies of a 3D affine attractor that reach into a view. Each map takes a ball round the
 * attractor into itself, so a copy lies within its image of that ball, and so do its parts. */
#pragma once

#include "kinds/flame/zoom/cover.h"

/* By rows, with the shift last. */
typedef struct {
    double at[3][4];
} cg_matrix;

typedef struct {
    cg_matrix map; /* from the unit ball, which stands for the attractor's, to the pieces' units */
    double measure;
    int outer, last_map, depth; /* `outer` is the copy that it is a part of, and has one map less */
} cg_affine_copy;

typedef struct {
    const cg_descent *descent;
    const cg_cover_goal *goal;
    cg_matrix *maps; /* of the unit ball */
    double middle[3], radius;
    double planes[6][4]; /* what is in view makes none of them positive */
    int plane_count;
    cg_affine_copy *copies; /* the whole attractor is the first */
    size_t copy_count, capacity, tried;
} cg_copy_tree;

/* Indices of a tree's copies. */
typedef struct {
    int *at;
    size_t count, capacity;
} cg_copy_list;

typedef enum {
    CG_COPY_OUTSIDE,
    CG_COPY_ACROSS,
    CG_COPY_INSIDE
} cg_copy_position;

/* False unless the maps are affine and contract. The tree is to be freed either way. */
bool cg_copy_tree_init(cg_copy_tree *tree, const cg_descent *descent, const cg_cover_goal *goal);
void cg_copy_tree_free(cg_copy_tree *tree);

void cg_copy_list_add(cg_copy_list *list, int index);
/* Adds to the list the copy's parts that are not out of view. It may move the tree's copies. */
void cg_copy_split(cg_copy_tree *tree, int index, cg_copy_list *parts);
cg_copy_position cg_copy_position_of(const cg_copy_tree *tree, const cg_matrix *map);
/* How far it reaches from its middle: along one axis, or along the farthest. */
double cg_copy_reach(const cg_matrix *map, int axis);
double cg_copy_size(const cg_matrix *map);

/* As pieces, which get points in proportion to their `measure`. */
cg_packed_pieces cg_copies_pack(const cg_copy_tree *tree, const cg_copy_list *list);
