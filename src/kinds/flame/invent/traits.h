/* Whether a flame is worth looking at, measured on its survey. */
#pragma once

#include "kinds/flame/invent/survey.h"

enum {
    CG_TRAITS_SIDE = 64, /* cells across the square in the middle of a frame */
    CG_TRAITS_CELLS = CG_TRAITS_SIDE * CG_TRAITS_SIDE,
    CG_TRAITS_COLORS = 256
};

#define CG_TRAITS_GAMMA 2.3

/* Of the picture in a frame. A cell's level is its brightness from 0 to 1, when well exposed. */
typedef struct {
    double in_view;  /* the share of the points */
    double key;      /* ln(1 + density) in the typical lit cell: brightness should go inversely */
    double coverage; /* the share of the cells that are lit */
    double core;     /* the same in the middle ninth, where a hole is hard to overlook */
    double contrast; /* the standard deviation of the levels */
    double detail;   /* the rms step from a lit cell to its neighbours, less the noise */
    double fog;      /* the share of the light that lies in patches with no detail */
    double glare;    /* the share of the points in the brightest hundredth of the cells */
    double purity;   /* the share of the colour index's variance that is between cells */
    float levels[CG_TRAITS_CELLS];
    float color_light[CG_TRAITS_COLORS]; /* the share of the light at each colour index */
} cg_flame_traits;

/* False if the frame holds too few points to tell. */
bool cg_flame_traits_measure(cg_flame_traits *traits, const cg_flame_survey *survey,
                             cg_flame_frame frame);
/* From 0 for a wisp, a fog or a flat wash to 1 for a picture with no fault. */
double cg_flame_traits_score(const cg_flame_traits *traits);
/* The correlation of two pictures' levels: 1 for twins, and about 0 for strangers. */
double cg_flame_resemblance(const cg_flame_traits *first, const cg_flame_traits *second);
/* The brightness that exposes it well, at a gamma near CG_TRAITS_GAMMA. */
double cg_flame_traits_brightness(const cg_flame_traits *traits);
