/* What each command does with a flame. */
#include "cli/program.h"

#include "base/memory.h"

static void write_flame(void)
{
    scratch_write("a.flame", "<flame size='32 24' scale='10'>"
                             "<xform weight='1' color='0' julia='0.9' coefs='0.4 0 0 0.4 1 0'/>"
                             "<xform weight='1' color='1' linear='1' coefs='0.3 0 0 0.3 0 0.5'/>"
                             "<palette count='2' format='RGB'>FF802020C0FF</palette></flame>");
}

TEST(what_needs_affine_maps_says_so_and_writes_nothing)
{
    static const char *const commands[] = {"analyze a.flame -o a.png",
                                           "render a.flame --dots 2 -o a.png"};
    write_flame();
    for (size_t i = 0; i < CG_COUNT(commands); i++) {
        assert_refused(run(commands[i]), 2, "affine maps, and a flame's are bent by variations");
    }
    assert_refused(run("animate a.flame --to fern -o a.gif"), 2, "two scenes of one kind");
    assert_refused(run("a.flame -o a.ifs"), 1, "cannot hold a flame's variations");
    assert_refused(run("render a.flame --weights 1,2 -o a.png"), 2, "is for affine scenes");
    assert_refused(run("render a.flame --kmer 3 -o a.png"), 2, "is for data scenes");
    assert_refused(run("render a.flame --coloring map -o a.png"), 2, "cannot apply to a flame");
    assert_int_equal(scratch_file_count(), 1);
}

TEST(a_film_dives_into_a_flame_and_its_last_view_is_full)
{
    run_ok("animate julia --span 1e-4 --size 48x32 --duration 1 --fps 3 --points 2e5 --engine cpu "
           "-o frames");
    outcome result = run_ok(
        "render frames/frame-000002.png --size 48x32 --points 2e5 --engine cpu -o last.png --json");
    assert_true(json_count(result.out, "points_in_view") > 20000);
    assert_contains(result.err, "approximate");
    assert_refused(run("animate julia --span 1e-12 -o a.gif"), 2, "down to a span of 1e-11");
}

TEST(a_flame_whose_points_all_fly_off_is_drawn_empty_with_a_warning)
{
    scratch_write("a.flame", "<flame size='8 8'><xform weight='1' linear='1' "
                             "coefs='1 0 0 1 1e20 0'/></flame>");
    outcome result = run_ok("render a.flame --engine cpu --points 1000 -o a.png --json");
    assert_contains(result.err, "fly off");
    assert_int_equal(json_count(result.out, "points_in_view"), 0);
}

TEST(validate_holds_the_cpu_engine_to_every_hit_of_every_variation)
{
    write_flame();
    outcome result = run_ok("validate a.flame --engine cpu --size 31x23 --points 70001 --json");
    assert_contains(result.out, "\"passed\": true");
    assert_contains(result.out, "each flame variation");
    assert_null(strstr(result.out, "\"distance\""));
}

TEST(list_numbers_the_flames_of_a_pack)
{
    outcome result = run_ok("list '" CG_SOURCE_DIR "/tests/data/quirks.flame'");
    assert_contains(result.out, "#1  Swirl & twist");
    assert_contains(result.out, "\n#3  Lacking");
}

TEST(a_palette_for_paper_brings_its_paper_unless_a_background_is_given)
{
    const char *own = "\"background\": \"#000000\""; /* the palette's is not listed */
    assert_null(strstr(run_ok("info julia --palette ink --json").out, "background"));
    assert_contains(run_ok("info julia --palette gold --json").out, own);
    assert_contains(run_ok("info julia --background black --palette ink --json").out, own);
}

TEST(a_pixel_with_more_hits_than_a_float_holds_is_counted_exactly)
{
    scratch_write("a.flame", "<flame size='3 3'><xform weight='1'/></flame>");
    outcome result = run_ok("render a.flame --engine cpu --points 16777217 -o a.png --json");
    assert_int_equal(json_count(result.out, "points_in_view"), (1 << 24) + 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(what_needs_affine_maps_says_so_and_writes_nothing),
        SCRATCH_TEST(a_film_dives_into_a_flame_and_its_last_view_is_full),
        SCRATCH_TEST(a_flame_whose_points_all_fly_off_is_drawn_empty_with_a_warning),
        SCRATCH_TEST(validate_holds_the_cpu_engine_to_every_hit_of_every_variation),
        SCRATCH_TEST(list_numbers_the_flames_of_a_pack),
        SCRATCH_TEST(a_palette_for_paper_brings_its_paper_unless_a_background_is_given),
        SCRATCH_TEST(a_pixel_with_more_hits_than_a_float_holds_is_counted_exactly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
