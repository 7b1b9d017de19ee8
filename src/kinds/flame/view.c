#include "kinds/flame/view.h"

#include "plan/choice.h"

#include <stdlib.h>

cg_flame_pieces *cg_flame_pieces_retain(cg_flame_pieces *pieces)
{
    if (pieces) {
        atomic_fetch_add(&pieces->users, 1);
    }
    return pieces;
}

void cg_flame_pieces_release(cg_flame_pieces *pieces)
{
    if (pieces && atomic_fetch_sub(&pieces->users, 1) == 1) {
        cg_choice_free(&pieces->choice);
        free(pieces->at);
        free(pieces->steps);
        free(pieces->ranges);
        free(pieces->smears);
        free(pieces->admissions);
        free(pieces);
    }
}

void cg_flame_view_assign(cg_flame_view *view, const cg_flame_view *other)
{
    cg_flame_walk_retain(other->walk);
    cg_flame_pieces_retain(other->pieces);
    cg_flame_view_release(view);
    *view = *other;
}

void cg_flame_view_release(cg_flame_view *view)
{
    cg_flame_walk_release(view->walk);
    cg_flame_pieces_release(view->pieces);
}
