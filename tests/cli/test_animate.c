#include "program.h"

#include "base/text.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define SMALL " --size 64x48 --points 2e5 --engine cpu "
#define ZOOM "animate fern --span 1e-3 --duration 1 --fps 10" SMALL
#define MORPH "animate dragon --to levy --coloring map --duration 1 --fps 6" SMALL

enum {
    FRAME_BYTES = 64 * 48 * 3
};

/* Other programs, in the test's folder. */
static void shell(const char *commands)
{
    char *before = cg_format("{ %s; } >&2 || exit 99;", commands);
    outcome result = run_after(before, "--version");
    free(before);
    if (result.status != 0) {
        fail_msg("%s: %s", commands, result.err);
    }
}

/* Three bytes a pixel, for the caller to free. */
static uint8_t *decode(const char *input, int frames)
{
    char *command =
        cg_format("ffmpeg -nostdin -v error -y -i '%s' -f rawvideo -pix_fmt rgb24 raw", input);
    shell(command);
    free(command);
    size_t size = 0;
    uint8_t *bytes = (uint8_t *)scratch_read("raw", &size);
    assert_int_equal(size, (size_t)frames * FRAME_BYTES);
    return bytes;
}

static double mean_difference(const uint8_t *first, int frame, const uint8_t *second, int other)
{
    double sum = 0;
    for (int i = 0; i < FRAME_BYTES; i++) {
        sum += abs(first[frame * FRAME_BYTES + i] - second[other * FRAME_BYTES + i]);
    }
    return sum / FRAME_BYTES;
}

static void assert_probed(const char *file, const char *expected)
{
    char *command =
        cg_format("ffprobe -v error -count_frames -show_streams 'file:%s' >probe", file);
    shell(command);
    free(command);
    char *text = scratch_read("probe", NULL);
    assert_contains(text, expected);
    free(text);
}

TEST(gnu_parallel_makes_the_same_bytes_as_one_run)
{
    run_ok(ZOOM "-o zoom");
    run_ok(MORPH "-o morph");
    shell("export PARALLEL_HOME=\"$PWD/home\"; "
          "parallel -j2 -q '" CG_PROGRAM "' " ZOOM "--threads 1 -o zoom2 --frames {} "
          "::: 7:20 4 :3 5:6 30:39 && "
          "parallel -j2 -q '" CG_PROGRAM "' " MORPH "-o morph2 --frames {} ::: 3: 2 0:1");
    shell("diff -r zoom zoom2 && diff -r morph morph2 && test $(ls zoom | wc -l) = 10");
}

#define TINY " --size 64x48 --points 4e4 --supersample 1 --engine cpu "

static void write_two_flames(void)
{
    scratch_write("two.flame",
                  "<flame name='a' size='4 3' scale='1' gamma='2'>"
                  "<xform weight='1' linear='1' color='1' coefs='.2 0 0 .2 1 0'/>"
                  "<palette count='1' format='RGB'>FF8020</palette></flame>"
                  "<flame name='b' size='4 3' scale='2' rotate='30' background='0 0 0.2'>"
                  "<xform weight='1' blur='0.5' coefs='1 0 0 1 0 0'/>"
                  "<xform weight='1' linear='1' coefs='.2 0 0 .2 0 .5'/>"
                  "<palette count='1' format='RGB'>20C0FF</palette></flame>");
}

TEST(a_morph_of_flames_ends_on_their_own_pictures)
{
    write_two_flames();
    run_ok("animate two.flame --to-entry b --duration 1 --fps 3" TINY "-o morph");
    run_ok("render two.flame" TINY "-o end0.png");
    run_ok("render two.flame --entry b" TINY "-o end1.png");
    uint8_t *film = decode("morph/frame-%06d.png", 3);
    uint8_t *ends = decode("end%d.png", 2);
    assert_near(mean_difference(film, 0, ends, 0), 0, 0);
    assert_near(mean_difference(film, 2, ends, 1), 0, 0);
    assert_true(mean_difference(film, 1, ends, 0) > 0 && mean_difference(film, 1, ends, 1) > 0);
    free(film);
    free(ends);
}

TEST(a_loop_has_no_frame_twice_and_any_can_be_made_alone)
{
    write_two_flames();
    run_ok("animate two.flame --entry b --loop --duration 1 --fps 3" TINY "-o all");
    run_ok("animate two.flame --entry b --loop --duration 1 --fps 3 --frames 2" TINY "-o one");
    assert_true(same_contents("all/frame-000002.png", "one/frame-000002.png"));
    uint8_t *film = decode("all/frame-%06d.png", 3);
    assert_true(mean_difference(film, 0, film, 2) > 0);
    free(film);
    assert_refused(run("animate julia --loop --to lotus --dry-run"), 2, "not both");
    assert_refused(run("animate square-no-repeat --loop --dry-run"), 2, "a game with a rule");
}

TEST(the_last_frame_is_the_scene_at_any_depth)
{
    run_ok("render sierpinski --center 0,1 --span 1e-1000 -o shot.png" SMALL);
    outcome film = run_ok("animate shot.png --duration 1 --fps 4 -o f%d.png --json" SMALL);
    assert_int_equal(json_count(film.out, "rendered"), 4);
    assert_int_equal(json_count(film.out, "empty"), 0);
    run_ok("render sierpinski -o whole.png" SMALL);
    uint8_t *frames = decode("f%d.png", 4);
    uint8_t *whole = decode("whole.png", 1);
    uint8_t *shot = decode("shot.png", 1);
    assert_near(mean_difference(frames, 0, whole, 0), 0, 0);
    assert_near(mean_difference(frames, 3, shot, 0), 0, 0);
    free(frames);
    free(whole);
    free(shot);
}

/* The sum of the squares of the second differences of the frames' mean levels. */
static double flicker(const char *pattern, int frames)
{
    static const uint8_t black[FRAME_BYTES];
    uint8_t *bytes = decode(pattern, frames);
    double sum = 0;
    for (int i = 1; i < frames - 1; i++) {
        sum +=
            pow(mean_difference(bytes, i - 1, black, 0) - 2 * mean_difference(bytes, i, black, 0) +
                    mean_difference(bytes, i + 1, black, 0),
                2);
    }
    free(bytes);
    return sum;
}

TEST(frames_flicker_less_than_pictures_metered_alone)
{
    /* Here the bright stem leaves the picture. */
    run_ok("animate fern --frames 130:149 -o f%d.png" SMALL);
    for (int i = 0; i < 20; i++) {
        char *name = cg_format("f%d.png", 130 + i);
        char *again = cg_format("render %s -o alone%d.png" SMALL, name, i);
        char *numbered = cg_format("steady%d.png", i);
        run_ok(again);
        assert_int_equal(rename(name, numbered), 0);
        free(name);
        free(again);
        free(numbered);
    }
    assert_between(flicker("steady%d.png", 20) / flicker("alone%d.png", 20), 0, 0.1);
}

TEST(finished_frames_are_skipped_and_damaged_ones_made_again)
{
    run_ok(ZOOM "--frames 2:5 -o f%02d.png");
    shell("cp f03.png kept && truncate -s -20 f03.png");
    outcome again = run_ok(ZOOM "-o f%02d.png --json");
    assert_int_equal(json_count(again.out, "skipped"), 3);
    assert_int_equal(json_count(again.out, "rendered"), 7);
    assert_true(same_contents("f03.png", "kept"));
}

TEST(frames_of_another_film_are_neither_kept_nor_lost)
{
    run_ok(ZOOM "--frames 9 -o f%d.png");
    shell("cp f9.png kept");
    static const char *const changes[] = {"--seed 2",  "--points 1e5", "--supersample 2",
                                          "--fps 20",  "--fps 9",      "--palette ink",
                                          "--depth 16"};
    for (size_t i = 0; i < sizeof changes / sizeof changes[0]; i++) {
        char *arguments = cg_format("%s -o f%%d.png %s", ZOOM, changes[i]);
        assert_refused(run(arguments), 1, "'f9.png' is not a frame of this film");
        free(arguments);
    }
    assert_true(same_contents("f9.png", "kept"));
    assert_int_equal(scratch_file_count(), 2);
}

TEST(videos_hold_the_frames_in_order_whatever_their_names)
{
    run_ok(ZOOM "-o f%d.png");
    uint8_t *frames = decode("f%d.png", 10);
    run_ok(ZOOM "-o '-pipe:1 %d.mp4'");
    run_ok(ZOOM "-o 'concat:a b.gif'");
    static const char *const videos[] = {"file:-pipe:1 %d.mp4", "file:concat:a b.gif"};
    for (int kind = 0; kind < 2; kind++) {
        uint8_t *video = decode(videos[kind], 10);
        for (int i = 0; i < 10; i++) {
            double difference = mean_difference(video, i, frames, i);
            assert_between(difference, 0, kind ? 2 : 12); /* an MP4 has half the chroma */
            assert_true(difference < mean_difference(video, i, frames, i < 5 ? i + 1 : i - 1));
        }
        free(video);
    }
    assert_probed("-pipe:1 %d.mp4", "color_range=tv\ncolor_space=bt709\n"
                                    "color_transfer=iec61966-2-1\ncolor_primaries=bt709\n");
    assert_probed("-pipe:1 %d.mp4", "\nduration=1.000000\n");
    free(frames);
}

TEST(an_mp4_keeps_its_colours)
{
    run_ok("animate fern --center 99,99 --span 1 --duration 0.1 --background '#20c040' --frames 2 "
           "-o flat.mp4" SMALL);
    uint8_t *video = decode("flat.mp4", 1);
    assert_near(video[0], 0x20, 3);
    assert_near(video[1], 0xC0, 3);
    assert_near(video[2], 0x40, 3);
    free(video);
}

TEST(an_mp4_gets_even_sides)
{
    assert_contains(run_ok(ZOOM "--size 33x21 --frames 1:3 -o odd.mp4").err, "34x22");
    assert_probed("odd.mp4", "\nwidth=34\nheight=22\n");
    assert_probed("odd.mp4", "\nnb_read_frames=3\n");
}

TEST(a_missing_or_failing_ffmpeg_leaves_the_old_video)
{
    scratch_write("old.mp4", "old");
    scratch_write("kept", "old");
    shell("ln -s \"$(command -v env)\" env");
    assert_refused(run_after("PATH=.", ZOOM "-o old.mp4"), 1, "ffmpeg program");
    scratch_write("ffmpeg", "#!/bin/sh\necho half\necho no encoder >&2\nexit 1\n");
    chmod("ffmpeg", 0700);
    outcome failed = run_after("PATH=.", ZOOM "-o old.mp4");
    assert_int_equal(failed.status, 1);
    assert_contains(failed.err, "ffmpeg could not write 'old.mp4': no encoder\n");
    assert_true(same_contents("old.mp4", "kept"));
    assert_int_equal(scratch_file_count(), 4);
}

TEST(an_interrupted_video_leaves_nothing)
{
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    pid_t program = start_program("", ZOOM "--duration 1e4 -o long.mp4", ends[1], ends[1]);
    close(ends[1]);
    char byte = 0;
    assert_int_equal(read(ends[0], &byte, 1), 1); /* it speaks once ffmpeg has started */
    usleep(300000);
    kill(program, SIGINT);
    assert_int_equal(wait_for_program(program), 128 + SIGINT);
    close(ends[0]);
    assert_int_equal(scratch_file_count(), 0);
}

TEST(bad_films_are_refused_before_any_work)
{
    scratch_write("pair.ifs", "a {\n0.5 0 0 0.5 0 0 0.99\n9 0 0 9 1 0 0.01\n}\n"
                              "b {\n9 0 0 9 0 0 0.01\n0.5 0 0 0.5 1 0 0.99\n}\n");
    outcome diverging = run("animate pair.ifs --to-entry b -o out");
    assert_refused(diverging, 1, "of the morph: the system diverges");
    assert_refused(run("animate fern --to dragon -o out"), 2, "has 4 and the second 2");
    assert_refused(run("animate square --to square-no-repeat -o out"), 2, "the same rule");
    assert_refused(run("animate fern"), 2, "needs -o");
    assert_refused(run("animate fern -o out.png"), 2, "the frame's number");
    assert_refused(run("animate fern -o out --frames 5:4"), 2, "a range A:B");
    assert_refused(run("animate fern -o out --duration 1e6"), 2, "at most 1000000 frames");
    assert_refused(run("animate fern -o out.mp4 --transparent"), 2, "need PNG frames");
    assert_refused(run(ZOOM "-o out.gif --frames 10"), 2, "last frame is 9");
    assert_int_equal(json_count(run_ok(ZOOM "-o out --dry-run --json").out, "frames"), 10);
    assert_int_equal(scratch_file_count(), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(gnu_parallel_makes_the_same_bytes_as_one_run),
        SCRATCH_TEST(a_morph_of_flames_ends_on_their_own_pictures),
        SCRATCH_TEST(a_loop_has_no_frame_twice_and_any_can_be_made_alone),
        SCRATCH_TEST(the_last_frame_is_the_scene_at_any_depth),
        SCRATCH_TEST(frames_flicker_less_than_pictures_metered_alone),
        SCRATCH_TEST(finished_frames_are_skipped_and_damaged_ones_made_again),
        SCRATCH_TEST(frames_of_another_film_are_neither_kept_nor_lost),
        SCRATCH_TEST(videos_hold_the_frames_in_order_whatever_their_names),
        SCRATCH_TEST(an_mp4_keeps_its_colours),
        SCRATCH_TEST(an_mp4_gets_even_sides),
        SCRATCH_TEST(a_missing_or_failing_ffmpeg_leaves_the_old_video),
        SCRATCH_TEST(an_interrupted_video_leaves_nothing),
        SCRATCH_TEST(bad_films_are_refused_before_any_work),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
