/* A deep view of a flame shows the true measure, in its true colours. */
#include "base/memory.h"
#include "bench/flame_zoom.h"
#include "engines/cpu/cpu_engine.h"
#include "support/games.h"

#include <complex.h>

enum {
    SIDE = 96, /* pixels */
    GRID = 12,
    CELLS = GRID * GRID,
    MAPS = 3
};

#define CLOSE 0.03 /* in total variation */
/* The red of a hit is 510 times its colour index, up to an index of a half. */
#define RED_RAMP "colors = 0 #000000 #ff0000; palette-mode = linear"

typedef struct {
    double mass[CELLS], red[CELLS]; /* shares of the whole measure; the latter times 0..255 */
    double hottest;                 /* a pixel's hits over the mean */
} coarse_picture;

static uint64_t seed = CG_DEFAULT_SEED;

static double sum_of(const double *cells)
{
    double sum = 0;
    for (int i = 0; i < CELLS; i++) {
        sum += cells[i];
    }
    return sum;
}

static double total_variation(const double *a, const double *b)
{
    double distance = 0;
    double sums[2] = {sum_of(a), sum_of(b)};
    for (int i = 0; i < CELLS; i++) {
        distance += fabs(a[i] / sums[0] - b[i] / sums[1]) / 2;
    }
    return distance;
}

/* `draws` of pieces, or if that is 0, `plain_points` of the plain game. */
static coarse_picture draw(const cg_system *system, cg_view view, int draws, double plain_points)
{
    cg_plan_request request = request_of(view, SIDE, SIDE);
    request.seed = seed;
    request.sampling = draws ? CG_SAMPLING_VIEW : CG_SAMPLING_PLAIN;
    cg_plan *plan = plan_of(system, &request);
    assert_int_equal(plan->accuracy, draws ? CG_PLAN_SAMPLED : CG_PLAN_EXACT);
    cg_engine *engine = cg_cpu_engine_create(0, 0);
    cg_render_report report;
    cg_histogram histogram =
        play(engine, system, &request, draws ? draws * plan->draw_points : (uint64_t)plain_points,
             &report);
    coarse_picture picture = {0};
    double per_hit = exp2(report.log2_mass) / (double)report.points;
    double mean = (double)cg_histogram_total(&histogram) / (SIDE * SIDE);
    for (size_t i = 0; i < (size_t)SIDE * SIDE; i++) {
        size_t cell = i / SIDE * GRID / SIDE * GRID + i % SIDE * GRID / SIDE;
        picture.mass[cell] += per_hit * (double)histogram.hits[i];
        picture.red[cell] += per_hit * (double)histogram.color_sums[3 * i];
        picture.hottest = fmax(picture.hottest, (double)histogram.hits[i] / mean);
    }
    cg_histogram_free(&histogram);
    cg_engine_destroy(engine);
    cg_plan_destroy(plan);
    return picture;
}

static void assert_same_measure(const coarse_picture *actual, const coarse_picture *expected)
{
    double ratio = sum_of(actual->mass) / sum_of(expected->mass);
    print_message("%.4f apart, with %.3f of the measure %.3g\n",
                  total_variation(actual->mass, expected->mass), ratio, sum_of(expected->mass));
    assert_near(total_variation(actual->mass, expected->mass), 0, CLOSE);
    assert_near(ratio, 1, 0.1);
    if (sum_of(expected->red) > 0) {
        assert_near(total_variation(actual->red, expected->red), 0, CLOSE);
        assert_near(sum_of(actual->red) / sum_of(actual->mass),
                    sum_of(expected->red) / sum_of(expected->mass), 2);
    }
}

/* The flame's y runs down, and the view's up. */
static cg_view view_about(double complex middle, double span)
{
    cg_view view = {0};
    cg_real_from_double(&view.x, creal(middle), 17);
    cg_real_from_double(&view.y, -cimag(middle), 17);
    cg_real_from_double(&view.span, span, 6);
    return view;
}

/* `place` is in view heights from the middle. */
static void deposit(coarse_picture *picture, double complex place, double mass, double red)
{
    if (fabs(creal(place)) < 0.5 && fabs(cimag(place)) < 0.5) {
        int cell = (int)((cimag(place) + 0.5) * GRID) * GRID + (int)((creal(place) + 0.5) * GRID);
        picture->mass[cell] += mass;
        picture->red[cell] += mass * red;
    }
}

/* Three similarities that overlap a little, within 1.5 of the origin. The last never follows
 * itself, and is plotted a tenth of the time: flam3 takes 10^log2 of an opacity. */
#define SIMILARITIES                                                                               \
    "xform = linear=1 coefs=0.53,0.1,-0.1,0.53,-0.5,0.3 color=0 color_speed=0.1;"                  \
    "xform = linear=1 coefs=0.55,0,0,0.55,0.5,0.3 color=0.5 color_speed=0.1;"                      \
    "xform = linear=1 coefs=0.5,-0.2,0.2,0.5,0,-0.5 color=0.2 color_speed=0.1 opacity=0.5 "        \
    "chaos=1,1,0;" RED_RAMP
#define MOBIUS                                                                                     \
    "final = color_speed=0 mobius=1 mobius_re_a=1 mobius_im_b=0.3 mobius_re_c=0.2 mobius_re_d=1;"

static const double complex factors[MAPS] = {0.53 + 0.1 * I, 0.55, 0.5 - 0.2 * I};
static const double complex shifts[MAPS] = {-0.5 + 0.3 * I, 0.5 + 0.3 * I, -0.5 * I};
static const double colors[MAPS] = {0, 0.5, 0.2};
static const double visibilities[MAPS] = {1, 1, 0.1};
static const double stationary[MAPS] = {3.0 / 8, 3.0 / 8, 1.0 / 4};
static const double next_chances[MAPS][MAPS] = {
    {1.0 / 3, 1.0 / 3, 1.0 / 3}, {1.0 / 3, 1.0 / 3, 1.0 / 3}, {0.5, 0.5, 0}};

/* The points whose last maps are given. */
typedef struct {
    double complex factor, shift;
    double mass, color_scale, color_offset;
    int innermost; /* or -1 */
} cylinder;

static cylinder refined(cylinder outer, int map)
{
    double chance = outer.innermost < 0
                        ? visibilities[map]
                        : next_chances[map][outer.innermost] / stationary[outer.innermost];
    return (cylinder){outer.factor * factors[map],
                      outer.shift + outer.factor * shifts[map],
                      outer.mass * stationary[map] * chance,
                      outer.color_scale * 0.9,
                      outer.color_offset + outer.color_scale * 0.1 * colors[map],
                      map};
}

typedef struct {
    bool has_final;
    double complex middle;
    double span;
    coarse_picture picture;
} oracle;

static double complex plotted(const oracle *job, double complex z)
{
    return job->has_final ? (z + 0.3 * I) / (0.2 * z + 1) : z;
}

static void subdivide(oracle *job, cylinder piece)
{
    double complex place = (plotted(job, piece.shift) - job->middle) / job->span;
    double radius = 1.5 * (job->has_final ? 2.1 : 1) * cabs(piece.factor) / job->span;
    if (piece.mass == 0 || cabs(place) > radius + M_SQRT1_2) {
        return;
    }
    if (radius < 0.08 / GRID) {
        deposit(&job->picture, place, piece.mass,
                510 * (piece.color_offset + piece.color_scale / 4));
        return;
    }
    for (int map = 0; map < MAPS; map++) {
        subdivide(job, refined(piece, map));
    }
}

static void check_similarities(const char *description, bool has_final)
{
    const cylinder whole = {1, 0, 1, 1, 0, -1};
    cg_system *system = system_of(description);
    cylinder target = whole;
    for (const char *digit = "0120100212011020010211201021001201102012010210012011"; *digit;
         digit++) {
        target = refined(target, *digit - '0');
    }
    for (int powers = 6; powers <= 9; powers += 3) {
        oracle truth = {.has_final = has_final, .span = 2 * pow(10, -powers)};
        truth.middle = plotted(&truth, target.shift);
        subdivide(&truth, whole);
        coarse_picture picture = draw(system, view_about(truth.middle, truth.span), 4, 0);
        assert_same_measure(&picture, &truth.picture);
    }
    cg_system_destroy(system);
}

TEST(an_affine_system_with_xaos_and_opacity)
{
    check_similarities(SIMILARITIES, false);
}

TEST(the_same_behind_a_mobius_map)
{
    check_similarities(MOBIUS SIMILARITIES, true);
}

/* `blur` has an even radius and angle, so a density of 1 / (2 pi r) in the unit disc. */
static coarse_picture blur_about(double complex middle, double span)
{
    enum {
        FINE = 40 * GRID
    };
    coarse_picture picture = {0};
    for (int row = 0; row < FINE; row++) {
        for (int column = 0; column < FINE; column++) {
            double complex place = ((column + 0.5) + (row + 0.5) * I) / FINE - (0.5 + 0.5 * I);
            double radius = cabs(middle + span * place);
            deposit(&picture, place, radius < 1 ? pow(span / FINE, 2) / (2 * M_PI * radius) : 0, 0);
        }
    }
    return picture;
}

TEST(a_pure_blur_is_even_fog_with_a_sharp_rim_and_a_peak)
{
    static const struct {
        double complex middle;
        double span;
    } views[] = {{0.3 - 0.4 * I, 2e-6}, {0.3 - 0.4 * I, 2e-9}, {-0.6 + 0.8 * I, 2e-9}, {0, 2e-6}};
    cg_system *system = system_of("xform = blur=1");
    for (size_t i = 0; i < CG_COUNT(views); i++) {
        coarse_picture truth = blur_about(views[i].middle, views[i].span);
        coarse_picture picture = draw(system, view_about(views[i].middle, views[i].span), 8, 0);
        assert_same_measure(&picture, &truth);
        if (i < 2) {
            assert_between(picture.hottest, 1, 1.5);
        }
    }
    cg_system_destroy(system);
}

/* The first map's square is added to the second's, which is larger and so stays even in its middle.
 * The third flattens that 300 times along a diagonal, and plots a third of all points. */
TEST(a_flattened_blur_is_even_fog_from_the_first_draw)
{
    const double span = 2e-9;
    const double determinant = 1 / 300.0;
    cg_system *system = system_of(
        "xform = square=0.1 opacity=0 chaos=0,1,0; xform = linear=1 square=1 opacity=0 chaos=0,0,1;"
        "xform = linear=1 coefs=1,1,1,1.0033333333,0,0 chaos=1,0,0");
    coarse_picture truth = {0};
    for (int i = 0; i < CELLS; i++) {
        truth.mass[i] = span * span / determinant / 3 / CELLS;
    }
    cg_view view = view_about(0.3 + 0.3005 * I, span);
    coarse_picture picture = draw(system, view, 1, 0);
    assert_near(total_variation(picture.mass, truth.mass), 0, CLOSE / 2);
    picture = draw(system, view, 12, 0);
    assert_same_measure(&picture, &truth);
    cg_system_destroy(system);
}

/* Random roots spread evenly over the unit circle. At 1 and -1 their branches meet. */
TEST(a_julia_set_is_whole_across_its_seams)
{
    enum {
        STEPS = 10000
    };
    static const double angles[] = {1, 0, M_PI, 1};
    const double span = 2e-9;
    for (size_t i = 0; i < CG_COUNT(angles); i++) {
        cg_system *system = system_of(i < 3 ? "xform = julian=1 julian_power=2"
                                            : "xform = julian=1 julian_power=5000");
        double complex middle = cexp(I * angles[i]) + span * (0.13 + 0.21 * I);
        coarse_picture truth = {0};
        for (int step = -STEPS; step < STEPS; step++) {
            deposit(&truth, (cexp(I * (angles[i] + span * step / STEPS)) - middle) / span,
                    span / STEPS / (2 * M_PI), 0);
        }
        coarse_picture picture = draw(system, view_about(middle, span), 1, 0);
        assert_same_measure(&picture, &truth);
        cg_system_destroy(system);
    }
}

/* Every other point is one of the 300th roots of i, though so many branches are cut as a blur. */
TEST(one_of_many_branches_stays_a_point)
{
    const double span = 2e-6;
    const double complex root = cexp(I * (M_PI / 2 + 2 * M_PI * 7) / 300);
    const double complex middle = root + span * (0.13 + 0.21 * I);
    coarse_picture truth = {0};
    deposit(&truth, (root - middle) / span, 0.5 / 300, 0);
    cg_system *system = system_of("xform = linear=1 coefs=0,0,0,0,0,1 chaos=0,1; xform = julian=1 "
                                  "julian_power=300 chaos=1,0");
    coarse_picture picture = draw(system, view_about(middle, span), 16, 0);
    assert_same_measure(&picture, &truth);
    cg_system_destroy(system);
}

/* The first map halves the way to (0.2, 0.2) nine times in ten, so that 4% of the measure is still
 * in view at 1e9, where floats see one point. The second map's point, halved n times, has 0.1 *
 * 0.9^n. */
TEST(a_heavy_point_is_resolved_though_the_plain_game_fills_the_view)
{
    const double complex fixed = 0.2 + 0.2 * I;
    const double span = 2e-9;
    const double complex middle = fixed + span * (0.13 + 0.21 * I);
    coarse_picture truth = {0};
    for (int n = 0; n < 400; n++) {
        deposit(&truth, (fixed - middle + (1 + 0.5 * I - fixed) * pow(0.5, n)) / span,
                0.1 * pow(0.9, n), 0);
    }
    cg_system *system = system_of("xform = weight=9 linear=1 coefs=0.5,0,0,0.5,0.1,0.1; xform = "
                                  "linear=1 coefs=0,0,0,0,1,0.5");
    coarse_picture picture = draw(system, view_about(middle, span), 2, 0);
    assert_same_measure(&picture, &truth);
    cg_system_destroy(system);
}

#define TANGLE                                                                                     \
    "xform = color=0 coefs=0.6,0.2,-0.2,0.6,0.5,0 linear=0.7 spherical=0.2 chaos=1,3,0.5;"         \
    "xform = color=0.5 coefs=0.9,0,0,0.9,-0.4,0.6 julia=0.8 opacity=0.7;"                          \
    "xform = weight=0.3 color=0.2 coefs=0.5,0,0,0.5,0,-0.7 gaussian_blur=0.02 sinusoidal=1 "       \
    "chaos=1,0,1;"                                                                                 \
    "final = color=0.4 color_speed=0.2 eyefish=0.9 opacity=0.7;"                                   \
    "camera = center=0.1,0 span=1.5 rotate=20;" RED_RAMP

static void check_against_the_plain_game(const char *description, double zoom, uint64_t place,
                                         double points)
{
    cg_system *system = system_of(description);
    cg_view view = cg_flame_typical_view(system, zoom, place);
    coarse_picture truth = draw(system, view, 0, points);
    coarse_picture picture = draw(system, view, 20, 0);
    assert_same_measure(&picture, &truth);
    cg_system_destroy(system);
}

TEST(a_tangled_flame_at_20x_is_the_plain_game)
{
    check_against_the_plain_game(TANGLE, 20, 2, 3e7);
}

TEST(two_seeds_converge_to_one_picture)
{
    cg_system *system = system_of(TANGLE);
    cg_view view = cg_flame_typical_view(system, 1e4, 4);
    coarse_picture first = draw(system, view, 24, 0);
    seed++;
    coarse_picture second = draw(system, view, 24, 0);
    assert_between(total_variation(first.mass, second.mass), 1e-6, CLOSE);
    assert_near(total_variation(first.red, second.red), 0, CLOSE);
    cg_system_destroy(system);
}

#ifndef __SANITIZE_ADDRESS__ /* which would take many minutes */
TEST(a_flame_at_1000x_is_billions_of_points_of_the_plain_game)
{
    check_against_the_plain_game(
        "xform = color=0 coefs=0.5,0.2,-0.2,0.5,0.5,0 bubble=1;"
        "xform = color=0.5 coefs=0.6,0,0,0.6,-0.4,0.3 linear=0.9 spherical=0.02;"
        "camera = center=0,0 span=2;" RED_RAMP,
        1000, 1, 2e9);
}
#endif

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_affine_system_with_xaos_and_opacity),
        cmocka_unit_test(the_same_behind_a_mobius_map),
        cmocka_unit_test(a_pure_blur_is_even_fog_with_a_sharp_rim_and_a_peak),
        cmocka_unit_test(a_flattened_blur_is_even_fog_from_the_first_draw),
        cmocka_unit_test(a_julia_set_is_whole_across_its_seams),
        cmocka_unit_test(one_of_many_branches_stays_a_point),
        cmocka_unit_test(a_heavy_point_is_resolved_though_the_plain_game_fills_the_view),
        cmocka_unit_test(a_tangled_flame_at_20x_is_the_plain_game),
        cmocka_unit_test(two_seeds_converge_to_one_picture),
#ifndef __SANITIZE_ADDRESS__
        cmocka_unit_test(a_flame_at_1000x_is_billions_of_points_of_the_plain_game),
#endif
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
