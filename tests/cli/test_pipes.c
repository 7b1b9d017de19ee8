/* Pipes as input, and the advice that leads users to them. */
#include "program.h"

#include "base/text.h"

#include <stdlib.h>

#define GENOME ">one\nGATTACA\n>two\nccNcg\n"
#define GASKET ".5 0 0 .5 0 0 .3\n.5 0 0 .5 1 0 .3\n.5 0 0 .5 0 1 .4\n"
#define SMALL " --size 32x24"
#define QUICK SMALL " --points 5000 --engine cpu"

/* A line for bash, in which `chaosgame` is the program. */
static outcome run_line(const char *line)
{
    char *script = cg_format("chaosgame() { '%s' \"$@\"; }\n%s\n", program_under_test, line);
    scratch_write("line.sh", script);
    free(script);
    const char *program = program_under_test;
    program_under_test = "/bin/bash";
    outcome result = run("line.sh");
    program_under_test = program;
    return result;
}

static outcome run_line_ok(const char *line)
{
    outcome result = run_line(line);
    if (result.status != 0) {
        fail_msg("%s: %s", line, result.err);
    }
    return result;
}

static void write_inputs(void)
{
    scratch_write("g.fa", GENOME);
    scratch_write("t.csv", "rain\n1\n5\n2\n7\n3\n");
    scratch_write("rows.ifs", GASKET);
    scratch_write("two.ifs", "a {\n" GASKET "}\nb {\n" GASKET "}\n");
    run_line_ok("chaosgame fern -o a.chaosgame && chaosgame julia -o a.flame && gzip -k g.fa &&"
                "chaosgame render dragon -o a.png" QUICK);
}

TEST(every_kind_of_input_gives_the_same_hits_through_every_kind_of_pipe)
{
    static const char *const files[] = {"g.fa",    "g.fa.gz",     "t.csv",   "rows.ifs",
                                        "two.ifs", "a.chaosgame", "a.flame", "a.png"};
    static const char *const ways[] = {
        "cat $f | chaosgame render -", "cat $f | chaosgame render /dev/stdin",
        "chaosgame render - <$f", "chaosgame render <(cat $f)",
        ("rm -f fifo; mkfifo fifo; exec 3<>fifo 4>fifo 5<fifo 3<&-; { cat $f >&4; } & exec 4>&-;"
         "chaosgame render fifo")};
    write_inputs();
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        const char *options = i < 3 ? SMALL : QUICK;
        char *line = cg_format("render %s --hits file.npy %s", files[i], options);
        run_ok(line);
        for (size_t k = 0; k < sizeof ways / sizeof *ways; k++) {
            free(line);
            line = cg_format("f=%s; %s --hits pipe.npy %s", files[i], ways[k], options);
            run_line_ok(line);
            assert_true(same_contents("file.npy", "pipe.npy"));
        }
        free(line);
    }
}

TEST(every_command_takes_a_pipe)
{
    write_inputs();
    assert_contains(run_line_ok("cat g.fa | chaosgame list -").out, "2 records, 11 bases");
    assert_contains(run_line_ok("cat t.csv | chaosgame info -").out, "5 values");
    assert_contains(run_line_ok("cat two.ifs | chaosgame list -").out, "b   3 maps");
    assert_contains(run_line_ok("cat two.ifs | chaosgame analyze -").out, "1.58");
    run_line_ok("cat two.ifs | chaosgame animate - --to-entry b --dry-run -o frames");
    assert_refused(run_line("cat g.fa | chaosgame -"), 1, "no display");
    run_line_ok("chaosgame g.fa -o g.chaosgame");
    assert_contains(run_line_ok("cat g.chaosgame | chaosgame info - --kmer 2").out, "2-mers");

    run_line_ok("for k in 1 2; do chaosgame render fern --part $k/2 --checkpoint $k.ckpt" QUICK
                "; done; chaosgame merge 1.ckpt 2.ckpt -o file.png &&"
                "cat 1.ckpt | chaosgame merge - <(cat 2.ckpt) -o pipe.png");
    assert_true(same_contents("file.png", "pipe.png"));
    assert_refused(run_line("cat 1.ckpt | chaosgame info -"), 1, "is a checkpoint");

    scratch_write("p.map", "255 0 0\n0 0 255\n");
    run_line_ok("for f in p.map a.flame; do chaosgame fern --palette $f -o 1.chaosgame &&"
                "cat $f | chaosgame fern --palette - -o 2.chaosgame &&"
                "chaosgame fern --palette <(cat $f) -o 3.chaosgame &&"
                "cmp 1.chaosgame 2.chaosgame && cmp 1.chaosgame 3.chaosgame || exit; done");
}

TEST(a_pipe_of_no_clear_kind_is_a_table_only_if_it_has_rows)
{
    assert_refused(
        run_line("printf 'u,v,w,x,y,z\\n1,2,3,4,5,6\\n7,8,9,1,2,3\\n' | chaosgame info -"), 2,
        "--column");
    assert_refused(run_line("echo 'Dear reader' | chaosgame info -"), 1, "no scene");
}

TEST(long_data_is_read_whole_and_needs_no_disk)
{
    outcome result = run_line_ok("{ echo '>long'; yes GATTACAGAT | head -30000; } |"
                                 "TMPDIR=missing chaosgame info - --json");
    assert_int_equal(json_count(result.out, "bases"), 300000);
}

TEST(the_file_behind_standard_input_is_not_overwritten)
{
    write_inputs();
    assert_refused(run_line("chaosgame render - -o two.ifs <two.ifs"), 2, "would be lost");
    assert_refused(run_line("chaosgame render - -o g.fa <g.fa" SMALL), 2, "would be lost");
}

TEST(empty_and_endless_pipes_are_refused)
{
    assert_refused(run_line("true | chaosgame info -"), 1, "empty");
    assert_refused(run_line("chaosgame info - </dev/zero"), 1, "larger than 32 MiB");
    assert_refused(run_line("chaosgame merge - -o a.png </dev/zero"), 1, "checkpoint");
    assert_refused(run_line("echo 'format = 1' | TMPDIR=missing chaosgame info -"), 1,
                   "temporary folder");
}

TEST(what_is_saved_from_piped_data_says_that_it_cannot_be_opened)
{
    scratch_write("g.fa", GENOME);
    static const char *const lines[] = {"cat g.fa | chaosgame render - -o $out",
                                        "chaosgame render /dev/stdin -o $out <g.fa",
                                        "chaosgame render <(cat g.fa) -o $out"};
    for (size_t i = 0; i < 2 * sizeof lines / sizeof *lines; i++) {
        const char *out = i % 2 ? "a.png" : "a.chaosgame";
        char *line = cg_format("out=%s; %s" SMALL, out, lines[i / 2]);
        assert_contains(run_line_ok(line).err, "came from a pipe");
        free(line);
        line = cg_format("chaosgame info %s <g.fa", out);
        assert_refused(run_line(line), 1, "came from a pipe");
        free(line);
    }
}

/* Runs the command with which the refusal of `file` ends. */
static outcome follow_advice(const char *file, const char *cause)
{
    char *line = cg_format("chaosgame info %s", file);
    outcome refusal = run_line(line);
    assert_refused(refusal, 1, cause);
    free(line);
    const char *advice = strstr(refusal.err, " in: ");
    assert_non_null(advice);
    line = cg_format("advice='%s'; advice=${advice/FILE/%s}; advice=${advice/NAME/g.fa};"
                     "eval \"${advice/chaosgame/chaosgame list}\"",
                     advice + strlen(" in: "), file);
    outcome result = run_line_ok(line);
    free(line);
    return result;
}

TEST(archives_are_named_and_the_advice_works)
{
    scratch_write("g.fa", GENOME);
    scratch_write("a.ifs", "gasket {\n" GASKET "}\n");
    run_line_ok("tar cf a.tar g.fa && tar czf a.tgz g.fa && tar --format=v7 -cf old.tar g.fa &&"
                "cp a.tgz tar.fa.gz && cp a.tar tar.csv && gzip a.ifs");
    static const char *const archives[] = {"a.tar", "a.tgz", "old.tar", "tar.fa.gz", "tar.csv"};
    for (size_t i = 0; i < sizeof archives / sizeof *archives; i++) {
        assert_contains(follow_advice(archives[i], "tar archive").out, "11 bases");
    }
    assert_refused(run_line("cat a.tgz | chaosgame info -"), 1, "tar archive");
    assert_refused(run_line("cat a.tar | chaosgame info - --kmer 2"), 1, "tar archive");
    assert_contains(follow_advice("a.ifs.gz", "gzip").out, "gasket");

    static const char *const packers[] = {"bzip2", "xz", "zstd"};
    for (size_t i = 0; i < sizeof packers / sizeof *packers; i++) {
        char *line = cg_format("%s -1 <g.fa >packed", packers[i]);
        if (run_line(line).status == 0) { /* it may not be installed */
            assert_contains(follow_advice("packed", packers[i]).out, "11 bases");
        }
        free(line);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(every_kind_of_input_gives_the_same_hits_through_every_kind_of_pipe),
        SCRATCH_TEST(every_command_takes_a_pipe),
        SCRATCH_TEST(a_pipe_of_no_clear_kind_is_a_table_only_if_it_has_rows),
        SCRATCH_TEST(long_data_is_read_whole_and_needs_no_disk),
        SCRATCH_TEST(the_file_behind_standard_input_is_not_overwritten),
        SCRATCH_TEST(empty_and_endless_pipes_are_refused),
        SCRATCH_TEST(what_is_saved_from_piped_data_says_that_it_cannot_be_opened),
        SCRATCH_TEST(archives_are_named_and_the_advice_works),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
