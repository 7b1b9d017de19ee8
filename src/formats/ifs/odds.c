#include "formats/ifs/odds.h"

#include "kinds/affine/game.h"

#include <math.h>

static const double rounding = 1e-12;       /* far more than a sum of doubles loses */
static const double least_mean_area = 0.04; /* gives the fern's stem its usual 1% */

bool cg_ifs_sum_is_one(double sum)
{
    return fabs(sum - 1) <= 0.01 + rounding;
}

/* False if there is nothing to scale. */
static bool scale_to_one(double *weights, int count)
{
    double sum = 0;
    for (int i = 0; i < count; i++) {
        sum += weights[i];
    }
    for (int i = 0; i < count && sum > 0; i++) {
        weights[i] /= sum;
    }
    return sum > 0;
}

/* The factor by which a map changes areas; in 3D, that of a similarity with its determinant. */
static double area_of(const cg_ifs_number *row, int columns)
{
    if (columns < CG_COEFFICIENTS_3D) {
        return fabs(row[0].value * row[3].value - row[1].value * row[2].value);
    }
    double volume = 0;
    for (int k = 0; k < 3; k++) {
        int next = (k + 1) % 3;
        int last = (k + 2) % 3;
        volume += row[k].value * (row[3 + next].value * row[6 + last].value -
                                  row[3 + last].value * row[6 + next].value);
    }
    return cbrt(volume * volume);
}

static void weigh_by_area(const cg_ifs_number *row, int columns, double *weights, int count)
{
    for (int i = 0; i < count; i++, row += columns) {
        weights[i] = area_of(row, columns);
    }
    scale_to_one(weights, count);
    for (int i = 0; i < count; i++) {
        weights[i] = fmax(weights[i], least_mean_area / count);
    }
    scale_to_one(weights, count);
}

/* Fractint takes the first map whose running sum of p reaches a number drawn from [0, 1), or else
 * the last. So a map wins the stretch by which it raises the highest sum so far. */
static void apply_running_sum(double *odds, int count)
{
    double sum = 0;
    double taken = 0;
    for (int i = 0; i < count; i++) {
        sum += odds[i];
        double reach = i == count - 1 ? 1 : fmax(taken, fmin(sum, 1));
        double share = reach - taken;
        if (odds[i] < 0 || fabs(share - odds[i]) > rounding) {
            odds[i] = share > rounding ? share : 0;
        }
        taken = reach;
    }
}

static char *weigh_as_fractint(double *odds, int count)
{
    double sum = 0;
    bool negative = false;
    for (int i = 0; i < count; i++) {
        sum += odds[i];
        negative |= odds[i] < 0;
    }
    apply_running_sum(odds, count);
    if (cg_ifs_sum_is_one(sum)) {
        return negative ? cg_format("a negative p takes odds from the maps after it, as in "
                                    "Fractint (--normalize counts it as 0)")
                        : NULL;
    }
    int unused = 0;
    for (int i = 0; i < count; i++) {
        unused += odds[i] == 0;
    }
    cg_text warning = {0};
    cg_text_append(&warning, "the probabilities sum to %.6g, not 1; as in Fractint, %s", sum,
                   sum < 1 ? "the last map gets the rest" : "what passes 1 is cut off");
    if (unused > 0) {
        cg_text_append(&warning, ", and %d of the %d maps %s never chosen", unused, count,
                       unused == 1 ? "is" : "are");
    }
    cg_text_append(&warning, " (--normalize scales them instead)");
    return warning.chars;
}

char *cg_ifs_odds(const cg_ifs_rows *rows, int columns, bool normalize, double *weights)
{
    int count = (int)rows->count / columns;
    if (columns == CG_IFS_COEFFICIENTS || columns == CG_COEFFICIENTS_3D) {
        weigh_by_area(rows->numbers, columns, weights, count);
        return NULL;
    }
    bool negative = false;
    for (int i = 0; i < count; i++) {
        double p = rows->numbers[(i + 1) * columns - 1].value;
        weights[i] = normalize ? fmax(p, 0) : p;
        negative |= p < 0;
    }
    if (!normalize) {
        return weigh_as_fractint(weights, count);
    }
    if (!scale_to_one(weights, count)) {
        weigh_by_area(rows->numbers, columns, weights, count);
        return cg_format("no p is above 0, so the maps are weighed by area");
    }
    return negative ? cg_format("a negative p counts as 0") : NULL;
}
