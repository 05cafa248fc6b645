#include "orbit/geodesic.h"

#include "core/numeric.h"
#include "orbit/domain.h"

#include <stddef.h>

enum {
    GUARD_BITS = 40
};

static void for_each_ball(peri_geodesic *g, void (*action)(arb_t))
{
    arb_ptr balls[] = {g->E,   g->L,     g->r_min,   g->r_max, g->Omega_phi, g->U_0, g->H_0,
                       g->H_1, g->alpha, g->Omega_r, g->T_r,   g->Tau_r,     g->Phi};
    for (size_t i = 0; i < sizeof balls / sizeof(arb_ptr); i++)
        action(balls[i]);
}

static void set_periods(peri_geodesic *g, const peri_orbit_integrals *half)
{
    const slong prec = g->shape.prec;
    peri_orbit_elapsed(g->T_r, g->Tau_r, g->Phi, half, &g->shape);
    arb_div(g->U_0, g->T_r, g->Tau_r, prec);
    arb_div(g->Omega_phi, g->Phi, g->T_r, prec);
    if (!g->stable) {
        arb_indeterminate(g->T_r);
        arb_indeterminate(g->Tau_r);
        arb_indeterminate(g->Phi);
    }
    arb_const_pi(g->Omega_r, prec);
    arb_div(g->Omega_r, g->Omega_r, g->T_r, prec);
    if (g->has_Omega_r && !g->stable)
        arb_zero(g->Omega_r);
    arb_mul_2exp_si(g->T_r, g->T_r, 1);
    arb_mul_2exp_si(g->Tau_r, g->Tau_r, 1);
    arb_mul_2exp_si(g->Phi, g->Phi, 1);
}

/* Integrating the derivative of S sin(chi) / x over half an orbit gives
 * 4 x_peri x_apo I[1/x^2] = (p^2/2 + 2/k) I[1/x] + I[w] - p I[1] / 2. */
static void integrate_inv_x2(arb_t inv_x2, const peri_orbit_integrals *half,
                             const peri_orbit_shape *shape)
{
    const slong prec = shape->prec;
    arb_ui_div(inv_x2, 4, shape->k, prec);
    arb_addmul(inv_x2, shape->p, shape->p, prec);
    arb_mul(inv_x2, inv_x2, half->inv_x, prec);
    arb_addmul_ui(inv_x2, half->w, 2, prec);
    arb_submul(inv_x2, shape->p, half->one, prec);
    arb_div(inv_x2, inv_x2, shape->x.peri, prec);
    arb_div(inv_x2, inv_x2, shape->x.apo, prec);
    arb_mul_2exp_si(inv_x2, inv_x2, -3);
}

/* Since ur^2 = E^2 - f (1 + k w^2), and proper time has the weight 1/w^2,
 *
 *     H_0 I[1/w^2] = 2 E I[2 E^2 p / (w x^2) - 1 / (w x) - k w / x],
 *     H_1 I[1/w^2] = -4 E I[k w / x]. */
static void set_low_multipoles(peri_geodesic *g, const peri_orbit_integrals *half)
{
    const peri_orbit_shape *shape = &g->shape;
    const slong prec = shape->prec;
    arb_t inv_wx, scale;
    arb_init(inv_wx);
    arb_init(scale);
    arb_mul_2exp_si(inv_wx, half->inv_x, 1);
    arb_add(inv_wx, inv_wx, half->inv_w, prec);
    arb_div(inv_wx, inv_wx, shape->p, prec);

    arb_mul(g->H_1, shape->p, half->inv_x, prec);
    arb_sub(g->H_1, g->H_1, half->one, prec);
    arb_mul(g->H_1, g->H_1, shape->k, prec);
    arb_mul_2exp_si(g->H_1, g->H_1, -1);

    integrate_inv_x2(g->H_0, half, shape);
    arb_mul_2exp_si(g->H_0, g->H_0, 1);
    arb_add(g->H_0, g->H_0, inv_wx, prec); /* I[p / (w x^2)] */
    arb_sqr(scale, g->E, prec);
    arb_mul(g->H_0, g->H_0, scale, prec);
    arb_mul_2exp_si(g->H_0, g->H_0, 1);
    arb_sub(g->H_0, g->H_0, inv_wx, prec);
    arb_sub(g->H_0, g->H_0, g->H_1, prec);
    arb_div(g->alpha, g->H_0, half->inv_w2, prec);
    arb_div(g->alpha, g->alpha, g->U_0, prec);

    arb_div(scale, g->E, half->inv_w2, prec);
    arb_mul(g->H_0, g->H_0, scale, prec);
    arb_mul_2exp_si(g->H_0, g->H_0, 1);
    arb_mul(g->H_1, g->H_1, scale, prec);
    arb_mul_si(g->H_1, g->H_1, -4, prec);
    arb_clear(inv_wx);
    arb_clear(scale);
}

static void init_from_shape(peri_geodesic *g)
{
    const peri_orbit_shape *shape = &g->shape;
    for_each_ball(g, arb_init);
    arb_set(g->E, shape->E);
    arb_set(g->L, shape->L);
    arb_div(g->r_min, shape->p, shape->w.peri, shape->prec);
    arb_div(g->r_max, shape->p, shape->w.apo, shape->prec);

    peri_orbit_integrals half;
    peri_orbit_integrals_init(&half);
    if (g->stable)
        peri_orbit_integrals_complete(&half, shape);
    else
        peri_orbit_integrals_circular(&half, shape);
    set_periods(g, &half);
    set_low_multipoles(g, &half);
    peri_orbit_integrals_clear(&half);
}

void peri_geodesic_init(peri_geodesic *geodesic, const fmpq_t p, const fmpq_t e, slong prec)
{
    *geodesic = (peri_geodesic){
        .prec = prec, .circular = fmpq_is_zero(e), .stable = peri_is_above_separatrix(p, e)};
    geodesic->has_Omega_r = geodesic->stable || fmpq_cmp_ui(p, 6) == 0;
    fmpq_init(geodesic->p);
    fmpq_init(geodesic->e);
    fmpq_set(geodesic->p, p);
    fmpq_set(geodesic->e, e);
    /* H_1 loses a factor p to cancellation. */
    peri_orbit_shape_init(&geodesic->shape, p, e, prec + GUARD_BITS + peri_fmpq_log2(p));
    init_from_shape(geodesic);
}

void peri_geodesic_init_balls(peri_geodesic *geodesic, const arb_t separatrix_distance,
                              const arb_t e, slong prec)
{
    *geodesic = (peri_geodesic){.stable = true, .has_Omega_r = true};
    fmpq_init(geodesic->p);
    fmpq_init(geodesic->e);
    peri_orbit_shape_init_balls(&geodesic->shape, separatrix_distance, e, prec);
    init_from_shape(geodesic);
}

void peri_geodesic_clear(peri_geodesic *geodesic)
{
    fmpq_clear(geodesic->p);
    fmpq_clear(geodesic->e);
    for_each_ball(geodesic, arb_clear);
    peri_orbit_shape_clear(&geodesic->shape);
}

void peri_geodesic_frequency(arb_t omega, const peri_geodesic *geodesic, slong m, slong n)
{
    arb_mul_si(omega, geodesic->Omega_phi, m, geodesic->shape.prec);
    if (n != 0)
        arb_addmul_si(omega, geodesic->Omega_r, n, geodesic->shape.prec);
}

/* The average of u.u = -1: Appendix A of Akcay et al., arXiv:1503.01374. */
void peri_geodesic_radial_action(arb_t J_r, const peri_geodesic *geodesic)
{
    const slong prec = geodesic->shape.prec;
    if (geodesic->circular) {
        arb_zero(J_r);
        return;
    }
    arb_inv(J_r, geodesic->U_0, prec);
    arb_sub(J_r, geodesic->E, J_r, prec);
    arb_submul(J_r, geodesic->L, geodesic->Omega_phi, prec);
    arb_div(J_r, J_r, geodesic->Omega_r, prec);
}

double peri_geodesic_angular_velocity(const peri_geodesic *geodesic, double r)
{
    return peri_arb_double(geodesic->L) / peri_arb_double(geodesic->E) * (1 - 2 / r) / (r * r);
}

/* The Bessel function J_n(n e) falls by e exp(s) / (1 + s) for each n, with s = sqrt(1 - e^2). */
double peri_kepler_bits_per_harmonic(const fmpq_t e)
{
    const double rough_e = fmpq_get_d(e), s = sqrt(1 - rough_e * rough_e);
    const double log_e = fmpz_dlog(fmpq_numref(e)) - fmpz_dlog(fmpq_denref(e));
    return (log1p(s) - s - log_e) / PERI_LN2;
}
