/* Addresses against the geometry of the games. */
#include "analysis/address/address.h"
#include "base/memory.h"
#include "base/random.h"
#include "support/games.h"

/* A right-angled gasket: a digit is a binary place of x (1), of y (2) or of neither (0). */
#define CORNER "map = 0.5 0 0 0.5 0 0 1; map = 0.5 0 0 0.5 0.5 0 1; map = 0.5 0 0 0.5 0 0.5 1"

static cg_atlas *atlas_of(const char *description)
{
    cg_error error;
    cg_scene *scene = scene_of(description);
    cg_atlas *atlas = cg_atlas_create(scene, &error);
    assert_non_null(atlas);
    cg_scene_destroy(scene);
    return atlas;
}

static cg_spot *find(cg_atlas *atlas, cg_view view, double x, double y)
{
    cg_spot *spot = cg_alloc(1, sizeof *spot);
    cg_atlas_find(atlas, &(cg_probe){view, {x, y}, 0.002, 0.01}, NULL, spot);
    return spot;
}

static void free_spot(cg_spot *spot)
{
    free(spot->address.digits);
    free(spot);
}

/* A gap's address must be `start` itself. Returns whether the spot is shared. */
static bool assert_spot(const char *game, const char *x, const char *y, cg_spot_kind kind,
                        const char *start)
{
    cg_atlas *atlas = atlas_of(game);
    cg_spot *spot = find(atlas, view_of(x, y, "1"), 0, 0);
    char *text = cg_address_format(spot->address.digits, spot->address.length, 10, false);
    assert_int_equal(spot->kind, kind);
    if (kind == CG_SPOT_PIECE && strlen(text) > strlen(start)) {
        text[strlen(start)] = '\0';
    }
    assert_string_equal(text, start);
    bool shared = spot->shared;
    free(text);
    free_spot(spot);
    cg_atlas_destroy(atlas);
    return shared;
}

TEST(known_points_have_their_binary_addresses)
{
    assert_false(assert_spot(CORNER, "2/3", "1/3", CG_SPOT_PIECE, "121212"));
    assert_false(assert_spot(CORNER, "1/7", "4/7", CG_SPOT_PIECE, "201201"));
    assert_spot(CORNER, "1/3", "1/3", CG_SPOT_GAP, "");
    assert_spot(CORNER, "1/2+1/12", "1/4+1/12", CG_SPOT_GAP, "12");
    assert_spot(CORNER, "0.6", "0.6", CG_SPOT_OUTSIDE, "");
    assert_spot("sierpinski", "0", "1", CG_SPOT_PIECE, "111111");
}

TEST(singular_and_overlapping_maps_have_addresses)
{
    assert_spot("fern", "0", "0.3", CG_SPOT_PIECE, "0");
    assert_spot("fern", "2.655602", "9.958506", CG_SPOT_PIECE, "11111111111111111111");
    assert_spot(CORNER "; map = 0 0 0 0 2 2 1", "2", "2", CG_SPOT_PIECE, "3");
    assert_true(assert_spot("polygon = 4; ratio = 0.4", "0.01", "0.02", CG_SPOT_PIECE, ""));
    assert_false(assert_spot("square", "0.2357", "0.2357", CG_SPOT_PIECE, "1313"));
}

/* The system drops the half turn, and has other maps in its place. */
TEST(a_symmetry_keeps_its_digit)
{
    const char *cantor = "map = 1/3 0 0 1/3 2/3 0 1; map = -1 0 0 -1 0 0 1";
    assert_spot(cantor, "-1", "0", CG_SPOT_PIECE, "1000");
    assert_spot(cantor, "1", "0", CG_SPOT_PIECE, "000");
}

/* Each map twice: a gap 40 digits down is within 2^40 pieces, which are all the same. */
TEST(copies_that_coincide_are_searched_once)
{
    cg_atlas *atlas = atlas_of(CORNER "; " CORNER);
    cg_spot *spot = find(atlas, view_of("2^-40/3", "2^-40/3", "2^-40"), 0, 0);
    assert_int_equal(spot->kind, CG_SPOT_GAP);
    assert_int_equal(spot->address.length, 40);
    free_spot(spot);
    cg_atlas_destroy(atlas);
    assert_true(assert_spot(CORNER "; " CORNER, "2/3", "1/3", CG_SPOT_PIECE, "1212"));
}

TEST(the_gaskets_outlines_are_triangles_that_halve)
{
    cg_atlas *atlas = atlas_of(CORNER);
    cg_spot *spot = find(atlas, view_of("0", "0", "2"), 0.5, 0);
    assert_int_equal(spot->outline_count, 6); /* 2^-6 is the first side under 0.02 */
    for (int i = 0; i < spot->outline_count; i++) {
        const cg_shape *shape = &spot->outlines[i].shape;
        double side = ldexp(0.25, -i);
        assert_int_equal(shape->count, 3);
        cg_vector sum = {0};
        for (int k = 0; k < 3; k++) {
            sum = (cg_vector){sum.x + shape->corners[k].x, sum.y + shape->corners[k].y};
        }
        assert_near(sum.x, 1.5 - 2 * side, 1e-6);
        assert_near(sum.y, side, 1e-6);
    }
    free_spot(spot);
    cg_atlas_destroy(atlas);
}

static bool is_legal(const cg_scene *scene, const uint16_t *digits, size_t length)
{
    for (size_t i = 0; i + 1 < length; i++) {
        bool repeated = i + 2 < length && digits[i + 1] == digits[i + 2];
        if (!cg_game_allows(scene, digits[i + 1], repeated, digits[i])) {
            return false;
        }
    }
    return true;
}

/* Plays the game, each pick joining the front. */
static char *random_address(const char *game, size_t length, uint64_t random)
{
    cg_scene *scene = scene_of(game);
    int count = cg_game_map_count(scene);
    uint16_t *digits = cg_alloc(length, sizeof *digits);
    for (size_t i = length; i-- > 0;) {
        do {
            digits[i] = (uint16_t)(cg_random_next(&random) % count);
        } while (!is_legal(scene, digits + i, length - i < 3 ? length - i : 3));
    }
    char *text = cg_address_format(digits, length, count, false);
    free(digits);
    cg_scene_destroy(scene);
    return text;
}

/* The middle of the view need not lie in the piece, so this asks for a point that does: the middle
 * of a far smaller piece within it. */
static void assert_round_trip(const char *game, size_t length)
{
    cg_error error;
    cg_address address;
    cg_atlas *atlas = atlas_of(game);
    char *text = random_address(game, length + 20, length);
    assert_true(cg_atlas_parse(atlas, text, false, &address, &error));
    cg_view inner = cg_atlas_view(atlas, &address, 1, NULL);
    address.length = length;
    cg_view view = cg_atlas_view(atlas, &address, 1, NULL);
    cg_vector at;
    cg_view_offset_of(&view, &inner.x, &inner.y, &at.x, &at.y);
    assert_between(at.x, -0.5, 0.5);
    assert_between(at.y, -0.5, 0.5);
    cg_spot *spot = find(atlas, view, at.x, at.y);
    assert_int_equal(spot->kind, CG_SPOT_PIECE);
    assert_between(spot->address.length, length + 1, length + 8);
    assert_memory_equal(spot->address.digits, address.digits, length * sizeof *address.digits);
    free_spot(spot);

    spot = find(atlas, view, at.x + 0.001, at.y);
    assert_between(spot->worked_out, 1, 0.5 * (double)length);
    free_spot(spot);
    free(address.digits);
    free(text);
    cg_atlas_destroy(atlas);
}

TEST(an_address_leads_to_a_view_and_back)
{
    assert_round_trip("sierpinski", 1000);
    assert_round_trip("sierpinski", 3320); /* a span of 1e-999 */
    assert_round_trip("carpet", 1000);
    assert_round_trip("pentaflake", 1000);
    assert_round_trip("koch", 1000);
    assert_round_trip("square-no-repeat", 1000);
    assert_round_trip("square-no-neighbor-after-repeat", 1000);
    assert_round_trip("polygon = 12; ratio = 0.8", 1000);
    /* Needles, in the end 1e176 times as long as they are wide. */
    assert_round_trip("map = 1/2 0 0 1/3 0 0 1; map = 1/2 0 0 1/3 1/2 2/3 1", 1000);
}

TEST(a_view_frames_its_piece_and_stops_at_the_zoom_limit)
{
    cg_atlas *atlas = atlas_of(CORNER);
    cg_view view = cg_atlas_view(atlas, &(cg_address){(uint16_t[]){1, 2}, 2}, 2, NULL);
    assert_near(cg_real_to_double(&view.x), 0.625, 1e-5);
    assert_near(cg_real_to_double(&view.y), 0.375, 1e-5);
    assert_between(cg_real_to_double(&view.span), 0.26, 0.5);
    uint16_t *zeros = cg_alloc(5000, sizeof *zeros);
    view = cg_atlas_view(atlas, &(cg_address){zeros, 5000}, 2, NULL);
    assert_near(cg_view_span_log10(&view), -1000, 1e-9);
    assert_true(cg_view_allows_span(&view.span));
    free(zeros);
    cg_atlas_destroy(atlas);
}

TEST(only_legal_addresses_are_found_among_overlaps)
{
    cg_scene *scene = scene_of("pentagon-star");
    cg_atlas *atlas = atlas_of("pentagon-star");
    uint64_t random = 1;
    int pieces = 0;
    for (int i = 0; i < 200; i++) {
        double x = cg_random_unit(&random) - 0.5;
        cg_spot *spot = find(atlas, view_of("0", "0", "1.5"), x, cg_random_unit(&random) - 0.5);
        assert_true(is_legal(scene, spot->address.digits, spot->address.length));
        pieces += spot->kind == CG_SPOT_PIECE;
        free_spot(spot);
    }
    assert_true(pieces > 40);
    cg_atlas_destroy(atlas);
    cg_scene_destroy(scene);
}

static void assert_refused(const char *game, const char *text, const char *cause)
{
    cg_error error;
    cg_address address;
    cg_atlas *atlas = atlas_of(game);
    assert_false(cg_atlas_parse(atlas, text, false, &address, &error));
    assert_contains(error.message, cause);
    free(address.digits);
    cg_atlas_destroy(atlas);
}

TEST(a_bad_address_is_told_why)
{
    assert_refused("sierpinski", "0132", "no pin 3: they are 0 to 2");
    assert_refused("fern", "1x", "map numbers, 0 to 3");
    assert_refused("fern", " ", "outermost first");
    assert_refused("fern", "01 ... 23", "cut short");
    assert_refused("polygon = 12", "3.99999999999999999999", "with dots between");
    assert_refused("square-no-next", "0021", "pin 2 after pin 1 (digits 3 and 4)");
    assert_refused("square-no-neighbor-after-repeat", "100", "pin 1 after pin 0 twice");
    assert_refused(CORNER "; map = 0.5 0 0 0.5 1 1 0", "03", "does not pick map 3");
}

TEST(a_long_address_shows_its_head_and_tail)
{
    cg_address address = {(uint16_t[]){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 1}, 12};
    const struct {
        int maps;
        size_t most;
        const char *text;
    } cases[] = {{10, 12, "012345678901"}, {10, 11, "01 ... 8901"}, {11, 14, "0 ... 0.1"}};
    for (size_t i = 0; i < CG_COUNT(cases); i++) {
        char *text = cg_address_abridge(&address, cases[i].maps, false, cases[i].most);
        assert_string_equal(text, cases[i].text);
        free(text);
    }
}

TEST(lettered_pins_are_written_read_and_refused_by_letter)
{
    cg_error error;
    cg_address address;
    cg_atlas *atlas = atlas_of("polygon = 12; forbid = 0");
    assert_true(cg_atlas_parse(atlas, "Al b.2", true, &address, &error));
    assert_int_equal(address.length, 4);
    assert_memory_equal(address.digits, ((uint16_t[]){0, 11, 1, 2}), 4 * sizeof(uint16_t));
    char *text = cg_address_abridge(&address, 12, true, 4);
    assert_string_equal(text, "ALBC");
    free(text);
    free(address.digits);
    const char *const refusals[][2] = {
        {"AM", "A to L"}, {"Aé", "A to L"}, {"ABB", "pin B after pin B"}};
    for (size_t i = 0; i < CG_COUNT(refusals); i++) {
        assert_false(cg_atlas_parse(atlas, refusals[i][0], true, &address, &error));
        assert_contains(error.message, refusals[i][1]);
        free(address.digits);
    }
    cg_atlas_destroy(atlas);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(known_points_have_their_binary_addresses),
        cmocka_unit_test(singular_and_overlapping_maps_have_addresses),
        cmocka_unit_test(a_symmetry_keeps_its_digit),
        cmocka_unit_test(copies_that_coincide_are_searched_once),
        cmocka_unit_test(the_gaskets_outlines_are_triangles_that_halve),
        cmocka_unit_test(an_address_leads_to_a_view_and_back),
        cmocka_unit_test(a_view_frames_its_piece_and_stops_at_the_zoom_limit),
        cmocka_unit_test(only_legal_addresses_are_found_among_overlaps),
        cmocka_unit_test(a_bad_address_is_told_why),
        cmocka_unit_test(a_long_address_shows_its_head_and_tail),
        cmocka_unit_test(lettered_pins_are_written_read_and_refused_by_letter),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
