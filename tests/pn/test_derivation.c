#include "series_asserts.h"

#include <periastra/orbit.h>

#include "pn/engine/engine.h"

#include <string.h>

enum {
    PREC = 400
};

static slong count_of(const peri_result *result, const char *key)
{
    arb_t count;
    arb_init(count);
    ck_assert_int_eq(peri_result_get_arb(count, NULL, result, key, NULL), PERI_OK);
    const slong n = arf_get_si(arb_midref(count), ARF_RND_NEAR);
    arb_clear(count);
    return n;
}

START_TEST(every_check_passes_but_for_the_known_misprints)
{
    peri_result *result = peri_result_new();
    ck_assert_int_eq(peri_pn_verify(result, pn, &error), PERI_OK);
    ck_assert_int_eq(count_of(result, "failed"), 0);
    ck_assert_int_eq(count_of(result, "misprints"), 5);
    ck_assert_int_gt(count_of(result, "passed"), 100);
    peri_result_free(result);
}
END_TEST

START_TEST(every_name_is_derived_and_described)
{
    const char *name;
    for (slong i = 0; (name = peri_pn_name(i)); i++) {
        ck_assert_msg(derive(name) != NULL, "%s", name);
        ck_assert_ptr_nonnull(peri_pn_description(name));
    }
    ck_assert_ptr_null(peri_pn_name(-1));
    ck_assert_ptr_null(peri_pn_description("norm"));
}
END_TEST

START_TEST(series_stop_where_the_inputs_do)
{
    ck_assert_int_eq(peri_series_order(derive("U_SH"), "ic2"), 5);
    ck_assert_int_eq(peri_series_order(derive("U_x_iota"), "x"), 5);
    ck_assert_int_eq(peri_series_order(derive("j_of_x_iota"), "x"), 3);
    ck_assert_int_eq(peri_series_order(derive("U_gsf_pe"), "1/p"), 5);
    ck_assert_int_eq(peri_series_order(derive("U_x_iota_4PN"), "x"), 6);
    ck_assert_int_eq(peri_series_order(derive("U_gsf_4PN"), "e"), 22);
    ck_assert_int_eq(peri_series_order(derive_to("U_gsf_4PN", 7), "e"), 8);
    assert_series(derive_to("U_gsf_pe", 1), parse("-je/p - 2*je^2/p^2 + O(1/p^3)", NULL), "1/p");
    assert_series(derive_to("Omega_r", 0), parse("sqrt(eps)^3 + O(sqrt(eps)^5)", NULL),
                  "sqrt(eps)");
}
END_TEST

START_TEST(a_higher_order_keeps_the_lower_terms)
{
    static const char *const names[] = {
        "y_of_pe",          "lambda_of_pe",   "U_0_pe",    "lambda_circ", "U_0_geodesic",
        "invp_of_y_lambda", "je_of_y_lambda", "U_gsf_4PN", "U_eps_j_4PN", "U_x_iota_4PN"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        for (slong order = 0; order < 7; order++)
            ck_assert_msg(peri_series_equal(derive_to(names[i], order), derive_to(names[i], 8)),
                          "%s at order %ld", names[i], order);
}
END_TEST

START_TEST(refusals_name_their_cause)
{
    series value;
    assert_refused(peri_pn_derive(&value, pn, "U_gsf_pe", 4, &error), PERI_ERR_ORDER, &error,
                   "through 3PN");
    ck_assert_ptr_null(value);
    assert_refused(peri_pn_derive(&value, pn, "u_gsf", 3, &error), PERI_ERR_INPUT, &error,
                   "did you mean 'U_gsf'");
    assert_refused(peri_pn_derive(&value, pn, "norm", 3, &error), PERI_ERR_INPUT, &error,
                   "unknown");
    assert_refused(peri_pn_derive(&value, pn, "U_0_pe", -2, &error), PERI_ERR_INPUT, &error,
                   "negative");
    assert_refused(peri_pn_derive(&value, pn, "U_0_pe", 1000, &error), PERI_ERR_LIMIT, &error,
                   "limited");
    assert_refused(peri_pn_derive(&value, pn, "U_gsf_4PN", WORD_MAX, &error), PERI_ERR_LIMIT,
                   &error, "limited");
}
END_TEST

/* Kavanagh, Ottewill & Wardell, Phys. Rev. D 92, 084025 (2015). */
START_TEST(circular_self_force_at_4pn)
{
    assert_series(derive_to("U_gsf_4PN", 0),
                  parse("(-1157/15 + 677/512*Pi^2 - 128/5*EulerGamma - 256/5*log(2)"
                        " + 64/5*log(p))/p^5 + O(e^2)",
                        NULL),
                  "e");
}
END_TEST

START_TEST(the_4pn_series_start_with_the_result_of_the_metric)
{
    assert_series(peri_series_truncate(peri_series_known(derive("U_x_iota_4PN")), "x", 5),
                  derive("U_x_iota"), "x");
    assert_series(peri_series_truncate(peri_series_known(derive("U_eps_j_4PN")), "eps", 5),
                  derive("U_eps_j"), "eps");
    assert_series(peri_series_coefficient(derive("U_x_iota_4PN"), "x", 5), derive("V_4PN"), "e");
    assert_series(peri_series_coefficient(derive("U_eps_j_4PN"), "eps", 5), derive("Uj_4PN"), "e");
    series self_force = peri_series_known(derive("U_gsf_pe_4PN"));
    assert_series(peri_series_truncate(self_force, "1/p", 5), derive("U_gsf_pe"), "1/p");
    series last = peri_series_sub(self_force, peri_series_known(derive("U_gsf_pe")));
    assert_series(peri_series_substitute(last, PERI_WITH({"je", parse("1 - e^2 + O(e^22)", NULL)})),
                  derive("U_gsf_4PN"), "e");
}
END_TEST

/* On circular orbits the first law gives both redshifts from the energy, so that
 * X1 z1 + X2 z2 = 1 + nu (E - 2 Omega J), with Omega dJ = dE. The energy is that of Damour,
 * Jaranowski & Schaefer, Phys. Rev. D 89, 064058 (2014). */
START_TEST(circular_redshifts_at_4pn_obey_the_first_integral)
{
    series eps = parse("eps_3PN + x^5*(-3969/128 + (-123671/5760 + 9037/1536*Pi^2"
                       " + 896/15*EulerGamma + 448/15*log(16*x))*nu"
                       " + (-498449/3456 + 3157/576*Pi^2)*nu^2 + 301/1728*nu^3 + 77/31104*nu^4)"
                       " + O(x^6)",
                       PERI_WITH({"eps_3PN", peri_series_known(derive("eps_circ"))}));

    /* The 3PN term of iota is the one at which eps(x, iota) is the circular energy. */
    series zero = parse("0", NULL);
    series iota = parse("known + c*x^3 + O(x^4)",
                        PERI_WITH({"known", peri_series_known(derive("iota_circ"))}));
    series on_orbit = peri_series_substitute(
        parse("known + x^5*(local + tail) + O(x^6)",
              PERI_WITH({"known", peri_series_known(derive("eps_of_x_iota"))},
                        {"local", derive("eps_4PN_local")},
                        {"tail", peri_series_coefficient(derive("eps_4PN_tail"), "e", 0)})),
        PERI_WITH({"iota", iota}));
    series excess = peri_series_coefficient(peri_series_sub(on_orbit, eps), "x", 5);
    series c = peri_series_div(peri_series_coefficient(excess, "c", 0),
                               peri_series_scale(peri_series_coefficient(excess, "c", 1), -1, 1));
    iota = peri_series_substitute(iota, PERI_WITH({"c", c}));

    series redshift =
        peri_series_substitute(derive("U_x_iota_4PN"), PERI_WITH({"iota", iota}, {"e", zero}));
    series other = peri_series_substitute(redshift, PERI_WITH({"Delta", parse("-Delta", NULL)}));
    series omega_j = parse("((1 - (1 - Delta)/2/U1 - (1 + Delta)/2/U2)/nu - eps/2)/2",
                           PERI_WITH({"U1", redshift}, {"U2", other}, {"eps", eps}));
    series momentum = parse("omega_j/sqrt(x)^3", PERI_WITH({"omega_j", omega_j}));
    assert_series(parse("sqrt(x)^3*J_x", PERI_WITH({"J_x", peri_series_derivative(momentum, "x")})),
                  peri_series_scale(peri_series_derivative(eps, "x"), -1, 2), "x");
}
END_TEST

static void evaluate(arb_t value, const char *name, slong order, const peri_binding *point)
{
    series number = peri_series_substitute(peri_series_known(derive_to(name, order)), point);
    ck_assert_msg(peri_series_get_arb(value, number, PREC), "%s", name);
}

/* The error of the 10PN series is the 11PN term, to within the 1% that the later ones add. */
static void assert_10pn(const char *name, const arb_t exact, const peri_binding *point)
{
    arb_t tenth, next;
    arb_init(tenth);
    arb_init(next);
    evaluate(tenth, name, 10, point);
    evaluate(next, name, 11, point);
    arb_sub(next, next, tenth, PREC);
    arb_sub(tenth, exact, tenth, PREC);
    arb_div(tenth, tenth, next, PREC);
    assert_near(tenth, "1", "0.01");
    arb_clear(tenth);
    arb_clear(next);
}

static series midpoint(const arb_t x)
{
    fmpq_t value;
    fmpq_init(value);
    arf_get_fmpq(value, arb_midref(x));
    series number = peri_series_number(peri_pn_ring(pn), value);
    fmpq_clear(value);
    return number;
}

START_TEST(appendix_b_at_10pn_equals_the_geodesic)
{
    static const char *const eccentricities[] = {"1/100", "3/5", "12/13"};
    fmpq_t p, e;
    arb_t redshift, y, lambda, omega_r;
    fmpq_init(p);
    fmpq_init(e);
    arb_init(redshift);
    arb_init(y);
    arb_init(lambda);
    arb_init(omega_r);
    set_number(p, "10000");
    set_number(e, eccentricities[_i]);
    peri_options *options = options_with_digits(70);
    peri_result *orbit = peri_result_new();
    ck_assert_int_eq(peri_orbit(orbit, p, e, options, NULL), PERI_OK);
    peri_result_get_arb(redshift, NULL, orbit, "U_0", NULL);
    peri_result_get_arb(omega_r, NULL, orbit, "Omega_r", NULL);
    peri_result_get_arb(y, NULL, orbit, "Omega_phi", NULL);
    arb_sub(lambda, y, omega_r, PREC);
    arb_div(lambda, omega_r, lambda, PREC);
    arb_sqr(y, y, PREC);
    arb_root_ui(y, y, 3, PREC);
    arb_mul(lambda, lambda, y, PREC);
    arb_mul_ui(lambda, lambda, 3, PREC);

    series je = parse("1 - e^2", PERI_WITH({"e", parse(eccentricities[_i], NULL)}));
    const peri_binding *at_pe = PERI_WITH({"p", parse("10000", NULL)}, {"je", je});
    assert_10pn("U_0_pe", redshift, at_pe);
    assert_10pn("y_of_pe", y, at_pe);
    assert_10pn("lambda_of_pe", lambda, at_pe);

    arb_sqrt(lambda, lambda, PREC);
    const peri_binding *at_frequencies =
        PERI_WITH({"y", midpoint(y)}, {"sqrt(lambda)", midpoint(lambda)});
    assert_10pn("U_0_geodesic", redshift, at_frequencies);
    peri_series_get_arb(y, je, PREC);
    assert_10pn("je_of_y_lambda", y, at_frequencies);
    peri_series_get_arb(y, parse("1/10000", NULL), PREC);
    assert_10pn("invp_of_y_lambda", y, at_frequencies);

    peri_result_free(orbit);
    peri_options_free(options);
    fmpq_clear(p);
    fmpq_clear(e);
    arb_clear(redshift);
    arb_clear(y);
    arb_clear(lambda);
    arb_clear(omega_r);
}
END_TEST

/* Eq. (4.51) at p = 10 and e = 3/5, summed through each order. */
START_TEST(the_self_force_at_a_point_order_by_order)
{
    static const char *const expected[] = {"-0.064", "-0.072192", "-0.074752",
                                           "-0.077129771273187142"};
    fmpq_t p, e;
    arb_t value;
    fmpq_init(p);
    fmpq_init(e);
    arb_init(value);
    set_number(p, "10");
    set_number(e, "3/5");
    const peri_assignment point[] = {{"p", p}, {"e", e}};
    peri_result *result = peri_result_new();
    ck_assert_int_eq(
        peri_pn_eval(result, "U", derive_to("U_gsf_pe", _i), point, 2, 1, NULL, &error), PERI_OK);
    peri_result_get_arb(value, NULL, result, "U", NULL);
    assert_near(value, expected[_i], "1e-14");
    peri_result_free(result);
    fmpq_clear(p);
    fmpq_clear(e);
    arb_clear(value);
}
END_TEST

START_TEST(replaced_inputs_reach_the_results)
{
    series before = derive("U_SH_N");
    ck_assert_int_eq(
        peri_pn_read_inputs(pn, "phi = G*m2/r12; g00 = -1 + 4*phi*ic2;", "mine", &error), PERI_OK);
    assert_series(peri_series_sub(derive("U_SH_N"), before), parse("(1 + Delta)/2/r", NULL), "ic2");

    peri_result *result = peri_result_new();
    assert_refused(peri_pn_verify(result, pn, &error), PERI_ERR_CHECK, &error, "checks failed");
    char *report = peri_pn_report(result);
    ck_assert_ptr_nonnull(strstr(report, "failed    printed U_SH_N\n"));
    ck_assert_ptr_nonnull(strstr(report, "ok        the radial action gives K\n"));
    peri_string_free(report);
    peri_result_free(result);
}
END_TEST

START_TEST(bad_inputs_change_nothing)
{
    assert_refused(peri_pn_read_inputs(pn, "K = 1; g_00 = 1;", "mine", &error), PERI_ERR_INPUT,
                   &error, "mine:1:8: 'g_00' is not an input");
    assert_refused(peri_pn_read_inputs(pn, "K = 1 + 3*esp/j;", "mine", &error), PERI_ERR_INPUT,
                   &error, "esp");
    assert_refused(peri_pn_read_inputs_file(pn, "no such file", &error), PERI_ERR_INPUT, &error,
                   "no such file");
    assert_series(derive_to("iota_circ", 2), parse("1 + (-9/2 + 7/3*nu)*x + O(x^2)", NULL), "x");
}
END_TEST

START_TEST(a_step_needs_only_its_own_inputs)
{
    series value;
    ck_assert_int_eq(peri_pn_read_inputs(pn, "er2_ADM = 1 - j + eps;", "mine", &error), PERI_OK);
    assert_refused(peri_pn_derive(&value, pn, "U_gsf_pe", PERI_PN_DEFAULT_ORDER, &error),
                   PERI_ERR_DOMAIN, &error, "contradict");
    assert_series(derive_to("U_first_law", 0),
                  parse("1 + (3/4 + 3/4*Delta - nu/2)*eps + O(eps^2)", NULL), "eps");
}
END_TEST

START_TEST(users_formulas_are_compared_term_by_term)
{
    peri_formulas *formulas = peri_formulas_new();
    peri_result *result = peri_result_new();
    peri_formulas_read(formulas,
                       "s = 1 - e^2; U_gsf_pe = -s/p - 2*s^2/p^2 + O(1/p^3);"
                       "V_N = 3/2*X2 - nu/3;"
                       "lambda_circ = 1 - 9/2*y - 9/4*y^2 - 27/4*y^3 + y^4;",
                       "mine", NULL);
    assert_refused(peri_pn_verify_formulas(result, pn, formulas, PERI_PN_DEFAULT_ORDER, &error),
                   PERI_ERR_CHECK, &error, "2 of 3");
    ck_assert_str_eq(peri_result_text(peri_result_row(result, "checks", 0), "status"), "ok");
    ck_assert_str_eq(peri_result_text(peri_result_row(result, "checks", 1), "detail"),
                     "nu: -1/3 instead of -1/2");
    ck_assert_str_eq(peri_result_text(peri_result_row(result, "checks", 2), "detail"),
                     "beyond the derived order, so not checked: y^4\n"
                     "the terms before agree; to compare just those, add: O(y^4)");

    peri_formulas_read(formulas, "V_5PN = 1;", "more", NULL);
    assert_refused(peri_pn_verify_formulas(result, pn, formulas, PERI_PN_DEFAULT_ORDER, &error),
                   PERI_ERR_INPUT, &error, "more:1:1: unknown series 'V_5PN'");
    ck_assert_ptr_null(peri_result_key(result, 0));
    peri_result_free(result);
    peri_formulas_free(formulas);
}
END_TEST

/* Is asked before every product, and stops at the one that it has counted down to. */
static int count_down(void *products, const char *stage, double done, double seconds_left)
{
    (void)stage, (void)done, (void)seconds_left;
    pn->watch.next_report = 0;
    return --*(slong *)products < 0;
}

static peri_status run_command(char **output, peri_result *result, int command)
{
    switch (command) {
    case 0:
        return peri_pn_export(output, pn, NULL, 0, PERI_PN_DEFAULT_ORDER, "toolkit", NULL);
    case 1:
        return peri_pn_calc(output, pn, "diff(U_eps_j, j)", "text", NULL, 0, "python", NULL);
    case 2:
        return peri_pn_average_text(output, pn, "vv*log(r)/r", "text", "text", NULL);
    case 3:
        return peri_pn_verify_text(result, pn, "V_N = 1;", "text", NULL);
    default:
        return peri_pn_verify(result, pn, NULL);
    }
}

START_TEST(a_progress_callback_cancels_at_any_product)
{
    char *output = NULL;
    peri_result *result = peri_result_new();
    slong products = 40L * _i;
    peri_pn_set_progress(pn, count_down, &products);
    ck_assert_int_eq(run_command(&output, result, _i % 5), PERI_ERR_CANCELLED);
    ck_assert_ptr_null(output);
    ck_assert_ptr_null(peri_result_row(result, "checks", 0));
    peri_result_free(result);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, make_pn, free_pn);
    tcase_add_test(tests, every_check_passes_but_for_the_known_misprints);
    tcase_add_test(tests, every_name_is_derived_and_described);
    tcase_add_test(tests, series_stop_where_the_inputs_do);
    tcase_add_test(tests, a_higher_order_keeps_the_lower_terms);
    tcase_add_test(tests, refusals_name_their_cause);
    tcase_add_test(tests, circular_self_force_at_4pn);
    tcase_add_test(tests, the_4pn_series_start_with_the_result_of_the_metric);
    tcase_add_test(tests, circular_redshifts_at_4pn_obey_the_first_integral);
    tcase_add_loop_test(tests, appendix_b_at_10pn_equals_the_geodesic, 0, 3);
    tcase_add_loop_test(tests, the_self_force_at_a_point_order_by_order, 0, 4);
    tcase_add_test(tests, replaced_inputs_reach_the_results);
    tcase_add_test(tests, bad_inputs_change_nothing);
    tcase_add_test(tests, a_step_needs_only_its_own_inputs);
    tcase_add_test(tests, users_formulas_are_compared_term_by_term);
    tcase_add_loop_test(tests, a_progress_callback_cancels_at_any_product, 0, 15);
}
