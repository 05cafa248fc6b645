/* Quantities by name, doubles in and out, and orbits named by their frequencies. */
#include "support/support.h"

#include <periastra/periastra.h>

#include "core/number.h"
#include "quantities/request.h"

#include <math.h>
#include <string.h>

/* Names and values in turn, ending with NULL. */
static peri_status compute(peri_result *result, const char *quantity, const char *const *words,
                           const peri_options *options, peri_error *error)
{
    peri_inputs *inputs = peri_inputs_new();
    for (; *words; words += 2)
        peri_inputs_set(inputs, words[0], words[1]);
    const peri_status status = peri_compute(result, quantity, inputs, NULL, options, error);
    peri_inputs_free(inputs);
    return status;
}
#define INPUTS(...) ((const char *const[]){__VA_ARGS__, NULL})

START_TEST(version_macros_match_the_library)
{
    char version[32];
    snprintf(version, sizeof version, "%d.%d.%d", PERI_VERSION_MAJOR, PERI_VERSION_MINOR,
             PERI_VERSION_PATCH);
    ck_assert_str_eq(version, peri_version());
}
END_TEST

START_TEST(a_double_is_its_shortest_decimal)
{
    static const struct {
        double value;
        const char *text;
    } cases[] = {{0.1, "1/10"},
                 {-2.5, "-5/2"},
                 {0, "0"},
                 {1e-300, "1e-300"},
                 {1e23, "1e23"},
                 {0.1 + 0.2, "0.30000000000000004"},
                 {1 / 3., "0.3333333333333333"}};
    fmpq_t number, expected;
    fmpq_init(number);
    fmpq_init(expected);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        set_number(expected, cases[i].text);
        ck_assert(peri_number_set_d(number, cases[i].value));
        ck_assert_msg(fmpq_equal(number, expected), "%s", cases[i].text);
    }
    ck_assert(!peri_number_set_d(number, NAN) && !peri_number_set_d(number, INFINITY));
    fmpq_clear(number);
    fmpq_clear(expected);
}
END_TEST

static void assert_double_covers(double value, double radius, const arb_t ball)
{
    arb_t cover;
    arb_init(cover);
    arb_set_d(cover, value);
    mag_set_d(arb_radref(cover), radius);
    ck_assert(arb_contains(cover, ball));
    ck_assert(radius <= 2e-16 * fabs(value));
    arb_clear(cover);
}

START_TEST(doubles_cover_their_rounding)
{
    peri_result *result = peri_result_new();
    peri_options *options = options_with_digits(40);
    peri_inputs *inputs = peri_inputs_new();
    peri_error error;
    peri_inputs_set_d(inputs, "l", 2);
    peri_inputs_set_d(inputs, "omega", 0.1);
    peri_inputs_set_d(inputs, "r", 10);
    ck_assert_int_eq(peri_compute(result, "radial", inputs, NULL, options, NULL), PERI_OK);
    ck_assert_str_eq(peri_result_text(result, "omega"), "0.1");
    ck_assert_int_eq(peri_result_kind(result, "omega"), PERI_ENTRY_EXACT);
    ck_assert_int_eq(peri_result_kind(result, "X_in"), PERI_ENTRY_COMPLEX);
    ck_assert_int_eq(peri_result_kind(result, "none"), PERI_ENTRY_ABSENT);

    double value[2], radius[2];
    peri_bound bound = PERI_BOUND_ESTIMATED;
    acb_t ball;
    acb_init(ball);
    static const char *const keys[] = {"X_in", "omega"};
    for (int i = 0; i < 2; i++) {
        ck_assert_int_eq(peri_result_get_complex_d(value, radius, &bound, result, keys[i], NULL),
                         PERI_OK);
        peri_result_get_acb(ball, NULL, result, keys[i], NULL);
        assert_double_covers(value[0], radius[0], acb_realref(ball));
        assert_double_covers(value[1], radius[1], acb_imagref(ball));
        ck_assert_int_eq(bound, PERI_BOUND_PROVEN);
    }
    assert_refused(peri_result_get_d(value, NULL, NULL, result, "X_in", &error), PERI_ERR_INPUT,
                   &error, "complex");
    assert_refused(peri_result_get_d(value, NULL, NULL, NULL, "X_in", &error), PERI_ERR_INPUT,
                   &error, "no number");

    peri_inputs_set_d(inputs, "l", 400);
    peri_inputs_set_d(inputs, "omega", 0);
    peri_inputs_set_d(inputs, "r", 100);
    ck_assert_int_eq(peri_compute(result, "radial", inputs, NULL, NULL, NULL), PERI_OK);
    peri_result_get_complex_d(value, radius, NULL, result, "X_in", NULL);
    ck_assert(isinf(radius[0]));
    peri_result_get_complex_d(value, radius, NULL, result, "X_up", NULL);
    ck_assert(value[0] == 0 && radius[0] > 0);

    peri_inputs_set_d(inputs, "r", NAN);
    assert_refused(peri_compute(result, "radial", inputs, NULL, NULL, &error), PERI_ERR_INPUT,
                   &error, "not finite");
    acb_clear(ball);
    peri_inputs_free(inputs);
    peri_options_free(options);
    peri_result_free(result);
}
END_TEST

START_TEST(columns_come_whole)
{
    peri_result *result = peri_result_new();
    peri_error error;
    compute(result, "orbit", INPUTS("omega_r", "0.012", "omega_phi", "0.066"), NULL, NULL);
    ck_assert_int_eq(peri_result_row_count(result, "orbits"), 2);
    ck_assert_int_eq(peri_result_row_count(result, "p"), 0);
    double values[4], radii[4];
    ck_assert_int_eq(
        peri_result_get_complex_column(values, radii, NULL, result, "orbits", "Omega_phi", NULL),
        PERI_OK);
    ck_assert(fabs(values[2] - 0.066) < 1e-15 && values[3] == 0 && radii[3] == 0);
    ck_assert_int_eq(peri_result_get_column(values, NULL, NULL, result, "orbits", "e", NULL),
                     PERI_OK);
    ck_assert(0.22 < values[0] && values[0] < values[1] && values[1] < 0.31);
    assert_refused(peri_result_get_column(values, NULL, NULL, result, "orbits", "q", &error),
                   PERI_ERR_INPUT, &error, "no number 'q'");
    assert_refused(peri_result_get_column(values, NULL, NULL, result, "p", "e", &error),
                   PERI_ERR_INPUT, &error, "no table 'p'");
    peri_result_free(result);
}
END_TEST

START_TEST(nothing_is_ignored)
{
    peri_result *result = peri_result_new();
    peri_options *options = options_with_digits(3);
    peri_error error;
    assert_refused(compute(result, "fluxes", INPUTS("p", "10"), options, &error), PERI_ERR_INPUT,
                   &error, "redshift, flux");
    assert_refused(compute(result, "flux", INPUTS("p", "10"), options, &error), PERI_ERR_INPUT,
                   &error, "-e is missing");
    assert_refused(compute(result, "flux", INPUTS("p", "10", "ecc", "0"), options, &error),
                   PERI_ERR_INPUT, &error, "no input 'ecc'");
    assert_refused(compute(result, "flux", INPUTS("p", "10", "lmax", "0"), options, &error),
                   PERI_ERR_INPUT, &error, "lmax is an option");
    assert_refused(
        compute(result, "radial", INPUTS("l", "2.5", "omega", "1", "r", "3"), options, &error),
        PERI_ERR_INPUT, &error, "l: ");

    fmpq_t p, e;
    fmpq_init(p);
    fmpq_init(e);
    fmpq_set_si(p, 10, 1);
    peri_options_set(options, "gauge", "lorenz", NULL);
    assert_refused(peri_flux(result, p, e, options, &error), PERI_ERR_INPUT, &error,
                   "gauge=lorenz");
    assert_refused(compute(result, "orbit", INPUTS("p", "10", "e", "0"), options, &error),
                   PERI_ERR_INPUT, &error, "gauge=lorenz");
    /* An option that cannot change a geodesic has always been passed over here. */
    ck_assert_int_eq(peri_orbit(result, p, e, options, NULL), PERI_OK);
    fmpq_clear(p);
    fmpq_clear(e);
    peri_options_free(options);
    peri_result_free(result);
}
END_TEST

START_TEST(inputs_are_parsed_and_put_in_order_without_their_defaults)
{
    peri_inputs inputs = {0};
    for (const char *const *word = INPUTS("e", "0.40", "a", "0.0", "x", "2/2", "p", "1e1"); *word;
         word += 2)
        peri_inputs_set(&inputs, word[0], word[1]);
    peri_request request;
    ck_assert_int_eq(peri_request_init(&request, &peri_flux_quantity, &inputs, NULL, NULL),
                     PERI_OK);
    ck_assert_int_eq(request.inputs.count, 2);
    ck_assert_str_eq(request.inputs.values[0].name, "p");
    ck_assert(fmpq_equal_ui(request.inputs.values[0].number, 10));
    peri_request_clear(&request);
    peri_inputs_clear(&inputs);
}
END_TEST

START_TEST(every_quantity_describes_itself)
{
    peri_result *result = peri_result_new();
    slong count = 0;
    for (; peri_quantity_name(count); count++) {
        ck_assert_int_eq(peri_quantity_describe(result, peri_quantity_name(count), NULL), PERI_OK);
        ck_assert_str_eq(peri_result_text(result, "name"), peri_quantity_name(count));
        ck_assert_int_gt(peri_result_row_count(result, "columns"), 0);
        ck_assert_str_eq(peri_result_text(peri_result_row(result, "options", 0), "name"), "digits");
    }
    ck_assert_int_ge(count, 5);
    peri_result_free(result);
}
END_TEST

START_TEST(error_covers_the_step_to_a_rational_orbit)
{
    const char *const *frequencies = INPUTS("omega_r", "0.008", "omega_phi", "0.0095");
    peri_result *fine = peri_result_new(), *rough = peri_result_new();
    peri_options *options = options_with_digits(11);
    ck_assert_int_eq(compute(fine, "redshift", frequencies, options, NULL), PERI_OK);
    options->starvation = (peri_starvation){"rational neighbour", 24};
    ck_assert_int_eq(compute(rough, "redshift", frequencies, options, NULL), PERI_ERR_ACCURACY);
    arb_t truth, ball;
    arb_init(truth);
    arb_init(ball);
    static const char *const keys[] = {"U_gsf", "z_1", "U_0", "Omega_r"};
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        peri_result_get_arb(truth, NULL, fine, keys[i], NULL);
        peri_result_get_arb(ball, NULL, rough, keys[i], NULL);
        ck_assert_msg(arb_overlaps(ball, truth) && arb_rel_accuracy_bits(ball) > 4, "%s", keys[i]);
    }
    arb_clear(truth);
    arb_clear(ball);
    peri_options_free(options);
    peri_result_free(fine);
    peri_result_free(rough);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, version_macros_match_the_library);
    tcase_add_test(tests, a_double_is_its_shortest_decimal);
    tcase_add_test(tests, doubles_cover_their_rounding);
    tcase_add_test(tests, columns_come_whole);
    tcase_add_test(tests, nothing_is_ignored);
    tcase_add_test(tests, inputs_are_parsed_and_put_in_order_without_their_defaults);
    tcase_add_test(tests, every_quantity_describes_itself);
    tcase_add_test(tests, error_covers_the_step_to_a_rational_orbit);
}
