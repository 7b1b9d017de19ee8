/* Trial runs of a 3D game: whether it has an attractor, and where. */
#pragma once

#include "kinds/affine/chain.h"
#include "kinds/space/map.h"

typedef struct {
    cg_chain chain;
    cg_map3 *maps;
    uint32_t warm_up; /* the steps after which a walker has forgotten where it began */
    /* A ball that holds the attractor, bar the rare outliers of maps that stretch. */
    cg_vector3 middle;
    double radius;
} cg_space_survey;

typedef struct {
    cg_vector3 at;
    uint32_t state;
    uint64_t random;
} cg_space_walker;

/* Of a checked scene. Fails, with the cause, if there is no attractor. Free it either way. */
bool cg_space_survey_init(cg_space_survey *survey, const cg_scene *scene, cg_error *error);
void cg_space_survey_free(cg_space_survey *survey);

/* A walker that is on the attractor. */
cg_space_walker cg_space_walker_start(const cg_space_survey *survey, uint64_t seed);
/* Gives the map that moved it. */
uint32_t cg_space_walker_step(cg_space_walker *walker, const cg_space_survey *survey);
