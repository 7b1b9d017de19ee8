/* The nearest structure, against the geometry of a gasket with corners (0, 0), (1, 0) and (0, 1).
 * Its central hole is the triangle x < 1/2, y < 1/2, x + y > 1/2. */
#include "base/random.h"
#include "plan/nearest.h"
#include "support/games.h"

#define GASKET "pins = 0,0 1,0 0,1"

static uint32_t samples_in(cg_planner *planner, cg_view view)
{
    cg_plan_request request = request_of(view, 100, 100);
    cg_plan *plan = cg_planner_plan(planner, &request, NULL);
    uint32_t count = plan->sample_count;
    cg_plan_destroy(plan);
    return count;
}

/* Checks that it leads from an empty view to one that is not. */
static cg_bearing find(cg_view view)
{
    cg_system *system = system_of(GASKET);
    cg_planner *planner = cg_planner_create(system);
    cg_plan_request request = request_of(view, 100, 100);
    cg_bearing bearing;
    assert_int_equal(samples_in(planner, view), 0);
    assert_true(cg_planner_find_nearest(planner, &request, NULL, &bearing));
    assert_true(cg_view_allows_span(&bearing.view.span));
    assert_true(samples_in(planner, bearing.view) > 1000);
    cg_planner_destroy(planner);
    cg_system_destroy(system);
    return bearing;
}

static void assert_way(cg_bearing bearing, double x, double y, double log10_distance)
{
    assert_near(bearing.direction_x, x, 0.1);
    assert_near(bearing.direction_y, y, 0.1);
    assert_near(bearing.log10_distance, log10_distance, 0.01);
}

TEST(from_the_central_hole_it_finds_the_nearest_side)
{
    assert_way(find(view_of("0.45", "0.3", "0.01")), 1, 0, log10(5));
    assert_way(find(view_of("0.3", "0.45", "1e-300")), 0, 1, 300 + log10(0.05));
    assert_way(find(view_of("0.3", "0.3", "1e-1000")), -sqrt(0.5), -sqrt(0.5),
               1000 + log10(0.1 / sqrt(2)));
}

TEST(a_hole_at_depth_is_like_the_central_one)
{
    cg_view view = view_of("0.45/2^996", "0.3/2^996", "0.01/2^996"); /* 2^-996 is 1.5e-300 */
    assert_way(find(view), 1, 0, log10(5));
}

TEST(from_anywhere_in_the_hole_the_distance_is_right_to_a_factor_of_two)
{
    uint64_t random = 3;
    for (int i = 0; i < 8; i++) {
        double x = 0.26 + (double)(cg_random_next(&random) % 230) / 1000;
        double y = 0.26 + (double)(cg_random_next(&random) % 230) / 1000;
        cg_view view = view_of("0", "0", "1e-3");
        cg_view_pan(&view, x * 1000, y * 1000);
        double exact = fmin(0.5 - fmax(x, y), (x + y - 0.5) / sqrt(2)) * 1000;
        assert_between(pow(10, find(view).log10_distance) / exact, 0.999, 2);
    }
}

TEST(from_far_outside_it_leads_to_the_whole_attractor)
{
    assert_way(find(view_of("-3000", "4000", "1")), 0.6, -0.8, log10(5000));
    cg_bearing bearing = find(view_of("1e55", "0", "1e-1000"));
    assert_way(bearing, -1, 0, 1055);
    assert_between(cg_real_to_double(&bearing.view.span), 1, 20);
    assert_between(cg_real_to_double(&bearing.view.x), -0.01, 1.01);
}

TEST(a_search_that_is_cancelled_or_out_of_time_finds_nothing)
{
    cg_system *system = system_of(GASKET);
    cg_planner *planner = cg_planner_create(system);
    cg_plan_request request = request_of(view_of("0.3", "0.3", "1e-9"), 100, 100);
    atomic_bool cancel = true;
    cg_bearing bearing;
    assert_false(cg_planner_find_nearest(planner, &request, &cancel, &bearing));
    assert_false(cg_planner_find_nearest_within(planner, &request, -1, &bearing));
    assert_true(cg_planner_find_nearest_within(planner, &request, INFINITY, &bearing));
    cg_planner_destroy(planner);
    cg_system_destroy(system);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(from_the_central_hole_it_finds_the_nearest_side),
        cmocka_unit_test(a_hole_at_depth_is_like_the_central_one),
        cmocka_unit_test(from_anywhere_in_the_hole_the_distance_is_right_to_a_factor_of_two),
        cmocka_unit_test(from_far_outside_it_leads_to_the_whole_attractor),
        cmocka_unit_test(a_search_that_is_cancelled_or_out_of_time_finds_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
