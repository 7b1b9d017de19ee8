#include "kinds/flame/zoom/precise.h"

#include "base/memory.h"
#include "base/random.h"
#include "engines/cpu/cpu_engine.h"

#include <string.h>

enum {
    PROBE_ROUNDS = 4,
    BRANCH_PROBES = 3,
    /* With more, a path for each would be too many: they are narrowed down together, as a blur is.
     */
    MOST_BRANCHES = 128
};

/* One variation by itself, to be tried on points of all sizes. No list says which random numbers a
 * formula uses, so that a new variation is still written in one place. */
typedef struct {
    cg_precise_kernel *kernel;
    cg_precise_map map;
    cg_lanes points;
    double chances[CG_DRAWS_A_TERM][CG_LANES];
    uint64_t random;
} probe;

static void scatter(probe *test)
{
    for (int i = 0; i < CG_LANES; i++) {
        double size = ldexp(1, i % 16 - 6);
        test->points.x[i] = size * (cg_random_unit(&test->random) - 0.5);
        test->points.y[i] = size * (cg_random_unit(&test->random) - 0.5);
        test->points.z[i] = test->map.is_3d ? size / 4 : 0;
        for (int draw = 0; draw < CG_DRAWS_A_TERM; draw++) {
            test->chances[draw][i] = cg_random_unit(&test->random);
        }
    }
}

static cg_lanes images(const probe *test)
{
    cg_lanes moved = test->points;
    test->kernel(&test->map, &test->chances[0][0], CG_LANES, &moved);
    return moved;
}

static bool differ(const cg_lanes *a, int i, const cg_lanes *b, int j)
{
    return fabs(a->x[i] - b->x[j]) + fabs(a->y[i] - b->y[j]) + fabs(a->z[i] - b->z[j]) > 0;
}

/* How many probes move when one random number is multiplied by `factor`. */
static int count_moved(probe *test, const cg_lanes *before, int draw, double factor)
{
    double kept[CG_LANES];
    memcpy(kept, test->chances[draw], sizeof kept);
    for (int i = 0; i < CG_LANES; i++) {
        test->chances[draw][i] *= factor;
    }
    cg_lanes after = images(test);
    memcpy(test->chances[draw], kept, sizeof kept);
    int moved = 0;
    for (int i = 0; i < CG_LANES; i++) {
        moved += differ(before, i, &after, i);
    }
    return moved;
}

/* Numbers the runs of cells that send one point to the same place. */
static void number_branches(probe *test, int draw, uint16_t *branches)
{
    scatter(test);
    for (int i = 0; i < CG_LANES; i++) {
        test->points.x[i] = 0.25 + test->chances[0][0];
        test->points.y[i] = 0.25 + test->chances[1][0];
        test->points.z[i] = test->map.is_3d ? 0.5 : 0;
    }
    for (int row = 0; row < CG_DRAWS_A_TERM; row++) {
        for (int i = 1; i < CG_LANES; i++) {
            test->chances[row][i] = test->chances[row][0];
        }
    }
    branches[0] = 0;
    for (int first = 0; first < CG_BRANCH_CELLS; first += CG_LANES - 1) {
        for (int i = 0; i < CG_LANES; i++) {
            test->chances[draw][i] = (first + i + 0.5) / CG_BRANCH_CELLS;
        }
        cg_lanes moved = images(test);
        for (int i = 1; i < CG_LANES && first + i < CG_BRANCH_CELLS; i++) {
            branches[first + i] =
                (uint16_t)(branches[first + i - 1] + differ(&moved, i, &moved, i - 1));
        }
    }
}

/* Where the branch depends on the point too, no two cells count as one branch. */
static uint16_t *find_branches(probe *test, int draw)
{
    uint16_t *branches = cg_alloc(2 * (size_t)CG_BRANCH_CELLS, sizeof *branches);
    uint16_t again[CG_BRANCH_CELLS];
    number_branches(test, draw, branches);
    bool agree = branches[CG_BRANCH_CELLS - 1] > 0; /* it is known to have two */
    for (int i = 1; agree && i < BRANCH_PROBES; i++) {
        number_branches(test, draw, again);
        agree = memcmp(branches, again, sizeof again) == 0;
    }
    for (int cell = 0; cell < CG_BRANCH_CELLS; cell++) {
        branches[cell] = agree ? branches[cell] : (uint16_t)cell;
        branches[CG_BRANCH_CELLS + branches[cell]]++;
    }
    return branches;
}

/* Adds the term's random numbers to the map's, up to the last that has an effect. */
static void study_term(cg_precise_map *map, int index, cg_precise_kernel *kernel)
{
    probe test = {.kernel = kernel,
                  .map = {.affine = CG_IDENTITY,
                          .post = CG_IDENTITY,
                          .is_3d = map->is_3d,
                          .term_count = 1,
                          .terms = {map->terms[index]}}};
    test.map.terms[0].stage = CG_TERM_SUM;
    int jumped[CG_DRAWS_A_TERM] = {0};
    int crept[CG_DRAWS_A_TERM] = {0};
    int used = 0;
    for (int round = 0; round < PROBE_ROUNDS; round++) {
        scatter(&test);
        cg_lanes before = images(&test);
        for (int draw = 0; draw < CG_DRAWS_A_TERM; draw++) {
            jumped[draw] += count_moved(&test, &before, draw, 0.3);
            crept[draw] += jumped[draw] ? count_moved(&test, &before, draw, 1 - 1e-7) : 0;
            used = jumped[draw] && draw >= used ? draw + 1 : used;
        }
    }
    map->first_randoms[index] = map->random_count;
    map->randoms =
        cg_resize(map->randoms, (size_t)map->random_count + used + 1, sizeof *map->randoms);
    for (int draw = 0; draw < used; draw++) {
        bool is_continuous = crept[draw] > jumped[draw] / 2;
        uint16_t *branches = jumped[draw] && !is_continuous ? find_branches(&test, draw) : NULL;
        bool is_stepped = branches && branches[CG_BRANCH_CELLS - 1] >= MOST_BRANCHES;
        if (is_stepped) {
            free(branches);
            branches = NULL;
        }
        map->blurs |= is_continuous || is_stepped;
        map->randoms[map->random_count++] =
            (cg_map_random){index * CG_DRAWS_A_TERM + draw, is_continuous || is_stepped, is_stepped,
                            branches, branches ? branches + CG_BRANCH_CELLS : NULL};
    }
}

static void init_map(cg_precise_map *map, const cg_flame_map *given, cg_walk_map *rounded,
                     bool is_3d, cg_precise_kernel *kernel)
{
    *map = (cg_precise_map){.affine = given->affine,
                            .post = given->post,
                            .depth = given->depth,
                            .is_3d = is_3d,
                            .color_scale = 1 - given->color_speed,
                            .color_offset = given->color * given->color_speed,
                            .is_fractorium = rounded->is_fractorium};
    map->term_count = given->term_count;
    cg_flame_map_played_terms(given, map->terms);
    for (int i = 0; i < map->term_count; i++) {
        study_term(map, i, kernel);
        rounded->terms[i].first_range = map->first_randoms[i];
    }
}

static double *chances_of(const cg_flame *flame)
{
    size_t count = (size_t)flame->map_count;
    double *chances = cg_alloc(count * count, sizeof *chances);
    for (size_t last = 0; last < count; last++) {
        double *row = chances + last * count;
        double sum = 0;
        for (size_t next = 0; next < count; next++) {
            sum += row[next] = flame->maps[next].weight * flame->maps[last].xaos[next];
        }
        for (size_t next = 0; next < count; next++) {
            row[next] = sum > 0 ? row[next] / sum : 0;
        }
    }
    return chances;
}

void cg_precise_flame_init(cg_precise_flame *precise, const cg_flame *flame, cg_flame_walk *walk)
{
    double angle = flame->rotate * M_PI / 180;
    *precise =
        (cg_precise_flame){.kernel = CG_KERNEL_FOR(cg_precise_kernel, cg_cpu_instruction_set(0)),
                           .map_count = flame->map_count,
                           .maps = cg_alloc((size_t)flame->map_count + 1, sizeof *precise->maps),
                           .chances = chances_of(flame),
                           .is_3d = walk->is_3d,
                           .pivot = flame->center,
                           .turn = {cos(angle), sin(angle)}};
    for (int i = 0; i < flame->map_count + flame->has_final; i++) {
        init_map(&precise->maps[i], i < flame->map_count ? &flame->maps[i] : &flame->final,
                 &walk->maps[i], walk->is_3d, precise->kernel);
    }
}

void cg_precise_flame_free(cg_precise_flame *precise)
{
    for (int i = 0; i <= precise->map_count; i++) {
        for (int k = 0; k < precise->maps[i].random_count; k++) {
            free(precise->maps[i].randoms[k].branches);
        }
        free(precise->maps[i].randoms);
    }
    free(precise->maps);
    free(precise->chances);
}
