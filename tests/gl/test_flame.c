#include "support/check.h"

#include "base/memory.h"
#include "base/random.h"
#include "engines/engine_impl.h"
#include "gl/display.h"

enum {
    WIDTH = 101,
    HEIGHT = 67,
    PIXELS = WIDTH * HEIGHT
};

/* An engine that holds whatever totals a test gives it. */
typedef struct {
    cg_engine engine;
    float density[4 * PIXELS];
    cg_headless *context;
    cg_display *display;
    uint8_t from_shader[3 * PIXELS], from_twin[3 * PIXELS];
} rig;

static void give_density(cg_engine *engine, float *density)
{
    memcpy(density, ((rig *)engine)->density, sizeof(float) * PIXELS * cg_engine_channels(engine));
}

static int set_up(void **fixture)
{
    rig *test = *fixture = cg_alloc(1, sizeof *test);
    cg_error error;
    test->context = cg_headless_create(&error);
    test->display = test->context ? cg_display_create(&error) : NULL;
    if (!test->display) {
        print_error("%s\n", error.message);
    }
    return !test->display;
}

static int tear_down(void **fixture)
{
    rig *test = *fixture;
    cg_display_destroy(test->display);
    cg_headless_destroy(test->context);
    free(test);
    return 0;
}

/* Lone hits on the left, and up to a million on the right. */
static void show(rig *test, int channels)
{
    static const cg_engine_methods plain = {.name = "given", .read_density = give_density};
    static const cg_engine_methods flame = {
        .name = "given", .read_density = give_density, .sums_colors = true};
    test->engine.methods = channels == 4 ? &flame : &plain;
    for (size_t i = 0; i < PIXELS; i++) {
        uint64_t bits = cg_random_stream(7, i);
        double across = (double)(i % WIDTH) / WIDTH;
        float hits = (float)floor(exp2(20 * pow(across, 3)) * (double)(bits & 255) / 245);
        float *pixel = test->density + i * channels;
        pixel[0] = hits;
        for (int channel = 1; channel < channels; channel++) {
            pixel[channel] = hits * (float)(bits >> 8 * channel & 255);
        }
    }
    cg_error error;
    if (!cg_display_update(test->display, &test->engine, WIDTH, HEIGHT, &error)) {
        fail_msg("%s", error.message);
    }
}

static cg_tone flame_tone(cg_flame_tone flame, double gamma)
{
    return (cg_tone){.look = {.coloring = CG_COLOR_SUMMED,
                              .gamma = gamma,
                              .has_background = true,
                              .background = {10, 40, 90},
                              .flame = flame},
                     .metering = {-7, -7},
                     .points = (uint64_t)4 * PIXELS};
}

static void expect_agreement(rig *test, const cg_tone *for_shader, const cg_tone *for_twin)
{
    cg_display_read(test->display, for_shader, test->from_shader);
    cg_tone_map(for_twin, test->density, WIDTH, HEIGHT, test->from_twin);
    for (int i = 0; i < 3 * PIXELS; i++) {
        assert_in_range(abs(test->from_shader[i] - test->from_twin[i]), 0, 1);
    }
    assert_int_equal(glGetError(), GL_NO_ERROR);
}

TEST(the_shaders_agree_with_their_twin)
{
    /* Brightness, threshold, vibrancy, highlight, filter, and the estimator's three. */
    static const cg_flame_tone tones[] = {{4, 0.01, 1, -1, 0.5, 9, 0, 0.4, .quality = 0},
                                          {40, 0.01, 0.9, 1, 1, 11, 0, 0.6, .quality = 0},
                                          {2, 0, 1.3, -0.5, 0, 0, 0, 0.4, .quality = 0},
                                          {1, 0.3, 0, 0, 3, 2, 1, 0.2, .quality = 0},
                                          {9, 0.05, 1, 2, 0.8, 300, 0, 0.5, .quality = 0},
                                          {4, 0.01, 1, 1, 0.2, 1, 0, 0.4, .quality = 0}};
    rig *test = *fixture;
    show(test, 4);
    for (size_t i = 0; i < 4 * CG_COUNT(tones); i++) {
        cg_tone tone = flame_tone(tones[i / 4], i % 2 ? 4 : 1.5);
        tone.is_preview = i % 4 >= 2;
        expect_agreement(test, &tone, &tone);
    }
}

/* A rough ball before a wall that runs off into the fog, with ever more hits towards the right. */
static void show_solid(rig *test)
{
    show(test, 4);
    for (size_t i = 0; i < PIXELS; i++) {
        uint64_t bits = cg_random_stream(8, i);
        size_t row = i / WIDTH;
        double x = (double)(i % WIDTH) / HEIGHT - 0.7;
        double y = (double)row / HEIGHT - 0.5;
        double depth = x * x + y * y < 0.1 ? sqrt(0.1 - x * x - y * y) : 1.8 * y - 1;
        depth -= 0.05 * pow((double)(bits & 255) / 256, 4);
        float *pixel = test->density + 4 * i;
        pixel[1] = pixel[0] > 0 ? (float)floor((depth + 2) * (1 << 20)) : 0;
        pixel[2] = pixel[0] > 0 ? (float)(bits >> 40) : 0;
    }
    cg_error error;
    assert_true(cg_display_update(test->display, &test->engine, WIDTH, HEIGHT, &error));
}

TEST(a_solids_shader_agrees_with_its_twin)
{
    rig *test = *fixture;
    show_solid(test);
    for (int cell = 1; cell <= 4; cell++) {
        cg_tone tone = flame_tone((cg_flame_tone){.is_solid = true}, cell);
        tone.look.exposure = 2 - cell;
        tone.solid = (cg_solid_view){.perspective = 0.1 * cell, .cell = cell};
        expect_agreement(test, &tone, &tone);
    }
}

TEST(a_picture_keeps_its_look_until_one_of_the_next_kind_comes)
{
    rig *test = *fixture;
    cg_tone flame = flame_tone((cg_flame_tone){.brightness = 4, .vibrancy = 1}, 3);
    cg_tone plain = flame;
    plain.look = cg_look_defaults();
    plain.metering.log2_high = 0;
    flame.metering = plain.metering;
    for (int round = 0; round < 2; round++) {
        show(test, 4);
        expect_agreement(test, &flame, &flame);
        expect_agreement(test, &plain, &flame);
        show(test, 2);
        expect_agreement(test, &plain, &plain);
        expect_agreement(test, &flame, &plain);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_shaders_agree_with_their_twin),
        cmocka_unit_test(a_solids_shader_agrees_with_its_twin),
        cmocka_unit_test(a_picture_keeps_its_look_until_one_of_the_next_kind_comes),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
