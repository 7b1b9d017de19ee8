#include "base/random.h"
#include "draw/sheet.h"
#include "support/check.h"

enum {
    SIDE = 96
};

static const cg_color red = {255, 0, 0};
static cg_sheet sheet;

typedef struct {
    double area;
    cg_vector middle;
} ink;

/* Measures the red on the sheet, and clears it. */
static ink take_ink(void)
{
    ink sum = {0};
    for (int row = 0; row < sheet.height; row++) {
        for (int column = 0; column < sheet.width; column++) {
            double cover = sheet.rgb[3 * ((size_t)row * SIDE + column)] / 255.0;
            sum.area += cover;
            sum.middle.x += cover * (column + 0.5);
            sum.middle.y += cover * (row + 0.5);
        }
    }
    cg_error error;
    assert_true(cg_sheet_clear(&sheet, SIDE, SIDE, (cg_color){0}, &error));
    return (ink){sum.area, {sum.middle.x / sum.area, sum.middle.y / sum.area}};
}

TEST(a_disc_has_its_area_and_its_place)
{
    uint64_t random = 1;
    for (int trial = 0; trial < 50; trial++) {
        double radius = 1.5 + 10 * cg_random_unit(&random);
        cg_vector middle = {15 + cg_random_unit(&random), 15 + cg_random_unit(&random)};
        cg_sheet_disc(&sheet, middle, radius, red);
        cg_sheet_disc(&sheet, (cg_vector){NAN, 1e300}, radius, red);
        ink disc = take_ink();
        /* A soft edge adds pi/12, and the grid errs by a small share of the perimeter. */
        assert_near(disc.area, M_PI * (radius * radius + 1.0 / 12), 0.03 * 2 * M_PI * radius);
        assert_near(disc.middle.x, middle.x, 0.05);
        assert_near(disc.middle.y, middle.y, 0.05);
    }
}

TEST(a_line_is_a_rectangle_with_round_ends_and_stops_at_the_edge)
{
    cg_pen pen = {.sheet = &sheet, .color = red, .size = 6};
    cg_pen_line(&pen, (cg_vector){20, 20}, (cg_vector){50, 60});
    ink line = take_ink();
    assert_near(line.area, 50 * 6 + M_PI * 3 * 3, 1);
    assert_near(hypot(line.middle.x - 35, line.middle.y - 40), 0, 0.05);
    cg_pen_line(&pen, (cg_vector){-50, 1}, (cg_vector){SIDE + 50, 1});
    assert_near(take_ink().area, SIDE * (1 + 3), 0);
}

TEST(upward_text_is_level_text_turned_by_a_quarter)
{
    cg_pen pen = {&sheet, red, 20, false};
    cg_pen_text(&pen, (cg_vector){10, 50}, 0, "2\u00D710^3");
    ink level = take_ink();
    pen.upwards = true;
    cg_pen_text(&pen, (cg_vector){50, SIDE - 1 - 10}, 0, "2\u00D710^3");
    ink upward = take_ink();
    assert_near(upward.area, level.area, 1e-9);
    assert_near(upward.middle.x, level.middle.y, 1e-9);
    assert_near(upward.middle.y, SIDE - level.middle.x, 1e-9);
}

TEST(an_exponent_is_raised_and_ends_at_a_space)
{
    cg_pen pen = {&sheet, red, 30, false};
    assert_near(cg_pen_width(&pen, "^8 8"), cg_pen_width(&pen, "^8") + cg_pen_width(&pen, " 8"),
                1e-9);
    cg_pen_text(&pen, (cg_vector){40, 50}, 0, "8");
    ink plain = take_ink();
    cg_pen_text(&pen, (cg_vector){40, 50}, 0, "^8");
    ink raised = take_ink();
    assert_true(raised.area < plain.area && raised.middle.y < plain.middle.y);
}

/* A zero is nearly symmetric, so its ink is centred where the glyph is. */
TEST(a_number_is_centred_to_a_fraction_of_a_pixel)
{
    cg_pen pen = {&sheet, red, 30, false};
    for (int quarter = 0; quarter < 4; quarter++) {
        cg_vector middle = {40 + quarter / 4.0, 50 - quarter / 4.0};
        cg_pen_number(&pen, middle, 0);
        cg_pen_number(&pen, (cg_vector){NAN, 1e300}, 0);
        cg_vector found = take_ink().middle;
        assert_near(hypot(found.x - middle.x, found.y - middle.y), 0, 0.25);
    }
}

/* The ideographs for one, two and three have as many level strokes. */
TEST(text_takes_what_its_font_lacks_from_the_systems)
{
    const char *const numerals[] = {"一", "二", "三"};
    cg_pen pen = {&sheet, red, 60, false};
    for (int i = 0; i < 3; i++) {
        cg_pen_text(&pen, (cg_vector){SIDE / 2.0, 70}, 0.5, numerals[i]);
        int strokes = 0;
        for (size_t row = 1; row < SIDE; row++) {
            strokes += sheet.rgb[3 * (row * SIDE + SIDE / 2)] > 0 &&
                       sheet.rgb[3 * ((row - 1) * SIDE + SIDE / 2)] == 0;
        }
        assert_int_equal(strokes, i + 1);
        assert_near(take_ink().middle.x, SIDE / 2.0, 2);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_disc_has_its_area_and_its_place),
        cmocka_unit_test(a_line_is_a_rectangle_with_round_ends_and_stops_at_the_edge),
        cmocka_unit_test(upward_text_is_level_text_turned_by_a_quarter),
        cmocka_unit_test(an_exponent_is_raised_and_ends_at_a_space),
        cmocka_unit_test(a_number_is_centred_to_a_fraction_of_a_pixel),
        cmocka_unit_test(text_takes_what_its_font_lacks_from_the_systems),
    };
    cg_error error;
    if (!cg_sheet_clear(&sheet, SIDE, SIDE, (cg_color){0}, &error)) {
        return 1;
    }
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    cg_sheet_free(&sheet);
    return failed;
}
