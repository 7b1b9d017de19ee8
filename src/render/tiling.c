#include "render/tiling.h"

#include "base/order.h"
#include "tone/flame/recipe.h"
#include "tone/solid/recipe.h"

#include <math.h>

enum {
    WHOLE_PIXELS = 4096 * 2160, /* within the 128 MiB buffer that OpenGL drivers offer */
    TILE_PIXELS = 1 << 22,
    STRIP_PIXELS = 1 << 24, /* a row of tiles is held until it is written */
    APRON = 20              /* supersampled pixels: the reach of the tone's line smoothing */
};

/* Fits one axis: tiles of equal size, none plotting more than about `most`. */
static void cut(int length, double most, int apron, int *plotted, int *kept, int *count)
{
    double room = fmax(floor(most) - 2 * apron, apron);
    *count = length <= most ? 1 : (int)ceil(length / room);
    *kept = (length + *count - 1) / *count;
    *count = (length + *kept - 1) / *kept;
    *plotted = CG_MIN(*kept + 2 * apron, length);
}

cg_tiling cg_tiling_for(const cg_look *look, int width, int height, int supersample,
                        uint64_t most_pixels)
{
    cg_tiling tiling = {width, height, width, height, width, height, 1, 1};
    double samples = supersample * supersample;
    bool is_flame = look->coloring == CG_COLOR_SUMMED;
    uint64_t whole = is_flame ? WHOLE_PIXELS / 2 : WHOLE_PIXELS; /* its pixels are twice the size */
    if ((double)width * height * samples <= (double)(most_pixels ? most_pixels : whole)) {
        return tiling;
    }
    double area = (double)(most_pixels ? most_pixels : TILE_PIXELS) / samples;
    int reach = cg_look_is_solid(look) ? cg_solid_reach(height * supersample)
                : is_flame             ? cg_flame_reach(look, supersample)
                                       : APRON;
    int apron = (reach + supersample - 1) / supersample;
    cut(height, fmin(sqrt(area), (double)STRIP_PIXELS / width), apron, &tiling.plotted_height,
        &tiling.kept_height, &tiling.rows);
    cut(width, area / tiling.plotted_height, apron, &tiling.plotted_width, &tiling.kept_width,
        &tiling.columns);
    return tiling;
}

static int start_of_plotted(int kept_start, int kept, int plotted, int length)
{
    int start = CG_MIN(kept_start - (plotted - kept) / 2, length - plotted);
    return start > 0 ? start : 0;
}

cg_tile cg_tiling_tile(const cg_tiling *tiling, int index)
{
    int x = index % tiling->columns * tiling->kept_width;
    int y = index / tiling->columns * tiling->kept_height;
    return (cg_tile){
        .plotted = {start_of_plotted(x, tiling->kept_width, tiling->plotted_width, tiling->width),
                    start_of_plotted(y, tiling->kept_height, tiling->plotted_height,
                                     tiling->height),
                    tiling->plotted_width, tiling->plotted_height},
        .kept = {x, y, CG_MIN(tiling->kept_width, tiling->width - x),
                 CG_MIN(tiling->kept_height, tiling->height - y)}};
}
