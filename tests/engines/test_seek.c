#include "base/memory.h"
#include "each_engine.h"
#include "engines/cpu/cpu_engine.h"
#include "engines/seek.h"
#include "kinds/flame/engines/rules.h"

enum {
    SIDE = 40,
    FIRST = 2 * CG_WALKERS + 1500, /* within a step, and within a block of a flame's walkers */
    MORE = CG_WALKERS + 77
};

static cg_histogram read_picture(cg_engine *engine)
{
    cg_error error;
    cg_histogram picture;
    assert_true(cg_histogram_init(&picture, engine, SIDE, SIDE, &error));
    cg_engine_read(engine, &picture);
    return picture;
}

/* A flame's walkers forget all at the start of a life, so a skip to one is as good as playing. */
static void check_seek(cg_engine *engine, const cg_system *system, const char *game,
                       uint64_t skipped)
{
    cg_error error;
    cg_plan_request request = request_for(game, system, SIDE, SIDE);
    cg_plan *plan = plan_of(system, &request);
    assert_true(cg_engine_start(engine, system->walk, plan, &error));
    assert_true(cg_engine_seek(engine, system->walk, skipped + FIRST, &error));
    cg_engine_run(engine, MORE);
    cg_histogram sought = read_picture(engine);

    assert_true(cg_engine_start(engine, system->walk, plan, &error));
    cg_engine_skip(engine, skipped);
    cg_engine_run(engine, FIRST);
    cg_histogram before = read_picture(engine);
    cg_engine_run(engine, MORE);
    cg_histogram added = read_picture(engine);
    for (int i = 0; i < SIDE * SIDE; i++) {
        added.hits[i] -= before.hits[i];
    }
    for (int i = 0; i < SIDE * SIDE * added.sums; i++) {
        added.color_sums[i] -= before.color_sums[i];
    }
    assert_true(cg_histogram_total(&added) > MORE / 2);
    if (cg_engine_is_statistical(engine)) {
        assert_count(cg_histogram_total(&sought), cg_histogram_total(&added));
    } else {
        assert_same_histogram(&sought, &added);
    }
    cg_histogram_free(&sought);
    cg_histogram_free(&before);
    cg_histogram_free(&added);
    cg_plan_destroy(plan);
}

ENGINE_TEST(after_a_seek_come_the_points_that_playing_would_reach)
{
    cg_system *game = system_of("square-no-repeat");
    check_seek(engine, game, "square-no-repeat", 0);
    cg_system_destroy(game);

    cg_system *flame = system_of("julia");
    cg_engine_suit(engine, flame->kind);
    /* Walkers of different ages are alike only once they have settled. */
    shorten_fuse(flame, cg_engine_is_statistical(engine) ? 24 : 2);
    check_seek(engine, flame, "julia", 3ULL * CG_FLAME_LIFE_STEPS * CG_WALKERS);
    cg_system_destroy(flame);
}

/* Some walkers take every step in scalar code, to hold against the short cut. */
static bool advance_and_check(const char *game, uint64_t warm_ups)
{
    cg_system *system = system_of(game);
    const cg_walk *walk = system->walk;
    uint64_t steps = warm_ups * walk->warm_up + 5;
    cg_walker *walkers = cg_alloc(CG_WALKERS, sizeof *walkers);
    cg_walkers_seed(walkers, walk, 7);
    cg_walker *plain = cg_copy(walkers, CG_WALKERS, sizeof *plain);
    bool jumped = cg_walkers_advance(walkers, walk, steps, 2);
    for (int i = 0; i < CG_WALKERS; i += 127) {
        for (uint64_t step = 0; step < steps; step++) {
            cg_walker_step(&plain[i], walk);
        }
        plain[i].point.state &= walk->choice.rows - 1;
        walkers[i].point.state &= walk->choice.rows - 1;
        assert_memory_equal(&walkers[i], &plain[i], sizeof *plain);
    }
    free(walkers);
    free(plain);
    cg_system_destroy(system);
    return jumped;
}

TEST(walkers_jump_to_the_very_floats_of_the_whole_walk)
{
    assert_true(advance_and_check("sierpinski", 200));
    /* Its pins fall into two classes that never meet. */
    assert_true(advance_and_check("polygon = 4; forbid = 1,3", 200));
}

/* Each goes round the pins in turn, so two that start out of step stay so. */
TEST(walkers_that_never_meet_take_every_step)
{
    assert_false(advance_and_check("polygon = 3; ratio = 0.99; forbid = 0,2", 36));
}

int main(void)
{
    const struct CMUnitTest on_engines[] = {
        cmocka_unit_test(after_a_seek_come_the_points_that_playing_would_reach),
    };
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(walkers_jump_to_the_very_floats_of_the_whole_walk),
        cmocka_unit_test(walkers_that_never_meet_take_every_step),
    };
    return cmocka_run_group_tests(tests, NULL, NULL) +
           run_on_each_engine(on_engines, CG_COUNT(on_engines));
}
