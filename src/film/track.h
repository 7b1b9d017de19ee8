/* A smooth curve near values that are measured at evenly spaced keys. Each is measured once, and
 * only when needed, so a short part of a long track is cheap and the same as in the whole. */
#pragma once

#include <stdbool.h>

enum {
    CG_TRACK_VALUES = 3
};

typedef struct {
    double at[CG_TRACK_VALUES];
} cg_track_values;

/* False where there is nothing to measure; such keys are left out. */
typedef bool cg_track_measure(void *context, double time, cg_track_values *values);

typedef struct cg_track cg_track;

/* Keys lie at times 0, 1 / intervals, ... 1. `blur` is the Gaussian's deviation, in intervals. */
cg_track *cg_track_create(int intervals, double blur, cg_track_measure *measure, void *context);
/* The same for values that repeat: the last key is the first. */
cg_track *cg_track_create_closed(int intervals, double blur, cg_track_measure *measure,
                                 void *context);
void cg_track_destroy(cg_track *track); /* accepts NULL */
/* It keeps straight lines and, unless it is closed, meets the first and last keys. False if no key
 * nearby has values. */
bool cg_track_at(cg_track *track, double time, cg_track_values *values);
