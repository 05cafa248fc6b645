/* The constants of this solver that enter an error bar. For each term of an error,
 * tests/bounds/rw_fast.ini names the test that fails without it. All others only cost time, since
 * errors are measured, not assumed. */
#ifndef PERI_RW_FAST_MARGINS_H
#define PERI_RW_FAST_MARGINS_H

/* Of H and J: the sizes of their factors are known to a bit, and several errors add. */
static const double PERI_PRODUCT_MARGIN_BITS = 3;

/* Of a panel's series: for the terms that follow the last, and for the rounding of all. */
static const double PERI_TRUNCATION_MARGIN_BITS = 2, PERI_ROUNDING_MARGIN_BITS = 3;

/* For the powers of k that the recurrences of the moments put on an error as it moves down in k. */
static const double PERI_RECURRENCE_MARGIN_BITS = 16;

/* The powers of r in the weights of a mode, beyond those of the solution. A window must overcome
 * them. */
static const double PERI_ENVELOPE_GROWTH = 3;

/* Of the asymptotic series at infinity: for its remainder against its last term, and for rounding.
 */
static const double PERI_ASYMPTOTIC_MARGIN_BITS = 4;

/* A product that is smaller than this may have underflowed. */
static const double PERI_LOG2_LEAST_WORD_PRODUCT = -1000;

/* A current that is smaller than this against the solution may have underflowed. */
static const double PERI_LOG2_LEAST_WORD_CURRENT = -900;

#endif
