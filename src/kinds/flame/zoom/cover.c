#include "kinds/flame/zoom/cover.h"

#include "base/memory.h"
#include "kinds/flame/zoom/front.h"

enum {
    ENOUGH_COPIES = 1024,
    MOST_COPIES = 8192,
    MOST_TRIED = 200000,
    MOST_ROUNDS = 12
};

/* A copy's radius in the region's half heights, which floats still resolve. */
#define FIRST_SIZE 8.0
#define SHRINKING 0.7

/* Splits those across the view's edge until they are no larger than `size`. If that makes too many,
 * it is false, and the list is as it was. */
static bool refine(cg_copy_tree *tree, cg_copy_list *list, double size)
{
    cg_copy_list due = {cg_copy(list->at, list->count, sizeof(int)), list->count, list->count};
    cg_copy_list kept = {0};
    while (due.count > 0 && kept.count < MOST_COPIES && tree->tried < MOST_TRIED) {
        int index = due.at[--due.count];
        const cg_affine_copy *own = &tree->copies[index];
        if (own->depth == 0 || (cg_copy_size(&own->map) > size &&
                                cg_copy_position_of(tree, &own->map) == CG_COPY_ACROSS)) {
            cg_copy_split(tree, index, &due);
        } else {
            cg_copy_list_add(&kept, index);
        }
    }
    bool finished = due.count == 0;
    free(due.at);
    free(finished ? list->at : kept.at);
    *list = finished ? kept : *list;
    return finished;
}

bool cg_cover_3d(const cg_descent *descent, const cg_cover_goal *goal, cg_packed_pieces *packed)
{
    cg_copy_tree tree;
    cg_copy_list list = {0};
    cg_copy_list_add(&list, 0);
    bool covered = cg_copy_tree_init(&tree, descent, goal) && !descent->walk->has_final &&
                   (goal->lens->blur == 0 || goal->region->half_depth > 0) &&
                   refine(&tree, &list, FIRST_SIZE);
    if (covered && !(goal->favours_front && cg_favour_front(&tree, &list))) {
        for (int round = 1; round <= MOST_ROUNDS && list.count > 0 && list.count < ENOUGH_COPIES &&
                            refine(&tree, &list, FIRST_SIZE * pow(SHRINKING, round));
             round++) {
        }
    }
    *packed = covered ? cg_copies_pack(&tree, &list) : (cg_packed_pieces){0};
    free(list.at);
    cg_copy_tree_free(&tree);
    return covered;
}
