/* Whole pictures beside flam3-render's, both scaled down eightfold to average out their noise. */
#include "cli/program.h"

#include "base/memory.h"
#include "base/text.h"

#include <png.h>
#include <stdio.h>

enum {
    WIDTH = 160,
    HEIGHT = 120,
    BLOCK = 8
};

static void write_flame(const char *tone)
{
    FILE *file = fopen("a.flam3", "w");
    assert_non_null(file);
    fprintf(
        file,
        "<flame size='%d %d' center='0.1 -0.2' scale='45' rotate='20' temporal_samples='1' %s>\n"
        "<xform weight='1' color='0' linear='0.3' spherical='0.6' coefs='0.6 0.4 -0.4 0.6 0.5 "
        "0'/>\n"
        "<xform weight='1' color='1' julia='0.9' coefs='0.8 -0.2 0.2 0.8 -0.3 0.4'/>\n"
        "<xform weight='0.5' color='0.5' swirl='0.7' coefs='0.5 0 0 0.5 0.1 -0.7'/>\n",
        WIDTH, HEIGHT, tone);
    for (int i = 0; i < 256; i++) {
        fprintf(file, "<color index='%d' rgb='%d %d %d'/>\n", i, 255 - i, 40 + i / 2, i);
    }
    fputs("</flame>\n", file);
    assert_int_equal(fclose(file), 0);
}

static void read_picture(const char *path, uint8_t rgb[HEIGHT][WIDTH][3])
{
    png_image image = {.version = PNG_IMAGE_VERSION};
    assert_true(png_image_begin_read_from_file(&image, path));
    assert_int_equal(image.width, WIDTH);
    assert_int_equal(image.height, HEIGHT);
    image.format = PNG_FORMAT_RGB;
    assert_true(png_image_finish_read(&image, NULL, rgb, 0, NULL));
}

static double mean_difference(void)
{
    static uint8_t ours[HEIGHT][WIDTH][3];
    static uint8_t theirs[HEIGHT][WIDTH][3];
    read_picture("ours.png", ours);
    read_picture("theirs.png", theirs);
    int blocks[HEIGHT / BLOCK * WIDTH / BLOCK][3] = {0};
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
            for (int channel = 0; channel < 3; channel++) {
                blocks[y / BLOCK * (WIDTH / BLOCK) + x / BLOCK][channel] +=
                    ours[y][x][channel] - theirs[y][x][channel];
            }
        }
    }
    double total = 0;
    for (size_t i = 0; i < CG_COUNT(blocks); i++) {
        total += abs(blocks[i][0]) + abs(blocks[i][1]) + abs(blocks[i][2]);
    }
    return total / sizeof ours;
}

TEST(every_setting_of_the_tone_gives_flam3s_picture)
{
    static const char *const tones[] = {
        "quality='60'",
        "quality='60' brightness='9' gamma='2' estimator_radius='0' filter='0'",
        "quality='100' brightness='40' gamma='3' highlight_power='1' supersample='2' filter='1'",
        "quality='60' brightness='30' highlight_power='-0.4' vibrancy='0.4' supersample='3'",
        "quality='60' gamma_threshold='0.3' background='0.9 0.8 0.5' vibrancy='1.2'",
        "quality='60' estimator_radius='14' estimator_minimum='2' estimator_curve='0.6'"};
    for (size_t i = 0; i < CG_COUNT(tones); i++) {
        write_flame(tones[i]);
        outcome result = run_after(
            "in=a.flam3 out=theirs.png verbose=0 nthreads=1 isaac_seed=a flam3-render || exit;",
            "render a.flam3 --engine cpu --size 160x120 -o ours.png");
        if (result.status != 0) {
            fail_msg("%s", result.err);
        }
        double difference = mean_difference();
        print_message("%.2f levels: %s\n", difference, tones[i]);
        assert_between(difference, 0, 2);
    }
}

/* flam3 draws what `-o` writes for those arguments, and we draw the arguments themselves. */
static double difference_when_written(const char *arguments)
{
    remove("b.flame");
    char *save = cg_format("%s --size 160x120 -o b.flame", arguments);
    char *render =
        cg_format("render %s --engine cpu --size 160x120 --points 6e5 -o ours.png", arguments);
    run_ok(save);
    outcome result = run_after(
        "in=b.flame out=theirs.png qs=0.3 verbose=0 nthreads=1 isaac_seed=a flam3-render || exit;",
        render);
    if (result.status != 0) {
        fail_msg("%s", result.err);
    }
    free(save);
    free(render);
    double difference = mean_difference();
    print_message("%.2f levels: %s\n", difference, arguments);
    return difference;
}

TEST(flam3_draws_a_written_flame_as_we_do)
{
    write_flame("quality='100' estimator_radius='0' gamma='2'");
    assert_between(difference_when_written(
                       "a.flam3 --center 0.8,-0.4 --span 3 --exposure -1 --palette herbarium"),
                   0, 2);
    /* Only a typical pixel is sure to have the same tone. */
    assert_between(difference_when_written("a.flam3 --center 0.3,0.2 --span 0.9"), 0, 5);

    scratch_write(
        "c.flame",
        "<flame version='EMBER' size='160 120' scale='40' quality='100' gamma='2' "
        "estimator_radius='1' estimator_minimum='2' temporal_samples='1.0'>"
        "<xform weight='1' color='0' lazysusan='0.6' lazysusan_x='0.7' lazysusan_y='0.4' "
        "lazysusan_spin='1' post='0 1 -1 0 0 0' opacity='0.3' motion_frequency='1'/>"
        "<xform weight='1' color='1' linear='0.3' linear3D='0.3' pre_gaussian_blur='0.3'/>"
        "<xform weight='1' color='0.5' mobius='1' mobius_re_a='0.5' mobius_im_b='-0.6' "
        "mobius_im_c='0.3' mobius_re_d='1' mobius_im_d='0.4'/>"
        "<xform weight='0' linear='1' chaos='0 0 0'/>"
        "<palette>ff4000 40ff40 0040ff</palette></flame>");
    assert_between(difference_when_written("c.flame"), 0, 2);
}

/* The two kinds have different tone curves, so only the fit of one to the other can be near. */
TEST(flam3_draws_a_written_game_much_as_we_do)
{
    assert_between(difference_when_written("dragon"), 0, 4);
    assert_between(difference_when_written("--polygon 5 --forbid-after-repeat 1,2 --palette ink"),
                   0, 6);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(every_setting_of_the_tone_gives_flam3s_picture),
        SCRATCH_TEST(flam3_draws_a_written_flame_as_we_do),
        SCRATCH_TEST(flam3_draws_a_written_game_much_as_we_do),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
