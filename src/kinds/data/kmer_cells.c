#include "kinds/data/kmer_cells.h"

#include "base/order.h"
#include "kinds/data/dataset.h"

#include <string.h>

enum {
    FEWEST_SAMPLES = 4, /* a side of a pixel, in a turned view */
    MOST_SAMPLES = 64
};

/* The cells along one axis, in pixels of the whole picture. */
typedef struct {
    double start, cell;
    size_t count;
} axis;

typedef struct {
    size_t first, end;
} cell_range;

static axis axis_from(const cg_data_view *view, double start)
{
    const cg_kmer_table *table = view->set->table;
    return (axis){start, ldexp(view->scale, -table->k), table->side};
}

static cell_range cells_between(axis along, double low, double high)
{
    double most = (double)along.count;
    return (cell_range){(size_t)fmin(fmax((low - along.start) / along.cell, 0), most),
                        (size_t)fmin(fmax(ceil((high - along.start) / along.cell), 0), most)};
}

static double edge(axis along, size_t cell)
{
    return along.start + (double)cell * along.cell;
}

/* By the last pin, and a little of the one before, as for single points. */
static unsigned color_index_of(const cg_kmer_table *table, size_t column, size_t up)
{
    size_t x = column * 4 >> table->k;
    size_t y = up * 4 >> table->k;
    return (unsigned)(10 + 52 * ((x & 2) | (x ^ y) >> 1) + 26 * ((x & 1) * 2 | ((x ^ y) & 1)));
}

static uint64_t count_at(const cg_kmer_table *table, size_t column, size_t up)
{
    return table->counts[(table->side - 1 - up) * table->side + column];
}

static bool is_turned(const cg_data_view *view)
{
    return view->turn.a != 1 || view->turn.b != 0;
}

/* From pixels of the whole picture, y up, to cells from the table's corner. */
static cg_affine pixels_to_cells(const cg_data_view *view)
{
    const cg_affine *turn = &view->turn;
    double cells = (double)view->set->table->side / view->scale;
    cg_affine map = {cells * turn->a, cells * turn->c, cells * turn->b, cells * turn->d, 0, 0};
    cg_vector middle =
        cg_affine_apply(&map, (cg_vector){view->whole_width / 2.0, view->whole_height / 2.0});
    map.e = view->x * (double)view->set->table->side - middle.x;
    map.f = view->y * (double)view->set->table->side - middle.y;
    return map;
}

/* A row of pixels crosses each row of cells in a short stretch, and only that is looked at. */
static void add_turned_hits(const cg_data_view *view, double bottom, int width, uint64_t *hits,
                            uint64_t *color_sums)
{
    const cg_kmer_table *table = view->set->table;
    double cell = 1 / (double)table->side;
    axis along = {0, 1, table->side};
    double rise = view->turn.c * view->scale * cell; /* from one column to the next */
    for (size_t up = 0; up < table->side; up++) {
        double y = ((double)up + 0.5) * cell;
        double start = cg_data_view_place(view, 0, y).y;
        double ends[] = {(bottom - start) / rise, (bottom + 1 - start) / rise};
        cell_range columns =
            rise != 0 ? cells_between(along, fmin(ends[0], ends[1]) - 1, fmax(ends[0], ends[1]) + 1)
                      : (cell_range){0, floor(start) == bottom ? table->side : 0};
        for (size_t column = columns.first; column < columns.end; column++) {
            cg_vector place = cg_data_view_place(view, ((double)column + 0.5) * cell, y);
            double x = floor(place.x) - view->left;
            if (floor(place.y) == bottom && x >= 0 && x < width) {
                hits[(int)x] += count_at(table, column, up);
                color_sums[(int)x] +=
                    count_at(table, column, up) * color_index_of(table, column, up);
            }
        }
    }
}

void cg_cells_hits(const cg_data_view *view, int row, int width, uint64_t *hits,
                   uint64_t *color_sums)
{
    const cg_kmer_table *table = view->set->table;
    axis across = axis_from(view, cg_data_view_place(view, 0, 0).x);
    axis upward = axis_from(view, cg_data_view_place(view, 0, 0).y);
    double bottom = view->whole_height - 1 - view->top - row;
    cell_range rows = cells_between(upward, bottom, bottom + 1);
    cell_range columns = cells_between(across, view->left, view->left + width);
    memset(hits, 0, (size_t)width * sizeof *hits);
    memset(color_sums, 0, (size_t)width * sizeof *color_sums);
    if (is_turned(view)) {
        add_turned_hits(view, bottom, width, hits, color_sums);
        return;
    }
    for (size_t up = rows.first; up < rows.end; up++) {
        bool on_row = floor(edge(upward, up) + upward.cell / 2) == bottom;
        for (size_t column = columns.first; on_row && column < columns.end; column++) {
            double x = floor(edge(across, column) + across.cell / 2) - view->left;
            if (x >= 0 && x < width) {
                hits[(int)x] += count_at(table, column, up);
                color_sums[(int)x] +=
                    count_at(table, column, up) * color_index_of(table, column, up);
            }
        }
    }
}

/* Adds `level` to the pixels from `from` to `to`, and a share of it to those at the ends. */
static void add_stretch(float *density, int width, double from, double to, double level,
                        unsigned color_index)
{
    from = from > 0 ? from : 0;
    to = to < width ? to : width;
    for (ptrdiff_t x = from < to ? (ptrdiff_t)from : width; (double)x < to; x++) {
        double left = (double)x;
        double part = level * ((to < left + 1 ? to : left + 1) - (from > left ? from : left));
        density[2 * x] += (float)part;
        density[2 * x + 1] += (float)(part * color_index);
    }
}

/* By a grid of samples in each pixel, about two to a cell's side. */
static void add_turned_density(const cg_data_view *view, double bottom, int width, double ink,
                               float *density)
{
    const cg_kmer_table *table = view->set->table;
    const double side = (double)table->side;
    double cells = side / view->scale; /* to a pixel's side */
    int samples = (int)cg_within(ceil(2 * cells), FEWEST_SAMPLES, MOST_SAMPLES);
    double level = ink * cells * cells / (samples * samples);
    cg_affine map = pixels_to_cells(view);
    for (ptrdiff_t x = 0; x < width; x++) {
        cg_vector corner = cg_affine_apply(&map, (cg_vector){(double)(view->left + x), bottom});
        bool is_near =
            fmax(fabs(corner.x - side / 2), fabs(corner.y - side / 2)) < side / 2 + 2 * cells;
        double sums[2] = {0};
        for (int row = 0; is_near && row < samples; row++) {
            for (int column = 0; column < samples; column++) {
                double right = (column + 0.5) / samples;
                double up = (row + 0.5) / samples;
                cg_vector at = {corner.x + map.a * right + map.b * up,
                                corner.y + map.c * right + map.d * up};
                if (at.x >= 0 && at.x < side && at.y >= 0 && at.y < side) {
                    double count = (double)count_at(table, (size_t)at.x, (size_t)at.y);
                    sums[0] += count;
                    sums[1] += count * color_index_of(table, (size_t)at.x, (size_t)at.y);
                }
            }
        }
        density[2 * x] = (float)(level * sums[0]);
        density[2 * x + 1] = (float)(level * sums[1]);
    }
}

void cg_cells_density(const cg_data_view *view, int row, int width, double ink, float *density)
{
    const cg_kmer_table *table = view->set->table;
    axis across = axis_from(view, cg_data_view_place(view, 0, 0).x);
    axis upward = axis_from(view, cg_data_view_place(view, 0, 0).y);
    double bottom = view->whole_height - 1 - view->top - row;
    cell_range rows = cells_between(upward, bottom, bottom + 1);
    cell_range columns = cells_between(across, view->left, view->left + width);
    memset(density, 0, (size_t)width * 2 * sizeof *density);
    if (is_turned(view)) {
        add_turned_density(view, bottom, width, ink, density);
        return;
    }
    for (size_t up = rows.first; up < rows.end; up++) {
        double height = fmin(edge(upward, up + 1), bottom + 1) - fmax(edge(upward, up), bottom);
        double level = ink * fmax(height, 0) / upward.cell / across.cell;
        for (size_t column = columns.first; column < columns.end; column++) {
            uint64_t count = count_at(table, column, up);
            if (count > 0) {
                add_stretch(density, width, edge(across, column) - view->left,
                            edge(across, column + 1) - view->left, level * (double)count,
                            color_index_of(table, column, up));
            }
        }
    }
}
