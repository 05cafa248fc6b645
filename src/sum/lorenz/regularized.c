#include "sum/lorenz/regularized.h"

#include "core/decimal.h"
#include "core/error.h"
#include "modes/large_l/convergence.h"
#include "modes/lorenz/equations.h"

#include <math.h>

enum {
    LEAST_PREC = 256,
    EXTENSION = 2, /* the l to spare: the modes are precise enough for that longer a sum */
    MOST_ROUNDS = 5
};

static const peri_geodesic *orbit_of(const peri_lorenz_sum *sum)
{
    return &sum->multipoles.sampling.orbit;
}

/* The tail-fitted sum over l of one of the terms, less B. */
static void sum_over_l(arb_t total, const peri_lorenz_sum *sum, slong index, const arb_t B,
                       slong lmax)
{
    const peri_geodesic *orbit = orbit_of(sum);
    arb_ptr terms = _arb_vec_init(lmax + 1);
    for (slong l = 0; l <= lmax; l++)
        arb_sub(terms + l, sum->multipoles.of_l[l].terms + index, B, orbit->prec);
    const peri_tail_model tail = peri_redshift_tail(orbit->p, orbit->e, lmax, 0);
    peri_tail_sum(total, NULL, terms, NULL, &tail, lmax, orbit->prec);
    _arb_vec_clear(terms, lmax + 1);
}

/* Akcay et al., arXiv:1503.01374, Sec. II C: U_gsf = U_0 <h_uu^R> / 2 + alpha E U_0^2. */
void peri_lorenz_sum_average(arb_t huu, arb_t U_gsf, const peri_lorenz_sum *sum, slong lmax)
{
    const peri_geodesic *orbit = orbit_of(sum);
    sum_over_l(huu, sum, 0, sum->B, lmax);
    arb_mul(U_gsf, orbit->alpha, orbit->E, orbit->prec);
    arb_mul(U_gsf, U_gsf, orbit->U_0, orbit->prec);
    arb_mul_2exp_si(U_gsf, U_gsf, 1);
    arb_add(U_gsf, U_gsf, huu, orbit->prec);
    arb_mul(U_gsf, U_gsf, orbit->U_0, orbit->prec);
    arb_mul_2exp_si(U_gsf, U_gsf, -1);
}

void peri_lorenz_sum_point(arb_t huu, const peri_lorenz_sum *sum, slong point)
{
    arb_t outer;
    arb_init(outer);
    arb_srcptr B = sum->B + 1 + point;
    sum_over_l(huu, sum, peri_lorenz_term_index(point, PERI_LORENZ_INNER), B, sum->lmax);
    sum_over_l(outer, sum, peri_lorenz_term_index(point, PERI_LORENZ_OUTER), B, sum->lmax);
    arb_union(huu, huu, outer, orbit_of(sum)->prec);
    arb_clear(outer);
}

static void set_regularization(peri_lorenz_sum *sum)
{
    const peri_lorenz_sampling *sampling = &sum->multipoles.sampling;
    const slong points = sampling->points, prec = sampling->orbit.prec;
    sum->B = _arb_vec_init(1 + points);
    peri_geodesic_regularization(sum->B, &sampling->orbit);
    for (slong point = 0; point < points; point++) {
        arb_srcptr r = sampling->grid->samples.r + 2 * FLINT_MIN(point, points - point);
        peri_local_regularization(sum->B + 1 + point, r, sampling->orbit.L, prec);
    }
}

/* Shares the error out among the l, by the weights with which the fit of the tail takes them. The
 * smallest result, half of <h_uu^R>, is about 2 / r_max or more. */
static void set_tolerances(slong *tolerance_bits, const peri_lorenz_sum *sum, slong digits)
{
    const peri_geodesic *orbit = orbit_of(sum);
    const slong lmax = sum->lmax, longer = lmax + (sum->multipoles.options->lmax ? 0 : EXTENSION);
    const slong common = peri_digits_to_bits(digits) + (slong)FLINT_BIT_COUNT((ulong)lmax) +
                         arf_abs_bound_lt_2exp_si(arb_midref(orbit->r_max));
    double *amplification = flint_calloc((size_t)longer + 1, sizeof(double));
    const peri_tail_model tail = peri_redshift_tail(orbit->p, orbit->e, lmax, 0);
    for (slong last = lmax; last <= longer; last++)
        peri_tail_amplification(amplification, NULL, &tail, last);
    for (slong l = 0; l <= lmax; l++)
        tolerance_bits[l] = common + (slong)ceil(amplification[l]);
    flint_free(amplification);
}

static double digits_short(const arb_t x, slong digits)
{
    if (peri_arb_has_digits(x, digits))
        return 0;
    mag_t ratio;
    mag_init(ratio);
    peri_digits_tolerance(ratio, x, digits);
    mag_div(ratio, arb_radref(x), ratio);
    const double missing = fmin(log10(mag_get_d(ratio)), (double)digits);
    mag_clear(ratio);
    return fmax(missing, 0.01);
}

static double missing_digits(const peri_lorenz_sum *sum, slong digits)
{
    const peri_geodesic *orbit = orbit_of(sum);
    arb_t huu, U_gsf;
    arb_init(huu);
    arb_init(U_gsf);
    peri_lorenz_sum_average(huu, U_gsf, sum, sum->lmax);
    double missing = fmax(digits_short(huu, digits), digits_short(U_gsf, digits));
    arb_div(U_gsf, U_gsf, orbit->U_0, orbit->prec); /* z_1 */
    arb_div(U_gsf, U_gsf, orbit->U_0, orbit->prec);
    missing = fmax(missing, digits_short(U_gsf, digits));
    for (slong point = 0; point < sum->multipoles.sampling.points; point++) {
        peri_lorenz_sum_point(huu, sum, point);
        missing = fmax(missing, digits_short(huu, digits));
    }
    arb_clear(huu);
    arb_clear(U_gsf);
    return missing;
}

peri_status peri_lorenz_sum_converge(peri_lorenz_sum *sum, slong digits, peri_error *error)
{
    const peri_geodesic *orbit = orbit_of(sum);
    const peri_options *options = sum->multipoles.options;
    const double per_digit = (double)(peri_redshift_lmax(orbit->p, orbit->e, 40, false) -
                                      peri_redshift_lmax(orbit->p, orbit->e, 30, false)) /
                             10;
    for (int round = 1;; round++) {
        slong tolerance_bits[PERI_LORENZ_MAX_LMAX + 1];
        set_tolerances(tolerance_bits, sum, digits);
        const peri_status status =
            peri_lorenz_multipoles_refine(&sum->multipoles, tolerance_bits, sum->lmax, error);
        /* More modes cannot make up for a fixed precision. */
        if (status != PERI_OK || options->lmax || (options->bits && round > 1) ||
            round == MOST_ROUNDS || sum->lmax == PERI_LORENZ_MAX_LMAX)
            return status;
        const double missing = missing_digits(sum, digits);
        if (missing == 0)
            return PERI_OK;
        const slong more = options->bits ? EXTENSION : 1 + (slong)(missing * per_digit);
        sum->lmax = FLINT_MIN(sum->lmax + more, PERI_LORENZ_MAX_LMAX);
    }
}

void peri_lorenz_sum_init(peri_lorenz_sum *sum, const peri_orbit_params *orbit, slong points,
                          slong lmax, slong digits, const peri_options *options)
{
    sum->lmax = lmax;
    const slong prec = LEAST_PREC + peri_digits_to_bits(digits) + 2 * sum->lmax;
    peri_lorenz_multipoles_init(&sum->multipoles, orbit, points, prec, options);
    set_regularization(sum);
}

void peri_lorenz_sum_clear(peri_lorenz_sum *sum)
{
    _arb_vec_clear(sum->B, 1 + sum->multipoles.sampling.points);
    peri_lorenz_multipoles_clear(&sum->multipoles);
}
