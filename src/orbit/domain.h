/* Which (p, e) are orbits, and which radii and harmonics their modes may have. */
#ifndef PERI_ORBIT_DOMAIN_H
#define PERI_ORBIT_DOMAIN_H

#include <periastra/result.h>

#include <stdbool.h>

enum {
    PERI_MAX_LOG10_P = 100,
    PERI_MAX_RATIONAL_DIGITS = 12000 /* of a numerator or a denominator */
};

/* Accepts bound orbits, with 0 <= e < 1 and p > 6 + 2e, and circular ones of any p > 3. Others give
 * PERI_ERR_DOMAIN, or PERI_ERR_LIMIT. */
peri_status peri_check_source_orbit(const fmpq_t p, const fmpq_t e, peri_error *error);

/* 0 <= e < 1 and p > 0, within the limits. */
peri_status peri_check_eccentricity(const fmpq_t e, peri_error *error);
peri_status peri_check_semi_latus_rectum(const fmpq_t p, peri_error *error);

/* PERI_ERR_LIMIT, naming the number, if it has more than PERI_MAX_RATIONAL_DIGITS. */
peri_status peri_check_rational_size(const char *name, const fmpq_t value, peri_error *error);

/* r > 2, with r - 2 from 10^-max_log10 to 10^max_log10. */
peri_status peri_check_radius(const fmpq_t r, int max_log10, peri_error *error);

/* -l <= m <= l, for l >= 0. */
peri_status peri_check_azimuthal_number(slong l, slong m, peri_error *error);

/* The sign of |x| - 10^exponent. */
int peri_compare_with_power_of_ten(const fmpq_t x, slong exponent);

/* p - 6 - 2e. distance is not p. */
void peri_separatrix_distance(fmpq_t distance, const fmpq_t p, const fmpq_t e);

/* p > 6 + 2e */
bool peri_is_above_separatrix(const fmpq_t p, const fmpq_t e);

/* Adds p and e, and a note if the orbit is circular and not stable. */
void peri_result_add_orbit(peri_result *result, const fmpq_t p, const fmpq_t e);

#endif
