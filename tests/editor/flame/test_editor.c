/* Edits of a flame, against where they must send points and which maps may follow which. */
#include "base/random.h"
#include "editor/drag.h"
#include "editor/flame/bend.h"
#include "editor/flame/maps.h"
#include "engines/cpu/cpu_engine.h"
#include "kinds/flame/colors.h"
#include "support/games.h"

static cg_error error;

static double between(uint64_t *seed, double low, double high)
{
    return cg_mix(low, high, cg_random_unit(seed));
}

/* A map that sends all to one point, under a camera that is turned and off the origin. */
TEST(a_frame_lies_where_its_points_are_plotted_and_they_follow_a_drag)
{
    enum {
        SIDE = 200
    };
    cg_scene *scene = scene_of("xform = linear=1 post=0,0,0,0,0.5,0.1;"
                               "camera = center=0.3,-0.2 span=2 rotate=30");
    cg_engine *engine = cg_cpu_engine_create(1, 0);
    cg_canvas canvas = {view_of("0.3", "0.2", "2"), SIDE, SIDE, 0};
    cg_framing framing = {cg_frames_box(scene, NULL), .is_post = true};
    cg_affine map = cg_frames_get(scene, 0, framing);
    vec2s from = cg_outline_of(&map, framing.box, &canvas).middle;
    vec2s to = {{60.5F, 130.5F}};
    cg_grip grip = cg_drag_target(scene, 0, framing, &canvas, from);
    assert_int_equal(grip.handle, CG_HANDLE_MOVE);
    cg_drag drag = {0};
    cg_drag_begin(&drag, scene, grip, framing, &canvas, from);
    cg_scene *moved = cg_drag_to(&drag, &canvas, to);
    cg_drag_end(&drag);
    assert_memory_equal(&cg_flame_of(moved)->maps[0].affine, &CG_IDENTITY, sizeof(cg_affine));

    cg_system *system = cg_system_create(moved, &error);
    cg_plan_request request = request_of(canvas.view, SIDE, SIDE);
    cg_histogram histogram = play(engine, system, &request, 1000, NULL);
    uint64_t near = 0;
    for (int i = 0; i < 9; i++) {
        near += hits_at(&histogram, (int)to.x - 1 + i % 3, (int)to.y - 1 + i / 3);
    }
    assert_int_equal(near, 1000);
    cg_histogram_free(&histogram);
    cg_system_destroy(system);
    cg_engine_destroy(engine);
    cg_scene_destroy(moved);
    cg_scene_destroy(scene);
}

TEST(a_frame_far_off_the_canvas_turns_and_scales_as_its_copy_does)
{
    cg_scene *scene = scene_of("xform = linear=1 coefs=100,0,0,100,300,0; camera = span=2");
    cg_canvas canvas = {view_of("0", "0", "2"), 800, 600, 0};
    cg_framing framing = {.box = cg_frames_box(scene, NULL)};
    cg_affine map = cg_frames_get(scene, 0, framing);
    cg_outline whole = cg_outline_of(&map, framing.box, &canvas);
    cg_outline copy = cg_outline_in_reach(&whole, &canvas);
    const vec2s goals[] = {
        [CG_HANDLE_TURN] = cg_outline_at(&copy, -1, 0), [CG_HANDLE_SCALE] = copy.middle};
    for (cg_handle handle = CG_HANDLE_TURN; handle <= CG_HANDLE_SCALE; handle++) {
        cg_drag drag = {0};
        cg_drag_begin(&drag, scene, (cg_grip){0, handle}, framing, &canvas,
                      cg_outline_handle(&copy, handle));
        cg_scene *moved = cg_drag_to(&drag, &canvas, goals[handle]);
        map = cg_frames_get(moved, 0, framing);
        assert_near(cg_pose_of(&map).turn, handle == CG_HANDLE_TURN ? 90 : 0, 0.1);
        assert_near(cg_pose_of(&map).scale, handle == CG_HANDLE_TURN ? 100 : 50, 0.1);
        cg_drag_end(&drag);
        cg_scene_destroy(moved);
    }
    cg_scene_destroy(scene);
}

TEST(a_pose_is_what_was_asked_for_and_keeps_the_shape)
{
    uint64_t seed = 1;
    for (int round = 0; round < 200; round++) {
        double n[6];
        for (int i = 0; i < 6; i++) {
            n[i] = round % 4 == 0 && i < 3 ? 0 : between(&seed, -1, 1);
        }
        cg_affine map = {n[0], n[1], n[2], n[3], n[4], n[5]};
        cg_pose old = cg_pose_of(&map);
        cg_pose wanted = {between(&seed, -179, 179), between(&seed, 0.1, 3), old.move};
        cg_vector pivot = {between(&seed, -5, 5), between(&seed, -5, 5)};
        cg_affine posed = cg_pose_apply(&map, pivot, wanted);
        assert_near(cg_pose_of(&posed).turn, wanted.turn, 1e-9);
        assert_near(cg_pose_of(&posed).scale, wanted.scale, 1e-9);
        assert_near(cg_distance(cg_affine_apply(&posed, pivot), cg_affine_apply(&map, pivot)), 0,
                    1e-9);
        assert_near((posed.a * posed.d - posed.b * posed.c) / pow(wanted.scale, 2),
                    (map.a * map.d - map.b * map.c) / pow(old.scale, 2), 1e-9);
        old.move = (cg_vector){2, -3};
        posed = cg_pose_apply(&map, pivot, old);
        assert_near(cg_distance(cg_affine_apply(&posed, (cg_vector){0, 0}), old.move), 0, 1e-9);
    }
}

/* Each map's colour names it, and the xaos between two named maps is a function of the names. */
static double xaos_between(const cg_flame_map *from, const cg_flame_map *to)
{
    return from->color_speed == 0 || to->color_speed == 0 ? 1 : 1 + from->color + 10 * to->color;
}

TEST(xaos_stays_with_its_maps_as_they_come_and_go)
{
    uint64_t seed = 2;
    cg_scene *scene = cg_flame_start();
    cg_flame *flame = cg_flame_of(scene);
    for (int i = 0; i < 9; i++) {
        flame->maps[i / 3].xaos[i % 3] = xaos_between(&flame->maps[i / 3], &flame->maps[i % 3]);
    }
    cg_symmetry symmetry = {1, false};
    for (int round = 0; round < 300; round++) {
        int own = flame->map_count - (symmetry.order - 1) - symmetry.has_mirror;
        int index = (int)(cg_random_next(&seed) % (uint64_t)own);
        uint64_t action = cg_random_next(&seed) % 3;
        if (action == 0) {
            assert_int_equal(cg_flame_insert_map(scene, index, &error), own);
        } else if (action == 1 && own > 2) {
            assert_true(cg_flame_remove_map(scene, index, &error));
        } else {
            symmetry = (cg_symmetry){1 + (int)(cg_random_next(&seed) % 6), round % 2};
            assert_true(cg_flame_set_symmetry(scene, symmetry, &error));
        }
        assert_int_equal(cg_flame_symmetry(scene).order, symmetry.order);
        assert_int_equal(cg_flame_symmetry(scene).has_mirror, symmetry.has_mirror);
        for (int i = 0; i < flame->map_count * flame->map_count; i++) {
            const cg_flame_map *from = &flame->maps[i / flame->map_count];
            int to = i % flame->map_count;
            assert_near(from->xaos[to], xaos_between(from, &flame->maps[to]), 0);
        }
    }
    cg_scene_destroy(scene);
}

TEST(a_full_flame_and_its_last_map_refuse_and_stay_whole)
{
    cg_scene *scene = scene_of("xform = linear=0.5");
    assert_false(cg_flame_remove_map(scene, 0, &error));
    assert_contains(error.message, "at least one map");
    while (cg_flame_insert_map(scene, -1, &error) >= 0) {
    }
    assert_false(cg_flame_set_symmetry(scene, (cg_symmetry){2, false}, &error));
    assert_contains(error.message, "more than 256 maps");
    assert_int_equal(cg_flame_of(scene)->map_count, CG_FLAME_MAX_MAPS);
    assert_true(cg_scene_check(scene, &error));
    cg_scene_destroy(scene);
}

TEST(a_variation_makes_a_flame_of_the_fern_and_bends_its_likeliest_map)
{
    cg_scene *fern = scene_of("fern");
    const cg_variation *swirl = cg_variation_find("swirl");
    int index = -1;
    cg_scene *bent = cg_bend(fern, &index, swirl, CG_TERM_SUM, NULL, &error);
    assert_int_equal(index, 1);
    assert_ptr_equal(cg_flame_map_at(bent, 1)->terms[1].variation, swirl);
    for (int i = 0; i < 4; i++) {
        cg_affine before = cg_frames_get(fern, i, (cg_framing){0});
        cg_affine after = cg_frames_get(bent, i, (cg_framing){0});
        cg_vector at = {1, 7};
        assert_near(cg_distance(cg_affine_apply(&before, at), cg_affine_apply(&after, at)), 0,
                    1e-9);
    }
    assert_null(cg_bend(bent, &index, swirl, CG_TERM_SUM, NULL, &error));
    assert_contains(error.message, "has swirl already");
    cg_scene_destroy(bent);
    cg_scene_destroy(fern);
}

TEST(colours_shift_round_the_end)
{
    cg_scene *scene =
        scene_of("xform = blur=1; colors = 0 #000000 #010000 #020000 #030000 #040000");
    int total = 0;
    for (int places = -7; places <= 9; places++) {
        cg_flame_shift_colors(scene, places);
        total += places;
        for (int i = 0; i < 5; i++) {
            assert_int_equal(cg_flame_of(scene)->colors[(i + total + 100) % 5].r, i);
        }
    }
    cg_scene_destroy(scene);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_frame_lies_where_its_points_are_plotted_and_they_follow_a_drag),
        cmocka_unit_test(a_frame_far_off_the_canvas_turns_and_scales_as_its_copy_does),
        cmocka_unit_test(a_pose_is_what_was_asked_for_and_keeps_the_shape),
        cmocka_unit_test(xaos_stays_with_its_maps_as_they_come_and_go),
        cmocka_unit_test(a_full_flame_and_its_last_map_refuse_and_stay_whole),
        cmocka_unit_test(a_variation_makes_a_flame_of_the_fern_and_bends_its_likeliest_map),
        cmocka_unit_test(colours_shift_round_the_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
