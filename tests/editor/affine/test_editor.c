#include "base/memory.h"
#include "base/random.h"
#include "editor/affine/decimals.h"
#include "editor/affine/maps.h"
#include "editor/affine/pins.h"
#include "editor/drag.h"
#include "support/games.h"

static cg_error error;

/* A point is a hundredth of a unit, and the world's origin is at (500, 1100). */
static cg_canvas fern_canvas(void)
{
    return (cg_canvas){view_of("0", "5", "12"), 1000, 1200, 0};
}

static const cg_box fern_frame = {-2, 0, 3, 10};

static vec2s at(float x, float y)
{
    return (vec2s){{x, y}};
}

static void become(cg_scene **scene, cg_scene *edited)
{
    assert_non_null(edited);
    cg_scene_destroy(*scene);
    *scene = edited;
}

static double between(uint64_t *seed, double low, double high)
{
    return low + (high - low) * cg_random_unit(seed);
}

static void assert_same_map(const cg_scene *first, const cg_scene *second, int index)
{
    cg_exact_affine maps[2];
    for (int i = 0; i < 2; i++) {
        cg_exact_affine_init(&maps[i], 1000);
        cg_game_map_exact(i ? second : first, index, maps[i].at);
    }
    for (int k = 0; k < 6; k++) {
        mpfr_sub(maps[0].at[k], maps[0].at[k], maps[1].at[k], MPFR_RNDN);
        assert_near(mpfr_get_d(maps[0].at[k], MPFR_RNDN), 0, 1e-290);
    }
    cg_exact_affine_clear(&maps[0]);
    cg_exact_affine_clear(&maps[1]);
}

static void assert_text(char *actual, const char *expected)
{
    assert_string_equal(actual, expected);
    free(actual);
}

TEST(decimals_are_short)
{
    assert_text(cg_decimal_of_double(0.1 + 0.2, 3), "0.3");
    assert_text(cg_decimal_of_double(-1.23456, 2), "-1.23");
    assert_text(cg_decimal_of_double(-0.0001, 2), "0");
    assert_text(cg_decimal_of_double(1234, -2), "1200");
    assert_text(cg_decimal_or_formula(cg_copy_text("(2/3)*(0.3)")), "0.2");
    assert_text(cg_decimal_or_formula(cg_copy_text("1-(2/3)")), "1-(2/3)");
    assert_text(cg_decimal_or_formula(cg_copy_text("0.5+1e-900")), "0.5+1e-900");
}

TEST(a_pin_lands_under_the_pointer_at_any_depth)
{
    cg_canvas canvas = fern_canvas();
    cg_scene *scene = scene_of("pins = 1/3,0 1,0");
    become(&scene, cg_pins_add(scene, &canvas, at(623.2F, 900), &error));
    assert_string_equal(cg_game_of(scene)->pins[2].x, "1.23");
    assert_string_equal(cg_game_of(scene)->pins[2].y, "2");
    assert_string_equal(cg_game_of(scene)->pins[0].x, "1/3");

    canvas.view = view_of("1/3", "0", "1e-400");
    assert_int_equal(cg_pins_hit(scene, &canvas, at(505, 595)), 0);
    assert_int_equal(cg_pins_hit(scene, &canvas, at(530, 600)), -1);
    become(&scene, cg_pins_move(scene, 0, &canvas, at(123, 456)));
    assert_near(glms_vec2_distance(cg_pins_place(scene, 0, &canvas), at(123, 456)), 0, 0.75);
    assert_between(strlen(cg_game_of(scene)->pins[0].x), 400, 408);
    cg_scene_destroy(scene);
}

TEST(polygons_stay_exact_as_lists_and_as_maps)
{
    cg_canvas canvas = fern_canvas();
    for (int sides = 3; sides <= 8; sides++) {
        cg_scene *polygon = scene_of("polygon = 3; ratio = optimal; forbid = 0");
        become(&polygon, cg_pins_set_sides(polygon, sides));
        cg_scene *list = cg_pins_move(polygon, 0, &canvas, at(1, 1));
        cg_scene *maps = cg_pins_to_maps(polygon, &error);
        assert_true(cg_scene_check(list, &error) && cg_scene_check(maps, &error));
        assert_int_equal(cg_game_of(maps)->map_count, sides);
        for (int pin = 1; pin < sides; pin++) {
            assert_same_map(polygon, list, pin);
            assert_same_map(polygon, maps, pin);
        }
        cg_scene_destroy(polygon);
        cg_scene_destroy(list);
        cg_scene_destroy(maps);
    }
}

TEST(weights_follow_their_pins_and_rules_keep_their_meaning)
{
    cg_canvas canvas = fern_canvas();
    cg_scene *scene =
        scene_of("polygon = 4; weights = 1,2,3,6; forbid = 3; forbid-after-repeat = 2");
    become(&scene, cg_pins_set_sides(scene, 6));
    assert_false(cg_game_allows(scene, 1, false, 0)); /* still the one before */
    assert_true(cg_game_allows(scene, 0, false, 3));
    assert_false(cg_game_allows(scene, 0, true, 3)); /* still the opposite */
    assert_true(cg_game_allows(scene, 0, true, 2));
    become(&scene, cg_pins_remove(scene, 1, &error));
    assert_memory_equal(cg_game_of(scene)->weights, ((double[]){1, 3, 6, 3, 3}),
                        5 * sizeof(double));
    assert_int_equal(cg_game_of(scene)->forbid_after_repeat.count, 0);
    become(&scene, cg_pins_add(scene, &canvas, at(0, 0), &error));
    assert_near(cg_game_of(scene)->weights[5], 3.2, 1e-12);
    become(&scene, cg_pins_toggle_rule(scene, false, 5));
    assert_true(cg_game_allows(scene, 1, false, 0));
    cg_scene_destroy(scene);
}

TEST(any_run_of_pin_edits_leaves_settings_that_fit)
{
    uint64_t seed = 1;
    cg_canvas canvas = fern_canvas();
    cg_scene *scene = scene_of("sierpinski");
    for (int round = 0; round < 500; round++) {
        int count = cg_game_map_count(scene);
        int pin = (int)between(&seed, 0, count);
        int choice = (int)between(&seed, 0, 6);
        if (choice == 0) {
            become(&scene, cg_pins_add(scene, &canvas, at((float)round, 5), &error));
        } else if (choice == 1 && count > 1) {
            become(&scene, cg_pins_remove(scene, pin, &error));
        } else if (choice == 2) {
            become(&scene, cg_pins_set_sides(scene, (int)between(&seed, 3, 9)));
        } else if (choice == 3) {
            become(&scene, cg_pins_set_weight(scene, pin, between(&seed, 0.1, 5)));
        } else if (choice == 4 && count >= 3) {
            become(&scene, cg_pins_set_optimal_ratio(scene, &error));
        } else {
            bool before = cg_pins_rule_has(scene, round % 2, pin);
            become(&scene, cg_pins_toggle_rule(scene, round % 2, pin));
            assert_true(cg_pins_rule_has(scene, round % 2, pin - count) != before);
        }
        assert_true(cg_scene_check(scene, &error));
    }
    cg_scene_destroy(scene);
}

TEST(impossible_edits_are_explained)
{
    cg_scene *scene = scene_of("pins = 0,0");
    assert_null(cg_pins_remove(scene, 0, &error));
    assert_contains(error.message, "at least one pin");
    assert_null(cg_pins_set_ratio(scene, 2, &error));
    assert_contains(error.message, "diverges");
    assert_null(cg_pins_set_optimal_ratio(scene, &error));
    become(&scene, cg_pins_to_maps(scene, &error));
    assert_null(cg_maps_remove(scene, 0, &error));
    assert_contains(error.message, "at least one map");
    assert_null(cg_maps_set_coefficient(scene, 0, 0, "1e99", &error));
    cg_scene_destroy(scene);
}

TEST(the_frame_is_the_box_round_the_attractor)
{
    cg_system *system = system_of("fern");
    cg_box frame = cg_maps_frame(system);
    assert_near(frame.left, -2.182, 0.05);
    assert_near(frame.right, 2.656, 0.05);
    assert_near(frame.bottom, 0, 0.05);
    assert_near(frame.top, 9.998, 0.05);
    cg_system_destroy(system);
}

/* From the fern's stem, which runs from (500, 1100) to (500, 940). */
static cg_scene *drag_stem(const cg_scene *fern, int selected, vec2s from, vec2s to)
{
    cg_canvas canvas = fern_canvas();
    cg_grip grip = cg_drag_target(fern, selected, (cg_framing){.box = fern_frame}, &canvas, from);
    assert_int_equal(grip.map, 0);
    cg_drag drag = {0};
    cg_drag_begin(&drag, fern, grip, (cg_framing){.box = fern_frame}, &canvas, from);
    assert_null(cg_drag_to(&drag, &canvas, glms_vec2_adds(from, 1)));
    cg_scene_destroy(cg_drag_to(&drag, &canvas, at(17, 33)));
    cg_scene *edited = cg_drag_to(&drag, &canvas, to);
    cg_drag_end(&drag);
    return edited;
}

static void assert_texts(cg_scene *scene, const char *const expected[6])
{
    for (int k = 0; k < 6; k++) {
        assert_string_equal(cg_game_of(scene)->maps[0].coefficients[k], expected[k]);
    }
    cg_scene_destroy(scene);
}

TEST(a_singular_map_is_moved_and_widened_and_keeps_its_other_texts)
{
    cg_scene *fern = scene_of("fern");
    become(&fern, cg_maps_set_coefficient(fern, 0, 3, "4/25", &error));
    assert_texts(drag_stem(fern, -1, at(503, 1070), at(553, 1070)),
                 (const char *[]){"0", "0", "0", "4/25", "0.5", "0"});
    /* One unit wide over a frame of five, with x = -2 staying at 0. */
    assert_texts(drag_stem(fern, 0, at(520, 1020), at(620, 1020)),
                 (const char *[]){"0.2", "0", "0", "4/25", "0.4", "0"});
    cg_scene_destroy(fern);
}

static cg_affine random_map(uint64_t *seed, int round)
{
    double at[6];
    for (int k = 0; k < 6; k++) {
        at[k] = between(seed, -0.7, 0.7);
    }
    cg_affine maps[] = {{at[0], at[1], at[2], at[3], at[4], at[5]},
                        {0, at[1], 0, at[3], at[4], at[5]},
                        {at[0], 0, at[2], 0, at[4], at[5]},
                        {at[0], at[0], at[2], at[2], at[4], at[5]},
                        {0, 0, 0, 0, at[4], at[5]}};
    return maps[round % 5];
}

TEST(every_handle_of_any_map_can_be_taken)
{
    uint64_t seed = 2;
    cg_canvas canvas = fern_canvas();
    cg_scene *scene = scene_of("fern");
    canvas.covered = 300;
    for (int round = 0; round < 400; round++) {
        cg_affine map = random_map(&seed, round);
        double growth = round < 200 ? 1 : pow(10, between(&seed, 0, 3));
        map = cg_affine_compose(&(cg_affine){.a = growth, .d = growth}, &map);
        become(&scene, cg_maps_set(scene, 1, &map, fern_frame, -9));
        cg_outline outline = cg_outline_of(&map, fern_frame, &canvas);
        outline = cg_outline_in_reach(&outline, &canvas);
        for (cg_handle handle = 0; handle < CG_HANDLE_COUNT; handle++) {
            vec2s place = cg_outline_handle(&outline, handle);
            assert_between(place.x, canvas.covered, canvas.width);
            assert_between(place.y, 0, canvas.height);
            cg_grip grip =
                cg_handles_hit(scene, 1, (cg_framing){.box = fern_frame}, &canvas, place);
            assert_int_equal(grip.map, 1);
            assert_int_equal(grip.handle, handle);
        }
    }
    become(&scene, scene_of("fern"));
    assert_int_equal(
        cg_handles_hit(scene, 1, (cg_framing){.box = fern_frame}, &canvas, at(5, 5)).map, -1);
    cg_scene_destroy(scene);
}

static void assert_sends(const cg_affine *map, cg_vector from, cg_vector to, double tolerance)
{
    cg_vector image = cg_affine_apply(map, from);
    assert_near(hypot(image.x - to.x, image.y - to.y), 0, tolerance);
}

TEST(a_handle_follows_the_pointer_and_its_pivot_stays)
{
    static const struct {
        cg_vector held, pivot;
    } points[CG_HANDLE_COUNT] = {[CG_HANDLE_TURN] = {{0.5, 10}, {0.5, 5}},
                                 [CG_HANDLE_SCALE] = {{3, 10}, {-2, 0}},
                                 [CG_HANDLE_RIGHT] = {{3, 5}, {-2, 1}},
                                 [CG_HANDLE_TOP] = {{0.5, 10}, {2, 0}}};
    uint64_t seed = 3;
    for (int round = 0; round < 400; round++) {
        cg_handle handle = CG_HANDLE_TURN + round % 4;
        cg_affine map = random_map(&seed, 0);
        cg_vector from = cg_affine_apply(&map, points[handle].held);
        cg_vector pivot = cg_affine_apply(&map, points[handle].pivot);
        double angle = handle == CG_HANDLE_SCALE ? 0 : between(&seed, -3, 3);
        double scale = handle == CG_HANDLE_TURN ? 1 : between(&seed, 0.2, 2);
        double radius = scale * hypot(from.x - pivot.x, from.y - pivot.y);
        angle += atan2(from.y - pivot.y, from.x - pivot.x);
        cg_vector to = {pivot.x + radius * cos(angle), pivot.y + radius * sin(angle)};
        cg_affine moved = cg_handles_drag(&map, fern_frame, handle, from, to);
        assert_sends(&moved, points[handle].held, to, 1e-9);
        assert_sends(&moved, points[handle].pivot, pivot, 1e-9);
    }
}

TEST(rounding_does_not_move_a_frame_far_from_the_origin)
{
    uint64_t seed = 4;
    cg_box frame = {1000, 2000, 1003, 2004};
    cg_scene *scene = scene_of("fern");
    for (int round = 0; round < 100; round++) {
        cg_affine wanted = random_map(&seed, round);
        become(&scene, cg_maps_set(scene, 2, &wanted, frame, -2));
        cg_affine written = cg_maps_get(scene, 2);
        cg_vector corner = {frame.right, frame.top};
        assert_sends(&written, corner, cg_affine_apply(&wanted, corner), 0.01);
        assert_between(strlen(cg_game_of(scene)->maps[2].coefficients[0]), 1, 6);
    }
    cg_scene_destroy(scene);
}

TEST(probabilities_and_the_list_of_maps)
{
    cg_scene *scene = scene_of("fern");
    become(&scene, cg_maps_set_probability(scene, 1, 0.7));
    assert_near(cg_game_of(scene)->maps[0].weight, 0.02, 1e-12);
    assert_near(cg_game_of(scene)->maps[3].weight, 0.14, 1e-12);
    become(&scene, cg_maps_weigh_by_area(scene));
    assert_near(cg_game_of(scene)->maps[1].weight / cg_game_of(scene)->maps[2].weight,
                0.7241 / 0.1038, 0.01);
    assert_near(cg_maps_probability(scene, 0), 0.01 / 1.01, 1e-4);

    become(&scene, cg_maps_duplicate(scene, 2, fern_frame, &error));
    become(&scene, cg_maps_add(scene, fern_frame, &error));
    become(&scene, cg_maps_remove(scene, 0, &error));
    assert_int_equal(cg_game_of(scene)->map_count, 5);
    assert_string_equal(cg_game_of(scene)->maps[3].coefficients[1], "-0.26");
    cg_affine added = cg_maps_get(scene, 4);
    assert_sends(&added, (cg_vector){0.5, 5}, (cg_vector){0.5, 5}, 0.02);
    cg_scene_destroy(scene);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(decimals_are_short),
        cmocka_unit_test(a_pin_lands_under_the_pointer_at_any_depth),
        cmocka_unit_test(polygons_stay_exact_as_lists_and_as_maps),
        cmocka_unit_test(weights_follow_their_pins_and_rules_keep_their_meaning),
        cmocka_unit_test(any_run_of_pin_edits_leaves_settings_that_fit),
        cmocka_unit_test(impossible_edits_are_explained),
        cmocka_unit_test(the_frame_is_the_box_round_the_attractor),
        cmocka_unit_test(a_singular_map_is_moved_and_widened_and_keeps_its_other_texts),
        cmocka_unit_test(every_handle_of_any_map_can_be_taken),
        cmocka_unit_test(a_handle_follows_the_pointer_and_its_pivot_stays),
        cmocka_unit_test(rounding_does_not_move_a_frame_far_from_the_origin),
        cmocka_unit_test(probabilities_and_the_list_of_maps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
