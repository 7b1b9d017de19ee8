#include "base/memory.h"
#include "base/text.h"
#include "program.h"

#include <png.h>
#include <poll.h>
#include <pty.h>
#include <signal.h>
#include <unistd.h>

enum {
    WIDTH = 64,
    HEIGHT = 48,
    PATIENCE_MS = 60000
};

#define SMALL " --size 64x48 --points 100003 "
#define QUICK SMALL "--engine reference "

/* The hits in rows [first, end) of a WIDTH by HEIGHT array. */
static double hits_in_rows(const char *path, int first, int end)
{
    size_t size = 0;
    char *bytes = scratch_read(path, &size);
    size_t start = 10 + (uint8_t)bytes[8] + 256 * (size_t)(uint8_t)bytes[9];
    assert_contains(bytes + 10, "(48, 64)");
    assert_int_equal(size, start + sizeof(double) * WIDTH * HEIGHT);
    double sum = 0;
    for (int i = first * WIDTH; i < end * WIDTH; i++) {
        double hits = 0;
        memcpy(&hits, bytes + start + sizeof hits * i, sizeof hits);
        sum += hits;
    }
    free(bytes);
    return sum;
}

static void assert_png_size(const char *path, int width, int height)
{
    png_image image = {.version = PNG_IMAGE_VERSION};
    assert_true(png_image_begin_read_from_file(&image, path));
    assert_int_equal(image.width, width);
    assert_int_equal(image.height, height);
    png_image_free(&image);
}

TEST(json_and_files_tell_the_same_story)
{
    outcome result = run_ok("render sierpinski" QUICK "--center 0,0 --span 1 --sampling plain "
                            "-o a.png --hits a.npy --json");
    assert_string_equal(result.err, "");
    assert_contains(result.out, "{\"engine\": \"reference\", \"device\": \"");
    assert_string_equal(strchr(result.out, '}'), "}\n");
    assert_int_equal(json_count(result.out, "points"), 100003);
    assert_true(strtod(json_value(result.out, "seconds"), NULL) > 0);
    uint64_t in_view = json_count(result.out, "points_in_view");
    assert_in_range(in_view, 1, 100002);
    assert_near(hits_in_rows("a.npy", 0, HEIGHT), in_view, 0);
    assert_png_size("a.png", WIDTH, HEIGHT);
    assert_int_equal(scratch_file_count(), 2);
}

/* The upper half of the triangle is one of its three copies. */
TEST(row_0_is_on_top)
{
    run_ok("render --polygon 3" QUICK "--center 0,0.25 --span 2 --hits a.npy");
    assert_near(hits_in_rows("a.npy", 0, HEIGHT / 2) / 100003, 1.0 / 3, 0.01);
}

TEST(the_seed_and_not_the_engine_decides_the_hits)
{
    assert_string_equal(run_ok("render fern" QUICK "--hits reference").out, "");
    assert_contains(run_ok("render fern" SMALL "--engine gpu --hits gpu --json").out,
                    "\"engine\": \"gpu\"");
    run_ok("render fern" QUICK "--seed 2 --hits other");
    assert_true(same_contents("reference", "gpu"));
    assert_false(same_contents("reference", "other"));
}

TEST(defaults_are_full_hd_and_50_points_a_pixel)
{
    run_ok("render sierpinski --engine reference --points 1e4 -o a.png");
    assert_png_size("a.png", 1920, 1080);
    outcome result = run_ok("render sierpinski --size 200x150 -o a.png --json");
    assert_int_equal(json_count(result.out, "points"), 200 * 150 * 50);
    assert_contains(result.err, " engine on ");
}

TEST(an_empty_view_is_a_warning)
{
    outcome result = run_ok("render fern" QUICK "--center 100,100 --span 1 -o a.png --json");
    assert_contains(result.err, "no point landed in view");
    assert_int_equal(json_count(result.out, "points_in_view"), 0);
}

TEST(normalize_changes_the_odds_that_the_warning_is_about)
{
    scratch_write("a.ifs", "short {\n.5 0 0 .5 0 0 .25\n.5 0 0 .5 0 1 .25\n}\n");
    assert_contains(run_ok("render a.ifs" QUICK "--center 0,1 --span 3 --hits a.npy").err,
                    "--normalize");
    assert_near(hits_in_rows("a.npy", 0, HEIGHT / 2) / 100003, 0.75, 0.01);
    run_ok("render a.ifs" QUICK "--center 0,1 --span 3 --hits a.npy --normalize");
    assert_near(hits_in_rows("a.npy", 0, HEIGHT / 2) / 100003, 0.5, 0.01);
}

TEST(a_terminal_shows_progress_and_ctrl_c_leaves_nothing)
{
    int terminal = -1;
    int device = -1;
    assert_int_equal(openpty(&terminal, &device, NULL, NULL, NULL), 0);
    pid_t program = start_program(
        "", "render fern --size 64x48 --engine reference --points 1e14 -o a.png --hits a.npy",
        device, device);
    close(device);
    char screen[4096] = "";
    struct pollfd wanted = {.fd = terminal, .events = POLLIN};
    for (size_t length = 0; !strstr(screen, " left") && poll(&wanted, 1, PATIENCE_MS) > 0;) {
        ssize_t count = read(terminal, screen + length, sizeof screen - 1 - length);
        if (count <= 0) {
            break;
        }
        length += count;
    }
    kill(program, SIGINT);
    assert_int_equal(wait_for_program(program), 128 + SIGINT);
    close(terminal);
    assert_contains(screen, "\r[----");
    assert_contains(screen, "]   0%  ");
    assert_contains(screen, " left");
    assert_int_equal(scratch_file_count(), 0);
}

TEST(a_file_gets_no_progress_bar)
{
    outcome result = run_after("ulimit -c 0; ulimit -t 2;",
                               "render fern --size 64x48 --engine reference --points 1e14 -o a");
    assert_true(result.status > 128);
    assert_string_equal(result.err, "");
}

/* The IHDR chunk's bit depth and colour type. */
static void assert_png_kind(const char *path, int bits, int color_type)
{
    char *bytes = scratch_read(path, NULL);
    assert_int_equal(bytes[24], bits);
    assert_int_equal(bytes[25], color_type);
    free(bytes);
}

TEST(depth_transparency_and_supersampling_reach_the_file)
{
    run_ok("render fern" SMALL "-o a.png --depth 16");
    assert_png_kind("a.png", 16, PNG_COLOR_TYPE_RGB);
    run_ok("render fern" SMALL "-o a.png --hits a.npy --transparent --supersample 3");
    assert_png_kind("a.png", 8, PNG_COLOR_TYPE_RGBA);
    assert_png_size("a.png", WIDTH, HEIGHT);
    assert_near(hits_in_rows("a.npy", 0, HEIGHT), 100003, 0);
    assert_refused(run("render fern -o a.png --depth 12"), 2, "--depth");
    assert_refused(run("render fern -o a.png --supersample 9"), 2, "--supersample");
    assert_refused(run("render fern -o a.png --time 0"), 2, "--time");
    assert_refused(run("render fern -o a.png --size 65537x1"), 2, "65536");
}

TEST(a_time_limit_ends_an_endless_render_that_its_points_repeat)
{
    outcome result = run_ok("render fern --size 64x48 --time 0.01 --hits a --json");
    char *again = cg_format("render fern --size 64x48 --points %llu --hits b",
                            (unsigned long long)json_count(result.out, "points"));
    run_ok(again);
    assert_true(same_contents("a", "b"));
    free(again);
}

/* Wider than llvmpipe's textures, and more pixels than its largest buffer holds. */
TEST(the_gpu_engine_makes_a_picture_past_its_limits_in_tiles)
{
    outcome result =
        run_ok("render carpet --size 20000x600 --span 0.05 --center 0,0.9 --points 1e6 "
               "--engine gpu -o a.png --json");
    assert_true(json_count(result.out, "tiles") > 1);
    assert_int_equal(json_count(result.out, "points"), 1000000);
    assert_true(json_count(result.out, "points_in_view") > 500000);
    assert_png_size("a.png", 20000, 600);
    run_ok("render carpet --size 20000x600 --span 0.05 --center 0,0.9 --points 1e6 -o b.png");
    assert_true(same_contents("a.png", "b.png"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(json_and_files_tell_the_same_story),
        SCRATCH_TEST(row_0_is_on_top),
        SCRATCH_TEST(the_seed_and_not_the_engine_decides_the_hits),
        SCRATCH_TEST(defaults_are_full_hd_and_50_points_a_pixel),
        SCRATCH_TEST(an_empty_view_is_a_warning),
        SCRATCH_TEST(normalize_changes_the_odds_that_the_warning_is_about),
        SCRATCH_TEST(a_terminal_shows_progress_and_ctrl_c_leaves_nothing),
        SCRATCH_TEST(depth_transparency_and_supersampling_reach_the_file),
        SCRATCH_TEST(a_time_limit_ends_an_endless_render_that_its_points_repeat),
        SCRATCH_TEST(the_gpu_engine_makes_a_picture_past_its_limits_in_tiles),
        SCRATCH_TEST(a_file_gets_no_progress_bar),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
