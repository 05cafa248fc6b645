/* Series whose complex terms obey a linear recurrence. A complex number is two numbers in a row.
 * Short words have fused kernels for this; all other numbers take sums. */
#ifndef PERI_LANES_COMPLEX_SERIES_H
#define PERI_LANES_COMPLEX_SERIES_H

#include "math/multiword/lanes.h"

enum {
    PERI_SERIES_DEPTH = 4,
    PERI_SERIES_SOLUTIONS = 2,
    PERI_SERIES_BY_PARAMETER = 2 * PERI_SERIES_DEPTH,
    PERI_SERIES_ROW = PERI_SERIES_BY_PARAMETER + 2
};

/* Row k holds the factors of the terms k - 1, k - 2, ..., and at PERI_SERIES_BY_PARAMETER what the
 * varying one gains for each unit of a real parameter. */
typedef struct {
    const peri_lanes *rows, *parameter;
    int depth, varying;
    bool is_gain_real; /* then its imaginary part is not read */
    int solutions;
    peri_lanes *terms; /* by k and solution, from k = 0; there are zeros before them */
} peri_complex_recurrence;

/* Logarithms, as from peri_complex_log2_each. */
typedef struct {
    double largest[PERI_SERIES_SOLUTIONS][PERI_LANES];
    double last[PERI_SERIES_SOLUTIONS][PERI_LANES]; /* the larger of the last two */
} peri_term_sizes;

/* Terms k = first, first + step, ..., which lie stride numbers apart from the first on. */
typedef struct {
    const peri_lanes *terms;
    slong stride, first, step, count;
} peri_term_range;

struct peri_complex_kernels {
    void (*dot)(const peri_arith *ar, peri_lanes *out, const peri_lanes *const *a,
                const peri_lanes *const *b, int count);
    void (*recur)(peri_arith *ar, peri_term_sizes *sizes, const peri_complex_recurrence *recurrence,
                  slong first, slong end);
    void (*add_terms)(const peri_arith *ar, peri_lanes *sums, const peri_term_range *range);
};

extern const peri_complex_kernels peri_complex_kernels_by_sums;

static inline const peri_complex_kernels *peri_complex_kernels_of(const peri_arith *ar)
{
    return ar->kernels.fused ? ar->kernels.fused : &peri_complex_kernels_by_sums;
}

/* The sum of a[i] b[i] over i < count. out is none of them. */
static inline void peri_complex_dot(const peri_arith *ar, peri_lanes *out,
                                    const peri_lanes *const *a, const peri_lanes *const *b,
                                    int count)
{
    peri_complex_kernels_of(ar)->dot(ar, out, a, b, count);
}

/* Sets the terms from first to before end, at least two, and measures them. */
static inline void peri_complex_recur(peri_arith *ar, peri_term_sizes *sizes,
                                      const peri_complex_recurrence *recurrence, slong first,
                                      slong end)
{
    peri_complex_kernels_of(ar)->recur(ar, sizes, recurrence, first, end);
}

/* Adds the terms to the first of two complex sums, and k times them to the second. */
static inline void peri_complex_add_terms(const peri_arith *ar, peri_lanes *sums,
                                          const peri_term_range *range)
{
    peri_complex_kernels_of(ar)->add_terms(ar, sums, range);
}

#endif
