/* A geodesic at the nodes chi_k = pi k / N, k = 0..N, from periastron to apastron. */
#ifndef PERI_ORBIT_SAMPLES_H
#define PERI_ORBIT_SAMPLES_H

#include "core/watch.h"
#include "orbit/geodesic.h"

/* Vectors of N + 1 proven balls, good to the geodesic's prec: t and phi relative to T_r and Phi,
 * the others relative to themselves. At -chi, the signs of ur, t and phi change. */
typedef struct {
    slong intervals; /* N */
    arb_ptr r;
    arb_ptr ur;     /* dr/dtau */
    arb_ptr t, phi; /* zero at periastron, and everywhere on an unstable circular orbit */
    /* The trapezoidal rule in chi, with the halves at its ends: for x even in chi, the sum of
     * weight[k] x[k] tends to the proper-time average <x>. That error is the caller's to bound. */
    arb_ptr weight;
} peri_orbit_samples;

/* intervals >= 1. If the watch, which may be NULL, is stopped, t and phi are left meaningless. */
void peri_orbit_samples_init(peri_orbit_samples *samples, const peri_geodesic *geodesic,
                             slong intervals, peri_watch *watch);
void peri_orbit_samples_clear(peri_orbit_samples *samples);

/* r and ur where chi/2 has the given sine and cosine. */
void peri_orbit_radial_motion(arb_t r, arb_t ur, const peri_orbit_shape *shape,
                              const arb_t half_sin, const arb_t half_cos);

#endif
