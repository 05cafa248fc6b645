#include "math/multiword/complex_series.h"

#include "core/numeric.h"
#include "math/multiword/functions.h"

static void dot(const peri_arith *ar, peri_lanes *out, const peri_lanes *const *a,
                const peri_lanes *const *b, int count)
{
    peri_long_sum re, im;
    peri_long_sum_start(&re, ar, out);
    peri_long_sum_start(&im, ar, peri_lanes_at(ar, out, 1));
    for (int i = 0; i < count; i++) {
        const peri_complex x = peri_complex_at(ar, a[i], 0), y = peri_complex_at(ar, b[i], 0);
        peri_long_sum_add(&re, TIMES(x.re, y.re));
        peri_long_sum_add(&re, MINUS_TIMES(x.im, y.im));
        peri_long_sum_add(&im, TIMES(x.re, y.im));
        peri_long_sum_add(&im, TIMES(x.im, y.re));
    }
    peri_long_sum_flush(&re);
    peri_long_sum_flush(&im);
}

/* The newest term comes last, so that a sum can start before it is ready. */
static void set_term(peri_arith *ar, const peri_complex_recurrence *r, slong k)
{
    const peri_lanes *row = peri_lanes_at(ar, r->rows, k * PERI_SERIES_ROW);
    const peri_complex gain = peri_complex_at(ar, row, PERI_SERIES_BY_PARAMETER);
    const peri_complex varied =
        C_NEW(C_PLUS(peri_complex_at(ar, row, 2L * r->varying)),
              C_TIMES(REAL(r->parameter), r->is_gain_real ? REAL(gain.re) : gain));
    const peri_lanes *factors[PERI_SERIES_DEPTH], *before[PERI_SERIES_DEPTH];
    for (int solution = 0; solution < r->solutions; solution++) {
        peri_lanes *term = peri_lanes_at(ar, r->terms, 2 * (k * r->solutions + solution));
        for (slong i = 0; i < r->depth; i++) {
            factors[r->depth - 1 - i] = i == r->varying ? varied.re : peri_lanes_at(ar, row, 2 * i);
            before[r->depth - 1 - i] = peri_lanes_at(ar, term, -2 * (i + 1) * r->solutions);
        }
        dot(ar, term, factors, before, r->depth);
    }
    ar->scratch_used -= 2;
}

static void recur(peri_arith *ar, peri_term_sizes *sizes, const peri_complex_recurrence *r,
                  slong first, slong end)
{
    for (slong k = first; k < end; k++) {
        set_term(ar, r, k);
        for (int i = 0; i < r->solutions; i++) {
            double own[PERI_LANES] = {0}, *largest = sizes->largest[i], *last = sizes->last[i];
            peri_complex_log2_each(ar, own,
                                   peri_complex_at(ar, r->terms, 2 * (k * r->solutions + i)));
            PERI_FOR_LANES (lane) {
                largest[lane] = k > first ? peri_max(largest[lane], own[lane]) : own[lane];
                last[lane] = k == end - 1 ? peri_max(last[lane], own[lane]) : own[lane];
            }
        }
    }
}

static void add_terms(const peri_arith *ar, peri_lanes *sums, const peri_term_range *range)
{
    for (slong i = 0; i < 4; i++) {
        peri_long_sum sum;
        peri_long_sum_start(&sum, ar, peri_lanes_at(ar, sums, i));
        peri_long_sum_add(&sum, PLUS(sum.out));
        for (slong j = 0; j < range->count; j++) {
            const peri_lanes *part = peri_lanes_at(ar, range->terms, j * range->stride + i % 2);
            peri_long_sum_add(&sum,
                              i < 2 ? PLUS(part) : SCALED(range->first + j * range->step, part));
        }
        peri_long_sum_flush(&sum);
    }
}

const peri_complex_kernels peri_complex_kernels_by_sums = {dot, recur, add_terms};
