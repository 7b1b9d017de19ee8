#include "tone/solid/need.h"

#include "base/order.h"

enum {
    COVER_GRID = 32 /* squares a side, of which those with a sample count as covered */
};

static const double USUAL_THICKNESS = 480; /* pixels */
static const double NEED_POWER = 0.73;     /* a sponge's dimension, less a surface's */
static const double MOST_NEED = 4;

/* In pixels: that of an even slab whose depths vary as much as the trial run's. */
static double thickness_of(const cg_plan *plan)
{
    double sum = 0;
    double squares = 0;
    for (uint32_t i = 0; i < plan->sample_count; i++) {
        sum += plan->samples[i].depth;
        squares += (double)plan->samples[i].depth * plan->samples[i].depth;
    }
    double count = fmax(plan->sample_count, 1);
    return plan->height * sqrt(12 * fmax(squares - sum * sum / count, 0) / count);
}

double cg_surface_hits_per_point(const cg_plan *plan)
{
    bool is_hit[COVER_GRID][COVER_GRID] = {0};
    int squares = 0;
    for (uint32_t i = 0; i < plan->sample_count; i++) {
        int row = (int)((double)plan->samples[i].y / plan->height * COVER_GRID);
        int column = (int)((double)plan->samples[i].x / plan->width * COVER_GRID);
        squares += !is_hit[row][column];
        is_hit[row][column] = true;
    }
    double pixels = (double)plan->width * plan->height * squares / (COVER_GRID * COVER_GRID);
    double need =
        plan->favours_front
            ? 1
            : cg_within(pow(thickness_of(plan) / USUAL_THICKNESS, NEED_POWER), 1, MOST_NEED);
    return squares > 0 ? (double)plan->sample_count / plan->sample_total / pixels / need : 0;
}
