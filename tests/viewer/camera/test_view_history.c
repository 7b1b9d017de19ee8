#include "base/random.h"
#include "support/check.h"
#include "viewer/camera/view_history.h"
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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_rests_are_recorded),
        cmocka_unit_test(random_moves_and_steps_act_as_in_a_browser),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
