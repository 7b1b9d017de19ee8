/* Relatives of the explorer's scene, of which a click takes one. The OpenGL context must be current
 * in every call. */
#pragma once

#include "viewer/panel/section/workspace.h"

typedef struct cg_mutant_grid cg_mutant_grid;

cg_mutant_grid *cg_mutant_grid_create(cg_workspace *space);
void cg_mutant_grid_destroy(cg_mutant_grid *grid); /* accepts NULL */

void cg_mutant_grid_refill(cg_mutant_grid *grid); /* with other mutants */
/* As in cg_section. It takes the rest of the panel. */
bool cg_mutant_grid_update(cg_mutant_grid *grid);
void cg_mutant_grid_draw(cg_mutant_grid *grid);
