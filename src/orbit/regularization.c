/* B = (2/p) sum_j (-1)^j a_j / I[1/w^2], with a_j = (binomial(2j, j) / 4^j)^2 k^j I[w^(2j-1)], from
 * the hypergeometric series of 1/AGM. The a_j are the moments of a positive measure on
 * 0..k (1 + e)^2, so the acceleration of Cohen, Rodriguez Villegas and Zagier (Experimental
 * Mathematics 9, 2000) applies, with its proven bound. */
#include "orbit/geodesic.h"

#include <flint/fmpz_vec.h>

#include <math.h>

enum {
    GUARD_BITS = 40
};

void peri_local_regularization(arb_t B, const arb_t r, const arb_t L, slong prec)
{
    arb_hypot(B, r, L, prec);
    arb_agm(B, B, r, prec);
    arb_ui_div(B, 2, B, prec);
}

/* An s >= 0 with k (1 + e)^2 <= 2^-s. On a bound orbit the left side is below 1. */
static slong support_exponent(const peri_orbit_shape *shape)
{
    arb_t support;
    arb_init(support);
    arb_sqr(support, shape->w.peri, shape->prec);
    arb_mul(support, support, shape->k, shape->prec);
    mag_t bound;
    mag_init(bound);
    arb_get_mag(bound, support);
    const slong exponent = -fmpz_get_si(MAG_EXPREF(bound));
    mag_clear(bound);
    arb_clear(support);
    return FLINT_MAX(exponent, 0);
}

/* tails[j] is the sum from degree j on of the coefficients of T_n(1 + 2^(s+1) z). */
static void chebyshev_tails(fmpz *tails, slong n, slong s)
{
    fmpz_one(tails);
    for (slong j = 0; j < n; j++) {
        fmpz_mul2_uiui(tails + j + 1, tails + j, n + j, n - j);
        fmpz_mul_2exp(tails + j + 1, tails + j + 1, s + 1);
        fmpz_divexact2_uiui(tails + j + 1, tails + j + 1, 2 * j + 1, j + 1);
    }
    for (slong j = n - 1; j >= 0; j--)
        fmpz_add(tails + j, tails + j, tails + j + 1);
}

/* Takes window from I[w^(n-1)], I[w^n], I[w^(n+1)] one power up. The integral of the derivative of
 * w^n S sin(chi) vanishes, so with c = (1 - e^2)(p - 4)
 *
 *     (2n + 3) I[w^(n+2)] = (n + 1) p I[w^(n+1)] - (2n + 1) I[w^n] / k + n c I[w^(n-1)]. */
static void raise_moments(arb_ptr window, slong n, const arb_t c, const peri_orbit_shape *shape)
{
    const slong prec = shape->prec;
    arb_t term;
    arb_init(term);
    arb_mul(window, window, c, prec);
    arb_mul_si(window, window, n, prec);
    arb_div(term, window + 1, shape->k, prec);
    arb_submul_si(window, term, 2 * n + 1, prec);
    arb_mul(term, window + 2, shape->p, prec);
    arb_addmul_si(window, term, n + 1, prec);
    arb_div_si(window, window, 2 * n + 3, prec);
    arb_swap(window, window + 1);
    arb_swap(window + 1, window + 2);
    arb_clear(term);
}

static void accelerated_sum(arb_t sum, const peri_orbit_integrals *half,
                            const peri_orbit_shape *shape, slong terms, slong s)
{
    const slong prec = shape->prec;
    fmpz *tails = _fmpz_vec_init(terms + 1);
    arb_ptr window = _arb_vec_init(3);
    arb_t c, factor, term;
    arb_init(c);
    arb_init(factor);
    arb_init(term);
    chebyshev_tails(tails, terms, s);
    arb_sub_ui(c, shape->p, 4, prec);
    arb_mul(c, c, shape->w.peri, prec);
    arb_mul(c, c, shape->w.apo, prec);
    arb_set(window, half->inv_w);
    arb_set(window + 1, half->one);
    arb_set(window + 2, half->w);

    arb_zero(sum);
    arb_one(factor);
    for (slong j = 0; j < terms; j++) {
        arb_mul(term, factor, window, prec);
        arb_addmul_fmpz(sum, term, tails + j + 1, prec);
        arb_mul(factor, factor, shape->k, prec);
        arb_mul_si(factor, factor, -(2 * j + 1) * (2 * j + 1), prec);
        arb_div_si(factor, factor, (2 * j + 2) * (2 * j + 2), prec);
        raise_moments(window, 2 * j, c, shape);
        raise_moments(window, 2 * j + 1, c, shape);
    }
    arb_add_error(sum, half->inv_w); /* the error is at most a_0 / tails[0] */
    arb_div_fmpz(sum, sum, tails, prec);

    _fmpz_vec_clear(tails, terms + 1);
    _arb_vec_clear(window, 3);
    arb_clear(c);
    arb_clear(factor);
    arb_clear(term);
}

void peri_geodesic_regularization(arb_t B, const peri_geodesic *geodesic)
{
    if (geodesic->circular) {
        peri_local_regularization(B, geodesic->shape.p, geodesic->L, geodesic->shape.prec);
        return;
    }
    const slong s = support_exponent(&geodesic->shape);
    const double gain = log2(ldexp(4, (int)s) + 1.8); /* bits a term */
    const slong terms = (slong)((double)(geodesic->prec + 8) / gain) + 1;
    /* The recurrence is run against its stable direction, and loses about a factor p a term. */
    const slong loss = (slong)log2(arf_get_d(arb_midref(geodesic->shape.p), ARF_RND_UP)) + 3;

    peri_orbit_shape shape;
    peri_orbit_integrals half;
    peri_orbit_shape_init(&shape, geodesic->p, geodesic->e,
                          geodesic->prec + GUARD_BITS + terms * loss);
    peri_orbit_integrals_init(&half);
    peri_orbit_integrals_complete(&half, &shape);
    accelerated_sum(B, &half, &shape, terms, s);
    arb_div(B, B, half.inv_w2, shape.prec);
    arb_div(B, B, shape.p, geodesic->shape.prec);
    arb_mul_2exp_si(B, B, 1);
    peri_orbit_integrals_clear(&half);
    peri_orbit_shape_clear(&shape);
}
