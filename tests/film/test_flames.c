/* Morphs, loops and motion blur. */
#include "base/memory.h"
#include "engines/cpu/cpu_engine.h"
#include "film/film.h"
#include "film/storyboard.h"
#include "film/track.h"
#include "kinds/affine/methods.h"
#include "kinds/flame/blend.h"
#include "kinds/flame/spread.h"
#include "support/games.h"

#define CAMERA "camera = span=4; "

enum {
    SIDE = 8,
    POINTS = 8 * CG_WALKERS
};

static const cg_vector origins[2] = {{0, 0}, {0, 0}};

static cg_scene *morph(const char *first, const char *second, double share)
{
    cg_scene *from = scene_of(first);
    cg_scene *to = scene_of(second);
    cg_error error;
    assert_true(cg_flame_blend.check(from, to, &error));
    cg_scene *scene = cg_flame_blend.between(from, to, origins, share);
    assert_true(cg_scene_check(scene, &error));
    cg_scene_destroy(from);
    cg_scene_destroy(to);
    return scene;
}

/* In the scene's own picture. It destroys the scene. */
static cg_histogram picture_of(cg_scene *scene, int side)
{
    cg_error error;
    cg_system *system = cg_system_create(scene, &error);
    assert_non_null(system);
    shorten_fuse(system, 12);
    cg_engine *engine = cg_cpu_engine_create(1, 0);
    cg_plan_request request = request_of(cg_system_fit(system, 1), side, side);
    cg_histogram picture = play(engine, system, &request, POINTS, NULL);
    cg_engine_destroy(engine);
    cg_system_destroy(system);
    cg_scene_destroy(scene);
    return picture;
}

static void assert_same_measure(cg_scene *first, cg_scene *second)
{
    cg_histogram a = picture_of(first, SIDE);
    cg_histogram b = picture_of(second, SIDE);
    assert_true(cg_histogram_total(&a) > POINTS / 4);
    for (int i = 0; i < SIDE * SIDE; i++) {
        double noise = 5 * sqrt((double)(a.hits[i] + b.hits[i]));
        assert_near(a.hits[i], b.hits[i], noise);
        for (int sum = 3 * i; sum < 3 * i + 3; sum++) {
            assert_near(a.color_sums[sum], b.color_sums[sum], 255 * noise);
        }
    }
    cg_histogram_free(&a);
    cg_histogram_free(&b);
}

static double determinant(const cg_affine *m)
{
    return m->a * m->d - m->b * m->c;
}

TEST(a_morph_leaves_one_flame_and_reaches_the_other_without_a_jump)
{
    const char *first = "camera = center=0.2,0.1 span=3 rotate=20; palette = #ff0000,#0000ff;"
                        "xform = weight=3 color=1 coefs=.4,0,0,.4,.5,0 linear=1 chaos=1,9;"
                        "xform = weight=1 color=0 coefs=.3,0,0,-.3,-.5,.4 lazysusan=0.8 "
                        "lazysusan_x=0.5 opacity=0.6;"
                        "final = coefs=1,0,0,-1,0,0 sinusoidal=1.3 color_speed=0";
    const char *second =
        "camera = span=4 rotate=-70; dialect = fractorium;"
        "xform = weight=1 color=0.2 coefs=.4,.1,-.1,.4,0,.6 julian=0.8 julian_power=3 chaos=0;"
        "xform = weight=0 coefs=1,0,0,1,9,9 linear=1;"
        "xform = weight=2 color=1 coefs=.3,0,0,.3,.5,0 pre_spherical=0.2 bubble=-1 opacity=0.5;"
        "xform = weight=2 color=0.7 coefs=.3,0,0,.3,0,0 post=1,0,0,1,-1,0 pre_blur=0.2 linear=1;"
        "final = coefs=0,1,-1,0,0,0 linear=1 post_bubble=1.5 color=1 color_speed=0.5";
    assert_same_measure(scene_of(first), morph(first, second, 1e-6));
    assert_same_measure(scene_of(second), morph(first, second, 1 - 1e-6));
}

TEST(scales_and_weights_go_by_equal_factors_and_angles_the_short_way)
{
    cg_scene *half =
        morph("camera = center=2,0 span=2 rotate=170; xform = coefs=.05,0,0,.05,0,0 linear=10",
              "camera = span=8 rotate=-170; xform = coefs=-.8,0,0,-.8,0,0 linear=0.625", 0.5);
    const cg_flame *flame = cg_flame_of(half);
    const cg_flame_map *map = flame->maps;
    assert_int_equal(flame->map_count, 1);
    assert_near(hypot(map->affine.a, map->affine.d), 0, 1e-15);
    assert_near(map->affine.c, 0.2, 1e-15);
    assert_near(map->affine.c * map->terms[0].weight, 0.5, 1e-14);
    assert_near(flame->span, 4, 1e-14);
    assert_near(flame->center.x, 1, 1e-15);
    assert_near(flame->rotate, 180, 1e-12);
    cg_scene_destroy(half);
}

TEST(a_whole_number_stays_whole_in_two_terms)
{
    cg_scene *scene = morph(CAMERA "xform = julian=1 julian_power=2",
                            CAMERA "xform = julian=1 julian_power=5", 0.25);
    const cg_flame_map *map = cg_flame_of(scene)->maps;
    assert_int_equal(map->term_count, 2);
    assert_near(map->terms[0].parameters[0], 2, 0);
    assert_near(map->terms[0].weight, 0.75, 1e-15);
    assert_near(map->terms[1].parameters[0], 5, 0);
    assert_near(map->terms[1].weight, 0.25, 1e-15);
    cg_scene_destroy(scene);
}

TEST(a_mirror_image_or_an_opposite_weight_is_reached_without_a_flat_map)
{
    const char *const others[] = {CAMERA "xform = coefs=.5,0,0,-.5,0,0 linear=1",
                                  CAMERA "xform = coefs=.5,0,0,.5,0,0 linear=-1"};
    for (size_t i = 0; i < CG_COUNT(others); i++) {
        cg_scene *half = morph(CAMERA "xform = coefs=.5,0,0,.5,0,0 linear=1", others[i], 0.5);
        const cg_flame *flame = cg_flame_of(half);
        assert_int_equal(flame->map_count, 2);
        double signs = 1;
        for (const cg_flame_map *map = flame->maps; map < flame->maps + 2; map++) {
            double product = determinant(&map->affine) * map->terms[0].weight;
            assert_near(fabs(product), 0.25, 1e-15);
            assert_near(map->weight, 0.5, 1e-15);
            signs *= product;
        }
        assert_true(signs < 0);
        cg_scene_destroy(half);
    }
}

/* Each map goes straight to the opposite corner, so half-way all four would share one fixed point.
 */
TEST(a_morph_does_not_shrink_to_a_point_where_the_maps_would_meet)
{
#define CORNER(offset) "xform = linear=1 coefs=.5,0,0,.5," offset
    const char *square = CAMERA CORNER("1,1;") CORNER("1,-1;") CORNER("-1,1;") CORNER("-1,-1");
    const char *swapped = CAMERA CORNER("-1,-1;") CORNER("-1,1;") CORNER("1,-1;") CORNER("1,1");
    cg_scene *half = morph(square, swapped, 0.5);
    /* The square covers 4/9 of the grid, and a point no more than four cells. */
    assert_between(cg_flame_spread(half), 0.25, 0.5);
    cg_scene_destroy(half);
}

TEST(a_loop_turns_all_but_the_still_and_final_maps_and_closes)
{
    cg_error error;
    cg_scene *scene =
        scene_of(CAMERA "xform = coefs=.5,0,0,.25,1,2 linear=1;"
                        "xform = coefs=.5,0,0,.5,0,0 linear=1 animate=0; final = bubble=1");
    cg_storyboard *loop = cg_storyboard_create_loop(scene, 1, 0, &error);
    cg_scene *quarter = cg_storyboard_scene(loop, 0.25);
    cg_scene *whole = cg_storyboard_scene(loop, 1);
    assert_true(cg_games_equal(whole, scene));
    assert_true(cg_view_equal(&whole->view, &quarter->view));
    cg_affine *turned = &cg_flame_of(quarter)->maps[0].affine;
    assert_near(cg_distance(cg_affine_apply(turned, (cg_vector){2, 4}), (cg_vector){0, 3}), 0,
                1e-15);
    *turned = cg_flame_of(scene)->maps[0].affine;
    assert_true(cg_games_equal(quarter, scene));
    cg_storyboard_destroy(loop);
    cg_flame_of(scene)->maps[0].is_still = true;
    assert_null(cg_storyboard_create_loop(scene, 1, 0, &error));
    assert_contains(error.message, "marked as still");
    cg_scene_destroy(quarter);
    cg_scene_destroy(whole);
    cg_scene_destroy(scene);
}

/* By turns, a hidden map puts the walker on (1, 0) and the turning one shows it: a dot on a circle.
 */
TEST(motion_blur_spreads_a_dot_evenly_along_its_path)
{
    enum {
        FINE = 41 /* pixels of 1/10, with the origin in the middle of one */
    };
    cg_error error;
    cg_scene *scene = scene_of("camera = span=4.1;"
                               "xform = coefs=0,0,0,0,1,0 linear=1 opacity=0 animate=0 chaos=0,1;"
                               "xform = linear=1 chaos=1,0");
    cg_storyboard *loop = cg_storyboard_create_loop(scene, 1, 0, &error);
    cg_histogram picture = picture_of(cg_storyboard_blurred(loop, scene, 0, 0.25), FINE);
    assert_int_equal(cg_histogram_total(&picture), POINTS / 2);
    const int moments = 8;
    for (int i = 0; i < moments; i++) {
        double angle = M_PI / 2 * ((i + 0.5) / moments - 0.5);
        uint64_t hits = hits_at(&picture, (int)(FINE / 2.0 + 10 * cos(angle)),
                                (int)(FINE / 2.0 + 10 * sin(angle)));
        uint64_t walkers = hits / (POINTS / CG_WALKERS / 2);
        assert_count(walkers, CG_WALKERS / (double)moments);
    }
    cg_histogram_free(&picture);
    cg_storyboard_destroy(loop);
    cg_scene_destroy(scene);
}

TEST(an_affine_loop_spins_each_copy_about_its_middle_and_spares_symmetries)
{
    cg_scene *scene = scene_of("map = 0.5 0 0 0.5 1 0 1; map = 0 -1 1 0 0 0 1");
    cg_scene *half = cg_affine_blend.turned(scene, (cg_vector){2, 4}, 0.5);
    const double expected[2][6] = {{-0.5, 0, 0, -0.5, 3, 4}, {0, -1, 1, 0, 0, 0}};
    for (int i = 0; i < 12; i++) {
        assert_near(strtod(cg_game_of(half)->maps[i / 6].coefficients[i % 6], NULL),
                    expected[i / 6][i % 6], 1e-14);
    }
    cg_scene_destroy(half);
    cg_scene_destroy(scene);
}

static bool cosine(void *context, double time, cg_track_values *values)
{
    (void)context;
    *values = (cg_track_values){{cos(2 * M_PI * time)}};
    return true;
}

/* A hundredth of the even disc is in the last view. */
TEST(a_close_frame_gets_the_points_to_fill_it_unless_they_are_fixed)
{
    enum {
        FILM_SIDE = 64
    };
    cg_scene *scene = scene_of(CAMERA "xform = blur_circle=1");
    scene->view = view_of("0.3", "0.2", "0.18");
    scene->has_center = scene->has_span = true;
    cg_engine *engine = cg_cpu_engine_create(0, 0);
    for (int adds = 0; adds < 2; adds++) {
        cg_film_options options = {
            scene, .seconds = 1, .fps = 2, .adds_points = adds,
            .picture = {request_of(scene->view, FILM_SIDE, FILM_SIDE), .points = POINTS}};
        cg_error error;
        cg_film *film = cg_film_create(&options, &error);
        assert_non_null(film);
        cg_export_report report;
        assert_true(cg_film_render(film, engine, 1, &(cg_export_targets){0}, &report, &error));
        double hits = adds ? 8 * FILM_SIDE * FILM_SIDE : POINTS * 0.18 * 0.18 / M_PI;
        assert_near((double)report.points_in_view / hits, 1, 0.2);
        cg_film_destroy(film);
    }
    cg_engine_destroy(engine);
    cg_scene_destroy(scene);
}

TEST(a_closed_track_has_no_seam)
{
    cg_track *track = cg_track_create_closed(16, 1.5, cosine, NULL);
    double gain = exp(-pow(2 * M_PI * 1.5 / 16, 2) / 2); /* of a Gaussian, at that frequency */
    for (int i = 0; i <= 50; i++) {
        cg_track_values values;
        assert_true(cg_track_at(track, i / 50.0, &values));
        assert_near(values.at[0], gain * cos(2 * M_PI * i / 50), 1e-3);
    }
    cg_track_destroy(track);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_morph_leaves_one_flame_and_reaches_the_other_without_a_jump),
        cmocka_unit_test(scales_and_weights_go_by_equal_factors_and_angles_the_short_way),
        cmocka_unit_test(a_whole_number_stays_whole_in_two_terms),
        cmocka_unit_test(a_mirror_image_or_an_opposite_weight_is_reached_without_a_flat_map),
        cmocka_unit_test(a_morph_does_not_shrink_to_a_point_where_the_maps_would_meet),
        cmocka_unit_test(a_loop_turns_all_but_the_still_and_final_maps_and_closes),
        cmocka_unit_test(motion_blur_spreads_a_dot_evenly_along_its_path),
        cmocka_unit_test(an_affine_loop_spins_each_copy_about_its_middle_and_spares_symmetries),
        cmocka_unit_test(a_close_frame_gets_the_points_to_fill_it_unless_they_are_fixed),
        cmocka_unit_test(a_closed_track_has_no_seam),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
