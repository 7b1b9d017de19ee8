#include "viewer/live/landmarks.h"

#include "base/order.h"
#include "plan/surface.h"

#include <math.h>

enum {
    GRID = 32,   /* cells to a side of the view */
    VICINITY = 2 /* cells */
};

#define FAINT 0.05F /* of the mean count: a cell with so few samples is half filled */

typedef struct {
    float filled[GRID][GRID];
} coverage;

static int cell_of(float pixel, int size)
{
    int cell = (int)(pixel * GRID / (float)size);
    return cell < GRID ? cell : GRID - 1;
}

static void measure_coverage(coverage *grid, const cg_plan *plan)
{
    *grid = (coverage){0};
    for (uint32_t i = 0; i < plan->sample_count; i++) {
        const cg_sample *sample = &plan->samples[i];
        grid->filled[cell_of(sample->y, plan->height)][cell_of(sample->x, plan->width)]++;
    }
    float faint = 1 + FAINT * (float)plan->sample_count / (GRID * GRID);
    for (int row = 0; row < GRID; row++) {
        for (int column = 0; column < GRID; column++) {
            grid->filled[row][column] /= grid->filled[row][column] + faint;
        }
    }
}

static float coarse_density_at(const coverage *grid, int row, int column)
{
    float sum = 0;
    for (int y = row - VICINITY; y <= row + VICINITY; y++) {
        for (int x = column - VICINITY; x <= column + VICINITY; x++) {
            /* Cells outside the view count as full, so the autopilot does not seek its edge. */
            sum += x >= 0 && x < GRID && y >= 0 && y < GRID ? grid->filled[y][x] : 1;
        }
    }
    return sum / ((2 * VICINITY + 1) * (2 * VICINITY + 1));
}

/* 2st / (s² + t²) of the singular values s and t. */
static float isotropy_of(const cg_transform *piece)
{
    double a = piece->a;
    double b = piece->b;
    double c = piece->c;
    double d = piece->d;
    double squares = a * a + b * b + c * c + d * d;
    /* A piece under a millionth of a pixel is a point, whatever its shape. */
    return squares > 1e-12 ? (float)(2 * fabs(a * d - b * c) / squares) : 0;
}

void cg_landmarks_take(cg_landmarks *landmarks, const cg_plan *plan, const cg_view *view)
{
    uint32_t most = view->sight.is_3d ? CG_MOST_LANDMARKS : CG_MOST_FLAT_LANDMARKS;
    uint32_t count = CG_MIN(plan->sample_count, most);
    cg_surface surface;
    cg_surface_find(&surface, plan);
    coverage grid;
    measure_coverage(&grid, plan);
    landmarks->view = *view;
    landmarks->count = (int)count;
    landmarks->is_featureless = plan->is_featureless;
    for (uint64_t i = 0; i < count; i++) {
        const cg_sample *sample = &plan->samples[i * plan->sample_count / count];
        landmarks->at[i] = (cg_landmark){(float)((sample->x - plan->width / 2.0) / plan->height),
                                         (float)(0.5 - (double)sample->y / plan->height),
                                         isotropy_of(&plan->pieces[sample->piece]),
                                         coarse_density_at(&grid, cell_of(sample->y, plan->height),
                                                           cell_of(sample->x, plan->width)),
                                         sample->depth,
                                         cg_surface_cost(&surface, sample)};
    }
}
