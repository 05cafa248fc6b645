/* Batches against the proven solver of single modes, which shares neither method nor arithmetic. */
#include "support/interrupt.h"
#include "support/support.h"

#include <periastra/mode.h>

#include "core/numeric.h"
#include "modes/rw_fast/multipole.h"
#include "sum/worker.h"

#include <stdlib.h>

enum {
    PREC = 700,
    CURRENT_BITS = 30, /* more than the rest, so that the first rungs are rough */
    STARVED_BITS = 16,
    RANDOM_CASES = 24
};

typedef struct {
    char p[32], e[16];
    slong l;
    peri_harmonics harmonics;
    int lane;
    double bits;
    ulong starved; /* a bit for each stage that gets STARVED_BITS */
} batch_case;

/* H, J = Edot/omega, or the real part of A. */
static void proven_product(arb_t product, const peri_result *mode, const char *key)
{
    arb_t omega;
    arb_init(omega);
    acb_t value;
    acb_init(value);
    ck_assert_int_eq(peri_result_get_acb(value, NULL, mode, key, NULL), PERI_OK);
    arb_swap(product, acb_realref(value));
    acb_clear(value);
    if (key[0] == 'E' && !arb_is_zero(product)) {
        peri_result_get_arb(omega, NULL, mode, "omega", NULL);
        arb_div(product, product, omega, PREC);
    }
    arb_clear(omega);
}

static void assert_product(const batch_case *c, const peri_worker *worker,
                           const peri_product *product, const peri_result *mode, const char *key)
{
    arb_t difference, proven;
    arb_init(difference);
    arb_init(proven);
    proven_product(proven, mode, key);
    double error = -INFINITY;
    for (int stage = 0; stage < PERI_STAGES; stage++)
        error = peri_log2_sum(error, product->log2_error[stage][c->lane]);
    peri_lanes_get_lane(&worker->ar, difference, product->value, c->lane);
    arb_sub(difference, difference, proven, PREC);
    ck_assert_msg(isfinite(error) && peri_arb_log2(difference) < error,
                  "%s at p = %s, e = %s, l = %ld, m = %ld, n = %ld: off by 2^%.0f, error 2^%.0f",
                  key, c->p, c->e, c->l, peri_lane_m(&c->harmonics, c->lane),
                  peri_lane_n(&c->harmonics, c->lane), peri_arb_log2(difference), error);
    /* No mode of these cases exceeds its natural size, 1/p, by as much as the bits allow. */
    ck_assert_msg(c->starved || error < 3 * (double)c->l + 30 - c->bits - log2(strtod(c->p, NULL)),
                  "%s has the error 2^%.0f", key, error);
    arb_clear(difference);
    arb_clear(proven);
}

static void check_products(const batch_case *c, const peri_sum_plan *plan, const peri_result *mode,
                           peri_arithmetic arithmetic)
{
    static const char *const keys[] = {"Edot_hor", "Edot_inf", "H", "A"};
    /* A higher l beside it shares the panels and the moments. */
    const slong degrees[] = {c->l, plan->lmax};
    peri_sum_source source;
    peri_sum_source_init(&source, plan, arithmetic, (slong)c->bits + PERI_BITS_PER_WORD);
    peri_worker *worker = peri_worker_new(&source, NO_INTERRUPT);
    peri_worker_set(worker, &c->harmonics);
    for (int i = 0; i < 2 * PERI_STAGES; i++)
        worker->bits[degrees[i % 2]][i / 2] =
            c->starved >> i / 2 & 1 ? STARVED_BITS
                                    : c->bits + (i / 2 >= PERI_INNER_CURRENT ? CURRENT_BITS : 0);
    ck_assert(peri_worker_solve(worker, degrees, 2));
    const peri_product *products = peri_worker_products(worker, c->l);
    for (int j = 0; j < peri_product_count(plan); j++)
        if (j != PERI_PRODUCT_A || worker->omega.value[c->lane] != 0)
            assert_product(c, worker, &products[j], mode,
                           plan->kind == PERI_SUM_REDSHIFT ? "H" : keys[j]);
    peri_worker_free(worker);
    peri_sum_source_clear(&source);
}

static void check_case(const batch_case *c, peri_arithmetic arithmetic)
{
    const slong m = peri_lane_m(&c->harmonics, c->lane), n = peri_lane_n(&c->harmonics, c->lane);
    peri_orbit_params orbit;
    peri_orbit_params_init(&orbit);
    set_number(orbit.p, c->p);
    set_number(orbit.e, c->e);
    peri_options *options = options_with_digits((slong)(c->bits / PERI_BITS_PER_DIGIT) + 8);
    peri_result *mode = peri_result_new();
    ck_assert_int_eq(peri_mode(mode, orbit.p, orbit.e, c->l, m, n, options, NULL), PERI_OK);
    peri_sum_plan plan = {.solver = peri_solver_for(&orbit), .orbit = &orbit, .lmax = c->l + 3};
    for (plan.kind = PERI_SUM_REDSHIFT; plan.kind <= PERI_SUM_MODES; plan.kind++)
        check_products(c, &plan, mode, arithmetic);
    peri_result_free(mode);
    peri_options_free(options);
    peri_orbit_params_clear(&orbit);
}

static peri_arithmetic fastest(void)
{
    peri_arithmetic arithmetic = PERI_ARITHMETIC_AUTO;
    peri_arithmetic_resolve(&arithmetic, arithmetic, NULL);
    return arithmetic;
}

static const batch_case HARD_CASES[] = {
    /* static, and nearly so */
    {"10", "0.4", 2, {.m = 0, .n = 0, .n_step = 1, .count = 16}, 0, 90, 0},
    {"8.0099766693", "0.1", 2, {.m = 1, .n = -7, .n_step = 1, .count = 16}, 5, 140, 0},
    /* high frequency at the light ring */
    {"3.1", "0", 70, {.m = 40, .m_step = 2, .count = 16}, 9, 70, 0},
    /* zoom and whirl */
    {"6.2001", "0.1", 5, {.m = 4, .n = 9, .n_step = 1, .count = 16}, 3, 60, 0},
    /* a narrow strip of analyticity */
    {"7.8240735", "0.912", 6, {.m = 4, .n = 89, .n_step = 1, .count = 16}, 14, 120, 0},
    /* several panels */
    {"20", "0.8", 4, {.m = 3, .n = 41, .n_step = 1, .count = 16}, 15, 60, 0},
    /* long ladders */
    {"1e12", "0.3", 3, {.m = 2, .n = -8, .n_step = -1, .count = 16}, 1, 200, 0},
    /* nearly circular */
    {"10", "1e-30", 6, {.m = 5, .n = -7, .n_step = 1, .count = 16}, 7, 330, 0},
};

START_TEST(hard_modes_lie_within_their_errors)
{
    check_case(&HARD_CASES[_i], fastest());
}
END_TEST

START_TEST(random_modes_lie_within_their_errors_in_every_arithmetic)
{
    static const double gaps[] = {0.01, 0.5, 3, 20, 1e3, 1e7};
    const peri_arithmetic tiers[] = {fastest(), PERI_ARITHMETIC_PORTABLE, PERI_ARITHMETIC_ARB};
    flint_rand_t state;
    peri_rand_init(state);
    for (int i = 0; i < RANDOM_CASES; i++) {
        batch_case c = {.l = random_between(state, 2, 15),
                        .harmonics = {.n_step = 1, .count = PERI_LANES}};
        c.harmonics.m = random_between(state, 0, c.l);
        c.harmonics.n = random_between(state, -24, 16);
        c.lane = (int)random_between(state, 0, PERI_LANES - 1);
        c.bits = (double)random_between(state, 24, 150);
        const double e = 0.01 * (double)random_between(state, 1, 65);
        snprintf(c.e, sizeof c.e, "%.2f", e);
        snprintf(c.p, sizeof c.p, "%.3f", 6 + 2 * e + gaps[random_between(state, 0, 5)]);
        check_case(&c, tiers[i % 3]);
    }
    peri_rand_clear(state);
}
END_TEST

/* A current has at least the bits of its solution, so the two are also starved together. */
START_TEST(a_starved_stage_is_in_the_error)
{
    static const unsigned starved[] = {1 << PERI_ORBIT, 1 << PERI_INNER, 1 << PERI_OUTER,
                                       1 << PERI_INNER | 1 << PERI_INNER_CURRENT,
                                       1 << PERI_OUTER | 1 << PERI_OUTER_CURRENT};
    batch_case c = {"9",
                    "0.2",
                    3 + _i % 2,
                    {.m = 2, .n = -4, .n_step = 1, .count = 16},
                    _i % 2 ? 3 : 7,
                    80,
                    starved[_i / 2]};
    check_case(&c, fastest());
}
END_TEST

/* Sums would choose numbers with a wider range for this flux into the horizon, of 1e-403. */
START_TEST(a_listed_mode_that_underflows_doubles_has_an_error)
{
    enum {
        BITS = 290
    };
    const slong l = 3;
    peri_orbit_params orbit;
    peri_orbit_params_init(&orbit);
    set_number(orbit.p, "1e30");
    set_number(orbit.e, "1e-30");
    const peri_sum_plan plan = {
        .kind = PERI_SUM_MODES, .solver = peri_solver_for(&orbit), .orbit = &orbit, .lmax = l};
    peri_sum_source source;
    peri_sum_source_init(&source, &plan, PERI_ARITHMETIC_PORTABLE, BITS + PERI_BITS_PER_WORD);
    peri_worker *worker = peri_worker_new(&source, NO_INTERRUPT);
    peri_worker_set(worker, &(peri_harmonics){.m = 3, .n = 2, .n_step = 1, .count = 1});
    for (int stage = 0; stage < PERI_STAGES; stage++)
        worker->bits[l][stage] = BITS;
    ck_assert(peri_worker_solve(worker, &l, 1));
    const peri_product *J = peri_worker_products(worker, l) + PERI_HORIZON;
    double value[PERI_LANES];
    peri_lanes_get_doubles(&worker->ar, value, J->value);
    ck_assert(value[0] == 0 && J->log2_size[0] > -INFINITY);
    ck_assert_double_gt(J->log2_error[PERI_ORBIT][0], J->log2_size[0]);
    peri_worker_free(worker);
    peri_sum_source_clear(&source);
    peri_orbit_params_clear(&orbit);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_listed_mode_that_underflows_doubles_has_an_error);
    tcase_add_loop_test(tests, a_starved_stage_is_in_the_error, 0, 10);
    tcase_add_loop_test(tests, hard_modes_lie_within_their_errors, 0,
                        sizeof HARD_CASES / sizeof *HARD_CASES);
    tcase_add_test(tests, random_modes_lie_within_their_errors_in_every_arithmetic);
}
