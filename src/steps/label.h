/* What a pin or a map goes by in the window. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

enum {
    CG_LETTER_COUNT = 26
};

typedef struct {
    char text[12];
} cg_label;

/* Maps keep their numbers, and so do pins that outnumber the alphabet. */
static inline bool cg_can_use_letters(bool has_pins, int count)
{
    return has_pins && count <= CG_LETTER_COUNT;
}

/* A number is as in files and messages, from 0. */
static inline cg_label cg_map_label(int map, bool lettered)
{
    cg_label label;
    snprintf(label.text, sizeof label.text, lettered ? "%c" : "%d", lettered ? 'A' + map : map);
    return label;
}
