/* Builds the tables of weighted choices. */
#pragma once

#include "plan/walk.h"

#include <stddef.h>

/* The smallest `bits` whose slots hold `count` outcomes. */
uint32_t cg_choice_bits(size_t count);
/* `odds` holds rows << bits relative weights. Each outcome's chance is right to about 2^-32 a slot
 * that it fills, and one of weight 0 is never drawn. A row of zeros always gives outcome 0. */
cg_choice cg_choice_create(const double *odds, uint32_t rows, uint32_t bits);
cg_choice cg_choice_clone(const cg_choice *choice);
void cg_choice_free(cg_choice *choice);

static inline size_t cg_choice_size(const cg_choice *choice)
{
    return (size_t)choice->rows << choice->bits;
}
