#include "base/random.h"
#include "support/check.h"
#include "viewer/camera/view_history.h"
#include "viewer/explorer/motion.h"
#include "viewer/scenes.h"

static double place_of(const cg_view *view)
{
    assert_non_null(view);
    return cg_real_to_double(&view->x);
}

TEST(only_rests_are_recorded)
{
    static const double seconds[] = {0, 0.1, 0.2, 0.3, 5, 5.1};
    cg_view_history history = {0};
    cg_view view;
    for (int i = 0; i < 6; i++) {
        view = view_at(i, 0, 1);
        cg_view_history_watch(&history, &view, seconds[i]);
    }
    static const struct {
        int direction;
        double place;
    } steps[] = {{-1, 3}, {-1, 0}, {1, 3}, {1, 5}};
    for (int i = 0; i < 4; i++) {
        view = *cg_view_history_step(&history, &view, steps[i].direction);
        assert_true(place_of(&view) == steps[i].place);
    }
    assert_null(cg_view_history_step(&history, &view, 1));
    cg_view_history_clear(&history);
}

/* Beside a plain list, which never forgets. */
TEST(random_moves_and_steps_act_as_in_a_browser)
{
    enum {
        ACTIONS = 3000
    };
    int visited[ACTIONS + 1] = {0};
    int current = 0;
    int last = 0;
    int oldest = 0;
    uint64_t random = 3;
    cg_view_history history = {0};
    cg_view view = view_at(0, 0, 1);
    cg_view_history_record(&history, &view);
    for (int i = 1; i <= ACTIONS; i++) {
        int action = (int)(cg_random_next(&random) % 4);
        int direction = action == 0 ? 1 : -1;
        if (action > 1) {
            view = view_at(i, 0, 1);
            cg_view_history_record(&history, &view);
            visited[last = ++current] = i;
            oldest += last - oldest == CG_MOST_PAST_VIEWS;
        } else if (current + direction < oldest || current + direction > last) {
            assert_null(cg_view_history_step(&history, &view, direction));
        } else {
            view = *cg_view_history_step(&history, &view, direction);
            current += direction;
            assert_true(place_of(&view) == visited[current]);
        }
    }
    cg_view_history_clear(&history);
}

TEST(slow_frames_on_the_way_back_leave_the_way_forward)
{
    cg_explorer explorer = open_explorer("fern");
    cg_error error;
    cg_engine *engine = cg_reference_engine_create();
    cg_explorer_attach(&explorer,
                       cg_picture_create(&(cg_picture_options){.engine = engine}, &error));
    const cg_view deep = view_at(1, 2, 1e-9);
    cg_view_history_record(&explorer.views, &explorer.navigation.view);
    explorer.navigation.view = deep;
    cg_explorer_go_back(&explorer);
    for (int frame = 0; frame < 30; frame++) {
        explorer.views.moved_at -= 60; /* as if the last frame had taken a minute */
        cg_explorer_advance(&explorer, 0.1);
    }
    assert_false(explorer.flight.under_way || cg_explorer_has_view(&explorer, -1));
    cg_explorer_go_forward(&explorer);
    assert_true(explorer.flight.under_way && cg_view_equal(&explorer.flight.to, &deep));
    cg_explorer_free(&explorer);
    cg_engine_destroy(engine);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_rests_are_recorded),
        cmocka_unit_test(random_moves_and_steps_act_as_in_a_browser),
        cmocka_unit_test(slow_frames_on_the_way_back_leave_the_way_forward),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
