#include "kinds/flame/zoom/pieces.h"

#include "base/memory.h"
#include "base/order.h"
#include "kinds/flame/zoom/collapse.h"
#include "plan/choice.h"
#include "platform/parallel.h"

enum {
    WEIGHING_TRACES = 256 /* shared by weight */
};

/* In steps of a walker, which sorts and plots as well. */
#define INNER_STEP_COST 0.4
#define POLYNOMIAL_COST 1.5
/* A piece that lands in view less often would starve the others, and is drawn too faint instead. */
#define LEAST_YIELD (1.0 / 256)

typedef struct {
    const cg_descent *descent;
    const cg_level *level;
    double *masses;
} weighing;

static void weigh_path(void *context, size_t index, int worker)
{
    const weighing *job = context;
    const cg_path *path = &job->level->paths[index];
    if (path->is_fog || path->exact_measure > 0) {
        job->masses[index] = path->is_fog ? path->weight : path->exact_measure;
        return;
    }
    cg_tracer *tracer = &job->descent->tracers[worker];
    uint64_t random = cg_random_stream(path->key, job->level->work);
    int traces = 1 + (int)(WEIGHING_TRACES * path->weight / job->level->mass);
    int hits = path->collapsed->hits;
    for (int i = 1; i < traces; i++) {
        cg_trace(tracer, path, &random);
        hits += cg_trace_count_in(tracer, &job->level->region, CG_LANES);
    }
    tracer->work = 0;
    job->masses[index] =
        fmin(cg_whole_measure(path, traces * CG_LANES, hits), path->weight / LEAST_YIELD);
}

/* A walker is admitted in proportion to the chance that the piece's first map follows its last.
 * Gives the share of the walkers that are, for each first map. */
static void pack_admissions(cg_flame_pieces *pieces, const cg_descent *descent, double *shares)
{
    size_t maps = (size_t)descent->flame->map_count;
    size_t rows = descent->cloud->last_map.rows ? maps : 1;
    pieces->admission_count = rows * maps;
    pieces->admissions = cg_alloc(rows * maps, sizeof *pieces->admissions);
    for (size_t next = 0; next < maps; next++) {
        const double *chances = descent->flame->chances + next;
        const double *takes = descent->cloud->shares;
        double most = 0;
        for (size_t last = 0; last < maps; last++) {
            most = takes[last] > 0 ? fmax(most, chances[last * maps]) : most;
        }
        shares[next] = 0;
        for (size_t last = 0; last < maps; last++) {
            double admission = rows > 1 && most > 0 ? chances[last * maps] / most : 1;
            pieces->admissions[next % rows * maps + last] = (float)fmin(admission, 1);
            shares[next] += admission * takes[last];
        }
    }
}

static void pack_piece(cg_flame_pieces *pieces, const cg_precise_flame *flame, const cg_path *path)
{
    const cg_collapsed *collapsed = path->collapsed;
    cg_flame_piece *piece = &pieces->at[pieces->count++];
    *piece = collapsed->piece;
    piece->first_admission = (uint32_t)((size_t)path->maps[path->depth - 1] *
                                        (size_t)flame->map_count % pieces->admission_count);
    piece->first_smear = (uint32_t)pieces->smear_count;
    for (uint32_t i = 0; i < piece->smear_count; i++) {
        pieces->smears[pieces->smear_count++] = collapsed->smears[i];
    }
    for (int i = collapsed->outer_ranges; i < path->range_count; i++) {
        pieces->ranges[pieces->range_count++] =
            (cg_range){(float)path->ranges[i].low, (float)path->ranges[i].width};
    }
    piece->first_step = (uint32_t)pieces->step_count;
    piece->step_count = (uint32_t)(path->depth - collapsed->outer_steps);
    uint32_t range = (uint32_t)pieces->range_count;
    double color_scale = 1;
    double color_offset = 0;
    for (int step = path->depth - 1; step >= 0; step--) {
        const cg_precise_map *map = &flame->maps[path->maps[step]];
        color_scale *= map->color_scale;
        color_offset = color_offset * map->color_scale + map->color_offset;
        if (step >= collapsed->outer_steps) {
            range -= (uint32_t)map->random_count;
            pieces->steps[pieces->step_count++] = (cg_piece_step){path->maps[step], range};
        }
    }
    /* Subnormal floats are slow. */
    piece->color_scale = fabs(color_scale) < 1e-20 ? 0 : cg_tame(color_scale);
    piece->color_offset = cg_tame(color_offset);
}

static cg_flame_pieces *allocate(const cg_level *level)
{
    size_t steps = 1;
    size_t ranges = CG_DRAWS_A_TERM;
    size_t smears = 1;
    for (const cg_path *path = level->paths; path < level->paths + level->count; path++) {
        steps += (size_t)(path->depth - path->collapsed->outer_steps);
        ranges += (size_t)(path->range_count - path->collapsed->outer_ranges);
        smears += path->collapsed->piece.smear_count;
    }
    cg_flame_pieces *pieces = cg_alloc(1, sizeof *pieces);
    atomic_init(&pieces->users, 1);
    pieces->at = cg_alloc(level->count, sizeof *pieces->at);
    pieces->steps = cg_alloc(steps, sizeof *pieces->steps);
    pieces->ranges = cg_alloc(ranges, sizeof *pieces->ranges);
    pieces->smears = cg_alloc(smears, sizeof *pieces->smears);
    return pieces;
}

static cg_transform rounded_distortion(const cg_affine *m)
{
    return cg_affine_scale(m) < 1e20
               ? (cg_transform){(float)m->a, (float)m->b, (float)m->c, (float)m->d, 0, 0, 1, 0}
               : (cg_transform){0};
}

cg_packed_pieces cg_pieces_pack(const cg_descent *descent, const cg_level *level)
{
    uint32_t bits = cg_choice_bits(level->count);
    weighing job = {descent, level, cg_alloc((size_t)1 << bits, sizeof(double))};
    cg_parallel_for(descent->threads, level->count, weigh_path, &job);
    cg_packed_pieces packed = {.pieces = allocate(level),
                               .distortions = cg_alloc(level->count, sizeof(cg_transform))};
    double admitted[CG_FLAME_MAX_MAPS] = {0};
    pack_admissions(packed.pieces, descent, admitted);
    for (size_t i = 0; i < level->count; i++) {
        const cg_path *path = &level->paths[i];
        pack_piece(packed.pieces, descent->flame, path);
        packed.distortions[i] = rounded_distortion(&path->collapsed->distortion);
        double share = fmax(admitted[path->maps[path->depth - 1]], 1.0 / CG_CLOUD_POINTS);
        job.masses[i] /= share;
        packed.mass += job.masses[i];
        packed.cost += job.masses[i] * share *
                       (POLYNOMIAL_COST + INNER_STEP_COST * packed.pieces->at[i].step_count);
    }
    packed.cost = 1 + packed.cost / packed.mass;
    for (size_t i = 0; i < level->count; i++) {
        job.masses[i] /= packed.mass;
    }
    packed.pieces->choice = cg_choice_create(job.masses, 1, bits);
    free(job.masses);
    return packed;
}
