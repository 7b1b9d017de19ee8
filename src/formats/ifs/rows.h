/* The numbers of one Fractint entry, and how they divide into maps. */
#pragma once

#include "base/error.h"

#include <stddef.h>

enum {
    CG_IFS_COEFFICIENTS = 6,
    CG_IFS_COLUMNS = 7, /* with p */
    CG_IFS_COLUMNS_3D = 13,
    CG_IFS_MAX_EXPONENT = 999
};

typedef struct {
    const char *text;
    double value;
    int line;
} cg_ifs_number;

/* Starts as {0}; the owner frees `numbers`. */
typedef struct {
    cg_ifs_number *numbers;
    size_t count, capacity;
} cg_ifs_rows;

/* A decimal, or a fraction of two. */
bool cg_ifs_is_number(const char *field, size_t length);
/* How many of the fields in `text`, up to any '}', are numbers. */
int cg_ifs_count_numbers(const char *text);
bool cg_ifs_starts_with_number(const char *text);

/* Whether a number is small enough to be read. */
bool cg_ifs_holds(double value);

/* Adds a line that has no comment or brace. It is cut up in place, and must outlive `rows`. */
bool cg_ifs_rows_add(cg_ifs_rows *rows, char *text, int line, cg_error *error);

typedef struct {
    int columns;  /* 6 or 7; in 3D, 12 or 13 */
    int odd_line; /* the first line that does not hold whole maps, if that is a worry; or 0 */
} cg_ifs_layout;

/* Needs at least one number. A failure's line is left in `odd_line`. */
bool cg_ifs_rows_layout(const cg_ifs_rows *rows, cg_ifs_layout *layout, cg_error *error);
bool cg_ifs_rows_layout_3d(const cg_ifs_rows *rows, cg_ifs_layout *layout, cg_error *error);
