#include "viewer/explorer/invent.h"

#include "base/random.h"
#include "kinds/affine/invent/surprise.h"
#include "kinds/flame/invent/surprise.h"
#include "platform/process.h"
#include "viewer/explorer/editing.h"

uint64_t cg_first_seed_of_run(void)
{
    return cg_random_stream((uint64_t)cg_process_id(), 0);
}

void cg_explorer_surprise(cg_explorer *explorer)
{
    /* Each new game moves the series on by one, so flames and affine games take turns. */
    uint64_t turn = explorer->game_revision;
    uint64_t seed = cg_first_seed_of_run() + turn / 2;
    cg_scene *scene = turn % 2 ? cg_flame_surprise(seed) : cg_surprise(seed);
    cg_error error = {0};
    cg_explorer_open_scene(explorer, scene, &error);
}

void cg_explorer_mutate(cg_explorer *explorer)
{
    if (cg_explorer_require(explorer, CG_ABILITY_MUTATE, "mutation")) {
        explorer->section_due = "Gallery";
        explorer->mutants_due = explorer->needs_drawing = true;
    }
}
