#include "scene/look.h"

#include <stddef.h>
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
