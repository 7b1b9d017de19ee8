#include "kinds/flame/zoom/outline.h"

enum {
    FEWEST_POINTS = 8
};

#define WHOLE_REACH 1.3 /* in standard deviations */
#define PART_REACH 0.3

/* Along the axis, and across from the spine. */
static cg_vector straightened(const cg_outline *outline, cg_vector point)
{
    double x = point.x - outline->middle.x;
    double y = point.y - outline->middle.y;
    double along = x * outline->axis.x + y * outline->axis.y;
    double t = along / outline->length;
    return (cg_vector){along,
                       y * outline->axis.x - x * outline->axis.y -
                           (outline->spine[0] + t * (outline->spine[1] + t * outline->spine[2]))};
}

static void find_axis(cg_outline *outline, const cg_vector *points, int count)
{
    double xx = 0;
    double xy = 0;
    double yy = 0;
    for (int i = 0; i < count; i++) {
        double x = points[i].x - outline->middle.x;
        double y = points[i].y - outline->middle.y;
        xx += x * x / count;
        xy += x * y / count;
        yy += y * y / count;
    }
    double half_gap = sqrt((xx - yy) * (xx - yy) / 4 + xy * xy);
    double larger = (xx + yy) / 2 + half_gap;
    cg_vector axis = xx > yy ? (cg_vector){larger - yy, xy} : (cg_vector){xy, larger - xx};
    double size = sqrt(axis.x * axis.x + axis.y * axis.y);
    outline->axis = size > 0 ? (cg_vector){axis.x / size, axis.y / size} : (cg_vector){1, 0};
    outline->length = sqrt(larger) + 1e-100;
}

/* Least squares. What lies across a principal axis has no constant or linear trend, so only the
 * part of t^2 that is orthogonal to 1 and t is left to fit. */
static void find_spine(cg_outline *outline, const cg_vector *points, int count)
{
    double skew = 0;
    double kurtosis = 0;
    double bend = 0;
    for (int i = 0; i < count; i++) {
        cg_vector at = straightened(outline, points[i]);
        double t = at.x / outline->length;
        skew += t * t * t / count;
        kurtosis += t * t * t * t / count;
        bend += at.y * t * t / count;
    }
    double norm = kurtosis - skew * skew - 1;
    bend = norm > 0.01 ? bend / norm : 0;
    outline->spine[0] = -bend;
    outline->spine[1] = -bend * skew;
    outline->spine[2] = bend;
}

cg_outline cg_outline_fit(const cg_vector *points, int count, const cg_region *region)
{
    if (count < FEWEST_POINTS) {
        return (cg_outline){region->middle, {1, 0}, region->half.x, region->half.y, {0}};
    }
    cg_outline outline = {.middle = points[0]};
    for (int i = 0; i < count; i++) {
        outline.middle.x += (points[i].x - points[0].x) / count;
        outline.middle.y += (points[i].y - points[0].y) / count;
    }
    find_axis(&outline, points, count);
    find_spine(&outline, points, count);
    for (int i = 0; i < count; i++) {
        double across = straightened(&outline, points[i]).y;
        outline.width += across * across / (count - 3);
    }
    outline.width = sqrt(outline.width);
    return outline;
}

/* Its tails are as heavy as those of `spherical`. */
static double falloff(double distance, double reach)
{
    double squared = reach * reach + distance * distance;
    return reach * reach / (squared * sqrt(squared));
}

static double promise(const cg_outline *outline, cg_vector from, double reach,
                      const cg_region *target)
{
    cg_vector to = straightened(outline, target->middle);
    double size = fmax(target->half.x, target->half.y);
    return falloff(to.x - from.x, size + reach * outline->length) *
           falloff(to.y - from.y, size + reach * outline->width);
}

double cg_outline_promise(const cg_outline *outline, const cg_region *target)
{
    return promise(outline, (cg_vector){0, 0}, WHOLE_REACH, target);
}

double cg_outline_promise_at(const cg_outline *outline, cg_vector point, const cg_region *target)
{
    return promise(outline, straightened(outline, point), PART_REACH, target);
}
