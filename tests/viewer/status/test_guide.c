#include "base/memory.h"
#include "support/check.h"
#include "viewer/scenes.h"
#include "viewer/status/guide.h"

TEST(the_hint_offers_only_what_the_scene_can_do)
{
    static const struct {
        const char *scene;
        bool is_flat_game;
    } cases[] = {
        {"fern", true}, {"square-no-repeat", true}, {"julia", false}, {"tetrahedron", false}};
    for (size_t i = 0; i < CG_COUNT(cases); i++) {
        cg_explorer explorer = open_explorer(cases[i].scene);
        cg_key_help rows[CG_HINT_ROWS];
        cg_hint_rows(&explorer, rows);
        bool steps = false;
        bool endless = false;
        for (int row = 0; row < CG_HINT_ROWS; row++) {
            steps |= strcmp(rows[row].label, "Steps") == 0;
            endless |= strstr(rows[row].help, "without end") != NULL;
        }
        assert_int_equal(steps, cases[i].is_flat_game);
        assert_int_equal(endless, cases[i].is_flat_game);
        cg_explorer_free(&explorer);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_hint_offers_only_what_the_scene_can_do),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
