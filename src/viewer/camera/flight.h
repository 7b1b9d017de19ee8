/* A short flight between two views, however far apart: out until both show, across, and in. */
#pragma once

#include "geometry/view.h"

/* Starts as {0}. */
typedef struct {
    bool under_way;
    cg_view from, to; /* both with the angles of the destination */
    cg_sight first_sight;
    double rise, fall; /* powers of ten from either end's span to the widest */
    double x, y, z;    /* the displacement, in heights of the widest view */
    double progress, seconds;
} cg_flight;

cg_flight cg_flight_begin(const cg_view *from, const cg_view *to);
/* The last step ends exactly on the destination. */
void cg_flight_advance(cg_flight *flight, cg_view *view, double seconds);
