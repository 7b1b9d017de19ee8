/* Styles of flame whose members tend to be beautiful. */
#pragma once

#include <stdbool.h>

enum {
    CG_FLAME_FAMILY_MAPS = 5,
    CG_FLAME_FAMILY_NOUNS = 3
};

typedef struct {
    const char *about;
    const char *nouns[CG_FLAME_FAMILY_NOUNS];
    const char *maps[CG_FLAME_FAMILY_MAPS]; /* recipes (recipe.h); any that are left are NULL */
    const char *final;                      /* a recipe, or NULL */
    bool is_symmetrical;                    /* it gets turns, and may get a mirror */
} cg_flame_family;

extern const cg_flame_family cg_flame_families[];
extern const int cg_flame_family_count;
/* A recipe for a final map that suits most flames. */
extern const char cg_flame_lenses[];
