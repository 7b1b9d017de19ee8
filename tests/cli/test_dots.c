#include "program.h"

#include <png.h>
#include <stdlib.h>

/* One map, which halves the way to the origin. A pixel is one unit. */
#define HALVING "format = 1\n[game]\nmap = 0.5 0 0 0.5 0 0 1\n"
#define FRAMED " --center 0,0 --span 200 --size 200x200 --palette ink -o a.png"

static uint8_t *read_greys(const char *path)
{
    png_image image = {.version = PNG_IMAGE_VERSION};
    assert_true(png_image_begin_read_from_file(&image, path));
    image.format = PNG_FORMAT_GRAY;
    uint8_t *greys = calloc(image.width, image.height);
    assert_true(png_image_finish_read(&image, NULL, greys, 0, NULL));
    return greys;
}

TEST(a_dot_is_black_on_white_and_has_its_radius)
{
    scratch_write("a.chaosgame", HALVING);
    run_ok("render a.chaosgame --dots 10 --points 1 --coloring density" FRAMED);
    uint8_t *greys = read_greys("a.png");
    int dark = 0;
    for (int i = 0; i < 200 * 200; i++) {
        dark += greys[i] < 128;
    }
    assert_near(dark, M_PI * 100, 8);
    assert_int_equal(greys[0], 255);
    assert_int_equal(greys[100 * 200 + 100], 0);
    free(greys);
}

TEST(early_points_are_rings_on_the_way_from_the_start)
{
    scratch_write("a.chaosgame", HALVING);
    run_ok("render a.chaosgame --dots 5 --points 2 --start -160,80" FRAMED);
    uint8_t *greys = read_greys("a.png");
    for (int part = 2; part <= 4; part *= 2) {
        int middle = (100 - 80 / part) * 200 + 100 - 160 / part;
        assert_int_equal(greys[middle], 255);
        assert_in_range(greys[middle + 4], 0, 160);
    }
    assert_int_equal(greys[90 * 200 + 80 + 4], 255); /* where a third would be */
    free(greys);
}

TEST(hits_and_json_count_exactly)
{
    outcome result = run_ok("render fern --dots 2 --points 251 --size 64x48 --hits a.npy --json");
    assert_int_equal(json_count(result.out, "points"), 251);
    assert_int_equal(json_count(result.out, "points_in_view"), 251);
    size_t size = 0;
    char *bytes = scratch_read("a.npy", &size);
    double sum = 0;
    for (size_t i = 1; i <= (size_t)64 * 48; i++) {
        double hits = 0;
        memcpy(&hits, bytes + size - i * sizeof hits, sizeof hits);
        sum += hits;
    }
    assert_near(sum, 251, 0);
    free(bytes);
}

TEST(the_seed_decides_the_dots)
{
    run_ok("render sierpinski --dots 2 --size 64x48 -o a.png");
    run_ok("render sierpinski --dots 2 --size 64x48 -o b.png");
    run_ok("render sierpinski --dots 2 --size 64x48 -o c.png --seed 2 --points 25");
    run_ok("render sierpinski --dots 2 --size 64x48 -o d.png --points 25");
    assert_true(same_contents("a.png", "b.png"));
    assert_false(same_contents("c.png", "d.png"));
}

TEST(mistakes_are_named_and_leave_no_file)
{
    assert_refused(run("render fern -o a.png --start 0,0"), 2, "--start needs --dots");
    assert_refused(run("render fern -o a.png --dots 0"), 2, "--dots");
    assert_refused(run("render fern -o a.png --dots big"), 2, "'big'");
    assert_refused(run("render fern -o a.png --dots 2 --start 1"), 2, "X,Y");
    assert_refused(run("render fern -o a.png --dots 2 --start 1,1e99"), 2, "--start");
    assert_refused(run("render fern -o a.png --dots 2 --points 1e9"), 2, "at most 10000000");
    assert_refused(run("render fern -o a.png --dots 900 --points 1e6"), 2, "at most");
    assert_refused(run("render fern -o a.png --dots 2 --span 1e-40"), 2, "too deep");
    assert_int_equal(scratch_file_count(), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(a_dot_is_black_on_white_and_has_its_radius),
        SCRATCH_TEST(early_points_are_rings_on_the_way_from_the_start),
        SCRATCH_TEST(hits_and_json_count_exactly),
        SCRATCH_TEST(the_seed_decides_the_dots),
        SCRATCH_TEST(mistakes_are_named_and_leave_no_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
