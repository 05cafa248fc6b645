/* Strides and windows on real orbits, against sums and batches that skip nothing; and what a flux
 * leaves out in l and in e. */
#include "support/interrupt.h"
#include "support/support.h"

#include <periastra/redshift.h>

#include "core/numeric.h"
#include "sum/part_sum.h"

typedef struct {
    const char *p, *e;
    peri_sum_kind kind;
    slong lmin, lmax, m;
    slong log2_tolerance; /* of a sum; or the bits of a batch */
    slong n, n_step;      /* of a batch */
} eccentric_case;

typedef struct {
    peri_orbit_params orbit;
    peri_sum_plan plan;
    peri_sum_source source;
    peri_worker *worker;
} bench;

static void set_up(bench *b, const eccentric_case *c, bool skips_nothing, slong log2_tolerance)
{
    peri_orbit_params_init(&b->orbit);
    set_number(b->orbit.p, c->p);
    set_number(b->orbit.e, c->e);
    b->plan = (peri_sum_plan){.kind = c->kind,
                              .solver = peri_solver_for(&b->orbit),
                              .orbit = &b->orbit,
                              .rates = c->kind == PERI_SUM_FLUX ? PERI_RATE_P : 0,
                              .lmin = c->lmin,
                              .lmax = c->lmax,
                              .digits = (double)-log2_tolerance / PERI_BITS_PER_DIGIT - 8,
                              .skips_nothing = skips_nothing};
    b->plan.log2_tolerances = flint_calloc((size_t)c->lmax + 1, sizeof *b->plan.log2_tolerances);
    for (slong i = 0; i < (c->lmax + 1) * PERI_MAX_TOTALS; i++)
        b->plan.log2_tolerances[i / PERI_MAX_TOTALS][i % PERI_MAX_TOTALS] = log2_tolerance;
    peri_arithmetic arithmetic = PERI_ARITHMETIC_AUTO;
    peri_arithmetic_resolve(&arithmetic, arithmetic, NULL);
    peri_sum_source_init(&b->source, &b->plan, arithmetic, 4L * PERI_BITS_PER_WORD);
    b->worker = peri_worker_new(&b->source, NO_INTERRUPT);
}

static void tear_down(bench *b)
{
    peri_worker_free(b->worker);
    peri_sum_source_clear(&b->source);
    flint_free(b->plan.log2_tolerances);
    peri_orbit_params_clear(&b->orbit);
}

static void sum_part(peri_totals *totals, const eccentric_case *c, bool skips_nothing)
{
    bench b;
    double wanted_bits = 0;
    set_up(&b, c, skips_nothing, c->log2_tolerance - (skips_nothing ? 6 : 0));
    peri_totals_init(totals, c->lmax);
    ck_assert_int_eq(peri_part_sum(totals, &wanted_bits, b.worker, c->m), PERI_WALK_DONE);
    tear_down(&b);
}

static const eccentric_case SUMS[] = {
    {"10", "0.85", PERI_SUM_FLUX, 3, 3, 1, .log2_tolerance = -60}, /* the horizon rings */
    {"12", "0.9", PERI_SUM_FLUX, 2, 3, 2, .log2_tolerance = -50},
    {"1000", "0.9", PERI_SUM_REDSHIFT, 4, 5, 3, .log2_tolerance = -40},
    {"7.7000001", "0.85", PERI_SUM_REDSHIFT, 3, 3, 0, .log2_tolerance = -30},
};

START_TEST(a_sum_with_strides_holds_the_finer_one_without)
{
    peri_totals strided, whole;
    sum_part(&strided, &SUMS[_i], false);
    sum_part(&whole, &SUMS[_i], true);
    for (slong i = 0; i < (whole.lmax + 1) * PERI_MAX_TOTALS; i++)
        ck_assert_msg(arb_contains(strided.sums + i, whole.sums + i), "total %ld", (long)i);
    ck_assert_int_lt(strided.modes, whole.modes);
    peri_totals_clear(&strided);
    peri_totals_clear(&whole);
}
END_TEST

/* The last product of each lane, with its error. */
static void solve_batch(arb_ptr products, const eccentric_case *c, bool skips_nothing)
{
    bench b;
    set_up(&b, c, skips_nothing, 0);
    peri_worker_set(b.worker, &(peri_harmonics){
                                  .m = c->m, .n = c->n, .n_step = c->n_step, .count = PERI_LANES});
    for (int stage = 0; stage < PERI_MAX_STAGES; stage++)
        b.worker->bits[c->lmax][stage] = (double)c->log2_tolerance + (skips_nothing ? 30 : 0);
    ck_assert(peri_worker_solve(b.worker, &c->lmax, 1));
    const peri_product *product =
        peri_worker_products(b.worker, c->lmax) + peri_product_count(&b.plan) - 1;
    for (int lane = 0; lane < PERI_LANES; lane++) {
        double log2_error = -INFINITY;
        for (int stage = 0; stage < PERI_MAX_STAGES; stage++)
            log2_error = peri_log2_sum(log2_error, product->log2_error[stage][lane]);
        peri_lanes_get_lane(&b.worker->ar, products + lane, product->value, lane);
        peri_mag_set_log2(arb_radref(products + lane), log2_error);
    }
    tear_down(&b);
}

START_TEST(a_batch_with_a_window_holds_the_finer_one_without)
{
    enum {
        TRIALS = 32
    };
    static const char *const orbits[][2] = {
        {"20", "0.95"}, {"8", "0.9"}, {"500", "0.97"}, {"11", "0.8"}};
    arb_ptr windowed = _arb_vec_init(PERI_LANES), whole = _arb_vec_init(PERI_LANES);
    flint_rand_t state;
    peri_rand_init(state);
    for (int trial = 0; trial < TRIALS; trial++) {
        /* A high l at a low frequency makes the integrand grow most under the window. */
        const bool grows = trial % 4 == 2;
        const slong l = grows ? random_between(state, 20, 40) : random_between(state, 2, 14);
        const slong sign = trial % 3 ? 1 : -1;
        eccentric_case c = {orbits[trial % 4][0],
                            orbits[trial % 4][1],
                            trial / 4 % 2,
                            l,
                            l,
                            .m = random_between(state, 0, l)};
        c.log2_tolerance = random_between(state, 16, grows ? 40 : 80);
        c.n = sign * random_between(state, 40, trial % 4 >= 2 ? 400 : 1000);
        c.n_step = sign * random_between(state, 1, FLINT_ABS(c.n) / 20);
        solve_batch(windowed, &c, false);
        solve_batch(whole, &c, true);
        for (int lane = 0; lane < PERI_LANES; lane++)
            ck_assert_msg(arb_overlaps(windowed + lane, whole + lane), "trial %d", trial);
    }
    peri_rand_clear(state);
    _arb_vec_clear(windowed, PERI_LANES);
    _arb_vec_clear(whole, PERI_LANES);
}
END_TEST

static void assert_flux_holds(const char *p_text, const char *e_text, peri_options *starved)
{
    static const char *const keys[] = {"Edot_inf", "Edot_hor", "Ldot_inf",
                                       "Ldot_hor", "pdot",     "edot"};
    peri_options *fine = options_with_digits(starved->digits + 1);
    peri_result *results[2] = {peri_result_new(), peri_result_new()};
    arb_ptr balls = _arb_vec_init(2);
    fmpq_t p, e;
    fmpq_init(p);
    fmpq_init(e);
    set_number(p, p_text);
    set_number(e, e_text);
    ck_assert_int_eq(peri_flux(results[0], p, e, starved, NULL), PERI_ERR_ACCURACY);
    ck_assert_int_eq(peri_flux(results[1], p, e, fine, NULL), PERI_OK);
    for (size_t key = 0; key < sizeof keys / sizeof *keys; key++) {
        for (int i = 0; i < 2; i++)
            ck_assert_int_eq(peri_result_get_arb(balls + i, NULL, results[i], keys[key], NULL),
                             PERI_OK);
        ck_assert_msg(arb_overlaps(balls, balls + 1), "%s at p = %s", keys[key], p_text);
    }
    fmpq_clear(p);
    fmpq_clear(e);
    _arb_vec_clear(balls, 2);
    peri_result_free(results[0]);
    peri_result_free(results[1]);
    peri_options_free(fine);
}

START_TEST(a_flux_that_ends_early_in_l_holds_the_whole)
{
    static const char *const orbits[][2] = {
        {"4", "0"}, {"7.2", "0.3"}, {"6.7", "0.01"}, {"7.12", "0.5"}};
    peri_options *options = options_with_digits(4);
    for (options->lmax = 2; options->lmax <= 5; options->lmax++)
        assert_flux_holds(orbits[_i][0], orbits[_i][1], options);
    peri_options_free(options);
}
END_TEST

START_TEST(a_stand_in_that_is_too_eccentric_is_in_the_error)
{
    peri_options *options = options_with_digits(7);
    options->starvation = (peri_starvation){"stand-in", 8};
    assert_flux_holds(_i ? "6.01" : "30", "1e-20", options);
    peri_options_free(options);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_sum_with_strides_holds_the_finer_one_without, 0,
                        sizeof SUMS / sizeof *SUMS);
    tcase_add_test(tests, a_batch_with_a_window_holds_the_finer_one_without);
    tcase_add_loop_test(tests, a_flux_that_ends_early_in_l_holds_the_whole, 0, 4);
    tcase_add_loop_test(tests, a_stand_in_that_is_too_eccentric_is_in_the_error, 0, 2);
}
