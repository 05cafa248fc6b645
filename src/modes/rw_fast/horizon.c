/* The In solution from Jaffe's series X = x^rho r^(-2 rho) exp(i omega x) sum a[n] f^n, with
 * rho = -2 i omega and the recurrence of Leaver (Proc. R. Soc. Lond. A 402, 285):
 *
 *     (n + 1)(n + 1 + 2 rho) a[n + 1]
 *         = (2 n^2 + (8 rho + 2) n + 8 rho^2 + 4 rho + l (l + 1) - 3) a[n]
 *           - (n^2 + 4 rho n + 4 rho^2 - 4) a[n - 1]. */
#include "modes/rw_fast/start.h"

#include "core/numeric.h"

enum {
    X,
    F,
    TWO_U,
    OMEGA_SQUARED
};
/* A row: the complex factors of terms n and n - 1, and the part of the first that goes with l. */
enum {
    CURRENT = 0,
    PREVIOUS = 2,
    ANGULAR = 4,
    ROW = 6
};
enum {
    BLOCK = 4,
    PRODUCTS_PER_TERM = 14
};

static const double GUARD_BITS = 6;

/* The terms add up to about exp(-2 i omega x), but are as large as those of exp(2 omega x). */
static double cancelled_bits(const peri_frequencies *omega, const double *roots, int lanes)
{
    const double root = peri_largest(roots, lanes);
    return 2 * omega->largest * root * root;
}

static double cost(const peri_frequencies *omega, const double *roots, int lanes, slong l,
                   const double *bits, double enough)
{
    (void)enough;
    const double root = peri_largest(roots, lanes), x = root * root;
    const double decay = log1p(2 / x), loss = cancelled_bits(omega, roots, lanes);
    const double peak = ((double)l + loss) / expm1(decay / 2);
    const double tail = (peri_largest(bits, lanes) + loss) * PERI_LN2 / decay;
    return PRODUCTS_PER_TERM * (peak + tail + sqrt(peak * tail) + BLOCK);
}

static void prepare(peri_start *start, peri_arith *ar)
{
    peri_lanes *x = peri_start_at(start, ar, X), *two_u = peri_start_at(start, ar, TWO_U);
    start->bits += cancelled_bits(start->omega, start->roots, ar->count) + GUARD_BITS;
    peri_arith_set_bits(ar, start->bits);
    peri_lanes_set_doubles(ar, x, start->roots);
    PERI_SUM(ar, x, TIMES(x, x));
    PERI_SUM(ar, two_u, SCALED(0.5, x), PLUS(ar->one));
    peri_lanes_invert(ar, two_u, two_u);
    PERI_SUM(ar, peri_start_at(start, ar, F), PLUS(ar->one), MINUS(two_u));
    PERI_SUM(ar, peri_start_at(start, ar, OMEGA_SQUARED),
             TIMES(start->omega->number, start->omega->number));
}

static void extend_table(peri_start *start, peri_arith *ar, slong rows)
{
    const peri_lanes *omega = start->omega->number,
                     *square = peri_start_at(start, ar, OMEGA_SQUARED);
    const peri_lanes *f = peri_start_at(start, ar, F);
    peri_lane_vector_reserve(ar, &start->table, rows * ROW);
    peri_arith_set_bits(ar, start->bits);
    for (; start->rows < rows; start->rows++) {
        const double n = (double)start->rows;
        const peri_lanes *row = peri_lanes_at(ar, start->table.data, start->rows * ROW);
        const peri_complex current = peri_complex_at(ar, row, CURRENT);
        const peri_complex previous = peri_complex_at(ar, row, PREVIOUS);
        const peri_complex angular = peri_complex_at(ar, row, ANGULAR);

        PERI_SUM(ar, current.re, SCALED((n + 1) * (n + 1) * (n + 1), ar->one),
                 SCALED(16 * (n + 1), square));
        peri_lanes_invert(ar, current.re, current.re);
        PERI_SUM(ar, current.re, TIMES(current.re, f));
        PERI_SUM(ar, current.im, SCALED(4, omega));
        PERI_SUM(ar, angular.re, SCALED(n + 1, current.re));
        PERI_SUM(ar, angular.im, TIMES(current.im, current.re));

        PERI_SUM(ar, current.re, SCALED(2 * n * (n + 1) - 3, ar->one), SCALED(-32, square));
        PERI_SUM(ar, current.im, SCALED(-16 * n - 8, omega));
        peri_complex_mul(ar, current, current, angular);
        PERI_SUM(ar, previous.re, SCALED(4 - n * n, ar->one), SCALED(16, square));
        PERI_SUM(ar, previous.im, SCALED(8 * n, omega));
        PERI_SUM(ar, previous.re, TIMES(previous.re, f));
        PERI_SUM(ar, previous.im, TIMES(previous.im, f));
        peri_complex_mul(ar, previous, previous, angular);
    }
}

/* Terms n + 1 to n + BLOCK, in a ring of BLOCK whose last two are terms n - 1 and n. */
static void next_block(const peri_start *start, peri_arith *ar, const peri_complex *ring, slong n,
                       slong l)
{
    const peri_complex factor = peri_complex_scratch(ar);
    for (int i = 0; i < BLOCK; i++) {
        const peri_lanes *row = peri_lanes_at(ar, start->table.data, (n + i) * ROW);
        const peri_complex current = peri_complex_at(ar, row, CURRENT);
        const peri_complex previous = peri_complex_at(ar, row, PREVIOUS);
        const peri_complex angular = peri_complex_at(ar, row, ANGULAR);
        const peri_complex last = ring[(i + BLOCK - 1) % BLOCK],
                           before = ring[(i + BLOCK - 2) % BLOCK];
        PERI_SUM(ar, factor.re, PLUS(current.re), SCALED(l * (l + 1), angular.re));
        PERI_SUM(ar, factor.im, PLUS(current.im), SCALED(l * (l + 1), angular.im));
        PERI_SUM(ar, ring[i].re, RE_TIMES(previous, before), RE_TIMES(factor, last));
        PERI_SUM(ar, ring[i].im, IM_TIMES(previous, before), IM_TIMES(factor, last));
    }
    ar->scratch_used -= 2;
}

#define ADD_BLOCK(part)                                                                            \
    PERI_SUM(ar, sum.part, PLUS(sum.part), PLUS(ring[0].part), PLUS(ring[1].part),                 \
             PLUS(ring[2].part), PLUS(ring[3].part));                                              \
    PERI_SUM(ar, moment.part, PLUS(moment.part), SCALED(n + 1, ring[0].part),                      \
             SCALED(n + 2, ring[1].part), SCALED(n + 3, ring[2].part),                             \
             SCALED(n + 4, ring[3].part))

/* Raises log2_largest to the last two terms, and returns the most by which they stay below it. */
static double fall_of_terms(const peri_arith *ar, double *log2_largest, const peri_complex *ring)
{
    double log2_sizes[2][PERI_LANES], fall = INFINITY;
    peri_complex_log2_each(ar, log2_sizes[0], ring[BLOCK - 2]);
    peri_complex_log2_each(ar, log2_sizes[1], ring[BLOCK - 1]);
    for (int lane = 0; lane < ar->count; lane++) {
        const double log2_size = peri_max(log2_sizes[0][lane], log2_sizes[1][lane]);
        log2_largest[lane] = peri_max(log2_largest[lane], log2_size);
        if (!isfinite(log2_size))
            return INFINITY;
        fall = peri_min(fall, log2_largest[lane] - log2_size);
    }
    return fall;
}

/* sum and moment add the terms and n times the terms. Returns their number. */
static slong sum_series(peri_complex sum, peri_complex moment, double *log2_largest,
                        peri_start *start, peri_arith *ar, slong l, double bits)
{
    peri_complex ring[BLOCK];
    peri_arith_set_bits(ar, bits);
    for (int i = 0; i < BLOCK; i++) {
        ring[i] = peri_complex_scratch(ar);
        PERI_SUM(ar, ring[i].re, PLUS(i == BLOCK - 1 ? ar->one : ar->zero));
        PERI_SUM(ar, ring[i].im, PLUS(ar->zero));
    }
    PERI_SUM(ar, sum.re, PLUS(ar->one));
    PERI_SUM(ar, sum.im, PLUS(ar->zero));
    PERI_SUM(ar, moment.re, PLUS(ar->zero));
    PERI_SUM(ar, moment.im, PLUS(ar->zero));
    slong n = 0;
    for (double precision = bits; precision > 0; n += BLOCK) {
        if (n + BLOCK > start->rows)
            extend_table(start, ar, n + BLOCK);
        peri_arith_set_bits(ar, precision);
        next_block(start, ar, ring, n, l);
        peri_arith_set_bits(ar, bits);
        ADD_BLOCK(re);
        ADD_BLOCK(im);
        precision = bits - fall_of_terms(ar, log2_largest, ring);
    }
    ar->scratch_used -= 2L * BLOCK;
    return n;
}

static void solve(peri_edge *edge, peri_start *start, peri_arith *ar, slong l, const double *bits)
{
    const double precision =
        peri_min(start->bits, peri_largest(bits, ar->count) + GUARD_BITS +
                                  cancelled_bits(start->omega, start->roots, ar->count));
    const peri_complex moment = peri_complex_scratch(ar), factor = peri_complex_scratch(ar);
    const peri_lanes *two_u = peri_start_at(start, ar, TWO_U), *f = peri_start_at(start, ar, F);
    double log2_largest[PERI_LANES] = {0}, log2_size[PERI_LANES];
    const slong terms = sum_series(edge->phi, moment, log2_largest, start, ar, l, precision);

    /* D phi = (f + i omega (x + 4 f - 2)) sum + 2 u moment */
    PERI_SUM(ar, factor.re, PLUS(f));
    PERI_SUM(ar, factor.im, PLUS(peri_start_at(start, ar, X)), SCALED(4, f), SCALED(-2, ar->one));
    PERI_SUM(ar, factor.im, TIMES(factor.im, start->omega->number));
    PERI_SUM(ar, edge->slope.re, RE_TIMES(factor, edge->phi), TIMES(two_u, moment.re));
    PERI_SUM(ar, edge->slope.im, IM_TIMES(factor, edge->phi), TIMES(two_u, moment.im));

    const double log2_accumulation = log2((double)terms);
    peri_complex_log2_each(ar, log2_size, edge->phi);
    for (int lane = 0; lane < ar->count; lane++)
        edge->log2_noise[lane] = isfinite(log2_size[lane]) ? log2_largest[lane] - log2_size[lane] +
                                                                 log2_accumulation - precision
                                                           : INFINITY;
    ar->scratch_used -= 4;
}

const peri_expansion peri_horizon_expansion = {cost, prepare, solve, .has_norm = false};
