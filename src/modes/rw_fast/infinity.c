/* The Up solution from a continued fraction, which converges where the asymptotic series does not.
 *
 * About x0, phi = x exp(i omega rs) sum a[n] (1 - x0/x)^n. With h = 2/x0 and w = omega x0,
 *
 *     (n + 2)(n + 1)(1 + h) a[n + 2] + (n + 1)(h - 2 - (2 + 3 h) n + 2 i w (1 + h)^2) a[n + 1]
 *         + ((1 + 3 h) n (n - 1) + (2 - 2 h) n + h - 2 - 2 lam + 2 i w h (1 + h)(1 - 2 n)) a[n]
 *         + (n - 2)(2 i w h^2 - h (n - 2)) a[n - 1] = 0.
 *
 * The series converges at infinity only if it lacks the fastest growing solution of this
 * recurrence. The adjoint recurrence, run downwards, turns that into the ratio a[1]/a[0]. */
#include "modes/rw_fast/start.h"

#include "core/numeric.h"

#include <string.h>

/* Over 1 + h: 1, h, and the three imaginary terms. */
enum {
    G,
    H,
    IM_NEXT,
    IM_CURRENT,
    IM_PREVIOUS,
    OMEGA_R
};
/* A row: minus the complex factors of a[n + 1], a[n] and a[n - 1] over that of a[n + 2], and the
 * part of the second that goes with lam. */
enum {
    NEXT = 0,
    CURRENT = 2,
    PREVIOUS = 4,
    ANGULAR = 6,
    ROW = 7
};
enum {
    LEAST_TERMS = 4,
    PRODUCTS_PER_TERM = 20,
    STEPS_BETWEEN_SCALINGS = 8,
    MAX_ATTEMPTS = 3
};

static const double GUARD_BITS = 6, ROUNDING_GUARD_BITS = 14, MINOR_BITS = 30,
                    TOLERATED_SHORTFALL = 2;
static const double STRIDE = 0.4;

/* For forecasts: the squared ratio of the two largest characteristic roots at n, which for small h
 * are (n - i w +- sqrt(barrier - w^2 - 2 i w n))/n and h/(1 + h). */
static double root_ratio(double n, double w, double h, double barrier)
{
    const double re = barrier - w * w, im = 2 * w * n, modulus = sqrt(re * re + im * im);
    const double along = n + sqrt((modulus + re) / 2), across = w + sqrt((modulus - re) / 2);
    const double first = (along * along + across * across) / (n * n);
    const double product = 1 - barrier / (n * n), third = h / (1 + h);
    /* The second root passes through zero, which is no lasting gain. */
    const double second = peri_max(product * product, 1 / (n * n)) / first;
    return first / peri_max(second, third * third);
}

static double terms_for(double w, double h, slong l, double bits, double enough)
{
    const double barrier = (double)(l * (l + 1));
    double n = 2;
    for (bits += GUARD_BITS; n <= enough;) {
        const double stride = peri_max(2, STRIDE * n), middle = n + stride / 2;
        const double ratio = peri_min(root_ratio(middle, w, h, barrier),
                                      root_ratio(middle, w, h, barrier / (1 + h)));
        const double rate = peri_max(log2(ratio) / 2, 0);
        if (rate * stride >= bits)
            return n + bits / rate + LEAST_TERMS;
        bits -= rate * stride;
        n += stride;
    }
    return INFINITY;
}

/* The lowest frequency can lie far below all others, and is taken on its own. */
static double count_terms(const peri_frequencies *omega, const double *roots, int lanes, slong l,
                          const double *bits, double enough)
{
    struct {
        double w, h, bits;
    } groups[2] = {{INFINITY, 0, 0}, {INFINITY, 0, 0}};
    int lowest = 0;
    for (int lane = 1; lane < lanes; lane++)
        lowest = fabs(omega->value[lane]) < fabs(omega->value[lowest]) ? lane : lowest;
    for (int lane = 0; lane < lanes; lane++) {
        if (bits[lane] <= 0)
            continue;
        const double x = roots[lane] * roots[lane];
        const int i = lane == lowest;
        groups[i].w = peri_min(groups[i].w, fabs(omega->value[lane]) * x);
        groups[i].h = peri_max(groups[i].h, 2 / x);
        groups[i].bits = peri_max(groups[i].bits, bits[lane]);
    }
    double terms = LEAST_TERMS;
    for (int i = 1; i >= 0 && terms <= enough; i--)
        if (groups[i].bits > 0)
            terms = peri_max(terms, terms_for(groups[i].w, groups[i].h, l, groups[i].bits, enough));
    return ceil(terms);
}

static double cost(const peri_frequencies *omega, const double *roots, int lanes, slong l,
                   const double *bits, double enough)
{
    return PRODUCTS_PER_TERM *
           count_terms(omega, roots, lanes, l, bits, enough / PRODUCTS_PER_TERM);
}

static void prepare(peri_start *start, peri_arith *ar)
{
    const peri_lanes *omega = start->omega->number;
    peri_lanes *g = peri_start_at(start, ar, G), *h = peri_start_at(start, ar, H),
               *r = peri_start_at(start, ar, OMEGA_R);
    start->bits += ROUNDING_GUARD_BITS;
    peri_arith_set_bits(ar, start->bits);
    peri_lanes_set_doubles(ar, g, start->roots);
    PERI_SUM(ar, r, TIMES(g, g), SCALED(2, ar->one));
    PERI_SUM(ar, h, SCALED(0.5, r));
    peri_lanes_invert(ar, h, h);
    PERI_SUM(ar, g, PLUS(ar->one), MINUS(h));
    PERI_SUM(ar, r, TIMES(r, omega));
    PERI_SUM(ar, peri_start_at(start, ar, IM_NEXT), SCALED(2, r));
    PERI_SUM(ar, peri_start_at(start, ar, IM_CURRENT), SCALED(4, omega));
    PERI_SUM(ar, peri_start_at(start, ar, IM_PREVIOUS),
             TIMES(peri_start_at(start, ar, IM_CURRENT), h));
}

static void extend_table(peri_start *start, peri_arith *ar, slong rows)
{
    const peri_lanes *g = peri_start_at(start, ar, G), *h = peri_start_at(start, ar, H);
    peri_lanes *divisor = peri_lanes_scratch(ar, 1);
    peri_lane_vector_reserve(ar, &start->table, rows * ROW);
    peri_arith_set_bits(ar, start->bits);
    for (; start->rows < rows; start->rows++) {
        const double n = (double)start->rows;
        peri_lanes *row = peri_lanes_at(ar, start->table.data, start->rows * ROW);
        const peri_complex next = peri_complex_at(ar, row, NEXT);
        const peri_complex current = peri_complex_at(ar, row, CURRENT);
        const peri_complex previous = peri_complex_at(ar, row, PREVIOUS);
        PERI_SUM(ar, next.re, SCALED((n + 1) * (2 + 2 * n), g), SCALED((n + 1) * (3 * n - 1), h));
        PERI_SUM(ar, next.im, SCALED(-(n + 1), peri_start_at(start, ar, IM_NEXT)));
        PERI_SUM(ar, current.re, SCALED(2 - n * (n + 1), g), SCALED(n * (5 - 3 * n) - 1, h));
        PERI_SUM(ar, current.im, SCALED(2 * n - 1, peri_start_at(start, ar, IM_CURRENT)));
        PERI_SUM(ar, previous.re, SCALED((n - 2) * (n - 2), h));
        PERI_SUM(ar, previous.im, SCALED(2 - n, peri_start_at(start, ar, IM_PREVIOUS)));
        PERI_SUM(ar, peri_lanes_at(ar, row, ANGULAR), SCALED(2, g));

        const peri_lanes *reciprocal = peri_lanes_reciprocal(ar, start->rows + 2);
        PERI_SUM(ar, divisor, TIMES(reciprocal, peri_lanes_at(ar, reciprocal, -1)));
        for (int i = 0; i < ROW; i++)
            PERI_SUM(ar, peri_lanes_at(ar, row, i), TIMES(peri_lanes_at(ar, row, i), divisor));
    }
    ar->scratch_used--;
}

static peri_complex entry(const peri_start *start, const peri_arith *ar, slong n, int index)
{
    return peri_complex_at(ar, start->table.data, n * ROW + index);
}

/* The factor of a[n] in row n, whose real part is formed in work. */
static peri_complex current_factor(const peri_start *start, const peri_arith *ar, peri_lanes *work,
                                   slong n, double lam)
{
    const peri_complex current = entry(start, ar, n, CURRENT);
    PERI_SUM(ar, work, PLUS(current.re), SCALED(lam, entry(start, ar, n, ANGULAR).re));
    return (peri_complex){work, current.im};
}

/* Three neighbours u[k + 1], u[k + 2], u[k + 3] of the adjoint solution, and the three minors that
 * they form with its error. The minors have a recurrence of their own, which measures how much the
 * error shrinks. Their true size is 2^log2_scale times the one stored. */
enum {
    NEIGHBOURS = 3,
    STATE = 2 * NEIGHBOURS
};
typedef struct {
    peri_lanes *u[STATE + 2], *minors[STATE + 2]; /* real and imaginary parts, and a spare pair */
    double log2_scale[PERI_LANES];
} descent;

static peri_complex pair(peri_lanes *const *numbers, int i)
{
    return (peri_complex){numbers[2L * i], numbers[2L * i + 1]};
}

/* The spare pair comes first, and the last becomes spare. */
static void rotate(peri_lanes **numbers)
{
    const peri_complex spare = pair(numbers, NEIGHBOURS);
    memmove(numbers + 2, numbers, STATE * sizeof(peri_lanes *));
    numbers[0] = spare.re;
    numbers[1] = spare.im;
}

/* The minors are w12, w13 and w23, up to a common sign. */
static void step_minors(descent *d, peri_arith *ar, peri_complex next, peri_complex current,
                        peri_complex previous)
{
    const peri_complex w12 = pair(d->minors, 0), w13 = pair(d->minors, 1), w23 = pair(d->minors, 2);
    const peri_complex spare = pair(d->minors, NEIGHBOURS);
    peri_arith_set_bits(ar, MINOR_BITS);
    PERI_SUM(ar, spare.re, RE_TIMES(current, w12), RE_TIMES(previous, w13));
    PERI_SUM(ar, spare.im, IM_TIMES(current, w12), IM_TIMES(previous, w13));
    PERI_SUM(ar, w13.re, RE_TIMES(previous, w23), MINUS_TIMES(next.re, w12.re),
             TIMES(next.im, w12.im));
    PERI_SUM(ar, w13.im, IM_TIMES(previous, w23), MINUS_TIMES(next.re, w12.im),
             MINUS_TIMES(next.im, w12.re));
    PERI_SUM(ar, w23.re, MINUS(w12.re));
    PERI_SUM(ar, w23.im, MINUS(w12.im));
    d->minors[0] = spare.re;
    d->minors[1] = spare.im;
    d->minors[STATE] = w12.re;
    d->minors[STATE + 1] = w12.im;
}

/* The rounding since the last scaling was at the given precision or better. */
static void rescale(descent *d, const peri_arith *ar, double precision)
{
    double log2_u[PERI_LANES], log2_minors[PERI_LANES];
    peri_lanes_normalize(ar, log2_u, d->u, STATE);
    peri_lanes_normalize(ar, log2_minors, d->minors, STATE);
    for (int lane = 0; lane < ar->count; lane++)
        d->log2_scale[lane] =
            peri_max(-precision, d->log2_scale[lane] + log2_minors[lane] - 2 * log2_u[lane]);
}

static void descend(descent *d, peri_start *start, peri_arith *ar, slong l, slong terms,
                    double precision)
{
    peri_lanes *work = peri_lanes_scratch(ar, 1);
    double bits = 0;
    for (int i = 0; i < STATE; i++) {
        PERI_SUM(ar, d->u[i], PLUS(i == 0 ? ar->one : ar->zero));
        PERI_SUM(ar, d->minors[i], PLUS(i == 0 || i == 3 ? ar->one : ar->zero));
    }
    for (int lane = 0; lane < PERI_LANES; lane++)
        d->log2_scale[lane] = 0;
    for (slong k = terms - 1; k >= 1; k--) {
        /* Errors shrink on the way down about this fast, once k is past l. */
        if (k == terms - 1 || k % STEPS_BETWEEN_SCALINGS == 0) {
            const slong end = k - STEPS_BETWEEN_SCALINGS;
            const double share = end > l ? (double)(terms - end) / (double)(terms - l) : 1;
            bits = peri_min(precision, share * precision + GUARD_BITS);
        }
        peri_arith_set_bits(ar, bits);
        const peri_complex next = entry(start, ar, k - 1, NEXT);
        const peri_complex current = current_factor(start, ar, work, k, peri_lam(l));
        const peri_complex previous = entry(start, ar, k + 1, PREVIOUS);
        const peri_complex a = pair(d->u, 0), b = pair(d->u, 1), c = pair(d->u, 2);
        PERI_SUM(ar, d->u[STATE], RE_TIMES(previous, c), RE_TIMES(current, b), RE_TIMES(next, a));
        PERI_SUM(ar, d->u[STATE + 1], IM_TIMES(previous, c), IM_TIMES(current, b),
                 IM_TIMES(next, a));
        rotate(d->u);
        step_minors(d, ar, next, current, previous);
        if (k % STEPS_BETWEEN_SCALINGS == 1)
            rescale(d, ar, bits);
    }
    ar->scratch_used--;
}

/* a[0] = u[1], and D phi = (1 + i omega r) a[0] + a[1]. */
static void set_edge(peri_edge *edge, const descent *d, peri_start *start, peri_arith *ar, slong l)
{
    peri_lanes *work = peri_lanes_scratch(ar, 1);
    const peri_complex current = current_factor(start, ar, work, 0, peri_lam(l));
    const peri_complex previous = entry(start, ar, 1, PREVIOUS), spare = pair(d->u, NEIGHBOURS);
    const peri_complex a = pair(d->u, 0), b = pair(d->u, 1), c = pair(d->u, 2);
    const peri_lanes *omega_r = peri_start_at(start, ar, OMEGA_R);
    PERI_SUM(ar, spare.re, RE_TIMES(current, b), RE_TIMES(previous, c));
    PERI_SUM(ar, spare.im, IM_TIMES(current, b), IM_TIMES(previous, c));
    PERI_SUM(ar, edge->phi.re, PLUS(a.re));
    PERI_SUM(ar, edge->phi.im, PLUS(a.im));
    PERI_SUM(ar, edge->slope.re, PLUS(a.re), MINUS_TIMES(omega_r, a.im), MINUS(spare.re));
    PERI_SUM(ar, edge->slope.im, PLUS(a.im), TIMES(omega_r, a.re), MINUS(spare.im));

    /* The Wronskian of the error is at most the factors times the minors, which are near 1. */
    const double log2_angular = log2((double)l + 1);
    double log2_phi[PERI_LANES], log2_slope[PERI_LANES], log2_factor[2][PERI_LANES];
    peri_complex_log2_each(ar, log2_phi, edge->phi);
    peri_complex_log2_each(ar, log2_slope, edge->slope);
    peri_complex_log2_each(ar, log2_factor[0], current);
    peri_complex_log2_each(ar, log2_factor[1], previous);
    for (int lane = 0; lane < ar->count; lane++)
        edge->log2_noise[lane] =
            d->log2_scale[lane] + peri_max(log2_factor[0][lane], log2_factor[1][lane]) + 2 -
            log2_phi[lane] - peri_max(log2_phi[lane] + log2_angular, log2_slope[lane]);
    ar->scratch_used--;
}

static void solve(peri_edge *edge, peri_start *start, peri_arith *ar, slong l, const double *bits)
{
    const double most = peri_largest(bits, ar->count);
    double terms = count_terms(start->omega, start->roots, ar->count, l, bits, INFINITY);
    descent d;
    for (int i = 0; i < STATE + 2; i++) {
        d.u[i] = peri_lanes_scratch(ar, 1);
        d.minors[i] = peri_lanes_scratch(ar, 1);
    }
    /* The forecast can be too low in the strong field. */
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        extend_table(start, ar, (slong)terms + 1);
        descend(&d, start, ar, l, (slong)terms, most + ROUNDING_GUARD_BITS);
        peri_arith_set_bits(ar, most + ROUNDING_GUARD_BITS);
        set_edge(edge, &d, start, ar, l);
        double shortfall = 0;
        for (int lane = 0; lane < ar->count; lane++)
            shortfall =
                peri_max(shortfall, bits[lane] > 0 ? edge->log2_noise[lane] + bits[lane] : 0);
        if (shortfall < TOLERATED_SHORTFALL)
            break;
        terms = ceil(terms * peri_min(1 + 1.5 * shortfall / peri_max(most - shortfall, 1), 2));
    }
    ar->scratch_used -= 2L * (STATE + 2);
}

const peri_expansion peri_infinity_expansion = {cost, prepare, solve, .has_norm = false};
