#include "kinds/flame/invent/traits.h"

#include "base/memory.h"
#include "base/order.h"

enum {
    SIDE = CG_TRAITS_SIDE,
    CELLS = CG_TRAITS_CELLS,
    PATCH = 8, /* cells a side */
    PATCHES_ACROSS = SIDE / PATCH,
    FEWEST_IN_VIEW = 500
};

static const double key_level = 0.78;
static const double lit_level = 0.2;
static const double foggy_detail = 0.045;

typedef struct {
    double hits[2][CELLS]; /* of each set of walkers */
    double color_sums[CELLS];
    double density_per_hit;
} tally;

static double hits_in(const tally *counts, int cell)
{
    return counts->hits[0][cell] + counts->hits[1][cell];
}

/* Or -1. */
static int cell_of(const cg_affine *camera, cg_survey_point point)
{
    cg_vector at = cg_affine_apply(camera, (cg_vector){point.x, point.y});
    bool inside = fabs(at.x) < 0.499999 && fabs(at.y) < 0.499999;
    return inside ? (int)((at.y + 0.5) * SIDE) * SIDE + (int)((at.x + 0.5) * SIDE) : -1;
}

/* Each cell counts by its light, so the dark around a shape does not matter. */
static double key_of(const tally *counts)
{
    double sum = 0;
    double squares = 0;
    for (int cell = 0; cell < CELLS; cell++) {
        double light =
            pow(log1p(hits_in(counts, cell) * counts->density_per_hit), 1 / CG_TRAITS_GAMMA);
        sum += light;
        squares += light * light;
    }
    return pow(squares / sum, CG_TRAITS_GAMMA);
}

static float level_of(const tally *counts, double hits, double key)
{
    double relative = log1p(hits * counts->density_per_hit) / key;
    return (float)fmin(key_level * pow(relative, 1 / CG_TRAITS_GAMMA), 1.2);
}

static void measure_levels(cg_flame_traits *traits, const tally *counts)
{
    double mean = 0;
    double mean_square = 0;
    double hits[CELLS];
    for (int cell = 0; cell < CELLS; cell++) {
        hits[cell] = hits_in(counts, cell);
        double level = traits->levels[cell] = level_of(counts, hits[cell], traits->key);
        traits->coverage += (level > lit_level) / (double)CELLS;
        bool is_central = cell % SIDE * 3 / SIDE == 1 && cell / SIDE * 3 / SIDE == 1;
        traits->core += (is_central && level > lit_level) * 9.0 / CELLS;
        mean += level / CELLS;
        mean_square += level * level / CELLS;
    }
    traits->contrast = sqrt(fmax(mean_square - mean * mean, 0));
    cg_sort_doubles(hits, CELLS);
    double total = 0;
    for (int cell = 0; cell < CELLS; cell++) {
        total += hits[cell];
        traits->glare += cell >= CELLS - CELLS / 100 ? hits[cell] : 0;
    }
    traits->glare /= total;
}

static double step_at(const float *level)
{
    return level[0] - (level[-1] + level[1] + level[-SIDE] + level[SIDE]) / 4;
}

/* The two sets of walkers have the detail in common but not the noise, so the mean product of their
 * steps is the square of the detail alone. */
static void measure_detail(cg_flame_traits *traits, const tally *counts)
{
    float levels[2][CELLS];
    for (int i = 0; i < 2 * CELLS; i++) {
        levels[i / CELLS][i % CELLS] =
            level_of(counts, 2 * counts->hits[i / CELLS][i % CELLS], traits->key);
    }
    struct {
        double products, light;
    } patches[PATCHES_ACROSS * PATCHES_ACROSS] = {0};
    for (int y = 1; y < SIDE - 1; y++) {
        for (int x = 1; x < SIDE - 1; x++) {
            int cell = y * SIDE + x;
            int patch = y / PATCH * PATCHES_ACROSS + x / PATCH;
            patches[patch].products += step_at(&levels[0][cell]) * step_at(&levels[1][cell]);
            patches[patch].light += traits->levels[cell];
        }
    }
    double products = 0;
    double light = 1e-9;
    for (size_t i = 0; i < CG_COUNT(patches); i++) {
        bool is_foggy = patches[i].products < foggy_detail * foggy_detail * PATCH * PATCH;
        traits->fog += is_foggy ? patches[i].light : 0;
        products += patches[i].products;
        light += patches[i].light;
    }
    traits->fog /= light;
    traits->detail = sqrt(fmax(products, 0) / fmax(traits->coverage * CELLS, 1));
}

static void measure_colors(cg_flame_traits *traits, const tally *counts,
                           const cg_flame_survey *survey, const cg_affine *camera)
{
    double light = 0;
    double sum = 0;
    double squares = 0;
    double within_cells = 0;
    for (const cg_survey_point *at = survey->points; at < survey->points + survey->count; at++) {
        int cell = cell_of(camera, *at);
        if (cell < 0) {
            continue;
        }
        double hits = hits_in(counts, cell);
        double share = traits->levels[cell] / hits;
        double offset = at->color_index - counts->color_sums[cell] / hits;
        light += share;
        sum += share * at->color_index;
        squares += share * at->color_index * at->color_index;
        within_cells += share * offset * offset;
        traits->color_light[(int)(at->color_index * (CG_TRAITS_COLORS - 0.01F))] += (float)share;
    }
    double variance = squares - sum * sum / light;
    traits->purity = variance > 1e-4 * light ? 1 - within_cells / variance : 0;
    for (int i = 0; i < CG_TRAITS_COLORS; i++) {
        traits->color_light[i] /= (float)light;
    }
}

bool cg_flame_traits_measure(cg_flame_traits *traits, const cg_flame_survey *survey,
                             cg_flame_frame frame)
{
    *traits = (cg_flame_traits){0};
    if (frame.span <= 0) {
        return false;
    }
    cg_affine camera = cg_flame_frame_camera(frame);
    tally *counts = cg_alloc(1, sizeof *counts);
    counts->density_per_hit = CELLS / (frame.span * frame.span * survey->count);
    int in_view = 0;
    for (int i = 0; i < survey->count; i++) {
        int cell = cell_of(&camera, survey->points[i]);
        if (cell >= 0) {
            counts->hits[i >= survey->first_set_count][cell]++;
            counts->color_sums[cell] += survey->points[i].color_index;
            in_view++;
        }
    }
    if (in_view >= FEWEST_IN_VIEW) {
        traits->in_view = (double)in_view / survey->count;
        traits->key = key_of(counts);
        measure_levels(traits, counts);
        measure_detail(traits, counts);
        measure_colors(traits, counts, survey, &camera);
    }
    free(counts);
    return in_view >= FEWEST_IN_VIEW;
}

/* From next to nothing at `bad` to 1 at `good`. It is never 0, so that poor pictures have ranks. */
static double mark(double value, double bad, double good)
{
    return cg_within((value - bad) / (good - bad), 0.02, 1);
}

double cg_flame_traits_score(const cg_flame_traits *traits)
{
    return mark(traits->coverage, 0.1, 0.38) * mark(traits->contrast, 0.12, 0.24) *
           mark(traits->detail, 0.04, 0.12) * mark(traits->fog, 0.75, 0.25) *
           mark(traits->glare, 0.6, 0.25) * mark(traits->purity, 0.1, 0.5) *
           mark(traits->core, -0.3, 0.35);
}

double cg_flame_resemblance(const cg_flame_traits *first, const cg_flame_traits *second)
{
    double sums[2] = {0};
    double products = 0;
    for (int cell = 0; cell < CELLS; cell++) {
        sums[0] += first->levels[cell];
        sums[1] += second->levels[cell];
        products += (double)first->levels[cell] * second->levels[cell];
    }
    return (products - sums[0] * sums[1] / CELLS) / CELLS /
           fmax(first->contrast * second->contrast, 1e-9);
}

double cg_flame_traits_brightness(const cg_flame_traits *traits)
{
    return pow(key_level, CG_TRAITS_GAMMA) / traits->key;
}
