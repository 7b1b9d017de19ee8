/* Which rolls of an ordinary die pick which pin or map. */
#pragma once

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

enum {
    CG_FACES = 6,
    CG_MOST_OUTCOMES = CG_FACES * CG_FACES,
    CG_NO_PICK = -1 /* roll again */
};

typedef struct {
    int rolls; /* for each pick: 1, 2 if one is too coarse, or 0 if there are too many maps */
    /* By outcome, which is face - 1, or 6 (first - 1) + second - 1. */
    int picks[CG_MOST_OUTCOMES];
    double error; /* the most that a map's odds by the die differ from its own */
} cg_dice;

/* Deals the outcomes out in order, by weights that sum to 1. A map with any weight gets some. */
cg_dice cg_dice_for(const double *weights, int count);

/* Reads faces, with or without spaces, commas or semicolons between them. Returns them for the
 * caller to free; NULL if there are none, or anything else is among them. */
uint8_t *cg_dice_parse(const char *text, size_t *count, cg_error *error);
