#include "sum/limits.h"

#include "core/error.h"
#include "core/resources.h"
#include "orbit/domain.h"
#include "orbit/kerr/domain.h"

#include <math.h>

enum {
    MAX_DIGITS = 1000,
    MAX_LOG10_P = 30,
    LEAST_LOG10_GAP = -50,
    MAX_E_PERMILLE = 999,
    LEAST_LOG10_EXTREMALITY = -6 /* of 1 - |a| */
};

static const double SECONDS_PER_YEAR = 365 * 86400, MEGABYTE = 1e6;

static peri_status check_size(const peri_orbit_params *orbit, peri_error *error)
{
    fmpq_t work;
    fmpq_init(work);
    fmpq_set_si(work, MAX_E_PERMILLE, 1000);
    const bool too_eccentric = fmpq_cmp(orbit->e, work) > 0;
    fmpq_abs(work, orbit->a);
    fmpq_sub_si(work, work, 1);
    const bool too_extremal = peri_compare_with_power_of_ten(work, LEAST_LOG10_EXTREMALITY) < 0;
    fmpq_clear(work);

    if (peri_compare_with_power_of_ten(orbit->p, MAX_LOG10_P) > 0)
        return peri_fail(error, PERI_ERR_LIMIT, "a mode sum needs p <= 1e%d", MAX_LOG10_P);
    if (too_eccentric)
        return peri_fail(error, PERI_ERR_LIMIT, "a mode sum needs e <= 0.%d", MAX_E_PERMILLE);
    if (too_extremal)
        return peri_fail(error, PERI_ERR_LIMIT, "a mode sum needs |a| <= 1 - 1e%d",
                         LEAST_LOG10_EXTREMALITY);
    return PERI_OK;
}

static peri_status check_gap(const fmpq_t p, const fmpq_t e, peri_error *error)
{
    fmpq_t gap;
    fmpq_init(gap);
    fmpq_add_si(gap, e, 3);
    fmpq_mul_2exp(gap, gap, !fmpq_is_zero(e));
    fmpq_sub(gap, p, gap);
    const bool too_close = peri_compare_with_power_of_ten(gap, LEAST_LOG10_GAP) < 0;
    fmpq_clear(gap);
    if (too_close)
        return peri_fail(error, PERI_ERR_LIMIT, "a mode sum needs p at least 1e%d above the %s",
                         LEAST_LOG10_GAP,
                         fmpq_is_zero(e) ? "light ring, p = 3" : "separatrix, p = 6 + 2e");
    return PERI_OK;
}

static peri_status check_kerr_gap(const peri_orbit_params *orbit, peri_error *error)
{
    if (!fmpq_is_zero(orbit->e) && peri_kerr_separatrix_distance(orbit) < pow(10, LEAST_LOG10_GAP))
        return peri_fail(error, PERI_ERR_LIMIT,
                         "a mode sum needs p at least 1e%d above the separatrix", LEAST_LOG10_GAP);
    return PERI_OK;
}

peri_status peri_check_sum(const peri_orbit_params *orbit, const peri_options *options,
                           peri_error *error)
{
    const bool is_kerr = peri_orbit_needs_kerr(orbit);
    peri_status status = is_kerr ? peri_check_kerr_orbit(orbit, error)
                                 : peri_check_source_orbit(orbit->p, orbit->e, error);
    if (status == PERI_OK && options->digits > MAX_DIGITS)
        return peri_fail(error, PERI_ERR_LIMIT, "a mode sum gives at most %d digits", MAX_DIGITS);
    if (status == PERI_OK)
        status = check_size(orbit, error);
    if (status != PERI_OK)
        return status;
    return is_kerr ? check_kerr_gap(orbit, error) : check_gap(orbit->p, orbit->e, error);
}

peri_status peri_check_sum_lmax(double lmax, const peri_options *options, peri_error *error)
{
    if (lmax <= PERI_SUM_MAX_L)
        return PERI_OK;
    return peri_fail(
        error, PERI_ERR_LIMIT,
        "%ld digits of this orbit would need l up to about %.0f, past the limit of %d; "
        "ask for fewer digits, or fix lmax",
        (long)options->digits, lmax, PERI_SUM_MAX_L);
}

peri_status peri_check_sum_cost(double seconds, double bytes, peri_error *error)
{
    if (!(seconds <= SECONDS_PER_YEAR))
        return peri_fail(
            error, PERI_ERR_LIMIT,
            "this would take about %.3g years of one core, past the limit of one; ask for "
            "fewer digits or a lower eccentricity",
            seconds / SECONDS_PER_YEAR);
    if (bytes > peri_available_bytes())
        return peri_fail(
            error, PERI_ERR_LIMIT,
            "this would need about %.0f MB of memory, and there are %.0f MB; ask for fewer "
            "digits or threads",
            bytes / MEGABYTE, peri_available_bytes() / MEGABYTE);
    return PERI_OK;
}
