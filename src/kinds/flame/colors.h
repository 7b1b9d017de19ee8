/* A flame's colours: its own, or those of the look's palette. */
#pragma once

#include "kinds/flame/flame.h"

cg_color cg_color_mix(cg_color from, cg_color to, double share); /* in sRGB */
void cg_colors_reverse(cg_color *colors, int count);

/* `index` is from 0 to just below 1. */
cg_color cg_flame_color_at(const cg_scene *scene, double index);
/* Makes the look's palette, if it has one, the flame's own colours. */
void cg_flame_adopt_palette(cg_scene *scene);
/* Both adopt it first. The first moves each colour on by so many places, round the end. */
void cg_flame_shift_colors(cg_scene *scene, int places);
void cg_flame_reverse_colors(cg_scene *scene);

/* As many stops as a palette holds, evenly spaced from the first colour to the last. */
cg_palette cg_palette_sampling(const cg_color *colors, int count);
/* They become a flame's own colours, or another scene's stops. The background stays. */
void cg_scene_take_colors(cg_scene *scene, const cg_color *colors, int count);
