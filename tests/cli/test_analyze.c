#include "program.h"

#include <stdlib.h>
#include <unistd.h>

static double number(const char *json, const char *key)
{
    char *end = NULL;
    const char *text = json_value(json, key);
    double value = strtod(text, &end);
    return end > text ? value : NAN;
}

TEST(json_has_the_figures)
{
    const char *json = run_ok("analyze --pins '0,0 1,0 0.5,0.866' --start -3,-4 --epsilon 1e-3 "
                              "--address-length 4 --seed 5 --json")
                           .out;
    assert_near(number(json, "similarity_dimension"), log2(3), 1e-9);
    assert_near(number(json, "box_dimension"), log2(3), 0.01);
    assert_contains(json, "\"similarity_warning\": null");
    assert_near(number(json, "error"), 0, 1e-15);
    assert_near(number(json, "start_distance"), 5, 1e-6);
    assert_near(number(json, "predicted_steps"), ceil(log2(5 / 1e-3)), 0);
    assert_int_equal(json_count(json, "addresses"), 81);
}

TEST(the_figure_carries_the_scene)
{
    const char *report = run_ok("analyze fern -o report.png").out;
    assert_contains(report, "none; map 0 is not a similarity");
    assert_contains(report, "by d s^n with s = 0.85");
    assert_contains(run_ok("info report.png").out, "0.16");
}

TEST(bad_requests_are_refused)
{
    assert_refused(run("analyze"), 2, "analyze");
    assert_refused(run("analyze fern -o report.svg"), 2, "FILE.png");
    assert_refused(run("analyze fern --epsilon 0"), 2, "--epsilon");
    assert_refused(run("analyze fern --epsilon 1e-30 -o no.png"), 2, "lost in rounding");
    assert_refused(run("analyze carpet --address-length 8"), 2, "1 to 7");
    assert_int_equal(access("no.png", F_OK), -1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(json_has_the_figures),
        SCRATCH_TEST(the_figure_carries_the_scene),
        SCRATCH_TEST(bad_requests_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
