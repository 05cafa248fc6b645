/* A geodesic r = p / (1 + e cos chi) of Schwarzschild spacetime, with G = c = M = 1.
 * <x> is the proper-time average over a radial period, and f = 1 - 2/r. All balls are proven. */
#ifndef PERI_ORBIT_GEODESIC_H
#define PERI_ORBIT_GEODESIC_H

#include "orbit/integrals.h"

#include <stdbool.h>

typedef struct {
    fmpq_t p, e;
    slong prec;       /* every ball below has at least this relative accuracy, in bits */
    bool circular;    /* e = 0 */
    bool stable;      /* false only if e = 0 and p <= 6 */
    bool has_Omega_r; /* also at the marginally stable p = 6, where it is zero */
    arb_t E, L;       /* per unit rest mass */
    arb_t r_min, r_max;
    arb_t Omega_phi;
    arb_t U_0;   /* <dt/dtau> */
    arb_t H_0;   /* <2 E (E^2 + ur^2) / (r f^2)> */
    arb_t H_1;   /* <-4 E L^2 / (r^3 f)> */
    arb_t alpha; /* H_0 / (2 E U_0) */
    /* Of a radial period. Limits for e -> 0 if the orbit is circular; NaN if they do not exist. */
    arb_t Omega_r, T_r, Tau_r, Phi;
    peri_orbit_shape shape;
} peri_geodesic;

/* (p, e) must have passed peri_check_source_orbit. */
void peri_geodesic_init(peri_geodesic *geodesic, const fmpq_t p, const fmpq_t e, slong prec);

/* Encloses all eccentric orbits with p - 6 - 2e and e in the given balls, working at prec. The
 * exact p and e are left zero, so there is no regularization parameter. */
void peri_geodesic_init_balls(peri_geodesic *geodesic, const arb_t separatrix_distance,
                              const arb_t e, slong prec);
void peri_geodesic_clear(peri_geodesic *geodesic);

/* omega = m Omega_phi + n Omega_r; n must be 0 if there is no Omega_r. The terms may cancel. */
void peri_geodesic_frequency(arb_t omega, const peri_geodesic *geodesic, slong m, slong n);

/* The radial action, to prec bits of E T_r: it is smaller by a factor of about e^2 / p. */
void peri_geodesic_radial_action(arb_t J_r, const peri_geodesic *geodesic);

/* The regularization parameter: B = 2 / AGM(r, sqrt(r^2 + L^2)) at one radius, and its average to
 * prec bits. */
void peri_local_regularization(arb_t B, const arb_t r, const arb_t L, slong prec);
void peri_geodesic_regularization(arb_t B, const peri_geodesic *geodesic);

/* For planning: dphi/dt at r, and how fast the harmonics of a Kepler orbit with e > 0 fall. */
double peri_geodesic_angular_velocity(const peri_geodesic *geodesic, double r);
double peri_kepler_bits_per_harmonic(const fmpq_t e);

#endif
