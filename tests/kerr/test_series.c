/* The series of the fast solver, on products of known factors. */
#include "support/support.h"

#include "core/numeric.h"
#include "modes/teukolsky_fast/series.h"

enum {
    BITS = 2 * PERI_BITS_PER_WORD,
    TRUE_BITS = 400,
    MOST_TERMS = 400
};

static const peri_arithmetic ARITHMETICS[] = {PERI_ARITHMETIC_PORTABLE, PERI_ARITHMETIC_AUTO,
                                              PERI_ARITHMETIC_ARB};

/* Term k is (1 + 2 i)/7 times 2^this times the one before. */
static int (*log2_ratio)(slong k);

static int steady(slong k)
{
    (void)k;
    return 0;
}

/* The terms fall far enough for one word, and then rise to their first height. */
static int dipping(slong k)
{
    return k <= 3 ? -20 : k <= 6 ? 23 : -8;
}

static void set_row(const peri_series_row *row, peri_wave_series *series, slong k)
{
    peri_arith *ar = series->ar;
    const peri_lanes *seventh = peri_lanes_reciprocal(ar, 7);
    PERI_SUM(ar, row->factors[0].re, SCALED(ldexp(1, log2_ratio(k)), seventh));
    PERI_SUM(ar, row->factors[0].im, SCALED(ldexp(2, log2_ratio(k)), seventh));
}

static void set_true_sum(acb_t sum)
{
    acb_t term, factor;
    acb_init(term);
    acb_init(factor);
    acb_one(term);
    acb_zero(sum);
    acb_set_si_si(factor, 1, 2);
    acb_div_si(factor, factor, 7, TRUE_BITS);
    for (slong k = 1; k < MOST_TERMS; k++) {
        acb_add(sum, sum, term, TRUE_BITS);
        acb_mul(term, term, factor, TRUE_BITS);
        acb_mul_2exp_si(term, term, log2_ratio(k));
    }
    acb_clear(term);
    acb_clear(factor);
}

/* Returns the stated error. */
static double assert_covered(peri_arithmetic arithmetic, double wanted_bits)
{
    peri_arith arith, *ar = &arith;
    peri_wave_series series;
    ck_assert_int_eq(peri_arithmetic_resolve(&arithmetic, arithmetic, NULL), PERI_OK);
    peri_arith_init(ar, arithmetic, BITS);
    peri_wave_series_init(&series, ar);
    const peri_recurrence_form form = {.given = 1, .depth = 2, .set_row = set_row};
    peri_wave_series_start(&series, &form, 1, wanted_bits);
    C_SUM(peri_series_term(&series, 0, 0), C_PLUS(REAL(ar->one)));
    double bits[PERI_LANES];
    PERI_FOR_LANES (lane)
        bits[lane] = wanted_bits;
    peri_wave_series_run(&series, ar->zero, bits, MOST_TERMS);
    const peri_complex value = peri_wave_series_sum(&series, 0, 0, 1).value;
    const double log2_error = series.log2_error[0][0];

    acb_t found, truth;
    acb_init(found);
    acb_init(truth);
    set_true_sum(truth);
    peri_lanes_get_lane(ar, acb_realref(found), value.re, 0);
    peri_lanes_get_lane(ar, acb_imagref(found), value.im, 0);
    acb_sub(found, found, truth, TRUE_BITS);
    ck_assert_double_le(peri_arb_log2(acb_realref(found)), log2_error);
    ck_assert_double_le(peri_arb_log2(acb_imagref(found)), log2_error);
    acb_clear(found);
    acb_clear(truth);
    peri_wave_series_clear(&series);
    peri_arith_clear(ar);
    return log2_error;
}

START_TEST(the_error_covers_the_terms_left_out)
{
    log2_ratio = steady;
    for (int bits = 10; bits <= BITS; bits += 11)
        ck_assert_double_lt(assert_covered(ARITHMETICS[_i], bits), 4 - bits);
}
END_TEST

START_TEST(the_error_covers_short_terms_that_rise_again)
{
    log2_ratio = dipping;
    assert_covered(ARITHMETICS[_i], BITS);
}
END_TEST

void add_tests(TCase *tests)
{
    const int count = sizeof ARITHMETICS / sizeof *ARITHMETICS;
    tcase_add_loop_test(tests, the_error_covers_the_terms_left_out, 0, count);
    tcase_add_loop_test(tests, the_error_covers_short_terms_that_rise_again, 0, count);
}
