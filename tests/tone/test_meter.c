#include "support/check.h"

#include "base/memory.h"
#include "base/random.h"
#include "tone/curve.h"

enum {
    SAMPLES = 1 << 16
};

typedef void shape(uint64_t *random, double *x, double *y);

static void square(uint64_t *random, double *x, double *y)
{
    *x = cg_random_unit(random);
    *y = cg_random_unit(random);
}

static void line(uint64_t *random, double *x, double *y)
{
    *x = cg_random_unit(random);
    *y = 0.5;
}

/* The points whose coordinates have no binary digit 1 in common. */
static void sierpinski(uint64_t *random, double *x, double *y)
{
    uint64_t corner = cg_random_next(random) % 3;
    *x = (*x + (corner == 1)) / 2;
    *y = (*y + (corner == 2)) / 2;
}

static void uneven_square(uint64_t *random, double *x, double *y)
{
    *x = (*x + (cg_random_unit(random) < 0.25)) / 2;
    *y = (*y + (cg_random_unit(random) < 0.25)) / 2;
}

/* The shape is `size` pixels across, from the corner of a view that is `view` across. */
static cg_metering meter(shape *next, double size, int view, uint32_t total)
{
    cg_plan plan = {.width = view, .height = view, .sample_total = total};
    plan.samples = cg_alloc(SAMPLES, sizeof *plan.samples);
    uint64_t random = (uint64_t)(size * 1000);
    double x = 0;
    double y = 0;
    for (uint32_t i = 0; i < total; i++) {
        next(&random, &x, &y);
        if (x * size < view && y * size < view) {
            plan.samples[plan.sample_count++] =
                (cg_sample){(float)(x * size), (float)(y * size), 0, 0, 0};
        }
    }
    cg_metering metering = cg_meter_samples(&plan);
    free(plan.samples);
    return metering;
}

static double tone_of(cg_metering metering, double share)
{
    cg_tone tone = {cg_look_defaults(), metering, 1000000000, .threads = 0};
    cg_curve curve = cg_curve_of(&tone);
    return cg_curve_at(&curve, (float)(share * 1e9));
}

TEST(even_shapes_are_bright_and_not_blown_out_at_any_size)
{
    for (int depth = 3; depth <= 12; depth++) {
        int size = 1 << depth;
        for (int view = size; view <= 8 * size; view *= 8) {
            assert_between(tone_of(meter(square, size, view, SAMPLES), pow(4, -depth)), 0.6, 0.85);
            assert_between(tone_of(meter(line, size, view, SAMPLES), pow(2, -depth)), 0.6, 0.9);
            assert_between(tone_of(meter(sierpinski, size, view, SAMPLES), pow(3, -depth)), 0.6,
                           0.9);
        }
    }
}

TEST(an_uneven_measure_shows_both_its_thin_and_its_dense_parts)
{
    cg_metering metering = meter(uneven_square, 512, 512, SAMPLES);
    /* Of a pixel's 18 choices, half are the rare one for most pixels, and a quarter for most hits.
     */
    assert_between(tone_of(metering, pow(0.25, 9) * pow(0.75, 9)), 0.2, 0.6);
    assert_between(tone_of(metering, pow(0.25, 4.5) * pow(0.75, 13.5)), 0.6, 0.9);
}

TEST(exposure_glides_during_a_zoom)
{
    double last = 0;
    for (int frame = 0; frame < 70; frame++) {
        double size = 600 * pow(1.02, frame);
        double tone = tone_of(meter(sierpinski, size, 720, SAMPLES), pow(size, -log2(3)));
        assert_near(tone, frame ? last : 0.75, frame ? 0.04 : 0.15);
        last = tone;
    }
}

TEST(a_few_samples_or_none_give_a_usable_range)
{
    for (uint32_t total = 0; total < 2000; total = total * 3 + 1) {
        cg_metering metering = meter(square, 512, 512, total);
        assert_between(metering.log2_high - metering.log2_low, 3, 12);
        assert_between(tone_of(metering, pow(512, -2)), total > 100 ? 0.4 : 0, 1);
    }
}

TEST(a_single_pixel_is_bright)
{
    assert_between(tone_of(meter(square, 0, 512, SAMPLES), 1), 0.7, 1);
    assert_between(tone_of(meter(square, 1, 1, SAMPLES), 1), 0.6, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(even_shapes_are_bright_and_not_blown_out_at_any_size),
        cmocka_unit_test(an_uneven_measure_shows_both_its_thin_and_its_dense_parts),
        cmocka_unit_test(exposure_glides_during_a_zoom),
        cmocka_unit_test(a_few_samples_or_none_give_a_usable_range),
        cmocka_unit_test(a_single_pixel_is_bright),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
