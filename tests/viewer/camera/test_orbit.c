#include "base/memory.h"
#include "film/storyboard.h"
#include "formats/scene_file.h"
#include "geometry/view3d.h"
#include "kinds/kinds.h"
#include "plan/nearest.h"
#include "support/check.h"
#include "viewer/explorer/motion.h"
#include "viewer/scenes.h"

enum {
    WIDTH = 400,
    HEIGHT = 300
};

static cg_scene *tetrahedron_with(const char *const settings[])
{
    cg_scene *scene = load_scene("tetrahedron");
    cg_error error;
    for (; *settings; settings += 2) {
        assert_true(cg_scene_set(scene, settings[0], settings[1], &error));
    }
    return scene;
}

static cg_view view_of_scene(const cg_scene *scene)
{
    cg_error error;
    cg_system *system = cg_system_create(scene, &error);
    assert_non_null(system);
    cg_view view = cg_system_view(system, scene, 1);
    cg_system_destroy(system);
    return view;
}

static void assert_at(cg_vector3 point, cg_vector3 expected, double tolerance)
{
    assert_near(point.x, expected.x, tolerance);
    assert_near(point.y, expected.y, tolerance);
    assert_near(point.z, expected.z, tolerance);
}

TEST(the_centre_is_a_point_of_space_in_any_order_and_a_close_view_survives_its_file)
{
    cg_scene *scene = tetrahedron_with(
        (const char *[]){"yaw", "90", "center", "0.1,0.2,0.3", "span", "1e-11", "pitch", "0",
                         "perspective", "0", "depth-cue", "0", NULL});
    cg_view view = view_of_scene(scene);
    assert_at(cg_view_middle_in_space(&view), (cg_vector3){0.1, 0.2, 0.3}, 1e-16);
    assert_at(cg_view3d_offset_of(&view, (cg_vector3){0.1, 0.2, 0.3 + 1e-11}),
              (cg_vector3){1, 0, 0}, 1e-4);
    cg_view3d_turn(&view, 33.3, -71.7, (cg_vector3){0.3, 0.1, 0.7});
    scene->view = view;
    char *text = cg_scene_file_format(scene);
    cg_error error;
    cg_scene *read = cg_scene_file_parse(text, "test", &error);
    assert_non_null(read);
    assert_true(read->look.flame.depth_cue == 0);
    cg_view again = view_of_scene(read);
    assert_true(again.sight.yaw == 33.3 && again.sight.pitch == -71.7);
    assert_at(cg_view3d_offset_of(&view, cg_view_middle_in_space(&again)), (cg_vector3){0}, 1e-4);
    free(text);
    cg_scene_destroy(read);
    cg_scene_destroy(scene);
}

TEST(a_flat_scene_refuses_a_camera_angle)
{
    cg_scene *scene = load_scene("fern");
    cg_error error;
    assert_true(cg_scene_set(scene, "pitch", "10", &error));
    assert_null(cg_system_create(scene, &error));
    assert_string_equal(error.message, "a pitch needs a 3D scene, and this one is flat");
    cg_scene_destroy(scene);
}

/* With two landmarks under the cursor, one behind the other. Gives the nearer. */
static cg_vector3 point_at_two(cg_navigation *navigation, cg_landmarks *landmarks)
{
    cg_view home = view_at(0, 0, 2);
    home.sight = (cg_sight){.is_3d = true, .yaw = 30, .pitch = 20, .perspective = 0.4};
    *navigation = (cg_navigation){.viewport = {WIDTH, HEIGHT, WIDTH, HEIGHT}};
    cg_navigation_go_home(navigation, &home);
    cg_navigation_point(navigation, WIDTH / 2.0 + HEIGHT / 4.0, HEIGHT / 2.0);
    landmarks->view = home;
    landmarks->count = 2;
    landmarks->at[0] = (cg_landmark){.x = 0.25F, .depth = -0.5F};
    landmarks->at[1] = (cg_landmark){.x = 0.25F, .depth = 0.5F};
    return cg_view3d_point_at(&home, (cg_vector3){0.25, 0, 0.5});
}

TEST(an_orbit_leaves_the_near_point_in_place_and_a_pan_carries_it)
{
    cg_navigation navigation;
    cg_landmarks *landmarks = cg_alloc(1, sizeof *landmarks);
    for (int orbits = 0; orbits < 2; orbits++) {
        cg_vector3 point = point_at_two(&navigation, landmarks);
        cg_navigation_grab_in_space(&navigation, landmarks, orbits);
        cg_navigation_point(&navigation, WIDTH / 2.0, HEIGHT * 0.75);
        assert_at(cg_view3d_offset_of(&navigation.view, point),
                  orbits ? (cg_vector3){0.25, 0, 0.5} : (cg_vector3){0, -0.25, 0.5}, 1e-5);
        assert_near(navigation.view.sight.yaw, 30 - 45 * orbits, 1e-4);
        assert_near(navigation.view.sight.pitch, 20 + 45 * orbits, 1e-4);
    }
    free(landmarks);
}

TEST(the_wheel_closes_in_on_the_near_point)
{
    cg_navigation navigation;
    cg_landmarks *landmarks = cg_alloc(1, sizeof *landmarks);
    cg_vector3 point = point_at_two(&navigation, landmarks);
    for (int notch = 0; notch < 90; notch++) {
        cg_navigation_scroll(&navigation, 1, false);
        cg_navigation_find_target(&navigation, landmarks);
        cg_navigation_advance(&navigation, 1);
    }
    assert_near(cg_view_span_log10(&navigation.view), -29 * log10(2), 1e-3);
    assert_at(cg_view3d_offset_of(&navigation.view, point), (cg_vector3){0.25, 0, 0}, 1e-3);
    free(landmarks);
}

TEST(a_solid_that_lies_far_behind_the_view_is_found)
{
    cg_scene *scene = tetrahedron_with((const char *[]){"style", "solid", "yaw", "0", "pitch", "0",
                                                        "center", "0,0,50", "span", "1", NULL});
    cg_error error;
    cg_system *system = cg_system_create(scene, &error);
    cg_planner *planner = cg_planner_create(system);
    cg_plan_request request = {cg_system_view(system, scene, 1), .width = 64, .height = 64};
    cg_bearing bearing;
    assert_true(cg_planner_find_nearest(planner, &request, NULL, &bearing));
    assert_near(bearing.log10_distance, log10(50 - CG_DEPTH_REACH), 0.05);
    request.view = bearing.view;
    cg_plan *plan = cg_planner_plan(planner, &request, NULL);
    assert_true(plan->sample_count > 0);
    cg_plan_destroy(plan);
    cg_planner_destroy(planner);
    cg_system_destroy(system);
    cg_scene_destroy(scene);
}

TEST(a_loop_goes_once_round_the_middle)
{
    cg_scene *scene = tetrahedron_with((const char *[]){"yaw", "10", "center", "1,2,3", NULL});
    cg_error error;
    cg_storyboard *loop = cg_storyboard_create_loop(scene, 1, 0, &error);
    assert_non_null(loop);
    for (int quarter = 0; quarter <= 4; quarter++) {
        cg_scene *frame = cg_storyboard_scene(loop, quarter / 4.0);
        assert_near(frame->view.sight.yaw, 10 + 90 * (quarter % 4), 1e-12);
        assert_at(cg_view_middle_in_space(&frame->view), (cg_vector3){1, 2, 3}, 1e-12);
        assert_true(cg_games_equal(frame, scene));
        cg_scene_destroy(frame);
    }
    cg_storyboard_destroy(loop);
    cg_scene_destroy(scene);
}

TEST(a_whole_object_glides_back_to_the_middle_after_an_orbit)
{
    cg_explorer explorer = open_explorer("sponge");
    cg_error error;
    cg_engine *engine = cg_reference_engine_create();
    cg_explorer_attach(&explorer,
                       cg_picture_create(&(cg_picture_options){.engine = engine}, &error));
    cg_explorer_set_covered(&explorer, 0.4);
    cg_navigation *navigation = &explorer.navigation;
    cg_vector3 place = cg_view3d_offset_of(&navigation->view, (cg_vector3){0});
    cg_navigation_grab_in_space(navigation, NULL, true);
    navigation->pivot = (cg_vector3){0.2, 0.1, 0.3};
    cg_navigation_point(navigation, 100, 30);
    cg_explorer_advance(&explorer, 1);
    assert_true(fabs(cg_view3d_offset_of(&navigation->view, (cg_vector3){0}).x - place.x) > 0.1);

    cg_navigation_grab(navigation, false);
    for (int frame = 0; frame < 60; frame++) {
        cg_explorer_advance(&explorer, 1.0 / 60);
    }
    assert_false(cg_explorer_is_moving(&explorer));
    assert_at(cg_view3d_offset_of(&navigation->view, (cg_vector3){0}), place, 1e-4);
    cg_view framing = cg_explorer_framing(&explorer);
    assert_at(cg_view_middle_in_space(&framing), (cg_vector3){0}, 1e-9);
    assert_near(framing.sight.yaw, 32 + 180.0 * 100 / HEIGHT, 1e-3);
    cg_explorer_free(&explorer);
    cg_engine_destroy(engine);
}

TEST(a_whole_flat_picture_is_fitted_again_when_it_is_turned)
{
    cg_explorer explorer = open_explorer("carpet");
    cg_error error;
    cg_engine *engine = cg_reference_engine_create();
    cg_explorer_attach(&explorer,
                       cg_picture_create(&(cg_picture_options){.engine = engine}, &error));
    cg_explorer_set_covered(&explorer, 0.2);
    cg_view upright = cg_explorer_framing(&explorer);
    for (int tap = 0; tap < 6; tap++) {
        cg_navigation_hold(&explorer.navigation, CG_MOTION_TURN_RIGHT, tap % 2 == 0);
    }
    for (int frame = 0; frame < 120; frame++) {
        cg_explorer_advance(&explorer, 1.0 / 60);
    }
    cg_view turned = cg_explorer_framing(&explorer);
    cg_view_warp warp = cg_view_warp_between(&turned, &upright);
    assert_true(turned.sight.roll == 30 && warp.x == 0 && warp.y == 0);
    assert_near(warp.scale, sin(M_PI / 6) + cos(M_PI / 6), 1e-3);
    cg_explorer_free(&explorer);
    cg_engine_destroy(engine);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(
            the_centre_is_a_point_of_space_in_any_order_and_a_close_view_survives_its_file),
        cmocka_unit_test(a_flat_scene_refuses_a_camera_angle),
        cmocka_unit_test(an_orbit_leaves_the_near_point_in_place_and_a_pan_carries_it),
        cmocka_unit_test(the_wheel_closes_in_on_the_near_point),
        cmocka_unit_test(a_solid_that_lies_far_behind_the_view_is_found),
        cmocka_unit_test(a_loop_goes_once_round_the_middle),
        cmocka_unit_test(a_whole_object_glides_back_to_the_middle_after_an_orbit),
        cmocka_unit_test(a_whole_flat_picture_is_fitted_again_when_it_is_turned),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
