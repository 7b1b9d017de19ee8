#include "support/check.h"

#include "kinds/flame/lens.h"
#include "tone/solid/recipe.h"

enum {
    SIDE = 120,
    MIDDLE = SIDE / 2,
    MANY = 1000 /* hits */
};

static float density[SIDE][SIDE][4];
static cg_exact_color colors[SIDE][SIDE];

/* `depth` is in pixels before the middle. */
static void put(int x, int y, double hits, double depth)
{
    double share = (depth / SIDE + CG_DEPTH_REACH) / (2 * CG_DEPTH_REACH);
    density[y][x][0] = (float)hits;
    density[y][x][1] = hits > 0 ? (float)floor(1 + share * ((1 << CG_NEARNESS_BITS) - 2)) : 0;
    density[y][x][2] = hits > 0 ? 0xC08040 : 0;
}

static void put_plane(double hits, double depth, double by_x, double by_y)
{
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            put(x, y, hits, depth + by_x * (x - MIDDLE) + by_y * (y - MIDDLE));
        }
    }
}

static cg_tone solid_tone(void)
{
    return (cg_tone){.look = {.coloring = CG_COLOR_SUMMED,
                              .gamma = 2.2,
                              .has_background = true,
                              .background = {10, 20, 30},
                              .flame.is_solid = true}};
}

/* Gives the red of the middle. */
static float develop(cg_tone tone)
{
    cg_tone_map_exact(&tone, **density, SIDE, SIDE, *colors);
    return colors[MIDDLE][MIDDLE].levels[0];
}

TEST(a_plane_is_lit_evenly_in_its_own_hue_and_in_cells_of_any_size)
{
    put_plane(MANY, 20, 0.5, -0.25);
    float red = develop(solid_tone());
    for (int cell = 1; cell <= CG_SOLID_MAX_CELL; cell++) {
        cg_tone tone = solid_tone();
        tone.solid.cell = cell;
        develop(tone);
        for (int x = 30; x < SIDE - 30; x++) {
            assert_near(colors[x][x].levels[0], red, 0.1);
            assert_near(colors[x][x].levels[2], red * 0x40 / 0xC0, 0.1);
            assert_near(colors[x][x].cover, 1, 0);
        }
    }
}

TEST(the_light_comes_from_above_and_the_left)
{
    float reds[4];
    const double slopes[4][2] = {{0, 1}, {1, 0}, {-1, 0}, {0, -1}}; /* up, left, right, down */
    for (int i = 0; i < 4; i++) {
        put_plane(MANY, 20, slopes[i][0] / 2, slopes[i][1] / 2);
        reds[i] = develop(solid_tone());
        assert_true(i == 0 || reds[i] < reds[i - 1]);
    }
}

TEST(the_floor_of_a_well_is_dark_and_its_rim_is_not)
{
    put_plane(MANY, 20, 0, 0);
    float open = develop(solid_tone());
    for (int i = 0; i < 25; i++) {
        put(MIDDLE - 2 + i % 5, MIDDLE - 2 + i / 5, MANY, -10);
    }
    assert_true(develop(solid_tone()) < 0.5 * open);
    assert_near(colors[MIDDLE][MIDDLE + 6].levels[0], open, 0.1);
}

TEST(it_fades_into_the_background_at_the_far_end)
{
    put_plane(MANY, -CG_DEPTH_REACH * SIDE, 0, 0);
    assert_near(develop(solid_tone()), 10, 0.01);
    assert_near(colors[MIDDLE][MIDDLE].cover, 0, 1e-6);
}

TEST(a_pit_is_filled_while_hits_are_few_and_a_hole_among_many_stays)
{
    put_plane(2, 20, 0, 0);
    float open = develop(solid_tone());
    put(MIDDLE, MIDDLE, 0, 0);
    assert_near(develop(solid_tone()), open, 0.01);
    put(MIDDLE, MIDDLE, 1, 10);
    assert_near(develop(solid_tone()), open, 0.15 * open);

    cg_tone sharp = solid_tone();
    sharp.solid.is_supersampled = true;
    put_plane(MANY, 20, 0, 0);
    put(MIDDLE, MIDDLE, 0, 0);
    assert_near(develop(sharp), 10, 0);
}

TEST(a_thin_line_of_few_hits_is_neither_lost_nor_widened)
{
    put_plane(0, 0, 0, 0);
    for (int y = 0; y < SIDE; y++) {
        put(MIDDLE, y, 1, 0);
    }
    develop(solid_tone());
    float width = 0;
    for (int x = 0; x < SIDE; x++) {
        width += colors[MIDDLE][x].cover;
    }
    assert_near(width, 1, 1e-5);
}

TEST(exposure_doubles_the_light_and_only_kept_highlights_pass_white)
{
    put_plane(MANY, 20, 0, 0);
    cg_tone tone = solid_tone();
    float red = develop(tone);
    tone.look.exposure = 4;
    assert_near(develop(tone), 255, 0);
    tone.keeps_highlights = true;
    assert_near(pow(develop(tone) / red, 2.2), 16, 1e-3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_plane_is_lit_evenly_in_its_own_hue_and_in_cells_of_any_size),
        cmocka_unit_test(the_light_comes_from_above_and_the_left),
        cmocka_unit_test(the_floor_of_a_well_is_dark_and_its_rim_is_not),
        cmocka_unit_test(it_fades_into_the_background_at_the_far_end),
        cmocka_unit_test(a_pit_is_filled_while_hits_are_few_and_a_hole_among_many_stays),
        cmocka_unit_test(a_thin_line_of_few_hits_is_neither_lost_nor_widened),
        cmocka_unit_test(exposure_doubles_the_light_and_only_kept_highlights_pass_white),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
