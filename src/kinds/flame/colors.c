#include "kinds/flame/colors.h"

#include "tone/oklab.h"

#include <string.h>

enum {
    ADOPTED_COLORS = 256
};

static uint8_t blend(uint8_t from, uint8_t to, double share)
{
    return (uint8_t)lround(cg_mix(from, to, share));
}

cg_color cg_color_mix(cg_color from, cg_color to, double share)
{
    return (cg_color){blend(from.r, to.r, share), blend(from.g, to.g, share),
                      blend(from.b, to.b, share)};
}

static cg_color own_color(const cg_flame *flame, double index)
{
    double place = index * flame->color_count;
    int below = (int)place;
    cg_color from = flame->colors[below];
    cg_color to = flame->colors[below + (flame->blends_colors && below + 1 < flame->color_count)];
    return cg_color_mix(from, to, place - below);
}

static cg_color palette_color(const cg_palette *palette, double index)
{
    double place = index * (palette->stop_count - 1);
    int below = (int)place;
    float srgb[3];
    cg_oklab_to_srgb(cg_oklab_mix(cg_oklab_from_color(palette->stops[below]),
                                  cg_oklab_from_color(palette->stops[below + 1]),
                                  (float)(place - below)),
                     srgb);
    return (cg_color){blend(0, 255, srgb[0]), blend(0, 255, srgb[1]), blend(0, 255, srgb[2])};
}

cg_color cg_flame_color_at(const cg_scene *scene, double index)
{
    const cg_palette *palette = &scene->look.palette;
    return palette->stop_count > 1 ? palette_color(palette, index)
                                   : own_color(cg_flame_of(scene), index);
}

static void set_palette(cg_look *look, const cg_palette *palette)
{
    look->background = cg_look_background(look);
    look->has_background = true;
    look->palette = *palette;
}

void cg_flame_adopt_palette(cg_scene *scene)
{
    cg_color colors[ADOPTED_COLORS];
    if (scene->look.palette.stop_count > 0) {
        for (int i = 0; i < ADOPTED_COLORS; i++) {
            colors[i] = cg_flame_color_at(scene, (i + 0.5) / ADOPTED_COLORS);
        }
        cg_scene_take_colors(scene, colors, ADOPTED_COLORS);
    }
}

void cg_colors_reverse(cg_color *colors, int count)
{
    for (int i = 0; i < count / 2; i++) {
        cg_color first = colors[i];
        colors[i] = colors[count - 1 - i];
        colors[count - 1 - i] = first;
    }
}

void cg_flame_reverse_colors(cg_scene *scene)
{
    cg_flame_adopt_palette(scene);
    cg_colors_reverse(cg_flame_of(scene)->colors, cg_flame_of(scene)->color_count);
}

void cg_flame_shift_colors(cg_scene *scene, int places)
{
    cg_flame_reverse_colors(scene);
    cg_flame *flame = cg_flame_of(scene);
    int wrapped = (places % flame->color_count + flame->color_count) % flame->color_count;
    cg_colors_reverse(flame->colors, wrapped);
    cg_colors_reverse(flame->colors + wrapped, flame->color_count - wrapped);
}

cg_palette cg_palette_sampling(const cg_color *colors, int count)
{
    cg_palette palette = {.stop_count = CG_MAX_STOPS};
    for (int i = 0; i < CG_MAX_STOPS; i++) {
        palette.stops[i] = colors[lround(i * (count - 1.0) / (CG_MAX_STOPS - 1))];
    }
    return palette;
}

void cg_scene_take_colors(cg_scene *scene, const cg_color *colors, int count)
{
    if (scene->kind != &cg_flame_kind) {
        cg_palette stops = cg_palette_sampling(colors, count);
        set_palette(&scene->look, &stops);
        return;
    }
    memcpy(cg_flame_of(scene)->colors, colors, (size_t)count * sizeof *colors);
    cg_flame_of(scene)->color_count = count;
    set_palette(&scene->look, &(cg_palette){0});
}
