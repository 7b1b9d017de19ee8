#include "plan/affine.h"

enum {
    ROUGH_BITS = 64,
    ROUNDING_BITS = 40 /* what thousands of compositions may have lost, with room to spare */
};

void cg_exact_affine_init(cg_exact_affine *m, mpfr_prec_t bits)
{
    for (int i = 0; i < 6; i++) {
        mpfr_init2(m->at[i], bits);
        mpfr_set_ui(m->at[i], i == 0 || i == 3, MPFR_RNDN);
    }
}

void cg_exact_affine_clear(cg_exact_affine *m)
{
    for (int i = 0; i < 6; i++) {
        mpfr_clear(m->at[i]);
    }
}

void cg_exact_affine_compose(cg_exact_affine *out, const cg_exact_affine *outer,
                             const cg_exact_affine *inner)
{
    for (size_t row = 0; row < 2; row++) {
        mpfr_srcptr left = outer->at[2 * row];
        mpfr_srcptr right = outer->at[2 * row + 1];
        mpfr_fmma(out->at[2 * row], left, inner->at[0], right, inner->at[2], MPFR_RNDN);
        mpfr_fmma(out->at[2 * row + 1], left, inner->at[1], right, inner->at[3], MPFR_RNDN);
        mpfr_fmma(out->at[4 + row], left, inner->at[4], right, inner->at[5], MPFR_RNDN);
        mpfr_add(out->at[4 + row], out->at[4 + row], outer->at[4 + row], MPFR_RNDN);
    }
}

cg_affine cg_exact_affine_seen_from(const cg_exact_affine *m, const mpfr_t x, const mpfr_t y,
                                    const mpfr_t unit)
{
    MPFR_DECL_INIT(rough_unit, ROUGH_BITS);
    MPFR_DECL_INIT(value, ROUGH_BITS);
    mpfr_set(rough_unit, unit, MPFR_RNDN);
    double seen[6];
    for (int i = 0; i < 6; i++) {
        if (i < 4) {
            mpfr_set(value, m->at[i], MPFR_RNDN);
        } else {
            mpfr_sub(value, m->at[i], i == 4 ? x : y, MPFR_RNDN);
        }
        mpfr_div(value, value, rough_unit, MPFR_RNDN);
        seen[i] = mpfr_get_d(value, MPFR_RNDN);
    }
    return (cg_affine){seen[0], seen[1], seen[2], seen[3], seen[4], seen[5]};
}

bool cg_exact_affine_equal(const cg_exact_affine *first, const cg_exact_affine *second)
{
    MPFR_DECL_INIT(difference, ROUGH_BITS);
    mpfr_exp_t noise = ROUNDING_BITS - mpfr_get_prec(first->at[0]);
    for (int i = 0; i < 6; i++) {
        mpfr_sub(difference, first->at[i], second->at[i], MPFR_RNDN);
        if (!mpfr_zero_p(difference) && mpfr_get_exp(difference) > noise) {
            return false;
        }
    }
    return true;
}
