/* A turned view shows the same measure, turned, for every kind and at any depth. */
#include "base/memory.h"
#include "base/random.h"
#include "engines/cpu/cpu_engine.h"
#include "formats/scene_file.h"
#include "kinds/data/engine.h"
#include "support/games.h"
#include "support/scratch_folder.h"

#include <stdlib.h>

enum {
    SIDE = 48,
    SECTORS = 12,
    POINTS = 400000
};

/* The shares of the hits in a disc's sectors, clockwise from the top. */
static void measure_sectors(const char *scene, int degrees, int width, double shares[SECTORS])
{
    char *description = cg_format("%s; rotate = %d", scene, degrees);
    cg_engine *engine = cg_cpu_engine_create(0, 0);
    cg_histogram picture = play_scene(engine, description, 4 * width, 4 * SIDE, POINTS);
    double total = 0;
    for (int i = 0; i < picture.width * picture.height; i++) {
        int row = i / picture.width;
        double right = i % picture.width + 0.5 - picture.width / 2.0;
        double up = picture.height / 2.0 - row - 0.5;
        if (hypot(right, up) < picture.height / 2.0) {
            int sector = (int)floor(atan2(right, up) / (2 * M_PI) * SECTORS + SECTORS) % SECTORS;
            shares[sector] += (double)picture.hits[i];
            total += (double)picture.hits[i];
        }
    }
    assert_true(total > POINTS / 100.0);
    for (int i = 0; i < SECTORS; i++) {
        shares[i] /= total;
    }
    cg_histogram_free(&picture);
    cg_engine_destroy(engine);
    free(description);
}

static const char gasket_flame[] =
    "xform = linear=1 coefs=0.5,0,0,0.5,0,0; xform = linear=1 coefs=0.5,0,0,0.5,0.5,0;"
    "xform = linear=1 coefs=0.5,0,0,0.5,0,-0.5; camera = center=0,0 span=2 rotate=20;"
    "center = 3e-9,2e-9; span = 1e-8";

TEST(the_picture_turns_clockwise_about_its_middle)
{
    static const char *const scenes[] = {
        "fern; center = 0.5,5; span = 9",
        "pins = 0,0 1,0 0,1; center = 1/3+1e-301,2/3-3e-301; span = 1e-300", gasket_flame,
        "julia; center = 0.3,0.2; span = 2", "tetrahedron; center = 1,1,-1; span = 1e-6"};
    for (size_t i = 0; i < CG_COUNT(scenes); i++) {
        double upright[SECTORS] = {0};
        double turned[SECTORS] = {0};
        measure_sectors(scenes[i], 0, SIDE, upright);
        measure_sectors(scenes[i], 2 * 360 / SECTORS, 2 * SIDE, turned);
        double distances[2] = {0};
        for (int k = 0; k < SECTORS; k++) {
            distances[0] += fabs(turned[(k + 2) % SECTORS] - upright[k]) / 2;
            distances[1] += fabs(turned[k] - upright[k]) / 2;
        }
        assert_between(distances[0], 0, 0.03);
        assert_true(distances[1] > 0.08);
    }
}

/* Every C of the sequence draws the point to the top left. */
TEST(data_and_its_table_turn_too)
{
    scratch_write("c.fa", ">c\nCCCCCCCCCCCCCCCCCCCC\n");
    for (int i = 0; i < 4; i++) {
        char *description =
            cg_format("c.fa; %srotate = %d", i % 2 ? "kmer = 3; " : "", i / 2 ? 100 : 90);
        cg_system *system = system_of(description);
        cg_scene *scene = scene_of(description);
        cg_engine *engine = cg_data_engine_create(1);
        cg_plan_request request = request_of(cg_system_view(system, scene, 1), SIDE, SIDE);
        cg_histogram picture = play(engine, system, &request, 20, NULL);
        uint64_t top_right = 0;
        for (int k = 0; k < SIDE * SIDE / 4; k++) {
            top_right += hits_at(&picture, SIDE / 2 + k % (SIDE / 2), k / (SIDE / 2));
        }
        assert_int_equal(top_right, i % 2 ? 18 : 20);
        cg_histogram_free(&picture);
        cg_engine_destroy(engine);
        cg_scene_destroy(scene);
        cg_system_destroy(system);
        free(description);
    }
}

TEST(a_fitted_view_holds_the_whole_attractor_at_any_angle)
{
    uint64_t random = 5;
    for (int i = 0; i < 12; i++) {
        char *description = cg_format("%s; rotate = %.3f", i % 2 ? "fern" : "carpet",
                                      720 * cg_random_unit(&random) - 360);
        cg_engine *engine = cg_cpu_engine_create(1, 0);
        cg_histogram picture = play_scene(engine, description, i % 3 ? 90 : 30, 50, 20000);
        assert_int_equal(cg_histogram_total(&picture), 20000);
        cg_histogram_free(&picture);
        cg_engine_destroy(engine);
        free(description);
    }
}

TEST(the_point_under_an_offset_stays_there_through_a_turned_zoom)
{
    cg_view view = {.sight.roll = 90};
    cg_real_from_double(&view.span, 1, 1);
    cg_real x;
    cg_real y;
    cg_view_point_at(&view, 0.25, 0, &x, &y); /* what was above is now to the right */
    assert_true(cg_real_to_double(&x) == 0 && cg_real_to_double(&y) == 0.25);

    view.sight.roll = 33.3;
    cg_view_point_at(&view, 0.3, -0.1, &x, &y);
    for (int i = 0; i < 100; i++) {
        assert_true(cg_view_zoom(&view, 7654321, 0.3, -0.1));
    }
    double offset[2];
    cg_view_offset_of(&view, &x, &y, &offset[0], &offset[1]);
    assert_near(offset[0], 0.3, 1e-9);
    assert_near(offset[1], -0.1, 1e-9);
}

TEST(a_saved_view_keeps_its_angle_beside_a_flames_own)
{
    static const char *const scenes[] = {
        "fern; rotate = -12.5", "romanesco; camera-3d = pitch=60 roll=10.1; rotate = 20.2"};
    static const double rolls[] = {-12.5, 30.3};
    for (int i = 0; i < 2; i++) {
        cg_scene *scene = scene_of(scenes[i]);
        cg_system *system = system_of(scenes[i]);
        scene->view = cg_system_view(system, scene, 1);
        scene->has_center = scene->has_span = true;
        char *text = cg_scene_file_format(scene);
        cg_error error;
        cg_scene *read = cg_scene_file_parse(text, "test", &error);
        assert_non_null(read);
        assert_near(cg_system_view(system, read, 1).sight.roll, rolls[i], 1e-12);
        free(text);
        cg_scene_destroy(read);
        cg_scene_destroy(scene);
        cg_system_destroy(system);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_picture_turns_clockwise_about_its_middle),
        SCRATCH_TEST(data_and_its_table_turn_too),
        cmocka_unit_test(a_fitted_view_holds_the_whole_attractor_at_any_angle),
        cmocka_unit_test(the_point_under_an_offset_stays_there_through_a_turned_zoom),
        cmocka_unit_test(a_saved_view_keeps_its_angle_beside_a_flames_own),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
