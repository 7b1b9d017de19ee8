/* A map as the attributes of an <xform>. */
#pragma once

#include "kinds/flame/attributes.h"

/* Changes `map`, which has no terms yet, as the attributes say. What is ignored and would show
 * goes into `notes`. A variation that is lacking fails by its name. */
bool cg_flame_map_read(cg_flame_map *map, const char *const *attributes, cg_text *notes,
                       cg_error *error);
/* Whether an attribute belongs in that map's `extras`. */
bool cg_flame_map_has_extra(const cg_flame_map *map, const char *name);
/* Appends NAME=VALUE words that give the same map again, but for its extras. `map_count` is 0 for
 * a final map. */
void cg_flame_map_write(cg_text *text, const cg_flame_map *map, int map_count);
