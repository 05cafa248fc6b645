/* With W = exp(2 i Psi)(y_in y_up' - y_up y_in')/Delta and h = c (m - c):
 *
 *     D^2 = ((lambda + 2)^2 + 4 h)(lambda^2 + 36 h) - 48 (2 lambda + 3)(h - c^2) - 144 c^2
 *     T = (-1)^(l + m + k) D + 12 i omega                   (Teukolsky and Starobinsky's constant)
 *     C_inf = pi Z[y_in]/(U_0 W)        C_hor = pi Z[y_up]/(U_0 W)
 *     G = -8 Z[y_in] C_hor/T            H = Re G
 *     J_inf = |C_inf|^2/(4 pi omega^3)
 *     J_hor = 16 K_plus (4 K_plus^2 + d^2)(K_plus^2 + d^2) |C_hor|^2/(pi |T|^2)
 *
 * Every mode is checked against the identity Im G = 2 U_0 (J_inf + J_hor). */
#include "modes/teukolsky_fast/products.h"

#include "modes/teukolsky/harmonic.h"
#include "modes/teukolsky_fast/margins.h"
#include "modes/teukolsky_fast/panel.h"

/* What does not depend on l. */
typedef struct {
    const peri_wave *wave;
    peri_complex wronskian_factor;
    double log2_Delta;
    const peri_lanes *h, *c2, *twelve_omega;
    const peri_lanes *J_factors[PERI_BOUNDARIES]; /* of |C|^2, but for |T|^2; 0 if static */
    const peri_lanes *strain_factor;
} shared;

/* Of one multipole. All is for its solutions as they are held, without their shifts. C[boundary] is
 * the amplitude of the wave that leaves there, and holds the other boundary's Z. */
typedef struct {
    peri_complex C[PERI_BOUNDARIES], G;
    const peri_lanes *inverse_T2;
    double log2_C[PERI_BOUNDARIES][PERI_LANES];        /* with its error */
    double log2_C_error[PERI_BOUNDARIES][PERI_LANES];  /* absolute */
    double log2_W_error[PERI_LANES];                   /* relative */
    double log2_G_factor[PERI_LANES];                  /* |G| over |C_inf C_hor| */
    double log2_currents[PERI_BOUNDARIES][PERI_LANES]; /* J over |C|^2, were there no barrier */
} amplitudes;

static void set_frequency_factors(shared *s, peri_arith *ar)
{
    const peri_wave *wave = s->wave;
    double is_static[PERI_LANES], radiates[PERI_LANES], signs[PERI_LANES];
    PERI_FOR_LANES (lane) {
        is_static[lane] = wave->is_static[lane] ? 1 : 0;
        radiates[lane] = (1 - is_static[lane]) / 4;
        signs[lane] = -2 * peri_harmonic_sign(peri_lane_m(&wave->harmonics, lane));
    }
    const peri_lanes *inverse = peri_lanes_new_inverse(
        ar, NEW(PLUS(wave->omega), PLUS(peri_lanes_new_doubles(ar, is_static))));
    const peri_lanes *square = NEW(TIMES(inverse, inverse));
    const peri_lanes *scale = NEW(
        TIMES(peri_lanes_new_doubles(ar, radiates), peri_wave_number(wave, PERI_KERR_INVERSE_PI)));
    s->J_factors[PERI_INFINITY] = NEW(TIMES(NEW(TIMES(square, inverse)), scale));
    s->strain_factor = NEW(TIMES(square, peri_lanes_new_doubles(ar, signs)));
}

static void set_shared(shared *s, const peri_wave *wave)
{
    peri_arith *ar = wave->ar;
    const double edge = wave->edges[PERI_INFINITY];
    const peri_lanes *Delta = peri_wave_Delta(wave, NEW(SCALED(edge, ar->one)));
    const peri_lanes *K = wave->K_plus, *d = peri_wave_number(wave, PERI_KERR_D);
    const peri_lanes *K2 = NEW(TIMES(K, K)), *d2 = NEW(TIMES(d, d));
    *s = (shared){.wave = wave, .log2_Delta = peri_lanes_log2(ar, Delta)};
    s->wronskian_factor =
        C_NEW(C_TIMES(REAL(peri_lanes_new_inverse(ar, Delta)), peri_wave_double_turn(wave, edge)));
    s->c2 = NEW(TIMES(wave->c, wave->c));
    s->h = NEW(MINUS_TIMES(wave->c, wave->minus_m), MINUS(s->c2));
    s->twelve_omega = NEW(SCALED(12, wave->omega));
    const peri_lanes *both =
        NEW(TIMES(NEW(SCALED(64, K2), SCALED(16, d2)), NEW(PLUS(K2), PLUS(d2))));
    s->J_factors[PERI_HORIZON] =
        NEW(TIMES(NEW(TIMES(K, both)), peri_wave_number(wave, PERI_KERR_INVERSE_PI)));
    set_frequency_factors(s, ar);
}

/* 1/T, and 1/|T|^2 in the amplitudes. */
static peri_complex new_inverse_T(amplitudes *a, const shared *s,
                                  const peri_kerr_multipole *multipole)
{
    const peri_wave *wave = s->wave;
    peri_arith *ar = wave->ar;
    const peri_lanes *lambda = multipole->lambda, *raised = NEW(PLUS(lambda), SCALED(2, ar->one));
    const peri_lanes *D2 = NEW(
        TIMES(NEW(TIMES(raised, raised), SCALED(4, s->h)),
              NEW(TIMES(lambda, lambda), SCALED(36, s->h))),
        MINUS_TIMES(NEW(SCALED(96, lambda), SCALED(144, ar->one)), NEW(PLUS(s->h), MINUS(s->c2))),
        SCALED(-144, s->c2));
    double signs[PERI_LANES];
    PERI_FOR_LANES (lane)
        signs[lane] = (multipole->l + peri_lane_m(&wave->harmonics, lane) +
                       peri_lane_k(&wave->harmonics, lane)) %
                              2
                          ? -1
                          : 1;
    const peri_lanes *D = NEW(TIMES(D2, peri_lanes_new_inverse_root(ar, D2)));
    const peri_lanes *signed_D = NEW(TIMES(D, peri_lanes_new_doubles(ar, signs)));
    a->inverse_T2 =
        peri_lanes_new_inverse(ar, NEW(PLUS(D2), TIMES(s->twelve_omega, s->twelve_omega)));
    return (peri_complex){NEW(TIMES(signed_D, a->inverse_T2)),
                          NEW(MINUS_TIMES(s->twelve_omega, a->inverse_T2))};
}

/* scale is C over [Sigma] Z. */
static void measure_amplitudes(amplitudes *a, const shared *s, const peri_kerr_multipole *multipole,
                               peri_complex W, peri_complex scale)
{
    const peri_arith *ar = s->wave->ar;
    const peri_solution *in = &multipole->solutions[PERI_HORIZON];
    const peri_solution *up = &multipole->solutions[PERI_INFINITY];
    double log2_W[PERI_LANES], log2_scale[PERI_LANES], log2_inverse_T2[PERI_LANES];
    const double log2_U_0 = peri_lanes_log2(ar, peri_wave_number(s->wave, PERI_KERR_U_0));
    peri_complex_log2_each(ar, log2_W, W);
    peri_complex_log2_each(ar, log2_scale, scale);
    peri_lanes_log2_each(ar, log2_inverse_T2, a->inverse_T2);
    for (int side = 0; side < PERI_BOUNDARIES; side++)
        peri_complex_log2_each(ar, a->log2_C[side], a->C[side]);
    PERI_FOR_LANES (lane) {
        a->log2_W_error[lane] = in->log2_size[lane] + up->log2_size[lane] +
                                up->log2_wavenumber[lane] - s->log2_Delta - log2_W[lane] +
                                peri_rough_log2_sum(in->log2_mixing[lane], up->log2_mixing[lane]);
        a->log2_C_error[PERI_INFINITY][lane] = log2_scale[lane] + multipole->log2_Z_in_error[lane];
        a->log2_C_error[PERI_HORIZON][lane] =
            log2_scale[lane] + multipole->log2_Z_envelope[lane] + up->log2_size[lane] +
            peri_rough_log2_sum(multipole->log2_Z_noise[lane], up->log2_mixing[lane]);
        const double log2_coupling = log2(8 / PERI_PI) + log2_inverse_T2[lane] / 2;
        a->log2_G_factor[lane] = log2_coupling + log2_U_0 + log2_W[lane];
        for (int side = 0; side < PERI_BOUNDARIES; side++) {
            const peri_solution *own = &multipole->solutions[side];
            double *log2_C = &a->log2_C[side][lane], *log2_error = &a->log2_C_error[side][lane];
            *log2_error = peri_rough_log2_sum(*log2_error, *log2_C + a->log2_W_error[lane]);
            *log2_C = peri_rough_log2_sum(*log2_C + 0.5, *log2_error);
            a->log2_currents[side][lane] =
                log2_coupling + own->log2_strength[lane] - 2 * own->shift[lane];
        }
    }
}

/* Z_in is normalised with In, and so is its error. */
static void normalize_in(peri_kerr_multipole *multipole, const peri_arith *ar)
{
    peri_solution *in = &multipole->solutions[PERI_HORIZON];
    PERI_FOR_LANES (lane)
        multipole->log2_Z_in_error[lane] += in->shift[lane];
    peri_solution_normalize(in, ar, &multipole->Z_in);
    PERI_FOR_LANES (lane)
        multipole->log2_Z_in_error[lane] -= in->shift[lane];
}

static void set_amplitudes(amplitudes *a, const shared *s, peri_kerr_multipole *multipole)
{
    peri_arith *ar = s->wave->ar;
    const peri_solution *in = &multipole->solutions[PERI_HORIZON];
    const peri_solution *up = &multipole->solutions[PERI_INFINITY];
    normalize_in(multipole, ar);
    const peri_complex difference = C_NEW(C_TIMES(in->y, up->dy), C_MINUS_TIMES(up->y, in->dy));
    const peri_complex W = C_NEW(C_TIMES(s->wronskian_factor, difference));
    const peri_complex inverse_W = peri_complex_scratch(ar);
    peri_complex_invert(ar, inverse_W, W);
    const peri_complex scale =
        C_NEW(C_TIMES(REAL(peri_wave_number(s->wave, PERI_KERR_AMPLITUDE_SCALE)), inverse_W));
    const peri_complex Z_up =
        C_NEW(C_TIMES(multipole->Z_by_value, up->y), C_TIMES(multipole->Z_by_slope, up->dy));
    a->C[PERI_INFINITY] = C_NEW(C_TIMES(multipole->Z_in, scale));
    a->C[PERI_HORIZON] = C_NEW(C_TIMES(Z_up, scale));
    const peri_lanes *factor = NEW(SCALED(-8, peri_wave_number(s->wave, PERI_KERR_INVERSE_SIGMA)));
    const peri_complex both = C_NEW(C_TIMES(multipole->Z_in, a->C[PERI_HORIZON]));
    const peri_complex ratio = C_NEW(C_TIMES(both, new_inverse_T(a, s, multipole)));
    a->G = C_NEW(C_TIMES(REAL(factor), ratio));
    measure_amplitudes(a, s, multipole, W, scale);
}

static void set_H(peri_product *H, const peri_arith *ar, const amplitudes *a)
{
    PERI_SUM(ar, H->value, PLUS(a->G.re));
    PERI_FOR_LANES (lane) {
        const double outwards = a->log2_C[PERI_INFINITY][lane],
                     inwards = a->log2_C[PERI_HORIZON][lane];
        H->log2_size[lane] = a->log2_G_factor[lane] + outwards + inwards;
        H->log2_error[0][lane] =
            a->log2_G_factor[lane] + PERI_KERR_PRODUCT_MARGIN_BITS +
            peri_rough_log2_sum(a->log2_C_error[PERI_INFINITY][lane] + inwards,
                                a->log2_C_error[PERI_HORIZON][lane] + outwards);
    }
}

/* Sets the factor that undoes the solution's shift, as an exponent. It is zero in the lanes whose
 * normalisation is unknown. */
static peri_lanes *new_unshifted(double *exponents, peri_arith *ar, const peri_lanes *factor,
                                 const peri_solution *solution, double power)
{
    double is_known[PERI_LANES];
    PERI_FOR_LANES (lane) {
        is_known[lane] = solution->log2_scale_error[lane] < -PERI_KERR_TRUSTED_BITS &&
                                 fabs(solution->shift[lane]) < 1e6
                             ? 1
                             : 0;
        exponents[lane] = is_known[lane] != 0 ? -power * solution->shift[lane] : 0;
    }
    return NEW(TIMES(factor, peri_lanes_new_doubles(ar, is_known)));
}

static double log2_relative_error(const amplitudes *a, const peri_solution *solution, int side,
                                  int lane)
{
    return PERI_KERR_PRODUCT_MARGIN_BITS +
           peri_rough_log2_sum(a->log2_C_error[side][lane] - a->log2_C[side][lane],
                               solution->log2_scale_error[lane]);
}

/* A solution that was only guessed has passed a barrier. That damps its flux as it does its errors.
 */
static void set_J(peri_product *J, const shared *s, const amplitudes *a,
                  const peri_solution *solution, peri_boundary side)
{
    peri_arith *ar = s->wave->ar;
    const peri_complex C = a->C[side];
    double exponents[PERI_LANES], log2_factors[PERI_LANES];
    peri_lanes *factor = new_unshifted(exponents, ar, s->J_factors[side], solution, 2);
    if (side == PERI_HORIZON)
        PERI_SUM(ar, factor, TIMES(factor, a->inverse_T2));
    PERI_SUM(ar, J->value, TIMES(factor, NEW(TIMES(C.re, C.re), TIMES(C.im, C.im))));
    peri_lanes_ldexp(ar, J->value, exponents);
    peri_lanes_log2_each(ar, log2_factors, factor);
    PERI_FOR_LANES (lane) {
        const double log2_square = 2 * a->log2_C[side][lane];
        J->log2_envelope[lane] = log2_square + a->log2_currents[side][lane];
        J->log2_size[lane] = log2_square + log2_factors[lane] + exponents[lane];
        J->log2_error[0][lane] =
            J->log2_size[lane] + 1 + log2_relative_error(a, solution, side, lane);
        if (!(solution->log2_scale_error[lane] < -PERI_KERR_TRUSTED_BITS) &&
            !(side == PERI_INFINITY && s->wave->is_static[lane]))
            J->log2_size[lane] = J->log2_error[0][lane] =
                J->log2_envelope[lane] + solution->log2_mixing[lane] + PERI_KERR_TRUSTED_BITS;
    }
}

/* A = -2 C_inf/omega^2, and |A|^2 = 16 pi J_inf/omega. */
static void set_A(peri_product *A, const shared *s, const amplitudes *a,
                  const peri_kerr_multipole *multipole)
{
    peri_arith *ar = s->wave->ar;
    const peri_product *J = &multipole->products[PERI_INFINITY];
    double exponents[PERI_LANES];
    const peri_lanes *factor =
        new_unshifted(exponents, ar, s->strain_factor, &multipole->solutions[PERI_INFINITY], 1);
    C_SUM(((peri_complex){A->value, A->imaginary}), C_TIMES(REAL(factor), a->C[PERI_INFINITY]));
    peri_lanes_ldexp(ar, A->value, exponents);
    peri_lanes_ldexp(ar, A->imaginary, exponents);
    PERI_FOR_LANES (lane) {
        const double log2_scale = log2(16 * PERI_PI) - peri_rough_log2(s->wave->rough.omega[lane]);
        A->log2_size[lane] = (J->log2_size[lane] + log2_scale) / 2;
        A->log2_error[0][lane] = A->log2_size[lane] + J->log2_error[0][lane] - J->log2_size[lane];
    }
}

static void set_imbalance(peri_kerr_multipole *multipole, const shared *s, const amplitudes *a)
{
    peri_arith *ar = s->wave->ar;
    const peri_product *products = multipole->products;
    const peri_lanes *two_U_0 = NEW(SCALED(2, peri_wave_number(s->wave, PERI_KERR_U_0)));
    const double log2_two_U_0 = peri_lanes_log2(ar, two_U_0);
    peri_lanes_log2_each(ar, multipole->log2_imbalance,
                         NEW(PLUS(a->G.im), MINUS_TIMES(two_U_0, products[PERI_HORIZON].value),
                             MINUS_TIMES(two_U_0, products[PERI_INFINITY].value)));
    PERI_FOR_LANES (lane)
        multipole->log2_imbalance[lane] -= peri_rough_log2_sum(
            products[PERI_PRODUCT_H].log2_error[0][lane],
            log2_two_U_0 + peri_rough_log2_sum(products[PERI_HORIZON].log2_error[0][lane],
                                               products[PERI_INFINITY].log2_error[0][lane]));
}

/* Errors grow by as much as the identity fails. With a Wronskian that is mostly noise even the
 * sizes are unknown, and then the errors ask for more bits. */
static void judge(peri_product *product, const peri_kerr_multipole *multipole, const amplitudes *a,
                  const peri_wave *wave)
{
    PERI_FOR_LANES (lane) {
        const double imbalance = multipole->log2_imbalance[lane];
        double *log2_error = &product->log2_error[0][lane];
        *log2_error += imbalance > 0 ? imbalance + PERI_KERR_PRODUCT_MARGIN_BITS : 0;
        if (a->log2_W_error[lane] > -PERI_KERR_TRUSTED_BITS)
            *log2_error += PERI_KERR_UNKNOWN_BITS;
        if (!(imbalance < INFINITY && *log2_error < INFINITY))
            *log2_error = INFINITY;
        if (wave->rough.m[lane] > (double)multipole->l)
            product->log2_size[lane] = product->log2_envelope[lane] = *log2_error = -INFINITY;
    }
}

static void set_products(peri_kerr_multipole *multipole, const shared *s)
{
    peri_arith *ar = s->wave->ar;
    const bool has_A = s->wave->source->plan->kind == PERI_SUM_MODES;
    amplitudes a;
    peri_arith_set_bits(ar, multipole->bits);
    set_amplitudes(&a, s, multipole);
    set_H(&multipole->products[PERI_PRODUCT_H], ar, &a);
    for (int side = 0; side < PERI_BOUNDARIES; side++)
        set_J(&multipole->products[side], s, &a, &multipole->solutions[side], (peri_boundary)side);
    if (has_A)
        set_A(&multipole->products[PERI_PRODUCT_A], s, &a, multipole);
    set_imbalance(multipole, s, &a);
    for (int i = 0; i < (has_A ? PERI_MAX_PRODUCTS : PERI_PRODUCT_A); i++)
        judge(&multipole->products[i], multipole, &a, s->wave);
}

void peri_kerr_products_set(const peri_kerr_multipoles *multipoles, const peri_wave *wave)
{
    peri_arith *ar = wave->ar;
    const slong start = ar->scratch_used;
    shared s;
    peri_arith_set_bits(ar, multipoles->bits);
    set_shared(&s, wave);
    const slong mark = ar->scratch_used;
    for (slong i = 0; i < multipoles->count; i++) {
        set_products(multipoles->list[i], &s);
        ar->scratch_used = mark;
    }
    ar->scratch_used = start;
}
