/* Each truncation of a proven Teukolsky mode is in its ball. */
#include "support/support.h"

#include "modes/teukolsky/averages.h"
#include "modes/teukolsky/harmonic.h"
#include "modes/teukolsky/mode.h"

static const struct {
    const char *part, *e, *x;
    slong k, n;
} STARVED[] = {{"quadrature", "0.4", "1", 0, 1},
               {"quadrature", "0", "0.3", 1, 0},
               {"phase series", "0.4", "1", 0, 1},
               {"spheroidal series", "0", "0.3", 1, 0},
               {"spheroidal series", "0", "1", 0, 0}};

static peri_result *new_mode(int index, slong starved_bits)
{
    peri_options *options = options_with_digits(10);
    peri_result *result = peri_result_new();
    peri_orbit_params orbit;
    peri_orbit_params_init(&orbit);
    set_number(orbit.a, "0.9");
    set_number(orbit.p, "6");
    set_number(orbit.e, STARVED[index].e);
    set_number(orbit.x, STARVED[index].x);
    options->bits = strcmp(STARVED[index].part, "phase series") == 0 ? 400 : 200;
    options->starvation = (peri_starvation){STARVED[index].part, starved_bits};
    const peri_mode_indices indices = {3, 2, STARVED[index].k, STARVED[index].n};
    ck_assert(peri_status_has_result(peri_teukolsky_mode(result, &orbit, indices, options, NULL)));
    peri_orbit_params_clear(&orbit);
    peri_options_free(options);
    return result;
}

START_TEST(a_starved_mode_contains_the_truth)
{
    peri_result *starved = new_mode(_i, 40), *truth = new_mode(_i, 1000);
    for (slong i = 0; i < truth->count; i++) {
        const peri_entry *entry = &truth->entries[i];
        ck_assert_msg(acb_overlaps(entry->value, peri_result_find(starved, entry->key)->value),
                      "%s", entry->key);
    }
    const slong rough = acb_rel_accuracy_bits(peri_result_find(starved, "Z_inf")->value);
    ck_assert_int_gt(rough, 4);
    ck_assert_int_gt(acb_rel_accuracy_bits(peri_result_find(truth, "Z_inf")->value), rough + 40);
    peri_result_free(starved);
    peri_result_free(truth);
}
END_TEST

/* In a whole mode the error of lambda would hide that of the harmonic. */
START_TEST(starved_polar_averages_contain_the_truth)
{
    enum {
        BITS = 200
    };
    peri_orbit_params orbit;
    peri_orbit_params_init(&orbit);
    set_number(orbit.a, "0.9");
    set_number(orbit.p, "6");
    set_number(orbit.x, "0.3");
    peri_kerr_geodesic geodesic;
    peri_kerr_geodesic_init(&geodesic, &orbit, BITS);
    peri_calc *calc = &geodesic.calc;
    const peri_teukolsky_source source = {&geodesic, 2, 1, 0, NUM(1), BITS, NULL};
    peri_radial_averages factors[2];
    for (int i = 0; i < 2; i++) {
        peri_harmonic harmonic;
        peri_harmonic_init(&harmonic, 3, 2, geodesic.constants.a, BITS, calc->prec,
                           (peri_starvation){"spheroidal series", i ? 1000 : 20});
        ck_assert_int_eq(peri_average_over_theta(&factors[i], calc, &source, &harmonic, 0, NULL),
                         PERI_OK);
        peri_harmonic_clear(&harmonic);
    }
    for (int row = 0; row < PERI_SOURCE_ROWS; row++)
        ck_assert(acb_overlaps(factors[0].by_r[row], factors[1].by_r[row]));
    peri_kerr_geodesic_clear(&geodesic);
    peri_orbit_params_clear(&orbit);
}
END_TEST

/* At large c the eigenvalues come in close pairs. Each l must still get its own, in order. */
START_TEST(eigenvalues_are_distinct_and_in_order)
{
    arb_t c, before;
    arb_init(c);
    arb_init(before);
    arb_set_si(c, _i ? -15 : 15);
    arb_neg_inf(before);
    for (slong l = 2; l <= 7; l++) {
        peri_harmonic harmonic;
        peri_harmonic_init(&harmonic, l, 1, c, 150, 300, (peri_starvation){NULL, 0});
        ck_assert(arb_gt(harmonic.lambda, before));
        ck_assert_int_gt(arb_rel_accuracy_bits(harmonic.lambda), 100);
        arb_set(before, harmonic.lambda);
        peri_harmonic_clear(&harmonic);
    }
    arb_clear(c);
    arb_clear(before);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_starved_mode_contains_the_truth, 0,
                        sizeof STARVED / sizeof *STARVED);
    tcase_add_test(tests, starved_polar_averages_contain_the_truth);
    tcase_add_loop_test(tests, eigenvalues_are_distinct_and_in_order, 0, 2);
}
