/* The Up solution with its norm and phase, from its asymptotic series in the far zone:
 *
 *     X = exp(i omega rs) sum t[n],      rs = r + 2 log(r/2 - 1),      t[0] = 1,
 *     2 i omega r (n + 1) t[n + 1] = (n (n + 1) - l (l + 1)) t[n] - 2 (n^2 - 4) t[n - 1] / r.
 *
 * The terms fall only until n = 2 omega r, so this starts much farther out than the continued
 * fraction of infinity.c. Only the strain amplitude needs it. */
#include "modes/rw_fast/start.h"

#include "core/numeric.h"
#include "modes/rw_fast/margins.h"

enum {
    U,
    F,
    OMEGA_R,
    HALF_WAVELENGTH, /* 1/(2 omega r), or 0 for a static mode */
    PHASE            /* exp(i omega rs), in two numbers */
};
enum {
    PRODUCTS_PER_TERM = 12
};

/* The terms may grow by this much before they fall. */
static const double MOST_GROWTH_BITS = 8;

typedef struct {
    slong terms; /* 0 if the series does not reach the bits */
    double log2_largest, bits;
} length;

/* Follows a bound on the terms of all lanes. A static lane has no such series, and gets X = 1,
 * which is as good a start as any once the ladder has left it nothing to remember. */
static length length_of_series(const peri_frequencies *omega, const double *roots, int lanes,
                               slong l, const double *bits)
{
    double phase = INFINITY, r = INFINITY, most = 0;
    for (int lane = 0; lane < lanes; lane++) {
        if (omega->value[lane] == 0 && bits[lane] > 0)
            return (length){0};
        if (omega->value[lane] == 0)
            continue;
        r = peri_min(r, roots[lane] * roots[lane] + 2);
        phase = peri_min(phase, fabs(omega->value[lane]) * (roots[lane] * roots[lane] + 2));
        most = peri_max(most, bits[lane]);
    }
    length found = {.bits = most};
    double log2_term = 0, ratio = INFINITY; /* of the last term to the one before */
    for (slong n = 0; phase > (double)l && (double)n < 2 * phase + (double)l; n++) {
        const double log2_before = log2_term;
        const double older = 2 * peri_max(fabs((double)(n * n - 4)), 1) / (r * ratio);
        ratio = (fabs((double)(n * (n + 1) - l * (l + 1))) + older) / (2 * phase * (double)(n + 1));
        log2_term += log2(ratio);
        found.log2_largest = peri_max(found.log2_largest, log2_term);
        if (found.log2_largest > MOST_GROWTH_BITS)
            break;
        if (isinf(phase) ||
            peri_max(log2_term, log2_before) < -most - PERI_ASYMPTOTIC_MARGIN_BITS) {
            found.terms = n + 1;
            break;
        }
    }
    return found;
}

static double cost(const peri_frequencies *omega, const double *roots, int lanes, slong l,
                   const double *bits, double enough)
{
    (void)enough;
    const slong terms = length_of_series(omega, roots, lanes, l, bits).terms;
    return terms ? PRODUCTS_PER_TERM * (double)terms : INFINITY;
}

static void set_phase(peri_start *start, const peri_arith *ar, int lane)
{
    const slong prec = ar->bits + FLINT_BITS / 2;
    arb_t x, angle, sine, cosine;
    arb_init(x);
    arb_init(angle);
    arb_init(sine);
    arb_init(cosine);
    arb_set_d(x, start->roots[lane]);
    arb_sqr(x, x, 2L * FLINT_BITS);
    arb_mul_2exp_si(angle, x, -1);
    arb_log(angle, angle, prec);
    arb_add_ui(angle, angle, 1, prec);
    arb_addmul_ui(x, angle, 2, prec);
    peri_lanes_get_lane(ar, angle, start->omega->number, lane);
    arb_mul(angle, angle, x, prec);
    arb_sin_cos(sine, cosine, angle, prec);
    peri_lanes_set_lane(ar, peri_start_at(start, ar, PHASE), lane, cosine);
    peri_lanes_set_lane(ar, peri_start_at(start, ar, PHASE + 1), lane, sine);
    arb_clear(x);
    arb_clear(angle);
    arb_clear(sine);
    arb_clear(cosine);
}

static void prepare(peri_start *start, peri_arith *ar)
{
    peri_lanes *u = peri_start_at(start, ar, U), *omega_r = peri_start_at(start, ar, OMEGA_R);
    peri_lanes *half_wavelength = peri_start_at(start, ar, HALF_WAVELENGTH);
    peri_lanes *moves = peri_lanes_scratch(ar, 1);
    double is_moving[PERI_LANES];
    start->bits += MOST_GROWTH_BITS + PERI_ASYMPTOTIC_MARGIN_BITS;
    peri_arith_set_bits(ar, start->bits);
    for (int lane = 0; lane < PERI_LANES; lane++)
        is_moving[lane] = start->omega->value[lane] != 0;
    peri_lanes_set_doubles(ar, moves, is_moving);
    peri_lanes_set_doubles(ar, u, start->roots);
    PERI_SUM(ar, u, TIMES(u, u), SCALED(2, ar->one));
    PERI_SUM(ar, omega_r, TIMES(u, start->omega->number));
    peri_lanes_invert(ar, u, u);
    PERI_SUM(ar, peri_start_at(start, ar, F), PLUS(ar->one), SCALED(-2, u));
    PERI_SUM(ar, half_wavelength, PLUS(ar->one), MINUS(moves));
    PERI_SUM(ar, half_wavelength, PLUS(half_wavelength), SCALED(2, omega_r));
    peri_lanes_invert(ar, half_wavelength, half_wavelength);
    PERI_SUM(ar, half_wavelength, TIMES(half_wavelength, moves));
    for (int lane = 0; lane < ar->count; lane++)
        set_phase(start, ar, lane);
    ar->scratch_used--;
}

/* sum and moment add the terms and n times the terms. */
static void sum_series(peri_complex sum, peri_complex moment, const peri_start *start,
                       peri_arith *ar, slong l, slong terms)
{
    const slong mark = ar->scratch_used;
    peri_complex term = peri_complex_scratch(ar), before = peri_complex_scratch(ar);
    peri_lanes *divisor = peri_lanes_scratch(ar, 1), *older = peri_lanes_scratch(ar, 1);
    peri_lanes *const zeros[] = {term.im, before.re, before.im, sum.im, moment.re, moment.im};
    for (size_t i = 0; i < sizeof zeros / sizeof(peri_lanes *); i++)
        PERI_SUM(ar, zeros[i], PLUS(ar->zero));
    PERI_SUM(ar, term.re, PLUS(ar->one));
    PERI_SUM(ar, sum.re, PLUS(ar->one));
    for (slong n = 0; n + 1 < terms; n++) {
        const slong angular = n * (n + 1) - l * (l + 1);
        PERI_SUM(
            ar, divisor,
            TIMES(peri_start_at(start, ar, HALF_WAVELENGTH), peri_lanes_reciprocal(ar, n + 1)));
        PERI_SUM(ar, older, SCALED(8 - 2 * n * n, peri_start_at(start, ar, U)));
        PERI_SUM(ar, before.re, SCALED(angular, term.re), TIMES(older, before.re));
        PERI_SUM(ar, before.im, SCALED(angular, term.im), TIMES(older, before.im));
        PERI_SUM(ar, before.re, MINUS_TIMES(before.re, divisor));
        PERI_SUM(ar, before.im, TIMES(before.im, divisor));
        const peri_complex next = {before.im, before.re}; /* the division by i */
        before = term;
        term = next;
        PERI_SUM(ar, sum.re, PLUS(sum.re), PLUS(term.re));
        PERI_SUM(ar, sum.im, PLUS(sum.im), PLUS(term.im));
        PERI_SUM(ar, moment.re, PLUS(moment.re), SCALED(n + 1, term.re));
        PERI_SUM(ar, moment.im, PLUS(moment.im), SCALED(n + 1, term.im));
    }
    ar->scratch_used = mark;
}

static void solve(peri_edge *edge, peri_start *start, peri_arith *ar, slong l, const double *bits)
{
    const length series = length_of_series(start->omega, start->roots, ar->count, l, bits);
    const peri_complex moment = peri_complex_scratch(ar);
    const peri_complex factor = {peri_start_at(start, ar, F), peri_start_at(start, ar, OMEGA_R)};
    const peri_complex phase = peri_complex_at(ar, start->numbers.data, PHASE);
    peri_arith_set_bits(ar, series.bits + series.log2_largest + PERI_ASYMPTOTIC_MARGIN_BITS);
    sum_series(edge->phi, moment, start, ar, l, series.terms);

    /* With phi = X, which is the true r X times 1/r: D phi = (f + i omega r) sum - f moment. */
    PERI_SUM(ar, edge->slope.re, RE_TIMES(factor, edge->phi), MINUS_TIMES(factor.re, moment.re));
    PERI_SUM(ar, edge->slope.im, IM_TIMES(factor, edge->phi), MINUS_TIMES(factor.re, moment.im));
    peri_complex_mul(ar, edge->phi, edge->phi, phase);
    peri_complex_mul(ar, edge->slope, edge->slope, phase);
    PERI_SUM(ar, edge->norm, PLUS(peri_start_at(start, ar, U)));
    for (int lane = 0; lane < ar->count; lane++)
        edge->log2_noise[lane] = start->omega->value[lane] == 0 ? 1 : -series.bits;
    ar->scratch_used -= 2;
}

const peri_expansion peri_far_zone_expansion = {cost, prepare, solve, .has_norm = true};
