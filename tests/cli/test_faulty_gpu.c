/* The commands on drivers that are broken in one way after another. */
#include "base/memory.h"
#include "base/text.h"
#include "program.h"
#include "support/faulty_driver.h"

#include <stdio.h>
#include <stdlib.h>

#define RENDER "render fern --device 1 --size 300x300 --points 1e7 --json "
#define FLAME "render apollonian --device 1 --size 30x30 --points 1000 --json "
#define TILED "render fern --device 1 --size 4200x2200 --points 3e6 --json "

static outcome run_with_fault(const char *fault, const char *arguments)
{
    setenv("FAULT", fault, 1);
    return run_after("XDG_STATE_HOME=$PWD", arguments);
}

/* With a record that the GPU is the faster, which llvmpipe never is. */
static void make_gpu_the_favourite(void)
{
    assert_int_equal(run_with_fault("", RENDER "--hits sound.npy").status, 0);
    set_faster_engine(".", "gpu");
}

static const struct {
    const char *fault, *cause;
} failures[] = {
    {"edit:uint next_random(=>unit next_random(", "walk.comp does not compile on Pretend GPU"},
    {"edit:float spill_count(=>flaot spill_count(", "fold.frag does not compile"},
    {"idle", "failed its self-test: its compute shader plotted nothing"},
    {"edit:mixed << 13=>mixed << 12", "failed its self-test: its picture is not the reference's"},
    {"edit:uint(int(pixel.z))=>uint(int(pixel.z)) / 2u", "failed its self-test"},
    {"memory:1000000", "Pretend GPU has not enough memory for a 300x300 picture"},
    {"reset:3", "context was lost"},  /* in the self-test */
    {"reset:13", "context was lost"}, /* in the picture */
};

TEST(auto_falls_back_and_gives_the_same_hits_while_gpu_fails_with_the_cause)
{
    make_gpu_the_favourite();
    for (size_t i = 0; i < CG_COUNT(failures); i++) {
        outcome result = run_with_fault(failures[i].fault, RENDER "--hits auto.npy");
        assert_int_equal(result.status, 0);
        assert_contains(result.err, "the cpu engine takes over");
        assert_contains(result.err, failures[i].cause);
        assert_contains(result.out, "\"engine\": \"cpu\"");
        assert_int_equal(json_count(result.out, "points"), 10000000);
        assert_true(same_contents("auto.npy", "sound.npy"));

        result = run_with_fault(failures[i].fault, RENDER "--engine gpu -o named.png");
        assert_refused(result, 1, failures[i].cause);
        assert_null(fopen("named.png", "r"));
    }
}

TEST(a_checkpoint_takes_nothing_from_a_lost_picture)
{
    make_gpu_the_favourite();
    assert_int_equal(run_with_fault("", RENDER "--points 1000003 --checkpoint a").status, 0);
    outcome result = run_with_fault("reset:14", RENDER "--checkpoint a --hits resumed.npy");
    assert_int_equal(result.status, 0);
    assert_contains(result.err, "the cpu engine takes over");
    assert_true(same_contents("resumed.npy", "sound.npy"));
}

TEST(a_tile_that_is_lost_is_plotted_again)
{
    make_gpu_the_favourite();
    uint64_t in_view =
        json_count(run_ok(TILED "--engine cpu --hits cpu.npy").out, "points_in_view");
    outcome result = run_with_fault("reset:18", TILED "--hits auto.npy");
    assert_contains(result.err, "context was lost");
    assert_int_equal(json_count(result.out, "points_in_view"), in_view);
    assert_true(same_contents("auto.npy", "cpu.npy"));
}

TEST(auto_goes_by_its_record_and_an_old_error_is_no_failure)
{
    make_gpu_the_favourite();
    outcome result = run_with_fault("stale", RENDER "--hits gpu.npy");
    assert_contains(result.out, "\"engine\": \"gpu\"");
    assert_true(same_contents("gpu.npy", "sound.npy"));
    assert_null(strstr(result.err, "auto takes"));
    set_faster_engine(".", "cpu");
    result = run_with_fault("idle", RENDER "--hits cpu.npy");
    assert_contains(result.out, "\"engine\": \"cpu\"");
    assert_null(strstr(result.err, "takes over"));
    assert_contains(result.err, "was measured to be slower; '--engine gpu' forces");
}

TEST(the_winner_is_the_engine_with_the_better_rate)
{
    outcome result = run_with_fault("", RENDER "--hits a.npy");
    bool chose_gpu = strstr(result.out, "\"engine\": \"gpu\"") != NULL;
    const char *record = run_after("cat chaosgame/faster-engine-*;", "--version").out;
    double gpu = strtod(strstr(record, "\ngpu ") + strlen("\ngpu "), NULL);
    double cpu = strtod(strstr(record, "and cpu ") + strlen("and cpu "), NULL);
    assert_true(gpu > 0 && cpu > 0);
    assert_int_equal(chose_gpu, 1.25 * gpu > cpu);
    assert_memory_equal(record, chose_gpu ? "gpu" : "cpu", 3);
}

TEST(a_driver_that_only_rounds_differently_may_be_asked_for_by_name)
{
    const char *fault =
        "edit:return vec3(x, y, color_index)=>return vec3(x * 1.00001, y, color_index)";
    outcome result = run_with_fault(fault, RENDER "--engine gpu --hits gpu.npy");
    assert_int_equal(result.status, 0);
    assert_contains(result.err, "differs slightly from the reference");
    assert_contains(run_with_fault(fault, RENDER "--hits auto.npy").err, "takes over");
}

TEST(errors_are_shown_after_any_number_of_warnings)
{
    cg_text fault = {0};
    cg_text_append(&fault, "edit:Walker walker = walkers[index];=>Walker walker = walkers[index];");
    for (int i = 0; i < 40; i++) {
        cg_text_append(&fault, " float unset%d; walker.x += unset%d;", i, i);
    }
    cg_text_append(&fault, " walker.x = first_slip; walker.y = second_slip;");
    outcome result = run_with_fault(fault.chars, RENDER "--engine gpu -o a.png");
    assert_refused(result, 1, "first_slip");
    assert_contains(result.err, "second_slip");
    assert_null(strstr(result.err, "warning"));
    free(fault.chars);
}

TEST(validate_catches_damage_to_every_branch_of_the_shaders)
{
    static const char *const edits[] = {
        "    record_overflows(overflows);=>",
        "stride.x + now / ROUND_STEPS=>stride.x",
        "(round_index / EPOCH_ROUNDS) * 0xC13FA9A9u=>0u",
        "uvec2(overflow, overflows.x)=>uvec2(overflow, 0u)",
        " && overflows.y == 0u=>",
        "1u << (16u * word)=>1u",
        "uint(before + hit < before) |=>",
        "near ? next.x : home.x=>near ? next.x : 0.0",
        "rank < ranks.x || =>",
        " || rank >= ranks.y=>",
        "? map | repeat : map=>? map : map",
        "state & piece_row_mask=>0u",
        "map3 = fetch(maps, last)=>map3 = map2",
        "all(lessThan(=>any(lessThan(",
        "    for (uint i = 0u; i < stride.z; i++)=>if (false)",
        "wraps * 4096.0=>wraps",
    };
    const char *validate = "validate sierpinski --engine gpu --size 16x16 --points 100";
    assert_int_equal(run_with_fault("", validate).status, 0);
    for (size_t i = 0; i < CG_COUNT(edits); i++) {
        char *fault = cg_format("edit:%s", edits[i]);
        outcome result = run_with_fault(fault, validate);
        if (result.status != 1 || !strstr(result.err, "differ from the reference")) {
            fail_msg("%s: status %d, %s", fault, result.status, result.err);
        }
        free(fault);
    }
}

TEST(devices_are_listed_and_found_by_number_or_name)
{
    unsetenv("FAULT");
    assert_contains(run_ok("--device list").out, "1 Pretend GPU");
    assert_contains(
        run_ok("render fern --engine gpu --device pretend --size 9x9 -o a.png --json").out,
        "Pretend GPU");
    assert_refused(run("render fern --device 40 -o a.png"), 2,
                   "no GPU matches '40'; the GPUs are: 1 Pretend GPU");
    assert_refused(run("validate --device Voodoo"), 2, "no GPU matches 'Voodoo'");
}

TEST(the_list_of_devices_has_a_json_form_after_any_command)
{
    static const char *const forms[] = {"--device list --json", "--json --device=list",
                                        "render --device list --json"};
    unsetenv("FAULT");
    for (size_t i = 0; i < CG_COUNT(forms); i++) {
        const char *out = run_ok(forms[i]).out;
        assert_contains(out, "{\"devices\": [{\"number\": 1, \"name\": \"Pretend GPU");
        assert_contains(out, "\"software\": false, \"opengl_4_3\": true}");
    }
    assert_refused(run("--device list --device 1 --json"), 2, "--json does not apply");
}

TEST(a_flame_shader_that_plots_wrongly_fails_the_self_test)
{
    const char *fault = "edit:return cos(within_turn(x))=>return cos(within_turn(x + 0.2))";
    make_gpu_the_favourite();
    outcome result = run_with_fault(fault, FLAME "-o a.png");
    assert_int_equal(result.status, 0);
    assert_contains(result.err, "failed its self-test: its flame is not the reference's");
    assert_contains(result.out, "\"engine\": \"cpu\"");
    assert_refused(run_with_fault(fault, FLAME "--engine gpu -o a.png"), 1, "self-test");
    assert_contains(run_with_fault("", FLAME "-o a.png").out, "\"engine\": \"gpu\"");
}

int main(void)
{
    use_faulty_driver();
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(auto_falls_back_and_gives_the_same_hits_while_gpu_fails_with_the_cause),
        SCRATCH_TEST(a_checkpoint_takes_nothing_from_a_lost_picture),
        SCRATCH_TEST(a_tile_that_is_lost_is_plotted_again),
        SCRATCH_TEST(auto_goes_by_its_record_and_an_old_error_is_no_failure),
        SCRATCH_TEST(the_winner_is_the_engine_with_the_better_rate),
        SCRATCH_TEST(a_driver_that_only_rounds_differently_may_be_asked_for_by_name),
        SCRATCH_TEST(errors_are_shown_after_any_number_of_warnings),
        SCRATCH_TEST(validate_catches_damage_to_every_branch_of_the_shaders),
        SCRATCH_TEST(devices_are_listed_and_found_by_number_or_name),
        SCRATCH_TEST(the_list_of_devices_has_a_json_form_after_any_command),
        SCRATCH_TEST(a_flame_shader_that_plots_wrongly_fails_the_self_test),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
