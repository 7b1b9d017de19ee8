#include "base/clock.h"
#include "support/check.h"
#include "viewer/explorer/editing.h"
#include "viewer/explorer/motion.h"
#include "viewer/scenes.h"
#include "viewer/status/title.h"

#include <stdlib.h>
#include <unistd.h>

#define GASKET "{\n.5 0 0 .5 0 0 .34\n.5 0 0 .5 1 0 .33\n.5 0 0 .5 0 1 .33\n}\n"

static cg_explorer open_text(const char *text)
{
    char path[] = "/tmp/chaosgame-entries-XXXXXX.ifs";
    int file = mkstemps(path, 4);
    assert_int_equal(write(file, text, strlen(text)), strlen(text));
    close(file);
    cg_explorer explorer = open_explorer(path);
    unlink(path);
    return explorer;
}

TEST(pages_skip_entries_that_fail_and_wrap_round)
{
    cg_explorer explorer = open_text("first " GASKET "short {\n1 2 3\n}\n"
                                     "wild {\n3 0 0 3 1 0 .5\n3 0 0 3 0 1 .5\n}\n"
                                     "last " GASKET);
    cg_explorer_step_entry(&explorer, 1);
    assert_string_equal(explorer.scene->name, "last");
    assert_contains(cg_notice_text(&explorer.notice, cg_clock_seconds()), "skipped wild: ");
    cg_explorer_step_entry(&explorer, 1);
    assert_string_equal(explorer.scene->name, "first");
    assert_null(cg_notice_text(&explorer.notice, cg_clock_seconds()));
    cg_explorer_step_entry(&explorer, -1);
    cg_explorer_step_entry(&explorer, -1);
    assert_string_equal(explorer.scene->name, "first");
    assert_contains(explorer.notice.text, "skipped short: ");
    cg_explorer_free(&explorer);
}

TEST(with_no_other_good_entry_the_scene_and_view_stay)
{
    cg_explorer explorer = open_text("only " GASKET "short {\n1 2 3\n}\n");
    cg_navigation_scroll(&explorer.navigation, 3, false);
    cg_navigation_advance(&explorer.navigation, 10);
    cg_explorer_step_entry(&explorer, 1);
    assert_string_equal(explorer.scene->name, "only");
    assert_near(cg_explorer_zoom_log10(&explorer), log10(2), 1e-9);
    cg_explorer_free(&explorer);
}

TEST(a_scene_from_flags_pages_to_either_end)
{
    cg_explorer explorer = open_explorer(NULL);
    explorer.entry = -1;
    cg_explorer_step_entry(&explorer, 1);
    assert_int_equal(explorer.entry, 0);
    explorer.entry = -1;
    cg_explorer_step_entry(&explorer, -1);
    assert_int_equal(explorer.entry, cg_collection_count(explorer.collection) - 1);
    cg_explorer_free(&explorer);
}

TEST(palettes_come_round_to_the_scenes_own)
{
    cg_explorer explorer = open_explorer("fern");
    cg_scene *scene = cg_scene_clone(explorer.scene);
    scene->look.palette.name = NULL;
    scene->look.has_background = true;
    cg_error error;
    assert_true(cg_explorer_show(&explorer, scene, &error));
    for (int i = 0; i < cg_palette_count; i++) {
        cg_explorer_next_palette(&explorer);
        assert_string_equal(explorer.scene->look.palette.name, cg_palettes[i].name);
        assert_false(explorer.scene->look.has_background);
    }
    cg_explorer_next_palette(&explorer);
    assert_true(!explorer.scene->look.palette.name && explorer.scene->look.has_background);
    cg_explorer_free(&explorer);
}

TEST(a_chosen_palette_goes_on_to_entries_that_have_none)
{
    cg_explorer explorer =
        open_text("first " GASKET "solid (3D) {\n.5 0 0 0 .5 0 0 0 .5 0 0 1 1\n}\n"
                  "last " GASKET);
    const char *usual = explorer.scene->look.palette.name;
    cg_explorer_next_palette(&explorer);
    const char *chosen = explorer.scene->look.palette.name;
    assert_string_not_equal(chosen, usual);
    for (int i = 0; i < 4; i++) {
        cg_explorer_step_entry(&explorer, 1);
        assert_string_equal(explorer.scene->look.palette.name, chosen);
    }
    cg_explorer_free(&explorer);

    explorer = open_explorer("fern");
    cg_explorer_next_palette(&explorer);
    cg_explorer_step_entry(&explorer, 1);
    cg_scene *own = load_scene(explorer.scene->name);
    assert_true(cg_looks_equal(&explorer.scene->look, &own->look));
    cg_scene_destroy(own);
    cg_explorer_free(&explorer);
}

TEST(the_views_of_a_scene_come_back_with_it)
{
    for (int undoes = 0; undoes < 2; undoes++) {
        cg_explorer explorer = open_explorer("fern");
        cg_navigation_scroll(&explorer.navigation, 9, true);
        cg_navigation_advance(&explorer.navigation, 10);
        cg_view close = explorer.navigation.view;
        cg_view_history_watch(&explorer.views, &close, 0);
        cg_explorer_go_home(&explorer);
        cg_explorer_step_entry(&explorer, 1);
        assert_false(cg_explorer_has_view(&explorer, -1));
        if (undoes) {
            cg_explorer_undo(&explorer);
        } else {
            cg_explorer_step_entry(&explorer, -1);
        }
        cg_explorer_go_back(&explorer);
        assert_true(explorer.flight.under_way && cg_view_equal(&explorer.flight.to, &close));
        cg_explorer_free(&explorer);
    }
}

TEST(a_view_stays_fitted_until_it_is_moved)
{
    cg_explorer explorer = open_explorer("koch");
    cg_navigation *navigation = &explorer.navigation;
    cg_explorer_resize(&explorer, &(cg_viewport){100, 400, 200, 800});
    cg_explorer_resize(&explorer, &(cg_viewport){0});
    cg_view fitted = cg_system_fit(explorer.system, 0.25);
    assert_true(cg_view_equal(&navigation->view, &fitted));

    cg_navigation_grab(navigation, true);
    cg_navigation_point(navigation, 5, 5);
    cg_view moved = navigation->view;
    cg_explorer_resize(&explorer, &(cg_viewport){400, 200, 400, 200});
    assert_true(cg_view_equal(&navigation->view, &moved));

    cg_explorer_go_home(&explorer);
    fitted = cg_system_fit(explorer.system, 2);
    assert_true(cg_view_equal(&navigation->view, &fitted));
    cg_explorer_free(&explorer);
}

TEST(zooms_of_any_size_are_written_briefly)
{
    const struct {
        double log10;
        const char *text;
    } cases[] = {
        {0, "1x"},       {log10(2.5), "2.5x"},   {log10(0.125), "0.125x"}, {log10(640), "640x"},
        {4.5, "3.2e4x"}, {899.9999, "1.0e900x"}, {-20.5, "3.2e-21x"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        cg_text text = {0};
        cg_append_zoom(&text, cases[i].log10);
        assert_string_equal(text.chars, cases[i].text);
        free(text.chars);
    }
}

TEST(the_title_shows_states_and_for_a_while_a_notice)
{
    cg_explorer explorer = open_explorer("dragon");
    explorer.scene->look.palette = *cg_palette_find("ink");
    explorer.paused = true;
    cg_notify(&explorer.notice, "a\033b");
    char *title = cg_title(&explorer, &(cg_picture_status){0}, cg_clock_seconds());
    assert_string_equal(title, "dragon | zoom 1x | ink | paused | a?b - chaosgame");
    free(title);
    explorer.paused = false;
    title = cg_title(&explorer, &(cg_picture_status){.complete = true}, cg_clock_seconds() + 60);
    assert_string_equal(title, "dragon | zoom 1x | ink | done - chaosgame");
    free(title);
    cg_explorer_free(&explorer);
}

TEST(a_new_palette_restarts_a_flame_and_a_new_gamma_does_not)
{
    cg_explorer explorer = open_explorer("julia");
    unsigned revision = explorer.game_revision;
    cg_look look = explorer.scene->look;
    look.gamma *= 2;
    cg_explorer_edit_look(&explorer, &look, false);
    assert_int_equal(explorer.game_revision, revision);
    cg_explorer_next_palette(&explorer);
    assert_int_equal(explorer.game_revision, revision + 1);
    cg_explorer_free(&explorer);
}

TEST(a_flame_is_on_paper_only_while_its_palette_is_made_for_it)
{
    cg_explorer explorer = open_explorer("julia");
    cg_look own = explorer.scene->look;
    for (int i = 0; i < cg_palette_count; i++) {
        cg_explorer_next_palette(&explorer);
        cg_color paper = cg_palettes[i].background;
        assert_int_equal(cg_look_background(&explorer.scene->look).g,
                         paper.g > 128 ? paper.g : own.background.g);
    }
    cg_explorer_next_palette(&explorer);
    assert_int_equal(cg_look_background(&explorer.scene->look).g, own.background.g);
    cg_explorer_free(&explorer);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pages_skip_entries_that_fail_and_wrap_round),
        cmocka_unit_test(with_no_other_good_entry_the_scene_and_view_stay),
        cmocka_unit_test(a_new_palette_restarts_a_flame_and_a_new_gamma_does_not),
        cmocka_unit_test(a_scene_from_flags_pages_to_either_end),
        cmocka_unit_test(palettes_come_round_to_the_scenes_own),
        cmocka_unit_test(a_chosen_palette_goes_on_to_entries_that_have_none),
        cmocka_unit_test(the_views_of_a_scene_come_back_with_it),
        cmocka_unit_test(a_view_stays_fitted_until_it_is_moved),
        cmocka_unit_test(zooms_of_any_size_are_written_briefly),
        cmocka_unit_test(the_title_shows_states_and_for_a_while_a_notice),
        cmocka_unit_test(a_flame_is_on_paper_only_while_its_palette_is_made_for_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
