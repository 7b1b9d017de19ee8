#include "base/memory.h"
#include "engines/cpu/cpu_engine.h"
#include "kinds/data/scene.h"
#include "kinds/flame/from_affine.h"
#include "support/games.h"

enum {
    SIDE = 8,
    POINTS = 400000
};

static cg_scene *flame_of(const cg_scene *game, char **losses)
{
    cg_error error = {0};
    cg_scene *flame = cg_flame_from_affine_at(game, SIDE, SIDE, losses, &error);
    assert_string_equal(error.message, "");
    return flame;
}

/* The share of all points in each cell of the scene's own view. */
static void measure(const cg_scene *scene, double shares[SIDE * SIDE])
{
    cg_error error;
    cg_system *system = cg_system_create(scene, &error);
    assert_non_null(system);
    cg_plan_request request = request_of(cg_system_view(system, scene, 1), SIDE, SIDE);
    request.sampling = CG_SAMPLING_PLAIN;
    cg_engine *engine = cg_cpu_engine_create(1, 0);
    cg_histogram histogram = play(engine, system, &request, POINTS, NULL);
    for (int i = 0; i < SIDE * SIDE; i++) {
        shares[i] = (double)histogram.hits[i] / POINTS;
    }
    cg_histogram_free(&histogram);
    cg_engine_destroy(engine);
    cg_system_destroy(system);
}

TEST(the_flame_has_the_games_measure_in_the_games_view)
{
    static const struct {
        const char *game;
        int xforms;
    } cases[] = {{"fern; center = 1,6; span = 7", 4},
                 {"polygon = 5; forbid = 1; weights = 1,2,3,0,1", 5},
                 {"polygon = 4; forbid-after-repeat = 0,1; weights = 4,1,2,1", 8},
                 {"polygon = 4; forbid = 0; forbid-after-repeat = 1", 4}};
    for (size_t i = 0; i < CG_COUNT(cases); i++) {
        cg_scene *game = scene_of(cases[i].game);
        cg_scene *flame = flame_of(game, NULL);
        assert_int_equal(cg_flame_of(flame)->map_count, cases[i].xforms);
        double expected[SIDE * SIDE];
        double shares[SIDE * SIDE];
        measure(game, expected);
        measure(flame, shares);
        for (int cell = 0; cell < SIDE * SIDE; cell++) {
            assert_near(shares[cell], expected[cell], 8 * sqrt(2 * expected[cell] / POINTS) + 1e-4);
        }
        cg_scene_destroy(game);
        cg_scene_destroy(flame);
    }
}

TEST(what_differs_is_told)
{
    static const char *const cases[][2] = {
        {"sierpinski; coloring = density", "colouring by density"},
        {"sierpinski; center = 0,1; span = 1e-40", "too deep"},
        {"map = 0.5 0 0 0.5 1 0 1; map = -1 0 0 -1 0 0 1", "turn or mirror"},
        {"sierpinski", NULL}};
    for (size_t i = 0; i < CG_COUNT(cases); i++) {
        char *losses = NULL;
        cg_scene *game = scene_of(cases[i][0]);
        cg_scene *flame = flame_of(game, &losses);
        if (cases[i][1]) {
            assert_contains(losses, cases[i][1]);
        } else {
            assert_null(losses);
        }
        assert_true(cg_flame_of(flame)->span > 1);
        free(losses);
        cg_scene_destroy(game);
        cg_scene_destroy(flame);
    }
}

static void assert_refused(cg_scene *scene, const char *cause)
{
    cg_error error;
    assert_null(cg_flame_from_affine(scene, NULL, &error));
    assert_contains(error.message, cause);
    cg_scene_destroy(scene);
}

TEST(what_no_flame_can_be_is_refused)
{
    assert_refused(scene_of("polygon = 257"), "at most 256 maps");
    assert_refused(scene_of("pins = 0,0 1e12,0"), "within 1e10");
    assert_refused(scene_of("map = 2 0 0 2 1 0 1"), "diverges");
    assert_refused(cg_data_scene_create("a.fasta", NULL), "cannot play data");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_flame_has_the_games_measure_in_the_games_view),
        cmocka_unit_test(what_differs_is_told),
        cmocka_unit_test(what_no_flame_can_be_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
