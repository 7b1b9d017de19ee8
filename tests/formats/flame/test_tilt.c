/* Flames with depth: their variations, Apophysis's camera, and the way back to a file. */
#include "base/memory.h"
#include "formats/flame/file.h"
#include "formats/flame/writer.h"
#include "formats/scene_file.h"
#include "kinds/flame/engines/walker.h"
#include "kinds/flame/morph.h"
#include "support/games.h"

/* Sends every point to (0.6, -0.8, 0.5). */
#define ONE_POINT                                                                                  \
    "<xform weight='1' coefs='0 0 0 0 0.6 -0.8' linear='1' pre_flatten='1' ztranslate='0.5'/>"
#define CAMERA                                                                                     \
    "size='100 100' scale='20' center='0.3 -0.2' rotate='25' cam_pitch='0.7' cam_yaw='-0.4' "      \
    "cam_perspective='0.2' cam_zpos='0.15' new_linear='1'"

static cg_scene *read_text(const char *text)
{
    cg_error error = {0};
    cg_flame_file *file = cg_flame_file_parse(text, "a.flame", &error);
    cg_scene *scene = cg_flame_file_load(file, 0, &error);
    assert_string_equal(error.message, "");
    cg_flame_file_destroy(file);
    return scene;
}

static cg_scene *read_flame(const char *header, const char *maps)
{
    char *text = cg_format("<flame %s>%s</flame>", header, maps);
    cg_scene *scene = read_text(text);
    free(text);
    return scene;
}

static cg_flame_point plotted_point(const cg_scene *scene)
{
    cg_flame_walk *walk = cg_flame_walk_create(scene);
    cg_flame_point point = {0};
    assert_int_equal(cg_flame_advance(&point, walk, 1), CG_MOVE_VISIBLE);
    point = cg_flame_through_final(point, walk, 1);
    cg_flame_walk_release(walk);
    return point;
}

/* In view heights from the middle, with y down. */
static cg_flame_point point_on_screen(const cg_scene *scene)
{
    cg_error error;
    cg_system *system = cg_system_create(scene, &error);
    cg_view view = cg_system_view(system, scene, 1);
    cg_lens lens = cg_lens_of(&view, &scene->look.flame, cg_flame_of(scene)->span);
    cg_flame_point point = plotted_point(scene);
    assert_true(cg_flame_through_lens(&point, &lens, 1));
    cg_system_destroy(system);
    return point;
}

TEST(variations_move_a_point_of_space)
{
    const double root = sqrt(0.5);
    const struct {
        const char *terms;
        double x, y, z;
    } cases[] = {
        {"linear='2'", 1.2, -1.6, 1},
        {"linear='1' zscale='2' zcone='3' ztranslate='4'", 0.6, -0.8, 8.5},
        {"pre_zscale='3' pre_ztranslate='1' linear='1'", 0.6, -0.8, 2.5},
        {"flatten='1' linear='1' post_ztranslate='2'", 0.6, -0.8, 2},
        {"pre_rotate_x='1' linear='1'", 0.6, 0.5, 0.8},
        {"linear='1' post_rotate_y='0.5'", 0.1 * root, -0.8, 1.1 * root},
        {"bubble='1'", 0.48, -0.64, 0.6},
        {"hemisphere='1'", 0.6 * root, -0.8 * root, root},
        {"cylinder='1'", sin(0.6), -0.8, cos(0.6)},
        {"Spherical3D='1'", 0.48, -0.64, 0.4},
        /* The inversion of (0.48, -0.64, 0.4) + (0.52, 0.64, 0.6). */
        {"curl3D='1' curl3D_cx='0.52' curl3D_cy='-0.64' curl3D_cz='0.6'", 0.5, 0, 0.5},
        {"julia3D='1' julia3D_power='-1'", 0.48, 0.64, 0.4},
        {"pre_linear='2' julia3Dz='1' julia3Dz_power='-1'", 0.3, 0.4, 0.25},
    };
    for (size_t i = 0; i < CG_COUNT(cases); i++) {
        char *maps = cg_format(ONE_POINT "<finalxform %s/>", cases[i].terms);
        cg_scene *scene = read_flame(CAMERA, maps);
        assert_near(plotted_point(scene).x, cases[i].x, 1e-5);
        assert_near(plotted_point(scene).y, cases[i].y, 1e-5);
        assert_near(plotted_point(scene).z, cases[i].z, 1e-5);
        cg_scene_destroy(scene);
        free(maps);
    }
}

TEST(a_flame_is_3d_only_if_its_picture_needs_depth)
{
    const struct {
        const char *header, *terms;
        bool is_3d;
        int term_count;
    } cases[] = {
        {"", "bubble='1' zcone='1' flatten='1'", false, 1},
        {"cam_pitch='1'", "Spherical3D='1' zscale='1'", false, 1},
        {"cam_dof='1'", "linear='1'", false, 1},
        {"cam_yaw='1'", "bubble='1'", true, 1},
        {"", "Spherical3D='1' zcone='1'", true, 2},
        {"", "curl3D='1'", true, 1},
        {"cam_dof='1' cam_pitch='1'", "linear='1'", true,
         2}, /* an old file's, which is flattened */
        {"cam_dof='1' cam_pitch='1'", "linear3D='1'", true, 1},
        {"cam_dof='1' cam_pitch='1' new_linear='1'", "linear='1'", true, 1},
    };
    for (size_t i = 0; i < CG_COUNT(cases); i++) {
        char *map = cg_format("<xform weight='1' %s/>", cases[i].terms);
        cg_scene *scene = read_flame(cases[i].header, map);
        assert_int_equal(cg_flame_of(scene)->sight.is_3d, cases[i].is_3d);
        assert_int_equal(cg_flame_of(scene)->maps->term_count, cases[i].term_count);
        cg_scene_destroy(scene);
        free(map);
    }
}

TEST(the_camera_turns_divides_and_then_takes_its_centre)
{
    double u = 0.6 * cos(-0.4) - 0.8 * sin(-0.4);
    double v = -0.6 * sin(-0.4) - 0.8 * cos(-0.4);
    double divisor = 1 - 0.2 * (v * sin(0.7) + 0.35 * cos(0.7));
    double x = u / divisor - 0.3;
    double y = (v * cos(0.7) - 0.35 * sin(0.7)) / divisor + 0.2;
    double angle = 25 * M_PI / 180;
    cg_scene *scene = read_flame(CAMERA, ONE_POINT);
    assert_near(point_on_screen(scene).x, (x * cos(angle) - y * sin(angle)) / 5, 1e-6);
    assert_near(point_on_screen(scene).y, (x * sin(angle) + y * cos(angle)) / 5, 1e-6);
    cg_scene_destroy(scene);
}

TEST(a_scene_file_keeps_a_3d_flame)
{
    cg_error error;
    cg_scene *scene = read_flame(CAMERA " cam_dof='0.25'", ONE_POINT);
    cg_flame_of(scene)->maps->depth = (cg_depth_terms){0.1, 0.2, 0.3, 0.4, -0.5, 0.6};
    char *text = cg_scene_file_format(scene);
    assert_contains(text, "format = 3\n");
    cg_scene *read = cg_scene_file_parse(text, "a", &error);
    assert_true(cg_flame_equal(scene, read));
    cg_text notes = {0};
    assert_null(cg_flame_format(scene, 0, 0, &notes, &error));
    assert_contains(error.message, "cannot hold affine maps of space");
    free(notes.chars);
    free(text);
    cg_scene_destroy(read);
    cg_scene_destroy(scene);
}

TEST(a_flame_file_keeps_any_view)
{
    for (int i = 0; i < 4; i++) {
        cg_error error;
        cg_text notes = {0};
        cg_scene *scene = read_flame(i == 3 ? CAMERA " cam_dof='2'" : CAMERA, ONE_POINT);
        cg_flame *flame = cg_flame_of(scene);
        flame->focus = i > 0 ? (cg_vector3){0.9, 0.4, -0.7} : flame->focus;
        flame->sight.perspective *= i < 2;
        char *text = cg_flame_format(scene, 0, 0, &notes, &error);
        cg_scene *read = read_text(text);
        assert_int_equal(cg_flame_of(read)->has_final, i % 2);
        assert_near(point_on_screen(read).x, point_on_screen(scene).x, 1e-6);
        assert_near(point_on_screen(read).y, point_on_screen(scene).y, 1e-6);
        free(notes.chars);
        free(text);
        cg_scene_destroy(read);
        cg_scene_destroy(scene);
    }
}

TEST(a_3d_flame_morphs_only_into_another)
{
    cg_error error;
    cg_scene *flat = read_flame("", ONE_POINT);
    cg_scene *from = read_flame("cam_pitch='0.2'", ONE_POINT);
    cg_scene *to = read_flame("cam_pitch='0.6' cam_zpos='1'", ONE_POINT);
    assert_false(cg_flame_check_morph(flat, to, &error));
    assert_true(cg_flame_check_morph(from, to, &error));
    cg_scene *between = cg_flame_between(from, to, NULL, 0.25);
    assert_near(cg_flame_of(between)->sight.pitch, 0.3 * 180 / M_PI, 1e-9);
    assert_near(cg_flame_of(between)->focus.z, 0.25, 1e-9);
    assert_near(plotted_point(between).z, 0.5, 1e-6);
    cg_scene *scenes[] = {flat, from, to, between};
    for (size_t i = 0; i < CG_COUNT(scenes); i++) {
        cg_scene_destroy(scenes[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(variations_move_a_point_of_space),
        cmocka_unit_test(a_flame_is_3d_only_if_its_picture_needs_depth),
        cmocka_unit_test(the_camera_turns_divides_and_then_takes_its_centre),
        cmocka_unit_test(a_scene_file_keeps_a_3d_flame),
        cmocka_unit_test(a_flame_file_keeps_any_view),
        cmocka_unit_test(a_3d_flame_morphs_only_into_another),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
