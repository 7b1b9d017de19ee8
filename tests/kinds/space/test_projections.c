#include "engines/cpu/cpu_engine.h"
#include "kinds/flame/lens.h"
#include "kinds/space/map.h"
#include "support/games.h"

#define ALONG_Z "style = glow; yaw = 0; pitch = 0; perspective = 0; center = 0,0,0; span = 2"

enum {
    POINTS = 1 << 20
};

static cg_histogram picture_of(const char *description, int side)
{
    cg_engine *engine = cg_cpu_engine_create(1, 0);
    cg_histogram histogram = play_scene(engine, description, side, side, POINTS);
    cg_engine_destroy(engine);
    return histogram;
}

/* The z axis passes through the middles of two opposite edges. */
TEST(the_tetrahedron_is_an_even_square_from_an_edge)
{
    cg_histogram square = picture_of("tetrahedron; " ALONG_Z, 16);
    for (int i = 0; i < 16 * 16; i++) {
        assert_count(hits_at(&square, i % 16, i / 16), POINTS / 256.0);
    }
    cg_histogram_free(&square);
}

/* Of the 20 cubes, three lie behind a corner of the face, two behind a side, and none behind its
 * middle. */
TEST(the_sponges_shadow_is_the_carpet)
{
    static const double cubes[] = {3, 2, 0};
    cg_histogram carpet = picture_of("sponge; " ALONG_Z, 27);
    for (int i = 0; i < 27 * 27; i++) {
        double share = 1;
        for (int unit = 1; unit < 27; unit *= 3) {
            share *= cubes[(i % 27 / unit % 3 == 1) + (i / 27 / unit % 3 == 1)] / 20;
        }
        /* A float may put a point on a hole's rim just inside it. */
        assert_near(hits_at(&carpet, i % 27, i / 27), share * POINTS,
                    share > 0 ? 5 * sqrt(share * POINTS) : 2);
    }
    cg_histogram_free(&carpet);
}

TEST(a_rule_empties_the_squares_of_its_forbidden_pairs)
{
    cg_histogram square = picture_of("tetrahedron; forbid = 0; " ALONG_Z, 4);
    for (int i = 0; i < 16; i++) {
        bool is_corner = i % 4 % 3 == 0 && i / 4 % 3 == 0;
        assert_count(hits_at(&square, i % 4, i / 4), is_corner ? 0 : POINTS / 12.0);
    }
    cg_histogram_free(&square);
}

/* The fixed point is (5, -3, 7) / 8, and every coefficient bears on it. */
TEST(a_map_is_a_matrix_by_rows_and_a_translation)
{
    static const char *const views[] = {"yaw = 0", "yaw = 90"};
    static const int columns[] = {6, 7}; /* of x, and then of z */
    for (int i = 0; i < 2; i++) {
        char scene[256];
        snprintf(scene, sizeof scene,
                 "map = .1 .2 .3 -.3 .1 .4 .5 -.2 .1 .375 -.5 .4 1; " ALONG_Z "; %s", views[i]);
        cg_histogram point = picture_of(scene, 8);
        assert_int_equal(hits_at(&point, columns[i], 5), POINTS);
        cg_histogram_free(&point);
    }
}

/* The share of a close view's pixels whose nearest point is within a pixel of the sponge's face.
 * The view lies in a ninth of that face and runs along z, so all but the carpet's holes should be.
 */
static double share_on_the_face(bool favours_front)
{
    enum {
        SIDE = 243
    };
    cg_system *system = system_of("sponge");
    cg_scene *scene = scene_of("sponge; yaw = 0; pitch = 0; perspective = 0; center = 2/3,2/3,1; "
                               "span = 2/3");
    cg_plan_request request = request_of(cg_system_view(system, scene, 1), SIDE, SIDE);
    request.favours_front = favours_front;
    cg_engine *engine = cg_cpu_engine_create(0, 0);
    cg_histogram picture = play(engine, system, &request, (uint64_t)40 * SIDE * SIDE, NULL);
    const double half_range = 1 << (CG_NEARNESS_BITS - 1);
    int near = 0;
    for (size_t i = 0; i < (size_t)SIDE * SIDE; i++) {
        near += ((double)picture.color_sums[3 * i] / half_range - 1) * CG_DEPTH_REACH > -1.0 / SIDE;
    }
    cg_histogram_free(&picture);
    cg_engine_destroy(engine);
    cg_scene_destroy(scene);
    cg_system_destroy(system);
    return near / pow(8, 5);
}

/* By the measure, each cube of a pixel's size gets 1/20^5 of its ninth's points, and two ninths are
 * within the view's depth. So 40 points a pixel reach few of those on the face. */
TEST(a_close_solid_spends_its_points_on_its_front)
{
    assert_true(share_on_the_face(false) < 1 - exp(-40 * pow(9, 5) / 2 / pow(20, 5)));
    assert_near(share_on_the_face(true), 1, 0.1);
}

TEST(cpu_equals_reference)
{
    static const char *const scenes[] = {"fern-3d", "sponge",
                                         "octahedron; forbid-after-repeat = 1"};
    for (int i = 0; i < 3; i++) {
        cg_engine *engines[] = {cg_cpu_engine_create(2, 0), cg_reference_engine_create()};
        cg_histogram pictures[2];
        for (int k = 0; k < 2; k++) {
            pictures[k] = play_scene(engines[k], scenes[i], 61, 47, 20001);
            cg_engine_destroy(engines[k]);
        }
        assert_same_histogram(&pictures[0], &pictures[1]);
        cg_histogram_free(&pictures[0]);
        cg_histogram_free(&pictures[1]);
    }
}

/* A symmetric matrix stretches by its eigenvalues, which here are 2 - sqrt 2, 2 and 2 + sqrt 2. */
TEST(a_maps_stretches_are_its_singular_values)
{
    cg_stretch3 stretch = cg_map3_stretch(&(cg_map3){.matrix = {{2, 1, 0}, {1, 2, 1}, {0, 1, 2}}});
    assert_near(stretch.least, 2 - sqrt(2), 1e-12);
    assert_near(stretch.most, 2 + sqrt(2), 1e-12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tetrahedron_is_an_even_square_from_an_edge),
        cmocka_unit_test(the_sponges_shadow_is_the_carpet),
        cmocka_unit_test(a_rule_empties_the_squares_of_its_forbidden_pairs),
        cmocka_unit_test(a_map_is_a_matrix_by_rows_and_a_translation),
        cmocka_unit_test(a_close_solid_spends_its_points_on_its_front),
        cmocka_unit_test(cpu_equals_reference),
        cmocka_unit_test(a_maps_stretches_are_its_singular_values),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
