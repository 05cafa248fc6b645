/* The geodesics that modes and sums build on. */
#include "support/support.h"

#include "orbit/domain.h"
#include "orbit/harmonics.h"
#include "orbit/isoprecession.h"
#include "orbit/samples.h"

#include PERI_ARB_HEADER(acb_hypgeom.h)

static const slong PREC = 256;

static void geodesic_from_text(peri_geodesic *geodesic, const char *p_text, const char *e_text)
{
    fmpq_t p, e;
    fmpq_init(p);
    fmpq_init(e);
    set_number(p, p_text);
    set_number(e, e_text);
    ck_assert_int_eq(peri_check_source_orbit(p, e, NULL), PERI_OK);
    peri_geodesic_init(geodesic, p, e, PREC);
    fmpq_clear(p);
    fmpq_clear(e);
}

/* Favours e = 0, e near 0 and 1, the separatrix and the far field. */
static void random_orbit(fmpq_t p, fmpq_t e, flint_rand_t state)
{
    const ulong kind = n_randint(state, 6);
    fmpq_set_si(e, kind == 0 ? 0 : 1 + (slong)n_randint(state, 999), 1000);
    if (kind == 1 || kind == 2)
        fmpq_div_2exp(e, e, n_randint(state, 200));
    if (kind == 2) {
        fmpq_neg(e, e);
        fmpq_add_ui(e, e, 1);
    }
    fmpq_set_si(p, 1 + (slong)n_randint(state, 999), 100);
    if (n_randint(state, 2))
        fmpq_div_2exp(p, p, n_randint(state, 3) * n_randint(state, 100));
    else
        fmpq_mul_2exp(p, p, n_randint(state, 3) * n_randint(state, 100));
    fmpq_add_ui(p, p, 6);
    fmpq_add(p, p, e);
    fmpq_add(p, p, e);
}

static void assert_agree(const arb_t x, const arb_t y, slong bits)
{
    arb_t both;
    arb_init(both);
    arb_union(both, x, y, 4 * PREC);
    ck_assert_int_ge(arb_rel_accuracy_bits(both), bits);
    arb_clear(both);
}

START_TEST(circular_orbits_have_their_closed_forms)
{
    static const char *const eccentricities[] = {"0", "1e-30"};
    peri_geodesic g;
    geodesic_from_text(&g, "10", eccentricities[_i]);
    assert_digits(g.Omega_r, "1/50", 55);
    assert_digits(g.U_0, "1.19522860933439363996881717969312", 31);   /* sqrt(10/7) */
    assert_digits(g.alpha, "0.11952286093343936399688171796931", 31); /* 1/sqrt(70) */
    peri_geodesic_clear(&g);
}
END_TEST

START_TEST(unstable_circular_orbits_have_no_radial_frequency)
{
    peri_geodesic g;
    peri_orbit_samples samples;
    arb_t omega;
    arb_init(omega);
    geodesic_from_text(&g, "4", "0");
    peri_geodesic_frequency(omega, &g, 2, 0);
    peri_orbit_samples_init(&samples, &g, 2, NULL);
    ck_assert(!g.stable && !arb_is_finite(g.Omega_r));
    assert_digits(omega, "1/4", 70);
    assert_digits(g.U_0, "2", 70);
    assert_digits(g.H_0, "2", 70);
    assert_digits(g.H_1, "-2", 70);
    assert_digits(samples.weight + 1, "1/2", 70);
    ck_assert(arb_is_zero(samples.t + 1) && arb_is_zero(samples.ur + 1));
    peri_orbit_samples_clear(&samples);
    peri_geodesic_clear(&g);
    arb_clear(omega);
}
END_TEST

/* Adds the terms of node k to the averages H_0, H_1, B, U_0 and 1, from their definitions. */
static void add_node(arb_ptr sums, const peri_geodesic *g, const peri_orbit_samples *s, slong k)
{
    arb_ptr terms = _arb_vec_init(5);
    arb_t f;
    arb_init(f);
    arb_sub_ui(f, s->r + k, 2, PREC);
    arb_div(f, f, s->r + k, PREC);
    arb_one(terms + 4);
    arb_div(terms + 3, g->E, f, PREC);
    arb_hypot(terms + 2, s->r + k, g->L, PREC);
    arb_agm(terms + 2, terms + 2, s->r + k, PREC);
    arb_ui_div(terms + 2, 2, terms + 2, PREC);
    arb_div(terms + 1, g->L, s->r + k, PREC);
    arb_sqr(terms + 1, terms + 1, PREC);
    arb_mul_si(terms + 1, terms + 1, -4, PREC);
    arb_sqr(terms, g->E, PREC);
    arb_addmul(terms, s->ur + k, s->ur + k, PREC);
    arb_div(terms, terms, f, PREC);
    arb_mul_2exp_si(terms, terms, 1);
    _arb_vec_scalar_mul(terms, terms, 2, terms + 3, PREC);
    _arb_vec_scalar_div(terms, terms, 2, s->r + k, PREC);
    _arb_vec_scalar_addmul(sums, terms, 5, s->weight + k, PREC);
    _arb_vec_clear(terms, 5);
    arb_clear(f);
}

START_TEST(closed_averages_equal_the_trapezoidal_rule)
{
    static const char *const orbits[][2] = {
        {"10", "0"}, {"5", "0"}, {"10", "0.4"}, {"7.9", "0.8"}, {"1e20", "0.3"}};
    peri_geodesic g;
    peri_orbit_samples samples;
    arb_ptr sums = _arb_vec_init(5);
    arb_t B;
    arb_init(B);
    geodesic_from_text(&g, orbits[_i][0], orbits[_i][1]);
    peri_geodesic_regularization(B, &g);
    peri_orbit_samples_init(&samples, &g, 120, NULL);
    for (slong k = 0; k <= samples.intervals; k++)
        add_node(sums, &g, &samples, k);
    assert_agree(sums, g.H_0, 160);
    assert_agree(sums + 1, g.H_1, 160);
    assert_agree(sums + 2, B, 160);
    assert_agree(sums + 3, g.U_0, 160);
    assert_digits(sums + 4, "1", 48);
    peri_orbit_samples_clear(&samples);
    peri_geodesic_clear(&g);
    _arb_vec_clear(sums, 5);
    arb_clear(B);
}
END_TEST

START_TEST(balls_are_tight_and_agree_between_precisions)
{
    flint_rand_t state;
    fmpq_t p, e;
    arb_t B, finer_B;
    peri_rand_init(state);
    fmpq_init(p);
    fmpq_init(e);
    arb_init(B);
    arb_init(finer_B);
    for (int trial = 0; trial < 500; trial++) {
        const slong prec = 16 + (slong)n_randint(state, 300);
        peri_geodesic g, finer;
        random_orbit(p, e, state);
        peri_geodesic_init(&g, p, e, prec);
        peri_geodesic_init(&finer, p, e, prec + 200);
        peri_geodesic_regularization(B, &g);
        peri_geodesic_regularization(finer_B, &finer);
        arb_srcptr pairs[][2] = {{g.Omega_r, finer.Omega_r},
                                 {g.Omega_phi, finer.Omega_phi},
                                 {g.U_0, finer.U_0},
                                 {g.H_0, finer.H_0},
                                 {g.H_1, finer.H_1},
                                 {g.alpha, finer.alpha},
                                 {B, finer_B}};
        for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++)
            ck_assert_msg(arb_overlaps(pairs[i][0], pairs[i][1]) &&
                              arb_rel_accuracy_bits(pairs[i][0]) >= prec,
                          "trial %d, quantity %zu", trial, i);
        peri_geodesic_clear(&g);
        peri_geodesic_clear(&finer);
    }
    fmpq_clear(p);
    fmpq_clear(e);
    arb_clear(B);
    arb_clear(finer_B);
    peri_rand_clear(state);
}
END_TEST

static bool is_tight_enclosure(const arb_t sample, const arb_t finer, const arb_t period,
                               slong prec)
{
    arb_t sum;
    arb_init(sum);
    arb_add(sum, sample, period, 2 * prec);
    const bool is_tight = arb_rel_accuracy_bits(sum) >= prec;
    arb_clear(sum);
    return is_tight && arb_overlaps(sample, finer);
}

/* Carlson's integrals share nothing with the Fourier series, whose tail must be in the radius. */
START_TEST(samples_enclose_the_elliptic_integrals)
{
    flint_rand_t state;
    fmpq_t p, e, angle;
    peri_orbit_integrals integrals;
    arb_ptr half = _arb_vec_init(2), clocks = _arb_vec_init(3);
    peri_rand_init(state);
    fmpq_init(p);
    fmpq_init(e);
    fmpq_init(angle);
    peri_orbit_integrals_init(&integrals);
    for (int trial = 0; trial < 150; trial++) {
        const slong prec = 16 + (slong)n_randint(state, 150);
        const slong intervals = 1 + (slong)n_randint(state, 12);
        const slong k = (slong)n_randint(state, intervals + 1);
        peri_geodesic g, finer;
        peri_orbit_samples samples;
        random_orbit(p, e, state);
        peri_geodesic_init(&g, p, e, prec);
        peri_geodesic_init(&finer, p, e, prec + 100);
        peri_orbit_samples_init(&samples, &g, intervals, NULL);
        fmpq_set_si(angle, k, 2 * intervals);
        arb_sin_cos_pi_fmpq(half, half + 1, angle, finer.shape.prec);
        peri_orbit_integrals_partial(&integrals, &finer.shape, half, half + 1);
        peri_orbit_elapsed(clocks, clocks + 1, clocks + 2, &integrals, &finer.shape);
        ck_assert_msg(is_tight_enclosure(samples.t + k, clocks, g.T_r, prec) &&
                          is_tight_enclosure(samples.phi + k, clocks + 2, g.Phi, prec),
                      "trial %d", trial);
        arb_mul_2exp_si(clocks, samples.t + intervals, 1);
        ck_assert_msg(arb_overlaps(clocks, finer.T_r), "trial %d", trial);
        peri_orbit_samples_clear(&samples);
        peri_geodesic_clear(&g);
        peri_geodesic_clear(&finer);
    }
    peri_orbit_integrals_clear(&integrals);
    _arb_vec_clear(half, 2);
    _arb_vec_clear(clocks, 3);
    fmpq_clear(p);
    fmpq_clear(e);
    fmpq_clear(angle);
    peri_rand_clear(state);
}
END_TEST

/* The identities of Appendix A of Akcay et al., arXiv:1503.01374, on the step from one orbit to a
 * neighbour 1e-25 away in p or in e. They hold to first order in the step. */
START_TEST(neighbours_obey_the_first_law_and_give_C_r_and_C_phi)
{
    static const char *const steps[][4] = {
        {"10", "0.4", "10.0000000000000000000000001", "0.4"},
        {"10", "0.4", "10", "0.4000000000000000000000001"},
        {"6.201", "0.1", "6.2010000000000000000000001", "0.1"},
        {"6.201", "0.1", "6.201", "0.1000000000000000000000001"},
        {"300", "0.95", "300.0000000000000000000000001", "0.95"},
        {"300", "0.95", "300", "0.9500000000000000000000001"},
    };
    peri_geodesic g, next;
    arb_t change, predicted, C, J_r;
    arb_init(change);
    arb_init(predicted);
    arb_init(C);
    arb_init(J_r);
    geodesic_from_text(&g, steps[_i][0], steps[_i][1]);
    geodesic_from_text(&next, steps[_i][2], steps[_i][3]);

    /* dE = Omega_phi dL + Omega_r dJ_r */
    peri_geodesic_radial_action(J_r, &g);
    peri_geodesic_radial_action(change, &next);
    arb_sub(change, change, J_r, PREC);
    arb_mul(predicted, change, g.Omega_r, PREC);
    arb_sub(change, next.L, g.L, PREC);
    arb_addmul(predicted, change, g.Omega_phi, PREC);
    arb_sub(change, next.E, g.E, PREC);
    assert_agree(change, predicted, 64);

    /* dU_0 = C_phi dOmega_phi + C_r dOmega_r, with C_phi = L U_0^2 and
     * C_r = U_0 ((E - L Omega_phi) U_0 - 1) / Omega_r */
    arb_sqr(C, g.U_0, PREC);
    arb_mul(C, C, g.L, PREC);
    arb_sub(change, next.Omega_phi, g.Omega_phi, PREC);
    arb_mul(predicted, C, change, PREC);
    arb_set(C, g.E);
    arb_submul(C, g.L, g.Omega_phi, PREC);
    arb_mul(C, C, g.U_0, PREC);
    arb_sub_ui(C, C, 1, PREC);
    arb_mul(C, C, g.U_0, PREC);
    arb_div(C, C, g.Omega_r, PREC);
    arb_sub(change, next.Omega_r, g.Omega_r, PREC);
    arb_addmul(predicted, C, change, PREC);
    arb_sub(change, next.U_0, g.U_0, PREC);
    assert_agree(change, predicted, 64);

    peri_geodesic_clear(&g);
    peri_geodesic_clear(&next);
    arb_clear(change);
    arb_clear(predicted);
    arb_clear(C);
    arb_clear(J_r);
}
END_TEST

/* Just past the equator, Y_lm is its value there or the step times its slope. */
/* How often Omega_r turns from rising to falling or back, along the curve. */
static int count_turns(const peri_isoprecession *curve)
{
    enum {
        POINTS = 200
    };
    arb_t end, u, separatrix_distance, e, previous;
    arb_ptr balls[] = {end, u, separatrix_distance, e, previous};
    for (int i = 0; i < 5; i++)
        arb_init(balls[i]);
    peri_isoprecession_end(end, curve);
    int turns = 0;
    bool rose = false;
    for (slong k = 0; k < POINTS; k++) {
        arb_mul_si(u, end, k * k, PREC);
        arb_div_si(u, u, (slong)POINTS * POINTS, PREC);
        if (!peri_isoprecession_orbit(separatrix_distance, e, curve, u))
            break;
        peri_geodesic g;
        peri_geodesic_init_balls(&g, separatrix_distance, e, PREC);
        ck_assert(!arb_overlaps(g.Omega_r, previous));
        const bool rises = arb_gt(g.Omega_r, previous);
        turns += k > 1 && rises != rose;
        rose = rises;
        arb_set(previous, g.Omega_r);
        peri_geodesic_clear(&g);
    }
    for (int i = 0; i < 5; i++)
        arb_clear(balls[i]);
    return turns;
}

/* The inverse map relies on this. The maximum appears at K = 4.096. */
START_TEST(a_fixed_ratio_of_frequencies_has_at_most_one_maximum)
{
    static const double ratios[] = {1.000001, 1.01, 1.3, 2, 3, 4.09, 4.2, 5, 8, 30, 300, 10000};
    peri_isoprecession curve = {.prec = PREC};
    arb_init(curve.K2);
    arb_init(curve.Omega_r);
    arb_one(curve.Omega_r);
    for (size_t i = 0; i < sizeof ratios / sizeof *ratios; i++) {
        arb_set_d(curve.K2, ratios[i] * ratios[i]);
        ck_assert_msg(count_turns(&curve) == (ratios[i] > 4.096), "K = %g", ratios[i]);
    }
    arb_clear(curve.K2);
    arb_clear(curve.Omega_r);
}
END_TEST

START_TEST(harmonics_equal_those_of_arb)
{
    enum {
        LOG2_STEP = -100
    };
    acb_t theta, phi, Y;
    arb_t y;
    acb_init(theta);
    acb_init(phi);
    acb_init(Y);
    arb_init(y);
    acb_const_pi(theta, 2 * PREC);
    acb_mul_2exp_si(theta, theta, -1 - LOG2_STEP);
    acb_add_ui(theta, theta, 1, 2 * PREC);
    acb_mul_2exp_si(theta, theta, LOG2_STEP);
    for (slong l = 0; l <= 12; l++) {
        for (slong m = -l; m <= l; m++) {
            peri_equatorial_harmonic(y, l, m, PREC);
            acb_hypgeom_spherical_y(Y, l, m, theta, phi, 2 * PREC);
            acb_mul_2exp_si(Y, Y, (l + m) % 2 ? -LOG2_STEP : 0);
            assert_agree(y, acb_realref(Y), 180);
        }
    }
    acb_clear(theta);
    acb_clear(phi);
    acb_clear(Y);
    arb_clear(y);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, circular_orbits_have_their_closed_forms, 0, 2);
    tcase_add_test(tests, unstable_circular_orbits_have_no_radial_frequency);
    tcase_add_loop_test(tests, closed_averages_equal_the_trapezoidal_rule, 0, 5);
    tcase_add_test(tests, balls_are_tight_and_agree_between_precisions);
    tcase_add_test(tests, samples_enclose_the_elliptic_integrals);
    tcase_add_loop_test(tests, neighbours_obey_the_first_law_and_give_C_r_and_C_phi, 0, 6);
    tcase_add_test(tests, a_fixed_ratio_of_frequencies_has_at_most_one_maximum);
    tcase_add_test(tests, harmonics_equal_those_of_arb);
}
