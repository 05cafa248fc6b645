/* The truncations of the orbit's series. A geodesic whose prec is lowered after it was made starves
 * them, since their arithmetic keeps the precision of its shape. */
#include "support/enclosure.h"

#include "orbit/isoprecession.h"
#include "orbit/samples.h"

enum {
    PREC = 200,
    INTERVALS = 40
};

static void geodesic_init(peri_geodesic *geodesic, int index)
{
    static const char *const orbits[][2] = {{"10", "0.4"}, {"7.5", "0.6"}, {"100", "0.05"}};
    fmpq_t p, e;
    fmpq_init(p);
    fmpq_init(e);
    set_number(p, orbits[index][0]);
    set_number(e, orbits[index][1]);
    peri_geodesic_init(geodesic, p, e, PREC);
    fmpq_clear(p);
    fmpq_clear(e);
}

static void assert_spoilt_but_enclosed(const arb_t rough, const arb_t fine, const char *what)
{
    acb_ptr balls = _acb_vec_init(2);
    acb_set_arb(balls, rough);
    acb_set_arb(balls + 1, fine);
    ck_assert_msg(is_spoilt_but_enclosed(balls, balls + 1, what), "%s was not starved", what);
    _acb_vec_clear(balls, 2);
}

START_TEST(starved_clocks_are_enclosed)
{
    peri_geodesic geodesic;
    peri_orbit_samples rough, fine;
    geodesic_init(&geodesic, _i);
    peri_orbit_samples_init(&fine, &geodesic, INTERVALS, NULL);
    geodesic.prec = 4;
    peri_orbit_samples_init(&rough, &geodesic, INTERVALS, NULL);
    for (slong k = 7; k < INTERVALS; k += 12) {
        assert_spoilt_but_enclosed(rough.t + k, fine.t + k, "t");
        assert_spoilt_but_enclosed(rough.phi + k, fine.phi + k, "phi");
    }
    peri_orbit_samples_clear(&rough);
    peri_orbit_samples_clear(&fine);
    peri_geodesic_clear(&geodesic);
}
END_TEST

START_TEST(a_starved_regularization_parameter_is_enclosed)
{
    peri_geodesic geodesic;
    arb_ptr B = _arb_vec_init(2);
    geodesic_init(&geodesic, _i);
    peri_geodesic_regularization(B + 1, &geodesic);
    geodesic.prec = 10;
    peri_geodesic_regularization(B, &geodesic);
    assert_spoilt_but_enclosed(B, B + 1, "B");
    _arb_vec_clear(B, 2);
    peri_geodesic_clear(&geodesic);
}
END_TEST

/* The search for given frequencies ends with a bracket, of half the working precision. */
START_TEST(a_root_lies_within_its_bracket)
{
    peri_geodesic geodesic;
    peri_isoprecession curve = {0};
    arb_ptr work = _arb_vec_init(5), start = work, end = work + 1, u = work + 2;
    arb_ptr gap = work + 3, e = work + 4;
    geodesic_init(&geodesic, 2 * _i);
    arb_init(curve.K2);
    arb_init(curve.Omega_r);
    arb_div(curve.K2, geodesic.Omega_phi, geodesic.Omega_r, PREC);
    arb_sqr(curve.K2, curve.K2, PREC);
    arb_set(curve.Omega_r, geodesic.Omega_r);
    arb_set_d(start, 0x1p-20);
    for (curve.prec = 110; curve.prec < 180; curve.prec += 6) {
        /* A blurred frequency is hit before the bracket has closed. */
        mag_set(arb_radref(curve.Omega_r), arb_radref(geodesic.Omega_r));
        if (curve.prec % 4 == 0)
            arb_add_error_2exp_si(curve.Omega_r, -curve.prec / 2 - 24);
        peri_isoprecession_end(end, &curve);
        peri_isoprecession_solve(u, &curve, start, end);
        ck_assert(peri_isoprecession_orbit(gap, e, &curve, u));
        ck_assert(arb_is_finite(e) && arb_contains_fmpq(e, geodesic.e));
    }
    arb_clear(curve.K2);
    arb_clear(curve.Omega_r);
    _arb_vec_clear(work, 5);
    peri_geodesic_clear(&geodesic);
}
END_TEST

/* With e = 0.125 +/- 0.125 the two means overlap from the start, though one of them is exact. */
START_TEST(integrals_cover_the_gap_between_the_means)
{
    peri_orbit_shape shapes[2];
    peri_orbit_integrals integrals[2];
    arb_t separatrix_distance, e;
    arb_init(separatrix_distance);
    arb_init(e);
    arb_set_si(separatrix_distance, 4);
    arb_set_d(e, 0.125);
    for (int is_wide = 0; is_wide < 2; is_wide++) {
        mag_set_d(arb_radref(e), 0.125 * is_wide);
        peri_orbit_shape_init_balls(&shapes[is_wide], separatrix_distance, e, PREC);
        peri_orbit_integrals_init(&integrals[is_wide]);
        peri_orbit_integrals_complete(&integrals[is_wide], &shapes[is_wide]);
    }
    ck_assert(arb_is_finite(integrals[1].one) && arb_contains(integrals[1].one, integrals[0].one));
    for (int i = 0; i < 2; i++) {
        peri_orbit_shape_clear(&shapes[i]);
        peri_orbit_integrals_clear(&integrals[i]);
    }
    arb_clear(separatrix_distance);
    arb_clear(e);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, starved_clocks_are_enclosed, 0, 3);
    tcase_add_loop_test(tests, a_starved_regularization_parameter_is_enclosed, 0, 3);
    tcase_add_loop_test(tests, a_root_lies_within_its_bracket, 0, 2);
    tcase_add_test(tests, integrals_cover_the_gap_between_the_means);
}
