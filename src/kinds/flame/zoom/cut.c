#include "kinds/flame/zoom/cut.h"

#include "base/memory.h"
#include "base/order.h"
#include "kinds/flame/engines/rules.h"
#include "kinds/flame/zoom/collapse.h"
#include "kinds/flame/zoom/sweep.h"

enum {
    TEST_LANES = 16,
    LANES_A_RANGE = 4,
    ENOUGH_HITS = 5,
    TESTS_A_CONCESSION = 4,
    STEPS_A_STRIDE = 20,
    MOST_TESTS = 48,
    MOST_YIELD_TESTS = 2, /* more would cut a torn path into specks */
    MOST_COLLAPSES = 6
};

#define GOOD_YIELD 0.5 /* of a piece's points, in view */
#define SHARD 0.2      /* of a region's half size */

/* One step of a witness's history. */
typedef struct {
    int map; /* -1 if the walker was placed at random there */
    uint32_t seed;
    int first_draw;
} recollection;

/* Step 0 is the first beyond the parent. Earlier ones must have had a map. */
static recollection recall(const cg_cutting *cutting, const cg_witness *witness, int step)
{
    const cg_flame_walk *walk = cutting->descent->walk;
    const cg_cloud_step *at = &cutting->descent->cloud->steps[witness->start];
    if (cutting->parent->depth == 0 && cg_flame_takes_final(walk, at->seed) && step-- == 0) {
        return (recollection){walk->map_count, at->seed, CG_DRAW_FINAL_TERMS};
    }
    at -= step;
    return (recollection){at->is_restart ? -1 : (int)at->point.state - 1, at->seed, CG_DRAW_TERMS};
}

/* The witness's value of the path's random number `range`, which is `random` of its `step`. */
static double value_of(const cg_cutting *cutting, const cg_witness *witness, int step, int range,
                       const cg_map_random *random)
{
    if (step < cutting->parent->depth) {
        cg_interval given = cutting->parent->ranges[range];
        return given.low + given.width * cg_share_of_range(witness->seed, range);
    }
    recollection past = recall(cutting, witness, step - cutting->parent->depth);
    return uniform_of(past.seed, past.first_draw + random->draw);
}

static int branch_of(const cg_map_random *random, double value)
{
    return random->branches ? random->branches[(int)(value * CG_BRANCH_CELLS)] : 0;
}

static void note(cg_path *path, int choice)
{
    path->key = cg_random_stream(path->key, (uint64_t)choice);
}

static double share_of_branch(const cg_map_random *random, double value)
{
    return random->branches
               ? random->branch_cells[branch_of(random, value)] / (double)CG_BRANCH_CELLS
               : 1;
}

/* Adds the witness's next step. False if it remembers none, or there is no room. */
static bool deepen(cg_path *path, const cg_cutting *cutting, const cg_witness *witness)
{
    int index = recall(cutting, witness, path->depth - cutting->parent->depth).map;
    if (index < 0 || path->depth == CG_PATH_MAX_DEPTH ||
        path->range_count + CG_MOST_RANDOMS > CG_PATH_MAX_RANGES) {
        return false;
    }
    const cg_precise_map *map = &cutting->descent->flame->maps[index];
    note(path, index);
    path->exact_measure *= cg_chance_before(cutting->descent, index,
                                            path->depth > 0 ? path->maps[path->depth - 1] : -1);
    for (const cg_map_random *random = map->randoms; random < map->randoms + map->random_count;
         random++) {
        double value = value_of(cutting, witness, path->depth, path->range_count, random);
        note(path, branch_of(random, value));
        path->exact_measure *= share_of_branch(random, value);
        path->ranges[path->range_count++] =
            random->is_continuous ? (cg_interval){0, 1} : (cg_interval){value, 0};
    }
    path->maps[path->depth++] = (uint16_t)index;
    return true;
}

/* How a blur's own scatter compares with that of the points which it is given. */
typedef enum {
    BLUR_SMALLER,
    BLUR_ALIKE,
    BLUR_LARGER
} blur_size;

typedef struct {
    uint8_t size;
    uint8_t slight; /* a bit for each of its first ranges with a width that scatters much less than
                       another */
} blur_report;

/* Keeps the witness's side of a step's ranges. They part at random places, so that the edges
 * between pieces fall elsewhere in each draw. */
static void narrow(cg_path *path, const cg_cutting *cutting, const cg_witness *witness, int step,
                   int first_range, unsigned spared)
{
    const cg_precise_map *map = &cutting->descent->flame->maps[path->maps[step]];
    for (int i = 0; i < map->random_count; i++) {
        cg_interval *range = &path->ranges[first_range + i];
        if (range->width > 0 && !(spared & 1)) {
            double lower = range->width * (0.3 + 0.4 * cg_share_of_range(path->key, step));
            bool is_above = value_of(cutting, witness, step, first_range + i, &map->randoms[i]) >=
                            range->low + lower;
            path->exact_measure *= (is_above ? range->width - lower : lower) / range->width;
            *range = is_above ? (cg_interval){range->low + lower, range->width - lower}
                              : (cg_interval){range->low, lower};
            note(path, is_above);
        }
        spared >>= range->width > 0;
    }
}

static double gap_between(const cg_lanes *lanes, int first, int second)
{
    return fabs(lanes->x[first] - lanes->x[second]) + fabs(lanes->y[first] - lanes->y[second]) +
           fabs(lanes->z[first] - lanes->z[second]);
}

/* Makes a lane a copy of another that has its neighbour's random numbers: all, or one row's. */
static void copy_lane(cg_tracer *tracer, int rows, int from, int to, int only_row)
{
    tracer->lanes.x[to] = tracer->lanes.x[from];
    tracer->lanes.y[to] = tracer->lanes.y[from];
    tracer->lanes.z[to] = tracer->lanes.z[from];
    for (int row = 0; row < rows; row++) {
        bool changes = only_row < 0 || row == only_row;
        tracer->chances[row][to] = tracer->chances[row][(from + changes) % TEST_LANES];
    }
}

/* Moves the test's lanes through a blur, along with copies that tell what scatters them. */
static blur_report move_and_compare(cg_tracer *tracer, const cg_path *path, int step,
                                    int first_range)
{
    const cg_precise_map *map = cg_path_map(tracer, path, step);
    for (int i = 0; i < TEST_LANES; i++) {
        copy_lane(tracer, map->random_count, i, TEST_LANES + i, -1);
    }
    int count = 2 * TEST_LANES;
    for (int row = 0; row < map->random_count && count < CG_LANES; row++) {
        for (int i = 0; path->ranges[first_range + row].width > 0 && i < LANES_A_RANGE; i++) {
            copy_lane(tracer, map->random_count, i, count++, row);
        }
    }
    cg_trace_move(tracer, path, step, count);
    int alike = 0;
    int larger = 0;
    for (int i = 0; i < TEST_LANES; i++) {
        double own = gap_between(&tracer->lanes, TEST_LANES + i, i);
        double given = gap_between(&tracer->lanes, TEST_LANES + i, (i + 1) % TEST_LANES);
        alike += own > given;
        larger += own > 3 * given;
    }
    blur_report report = {larger > TEST_LANES / 2  ? BLUR_LARGER
                          : alike > TEST_LANES / 2 ? BLUR_ALIKE
                                                   : BLUR_SMALLER,
                          0};
    double scatters[(CG_LANES - 2 * TEST_LANES) / LANES_A_RANGE] = {0};
    double most = 0;
    for (int i = 0; i < count - 2 * TEST_LANES; i++) {
        scatters[i / LANES_A_RANGE] +=
            gap_between(&tracer->lanes, 2 * TEST_LANES + i, i % LANES_A_RANGE);
        most = fmax(most, scatters[i / LANES_A_RANGE]);
    }
    for (size_t i = 0; i < CG_COUNT(scatters); i++) {
        report.slight |= (uint8_t)((scatters[i] < most / 3) << i);
    }
    return report;
}

/* A typical distance between the test's lanes, which neither outliers nor a seam inflate. */
static double spread_of(const cg_lanes *lanes)
{
    double gaps[TEST_LANES];
    for (int i = 0; i < TEST_LANES; i++) {
        gaps[i] = fmin(gap_between(lanes, i, (i + 1) % TEST_LANES), 1e30);
    }
    cg_sort_doubles(gaps, TEST_LANES);
    return gaps[TEST_LANES / 3] + 1e-100;
}

typedef struct {
    int hits;
    /* They lie close together. A path that a seam has torn stays so, however small its parts get.
     */
    bool is_shard;
    int steps; /* that may be added before the next test, and will hardly overshoot */
} test_result;

/* Also gives the size of each step's blur. */
static test_result test(cg_tracer *tracer, const cg_path *path, const cg_region *region,
                        blur_report *blurs)
{
    uint64_t random = path->key;
    cg_trace_begin(tracer, path, TEST_LANES, &random);
    double whole = spread_of(&tracer->lanes);
    for (int step = path->depth - 1, range = path->range_count; step >= 0; step--) {
        const cg_precise_map *map = cg_path_map(tracer, path, step);
        range -= map->random_count;
        cg_trace_roll(tracer, path, step, range, TEST_LANES);
        blurs[step] = (blur_report){BLUR_SMALLER, 0};
        if (map->blurs) {
            blurs[step] = move_and_compare(tracer, path, step, range);
        } else {
            cg_trace_move(tracer, path, step, TEST_LANES);
        }
    }
    double spread = spread_of(&tracer->lanes);
    double way_left =
        log(spread / (region->half.x + region->half.y)) / fmax(log(whole / spread), 0.1);
    test_result result = {0};
    cg_box seen = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    for (int i = 0; i < TEST_LANES; i++) {
        cg_vector place = cg_trace_place(tracer, region, i);
        seen = cg_is_inside(place) ? cg_box_with(seen, place, 0) : seen;
        result.hits += cg_is_inside(place);
    }
    result.is_shard = result.hits >= 2 && cg_box_size(seen) < SHARD;
    result.steps = (int)(1 + path->depth * cg_within(way_left, 0, result.hits ? 0.06 : 0.2));
    return result;
}

/* Shrinks what scatters the path most. Behind a blur that outweighs them, the inner steps stay
 * free: so fog is drawn as fog, and by a short path. False if nothing could shrink. */
static bool shrink(cg_path *path, const cg_cutting *cutting, const cg_witness *witness,
                   const blur_report *blurs, int steps)
{
    uint64_t before = path->key;
    for (int step = 0, range = 0; step < path->depth; step++) {
        if (blurs[step].size != BLUR_SMALLER) {
            narrow(path, cutting, witness, step, range, blurs[step].slight);
        }
        if (blurs[step].size == BLUR_LARGER) {
            return true;
        }
        range += cutting->descent->flame->maps[path->maps[step]].random_count;
    }
    while (steps-- > 0 && path->exact_measure >= cutting->least_odds &&
           deepen(path, cutting, witness)) {
    }
    return path->key != before;
}

/* Until the cut ends, its exact measure is a share of the parent's. */
static cg_path copy_into(cg_tracer *tracer, const cg_path *parent)
{
    for (int i = 0; i < parent->depth; i++) {
        tracer->maps[i] = parent->maps[i];
    }
    for (int i = 0; i < parent->range_count; i++) {
        tracer->ranges[i] = parent->ranges[i];
    }
    return (cg_path){tracer->maps,        tracer->ranges,     parent->depth,
                     parent->range_count, .key = parent->key, .exact_measure = 1};
}

/* What has been tried with a path of a view. */
typedef struct {
    int yield_tests, collapses;
} attempts;

/* The engines spend a piece's misses too, and the test's few lanes let some pass that nearly always
 * miss. Each call asks for less. */
static bool yields_well(cg_tracer *tracer, const cg_path *path, const cg_region *region,
                        attempts *tried)
{
    uint64_t random = cg_random_stream(path->key, 1);
    cg_trace(tracer, path, &random);
    double wanted = GOOD_YIELD * (1 - (double)tried->yield_tests++ / MOST_YIELD_TESTS);
    return cg_trace_count_in(tracer, region, CG_LANES) >= wanted * CG_LANES;
}

/* Makes a path of a view fog, or collapses it. False if it is to be cut finer first. */
static bool make_piece(cg_tracer *tracer, const cg_cutting *cutting, cg_path *path,
                       blur_report *blurs, attempts *tried, bool *is_last)
{
    path->is_fog = cg_sweeps_evenly(tracer, path, cutting->region, NULL);
    if (path->is_fog) {
        return true;
    }
    if (!*is_last && tried->collapses == 0 && !yields_well(tracer, path, cutting->region, tried)) {
        return false;
    }
    *is_last |= ++tried->collapses == MOST_COLLAPSES;
    cg_collapse_goal goal = {cutting->region, cutting->pixels, tried->collapses > 1, *is_last};
    path->collapsed = (tracer->flame->is_3d ? cg_collapse_3d : cg_collapse)(tracer, path, &goal);
    /* If not, it lies across a seam, or a blur is still too wide to be a smear. */
    for (int step = 0; !path->collapsed && step < path->depth; step++) {
        blurs[step].size = blurs[step].size == BLUR_LARGER ? BLUR_LARGER : BLUR_ALIKE;
    }
    return path->collapsed || *is_last;
}

cg_path cg_cut(cg_tracer *tracer, const cg_cutting *cutting, const cg_witness *witness)
{
    cg_path path = copy_into(tracer, cutting->parent);
    note(&path, CG_FLAME_MAX_MAPS + 1);
    /* Opacity goes by the last map before the final one, so every path has that. */
    while ((path.depth == 0 || path.maps[path.depth - 1] == tracer->flame->map_count) &&
           deepen(&path, cutting, witness)) {
    }
    blur_report blurs[CG_PATH_MAX_DEPTH] = {0};
    attempts tried = {0};
    bool is_last = false;
    for (int tests = 0;; tests++) {
        test_result result = test(tracer, &path, cutting->region, blurs);
        bool is_small = result.hits >= CG_MAX(ENOUGH_HITS - tests / TESTS_A_CONCESSION, 1) ||
                        result.is_shard || is_last;
        if (is_small && (cutting->pixels.y == 0 ||
                         make_piece(tracer, cutting, &path, blurs, &tried, &is_last))) {
            break;
        }
        path.is_unfinished = path.exact_measure < cutting->least_odds;
        if (path.is_unfinished) {
            break;
        }
        /* Maps that hardly contract need hundreds of steps, so the strides grow. */
        int stride = 1 + (path.depth - cutting->parent->depth) / STEPS_A_STRIDE;
        int steps = result.steps + tests / TESTS_A_CONCESSION * stride;
        is_last = !shrink(&path, cutting, witness, blurs, steps) || tests == MOST_TESTS;
    }
    /* One that was cut short may overlap others. */
    path.exact_measure = is_last ? 0 : path.exact_measure * cutting->parent->exact_measure;
    return path;
}

bool cg_cut_holds(const cg_cutting *cutting, const cg_path *path, const cg_witness *witness)
{
    int given = cutting->parent->depth;
    for (int step = given; step < path->depth; step++) {
        if (recall(cutting, witness, step - given).map != path->maps[step]) {
            return false;
        }
    }
    for (int step = 0, index = 0; index < path->range_count; step++) {
        const cg_precise_map *map = &cutting->descent->flame->maps[path->maps[step]];
        for (int i = 0; i < map->random_count; i++, index++) {
            const cg_map_random *random = &map->randoms[i];
            cg_interval range = path->ranges[index];
            if (step < given && !random->is_continuous) {
                continue;
            }
            double value = value_of(cutting, witness, step, index, random);
            if (random->is_continuous ? !cg_interval_holds(range, value)
                                      : branch_of(random, value) != branch_of(random, range.low)) {
                return false;
            }
        }
    }
    return true;
}
