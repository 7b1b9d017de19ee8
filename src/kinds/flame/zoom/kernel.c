/* The build sets CG_KERNEL to the function's name. */
#define CG_IN_DOUBLES

#include "kinds/flame/zoom/kernel.h"

#include "kinds/flame/variations/all.h"

/* Runs i up to a count that the compiler can see to be whole vectors. */
#define EACH(count) for (int i = 0; i < (((count) + CG_LANE_STEP - 1) & -CG_LANE_STEP); i++)

FORMULA term term_at(term p, real x, real y, real z, const real *chances)
{
    p.x = x;
    p.y = y;
    p.z = z;
    p.rr = x * x + y * y;
    p.r = r_sqrt(p.rr);
    p.chances = chances;
    return p;
}

typedef struct {
    term shared;
    const double *values;
    int count;
    const double *z; /* of the points; zeros in a flat flame */
} term_job;

#define DEFINE(name, is_source, parameters, described, arguments)                                  \
    static void add_##name(const term_job *job, const double *restrict chances,                    \
                           const cg_lanes *restrict at, cg_lanes *restrict sum)                    \
    {                                                                                              \
        const term shared = job->shared;                                                           \
        const double *restrict z = job->z;                                                         \
        const int count = job->count;                                                              \
        double values[CG_MAX_PARAMETERS];                                                          \
        memcpy(values, job->values, sizeof values);                                                \
        EACH(count)                                                                                \
        {                                                                                          \
            vec2 image = v_##name(term_at(shared, at->x[i], at->y[i], z[i], chances + i)           \
                                      CG_UNWRAP arguments);                                        \
            sum->x[i] += image.x * shared.w;                                                       \
            sum->y[i] += image.y * shared.w;                                                       \
        }                                                                                          \
    }
#define NAME(name, ...) add_##name,

CG_EACH_VARIATION(DEFINE)
static void (*const adders[])(const term_job *, const double *, const cg_lanes *,
                              cg_lanes *) = {CG_EACH_VARIATION(NAME)};

#define DEFINE_Z(name, arguments)                                                                  \
    static void add_z_##name(const term_job *job, const double *restrict chances,                  \
                             const cg_lanes *restrict at, cg_lanes *restrict sum)                  \
    {                                                                                              \
        const term shared = job->shared;                                                           \
        const int count = job->count;                                                              \
        double values[CG_MAX_PARAMETERS];                                                          \
        memcpy(values, job->values, sizeof values);                                                \
        EACH(count)                                                                                \
        {                                                                                          \
            sum->z[i] += z_##name(term_at(shared, at->x[i], at->y[i], at->z[i], chances + i)       \
                                      CG_UNWRAP arguments) *                                       \
                         shared.w;                                                                 \
        }                                                                                          \
    }
#define NAME_Z(name, arguments) [CG_VARIATION_##name] = add_z_##name,

CG_EACH_DEPTH(DEFINE_Z)
static void (*const z_adders[CG_VARIATION_COUNT])(const term_job *, const double *,
                                                  const cg_lanes *,
                                                  cg_lanes *) = {CG_EACH_DEPTH(NAME_Z)};

static void begin_sum(int count, bool copies, const cg_lanes *restrict at, cg_lanes *restrict sum)
{
    EACH(count)
    {
        real x = at->x[i];
        real y = at->y[i];
        sum->x[i] = copies ? x : 0;
        sum->y[i] = copies ? y : 0;
    }
}

static void enter(cg_affine t, int count, const cg_lanes *restrict points, cg_lanes *restrict out)
{
    EACH(count)
    {
        out->x[i] = t.a * points->x[i] + t.b * points->y[i] + t.e;
        out->y[i] = t.c * points->x[i] + t.d * points->y[i] + t.f;
    }
}

static void enter_3d(cg_depth_terms t, int count, const cg_lanes *restrict points,
                     cg_lanes *restrict out)
{
    EACH(count)
    {
        out->x[i] += t.x_by_z * points->z[i];
        out->y[i] += t.y_by_z * points->z[i];
        out->z[i] = t.z_by_x * points->x[i] + t.z_by_y * points->y[i] +
                    (1 + t.z_growth) * points->z[i] + t.z_shift;
    }
}

static void add_z(double weight, bool begins, int count, const cg_lanes *restrict at,
                  cg_lanes *restrict sum)
{
    EACH(count)
    {
        sum->z[i] = (begins ? 0 : sum->z[i]) + weight * at->z[i];
    }
}

static void leave_3d(int count, const cg_lanes *restrict sum, cg_lanes *restrict points)
{
    EACH(count)
    {
        real x = points->x[i];
        /* NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): a term has set it */
        points->z[i] = sum->z[i];
        points->x[i] = r_abs(sum->z[i]) < CG_FLAME_ESCAPE ? x : NAN;
    }
}

/* A point that was NaN stays so, even if the variations ignored it. */
static void leave(cg_affine t, int count, const cg_lanes *restrict sum, cg_lanes *restrict points)
{
    EACH(count)
    {
        /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): begin_sum set them */
        real x = t.a * sum->x[i] + t.b * sum->y[i] + t.e;
        real y = t.c * sum->x[i] + t.d * sum->y[i] + t.f;
        real distance = r_abs(x) + r_abs(y) + 0 * points->x[i];
        points->x[i] = distance < CG_FLAME_ESCAPE ? x : NAN;
        points->y[i] = y;
    }
}

void CG_KERNEL(const cg_precise_map *map, const double *chances, int count, cg_lanes *points)
{
    const cg_affine *t = &map->affine;
    term_job job = {
        {.b = t->b, .d = t->d, .e = t->e, .f = t->f, .is_fractorium = map->is_fractorium},
        .count = count};
    static const double zeros[CG_LANES];
    cg_lanes buffers[2];
    int now = 0;
    enter(*t, count, points, &buffers[now]);
    int z_count = map->is_3d ? count : 0;
    enter_3d(map->depth, z_count, points, &buffers[now]);
    int index = 0;
    for (cg_term_stage stage = CG_TERM_PRE; stage <= CG_TERM_POST; stage++) {
        if (stage == CG_TERM_SUM) {
            begin_sum(count, false, &buffers[now], &buffers[!now]);
            add_z(0, true, z_count, &buffers[now], &buffers[!now]);
        }
        for (; index < map->term_count && map->terms[index].stage == stage; index++) {
            const cg_flame_term *variation = &map->terms[index];
            if (stage != CG_TERM_SUM) {
                begin_sum(count, variation->variation->is_source, &buffers[now], &buffers[!now]);
                add_z(variation->variation->is_source, true, z_count, &buffers[now],
                      &buffers[!now]);
            }
            job.shared.w = variation->weight;
            job.values = variation->parameters;
            job.shared.is_summed = stage == CG_TERM_SUM;
            job.z = map->is_3d ? buffers[now].z : zeros;
            const ptrdiff_t number = variation->variation - cg_variations;
            const double *own = chances + (ptrdiff_t)map->first_randoms[index] * CG_LANES;
            adders[number](&job, own, &buffers[now], &buffers[!now]);
            if (map->is_3d && z_adders[number]) {
                z_adders[number](&job, own, &buffers[now], &buffers[!now]);
            } else {
                add_z(variation->weight, false, z_count, &buffers[now], &buffers[!now]);
            }
            now ^= stage != CG_TERM_SUM;
        }
        now ^= stage == CG_TERM_SUM;
    }
    leave(map->post, count, &buffers[now], points);
    leave_3d(z_count, &buffers[now], points);
}
