/* A faint view of a flame is found, and its draws add up to its measure. */
#include "engines/cpu/cpu_engine.h"
#include "support/combs.h"

enum {
    SIDE = 64
};

static double mass_in_view(const cg_plan *plan)
{
    return exp2(plan->log2_mass) * plan->sample_count / plan->sample_total;
}

/* A level's two maps make 65,536 lines of each path, and only a few of them lead to the view. */
TEST(one_draw_finds_a_view_that_few_of_many_paths_reach)
{
    enum {
        TEETH = 128,
        SEEDS = 6
    };
    cg_system *system = comb_system(TEETH);
    cg_plan_request request = request_of(comb_view(TEETH, 1e-9), SIDE, SIDE);
    for (request.seed = 1; request.seed <= SEEDS; request.seed++) {
        cg_plan *plan = plan_of(system, &request);
        assert_between(mass_in_view(plan) / comb_measure(TEETH, &request.view), 0.1, 5);
        cg_plan_destroy(plan);
    }
    cg_system_destroy(system);
}

TEST(a_planner_that_persists_finds_what_one_draw_missed)
{
    cg_system *system = comb_system(32);
    cg_plan_request request =
        with_unlucky_seed(system, request_of(comb_view(32, 1e-9), SIDE, SIDE));
    cg_planner *used = cg_planner_create(system);
    cg_planner *fresh = cg_planner_create(system);
    cg_plan *hasty = cg_planner_plan(used, &request, NULL);
    assert_true(hasty->is_hasty);
    used->persists = fresh->persists = true;
    used->threads = 3;
    fresh->threads = 2;
    const atomic_bool cancel = true;
    assert_null(cg_planner_plan(used, &request, &cancel));

    for (request.draw = 0; request.draw < 3; request.draw++) {
        cg_plan *plans[] = {cg_planner_plan(used, &request, NULL),
                            cg_planner_plan(fresh, &request, NULL)};
        assert_near(plans[0]->log2_mass, plans[1]->log2_mass, 0);
        assert_false(plans[0]->is_hasty);
        if (request.draw == 0) {
            assert_between(mass_in_view(plans[0]) / comb_measure(32, &request.view), 0.2, 5);
        }
        cg_plan_destroy(plans[0]);
        cg_plan_destroy(plans[1]);
    }
    cg_plan_destroy(hasty);
    cg_planner_destroy(used);
    cg_planner_destroy(fresh);
    cg_system_destroy(system);
}

TEST(draws_that_are_cut_in_stages_add_up_to_the_measure)
{
    cg_system *system = comb_system(16);
    cg_plan_request request = request_of(comb_view(16, 1e-6), SIDE, SIDE);
    cg_plan *first = plan_of(system, &request);
    cg_engine *engine = cg_cpu_engine_create(0, 0);
    cg_render_report report;
    cg_histogram histogram = play(engine, system, &request, 12 * first->draw_points, &report);
    double mass =
        exp2(report.log2_mass) * (double)cg_histogram_total(&histogram) / (double)report.points;
    assert_near(mass / comb_measure(16, &request.view), 1, 0.15);
    cg_histogram_free(&histogram);
    cg_engine_destroy(engine);
    cg_plan_destroy(first);
    cg_system_destroy(system);
}

/* Each of the two maps keeps half of y and 0.97 of x, so the measure is even along y, and made of
 * countless long lines. About 1/300 of it is in view. */
TEST(where_the_plain_game_wins_it_is_played_as_if_it_was_asked_for)
{
    cg_system *system = system_of("xform = linear=1 coefs=0.97,0,0,0.5,0.03,0;"
                                  "xform = linear=1 coefs=0.97,0,0,0.5,-0.03,0.5");
    cg_plan_request request = request_of(view_of("0", "-0.3", "0.03"), SIDE, SIDE);
    cg_plan *chosen = plan_of(system, &request);
    request.sampling = CG_SAMPLING_PLAIN;
    cg_plan *asked = plan_of(system, &request);
    assert_between(mass_in_view(chosen), 0.001, 0.007);
    assert_int_equal(chosen->accuracy, CG_PLAN_EXACT);
    assert_near(cg_meter(chosen).log2_low, cg_meter(asked).log2_low, 0.1);
    cg_plan_destroy(chosen);
    cg_plan_destroy(asked);
    cg_system_destroy(system);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_draw_finds_a_view_that_few_of_many_paths_reach),
        cmocka_unit_test(a_planner_that_persists_finds_what_one_draw_missed),
        cmocka_unit_test(draws_that_are_cut_in_stages_add_up_to_the_measure),
        cmocka_unit_test(where_the_plain_game_wins_it_is_played_as_if_it_was_asked_for),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
