#include "kinds/flame/invent/families.h"

#include "base/memory.h"

/* A disc that is brightest at its rim. The weight of `hemisphere`, which follows, is its radius. */
#define BEAD "color_speed=1 pre_blur_circle=3~5 hemisphere="

const char cg_flame_lenses[] = "color_speed=0 : spherical=1"
                               "/ julian=1 julian_power=2|3|4|5 julian_dist=-1|1"
                               "/ x=0~0.7 juliascope=1 juliascope_power=4|6|8 juliascope_dist=-2|2"
                               "/ scale=1~2 eyefish=1"
                               "/ curl=1 curl_c1=0.2~0.6 curl_c2=0~0.3";

// clang-format off
const cg_flame_family cg_flame_families[] = {
    {"Rings within rings, from complex roots", {"crown", "halo", "medallion"},
     .maps = {"weight=0.2~0.4 color=1 " BEAD "0.3~0.55",
              "weight=2.5~4 color=0 color_speed=0.2~0.35 turn=0~360 scale=0.9~1.15 y=0.3~0.85 "
                  "julian=1 julian_power=2 julian_dist=-1",
              "weight=0.5~1 color=0.7~1 color_speed=0.7 x=0~0.2 "
                  "julian=0.3~0.6 julian_power=4|5|6|7|9 julian_dist=-1",
              "weight=0.3~0.6 color=0.4~0.6 color_speed=0.7 "
                  "julian=0.8~1.4 julian_power=12|16|20|28 julian_dist=-1|-2"},
     .final = "color_speed=0 : julian=1 julian_power=3|4|5 julian_dist=-2"
                  "/ julian=1 julian_power=2|3 julian_dist=-1 /"},

    {"Feathers, from elliptic and splits", {"plume", "wing", "quill"},
     .maps = {"color=0 color_speed=0.3~0.5 turn=0|-25~25 scale=1~1.35 x=0|-0.2~0.2 elliptic=1",
              "weight=0.9~1.4 color=1 color_speed=0.25~0.35 turn=90|-90 scale=1~1.3 "
                  "splits=1 splits_x=0.75~1.05 splits_y=0|0~0.35",
              "weight=0.04~0.12 color=0.3~0.7 color_speed=1 : scale=3 pre_blur=3 "
                  "cylinder=0.2~0.35 /"},
     .final = "color_speed=0 : spherical=1 / spherical=1 / x=0.2~0.8 spherical=1"
                  "/ julian=1 julian_power=2|3 julian_dist=-1"},

    {"A tiling of the hyperbolic plane", {"dome", "lattice", "window"},
     .maps = {"weight=7~10 color=1 color_speed=0.15~0.3 turn=180 hypertile2=1 : "
                  "hypertile2_p=7|8 hypertile2_q=3 / hypertile2_p=5|6 hypertile2_q=4"
                  "/ hypertile2_p=4 hypertile2_q=5|6 / hypertile2_p=3 hypertile2_q=7|8",
              "weight=0.3~0.6 color=0 color_speed=1 : sineblur=0.22~0.34 sineblur_power=5~14"
                  "/ pre_blur_circle=4 hemisphere=0.18~0.3",
              "weight=0.7~1.4 color=0~0.3 color_speed=0.7 : scale=0.5 x=0.3~0.6 "
                  "julian=0.2~0.35 julian_power=3|4|5|6|7 julian_dist=1~2 / linear=0.2~0.32"},
     .final = "color_speed=0 : / / pre_mobius=1 pre_mobius_re_a=1 pre_mobius_re_b=1 "
                  "pre_mobius_re_c=-1 "
                  "pre_mobius_re_d=1 log=1"},

    {"Beads that wind between the poles of a Moebius map", {"necklace", "seahorse", "scroll"},
     .maps = {"weight=80~120 color=1 color_speed=0.015~0.03 turn=20~65|100~170 scale=0.925~0.955 "
                  "linear=1",
              "weight=1~2 color=0 color_speed=0.8 then_x=100 : scale=0.08~0.2 bubble=15~26"
                  "/ turn=0~360 linear=0.15~0.25",
              "weight=0.3~0.5 color=0 then_x=100 " BEAD "14~22"},
     .final = "color_speed=0 mobius=1 mobius_re_a=1 mobius_re_c=1 mobius_re_b=-7 mobius_re_d=7 : "
                  "turn=0~360 / post_julian=1 post_julian_power=2|3"},

    {"Silk from one slight wave, repeated many times", {"silk", "smoke", "tide"},
     .maps = {"weight=40~70 color=1 color_speed=0.015~0.03 turn=58~62|70~74|88~92|118~122|178~182 "
                  "scale=0.98~0.995|1.005~1.015 y=0~0.15 waves2=1 waves2_freqx=4~9 waves2_freqy=^ "
                  "waves2_scalex=0.03~0.06 waves2_scaley=^",
              "color=0 color_speed=1 : x=1 julian=0.4~1 julian_power=2|3|5 julian_dist=0.2~0.4"
                  "/ sineblur=0.5~1.2 sineblur_power=30"}},

    {"One bead, reflected without end in spherical maps", {"foam", "pearls", "gasket"},
     .maps = {"weight=4~7 color=1 color_speed=0.15~0.25 turn=50~130 x=0.85~1.1 spherical=1",
              "weight=2~4 color=0 color_speed=0.2~0.3 : turn=90|180 spherical=1"
                  "/ turn=180 then_turn=90 then_scale=0.4~0.6 then_x=1.2~1.7 spherical=1"
                  "/ turn=180 x=1.5~2.5 linear=1",
              "weight=0.2~0.4 color=0~0.5 " BEAD "0.35~0.5"},
     .final = "color_speed=0 : / julian=1 julian_power=2|3 julian_dist=-1|1"},

    {"Florets on a spiral, each holding the whole flower", {"aster", "bloom", "zinnia"},
     .maps = {"weight=18~30 color=1 color_speed=0.03~0.05 turn=137.5|99.5|151.1|77.9|61.5|73.5 "
                  "scale=0.965~0.985 linear=1",
              "weight=1~1.8 color=0 color_speed=0.5~0.8 then_x=1 : scale=1.5~3 bubble=0.2~0.32"
                  "/ turn=0~360 linear=0.2~0.3 / scale=2 julian=0.15~0.22 julian_power=3|5 "
                  "/ turn=0~360 scale=1~2 disc=0.25~0.4",
              "weight=0.1~0.2 color=0 color_speed=1 then_x=1 gaussian_blur=0.05~0.1"}},

    {"Ripples, from a disc map and a ring of roots", {"ripple", "shell", "fan"},
     .maps = {"weight=4~8 color=1 color_speed=0.15~0.3 turn=0~360 scale=0.7~1.3 x=-0.4~0.4 "
                  "y=-0.4~0.4 "
                  "disc=0.8~1.2",
              "color=0 color_speed=0.8~1 x=0~0.4 julian=0.6~1.2 julian_power=10|20|40 "
                  "julian_dist=-1|1",
              "weight=0.1~0.2 color=0.5 color_speed=1 : blur=0.1~0.3 /"},
     .final = "color_speed=0 : / julian=1 julian_power=2|3|5 julian_dist=2|3"},

    {"Feathers between the mirrors of a kaleidoscope", {"peacock", "rosette", "mandala"},
     .maps = {"color=0 color_speed=0.3~0.5 turn=0|0|-20~20 scale=0.95~1.3 x=-0.15~0.15 elliptic=1",
              "weight=1~1.5 color=1 color_speed=0.25~0.35 turn=90|-90 scale=1~1.3 "
                  "splits=1 splits_x=0.8~1.05 splits_y=0|0~0.2"},
     .final = "color_speed=0 turn=0|90 x=0~0.9 juliascope=1 juliascope_power=4|6|8|10 "
                  "juliascope_dist=-2|-3"},

    {"A Julia set, lit from within", {"dragon", "coral", "lace"},
     .maps = {"weight=12~25 color=1 color_speed=0.08~0.18 julian=1 : "
                  "julian_power=2 x=0.72~0.8 y=0.1~0.22 / julian_power=2 x=0.1~0.2 y=0.64~0.78"
                  "/ julian_power=2 x=0.4~0.55 y=0.52~0.6 / julian_power=2 x=-0.38~-0.28 y=0.03~0.4"
                  "/ julian_power=3 x=-0.55~-0.4 y=0.05~0.6 / julian_power=4 x=-0.65~-0.5 "
                  "y=0.1~0.5",
              "weight=2~4 color=0 color_speed=0.8 : scale=2 bubble=0.2~0.35 "
                  "/ turn=0~360 linear=0.15~0.25",
              "weight=0.6~1.2 color=0 " BEAD "0.15~0.3"},
     .final = "color_speed=0 : / / x=0|0.2~0.6 spherical=1 / julian=1 julian_power=2|3 "
                  "julian_dist=1|2"},

    {"Bent maps, repeated round a centre", {"star", "sigil", "snowflake"},
     .maps = {"weight=2~3 color=0 color_speed=0.4~0.6 turn=0~360 scale=0.5~0.9 x=0.3~1 : "
                  "linear=0.6~0.8 / spherical=0.2~0.5 linear=0.4 / curl=0.8 curl_c1=0.3~0.8 "
                  "/ eyefish=0.5",
              "color=1 color_speed=0.5~0.8 turn=0~360 scale=0.5~1.5 x=-0.6~0.6 then_x=0~0.8 : "
                  "bubble=0.3~0.6 / disc=0.3~0.6 / polar=0.4~0.7 / loonie=0.3~0.5 "
                  "/ sinusoidal=0.3~0.5",
              "weight=0.05~0.15 color=0.5 " BEAD "0.1~0.2"},
     .is_symmetrical = true},

    {"Clouds, from a twisted root and an inversion", {"nebula", "galaxy", "vortex"},
     .maps = {"weight=3~5 color=1 color_speed=0.2~0.3 turn=0~360 scale=0.9~1.3 x=0.5~1 "
                  "cpow=1 cpow_r=0.9~1.2 cpow_i=0.1~0.6 cpow_power=2|3|4",
              "weight=1.5~2.5 color=0 color_speed=0.3~0.4 turn=0~360 spherical=0.5~1",
              "weight=0.1~0.2 color=0.6~0.9 color_speed=1 : gaussian_blur=0.15~0.3"
                  "/ pre_blur_circle=4 hemisphere=0.2~0.4"}},
};
// clang-format on

const int cg_flame_family_count = (int)CG_COUNT(cg_flame_families);
