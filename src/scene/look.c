#include "scene/look.h"

#include "base/text.h"

#include <stddef.h>
#include <string.h>
#include <strings.h>

const cg_palette *cg_palette_find(const char *name)
{
    for (int i = 0; i < cg_palette_count; i++) {
        if (strcasecmp(name, cg_palettes[i].name) == 0) {
            return &cg_palettes[i];
        }
    }
    return NULL;
}

cg_look cg_look_defaults(void)
{
    return (cg_look){.palette = cg_palettes[0], .coloring = CG_COLOR_BY_MAP, .gamma = 1};
}

cg_color cg_look_background(const cg_look *look)
{
    return look->has_background ? look->background : look->palette.background;
}

static bool same_colors(const cg_color *a, const cg_color *b, int count)
{
    return memcmp(a, b, count * sizeof *a) == 0;
}

bool cg_depth_looks_equal(const cg_flame_tone *a, const cg_flame_tone *b)
{
    return a->is_solid == b->is_solid && a->depth_cue == b->depth_cue &&
           a->depth_of_field == b->depth_of_field;
}

static bool same_tone(const cg_flame_tone *a, const cg_flame_tone *b)
{
    return a->brightness == b->brightness && a->gamma_threshold == b->gamma_threshold &&
           a->vibrancy == b->vibrancy && a->highlight_power == b->highlight_power &&
           a->filter == b->filter && a->estimator_radius == b->estimator_radius &&
           a->estimator_minimum == b->estimator_minimum &&
           a->estimator_curve == b->estimator_curve && a->quality == b->quality &&
           a->supersample == b->supersample && cg_depth_looks_equal(a, b);
}

bool cg_looks_equal(const cg_look *a, const cg_look *b)
{
    return a->coloring == b->coloring && a->exposure == b->exposure && a->gamma == b->gamma &&
           same_tone(&a->flame, &b->flame) && a->has_background == b->has_background &&
           (!a->has_background || same_colors(&a->background, &b->background, 1)) &&
           cg_same_text(a->palette.name, b->palette.name) &&
           same_colors(&a->palette.background, &b->palette.background, 1) &&
           a->palette.stop_count == b->palette.stop_count &&
           same_colors(a->palette.stops, b->palette.stops, a->palette.stop_count);
}
