#include "viewer/explorer/invent.h"

#include "kinds/affine/invent/surprise.h"
#include "platform/process.h"
#include "viewer/explorer/editing.h"

/* Each run has its own series, and each new game moves it on by one. */
static uint64_t next_seed(const cg_explorer *explorer)
{
    return ((uint64_t)cg_process_id() << 20) + explorer->game_revision;
}

void cg_explorer_surprise(cg_explorer *explorer)
{
    cg_error error = {0};
    cg_explorer_open_scene(explorer, cg_surprise(next_seed(explorer)), &error);
}

void cg_explorer_mutate(cg_explorer *explorer)
{
    if (!cg_explorer_require(explorer, CG_ABILITY_MUTATE, "mutation")) {
        return;
    }
    cg_error error;
    cg_explorer_open_scene(
        explorer, explorer->scene->kind->mutate(explorer->scene, 0.5, next_seed(explorer), &error),
        &error);
}
