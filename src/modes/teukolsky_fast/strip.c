#include "modes/teukolsky_fast/strip.h"

#include "core/numeric.h"
#include "modes/teukolsky_fast/margins.h"

#include <complex.h>

static double complex height_at(const peri_kerr_cycle *cycle, double complex v)
{
    const double complex z =
        peri_arb_double(cycle->map.zeta) * peri_landen_ascend_complex(-ccos(v), &cycle->landen);
    return peri_arb_double(cycle->map.centre) * (1 + z) / (1 - z);
}

/* A mode has the phase omega t - m phi, and Upsilon s times the index of the motion. */
static void set_phases(double *by_index, const peri_kerr_cycle *cycle, const double *phases)
{
    const peri_kerr_geodesic *g = cycle->geodesic;
    by_index[PERI_INDEX_M] =
        peri_arb_double(g->Omega_phi) * phases[PERI_PHASE_T] - phases[PERI_PHASE_PHI];
    by_index[PERI_INDEX_K] = peri_arb_double(g->Omega_theta) * phases[PERI_PHASE_T];
    by_index[PERI_INDEX_N] = peri_arb_double(g->Omega_r) * phases[PERI_PHASE_T];
    by_index[cycle->kind == PERI_RADIAL ? PERI_INDEX_N : PERI_INDEX_K] += phases[PERI_PHASE_MINO];
}

/* a omega raises the eigenvalue at most as l does. */
static void set_radial_point(peri_strip_point *point, const void *data, double complex v)
{
    const peri_kerr_cycle *cycle = data;
    const peri_kerr_constants *c = &cycle->geodesic->constants;
    const double a = peri_arb_double(c->a), d = peri_arb_double(c->d);
    const double below = creal(height_at(cycle, creal(v)));
    const double complex s = height_at(cycle, v);
    const double outer = carg(s), inner = carg(s + d);
    point->phases[PERI_INDEX_N] = cimag(v);
    point->tortoise[0] = cimag(s) + 2 * (outer - inner) / d + outer + inner;
    point->tortoise[1] = a * (outer - inner) / d;
    point->growth_in_l = peri_static_growth(s, below, d);
    point->growth_in_omega = fabs(a) * point->growth_in_l;
    point->log_r = log(below + peri_arb_double(c->r_plus));
}

/* Together with exp(-i m atan2(sin psi, x cos psi)), a spherical harmonic is a trigonometric
 * polynomial of degree l in psi. A spheroidal one grows by a further exp(a omega z). */
static void set_polar_point(peri_strip_point *point, const void *data, double complex v)
{
    const peri_kerr_constants *c = &((const peri_kerr_cycle *)data)->geodesic->constants;
    point->phases[PERI_INDEX_M] = point->phases[PERI_INDEX_K] = point->growth_in_l = cimag(v);
    point->growth_in_omega =
        fabs(peri_arb_double(c->a)) * sqrt(peri_arb_double(c->z_max2)) * sinh(cimag(v));
}

static void get_factors(double *factors, const void *data, slong j)
{
    const peri_kerr_cycle *cycle = data;
    double phases[PERI_PHASES];
    for (int phase = 0; phase < PERI_PHASES; phase++)
        phases[phase] = peri_arb_double(cycle->series[phase] + j - 1);
    set_phases(factors, cycle, phases);
}

void peri_kerr_strip_init(peri_strip *strip, const peri_kerr_cycle *cycle, bool serves_windows)
{
    const bool is_radial = cycle->kind == PERI_RADIAL;
    const peri_strip_motion motion = {
        cycle,       cycle->strip, is_radial ? set_radial_point : set_polar_point,
        get_factors, cycle->terms, is_radial && serves_windows ? PERI_KERR_ENVELOPE_GROWTH : 0};
    peri_strip_init(strip, &motion);
}

/* The half of a line around periastron decides. Near the separatrix, v lingers at apastron, and
 * there the lines come close to real times although nothing is singular. */
double peri_kerr_strip_decay(const peri_strip *radial, double Omega_r)
{
    double fastest = 0;
    for (const peri_strip_line *line = radial->lines; line < radial->lines + PERI_STRIP_LINES;
         line++) {
        double decay = INFINITY;
        for (const peri_strip_point *at = line->points; at <= line->points + line->count / 2; at++)
            decay = peri_min(decay, at->phases[PERI_INDEX_N] - Omega_r * fabs(at->tortoise[0]));
        fastest = peri_max(fastest, decay);
    }
    return fastest;
}
