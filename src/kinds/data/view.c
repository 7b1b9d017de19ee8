#include "kinds/data/view.h"

#include "kinds/data/dataset.h"

static const double largest_scale = 1e100; /* far past the 53 bits of a position */
static const double dot_share_of_spacing = 0.5;
static const double largest_dot_share_of_height = 1 / 150.0;
static const double smoothing_radius = 1.2;

/* The density pyramid's cells in view. */
typedef struct {
    double points, area;    /* in pixels, with or without points */
    double mean, deviation; /* of log2 of the points a pixel, over the points */
} reading;

static double cell_pixels(const cg_data_view *view, int level)
{
    return ldexp(view->set->pyramid.side * view->scale, -level);
}

static int finest_level_with_cells_of(const cg_data_view *view, double pixels)
{
    int level = view->set->pyramid.finest;
    while (level > 0 && cell_pixels(view, level) < pixels) {
        level--;
    }
    return level;
}

static double visible_length(double start, double length, int size)
{
    return fmax(fmin(start + length, size) - fmax(start, 0), 0);
}

/* No point counts as lying thinner than `least_density`. */
static reading read_pyramid(const cg_data_view *view, int level, double least_density)
{
    const cg_density_pyramid *pyramid = &view->set->pyramid;
    double cell = cell_pixels(view, level);
    cg_vector corner = cg_data_view_place(view, pyramid->left, pyramid->bottom);
    double left = corner.x;
    double bottom = corner.y;
    double cells = 1 << level;
    int first = (int)fmin(fmax(-left / cell, 0), cells);
    int end = (int)fmin(fmax(ceil((view->whole_width - left) / cell), 0), cells);
    reading seen = {0};
    double squares = 0;
    for (int row = 0; row < 1 << level; row++) {
        double height = visible_length(bottom + row * cell, cell, view->whole_height);
        for (int column = first; height > 0 && column < end; column++) {
            double area = height * visible_length(left + column * cell, cell, view->whole_width);
            double density = pyramid->points[level][(row << level) + column] / cell / cell;
            double strength = density > 0 ? log2(fmax(density, least_density)) : 0;
            seen.area += area;
            seen.points += density * area;
            seen.mean += density * area * strength;
            squares += density * area * strength * strength;
        }
    }
    if (seen.points > 0) {
        seen.mean /= seen.points;
        seen.deviation = sqrt(fmax(squares / seen.points - seen.mean * seen.mean, 0));
    } else {
        seen.mean = log2(least_density);
    }
    return seen;
}

/* Sparse points are dots that about touch. Those a pixel or so apart blend with their neighbours.
 */
static double dot_radius_for(const cg_data_view *view, reading seen)
{
    double largest = fmin(view->whole_height * largest_dot_share_of_height, CG_MAX_DOT_RADIUS);
    double spacing = seen.points > 0 ? sqrt(seen.area / seen.points) : INFINITY;
    return fmin(fmax(dot_share_of_spacing * spacing, fmin(2 * spacing, smoothing_radius)), largest);
}

cg_data_view cg_data_view_of(cg_dataset *data, const cg_view *view, int width, int height)
{
    cg_data_view made = {.set = data,
                         .x = cg_real_to_double(&view->x),
                         .y = cg_real_to_double(&view->y),
                         .turn = cg_view_turn(view),
                         .scale = fmin(height / cg_real_to_double(&view->span), largest_scale),
                         .whole_width = width,
                         .whole_height = height};
    /* The pyramid is read through the upright box of a turned view. */
    cg_vector size = cg_view_upright_half(view, (cg_vector){width, height});
    cg_data_view upright = made;
    upright.turn = CG_IDENTITY;
    upright.whole_width = (int)ceil(size.x);
    upright.whole_height = (int)ceil(size.y);
    reading rough = read_pyramid(&upright, finest_level_with_cells_of(&made, height / 64.0), 1);
    made.points_in_view = rough.points;
    made.dot_radius = data->table ? 0 : dot_radius_for(&made, rough);
    double mark = data->table ? ldexp(made.scale, -data->table->k) : sqrt(M_PI) * made.dot_radius;
    mark = fmax(mark, 1);
    reading fine =
        read_pyramid(&upright, finest_level_with_cells_of(&made, fmax(mark, 2)), 1 / (mark * mark));
    double typical = fine.mean + log2(CG_DATA_INK / fmax((double)data->points, 1));
    double deviation = fmin(fine.deviation, 3);
    made.log2_low = typical - 0.6 - 1.6 * deviation;
    if (made.dot_radius > smoothing_radius) { /* a lone dot shows, however others pile up */
        made.log2_low = fmin(made.log2_low, typical - fine.mean - 2 * log2(mark) - 1);
    }
    made.log2_high = typical + 1.0 + 1.2 * deviation;
    return made;
}
