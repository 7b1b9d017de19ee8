#include "geometry/view.h"

#include <float.h>
#include <math.h>

enum {
    SPAN_DIGITS = 12,
    OFFSET_PLACES = 12,
    /* More than a move at the least span needs, and far above the binary rounding error. */
    CENTER_PLACES = 1100,
    WORKING_BITS = CG_REAL_BITS + 64,
    RATIO_BITS = 128 /* for results that end as doubles */
};

/* Rounds to a number of decimal places, giving the very value that the decimal is read as. */
static void round_to_places(mpfr_t value, int places)
{
    MPFR_DECL_INIT(unit, WORKING_BITS);
    MPFR_DECL_INIT(count, WORKING_BITS);
    mpfr_ui_pow_ui(unit, 10, places, MPFR_RNDN);
    mpfr_mul(count, value, unit, MPFR_RNDN);
    mpfr_rint(count, count, MPFR_RNDN);
    mpfr_div(value, count, unit, MPFR_RNDN);
}

static void set_power_of_ten(mpfr_t out, int exponent)
{
    mpfr_set_ui(out, 10, MPFR_RNDN);
    mpfr_pow_si(out, out, exponent, MPFR_RNDN);
}

/* out = start + offset * length. An offset that is not finite counts as 0. */
static void step(cg_real *out, const cg_real *start, double offset, const mpfr_t length)
{
    if (offset == 0 || !isfinite(offset)) {
        *out = *start;
        return;
    }
    MPFR_DECL_INIT(value, CG_REAL_BITS);
    MPFR_DECL_INIT(other, CG_REAL_BITS);
    mpfr_set_d(other, offset, MPFR_RNDN);
    round_to_places(other, OFFSET_PLACES);
    cg_real_load(value, start);
    mpfr_fma(value, other, length, value, MPFR_RNDN);
    round_to_places(value, CENTER_PLACES);
    set_power_of_ten(other, CG_MAX_CENTER_LOG10);
    if (mpfr_cmpabs(value, other) > 0) {
        mpfr_copysign(value, other, value, MPFR_RNDN);
    }
    cg_real_store(out, value);
}

/* False if the span had to change. */
static bool limit_span(mpfr_t span)
{
    double log10_span = (double)mpfr_get_exp(span) * log10(2);
    if (log10_span > CG_MIN_SPAN_LOG10 + 1 && log10_span < CG_MAX_SPAN_LOG10 - 1) {
        return true;
    }
    bool small = log10_span < 0;
    MPFR_DECL_INIT(limit, CG_REAL_BITS);
    set_power_of_ten(limit, small ? CG_MIN_SPAN_LOG10 : CG_MAX_SPAN_LOG10);
    if (small ? mpfr_less_p(span, limit) : mpfr_greater_p(span, limit)) {
        mpfr_set(span, limit, MPFR_RNDN);
        return false;
    }
    return true;
}

static bool is_turned(const cg_view *view)
{
    return !view->sight.is_3d && view->sight.roll != 0;
}

cg_affine cg_view_turn(const cg_view *view)
{
    if (!is_turned(view)) {
        return CG_IDENTITY;
    }
    cg_axes axes = cg_axes_of(&view->sight);
    return (cg_affine){axes.right.x, axes.right.y, axes.up.x, axes.up.y, 0, 0};
}

cg_vector cg_view_way_on_screen(const cg_view *view, cg_vector way)
{
    cg_affine turn = cg_view_turn(view);
    return is_turned(view) && isfinite(hypot(way.x, way.y)) ? cg_affine_apply(&turn, way) : way;
}

cg_vector cg_view_way_in_world(const cg_view *view, cg_vector way)
{
    cg_affine turn = cg_view_turn(view);
    cg_affine back = {turn.a, turn.c, turn.b, turn.d, 0, 0};
    return is_turned(view) && isfinite(hypot(way.x, way.y)) ? cg_affine_apply(&back, way) : way;
}

cg_vector cg_view_upright_half(const cg_view *view, cg_vector half)
{
    cg_affine turn = cg_view_turn(view);
    return (cg_vector){fabs(turn.a) * half.x + fabs(turn.b) * half.y,
                       fabs(turn.c) * half.x + fabs(turn.d) * half.y};
}

bool cg_view_zoom(cg_view *view, double factor, double offset_x, double offset_y)
{
    if (!(factor > 0) || !isfinite(factor) || view->span.sign <= 0) {
        return false;
    }
    if (factor == 1) {
        return true;
    }
    MPFR_DECL_INIT(before, CG_REAL_BITS);
    MPFR_DECL_INIT(span, CG_REAL_BITS);
    cg_real_load(before, &view->span);
    mpfr_div_d(span, before, factor, MPFR_RNDN);
    cg_real_store(&view->span, span);
    cg_real_round(&view->span, SPAN_DIGITS);
    cg_real_load(span, &view->span);
    bool whole = limit_span(span);
    cg_real_store(&view->span, span);

    MPFR_DECL_INIT(shrinkage, WORKING_BITS);
    mpfr_sub(shrinkage, before, span, MPFR_RNDN);
    cg_vector way = cg_view_way_in_world(view, (cg_vector){offset_x, offset_y});
    step(&view->x, &view->x, way.x, shrinkage);
    step(&view->y, &view->y, way.y, shrinkage);
    return whole;
}

bool cg_view_zoom_down_to(cg_view *view, double least_span, double factor, double offset_x,
                          double offset_y)
{
    double most = least_span > 0 ? cg_real_to_double(&view->span) / least_span : INFINITY;
    most = fabs(most - 1) < 1e-9 ? 1 : most;
    return cg_view_zoom(view, factor > most ? most : factor, offset_x, offset_y) && factor <= most;
}

void cg_view_pan(cg_view *view, double offset_x, double offset_y)
{
    cg_view_point_at(view, offset_x, offset_y, &view->x, &view->y);
}

void cg_view_point_at(const cg_view *view, double offset_x, double offset_y, cg_real *x, cg_real *y)
{
    MPFR_DECL_INIT(span, CG_REAL_BITS);
    cg_real_load(span, &view->span);
    cg_vector way = cg_view_way_in_world(view, (cg_vector){offset_x, offset_y});
    step(x, &view->x, way.x, span);
    step(y, &view->y, way.y, span);
}

/* (to - from) / span */
static double spans_between(const cg_real *from, const cg_real *to, const cg_real *span)
{
    MPFR_DECL_INIT(start, CG_REAL_BITS);
    MPFR_DECL_INIT(end, CG_REAL_BITS);
    MPFR_DECL_INIT(distance, RATIO_BITS);
    MPFR_DECL_INIT(unit, RATIO_BITS);
    cg_real_load(start, from);
    cg_real_load(end, to);
    cg_real_load(unit, span);
    mpfr_sub(distance, end, start, MPFR_RNDN);
    mpfr_div(distance, distance, unit, MPFR_RNDN);
    return mpfr_get_d(distance, MPFR_RNDN);
}

void cg_view_offset_of(const cg_view *view, const cg_real *x, const cg_real *y, double *offset_x,
                       double *offset_y)
{
    cg_vector offset =
        cg_view_way_on_screen(view, (cg_vector){spans_between(&view->x, x, &view->span),
                                                spans_between(&view->y, y, &view->span)});
    *offset_x = offset.x;
    *offset_y = offset.y;
}

cg_view_warp cg_view_warp_between(const cg_view *old, const cg_view *now)
{
    cg_view_warp warp = {.scale = spans_between(&(cg_real){0}, &old->span, &now->span)};
    cg_view_offset_of(now, &old->x, &old->y, &warp.x, &warp.y);
    return warp;
}

cg_vector3 cg_view_middle_in_space(const cg_view *view)
{
    cg_axes axes = cg_axes_of(&view->sight);
    return cg_axes_to_space(&axes, (cg_vector3){cg_real_to_double(&view->x),
                                                cg_real_to_double(&view->y), view->sight.z});
}

void cg_view_look_at(cg_view *view, cg_vector3 point)
{
    cg_axes axes = cg_axes_of(&view->sight);
    cg_vector3 along = cg_axes_from_space(&axes, point);
    cg_real_from_double(&view->x, along.x, DBL_DECIMAL_DIG);
    cg_real_from_double(&view->y, along.y, DBL_DECIMAL_DIG);
    view->sight.z = along.z;
}

double cg_view_span_log10(const cg_view *view)
{
    MPFR_DECL_INIT(span, RATIO_BITS);
    cg_real_load(span, &view->span);
    long exponent = 0;
    double fraction = mpfr_get_d_2exp(&exponent, span, MPFR_RNDN);
    return (double)(log10l(fraction) + (long double)exponent * log10l(2));
}

bool cg_view_equal(const cg_view *a, const cg_view *b)
{
    return cg_real_equal(&a->x, &b->x) && cg_real_equal(&a->y, &b->y) &&
           cg_real_equal(&a->span, &b->span) && cg_sight_equal(&a->sight, &b->sight);
}

bool cg_view_allows_span(const cg_real *span)
{
    MPFR_DECL_INIT(value, CG_REAL_BITS);
    cg_real_load(value, span);
    return span->sign > 0 && limit_span(value);
}
