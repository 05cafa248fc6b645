#include "modes/rw_fast/weights.h"

#include "core/numeric.h"

#include <flint/fmpz_mpoly.h>

/* The amplitude of a solution X of the Regge-Wheeler equation, with Y = f dX/dr and
 * theta = omega t - m phi, is the proper-time average Z[X] = <a X + b Y>. Up to its norm, it is
 * that of h_uu for the vacuum metric that X generates in the Regge-Wheeler gauge (Regge and
 * Wheeler, Phys. Rev. 108, 1063; Zerilli, Phys. Rev. D 2, 2141). If l + m is odd,
 *
 *     a = (L/r^2)(E cos(theta) - omega r ur sin(theta)/f),      b = E L cos(theta)/(r f).
 *
 * If it is even, the metric is h_tt = f^2 h_rr = Hx X + Hy Y, K = Kx X + Ky Y and
 * f h_tr = d/dt (Jx X + g Y), and so
 *
 *     a = c1 Hx + c2 Kx + c3 Jx,      b = c1 Hy + c2 Ky + c3 g,
 *     c1 = (E^2 + ur^2) cos(theta)/f^2,      c2 = L^2 cos(theta)/r^2,
 *     c3 = -2 omega E ur sin(theta)/f^2.
 *
 * Below, u = 1/r, w = omega, C = cos(theta)/f^2 and S = ur sin(theta)/f^2. A name that ends in _U
 * carries a factor u, which keeps all powers of u positive. */
#define F "(1-2*u)"
#define G_U "(lam*(lam+1)+3*u-9*u^2)"
#define HX_U "(lam*(lam+1)*u^2*" F "*(lam+1-3*u)-w^2*" G_U ")"
#define HY_U "(lam*(lam+1)*u*(1-3*u)-3*w^2)"
#define KX_U "((lam+1)*u^2*(lam*(lam+1)+3*u-6*u^2)-3*w^2*u)"
#define KY_U "((lam+1)*u*(lam+3*u))"
#define JX_U "(u*(lam*(lam+1)+3*(1-lam^2)*u-(6*lam+15)*u^2+18*u^3)-3*w^2)"
#define C1 "((2*E^2-" F "*(1+L^2*u^2))*C)"
#define C2 "(L^2*u^2*" F "^2*C)"
#define C3 "(-2*w*E*S)"
#define EVEN_A_U "(" C1 "*" HX_U "+" C2 "*" KX_U "+" C3 "*" JX_U ")"
#define EVEN_B_U "(" C1 "*" HY_U "+" C2 "*" KY_U "+" C3 "*" G_U ")"
#define ODD_A_U "(L*u^2*" F "*(E*u*" F "*C-w*S))"
#define ODD_B_U "(E*L*u^2*" F "*C)"

/* X = u phi and Y = u^2 (D phi - f phi). The variable D marks D phi, and odd marks odd parity. */
#define AMPLITUDE(a_u, b_u) "(" a_u "+" b_u "*u*(D-" F "))"
static const char SOURCE[] = AMPLITUDE(EVEN_A_U, EVEN_B_U) "+odd*" AMPLITUDE(ODD_A_U, ODD_B_U);

/* In this order the terms of one monomial, which differ in E and L, are neighbours. */
enum {
    ODD,
    LAM,
    DERIVATIVE,
    SIN_WAVE,
    COS_WAVE,
    U,
    OMEGA,
    ENERGY,
    MOMENTUM,
    VARIABLES
};

static bool same_monomial(const peri_monomial *a, const peri_monomial *b)
{
    return a->slot == b->slot && a->derivative == b->derivative && a->wave == b->wave &&
           a->u_power == b->u_power && a->omega_power == b->omega_power;
}

static void term_value(arb_t value, const fmpz_t integer, const ulong *powers,
                       const peri_geodesic *geodesic)
{
    const slong prec = geodesic->prec;
    arb_set_fmpz(value, integer);
    for (ulong i = 0; i < powers[ENERGY]; i++)
        arb_mul(value, value, geodesic->E, prec);
    for (ulong i = 0; i < powers[MOMENTUM]; i++)
        arb_mul(value, value, geodesic->L, prec);
    for (ulong i = powers[U]; i < 2; i++)
        arb_mul(value, value, geodesic->shape.p, prec);
    for (ulong i = 2; i < powers[U]; i++)
        arb_div(value, value, geodesic->shape.p, prec);
}

void peri_weights_init(peri_weights *weights, const peri_arith *ar, const peri_geodesic *geodesic)
{
    const char *names[VARIABLES] = {"odd", "lam", "D", "S", "C", "u", "w", "E", "L"};
    fmpz_mpoly_ctx_t ring;
    fmpz_mpoly_t source;
    fmpz_t integer;
    arb_t term, coefficient;
    fmpz_mpoly_ctx_init(ring, VARIABLES, ORD_LEX);
    fmpz_mpoly_init(source, ring);
    fmpz_init(integer);
    arb_init(term);
    arb_init(coefficient);

    fmpz_mpoly_set_str_pretty(source, SOURCE, names, ring);
    const slong length = fmpz_mpoly_length(source, ring);
    *weights = (peri_weights){.monomials = flint_malloc((size_t)length * sizeof(peri_monomial))};
    peri_lane_vector_reserve(ar, &weights->coefficients, length);
    for (slong i = length - 1; i >= 0; i--) {
        ulong powers[VARIABLES];
        fmpz_mpoly_get_term_exp_ui(powers, source, i, ring);
        fmpz_mpoly_get_term_coeff_fmpz(integer, source, i, ring);
        const peri_monomial monomial = {.slot = powers[ODD] ? PERI_ODD_SLOT : (int)powers[LAM],
                                        .derivative = (int)powers[DERIVATIVE],
                                        .wave = (int)powers[SIN_WAVE],
                                        .u_power = (int)powers[U],
                                        .omega_power = (int)powers[OMEGA]};
        if (!weights->count || !same_monomial(&monomial, &weights->monomials[weights->count - 1])) {
            weights->monomials[weights->count++] = monomial;
            arb_zero(coefficient);
        }
        term_value(term, integer, powers, geodesic);
        arb_add(coefficient, coefficient, term, geodesic->prec);
        weights->monomials[weights->count - 1].size = fabs(peri_arb_double(coefficient));
        peri_lanes_set_arb(ar, peri_lanes_at(ar, weights->coefficients.data, weights->count - 1),
                           coefficient);
        weights->top_u_power[monomial.wave] =
            FLINT_MAX(weights->top_u_power[monomial.wave], monomial.u_power);
    }

    arb_clear(term);
    arb_clear(coefficient);
    fmpz_clear(integer);
    fmpz_mpoly_clear(source, ring);
    fmpz_mpoly_ctx_clear(ring);
}

void peri_weights_clear(peri_weights *weights, const peri_arith *ar)
{
    flint_free(weights->monomials);
    peri_lane_vector_clear(ar, &weights->coefficients);
}
