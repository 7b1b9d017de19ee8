#include "kinds/space/survey.h"

#include "base/memory.h"
#include "base/order.h"
#include "base/random.h"
#include "kinds/affine/survey.h"

enum {
    TRIALS = 32,
    WALKERS = 32,
    SAMPLES = 4096,
    OUTLIERS = SAMPLES / 100,
    REPEATS = 200, /* of one map, to reach its fixed point */
    BALL_ROUNDS = 200
};

static uint32_t pick(cg_space_walker *walker, const cg_chain *chain)
{
    uint32_t random = (uint32_t)cg_random_next(&walker->random);
    uint32_t map = cg_choice_draw(&chain->choice, walker->state, random);
    walker->state = cg_chain_after(chain, walker->state, map);
    return map;
}

uint32_t cg_space_walker_step(cg_space_walker *walker, const cg_space_survey *survey)
{
    uint32_t map = pick(walker, &survey->chain);
    walker->at = cg_map3_apply(&survey->maps[map], walker->at);
    return map;
}

cg_space_walker cg_space_walker_start(const cg_space_survey *survey, uint64_t seed)
{
    cg_space_walker walker = {survey->middle, cg_chain_first_recurrent(&survey->chain), seed};
    /* A rule may part the pins into games that never meet, and each has its share. */
    double place = cg_random_unit(&walker.random);
    for (uint32_t state = 0; state < survey->chain.choice.rows && place >= 0; state++) {
        place -= survey->chain.stationary[state];
        walker.state = survey->chain.stationary[state] > 0 ? state : walker.state;
    }
    for (uint32_t step = 0; step < survey->warm_up; step++) {
        cg_space_walker_step(&walker, survey);
    }
    return walker;
}

static double distance(cg_vector3 a, cg_vector3 b)
{
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) + (a.z - b.z) * (a.z - b.z));
}

/* Follows the three axes through random maps until they have shrunk away, blown up or had their
 * time. */
static double run_trial(const cg_space_survey *survey, uint64_t seed, uint32_t *steps)
{
    cg_space_walker walker = {.state = cg_chain_first_recurrent(&survey->chain), .random = seed};
    cg_vector3 axes[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    double scale = 1;
    for (*steps = 0; *steps < CG_LONGEST_TRIAL && scale > CG_FORGOTTEN && scale < 1e100; ++*steps) {
        cg_map3 linear = survey->maps[pick(&walker, &survey->chain)];
        linear.shift[0] = linear.shift[1] = linear.shift[2] = 0;
        scale = 0;
        for (int i = 0; i < 3; i++) {
            axes[i] = cg_map3_apply(&linear, axes[i]);
            scale += distance(axes[i], (cg_vector3){0});
        }
    }
    return scale;
}

static bool find_warm_up(cg_space_survey *survey, cg_error *error)
{
    for (uint64_t trial = 0; trial < TRIALS; trial++) {
        uint32_t steps = 0;
        if (!cg_survey_judge(run_trial(survey, cg_random_stream(1, trial), &steps), error)) {
            return false;
        }
        /* Twice as many, since the origin may be far from a small attractor. */
        survey->warm_up = CG_MAX(survey->warm_up, 2 * steps + 16);
    }
    return true;
}

/* Chance seldom reaches the tips of an attractor, which are its maps' fixed points. */
static size_t add_tips(const cg_space_survey *survey, const cg_scene *scene, cg_vector3 *points)
{
    size_t count = SAMPLES;
    for (int map = 0; map < (int)survey->chain.map_count; map++) {
        if (cg_game_map_weight(scene, map) > 0 && cg_game_allows(scene, map, true, map)) {
            points[count] = points[0];
            for (int i = 0; i < REPEATS; i++) {
                points[count] = cg_map3_apply(&survey->maps[map], points[count]);
            }
            count++;
        }
    }
    return count;
}

/* Keeps the points that are nearest to the median of each coordinate. */
static size_t drop_outliers(cg_vector3 *points)
{
    double *values = cg_alloc(SAMPLES, sizeof *values);
    double median[3];
    for (int axis = 0; axis < 3; axis++) {
        for (size_t i = 0; i < SAMPLES; i++) {
            values[i] = (double[]){points[i].x, points[i].y, points[i].z}[axis];
        }
        cg_sort_doubles(values, SAMPLES);
        median[axis] = values[SAMPLES / 2];
    }
    cg_vector3 middle = {median[0], median[1], median[2]};
    for (size_t i = 0; i < SAMPLES; i++) {
        values[i] = distance(points[i], middle);
    }
    cg_sort_doubles(values, SAMPLES);
    size_t count = 0;
    for (size_t i = 0; i < SAMPLES; i++) {
        if (distance(points[i], middle) <= 1.5 * values[SAMPLES - 1 - OUTLIERS]) {
            points[count++] = points[i];
        }
    }
    free(values);
    return count;
}

/* Badoiu and Clarkson: ever shorter steps towards the farthest point lead to the least ball. */
static void enclose(cg_space_survey *survey, const cg_vector3 *points, size_t count)
{
    cg_vector3 middle = points[0];
    survey->radius = INFINITY;
    for (int round = 0; round < BALL_ROUNDS; round++) {
        cg_vector3 farthest = middle;
        double radius = 0;
        for (size_t i = 0; i < count; i++) {
            double apart = distance(points[i], middle);
            farthest = apart > radius ? points[i] : farthest;
            radius = CG_MAX(apart, radius);
        }
        if (radius < survey->radius) {
            survey->middle = middle;
            survey->radius = radius;
        }
        double share = 1.0 / (round + 2);
        middle =
            (cg_vector3){cg_mix(middle.x, farthest.x, share), cg_mix(middle.y, farthest.y, share),
                         cg_mix(middle.z, farthest.z, share)};
    }
}

static bool every_map_shrinks(const cg_space_survey *survey, const cg_scene *scene)
{
    bool shrinks = true;
    for (int map = 0; shrinks && map < (int)survey->chain.map_count; map++) {
        shrinks =
            cg_game_map_weight(scene, map) == 0 || cg_map3_stretch(&survey->maps[map]).most < 1;
    }
    return shrinks;
}

bool cg_space_survey_init(cg_space_survey *survey, const cg_scene *scene, cg_error *error)
{
    *survey = (cg_space_survey){.maps = cg_game_maps_3d(scene)};
    if (!cg_chain_init(&survey->chain, scene, error) || !find_warm_up(survey, error)) {
        return false;
    }
    cg_vector3 *points = cg_alloc(SAMPLES + survey->chain.map_count, sizeof *points);
    cg_space_walker walker = {0};
    bool is_finite = true;
    for (size_t i = 0; i < SAMPLES; i++) {
        if (i % (SAMPLES / WALKERS) == 0) {
            walker = cg_space_walker_start(survey, cg_random_stream(2, i));
        }
        cg_space_walker_step(&walker, survey);
        points[i] = walker.at;
        is_finite &= distance(walker.at, (cg_vector3){0}) < 1e100;
    }
    if (is_finite) {
        enclose(survey, points,
                every_map_shrinks(survey, scene) ? add_tips(survey, scene, points)
                                                 : drop_outliers(points));
    }
    free(points);
    return is_finite || cg_fail(error, "the system diverges: its points spread beyond 1e100");
}

void cg_space_survey_free(cg_space_survey *survey)
{
    cg_chain_free(&survey->chain);
    free(survey->maps);
}
