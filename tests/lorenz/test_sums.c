/* The redshift and h_uu along the orbit. */
#include "fixture.h"

#include <periastra/redshift.h>

#include "core/options.h"
#include "core/text.h"
#include "orbit/samples.h"

#include <math.h>
#include <string.h>

/* With no intervals, the redshift alone. */
static peri_status sum(peri_result *result, const char *p, const char *e, slong intervals,
                       const peri_options *options, peri_error *error)
{
    peri_orbit_params orbit;
    orbit_init(&orbit, p, e);
    peri_options lorenz = peri_options_resolve(options);
    lorenz.gauge = PERI_GAUGE_LORENZ;
    const peri_status status =
        intervals ? peri_lorenz_huu(result, orbit.p, orbit.e, intervals, options, error)
                  : peri_redshift(result, orbit.p, orbit.e, &lorenz, error);
    peri_orbit_params_clear(&orbit);
    return status;
}

static peri_result *summed(const char *p, const char *e, slong intervals,
                           const peri_options *options)
{
    peri_error error;
    peri_result *result = peri_result_new();
    ck_assert_msg(sum(result, p, e, intervals, options, &error) == PERI_OK, "%s", error.message);
    return result;
}

static void assert_holds(const peri_result *result, const char *key, const char *expected)
{
    fmpq_t value;
    arb_t ball;
    fmpq_init(value);
    arb_init(ball);
    set_number(value, expected);
    get_real(ball, result, key);
    ck_assert_msg(arb_contains_fmpq(ball, value), "the error of %s is too small", key);
    fmpq_clear(value);
    arb_clear(ball);
}

/* Circular orbits: Dolan et al., arXiv:1406.4890, Table III. Eccentric ones: the 10PN series of
 * Munna and Evans, arXiv:2203.13832. */
static const struct {
    const char *p, *e, *U_gsf;
    slong digits;
} published[] = {
    {"5", "0", "-0.4666523741995578", 6},
    {"12", "0", "-0.10193557238626713", 9},
    {"100", "0", "-0.010205282730027606", 1},
    {"12", "1e-30", "-0.10193557238626713", 2},
    {"1000", "0.01", "-1.001904627035591960827741e-3", 6},
};

START_TEST(redshift_has_published_values_within_its_error)
{
    peri_options *options = options_with_digits(published[_i].digits);
    peri_result *result = summed(published[_i].p, published[_i].e, 0, options);
    assert_result_digits(result, "U_gsf", published[_i].U_gsf, published[_i].digits - 1);
    assert_holds(result, "U_gsf", published[_i].U_gsf);
    peri_result_free(result);
    peri_options_free(options);
}
END_TEST

static double cell(const peri_result *result, const char *table, slong row, const char *key)
{
    return get_double(peri_result_row(result, table, row), key);
}

static void assert_cells_overlap(const peri_result *row, const char *key, const peri_result *other,
                                 const char *other_key)
{
    arb_t x, y;
    arb_init(x);
    arb_init(y);
    get_real(x, row, key);
    get_real(y, other, other_key);
    ck_assert_msg(arb_overlaps(x, y), "%s and %s differ", key, other_key);
    arb_clear(x);
    arb_clear(y);
}

/* The proper-time average of the table, by the trapezoidal rule. */
static double average_along(const peri_result *result, const char *p, const char *e,
                            slong intervals)
{
    peri_orbit_params orbit;
    peri_geodesic geodesic;
    peri_orbit_samples samples;
    orbit_init(&orbit, p, e);
    peri_geodesic_init(&geodesic, orbit.p, orbit.e, 64);
    peri_orbit_samples_init(&samples, &geodesic, intervals / 2, NULL);
    double average = 0;
    for (slong k = 0; k <= intervals / 2; k++)
        average += arf_get_d(arb_midref(samples.weight + k), ARF_RND_NEAR) / 2 *
                   (cell(result, "along_orbit", k, "h_uu_R") +
                    cell(result, "along_orbit", intervals - k, "h_uu_R"));
    peri_orbit_samples_clear(&samples);
    peri_geodesic_clear(&geodesic);
    peri_orbit_params_clear(&orbit);
    return average;
}

/* The average of B in place of its value would leave a constant as large as the last l-mode. */
START_TEST(pointwise_modes_are_continuous_fall_off_and_average)
{
    const slong points = 4;
    peri_options *options = options_with_digits(4);
    options->details = true;
    peri_result *result = summed("30", "0.02", points, options);
    const slong lmax = (slong)get_double(result, "l_max");
    for (slong i = 0; i < (lmax + 1) * points; i++) {
        const peri_result *row = peri_result_row(result, "l_modes_along_orbit", i);
        assert_cells_overlap(row, "inner", row, "outer");
    }
    for (slong k = 0; k < points; k++) {
        double scaled[2] = {0};
        for (slong l = lmax - 1; l <= lmax; l++)
            scaled[lmax - l] = cell(result, "l_modes_along_orbit", l * points + k, "outer") *
                               (double)(l * (l + 1));
        ck_assert_double_eq_tol(scaled[0] / scaled[1], 1, 3e-3);
    }
    ck_assert_double_eq_tol(
        average_along(result, "30", "0.02", points) / get_double(result, "h_uu_R"), 1, 1e-5);
    peri_result_free(result);
    peri_options_free(options);
}
END_TEST

/* Far out, h_uu^R is the -2/r of the black hole's recoil and the -2 alpha of the gauge. So many
 * intervals are filled in from a Fourier series. */
START_TEST(pointwise_field_has_its_newtonian_limit)
{
    const slong intervals = 50;
    peri_options *options = options_with_digits(3);
    peri_result *result = summed("3000", "0.02", intervals, options);
    for (slong k = 0; k <= intervals; k++) {
        const double r = 3000 / (1 + 0.02 * cos(cell(result, "along_orbit", k, "chi")));
        ck_assert_double_eq_tol(cell(result, "along_orbit", k, "r") / r, 1, 1e-14);
        const double newtonian = -2 / r - 2 * get_double(result, "alpha");
        ck_assert_double_eq_tol(cell(result, "along_orbit", k, "h_uu_R") / newtonian, 1, 1e-3);
    }
    ck_assert_ptr_null(peri_result_row(result, "along_orbit", intervals + 1));
    peri_result_free(result);
    peri_options_free(options);
}
END_TEST

static void assert_identical(peri_result *result, const peri_result *other)
{
    arb_t x, y;
    arb_init(x);
    arb_init(y);
    get_real(x, result, "U_gsf");
    get_real(y, other, "U_gsf");
    ck_assert(arb_equal(x, y));
    arb_clear(x);
    arb_clear(y);
    peri_result_free(result);
}

enum {
    MOST_PARTS = 64
};

typedef struct {
    char *keys[MOST_PARTS], *values[MOST_PARTS];
    slong count;
} shelf;

static char *copy_of(const char *text)
{
    peri_text copy = {0};
    peri_text_printf(&copy, "%s", text);
    return peri_text_release(&copy);
}

static peri_status load_part(void *data, const char *key, char **value, peri_error *error)
{
    const shelf *parts = data;
    (void)error;
    slong i = parts->count - 1;
    while (i >= 0 && strcmp(parts->keys[i], key) != 0)
        i--;
    *value = i < 0 ? NULL : copy_of(parts->values[i]);
    return PERI_OK;
}

static peri_status save_part(void *data, const char *key, const char *value, peri_error *error)
{
    shelf *parts = data;
    (void)error;
    ck_assert_int_lt(parts->count, MOST_PARTS);
    parts->keys[parts->count] = copy_of(key);
    parts->values[parts->count++] = copy_of(value);
    return PERI_OK;
}

static int cancel_halfway(void *data, const char *stage, double done, double seconds_left)
{
    (void)data;
    (void)stage;
    (void)seconds_left;
    return done > 0.5;
}

START_TEST(threads_and_interruptions_change_no_bit)
{
    shelf parts = {0};
    peri_options *options = options_with_digits(4);
    peri_result *plain = summed("15", "0", 0, options), *cancelled = peri_result_new();
    options->threads = 3;
    assert_identical(summed("15", "0", 0, options), plain);

    options->checkpoints = &(peri_checkpoints){load_part, save_part, &parts};
    peri_options_set_progress(options, cancel_halfway, NULL);
    ck_assert_int_eq(sum(cancelled, "15", "0", 0, options, NULL), PERI_ERR_CANCELLED);
    ck_assert_ptr_null(peri_result_key(cancelled, 0));
    ck_assert_int_gt(parts.count, 2);
    parts.values[2][strlen(parts.values[2]) / 2] = '\0';
    peri_options_set_progress(options, NULL, NULL);
    assert_identical(summed("15", "0", 0, options), plain);
    /* Each l once, and the damaged one again. */
    ck_assert_int_eq(parts.count, (slong)get_double(plain, "l_max") + 2);

    for (slong i = 0; i < parts.count; i++) {
        peri_string_free(parts.keys[i]);
        peri_string_free(parts.values[i]);
    }
    peri_result_free(plain);
    peri_result_free(cancelled);
    peri_options_free(options);
}
END_TEST

START_TEST(a_short_sum_says_so_and_keeps_an_honest_error)
{
    peri_error error;
    peri_options *options = options_with_digits(12);
    peri_result *result = peri_result_new();
    options->lmax = 8;
    assert_refused(sum(result, "12", "0", 0, options, &error), PERI_ERR_ACCURACY, &error, "U_gsf");
    assert_holds(result, "U_gsf", "-0.10193557238626713");
    peri_result_free(result);
    peri_options_free(options);
}
END_TEST

START_TEST(refusals)
{
    static const struct {
        const char *p, *e;
        slong intervals, digits, lmax;
        peri_status status;
        const char *cause;
    } jobs[] = {
        {"6.4", "0.2", 0, 6, 0, PERI_ERR_DOMAIN, "separatrix"},
        {"3", "0", 4, 6, 0, PERI_ERR_DOMAIN, "light ring"},
        {"20", "0.9", 0, 6, 0, PERI_ERR_LIMIT, "rwz"},
        {"6.40001", "0.2", 0, 6, 0, PERI_ERR_LIMIT, "rwz"},
        {"1e70", "0.1", 0, 2, 0, PERI_ERR_LIMIT, "p <= 1e30"},
        {"10", "0", 0, 101, 0, PERI_ERR_LIMIT, "digits"},
        {"10", "0", 0, 90, 0, PERI_ERR_LIMIT, "l up to"},
        {"3.3", "0", 20, 14, 0, PERI_ERR_LIMIT, "l up to"}, /* only with the table's extra digit */
        {"10", "0", 0, 6, 3, PERI_ERR_INPUT, "lmax"},
        {"10", "0", -1, 6, 0, PERI_ERR_INPUT, "intervals"},
        {"10", "0", 10001, 6, 0, PERI_ERR_LIMIT, "intervals"},
    };
    peri_result *result = peri_result_new();
    for (size_t i = 0; i < sizeof jobs / sizeof *jobs; i++) {
        peri_error error;
        peri_options *options = options_with_digits(jobs[i].digits);
        options->lmax = jobs[i].lmax;
        assert_refused(sum(result, jobs[i].p, jobs[i].e, jobs[i].intervals, options, &error),
                       jobs[i].status, &error, jobs[i].cause);
        ck_assert_ptr_null(peri_result_key(result, 0));
        peri_options_free(options);
    }
    peri_result_free(result);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, redshift_has_published_values_within_its_error, 0,
                        sizeof published / sizeof *published);
    tcase_add_test(tests, pointwise_modes_are_continuous_fall_off_and_average);
    tcase_add_test(tests, pointwise_field_has_its_newtonian_limit);
    tcase_add_test(tests, threads_and_interruptions_change_no_bit);
    tcase_add_test(tests, a_short_sum_says_so_and_keeps_an_honest_error);
    tcase_add_test(tests, refusals);
}
