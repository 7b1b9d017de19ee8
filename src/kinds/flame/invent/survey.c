#include "kinds/flame/invent/survey.h"

#include "base/memory.h"
#include "base/order.h"
#include "kinds/flame/engines/rules.h"
#include "kinds/flame/engines/walker.h"

enum {
    WALKERS = 16,
    FUSE_STEPS = 128,
    STEPS = 3000,
    FEWEST_POINTS = 1000,
    QUANTILE_POINTS = 4096 /* are sorted, of all the points */
};

/* A window has about this much more room across than up, beside its panel. */
static const double roominess = 1.15;

static void add_walker(cg_flame_survey *survey, const cg_flame_walk *walk, uint32_t number)
{
    cg_flame_walker walker = {.number = number};
    cg_flame_walker_start(&walker, walk, CG_DEFAULT_SEED, 0);
    for (int step = 0; step < STEPS; step++) {
        uint32_t seed = cg_flame_seed(number, cg_flame_step_key(CG_DEFAULT_SEED, step));
        if (cg_flame_advance(&walker.point, walk, seed) != CG_MOVE_VISIBLE) {
            continue;
        }
        cg_flame_point seen = cg_flame_through_final(walker.point, walk, seed);
        if (cg_flame_is_near(v2(seen.x, seen.y))) {
            survey->points[survey->count++] =
                (cg_survey_point){seen.x, seen.y, (float)cg_within(seen.color_index, 0, 1)};
        }
    }
}

bool cg_flame_survey_run(cg_flame_survey *survey, const cg_scene *scene)
{
    cg_flame_walk *walk = cg_flame_walk_create(scene);
    walk->fuse_steps = FUSE_STEPS;
    *survey = (cg_flame_survey){.points = cg_alloc(WALKERS, STEPS * sizeof *survey->points)};
    for (uint32_t number = 0; number < WALKERS; number++) {
        if (number == WALKERS / 2) {
            survey->first_set_count = survey->count;
        }
        add_walker(survey, walk, number);
    }
    cg_flame_walk_release(walk);
    if (survey->count < FEWEST_POINTS) {
        cg_flame_survey_free(survey);
    }
    return survey->points != NULL;
}

void cg_flame_survey_free(cg_flame_survey *survey)
{
    free(survey->points);
    *survey = (cg_flame_survey){0};
}

cg_affine cg_flame_frame_camera(cg_flame_frame frame)
{
    double c = cos(frame.rotate * M_PI / 180) / frame.span;
    double s = sin(frame.rotate * M_PI / 180) / frame.span;
    cg_affine turn = {c, -s, s, c, 0, 0};
    return cg_affine_compose(&turn, &(cg_affine){1, 0, 0, 1, -frame.center.x, -frame.center.y});
}

static cg_vector point_among_all(const cg_flame_survey *survey, int index)
{
    cg_survey_point point = survey->points[(int64_t)index * survey->count / QUANTILE_POINTS];
    return (cg_vector){point.x, point.y};
}

static double quantile(const double sorted[QUANTILE_POINTS], double share)
{
    return sorted[(int)(share * (QUANTILE_POINTS - 1))];
}

/* Where the bulk of the points lies along a direction, which is a unit vector. */
typedef struct {
    double middle, width;
} extent;

static extent extent_along(const cg_flame_survey *survey, double x, double y)
{
    double places[QUANTILE_POINTS];
    for (int i = 0; i < QUANTILE_POINTS; i++) {
        cg_vector point = point_among_all(survey, i);
        places[i] = point.x * x + point.y * y;
    }
    cg_sort_doubles(places, QUANTILE_POINTS);
    double width = quantile(places, 0.9) - quantile(places, 0.1);
    double low = quantile(places, 0.004);
    double high = quantile(places, 0.996);
    bool has_edges = high - low < 2.2 * width;
    double middle = (has_edges ? low + high : quantile(places, 0.1) + quantile(places, 0.9)) / 2;
    /* What is nearly centred is most likely symmetrical, and any offset would show. */
    return (extent){fabs(middle) < 0.14 * width ? 0 : middle, width};
}

double cg_flame_survey_angle(const cg_flame_survey *survey)
{
    return extent_along(survey, 0, 1).width > 1.15 * extent_along(survey, 1, 0).width ? 90 : 0;
}

cg_flame_frame cg_flame_survey_frame(const cg_flame_survey *survey, double rotate)
{
    cg_affine turn = cg_flame_frame_camera((cg_flame_frame){.span = 1, .rotate = rotate});
    double across = extent_along(survey, turn.a, turn.b).middle;
    double down = extent_along(survey, turn.c, turn.d).middle;
    double reaches[QUANTILE_POINTS];
    for (int i = 0; i < QUANTILE_POINTS; i++) {
        cg_vector point = cg_affine_apply(&turn, point_among_all(survey, i));
        reaches[i] = fmax(fabs(point.x - across) / roominess, fabs(point.y - down));
    }
    cg_sort_doubles(reaches, QUANTILE_POINTS);
    double whole = 1.1 * quantile(reaches, 0.995);
    double heart = 1.2 * quantile(reaches, 0.75);
    cg_vector center = {across * turn.a + down * turn.c, across * turn.b + down * turn.d};
    double span = 2 * (whole < 1.7 * heart ? whole : heart);
    bool is_point = span < 1e-4 * fmax(hypot(center.x, center.y), 1e-2);
    return (cg_flame_frame){center, is_point ? 0 : span, rotate};
}
