/* Which maps made each piece. A cover works in doubles and drops most of its pieces; only the few
 * that last are then multiplied out in high precision. */
#pragma once

#include "plan/system_impl.h"

typedef struct cg_lineage cg_lineage;

/* The maps, and each root, must outlive it. */
cg_lineage *cg_lineage_create(const cg_exact_affine *maps);
void cg_lineage_destroy(cg_lineage *lineage);

/* Each gives a new ancestry: that of `root` itself, and that of `parent` composed with a map. */
uint32_t cg_lineage_root(cg_lineage *lineage, const cg_exact_affine *root);
uint32_t cg_lineage_extend(cg_lineage *lineage, uint32_t parent, uint32_t map);

/* Valid until the lineage is destroyed. */
const cg_exact_affine *cg_lineage_exact(cg_lineage *lineage, uint32_t ancestry);
bool cg_lineage_equal(cg_lineage *lineage, uint32_t first, uint32_t second);
