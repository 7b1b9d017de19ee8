/* Works a scene's texts out into numbers. */
#include "kinds/affine/game.h"

#include "base/memory.h"
#include "base/text.h"

enum {
    GUARD_BITS = 64,
    DOUBLE_WORKING_BITS = 128
};

/* The text was checked when it was set. */
static void evaluate(mpfr_t out, const char *text)
{
    cg_error unused;
    if (!cg_number_parse(out, text, &unused)) {
        mpfr_set_nan(out);
    }
}

/* sin(2 pi part / whole), exact where that is 0, 1/2 or 1. */
static void sine_of_turn(mpfr_t out, int part, int whole)
{
#if MPFR_VERSION >= MPFR_VERSION_NUM(4, 2, 0)
    MPFR_DECL_INIT(angle, 64);
    mpfr_set_si(angle, part, MPFR_RNDN);
    mpfr_sinu(out, angle, whole, MPFR_RNDN);
    mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE); /* or a thread that ends would leak its pi */
#else
    char *formula = cg_format("sin(2*pi*%d/%d)", part, whole);
    evaluate(out, formula);
    free(formula);
#endif
}

static void pin_exact(const cg_scene *scene, int index, mpfr_t x, mpfr_t y)
{
    const cg_game *game = cg_game_of(scene);
    int sides = game->polygon;
    if (sides == 0) {
        evaluate(x, game->pins[index].x);
        evaluate(y, game->pins[index].y);
        return;
    }
    /* -pi/2 + pi/N + 2 pi k/N is (4k + 2 - N) / 4N of a turn, and cos leads sin by N / 4N. */
    sine_of_turn(x, 4 * index + 2, 4 * sides);
    sine_of_turn(y, 4 * index + 2 - sides, 4 * sides);
}

/* 1 / (1 + t), at which a polygon's copies just touch. */
static void optimal_ratio(mpfr_t out, int sides)
{
    if (sides % 2 == 1) { /* t = 2 sin(pi/2N) */
        sine_of_turn(out, 1, 4 * sides);
        mpfr_mul_2ui(out, out, 1, MPFR_RNDN);
    } else { /* t = sin(pi/N) */
        sine_of_turn(out, 1, 2 * sides);
    }
    if (sides % 4 == 0) { /* t = tan(pi/N) */
        mpfr_t cosine;
        mpfr_init2(cosine, mpfr_get_prec(out));
        sine_of_turn(cosine, sides + 2, 4 * sides);
        mpfr_div(out, out, cosine, MPFR_RNDN);
        mpfr_clear(cosine);
    }
    mpfr_add_ui(out, out, 1, MPFR_RNDN);
    mpfr_ui_div(out, 1, out, MPFR_RNDN);
}

static void ratio_exact(const cg_scene *scene, mpfr_t out)
{
    const cg_game *game = cg_game_of(scene);
    if (cg_game_has_optimal_ratio(scene)) {
        optimal_ratio(out, game->polygon);
    } else {
        evaluate(out, game->ratio ? game->ratio : "0.5");
    }
}

/* p + r (v - p) = (1 - r) p + r v */
static void pin_map_exact(const cg_scene *scene, int index, mpfr_t out[6])
{
    mpfr_t ratio;
    mpfr_t x;
    mpfr_t y;
    mpfr_inits2(mpfr_get_prec(out[0]) + GUARD_BITS, ratio, x, y, (mpfr_ptr)NULL);
    ratio_exact(scene, ratio);
    pin_exact(scene, index, x, y);
    mpfr_ui_sub(out[0], 1, ratio, MPFR_RNDN);
    mpfr_set_zero(out[1], 1);
    mpfr_set_zero(out[2], 1);
    mpfr_ui_sub(out[3], 1, ratio, MPFR_RNDN);
    mpfr_mul(out[4], ratio, x, MPFR_RNDN);
    mpfr_mul(out[5], ratio, y, MPFR_RNDN);
    mpfr_clears(ratio, x, y, (mpfr_ptr)NULL);
}

void cg_game_map_exact(const cg_scene *scene, int index, mpfr_t out[6])
{
    if (cg_game_has_pins(scene)) {
        pin_map_exact(scene, index, out);
        return;
    }
    for (int k = 0; k < 6; k++) {
        evaluate(out[k], cg_game_of(scene)->maps[index].coefficients[k]);
    }
}

void cg_game_map_exact_3d(const cg_scene *scene, int index, mpfr_t out[CG_COEFFICIENTS_3D])
{
    const cg_game *game = cg_game_of(scene);
    if (!cg_game_has_pins(scene)) {
        for (int k = 0; k < CG_COEFFICIENTS_3D; k++) {
            evaluate(out[k], game->maps[index].coefficients[cg_places_3d[k]]);
        }
        return;
    }
    const char *pin[] = {game->pins[index].x, game->pins[index].y, game->pins[index].z};
    mpfr_t ratio;
    mpfr_t coordinate;
    mpfr_inits2(mpfr_get_prec(out[0]) + GUARD_BITS, ratio, coordinate, (mpfr_ptr)NULL);
    ratio_exact(scene, ratio);
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            mpfr_set_zero(out[3 * row + column], 1);
        }
        mpfr_ui_sub(out[3 * row + row], 1, ratio, MPFR_RNDN);
        evaluate(coordinate, pin[row]);
        mpfr_mul(out[9 + row], ratio, coordinate, MPFR_RNDN);
    }
    mpfr_clears(ratio, coordinate, (mpfr_ptr)NULL);
}

cg_vector3 cg_game_pin_position_3d(const cg_scene *scene, int index)
{
    MPFR_DECL_INIT(z, DOUBLE_WORKING_BITS);
    evaluate(z, cg_game_of(scene)->pins[index].z);
    cg_vector3 position = {.z = mpfr_get_d(z, MPFR_RNDN)};
    cg_game_pin_position(scene, index, &position.x, &position.y);
    return position;
}

void cg_game_pin_position(const cg_scene *scene, int index, double *x, double *y)
{
    MPFR_DECL_INIT(exact_x, DOUBLE_WORKING_BITS);
    MPFR_DECL_INIT(exact_y, DOUBLE_WORKING_BITS);
    pin_exact(scene, index, exact_x, exact_y);
    *x = mpfr_get_d(exact_x, MPFR_RNDN);
    *y = mpfr_get_d(exact_y, MPFR_RNDN);
}

double cg_game_ratio(const cg_scene *scene)
{
    MPFR_DECL_INIT(ratio, DOUBLE_WORKING_BITS);
    ratio_exact(scene, ratio);
    return mpfr_get_d(ratio, MPFR_RNDN);
}
