/* Doubles for planning: sizes and tolerances are kept as base-2 logarithms, which cannot overflow.
 */
#ifndef PERI_CORE_NUMERIC_H
#define PERI_CORE_NUMERIC_H

#include <periastra/flint_compat.h>

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

#define PERI_PI 3.14159265358979323846
#define PERI_LN2 0.69314718055994530942
#define PERI_BITS_PER_DIGIT 3.32192809488736234787

/* Unlike fmax and fmin these are never calls. */
static inline double peri_max(double a, double b)
{
    return a > b ? a : b;
}

static inline double peri_min(double a, double b)
{
    return a < b ? a : b;
}

static inline double peri_largest(const double *values, int count)
{
    double largest = values[0];
    for (int i = 1; i < count; i++)
        largest = peri_max(largest, values[i]);
    return largest;
}

static inline double peri_arb_double(const arb_t x)
{
    return arf_get_d(arb_midref(x), ARF_RND_NEAR);
}

/* -INFINITY for zero. */
static inline double peri_mag_log2(const mag_t x)
{
    if (mag_is_special(x))
        return mag_is_zero(x) ? -INFINITY : INFINITY;
    return fmpz_get_d(MAG_EXPREF(x)) + log2((double)MAG_MAN(x)) - MAG_BITS;
}

/* Of the midpoint's magnitude. */
static inline double peri_arb_log2(const arb_t x)
{
    mag_t size;
    mag_init(size);
    arf_get_mag(size, arb_midref(x));
    const double result = peri_mag_log2(size);
    mag_clear(size);
    return result;
}

/* log2 |x| to within 1, for x != 0 of any size. */
static inline slong peri_fmpq_log2(const fmpq_t x)
{
    return (slong)fmpz_bits(fmpq_numref(x)) - (slong)fmpz_bits(fmpq_denref(x));
}

/* x = 2^size */
static inline void peri_mag_set_log2(mag_t x, double size)
{
    if (!(size < 1e15)) {
        mag_inf(x);
    } else if (size < -1e15) {
        mag_zero(x);
    } else {
        mag_set_d(x, exp2(size - floor(size)));
        mag_mul_2exp_si(x, x, (slong)floor(size));
    }
}

/* log2 |x| from below, to within 0.09, read off the bits. It is -1023 for zero, and INFINITY for an
 * infinity or a NaN. */
static inline double peri_rough_log2(double x)
{
    int64_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    const double size = (double)(bits & INT64_MAX) * DBL_EPSILON - (DBL_MAX_EXP - 1);
    return size < DBL_MAX_EXP ? size : INFINITY;
}

/* log2(2^a + 2^b) */
static inline double peri_log2_sum(double a, double b)
{
    const double gap = fabs(a - b);
    return peri_max(a, b) + (gap < 20 ? log2(1 + exp2(-gap)) : 0);
}

#endif
