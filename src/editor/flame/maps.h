/* Edits of a flame's maps. They change a scene in place, so give them a clone. One that fails
 * changes nothing. The final map has the index after the others. */
#pragma once

#include "kinds/flame/flame.h"

enum {
    CG_MOST_SYMMETRY = 24
};

/* Something to start from: three linear maps, in a palette's colours. */
cg_scene *cg_flame_start(void);

cg_flame_map *cg_flame_map_at(const cg_scene *scene, int index);
/* A copy of map `like`, with its xaos both ways, or with -1 a small linear one. It goes before the
 * maps of a symmetry. Gives its index, or -1. */
int cg_flame_insert_map(cg_scene *scene, int like, cg_error *error);
bool cg_flame_remove_map(cg_scene *scene, int index, cg_error *error);
/* A new final map changes nothing. */
void cg_flame_set_final(cg_scene *scene, bool has_final);
/* Hides the points of all the other maps. */
void cg_flame_solo(cg_scene *scene, int index);

/* With its usual parameters. */
bool cg_flame_add_term(cg_flame_map *map, const cg_variation *variation, cg_term_stage stage,
                       double weight, cg_error *error);
void cg_flame_remove_term(cg_flame_map *map, int index);

/* As in flam3, it is the last maps: a mirror, and turns about the origin that keep the colour. */
typedef struct {
    int order; /* 1 has no turn */
    bool has_mirror;
} cg_symmetry;

cg_symmetry cg_flame_symmetry(const cg_scene *scene);
bool cg_flame_set_symmetry(cg_scene *scene, cg_symmetry symmetry, cg_error *error);
