/* Telling a header of years, doses or times from a first row of data. */
#pragma once

#include "kinds/data/readers/layout.h"

typedef enum {
    CG_FIRST_ROW_IS_DATA,
    CG_FIRST_ROW_IN_DOUBT,
    CG_FIRST_ROW_NAMES
} cg_first_row;

/* Judges the first row of data that has a number. */
cg_first_row cg_first_row_judge(const cg_layout *layout);
