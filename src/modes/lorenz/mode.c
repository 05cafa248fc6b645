/* One mode to the digits asked for: checks the input, and raises the precision as needed. */
#include "modes/lorenz/mode.h"

#include "core/decimal.h"
#include "core/refine.h"
#include "modes/lorenz/diagnostics.h"
#include "modes/lorenz/report.h"
#include "orbit/domain.h"

enum {
    MAX_L = 1000,
    MAX_N = 100000,
    MAX_LOG10_R = 100, /* of r - 2, and of its reciprocal */
    SPARE_BITS = 12
};

static peri_status check_request(const peri_lorenz_request *request, peri_error *error)
{
    const slong l = request->l, m = request->m, n = request->n;
    const peri_status status = peri_check_source_orbit(request->orbit->p, request->orbit->e, error);
    if (status != PERI_OK)
        return status;
    if (l < 0)
        return peri_fail(error, PERI_ERR_DOMAIN, "l = %ld is negative", l);
    if (peri_check_azimuthal_number(l, m, error) != PERI_OK)
        return PERI_ERR_DOMAIN;
    if (l > MAX_L || n > MAX_N || n < -MAX_N)
        return peri_fail(error, PERI_ERR_LIMIT, "the limits are l <= %d and |n| <= %d", MAX_L,
                         MAX_N);
    return peri_check_radii(request->radii, MAX_LOG10_R, error);
}

static void start_result(peri_result *result, const peri_lorenz_request *request)
{
    peri_result_empty(result);
    peri_result_add_orbit(result, request->orbit->p, request->orbit->e);
    peri_result_add_integer(result, "l", request->l);
    peri_result_add_integer(result, "m", request->m);
    peri_result_add_integer(result, "n", request->n);
    if (request->radii->count == 1)
        peri_result_add_exact(result, "r", request->radii->values);
}

/* On a circular orbit (Omega_r / Omega_phi)^2 is rational, so an omega that is not zero is not
 * smaller than the height of p allows. */
static void add_circular_frequency(peri_result *result, const peri_lorenz_request *request,
                                   slong digits)
{
    peri_geodesic orbit;
    arb_t omega;
    arb_init(omega);
    peri_geodesic_init(&orbit, request->orbit->p, request->orbit->e,
                       peri_digits_to_bits(digits) + (slong)fmpq_height_bits(request->orbit->p) +
                           128);
    if (orbit.has_Omega_r) {
        peri_geodesic_frequency(omega, &orbit, request->m, request->n);
        if (arb_contains_zero(omega))
            arb_zero(omega);
        peri_result_add_real(result, "omega", omega, PERI_BOUND_PROVEN);
    }
    peri_geodesic_clear(&orbit);
    arb_clear(omega);
}

static void report_absent_mode(peri_result *result, const peri_lorenz_request *request,
                               slong digits)
{
    static const char *const keys[] = {"H", "Edot_inf", "Edot_hor", "Ldot_inf", "Ldot_hor"};
    acb_t zero;
    acb_init(zero);
    start_result(result, request);
    add_circular_frequency(result, request, digits);
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        peri_result_add_real(result, keys[i], acb_realref(zero), PERI_BOUND_PROVEN);
    peri_result_add_complex(result, "A", zero, PERI_BOUND_PROVEN);
    peri_result_add_note(result, "a circular orbit excites only the modes with n = 0");
    acb_clear(zero);
}

static void add_diagnostics(peri_result *result, const peri_lorenz_solution *solution)
{
    if (!solution->is_monopole) {
        arb_t condition;
        arb_init(condition);
        peri_lorenz_condition_number(condition, solution);
        peri_result_add_real(result, "condition_number", condition, PERI_BOUND_ESTIMATED);
        arb_clear(condition);
    }
    peri_result_add_integer(result, "bits", solution->harmonic.prec);
}

static peri_status solve_once(peri_result *result, const void *job, peri_attempt *attempt,
                              peri_error *error)
{
    const peri_lorenz_request *request = job;
    const peri_options *options = attempt->options;
    peri_lorenz_solution solution;
    peri_watch watch;
    peri_watch_start(&watch, options, "Lorenz-gauge mode", 0);
    peri_status status = peri_lorenz_solve(&solution, request, attempt->prec, &watch, error);
    if (status != PERI_OK)
        return status;
    peri_lorenz_accuracy accuracy = {.digits = options->digits};
    start_result(result, request);
    peri_lorenz_report(result, &accuracy, &solution, request);
    attempt->next_prec = attempt->prec + FLINT_MAX(accuracy.missing_bits + SPARE_BITS,
                                                   accuracy.unresolved ? attempt->prec / 2 : 0);
    if (peri_watch_status(&watch, error) != PERI_OK)
        status = PERI_ERR_CANCELLED;
    else if (accuracy.violates_gauge)
        status = peri_fail(error, PERI_ERR_CHECK, "the fields violate the gauge conditions");
    else if (accuracy.short_key)
        status = peri_fail(error, PERI_ERR_ACCURACY,
                           "%s did not reach the %ld digits asked for with %ld bits",
                           accuracy.short_key, options->digits, attempt->prec);
    if (status != PERI_ERR_ACCURACY || options->bits || attempt->next_prec > PERI_LORENZ_MAX_BITS)
        add_diagnostics(result, &solution);
    peri_lorenz_solution_clear(&solution);
    return status;
}

peri_status peri_lorenz_mode(peri_result *result, const peri_orbit_params *orbit, slong l, slong m,
                             slong n, const peri_number_list *radii, const peri_options *options,
                             peri_error *error)
{
    const peri_lorenz_request request = {.orbit = orbit, .l = l, .m = m, .n = n, .radii = radii};
    peri_status status = check_request(&request, error);
    if (status != PERI_OK)
        return status;
    if (fmpq_is_zero(orbit->e) && n != 0) {
        report_absent_mode(result, &request, options->digits);
        return PERI_OK;
    }
    peri_lorenz_forecast forecast = {0};
    status = peri_lorenz_forecast_of(&forecast, &request, error);
    const slong faint =
        radii->count ? FLINT_MIN(forecast.faintness, 2 * peri_digits_to_bits(options->digits)) : 0;
    const peri_refinement refinement = {.attempt = solve_once,
                                        .job = &request,
                                        .guard_bits = forecast.loss + faint + SPARE_BITS,
                                        .max_prec = PERI_LORENZ_MAX_BITS};
    return status == PERI_OK ? peri_refine(result, &refinement, options, error) : status;
}
