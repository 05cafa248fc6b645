#include "orbit/domain.h"

#include "core/number.h"
#include "core/result.h"

static void set_separatrix(fmpq_t separatrix, const fmpq_t e)
{
    fmpq_mul_2exp(separatrix, e, 1);
    fmpq_add_ui(separatrix, separatrix, 6);
}

void peri_separatrix_distance(fmpq_t distance, const fmpq_t p, const fmpq_t e)
{
    set_separatrix(distance, e);
    fmpq_sub(distance, p, distance);
}

bool peri_is_above_separatrix(const fmpq_t p, const fmpq_t e)
{
    fmpq_t separatrix;
    fmpq_init(separatrix);
    set_separatrix(separatrix, e);
    const bool above = fmpq_cmp(p, separatrix) > 0;
    fmpq_clear(separatrix);
    return above;
}

peri_status peri_check_rational_size(const char *name, const fmpq_t value, peri_error *error)
{
    /* fmpz_sizeinbase may count one digit too many. */
    if (fmpz_sizeinbase(fmpq_numref(value), 10) > PERI_MAX_RATIONAL_DIGITS + 1 ||
        fmpz_sizeinbase(fmpq_denref(value), 10) > PERI_MAX_RATIONAL_DIGITS + 1)
        return peri_fail(
            error, PERI_ERR_LIMIT,
            "%s, as a fraction, is past the limit of %d digits above or below the line", name,
            PERI_MAX_RATIONAL_DIGITS);
    return PERI_OK;
}

int peri_compare_with_power_of_ten(const fmpq_t x, slong exponent)
{
    fmpq_t size, power;
    fmpq_init(size);
    fmpq_init(power);
    fmpq_abs(size, x);
    fmpq_set_si(power, 10, 1);
    fmpq_pow_si(power, power, exponent);
    const int sign = fmpq_cmp(size, power);
    fmpq_clear(size);
    fmpq_clear(power);
    return sign;
}

peri_status peri_check_radius(const fmpq_t r, int max_log10, peri_error *error)
{
    if (fmpq_cmp_ui(r, 2) <= 0)
        return peri_fail(error, PERI_ERR_DOMAIN, "r = %s is not outside the horizon, r > 2",
                         peri_number_quote(r).text);
    fmpq_t height;
    fmpq_init(height);
    fmpq_sub_ui(height, r, 2);
    const bool within = peri_compare_with_power_of_ten(height, -max_log10) >= 0 &&
                        peri_compare_with_power_of_ten(height, max_log10) <= 0;
    fmpq_clear(height);
    if (!within)
        return peri_fail(error, PERI_ERR_LIMIT, "r - 2 is past the limits of 1e-%d and 1e%d",
                         max_log10, max_log10);
    return peri_check_rational_size("r", r, error);
}

peri_status peri_check_azimuthal_number(slong l, slong m, peri_error *error)
{
    if (m < -l || m > l)
        return peri_fail(error, PERI_ERR_DOMAIN,
                         "there is no m = %ld: l = %ld has m from %ld to %ld", m, l, -l, l);
    return PERI_OK;
}

peri_status peri_check_eccentricity(const fmpq_t e, peri_error *error)
{
    if (fmpq_sgn(e) < 0 || fmpq_cmp_ui(e, 1) >= 0)
        return peri_fail(error, PERI_ERR_DOMAIN,
                         "e = %s is not a bound orbit: the eccentricity must have 0 <= e < 1",
                         peri_number_quote(e).text);
    return peri_check_rational_size("e", e, error);
}

peri_status peri_check_semi_latus_rectum(const fmpq_t p, peri_error *error)
{
    if (fmpq_sgn(p) <= 0)
        return peri_fail(error, PERI_ERR_DOMAIN,
                         "p = %s is not a bound orbit: the semi-latus rectum must be positive",
                         peri_number_quote(p).text);
    if (peri_compare_with_power_of_ten(p, PERI_MAX_LOG10_P) > 0)
        return peri_fail(error, PERI_ERR_LIMIT, "p = %s is past the limit of 1e%d",
                         peri_number_quote(p).text, PERI_MAX_LOG10_P);
    return peri_check_rational_size("p", p, error);
}

static peri_status fail_at_separatrix(const fmpq_t p, const fmpq_t e, peri_error *error)
{
    fmpq_t separatrix;
    fmpq_init(separatrix);
    set_separatrix(separatrix, e);
    peri_error_set(error,
                   "p = %s is %s the separatrix: a bound orbit with e = %s needs p > 6 + 2e = %s",
                   peri_number_quote(p).text, fmpq_equal(p, separatrix) ? "on" : "inside",
                   peri_number_quote(e).text, peri_number_quote(separatrix).text);
    fmpq_clear(separatrix);
    return PERI_ERR_DOMAIN;
}

peri_status peri_check_source_orbit(const fmpq_t p, const fmpq_t e, peri_error *error)
{
    peri_status status = peri_check_eccentricity(e, error);
    if (status == PERI_OK)
        status = peri_check_semi_latus_rectum(p, error);
    if (status != PERI_OK || peri_is_above_separatrix(p, e))
        return status;
    if (!fmpq_is_zero(e))
        return fail_at_separatrix(p, e, error);
    if (fmpq_cmp_ui(p, 3) <= 0)
        return peri_fail(error, PERI_ERR_DOMAIN,
                         "p = %s is not outside the light ring: a circular orbit needs p > 3",
                         peri_number_quote(p).text);
    return PERI_OK;
}

void peri_result_add_orbit(peri_result *result, const fmpq_t p, const fmpq_t e)
{
    peri_result_add_exact(result, "p", p);
    peri_result_add_exact(result, "e", e);
    if (fmpq_is_zero(e) && fmpq_cmp_ui(p, 6) == 0)
        peri_result_add_note(result, "this circular orbit is marginally stable: its radial "
                                     "frequency is 0, and it has no radial period");
    else if (fmpq_is_zero(e) && !peri_is_above_separatrix(p, e))
        peri_result_add_note(result, "this circular orbit is unstable (p < 6) and has no radial "
                                     "frequency");
}
