#include "base/text.h"
#include "formats/checkpoint.h"
#include "program.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#define SMALL " --size 48x32 --engine cpu "
#define GAME "render sierpinski" SMALL
#define PART GAME "--points 100003 --checkpoint "
#define DATA "'" CG_SOURCE_DIR "/tests/data/"

TEST(parts_merge_in_any_order_and_a_wrong_set_is_named)
{
    run_ok(GAME "--points 100003 --exposure 1 --hits whole.npy -o whole.png");
    run_ok(PART "a --part 1/3");
    run_ok(PART "b --part 2/3");
    run_ok(PART "c --part 3/3 --gamma 2");
    run_ok("merge c a b --exposure 1 --hits merged.npy -o merged.png --checkpoint joined");
    assert_true(same_contents("merged.npy", "whole.npy"));
    assert_true(same_contents("merged.png", "whole.png"));

    run_ok(GAME "--points 2e5 --hits whole.npy");
    assert_contains(run_ok(GAME "--points 2e5 --checkpoint joined --hits more.npy").err,
                    "going on");
    assert_true(same_contents("more.npy", "whole.npy"));

    run_ok(PART "seeded --part 2/3 --seed 5");
    int files = scratch_file_count();
    assert_refused(run("merge a c -o x.png"), 1, "part 2 of 3 is missing");
    assert_refused(run("merge b -o x.png"), 1, "parts 1, 3 of 3 are missing");
    assert_refused(run("merge a b c ./b -o x.png"), 1, "part 2 of 3 is repeated: 'b' and './b'");
    assert_refused(run("merge a seeded c -o x.png"), 1,
                   "'seeded' does not belong with 'a': it has another seed, 5");
    assert_refused(run("merge a joined -o x.png"), 1, "shared out by 1, not by 3");
    assert_refused(run("merge a b c -o ./b"), 2, "would be lost");
    assert_refused(run("merge a b c --checkpoint joined"), 1, "replaces no file");
    assert_refused(run(PART "a --part 2/3"), 1, "holds part 1/3");
    assert_refused(run(PART "a --part 1/3 --points 2e5"), 1, "join the parts");
    assert_int_equal(scratch_file_count(), files);
}

TEST(a_foreign_or_damaged_checkpoint_is_left_as_it_is)
{
    run_ok(PART "a");
    assert_int_equal(
        run_after("cp a copy; head -c 500 a >cut; cp cut cut-copy;", "--version").status, 0);
    assert_refused(run("render dragon" SMALL "--checkpoint a -o x.png"), 1, "another scene");
    assert_refused(run(PART "a --span 1"), 1, "another view");
    assert_refused(run(PART "a --size 40x40"), 1, "another size, 48x32");
    assert_refused(run(PART "a --points 10"), 1, "has more points already");
    assert_refused(run(PART "cut -o x.png"), 1, "cut short");
    assert_refused(run(PART "new -o ./new"), 2, "both name");
    assert_refused(run(PART "missing/new --points 1e15"), 1, "folder does not exist");
    assert_refused(run(GAME "--part 1/2 -o x.png"), 2, "needs --checkpoint");
    assert_refused(run(PART "new --part 3/2"), 2, "K/N");
    outcome full_disk = run_after("ulimit -f 1;", PART "a --points 2e5");
    assert_int_equal(full_disk.status, 1);
    assert_contains(full_disk.err, "cannot write 'a'");
    assert_true(same_contents("a", "copy"));
    assert_true(same_contents("cut", "cut-copy"));
    assert_int_equal(scratch_file_count(), 4);
}

static uint64_t saved_points(void)
{
    cg_error error;
    cg_checkpoint *saved = cg_checkpoint_open("a", &error);
    uint64_t points = saved ? saved->points : 0;
    cg_checkpoint_destroy(saved);
    return points;
}

/* It puts signals off once it has points to save, which Linux shows. */
static bool catches(pid_t program, int signal_number)
{
    char *path = cg_format("/proc/%d/status", (int)program);
    FILE *status = fopen(path, "r");
    assert_non_null(status);
    unsigned long long caught = 0;
    for (char line[256]; fgets(line, sizeof line, status);) {
        caught = strncmp(line, "SigCgt:", 7) == 0 ? strtoull(line + 7, NULL, 16) : caught;
        assert_null(strstr(line, "(zombie)"));
    }
    fclose(status);
    free(path);
    return caught >> (signal_number - 1) & 1;
}

TEST(a_signal_saves_the_counts_and_a_crash_keeps_the_last_save)
{
    /* The reference engine is slow, so that what it plots is soon plotted again. */
    const char *endless = PART "a --engine reference --points 1e15 -o x.png";
    const int signals[] = {SIGKILL, SIGINT, SIGTERM};
    int quiet = open("/dev/null", O_WRONLY);
    uint64_t points = 0;
    for (int i = 0; i < 3; i++) {
        pid_t program = start_program("", endless, quiet, quiet);
        while (!catches(program, SIGTERM) || saved_points() == 0) {
            usleep(10000);
        }
        kill(program, signals[i]);
        assert_int_equal(wait_for_program(program), 128 + signals[i]);
        assert_true(saved_points() > points);
        points = saved_points();
    }
    close(quiet);
    assert_int_equal(scratch_file_count(), 1);
    assert_refused(run("merge a -o x.png"), 1, "is unfinished");

    char *resumed = cg_format(GAME "--points %llu --hits a.npy --checkpoint a", points + 99999ULL);
    char *unbroken = cg_format(GAME "--points %llu --hits b.npy", points + 99999ULL);
    run_ok(resumed);
    run_ok(unbroken);
    assert_true(same_contents("a.npy", "b.npy"));
    free(resumed);
    free(unbroken);
}

TEST(checkpoints_of_format_1_still_open)
{
    run_ok("merge " DATA "version-1-part-2.ckpt' " DATA
           "version-1-part-1.ckpt' --hits old.npy --checkpoint old");
    run_ok("render sierpinski --size 16x12 --points 50000 --hits new.npy");
    assert_true(same_contents("old.npy", "new.npy"));
    run_ok("render sierpinski --size 16x12 --points 60000 --hits new.npy");
    run_ok("render sierpinski --size 16x12 --points 60000 --hits old.npy --checkpoint old");
    assert_true(same_contents("old.npy", "new.npy"));

    /* The view holds all of this flame, so every point is a hit. */
    outcome flame = run_ok("merge " DATA "version-1-flame.ckpt' -o flame.png --json");
    assert_int_equal(json_count(flame.out, "points_in_view"), 50000);
    assert_refused(run("merge " DATA "version-1-flame.ckpt' -o flame.png --palette ink"), 2,
                   "counts hold its colours");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(parts_merge_in_any_order_and_a_wrong_set_is_named),
        SCRATCH_TEST(a_foreign_or_damaged_checkpoint_is_left_as_it_is),
        SCRATCH_TEST(a_signal_saves_the_counts_and_a_crash_keeps_the_last_save),
        SCRATCH_TEST(checkpoints_of_format_1_still_open),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
