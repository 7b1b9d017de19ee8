/* Data files as the SCENE of a command. */
#include "program.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define GENOME ">one\nGATTACA\n>two\nccNcg\n"
#define SMALL " --size 64x48"

TEST(render_info_and_list_tell_what_was_read)
{
    scratch_write("g.fa", GENOME);
    outcome result = run_ok("render g.fa -o a.png --json --supersample 2 --depth 16" SMALL);
    assert_int_equal(json_count(result.out, "points"), 11);
    assert_int_equal(json_count(result.out, "points_in_view"), 11);
    assert_int_equal(json_count(result.out, "records"), 2);
    assert_int_equal(json_count(result.out, "skipped"), 1);
    assert_contains(result.err, "2 records, 11 bases; skipped 1");
    assert_contains(run_ok("info g.fa").out, "2 records, 11 bases");
    assert_contains(run_ok("list g.fa").out, "2 records, 11 bases");
    scratch_write("t.csv", "a;b\n1;4,5\n2;\n3;1,5\n4;2,5\n5;0,5\n");
    result = run_ok("render t.csv --column b --polygon 3 -o a.png --json" SMALL);
    assert_int_equal(json_count(result.out, "points"), 4);
    assert_int_equal(json_count(result.out, "skipped"), 1);
}

TEST(hits_are_the_table_whatever_the_picture)
{
    /* CC GC CG GG / AC TC AG TG / CA GA CT GT / AA TA AT TT */
    const double expected[16] = {1, 0, 1, 0, 1, 0, 0, 0, 1, 1, 0, 0, 0, 1, 1, 1};
    scratch_write("g.fa", GENOME);
    assert_int_equal(json_count(run_ok("render g.fa --kmer 2 --hits a.npy --json").out, "width"),
                     4);
    run_ok("render g.fa --kmer 2 --hits b.npy -o b.png --span 0.3" SMALL);
    assert_true(same_contents("a.npy", "b.npy"));
    size_t size = 0;
    char *bytes = scratch_read("a.npy", &size);
    assert_memory_equal(bytes + size - sizeof expected, expected, sizeof expected);
    free(bytes);
}

TEST(a_picture_or_a_scene_reopens_its_data_until_that_is_gone)
{
    scratch_write("g.fa", GENOME);
    run_ok("render g.fa --corners cgta --kmer 2 -o a.png" SMALL);
    run_ok("render a.png -o b.png" SMALL);
    assert_true(same_contents("a.png", "b.png"));
    run_ok("a.png -o a.chaosgame");
    assert_contains(run_ok("info a.chaosgame --json").out, "\"corners\": \"CGTA\", \"kmer\": 2");

    assert_int_equal(mkdir("moved", 0700), 0);
    assert_int_equal(rename("g.fa", "moved/g.fa") | rename("a.png", "moved/a.png"), 0);
    assert_contains(run_ok("info moved/a.png").out, "11 bases");
    assert_refused(run("render b.png -o c.png"), 1, "g.fa' is gone");
    assert_int_equal(unlink("moved/g.fa") | unlink("moved/a.png") | rmdir("moved"), 0);

    run_ok("fern -o fern.chaosgame");
    char *text = scratch_read("fern.chaosgame", NULL);
    assert_null(strstr(text, "data"));
    free(text);
}

TEST(what_cannot_apply_is_refused)
{
    scratch_write("g.fa", GENOME);
    assert_refused(run("render g.fa -o a.png --engine gpu"), 2, "--engine gpu");
    assert_refused(run("render g.fa -o a.png --sampling plain"), 2, "--sampling");
    assert_refused(run("render g.fa -o a.png --points 5"), 2, "--points");
    assert_refused(run("render g.fa -o a.png --dots 2"), 2, "--dots");
    assert_refused(run("render g.fa -o a.png --forbid 0"), 2, "choice rule");
    assert_refused(run("render g.fa -o a.png --polygon 5"), 2, "4 pins");
    assert_refused(run("render g.fa -o a.png --kmer 3 --ratio 0.6"), 2, "square");
    assert_refused(run("render g.fa -o a.png --kmer 14"), 2, "--kmer");
    assert_refused(run("render g.fa -o a.png --corners AACG"), 2, "AACG");
    assert_refused(run("render g.fa --hits g.fa"), 2, "would be lost");
    assert_refused(run("render fern -o a.png --kmer 3"), 2, "need a data file");
    assert_refused(run("g.fa -o a.ifs"), 1, "cannot hold");
    assert_refused(run("animate g.fa -o a.gif"), 2, "game of chance");
    assert_refused(run("analyze g.fa"), 2, "game of chance");
    assert_refused(run("validate g.fa"), 2, "game of chance");
    assert_int_equal(scratch_file_count(), 1);
}

TEST(a_file_of_the_wrong_kind_is_named)
{
    scratch_write("p.fa", ">insulin\nMALWMRLLPLLALLALWGPDPAAAFVNQHLCGSHLVEALYLVCGERGFFYTPKT\n");
    assert_refused(run("render p.fa -o a.png"), 1, "protein");
    scratch_write("letter.txt", "Dear reader,\nthese are only words.\n");
    assert_refused(run("render letter.txt --kmer 2 --hits a.npy"), 1, "letter.txt");
    scratch_write("t.csv", "a,b\n1,4\n2,3\n3,1\n4,2\n");
    assert_refused(run("render t.csv -o a.png"), 2, "--column");
    assert_refused(run("render t.csv --column a --corners ACGT -o a.png"), 2, "is a table");
    assert_int_equal(scratch_file_count(), 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(render_info_and_list_tell_what_was_read),
        SCRATCH_TEST(hits_are_the_table_whatever_the_picture),
        SCRATCH_TEST(a_picture_or_a_scene_reopens_its_data_until_that_is_gone),
        SCRATCH_TEST(what_cannot_apply_is_refused),
        SCRATCH_TEST(a_file_of_the_wrong_kind_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
