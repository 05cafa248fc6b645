/* What follows from the redshift of circular orbits alone: Le Tiec, Barausse and Buonanno.
 * A prime is d/du, and Eh = (M_ADM - M)/(nu M). */
#include "dynamics/dynamics.h"

#include "orbit/domain.h"

const peri_convention peri_redshift_convention = {
    "convention_z", "z = z_0 + q z_1 at fixed m2 Omega; p and e name the geodesic with that Omega"};

static const peri_convention AT_FIXED_X = {
    "convention_nu",
    "terms in nu of (M_ADM - M)/(nu M) and L/(m1 m2), at fixed (M Omega)^(2/3) = 1/p"};
static const peri_convention AT_FIXED_Y = {
    "convention_y", "term in nu of (M_ADM - M)/(nu M), at fixed (m2 Omega)^(2/3) = 1/p"};
static const peri_convention AT_ISCO = {
    "convention_isco", "M Omega = 6^(-3/2) (1 + nu C_Omega); terms in nu of (M_ADM - M)/(nu M) and "
                       "L/(m1 m2)"};
static const peri_convention AT_IBCO = {
    "convention_ibco", "at M_ADM = M: m2 Omega = (1 + q Omega)/8 and L/(m1 m2) = 4 (1 + q L)"};
static const peri_convention AT_SEPARATRIX = {
    "convention_separatrix",
    "terms in nu of L/(m1 m2) and of the whirl's log(M Omega), at fixed (M_ADM - M)/(nu M)"};

arb_srcptr peri_formula_z_1(peri_calc *calc, const peri_site *site)
{
    (void)calc;
    return site->z[PERI_Z];
}

arb_srcptr peri_formula_dz1_dp(peri_calc *calc, const peri_site *site)
{
    return NEG(MUL(SQR(site->u), site->z[PERI_Z_U]));
}

static arb_srcptr three_halves_power(peri_calc *calc, const arb_t x)
{
    return MUL(x, SQRT(x));
}

/* h = E - 1 + z_1/2, the term in nu of Eh at fixed actions, with E = f/sqrt(g). */
static arb_srcptr hamiltonian(peri_calc *calc, const peri_site *site)
{
    return ADD(SUB(DIV(site->f, SQRT(site->g)), NUM(1)), HALF(site->z[PERI_Z]));
}

/* h - u z_1'/3 */
static arb_srcptr E_y(peri_calc *calc, const peri_site *site)
{
    return SUB(hamiltonian(calc, site), DIV(MUL(site->u, site->z[PERI_Z_U]), NUM(3)));
}

/* E_y + u w / (3 g^(3/2)) */
static arb_srcptr E_nu(peri_calc *calc, const peri_site *site)
{
    return ADD(E_y(calc, site),
               DIV(MUL(site->u, site->w), NUM(3), three_halves_power(calc, site->g)));
}

/* (w / g^(3/2) - z_1') / (3 sqrt(u)) */
static arb_srcptr L_nu(peri_calc *calc, const peri_site *site)
{
    return DIV(SUB(DIV(site->w, three_halves_power(calc, site->g)), site->z[PERI_Z_U]), NUM(3),
               SQRT(site->u));
}

/* Where dEh/dOmega = 0: C_Omega = 1 + sqrt(2) (z_1'' - 3 z_1')/24, at u = 1/6. */
arb_srcptr peri_formula_isco_shift(peri_calc *calc, const peri_site *site)
{
    arb_srcptr slope = SUB(site->z[PERI_Z_UU], MUL(NUM(3), site->z[PERI_Z_U]));
    return ADD(NUM(1), DIV(MUL(SQRT(NUM(2)), slope), NUM(24)));
}

/* Where Eh = 0, at u = 1/4: z_1'/4 - 3 z_1/2 in the frequency, and -z_1 in L. */
static arb_srcptr ibco_Omega(peri_calc *calc, const peri_site *site)
{
    return SUB(MUL(NUM(0.25), site->z[PERI_Z_U]), MUL(NUM(1.5), site->z[PERI_Z]));
}

static arb_srcptr ibco_L(peri_calc *calc, const peri_site *site)
{
    return NEG(site->z[PERI_Z]);
}

/* An orbit on the separatrix has the Eh and L of the unstable circle on which it ends. At fixed Eh,
 * L shifts by -h/Omega, and log(M Omega) by 3 g^(3/2) E_nu / (u w). */
static arb_srcptr separatrix_dl(peri_calc *calc, const peri_site *site)
{
    return NEG(DIV(hamiltonian(calc, site), three_halves_power(calc, site->u)));
}

static arb_srcptr separatrix_dlogOmega(peri_calc *calc, const peri_site *site)
{
    return DIV(MUL(NUM(3), three_halves_power(calc, site->g), E_nu(calc, site)), site->u, site->w);
}

peri_status peri_circular_dynamics(peri_result *result, const peri_orbit_params *orbit,
                                   const peri_observer *observer, peri_error *error)
{
    static const peri_observable observables[] = {
        {"z_1", peri_formula_z_1, 1, 1, &peri_redshift_convention},
        {"dz1_dp", peri_formula_dz1_dp, 1, 2, &peri_redshift_convention},
        {"E_nu", E_nu, 0.5, 3, &AT_FIXED_X},
        {"L_nu", L_nu, 1, 1, &AT_FIXED_X},
        {"E_y", E_y, 1, 1, &AT_FIXED_Y},
        {0}};
    peri_result_add_orbit(result, orbit->p, orbit->e);
    peri_result_add_note(result,
                         "a circular orbit has one frequency and J_r = 0, so the other "
                         "values need e > 0; E_nu and L_nu are not their limits for e -> 0");
    return peri_observe(result, &(peri_observation){orbit, observables, NULL}, 1, observer, error);
}

/* r = (6 + 2e)/(1 + e) = 2 + 4/(1 + e) */
static void set_whirl_radius(fmpq_t radius, const fmpq_t e)
{
    fmpq_add_ui(radius, e, 1);
    fmpq_inv(radius, radius);
    fmpq_mul_2exp(radius, radius, 2);
    fmpq_add_ui(radius, radius, 2);
}

peri_status peri_special_orbits(peri_result *result, const fmpq_t e, const peri_observer *observer,
                                peri_error *error)
{
    static const peri_observable isco[] = {
        {"isco_C_Omega", peri_formula_isco_shift, 1, 0, &AT_ISCO},
        {"isco_E_nu", E_nu, 1, 2, &AT_ISCO},
        {"isco_L_nu", L_nu, 1, 0, &AT_ISCO},
        {0}};
    static const peri_observable ibco[] = {
        {"ibco_Omega", ibco_Omega, 1, 0, &AT_IBCO}, {"ibco_L", ibco_L, 1, 1, &AT_IBCO}, {0}};
    peri_observable separatrix[] = {
        {"separatrix_dl", separatrix_dl, 1, 1, &AT_SEPARATRIX},
        {"separatrix_dlogOmega", separatrix_dlogOmega, 1, 0, &AT_SEPARATRIX},
        {0}};
    peri_orbit_params circles[3];
    for (int i = 0; i < 3; i++)
        peri_orbit_params_init(&circles[i]);
    fmpq_set_si(circles[0].p, 6, 1);
    fmpq_set_si(circles[1].p, 4, 1);
    if (e) {
        peri_result_add_exact(result, "e", e);
        set_whirl_radius(circles[2].p, e);
    }
    if (e && fmpq_is_zero(e)) {
        separatrix[1].key = NULL;
        peri_result_add_note(result, "separatrix_dlogOmega has a pole at e = 0, where the energy "
                                     "does not change with the frequency; see isco_C_Omega");
    }
    const peri_observation observations[] = {
        {&circles[0], isco, NULL}, {&circles[1], ibco, NULL}, {&circles[2], separatrix, NULL}};
    const peri_status status = peri_observe(result, observations, e ? 3 : 2, observer, error);
    for (int i = 0; i < 3; i++)
        peri_orbit_params_clear(&circles[i]);
    return status;
}
