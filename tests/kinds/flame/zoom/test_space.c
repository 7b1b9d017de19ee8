/* A 3D flame's close views show the true measure, and the engines agree on them. */
#include "base/memory.h"
#include "bench/flame_zoom.h"
#include "engines/cpu/cpu_engine.h"
#include "kinds/flame/lens.h"
#include "support/games.h"

enum {
    SIDE = 64,
    GRID = 8,
    CELLS = GRID * GRID
};

#define HALVING "xform = linear=1 coefs=0.5,0,0,0.5,"
#define TETRAHEDRON                                                                                \
    HALVING "0.5,-0.5 color=0;" HALVING "0.5,0.5 color=0.3;" HALVING                               \
            "-0.5,-0.5 color=0.6;" HALVING "-0.5,0.5 color=1"

/* In the scene's space, whose y is the flame's upside down. */
static const cg_vector3 pins[] = {{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}};

static cg_system *system_3d(const char *description, double perspective, bool is_solid)
{
    cg_scene *scene = scene_of(description);
    cg_flame *flame = cg_flame_of(scene);
    for (int i = 0; i < 4; i++) {
        flame->maps[i].depth = (cg_depth_terms){.z_growth = -0.5, .z_shift = pins[i].z / 2};
    }
    flame->sight = (cg_sight){true, .yaw = 25, .pitch = 15, .perspective = perspective};
    flame->span = 4;
    scene->look.flame.is_solid = is_solid;
    scene->look.flame.depth_cue = 0.5;
    cg_error error;
    cg_system *system = cg_system_create(scene, &error);
    assert_non_null(system);
    cg_scene_destroy(scene);
    return system;
}

/* Shares of the whole measure, from `draws` of pieces or else from an exact plan. */
static void measure(const cg_system *system, cg_view view, cg_sampling sampling, int draws,
                    double *cells)
{
    cg_plan_request request = request_of(view, SIDE, SIDE);
    request.sampling = sampling;
    cg_plan *plan = plan_of(system, &request);
    assert_int_equal(plan->accuracy, draws ? CG_PLAN_SAMPLED : CG_PLAN_EXACT);
    cg_engine *engine = cg_cpu_engine_create(0, 0);
    cg_render_report report;
    cg_histogram histogram = play(engine, system, &request,
                                  draws                           ? draws * plan->draw_points
                                  : sampling == CG_SAMPLING_PLAIN ? 8000000
                                                                  : 300000,
                                  &report);
    for (size_t i = 0; i < (size_t)SIDE * SIDE; i++) {
        cells[i / SIDE * GRID / SIDE * GRID + i % SIDE * GRID / SIDE] +=
            (double)histogram.hits[i] * exp2(report.log2_mass) / (double)report.points;
    }
    cg_histogram_free(&histogram);
    cg_engine_destroy(engine);
    cg_plan_destroy(plan);
}

static void assert_same_measure(const double *actual, const double *expected)
{
    double sums[2] = {0};
    double distance = 0;
    for (int i = 0; i < CELLS; i++) {
        sums[0] += actual[i];
        sums[1] += expected[i];
    }
    for (int i = 0; i < CELLS; i++) {
        distance += fabs(actual[i] / sums[0] - expected[i] / sums[1]) / 2;
    }
    print_message("%.4f apart, with %.3f of the measure\n", distance, sums[0] / sums[1]);
    assert_near(distance, 0, 0.03);
    assert_near(sums[0] / sums[1], 1, 0.1);
}

/* A copy of the tetrahedron, whose corners are `size` from its middle along each axis. */
static void add_copy(const cg_view *view, cg_vector3 middle, double size, double *cells)
{
    cg_axes axes = cg_axes_of(&view->sight);
    cg_vector3 at = cg_axes_from_space(&axes, middle);
    double span = cg_real_to_double(&view->span);
    at = (cg_vector3){(at.x - cg_real_to_double(&view->x)) / span,
                      (at.y - cg_real_to_double(&view->y)) / span, (at.z - view->sight.z) / span};
    double radius = sqrt(3) * size / span;
    if (fmax(fabs(at.x), fabs(at.y)) > 1 + radius || fabs(at.z) > CG_DEPTH_REACH + radius) {
        return;
    }
    for (int i = 0; radius > 0.01 && i < 4; i++) {
        add_copy(view,
                 (cg_vector3){middle.x + pins[i].x * size / 2, middle.y + pins[i].y * size / 2,
                              middle.z + pins[i].z * size / 2},
                 size / 2, cells);
    }
    double x = at.x / (1 - view->sight.perspective * at.z) + 0.5;
    double y = 0.5 - at.y / (1 - view->sight.perspective * at.z);
    if (radius <= 0.01 && fabs(at.z) <= CG_DEPTH_REACH && x >= 0 && x < 1 && y >= 0 && y < 1) {
        cells[(int)(y * GRID) * GRID + (int)(x * GRID)] += size * size;
    }
}

/* A final map that changes nothing makes the planner sample the copies, and not list them. */
TEST(the_tetrahedron_at_1e9_has_its_exact_measure)
{
    for (int draws = 0; draws < 2; draws++) {
        cg_system *system =
            system_3d(draws ? TETRAHEDRON "; final = linear=1" : TETRAHEDRON, 0.3, true);
        cg_view view = cg_flame_typical_view(system, 1e9, 1);
        double expected[CELLS] = {0};
        double actual[CELLS] = {0};
        add_copy(&view, (cg_vector3){0}, 1, expected);
        measure(system, view, CG_SAMPLING_VIEW, draws, actual);
        assert_same_measure(actual, expected);
        cg_system_destroy(system);
    }
}

TEST(listed_copies_follow_a_rule)
{
    cg_system *system = system_3d(TETRAHEDRON " chaos=1,2,0,0 opacity=0.7", 0.3, true);
    cg_view view = cg_flame_typical_view(system, 10, 1);
    double expected[CELLS] = {0};
    double actual[CELLS] = {0};
    measure(system, view, CG_SAMPLING_PLAIN, 0, expected);
    measure(system, view, CG_SAMPLING_VIEW, 0, actual);
    assert_same_measure(actual, expected);
    cg_system_destroy(system);
}

#define BENT                                                                                       \
    HALVING "0.5,-0.5 sinusoidal=0.2;" HALVING "0.5,0.5 gaussian_blur=0.01 chaos=1,0,2;" HALVING   \
            "-0.5,-0.5 swirl=0.05;" HALVING "-0.5,0.5"

TEST(a_bent_flame_is_the_plain_game_with_and_without_perspective)
{
    for (int i = 0; i < 2; i++) {
        cg_system *system = system_3d(BENT, 0.3 * i, false);
        cg_view view = cg_flame_typical_view(system, 24, 2);
        double expected[CELLS] = {0};
        double actual[CELLS] = {0};
        measure(system, view, CG_SAMPLING_PLAIN, 0, expected);
        measure(system, view, CG_SAMPLING_VIEW, 8, actual);
        assert_same_measure(actual, expected);
        cg_system_destroy(system);
    }
}

TEST(cpu_has_the_hits_colours_and_depths_of_the_reference)
{
    for (int i = 0; i < 4; i++) {
        cg_system *system =
            system_3d(BENT "; final = linear=0.9 eyefish=0.1 opacity=0.5", 0.3, i % 2);
        shorten_fuse(system, 4);
        cg_plan_request request =
            request_of(cg_flame_typical_view(system, i < 2 ? 1 : 300, 1), SIDE, SIDE);
        cg_engine *engines[] = {cg_reference_engine_create(), cg_cpu_engine_create(2, 0)};
        cg_histogram histograms[2];
        for (int k = 0; k < 2; k++) {
            histograms[k] = play(engines[k], system, &request, 70000, NULL);
        }
        assert_true(cg_histogram_total(&histograms[0]) > 1000);
        assert_same_histogram(&histograms[0], &histograms[1]);
        for (int k = 0; k < 2; k++) {
            cg_histogram_free(&histograms[k]);
            cg_engine_destroy(engines[k]);
        }
        cg_system_destroy(system);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tetrahedron_at_1e9_has_its_exact_measure),
        cmocka_unit_test(listed_copies_follow_a_rule),
        cmocka_unit_test(a_bent_flame_is_the_plain_game_with_and_without_perspective),
        cmocka_unit_test(cpu_has_the_hits_colours_and_depths_of_the_reference),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
