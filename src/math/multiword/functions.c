#include "math/multiword/functions.h"

#include "core/numeric.h"

enum {
    GUESSED_BITS = 50,
    LARGEST_SHIFT = 500
};

peri_lanes *peri_lanes_new_doubles(peri_arith *ar, const double *values)
{
    peri_lanes *out = peri_lanes_scratch(ar, 1);
    peri_lanes_set_doubles(ar, out, values);
    return out;
}

peri_lanes *peri_lanes_new_inverse(peri_arith *ar, const peri_lanes *x)
{
    peri_lanes *out = peri_lanes_scratch(ar, 1);
    peri_lanes_invert(ar, out, x);
    return out;
}

/* Newton's iteration: y gains y (1 - x y^2)/2. */
peri_lanes *peri_lanes_new_inverse_root(peri_arith *ar, const peri_lanes *x)
{
    double guess[PERI_LANES];
    peri_lanes_get_doubles(ar, guess, x);
    PERI_FOR_LANES (lane)
        guess[lane] = guess[lane] > 0 ? 1 / sqrt(guess[lane]) : 0;
    peri_lanes *root = peri_lanes_new_doubles(ar, guess);
    const slong mark = ar->scratch_used;
    for (slong good = GUESSED_BITS; good < ar->bits; good *= 2) {
        const peri_lanes *defect = NEW(PLUS(ar->one), MINUS_TIMES(NEW(TIMES(x, root)), root));
        PERI_SUM(ar, root, PLUS(root), TIMES(defect, NEW(SCALED(0.5, root))));
        ar->scratch_used = mark;
    }
    return root;
}

void peri_lanes_ldexp(peri_arith *ar, peri_lanes *x, const double *exponents)
{
    double left[PERI_LANES], factors[PERI_LANES];
    memcpy(left, exponents, sizeof left);
    for (bool more = true; more; ar->scratch_used--) {
        more = false;
        PERI_FOR_LANES (lane) {
            const double shift = peri_min(peri_max(left[lane], -LARGEST_SHIFT), LARGEST_SHIFT);
            factors[lane] = ldexp(1, (int)shift);
            left[lane] -= shift;
            more = more || left[lane] != 0;
        }
        const peri_lanes *factor = peri_lanes_new_doubles(ar, factors);
        PERI_SUM(ar, x, TIMES(x, factor));
    }
}

static void add_part(peri_long_sum *sum, double factor, const peri_lanes *a)
{
    if (a)
        peri_long_sum_add(sum, factor == 1 ? PLUS(a) : factor == -1 ? MINUS(a) : SCALED(factor, a));
}

static void add_product(peri_long_sum *sum, double sign, const peri_lanes *a, const peri_lanes *b)
{
    if (a && b)
        peri_long_sum_add(sum, sign > 0 ? TIMES(a, b) : MINUS_TIMES(a, b));
}

peri_complex peri_complex_sum(const peri_arith *ar, peri_complex out,
                              const peri_complex_term *terms, int count)
{
    peri_long_sum re, im;
    peri_long_sum_start(&re, ar, out.re);
    peri_long_sum_start(&im, ar, out.im);
    for (const peri_complex_term *term = terms; term < terms + count; term++) {
        if (term->b.re || term->b.im) {
            add_product(&re, term->factor, term->a.re, term->b.re);
            add_product(&re, -term->factor, term->a.im, term->b.im);
            add_product(&im, term->factor, term->a.re, term->b.im);
            add_product(&im, term->factor, term->a.im, term->b.re);
        } else {
            add_part(&re, term->factor, term->a.re);
            add_part(&im, term->factor, term->a.im);
        }
    }
    peri_long_sum_flush(&re);
    peri_long_sum_flush(&im);
    return out;
}

/* The terms of the Taylor series of exp(i x) that count for |x| <= pi/4. */
static slong taylor_terms(slong bits)
{
    slong count = 0;
    for (double log2_term = 0; log2_term > (double)(-bits - 4);)
        log2_term += -0.34 - peri_rough_log2((double)++count);
    return count + count % 2;
}

/* The numbers are pi/2, and then 1/k! from k = 0. */
void peri_turns_init(peri_turns *turns, const peri_arith *ar)
{
    const slong prec = ar->max_bits + 2L * FLINT_BITS;
    *turns = (peri_turns){.count = taylor_terms(prec)};
    peri_lane_vector_reserve(ar, &turns->numbers, turns->count + 1);
    arb_t value;
    arb_init(value);
    arb_const_pi(value, prec);
    arb_mul_2exp_si(value, value, -1);
    peri_lanes_set_arb(ar, turns->numbers.data, value);
    arb_one(value);
    for (slong k = 1; k <= turns->count; k++) {
        peri_lanes_set_arb(ar, peri_lanes_at(ar, turns->numbers.data, k), value);
        arb_div_si(value, value, k, prec);
    }
    arb_clear(value);
}

void peri_turns_clear(peri_turns *turns, const peri_arith *ar)
{
    peri_lane_vector_clear(ar, &turns->numbers);
}

/* Returns the angle less a whole number of quarter turns, and sets i to the power of that number.
 */
static const peri_lanes *reduce_angle(peri_complex *quadrant, peri_arith *ar,
                                      const peri_lanes *quarter_turn, const peri_lanes *angle)
{
    static const double COSINES[4] = {1, 0, -1, 0};
    double quarters[PERI_LANES], cosines[PERI_LANES], sines[PERI_LANES];
    peri_lanes_get_doubles(ar, quarters, angle);
    PERI_FOR_LANES (lane) {
        const double ratio = fabs(quarters[lane]) < 0x1p40 ? quarters[lane] * (2 / PERI_PI) : 0;
        const int64_t whole = (int64_t)(ratio + (ratio < 0 ? -0.5 : 0.5));
        quarters[lane] = (double)whole;
        cosines[lane] = COSINES[(uint64_t)whole % 4];
        sines[lane] = COSINES[(uint64_t)(whole - 1) % 4];
    }
    quadrant->re = peri_lanes_new_doubles(ar, cosines);
    quadrant->im = peri_lanes_new_doubles(ar, sines);
    return NEW(PLUS(angle), MINUS_TIMES(peri_lanes_new_doubles(ar, quarters), quarter_turn));
}

peri_complex peri_complex_new_turn(peri_arith *ar, const peri_turns *turns, const peri_lanes *angle)
{
    const peri_complex turn = peri_complex_scratch(ar);
    const slong mark = ar->scratch_used;
    const peri_lanes *factors = peri_lanes_at(ar, turns->numbers.data, 1);
    peri_complex quadrant;
    const peri_lanes *x = reduce_angle(&quadrant, ar, turns->numbers.data, angle);
    const peri_lanes *square = NEW(MINUS_TIMES(x, x));
    peri_lanes *cosine = NEW(PLUS(ar->zero)), *sine = NEW(PLUS(ar->zero));
    for (slong k = FLINT_MIN(taylor_terms(ar->bits), turns->count) - 2; k >= 0; k -= 2) {
        PERI_SUM(ar, cosine, TIMES(cosine, square), PLUS(peri_lanes_at(ar, factors, k)));
        PERI_SUM(ar, sine, TIMES(sine, square), PLUS(peri_lanes_at(ar, factors, k + 1)));
    }
    PERI_SUM(ar, sine, TIMES(sine, x));
    C_SUM(turn, C_TIMES(quadrant, ((peri_complex){cosine, sine})));
    ar->scratch_used = mark;
    return turn;
}
