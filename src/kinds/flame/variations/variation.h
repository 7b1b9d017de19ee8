/* The table of variations, which the build makes from the formulas in this folder. */
#pragma once

#include <stdbool.h>

enum {
    CG_MAX_PARAMETERS = 12,
    CG_DRAWS_A_TERM = 8 /* random numbers */
};

/* A part of the interval from 0 to 1. */
typedef struct {
    float low, width;
} cg_range;

typedef struct {
    const char *name; /* in lower case; in a file, a parameter is NAME_PARAMETER */
    /* It makes a shape of its own, whatever the point. So its pre_ and post_ forms add to the
     * point, where those of others replace it. */
    bool is_source;
    int parameter_count;
    struct {
        const char *name;
        double usual;
    } parameters[CG_MAX_PARAMETERS + 1];
} cg_variation;

extern const cg_variation cg_variations[];
extern const int cg_variation_count;

const cg_variation *cg_variation_find(const char *name); /* in any letter case; or NULL */
/* Whether it has a formula for z. Others pass it on. */
bool cg_variation_has_depth(const cg_variation *variation);
/* Whether it is made for 3D, and so of little use in a flat flame. */
bool cg_variation_is_spatial(const cg_variation *variation);
