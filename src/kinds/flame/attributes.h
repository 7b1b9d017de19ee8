/* The NAME=VALUE pairs that describe a flame, in .flame files and in scene files alike. */
#pragma once

#include "kinds/flame/flame.h"

enum {
    CG_FLAME_MAX_ATTRIBUTES = 512, /* of one map */
    CG_FLAME_MAX_SIDE = 1000000,   /* of its picture, in pixels */
    CG_FLAME_MAX_SUPERSAMPLE = 8
};

/* A list of attributes is a name, its value, the next name and so on, and then NULL. */
const char *cg_attribute_find(const char *const *attributes, const char *name); /* or NULL */
bool cg_attribute_is_among(const char *name, const char *const *names, size_t count);
/* Whether two values are the same number, or the same word in any letter case. */
bool cg_attribute_is(const char *value, const char *other);

/* Reads from `least` to `most` decimals, parted by spaces or commas. Those that are left out stay
 * as they were. A failure is a usage error that quotes the text. */
bool cg_flame_numbers(double *out, int least, int most, const char *text, cg_error *error);

/* The nearest decimal of so many significant digits. */
double cg_to_digits(double value, int digits);

/* For "%.*s": the bytes of a name or value that a message shows, which are whole characters. */
int cg_attribute_shown(const char *text);

/* Adds a remark to a line of them, unless it is there already or the line is long. */
void cg_flame_note(cg_text *notes, const char *format, ...) CG_PRINTF(2, 3);

/* A number of cg_flame_tone, and its bounds. */
typedef struct {
    const char *attribute;
    size_t offset;
    double low, high;
} cg_tone_number;

extern const cg_tone_number cg_tone_numbers[]; /* ends with {0} */

static inline double *cg_tone_number_in(cg_flame_tone *tone, const cg_tone_number *number)
{
    return (double *)(void *)((char *)tone + number->offset);
}
