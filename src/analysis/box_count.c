#include "analysis/measures.h"
#include "base/memory.h"
#include "base/random.h"

#include <stdio.h>

enum {
    FEWEST_ZOOMED_LEVELS = 10,
    PLAIN_LEVELS = 31,
    PLAIN_FITTED = 4,
    PLAIN_WALKERS = 64,
    POINTS_A_BOX = 16 /* with fewer, many boxes are still unvisited */
};

/* A Morton code: the bits of x and y alternate, so sorting brings each box's points together. */
static uint64_t interleave(double x, double y)
{
    uint64_t key = 0;
    uint64_t column = (uint64_t)ldexp(x, PLAIN_LEVELS);
    uint64_t row = (uint64_t)ldexp(y, PLAIN_LEVELS);
    for (int bit = 0; bit < PLAIN_LEVELS; bit++) {
        key |= (column >> bit & 1) << 2 * bit | (row >> bit & 1) << (2 * bit + 1);
    }
    return key;
}

static int compare_keys(const void *first, const void *second)
{
    uint64_t a = *(const uint64_t *)first;
    uint64_t b = *(const uint64_t *)second;
    return (a > b) - (a < b);
}

/* Plays, and keeps the points in the square of side `unit` round the attractor. */
static size_t play_keys(const cg_subject *subject, double unit, uint64_t *keys, size_t points)
{
    uint64_t random = cg_random_stream(subject->options->seed, 2);
    cg_vector shift = {0.3 + 0.4 * cg_random_unit(&random), 0.3 + 0.4 * cg_random_unit(&random)};
    size_t count = 0;
    for (int walker = 0; walker < PLAIN_WALKERS && !cg_subject_cancelled(subject); walker++) {
        uint32_t state = cg_subject_draw_state(subject, &random);
        cg_vector at = subject->parts[state].points[walker % CG_PART_POINTS];
        for (size_t i = 0; i < points / PLAIN_WALKERS; i++) {
            uint32_t map = cg_subject_pick(subject, &state, &random);
            at = cg_affine_apply(&subject->board.maps[map], at);
            double x = (at.x - subject->middle.x) / unit + shift.x;
            double y = (at.y - subject->middle.y) / unit + shift.y;
            if (x >= 0 && x < 1 && y >= 0 && y < 1) {
                keys[count++] = interleave(x, y);
            }
        }
    }
    return count;
}

void cg_count_keys(uint64_t *keys, size_t count, int axes, int levels, double unit,
                   cg_box_count *box)
{
    qsort(keys, count, sizeof *keys, compare_keys);
    for (box->count = 0; box->count < levels && count > 0; box->count++) {
        int shift = axes * (levels - 1 - box->count);
        size_t boxes = 1;
        for (size_t i = 1; i < count; i++) {
            boxes += keys[i] >> shift != keys[i - 1] >> shift;
        }
        if (boxes * POINTS_A_BOX > count) {
            break;
        }
        box->side[box->count] = ldexp(unit, -1 - box->count);
        box->boxes[box->count] = (double)boxes;
    }
}

void cg_count_boxes_plainly(const cg_subject *subject, cg_box_count *box)
{
    size_t points = cg_by_effort(subject, 2000000, 150000);
    double unit = 2 * (subject->size > 0 ? subject->size : subject->magnitude);
    uint64_t *keys = cg_alloc(points, sizeof *keys);
    cg_count_keys(keys, play_keys(subject, unit, keys, points), 2, PLAIN_LEVELS, unit, box);
    free(keys);
}

static cg_vector logarithms(const cg_box_count *box, int level)
{
    return (cg_vector){-log10(box->side[level]), log10(box->boxes[level])};
}

static void fit_line(cg_box_count *box)
{
    int count = box->count - box->first_fitted;
    cg_vector mean = {0};
    for (int i = box->first_fitted; i < box->count; i++) {
        cg_vector at = logarithms(box, i);
        mean = (cg_vector){mean.x + at.x / count, mean.y + at.y / count};
    }
    double xx = 0;
    double xy = 0;
    for (int i = box->first_fitted; i < box->count; i++) {
        cg_vector at = logarithms(box, i);
        xx += (at.x - mean.x) * (at.x - mean.x);
        xy += (at.x - mean.x) * (at.y - mean.y);
    }
    box->dimension = fabs(xy / xx) < 1e-12 ? 0 : xy / xx;
    box->intercept = mean.y - box->dimension * mean.x;
    double squares = 0;
    for (int i = box->first_fitted; i < box->count; i++) {
        cg_vector at = logarithms(box, i);
        squares += pow(at.y - box->intercept - box->dimension * at.x, 2);
    }
    box->residual = sqrt(squares / count);
}

double cg_count_boxes(const cg_subject *subject, cg_box_count *box)
{
    double overlap = subject->contraction < 1 ? cg_count_boxes_by_zooming(subject, box) : NAN;
    box->zoomed = box->count >= FEWEST_ZOOMED_LEVELS;
    if (!box->zoomed) {
        cg_count_boxes_plainly(subject, box);
    }
    cg_fit_boxes(box);
    return overlap;
}

void cg_fit_boxes(cg_box_count *box)
{
    /* Coarse boxes see the outline as much as the set. */
    box->first_fitted = box->zoomed ? box->count / 2 : box->count - PLAIN_FITTED;
    if (box->first_fitted < 0) {
        box->first_fitted = box->count;
        box->dimension = box->intercept = box->residual = NAN;
        snprintf(box->reason, sizeof box->reason, "the points scatter too widely to fill boxes");
    } else {
        fit_line(box);
    }
}
