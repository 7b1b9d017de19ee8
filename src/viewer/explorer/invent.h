/* "Surprise me" and "Mutate". */
#pragma once

#include "viewer/explorer/explorer.h"

/* So that each run of the program invents other scenes. */
uint64_t cg_first_seed_of_run(void);
/* One step to undo. */
void cg_explorer_surprise(cg_explorer *explorer);
/* Asks the panel for a grid of mutants, or gives notice of why the scene has none. */
void cg_explorer_mutate(cg_explorer *explorer);
