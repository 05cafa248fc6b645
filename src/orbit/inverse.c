/* From the two frequencies back to p and e. */
#include "core/decimal.h"
#include "core/number.h"
#include "core/numeric.h"
#include "core/result.h"
#include "orbit/domain.h"
#include "orbit/isoprecession.h"
#include "orbit/orbit.h"

enum {
    MIN_LOG10_OMEGA = -150,
    MESSAGE_DIGITS = 15
};

/* What exact arithmetic can tell, from the circular orbit that has the same ratio of frequencies.
 */
typedef struct {
    const fmpq *Omega_r;
    fmpq_t K2;
    fmpq_t circular_p;
    int circular_excess; /* the sign of its frequencies minus those sought */
    bool rises;          /* whether the frequencies at first rise with e */
} inverse_problem;

static void problem_init(inverse_problem *problem, const fmpq_t Omega_r, const fmpq_t Omega_phi)
{
    fmpq *p = problem->circular_p;
    fmpq_t test;
    fmpq_init(test);
    fmpq_init(problem->K2);
    fmpq_init(p);
    problem->Omega_r = Omega_r;
    fmpq_div(problem->K2, Omega_phi, Omega_r);
    fmpq_mul(problem->K2, problem->K2, problem->K2);
    fmpq_sub_ui(p, problem->K2, 1);
    fmpq_div(p, problem->K2, p);
    fmpq_mul_ui(p, p, 6);

    fmpq_mul(test, p, Omega_phi);
    fmpq_mul(test, test, test);
    fmpq_mul(test, test, p);
    problem->circular_excess = -fmpq_cmp_ui(test, 1);

    /* The term in e^2 has the sign of -(4 p^2 - 39 p + 86). */
    fmpq_mul_ui(test, p, 4);
    fmpq_sub_ui(test, test, 39);
    fmpq_mul(test, test, p);
    problem->rises = fmpq_cmp_si(test, -86) < 0;
    fmpq_clear(test);
}

static void add_found_orbit(peri_result *row, const peri_geodesic *geodesic)
{
    const peri_orbit_shape *shape = &geodesic->shape;
    peri_result_add_real(row, "p", shape->p, PERI_BOUND_PROVEN);
    peri_result_add_real(row, "e", shape->e, PERI_BOUND_PROVEN);
    peri_result_add_real(row, "separatrix_distance", shape->S2.peri, PERI_BOUND_PROVEN);
    peri_result_add_geodesic(row, geodesic);
}

static void add_orbit(peri_result *result, const peri_geodesic *geodesic)
{
    if (result->count == 0)
        add_found_orbit(result, geodesic);
    else
        peri_result_add_note(result, "two orbits have these frequencies: an isofrequency pair");
    add_found_orbit(peri_result_add_row(result, "orbits"), geodesic);
}

static void add_orbit_between(peri_result *result, const peri_isoprecession *curve,
                              const arb_t above, const arb_t below)
{
    peri_geodesic geodesic;
    arb_t u, separatrix_distance, e;
    arb_init(u);
    arb_init(separatrix_distance);
    arb_init(e);
    peri_isoprecession_solve(u, curve, above, below);
    peri_isoprecession_orbit(separatrix_distance, e, curve, u);
    peri_geodesic_init_balls(&geodesic, separatrix_distance, e, curve->prec);
    add_orbit(result, &geodesic);
    peri_geodesic_clear(&geodesic);
    arb_clear(u);
    arb_clear(separatrix_distance);
    arb_clear(e);
}

static peri_status fail_too_fast(const arb_t highest, peri_error *error)
{
    peri_decimal decimal = peri_decimal_round(highest, MESSAGE_DIGITS);
    peri_error_set(error,
                   "no bound orbit has these frequencies: at their ratio, Omega_r is at most %s",
                   decimal.value);
    peri_decimal_clear(&decimal);
    return PERI_ERR_DOMAIN;
}

/* The curve starts at or below the Omega_r sought, and rises. */
static peri_status add_pair(peri_result *result, const inverse_problem *problem,
                            const peri_isoprecession *curve, const arb_t start, const arb_t end,
                            peri_error *error)
{
    arb_t top, height;
    arb_init(top);
    arb_init(height);
    peri_status status = PERI_OK;
    const peri_peak peak = peri_isoprecession_climb(top, height, curve, end);
    if (peak == PERI_PEAK_ABOVE) {
        if (problem->circular_excess < 0)
            add_orbit_between(result, curve, top, start);
        add_orbit_between(result, curve, top, end);
    } else if (peak == PERI_PEAK_BELOW) {
        arb_mul(height, height, curve->Omega_r, curve->prec);
        status = fail_too_fast(height, error);
    } else {
        status = peri_fail(error, PERI_ERR_ACCURACY,
                           "cannot tell whether an isofrequency pair has these frequencies");
    }
    arb_clear(top);
    arb_clear(height);
    return status;
}

/* Adds the circular orbit if it has the frequencies; fails if it is the fastest and too slow. */
static peri_status try_circular_orbit(peri_result *result, const inverse_problem *problem,
                                      slong prec, peri_error *error)
{
    peri_geodesic geodesic;
    fmpq_t zero;
    fmpq_init(zero);
    peri_geodesic_init(&geodesic, problem->circular_p, zero, prec);
    peri_status status = PERI_OK;
    if (problem->circular_excess == 0)
        add_orbit(result, &geodesic);
    else if (problem->circular_excess < 0 && !problem->rises)
        status = fail_too_fast(geodesic.Omega_r, error);
    peri_geodesic_clear(&geodesic);
    fmpq_clear(zero);
    return status;
}

static peri_status attempt_inverse(peri_result *result, const void *data, peri_attempt *attempt,
                                   peri_error *error)
{
    const slong digits = attempt->options->digits, prec = attempt->prec;
    const inverse_problem *problem = data;
    peri_status status = try_circular_orbit(result, problem, prec, error);
    if (problem->circular_excess <= 0 && !problem->rises)
        return status;

    /* K^2 - 1 is about 6/p, and a root keeps half of the precision. */
    const slong log2_p = peri_fmpq_log2(problem->circular_p);
    peri_isoprecession curve = {.prec = 2 * (prec + log2_p) + 64};
    arb_t start, end;
    arb_init(curve.K2);
    arb_init(curve.Omega_r);
    arb_init(start);
    arb_init(end);
    arb_set_fmpq(curve.K2, problem->K2, curve.prec);
    arb_set_fmpq(curve.Omega_r, problem->Omega_r, curve.prec);
    peri_isoprecession_end(end, &curve);

    if (problem->circular_excess > 0)
        add_orbit_between(result, &curve, start, end);
    else
        status = add_pair(result, problem, &curve, start, end, error);
    for (slong i = 0; status == PERI_OK && peri_result_row(result, "orbits", i); i++)
        status = peri_result_check_digits(peri_result_row(result, "orbits", i), digits, error);

    arb_clear(curve.K2);
    arb_clear(curve.Omega_r);
    arb_clear(start);
    arb_clear(end);
    return status;
}

static peri_status check_frequencies(const fmpq_t Omega_r, const fmpq_t Omega_phi,
                                     peri_error *error)
{
    if (fmpq_sgn(Omega_r) <= 0 || fmpq_cmp(Omega_r, Omega_phi) >= 0)
        return peri_fail(error, PERI_ERR_DOMAIN,
                         "no bound orbit has Omega_r = %s and Omega_phi = %s: each has "
                         "0 < Omega_r < Omega_phi",
                         peri_number_quote(Omega_r).text, peri_number_quote(Omega_phi).text);
    peri_status status = peri_check_rational_size("Omega_r", Omega_r, error);
    if (status == PERI_OK)
        status = peri_check_rational_size("Omega_phi", Omega_phi, error);

    fmpq_t limit;
    fmpq_init(limit);
    fmpq_mul_ui(limit, Omega_r, PERI_MAX_FREQUENCY_RATIO);
    if (fmpq_cmp(Omega_phi, limit) > 0)
        status = peri_fail(error, PERI_ERR_LIMIT, "Omega_phi / Omega_r is past the limit of %d",
                           PERI_MAX_FREQUENCY_RATIO);
    if (peri_compare_with_power_of_ten(Omega_r, MIN_LOG10_OMEGA) < 0)
        status =
            peri_fail(error, PERI_ERR_LIMIT, "Omega_r is below the limit of 1e%d", MIN_LOG10_OMEGA);
    fmpq_clear(limit);
    return status;
}

peri_status peri_invert_frequencies(peri_result *result, const fmpq_t Omega_r,
                                    const fmpq_t Omega_phi, const peri_options *options,
                                    peri_error *error)
{
    peri_status status = check_frequencies(Omega_r, Omega_phi, error);
    if (status != PERI_OK)
        return status;
    inverse_problem problem;
    problem_init(&problem, Omega_r, Omega_phi);
    const flint_bitcnt_t input_bits = fmpq_height_bits(Omega_r) + fmpq_height_bits(Omega_phi);
    status =
        peri_refine_orbit(result, (peri_refinement){.attempt = attempt_inverse, .job = &problem},
                          input_bits, options, error);
    fmpq_clear(problem.K2);
    fmpq_clear(problem.circular_p);
    return status;
}
