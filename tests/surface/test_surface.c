/* The geodesic under a surface, and its error, with known functions in place of the self-force. */
#include "support/support.h"

#include "core/numeric.h"
#include "orbit/kerr/geodesic.h"
#include "surface/build.h"
#include "surface/nodes.h"

#include "surface/means.h"

static const char *const ORBITS[][3] = {{"0", "10", "0.4"},     {"0", "7.600001", "0.8"},
                                        {"0.9", "2.9", "0.5"},  {"-0.9", "11", "0.8"},
                                        {"0.99", "1.6", "0.1"}, {"0.5", "1e6", "0.9"}};

/* 1/U_0 = <dtau/dt> tests the constants, the weights and the points together. */
START_TEST(the_mean_is_that_of_the_geodesic)
{
    peri_orbit_params orbit;
    peri_kerr_geodesic geodesic;
    peri_orbit_params_init(&orbit);
    set_number(orbit.a, ORBITS[_i][0]);
    set_number(orbit.p, ORBITS[_i][1]);
    set_number(orbit.e, ORBITS[_i][2]);
    peri_kerr_geodesic_init(&geodesic, &orbit, 64);
    const peri_kernel kernel = {.a = fmpq_get_d(orbit.a), .u_max = 1, .x_max = 1};
    const double p = fmpq_get_d(orbit.p), e = fmpq_get_d(orbit.e);
    real_path path;
    real_set_points(&path, real_set_constants(&path, &kernel, p, e));
    double t = 0, tau = 0;
    for (int i = 0; i < path.points; i++) {
        const real_point point = real_point_at(&path, i);
        t += point.dt;
        tau += pow(p * point.u, -2);
    }
    ck_assert_double_eq_tol(t / tau / peri_arb_double(geodesic.U_0), 1, 1e-10);
    ck_assert_double_eq_tol(path.L / peri_arb_double(geodesic.constants.L), 1, 1e-13);
    const double separatrix = peri_surface_separatrix(&orbit);
    ck_assert_double_eq_tol(real_set_constants(&path, &kernel, separatrix, e), 0, 1e-12);
    peri_kerr_geodesic_clear(&geodesic);
    peri_orbit_params_clear(&orbit);
}
END_TEST

typedef struct {
    double a, ripple, radius;
} mock;

/* Like z_1 it is <u> on a wide orbit, and it is no polynomial. No kernel can follow the ripple. */
static double mock_value(const mock *m, double p, double e)
{
    const peri_kernel kernel = {.a = m->a, .u_max = 1, .x_max = 1};
    real_path path;
    const double gap = real_set_constants(&path, &kernel, p, e);
    if (e > 0)
        real_set_points(&path, gap);
    double sum = 0, time = 0;
    for (int i = 0; i < path.points; i++) {
        const real_point point = real_point_at(&path, i);
        sum += point.dt * point.u * exp(point.u * (1 + point.X));
        time += point.dt;
    }
    return sum / time * (1 + m->ripple * pow(sin(1e4 * e + 1e3 * log(p)), 99));
}

static peri_status sample_mock(peri_result *result, const peri_orbit_params *orbit,
                               const peri_options *options, const void *data, peri_error *error)
{
    const mock *m = data;
    const double value = mock_value(m, fmpq_get_d(orbit->p), fmpq_get_d(orbit->e));
    arb_t z;
    arb_init(z);
    arb_set_d(z, value);
    mag_set_d(arb_radref(z), m->radius * value);
    peri_result_add_real(result, "z_1", z, PERI_BOUND_ESTIMATED);
    arb_clear(z);
    return peri_report_progress(options, "mock", 1, 0, error);
}

static peri_status build_mock(peri_surface **surface, const mock *m, const char *tolerance,
                              const peri_options *options)
{
    peri_inputs *inputs = peri_inputs_new();
    peri_inputs_set(inputs, "tolerance", tolerance);
    peri_inputs_set(inputs, "e_max", "0.8");
    peri_inputs_set_d(inputs, "a", m->a);
    const peri_status status = peri_surface_build_from(
        surface, "z_1", inputs, (peri_sampler){sample_mock, m}, options, NULL);
    peri_inputs_free(inputs);
    return status;
}

/* Every value that the surface gives, with its error, on random orbits. */
static void assert_covers(const peri_surface *surface, const mock *m)
{
    flint_rand_t state;
    peri_orbit_params orbit;
    peri_result *result = peri_result_new();
    arb_t value, truth;
    peri_rand_init(state);
    peri_orbit_params_init(&orbit);
    arb_init(value);
    arb_init(truth);
    fmpq_set_si(orbit.a, lround(10 * m->a), 10);
    for (int trial = 0; trial < 300; trial++) {
        fmpq_set_si(orbit.e, random_between(state, 0, 800), 1000);
        const double gap = pow(10, (double)random_between(state, -500, 400) / 100);
        fmpq_set_si(orbit.p, lround(1e9 * (peri_surface_separatrix(&orbit) + gap)), 1000000000);
        peri_result_empty(result);
        ck_assert_int_eq(peri_surface_add_values(result, surface, orbit.p, orbit.e, NULL), PERI_OK);
        peri_result_get_arb(value, NULL, result, "z_1", NULL);
        arb_set_d(truth, mock_value(m, fmpq_get_d(orbit.p), fmpq_get_d(orbit.e)) * (1 + m->radius));
        ck_assert_msg(arb_contains(value, truth), "trial %d", trial);
    }
    arb_clear(value);
    arb_clear(truth);
    peri_result_free(result);
    peri_orbit_params_clear(&orbit);
    peri_rand_clear(state);
}

START_TEST(the_error_holds_on_other_orbits)
{
    const mock m = {.a = _i == 1 ? 0.7 : 0, .radius = _i == 2 ? 2e-5 : 0};
    peri_surface *surface = NULL;
    ck_assert_int_eq(build_mock(&surface, &m, _i == 2 ? "1e-4" : "1e-7", NULL), PERI_OK);
    assert_covers(surface, &m);
    peri_surface_free(surface);
}
END_TEST

/* The error of a fit can peak there, between the corners. */
START_TEST(every_batch_has_a_wide_orbit_of_middling_eccentricity)
{
    enum {
        BATCH = 32
    };
    peri_orbit_params domain, orbit;
    peri_orbit_params_init(&domain);
    peri_orbit_params_init(&orbit);
    set_number(domain.e, "0.5");
    for (slong first = 0; first < 10L * BATCH; first += BATCH) {
        int found = 0;
        for (slong index = first; index < first + BATCH; index++) {
            peri_surface_node(&orbit, &domain, index);
            found += fmpq_get_d(orbit.p) > 1e4 && fabs(fmpq_get_d(orbit.e) - 0.25) < 0.2;
        }
        ck_assert_int_gt(found, 0);
    }
    peri_orbit_params_clear(&domain);
    peri_orbit_params_clear(&orbit);
}
END_TEST

START_TEST(a_tolerance_out_of_reach_is_reported)
{
    const mock m = {.ripple = 1e-4};
    peri_surface *surface = NULL;
    ck_assert_int_eq(build_mock(&surface, &m, "1e-7", NULL), PERI_ERR_ACCURACY);
    assert_covers(surface, &m);
    peri_surface_free(surface);
}
END_TEST

static int stop_fitting(void *data, const char *stage, double done, double seconds_left)
{
    (void)data, (void)done, (void)seconds_left;
    return strcmp(stage, "fitting") == 0;
}

START_TEST(a_build_can_be_stopped)
{
    peri_options *options = options_with_digits(5);
    peri_surface *surface = NULL;
    peri_options_set_progress(options, stop_fitting, NULL);
    ck_assert_int_eq(build_mock(&surface, &(mock){0}, "1e-7", options), PERI_ERR_CANCELLED);
    ck_assert_ptr_null(surface);
    peri_options_free(options);
}
END_TEST

START_TEST(gradients_and_refusals)
{
    peri_surface *surface = NULL;
    peri_error error;
    double value = 0, gradient[2];
    ck_assert_int_eq(peri_surface_load(&surface, "tests/surface/format-1.surface", NULL), PERI_OK);
    /* From `periastra dynamics -p 10 -e 0.4`. */
    ck_assert_int_eq(peri_surface_value(&value, gradient, surface, NULL, 10, 0.4, NULL), PERI_OK);
    ck_assert_double_eq_tol(gradient[0], -0.007952471862, 1e-9);
    ck_assert_double_eq_tol(gradient[1], -0.07544709574 * 0.8, 1e-8);
    ck_assert_int_eq(peri_surface_value(&value, gradient, surface, "z_1", 7, 0, NULL), PERI_OK);
    ck_assert_double_eq_tol(gradient[1], 0, 1e-13);
    ck_assert_int_eq(peri_surface_value(&value, gradient, surface, NULL, 1e100, 0.5, NULL),
                     PERI_OK);
    ck_assert_double_eq_tol(value * 1e100, 0.75, 1e-14);

    static const double outside[][2] = {{7, 0.5}, {6, 0},    {5, 0},     {-10, 0.1},    {10, 0.51},
                                        {NAN, 0}, {10, NAN}, {10, -0.1}, {INFINITY, 0}, {1, 0.1}};
    for (size_t i = 0; i < sizeof outside / sizeof *outside; i++) {
        assert_refused(peri_surface_value(&value, gradient, surface, NULL, outside[i][0],
                                          outside[i][1], &error),
                       PERI_ERR_DOMAIN, &error, "outside the surface");
        ck_assert(isnan(value) && isnan(gradient[0]) && isnan(gradient[1]));
    }
    ck_assert_int_ne(peri_surface_save(surface, NULL, NULL), PERI_OK);
    peri_surface_free(surface);
    ck_assert_int_eq(peri_surface_load(&surface, NULL, NULL), PERI_ERR_INPUT);
    ck_assert_int_eq(peri_surface_build(&surface, NULL, NULL, NULL, NULL, NULL), PERI_ERR_INPUT);
    ck_assert_int_eq(peri_surface_value(&value, NULL, NULL, NULL, 10, 0, NULL), PERI_ERR_INPUT);
    ck_assert_int_eq(peri_surface_save(NULL, "unwritten", NULL), PERI_ERR_INPUT);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_batch_has_a_wide_orbit_of_middling_eccentricity);
    tcase_add_loop_test(tests, the_mean_is_that_of_the_geodesic, 0, sizeof ORBITS / sizeof *ORBITS);
    tcase_add_loop_test(tests, the_error_holds_on_other_orbits, 0, 3);
    tcase_add_test(tests, a_tolerance_out_of_reach_is_reported);
    tcase_add_test(tests, a_build_can_be_stopped);
    tcase_add_test(tests, gradients_and_refusals);
}
