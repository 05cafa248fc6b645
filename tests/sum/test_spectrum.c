/* The sum over n of one (l, m) whose modes cancel by many words. */
#include "support/interrupt.h"
#include "support/support.h"

#include "core/numeric.h"
#include "sum/part_sum.h"

enum {
    L = 73,
    M = 33,
    TOLERANCE = -185
};

static void sum_over_n(arb_t sum, peri_arithmetic arithmetic, slong tolerance)
{
    peri_orbit_params orbit;
    peri_orbit_params_init(&orbit);
    set_number(orbit.p, "10");
    set_number(orbit.e, "0.4");
    ck_assert_int_eq(peri_arithmetic_resolve(&arithmetic, arithmetic, NULL), PERI_OK);
    const peri_sum_plan plan = {.kind = PERI_SUM_REDSHIFT,
                                .solver = peri_solver_for(&orbit),
                                .orbit = &orbit,
                                .lmin = L,
                                .lmax = L,
                                .log2_tolerances =
                                    flint_calloc(L + 1, sizeof *plan.log2_tolerances)};
    plan.log2_tolerances[L][0] = tolerance;
    peri_sum_source source;
    peri_sum_source_init(&source, &plan, arithmetic, 392);
    peri_worker *worker = peri_worker_new(&source, NO_INTERRUPT);
    peri_totals totals;
    peri_totals_init(&totals, L);
    double wanted_bits = 0;
    ck_assert_int_eq(peri_part_sum(&totals, &wanted_bits, worker, M), PERI_WALK_DONE);
    arb_set(sum, peri_total(&totals, L, 0));

    peri_totals_clear(&totals);
    peri_worker_free(worker);
    peri_sum_source_clear(&source);
    flint_free(plan.log2_tolerances);
    peri_orbit_params_clear(&orbit);
}

START_TEST(words_hold_the_sum_that_arb_finds_at_a_tighter_tolerance)
{
    arb_t words, reference;
    arb_init(words);
    arb_init(reference);
    sum_over_n(words, PERI_ARITHMETIC_AUTO, TOLERANCE);
    sum_over_n(reference, PERI_ARITHMETIC_ARB, TOLERANCE - 12);
    ck_assert_double_le(peri_mag_log2(arb_radref(words)), TOLERANCE);
    ck_assert(arb_contains(words, reference));
    arb_clear(words);
    arb_clear(reference);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, words_hold_the_sum_that_arb_finds_at_a_tighter_tolerance);
}
