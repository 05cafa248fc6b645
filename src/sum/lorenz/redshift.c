/* The Lorenz-gauge sums as results. */
#include "sum/lorenz/redshift.h"

#include "core/result.h"
#include "modes/large_l/convergence.h"
#include "modes/lorenz/solution.h"
#include "sum/keys.h"
#include "sum/limits.h"
#include "sum/lorenz/along_orbit.h"

enum {
    MAX_INTERVALS = 10000,
    MAX_DIGITS = 100
};

static const double MAX_ECCENTRICITY = 0.8, MIN_GAP = 1e-3;

static peri_status check_job(const peri_orbit_params *orbit, const peri_options *options,
                             peri_error *error)
{
    const peri_status status = peri_check_sum(orbit, options, error);
    if (status != PERI_OK)
        return status;
    const fmpq *p = orbit->p, *e = orbit->e;
    const double gap = fmpq_get_d(p) - 6 - 2 * fmpq_get_d(e);
    if (fmpq_get_d(e) > MAX_ECCENTRICITY || (!fmpq_is_zero(e) && gap < 0.999 * MIN_GAP))
        return peri_fail(error, PERI_ERR_LIMIT,
                         "sums in the Lorenz gauge need e <= %g and p - 6 - 2e >= %g; try the "
                         "gauge rwz",
                         MAX_ECCENTRICITY, MIN_GAP);
    if (options->digits > MAX_DIGITS || options->bits > PERI_LORENZ_MAX_BITS)
        return peri_fail(error, PERI_ERR_LIMIT,
                         "sums in the Lorenz gauge are limited to %d digits and %d bits",
                         MAX_DIGITS, PERI_LORENZ_MAX_BITS);
    if (options->lmax && options->lmax < PERI_TAIL_LEAST_LMAX)
        return peri_fail(error, PERI_ERR_INPUT, "lmax must be at least %d for a tail to be fitted",
                         PERI_TAIL_LEAST_LMAX);
    return PERI_OK;
}

/* The lmax with which to start a sum that aims at these digits. */
static peri_status choose_lmax(slong *lmax, const peri_orbit_params *orbit, slong digits,
                               const peri_options *options, peri_error *error)
{
    *lmax = options->lmax ? options->lmax
                          : peri_redshift_lmax(orbit->p, orbit->e, (double)digits + 1, false);
    if (*lmax > PERI_LORENZ_MAX_LMAX)
        return peri_fail(error, PERI_ERR_LIMIT,
                         "the sum needs l up to %ld, but the limit in the Lorenz gauge is %d; ask "
                         "for fewer digits, or try the gauge rwz",
                         *lmax, PERI_LORENZ_MAX_LMAX);
    return PERI_OK;
}

static void add_summary(peri_result *result, const peri_lorenz_sum *sum)
{
    const peri_geodesic *orbit = &sum->multipoles.sampling.orbit;
    arb_t huu, U_gsf;
    arb_init(huu);
    arb_init(U_gsf);
    peri_lorenz_sum_average(huu, U_gsf, sum, sum->lmax);
    peri_result_add_redshift(result, orbit, U_gsf);
    peri_result_add_real(result, "alpha", orbit->alpha, PERI_BOUND_PROVEN);
    peri_result_add_real(result, "h_uu_R", huu, PERI_BOUND_ESTIMATED);
    slong modes = 0;
    for (slong l = 0; l <= sum->lmax; l++)
        modes += sum->multipoles.of_l[l].modes;
    peri_result_add_integer(result, "l_max", sum->lmax);
    peri_result_add_integer(result, "modes", modes);
    arb_clear(huu);
    arb_clear(U_gsf);
}

static void add_regularized(peri_result *row, const char *key, const arb_t term, const arb_t B,
                            slong prec)
{
    arb_t x;
    arb_init(x);
    arb_sub(x, term, B, prec);
    peri_result_add_real(row, key, x, PERI_BOUND_ESTIMATED);
    arb_clear(x);
}

static void add_l_mode(peri_result *result, const peri_lorenz_sum *sum, slong l)
{
    arb_srcptr H = sum->multipoles.of_l[l].terms;
    peri_result *row = peri_result_add_row(result, "l_modes");
    peri_result_add_integer(row, "l", l);
    peri_result_add_real(row, "H_l", H, PERI_BOUND_ESTIMATED);
    add_regularized(row, "H_l_regularized", H, sum->B, sum->multipoles.sampling.orbit.prec);
    if (l < PERI_TAIL_LEAST_LMAX)
        return;
    arb_t huu, U_gsf;
    arb_init(huu);
    arb_init(U_gsf);
    peri_lorenz_sum_average(huu, U_gsf, sum, l);
    peri_result_add_real(row, "U_gsf_at_l", U_gsf, PERI_BOUND_ESTIMATED);
    arb_clear(huu);
    arb_clear(U_gsf);
}

static void add_n_modes(peri_result *result, const peri_lorenz_multipole *multipole, slong l)
{
    for (slong n = -multipole->n_max; multipole->H_n && n <= multipole->n_max; n++) {
        arb_srcptr H = multipole->H_n + multipole->n_max + 1 + n;
        if (arb_is_zero(H))
            continue;
        peri_result *row = peri_result_add_row(result, "n_modes");
        peri_result_add_integer(row, "l", l);
        peri_result_add_integer(row, "n", n);
        peri_result_add_real(row, "H_n", H, PERI_BOUND_ESTIMATED);
    }
}

static void add_point_modes(peri_result *result, const peri_lorenz_sum *sum, slong l)
{
    static const char *const keys[PERI_LORENZ_SIDES] = {"inner", "outer"};
    const peri_lorenz_sampling *sampling = &sum->multipoles.sampling;
    for (slong point = 0; point < sampling->points; point++) {
        peri_result *row = peri_result_add_row(result, "l_modes_along_orbit");
        peri_result_add_integer(row, "l", l);
        peri_result_add_integer(row, "k", point);
        for (peri_lorenz_side side = 0; side < PERI_LORENZ_SIDES; side++)
            add_regularized(row, keys[side],
                            sum->multipoles.of_l[l].terms + peri_lorenz_term_index(point, side),
                            sum->B + 1 + point, sampling->orbit.prec);
    }
}

/* With no intervals, the redshift alone. */
static peri_status sum_modes(peri_result *result, const peri_orbit_params *orbit, slong intervals,
                             const peri_options *options, peri_error *error)
{
    peri_status status = check_job(orbit, options, error);
    if (status != PERI_OK)
        return status;
    const slong points = intervals == 0 || options->details
                             ? intervals
                             : peri_lorenz_points_for(intervals, orbit, options->digits);
    const slong digits = options->digits + (points != intervals); /* interpolation costs one */
    slong lmax = 0;
    status = choose_lmax(&lmax, orbit, digits, options, error);
    if (status != PERI_OK)
        return status;
    peri_lorenz_sum sum;
    peri_lorenz_sum_init(&sum, orbit, points, lmax, digits, options);
    status = peri_lorenz_sum_converge(&sum, digits, error);
    if (status == PERI_OK) {
        add_summary(result, &sum);
        status = peri_result_check_digits(result, options->digits, error);
        if (points && !peri_lorenz_add_along_orbit(result, &sum, intervals, options->digits))
            status = peri_fail(error, PERI_ERR_ACCURACY,
                               "h_uu_R along the orbit did not reach the %ld digits asked for",
                               options->digits);
        for (slong l = 0; options->details && l <= sum.lmax; l++) {
            add_l_mode(result, &sum, l);
            add_n_modes(result, &sum.multipoles.of_l[l], l);
            add_point_modes(result, &sum, l);
        }
    }
    peri_lorenz_sum_clear(&sum);
    return status;
}

peri_status peri_lorenz_redshift(peri_result *result, const peri_orbit_params *orbit,
                                 const peri_options *options, peri_error *error)
{
    return sum_modes(result, orbit, 0, options, error);
}

peri_status peri_lorenz_redshift_along_orbit(peri_result *result, const peri_orbit_params *orbit,
                                             slong intervals, const peri_options *options,
                                             peri_error *error)
{
    if (intervals < 1 || intervals > MAX_INTERVALS)
        return peri_fail(error, intervals < 1 ? PERI_ERR_INPUT : PERI_ERR_LIMIT,
                         "the orbit takes 1 to %d intervals, not %ld", MAX_INTERVALS, intervals);
    return sum_modes(result, orbit, intervals, options, error);
}
