/* The attributes of a map that are variations and their parameters, in every program's spelling. */
#pragma once

#include "kinds/flame/attributes.h"

/* As cg_flame_map_read, for a list that holds nothing else. `order` is var_order, or NULL. */
bool cg_flame_terms_read(cg_flame_map *map, const char *const *attributes, const char *order,
                         cg_text *notes, cg_error *error);
/* Whether an attribute is neither a variation that we have nor a parameter that goes with one. A
 * parameter that we lack is an extra for as long as the map has its variation. So is a
 * variation that moves only z, since a flat flame does not keep it as a term. */
bool cg_flame_terms_have_extra(const cg_flame_map *map, const char *name);
bool cg_flame_moves_only_z(const char *name); /* of a variation, in any stage */
/* With its stage's prefix, for the caller to free. */
char *cg_flame_term_name(const cg_flame_term *term);
/* What follows "pre_" or "post_"; or else the whole name. */
const char *cg_flame_name_without_stage(const char *name);
