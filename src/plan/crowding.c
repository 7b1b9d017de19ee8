#include "plan/crowding.h"

enum {
    SIDE = CG_CROWDING_SIDE,
    POINTS = 1 << 14
};

static const double half_extent = 1.25;
static const double least = 1e-3;

/* -1 outside the inner cells, so that all eight neighbours exist. */
static int cell_of(cg_vector at)
{
    double column = (at.x / half_extent + 1) * SIDE / 2;
    double row = (at.y / half_extent + 1) * SIDE / 2;
    bool inner = column >= 1 && column < SIDE - 1 && row >= 1 && row < SIDE - 1;
    return inner ? (int)row * SIDE + (int)column : -1;
}

void cg_crowding_measure(cg_crowding *crowding, const cg_cloud_point *cloud)
{
    *crowding = (cg_crowding){{0}};
    for (size_t i = 0; i < POINTS; i++) {
        int cell = cell_of(cloud[i * 7919 % CG_CLOUD_SIZE].at);
        for (int k = 0; cell >= 0 && k < 9; k++) {
            crowding->cells[cell + (k / 3 - 1) * SIDE + k % 3 - 1] += k == 4 ? 8 : 1;
        }
    }
    double sum = 1;
    double squares = 1;
    for (int i = 0; i < SIDE * SIDE; i++) {
        sum += crowding->cells[i];
        squares += (double)crowding->cells[i] * crowding->cells[i];
    }
    for (int i = 0; i < SIDE * SIDE; i++) {
        crowding->cells[i] *= (float)(sum / squares);
    }
}

double cg_crowding_at(const cg_crowding *crowding, cg_vector at)
{
    int cell = cell_of(at);
    if (cell >= 0) {
        return least + crowding->cells[cell];
    }
    double squared = at.x * at.x + at.y * at.y;
    return squared < 1e6 ? least / (squared * squared) : least * 1e-12;
}
