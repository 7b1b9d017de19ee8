#include "cli/program.h"

#include <stdio.h>
#include <stdlib.h>

#define DATA "'" CG_SOURCE_DIR "/tests/data/"
#define SMALL " --size 40x30 --points 20000 "

static double dimension_of(const char *arguments)
{
    return strtod(json_value(run_ok(arguments).out, "similarity_dimension"), NULL);
}

TEST(analyze_gives_the_dimension)
{
    assert_near(dimension_of("analyze tetrahedron --json"), 2, 1e-9);
    assert_near(dimension_of("analyze sponge --json"), log(20) / log(3), 1e-9);
}

TEST(files_give_the_same_hits_again)
{
    run_ok("fern-3d -o a.ifs");
    run_ok("render fern-3d" SMALL "--hits first.npy");
    run_ok("render a.ifs" SMALL "--hits second.npy");
    assert_true(same_contents("first.npy", "second.npy"));

    run_ok("render " DATA "version-3.chaosgame'" SMALL "--hits first.npy");
    run_ok("render " DATA "version-3.png'" SMALL "--hits second.npy");
    assert_true(same_contents("first.npy", "second.npy"));
    run_ok(DATA "version-3.png' -o a.chaosgame");
    assert_true(same_contents("a.chaosgame", CG_SOURCE_DIR "/tests/data/version-3.chaosgame"));
}

TEST(the_advice_for_an_empty_view_leads_to_the_attractor)
{
    outcome lost = run_ok("render tetrahedron --center 1.003,1,-1 --span 1e-4 -o a.png" SMALL);
    const char *advice = strstr(lost.err, "structure is at ");
    assert_non_null(advice);
    advice += strlen("structure is at ");
    char again[512];
    snprintf(again, sizeof again, "render tetrahedron %.*s -o a.png --json" SMALL,
             (int)strcspn(advice, "\r\n"), advice);
    assert_true(json_count(run_ok(again).out, "points_in_view") > 1000);
}

TEST(a_game_that_floats_cannot_play_truly_gets_a_warning)
{
    assert_non_null(
        strstr(run_ok("render --pins '5,5,5 6,5,5 5,6,5 5,5,6' --ratio 0.002 -o a.png" SMALL).err,
               "slowly"));
    assert_non_null(strstr(
        run_ok("render --pins '3e6,0,0 3e6+1,0,0 3e6,1,0 3e6,0,1' -o a.png" SMALL).err, "origin"));
    assert_null(strstr(run_ok("render fern-3d -o a.png" SMALL).err, "warning"));
}

TEST(a_solids_checkpoint_of_format_2_still_opens)
{
    run_ok("merge " DATA "version-2-solid.ckpt' -o old.png");
    run_ok("render sponge --size 16x12 --points 50000 -o new.png");
    assert_true(same_contents("old.png", "new.png"));
}

TEST(bad_games_get_their_causes)
{
    scratch_write("a.ifs", "wild (3D) {\n.5 0 0 0 .5 0 0 0 2 0 0 1 1\n}\n");
    assert_refused(run("render a.ifs -o a.png"), 1, "diverges");
    assert_refused(run("info --pins '0,0,0 1,1'"), 2, "which has 3 coordinates");
    assert_refused(run("sponge -o a.flame"), 1, "cannot hold a 3D game");
    assert_refused(run("fern -o a.ply"), 2, "needs a 3D scene");
    scratch_write("a.chaosgame", "format = 2\n[flame]\nxform = julia3d=1 coefs=1,0,0,1,0,0\n");
    assert_refused(run("info a.chaosgame"), 1, "camera-3d");
}

/* Halfway to one of two pins fills the line between them. */
TEST(a_point_cloud_lies_on_the_attractor)
{
    run_ok("render --pins '0,0,0 1,2,-3' --points 1000 -o a.ply");
    size_t size = 0;
    char *file = scratch_read("a.ply", &size);
    assert_contains(file, "element vertex 1000\n");
    const char *at = strstr(file, "end_header\n") + strlen("end_header\n");
    assert_int_equal(file + size - at, 1000 * 15);
    double sum = 0;
    for (; at < file + size; at += 15) {
        float point[3];
        memcpy(point, at, sizeof point);
        assert_near(point[1], 2 * point[0], 1e-4);
        assert_near(point[2], -3 * point[0], 1e-4);
        sum += point[0];
    }
    assert_near(sum / 1000, 0.5, 0.08);
    free(file);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(analyze_gives_the_dimension),
        SCRATCH_TEST(files_give_the_same_hits_again),
        SCRATCH_TEST(the_advice_for_an_empty_view_leads_to_the_attractor),
        SCRATCH_TEST(a_game_that_floats_cannot_play_truly_gets_a_warning),
        SCRATCH_TEST(a_solids_checkpoint_of_format_2_still_opens),
        SCRATCH_TEST(bad_games_get_their_causes),
        SCRATCH_TEST(a_point_cloud_lies_on_the_attractor),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
